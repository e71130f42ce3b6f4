//! Writing a document in three stages: up to a large array, its items, and the rest.

use dfdl_model::literal::Role;

use super::Unparser;
use super::document::Document;
use super::framing::Ready;
use super::sequence::Separators;
use crate::fault::Res;
use crate::reflect::{Content, Fields, Frame, Scope, View};
use crate::stream::Level;

/// A sequence that the unparser is inside of.
#[derive(Clone)]
pub(crate) struct Entered {
    /// Of the element and of the sequence.
    terminators: [Option<Ready>; 2],
    separators: Separators,
    /// How many delimiters were in scope outside it.
    outside: usize,
}

/// Calls `write` with the frame and the content of the sequence that `levels` lead to.
fn descend<T>(
    frame: &Frame<'_>,
    content: Content<'_>,
    levels: &[Level],
    write: &mut dyn FnMut(&Frame<'_>, Content<'_>) -> T,
) -> T {
    match levels
        .split_first()
        .map(|(level, below)| (level, below, content.augmented(level.position, 0)))
    {
        Some((level, below, View::Complex(inner))) => {
            let scope = Scope::Member {
                member: level.member(),
                index: 0,
                owner: Some((content, level.position)),
            };
            descend(
                &Frame {
                    parent: Some(frame),
                    scope,
                },
                inner,
                below,
                write,
            )
        }
        _ => write(frame, content),
    }
}

fn at_level<T>(
    document: Content<'_>,
    above: &[Level],
    write: &mut dyn FnMut(&Frame<'_>, Content<'_>) -> T,
) -> T {
    Document(document).show(|root| descend(root, document, above, write))
}

impl Unparser {
    /// Writes up to the array.
    pub(crate) fn header(&mut self, levels: &[Level], document: Content<'_>) -> Res<Vec<Entered>> {
        if self.run.options.verify {
            let message = "`verify` reads back a whole document, and one that is written an item at a time is never whole";
            return Err(Document(document).show(|root| self.fail(root, message.to_owned())));
        }
        self.run.delimiters.truncate(0);
        let each = levels.iter().enumerate();
        each.map(|(depth, level)| {
            at_level(document, &levels[..depth], &mut |frame, content| {
                self.enter(frame, content, level, depth + 1 < levels.len())
            })
        })
        .collect()
    }

    fn enter(
        &mut self,
        frame: &Frame<'_>,
        content: Content<'_>,
        level: &Level,
        leads_on: bool,
    ) -> Res<Entered> {
        let outside = self.run.delimiters.depth();
        let mut terminators = [None, None];
        for (index, framing) in level.framings().into_iter().enumerate() {
            if index == 1 {
                self.enter_statements(frame, level.group)?;
            }
            self.leading_alignment(frame, framing)?;
            self.initiator(frame, framing)?;
            terminators[index] = self.prepare(
                frame,
                framing.terminator,
                framing.bit_order,
                Some(Role::Terminator),
            )?;
            self.bring_in_scope(terminators[index].as_ref());
        }
        let mut separators = self.separators(frame, content, level.separator)?;
        self.bring_in_scope(separators.ready.as_ref());
        (0..level.position)
            .try_for_each(|position| self.member(frame, content, position, &mut separators))?;
        if leads_on {
            self.pay(frame, content, &mut separators)?;
            self.separator(frame, content, &mut separators, false)?;
        }
        Ok(Entered {
            terminators,
            separators,
            outside,
        })
    }

    /// Writes the item at `index`.
    pub(crate) fn item_at(
        &mut self,
        levels: &[Level],
        entered: &mut Entered,
        header: Content<'_>,
        index: usize,
        item: &dyn Fields,
    ) -> Res<()> {
        let [above @ .., level] = levels else {
            return Ok(());
        };
        at_level(header, above, &mut |frame, content| {
            let owner = Content {
                group: content.group,
                fields: Some(item),
                base: 0,
            };
            self.occurrence(
                frame,
                owner,
                level.position,
                level.element(),
                index,
                &mut entered.separators,
            )
        })
    }

    /// Writes what follows an array of `count` items.
    pub(crate) fn trailer(
        &mut self,
        levels: &[Level],
        entered: &[Entered],
        document: Content<'_>,
        count: usize,
    ) -> Res<()> {
        for (depth, (level, state)) in levels.iter().zip(entered).enumerate().rev() {
            let mut separators = state.separators.clone();
            at_level(document, &levels[..depth], &mut |frame, content| {
                if depth + 1 == levels.len() {
                    self.check_count(frame, content, level.position, level.element(), count)?;
                    self.end_occurrences(
                        frame,
                        content,
                        level.position,
                        level.element(),
                        count,
                        &mut separators,
                    )?;
                } else {
                    self.separator(frame, content, &mut separators, true)?;
                    separators.firm = self.pos();
                }
                (level.position + 1..level.group.members.len()).try_for_each(|position| {
                    self.member(frame, content, position, &mut separators)
                })?;
                self.end_sequence(frame, content, &mut separators)?;
                self.run.delimiters.truncate(state.outside);
                for (framing, terminator) in
                    level.framings().into_iter().zip(&state.terminators).rev()
                {
                    self.delimiter(frame, framing, terminator.as_ref())?;
                    self.fill(frame, framing, framing.trailing_skip)?;
                }
                level
                    .group
                    .statements
                    .into_iter()
                    .for_each(|statements| self.run.close_variables(statements));
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Takes out the whole bytes that nothing will change.
    pub(crate) fn drain(
        &mut self,
        entered: &mut Entered,
        take: impl FnOnce(&[u8]) -> std::io::Result<()>,
    ) -> std::io::Result<()> {
        let settled = if entered.separators.ready.is_some() {
            entered.separators.firm
        } else {
            self.pos()
        };
        let rest = self.copy(self.since(settled & !7), self.bit_order);
        take(&self.out.as_bytes()[..(settled / 8) as usize])?;
        self.out.clear();
        self.out.append(&rest, self.bit_order);
        self.origin = self.origin.wrapping_add(settled & !7);
        entered.separators.firm = settled % 8;
        Ok(())
    }
}
