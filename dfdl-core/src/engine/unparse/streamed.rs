//! Writing a document in three stages: up to a large array, its items, and the rest.
//!
//! Each group around the array is opened in the first stage and closed in the last, by the same
//! routines that write a whole group.

use dfdl_model::literal::Role;

use super::Unparser;
use super::document::Document;
use super::framing::{Framed, Ready};
use super::group::OpenGroup;
use super::sequence::Separating;
use super::table::{Delimiters, Table};
use crate::base::fault::Res;
use crate::engine::route::Level;
use crate::plan::{DelimiterPolicy, Framing};
use crate::state::view::{Content, Fields};
use crate::value::delimiter::{InScope, Place, Separators};

/// A sequence that the unparser is inside of.
pub(crate) struct Entered {
    /// The terminator of the element, the terminator of the sequence and its separator.
    delimiters: [Ready<'static>; 3],
    pub(crate) separators: Separators,
    /// The place of the member that leads on to the array.
    open: Option<Place>,
}

impl Entered {
    /// Calls `write` with the sequence as it is around its framing, and as it is for its members.
    fn show<T>(
        &self,
        outer: &OpenGroup<'_>,
        write: impl FnOnce(&OpenGroup<'_>, &OpenGroup<'_>) -> T,
    ) -> T {
        let [terminator, own @ ..] = &self.delimiters;
        let around = terminator.added_to(outer.scope);
        let scope = around.as_ref().unwrap_or(outer.scope);
        scope.with_all(&mut own.iter().filter_map(Ready::literals), |inside| {
            let separator = Some(&own[1]).filter(|separator| !matches!(separator, Ready::None));
            write(
                &OpenGroup { scope, ..*outer },
                &OpenGroup {
                    scope: inside,
                    separator,
                    separator_byte: own[1].byte(),
                    ..*outer
                },
            )
        })
    }
}

/// Takes the framing of an element, and the sequence in it as it is outside that framing.
type Visit<'v, T> = &'v mut dyn FnMut(&Framed<'_>, &OpenGroup<'_>) -> T;

/// Visits the sequence inside all those that have been entered.
fn inside<T>(
    document: Content<'_>,
    levels: &[Level],
    entered: &[Entered],
    visit: Visit<'_, T>,
) -> T {
    Document(document).show(|frame| {
        let root = OpenGroup::new(frame, InScope::NONE, document, Table::of(document.group));
        descend(
            &root,
            (&Framing::NONE, Delimiters::NONE),
            levels,
            entered,
            visit,
        )
    })
}

fn descend<T>(
    group: &OpenGroup<'_>,
    (framing, delimiters): (&Framing<'_>, &Delimiters),
    levels: &[Level],
    entered: &[Entered],
    visit: Visit<'_, T>,
) -> T {
    let ([level, levels @ ..], [state, entered @ ..]) = (levels, entered) else {
        return visit(
            &Framed {
                framing,
                delimiters,
                ..group.framed()
            },
            group,
        );
    };
    state.show(group, |_, group| {
        let (row, frame) = (
            &group.table.rows[level.position],
            &group.frame_of(level.position, 0),
        );
        let content = group.content_of(row, &group.view(row, 0));
        let content = content.unwrap_or(Content::blank(levels.first().unwrap_or(level).group));
        let inner = OpenGroup::new(frame, group.scope, content, row.inner(content.group));
        descend(
            &inner,
            (level.element().framing, &row.layout.delimiters),
            levels,
            entered,
            visit,
        )
    })
}

impl Unparser {
    /// Writes up to the array.
    pub(crate) fn header(&mut self, levels: &[Level], document: Content<'_>) -> Res<Vec<Entered>> {
        if self.run.options.verify {
            let message = "`verify` reads back a whole document, and one that is written an item at a time is never whole";
            return Err(Document(document).show(|root| self.fail(root, message.to_owned())));
        }
        let mut entered = Vec::new();
        for (depth, level) in levels.iter().enumerate() {
            let leads_on = depth + 1 < levels.len();
            let state = inside(document, levels, &entered, &mut |element, group| {
                self.enter(element, group, level.position, leads_on)
            });
            entered.push(state?);
        }
        Ok(entered)
    }

    fn enter(
        &mut self,
        element: &Framed<'_>,
        group: &OpenGroup<'_>,
        position: usize,
        leads_on: bool,
    ) -> Res<Entered> {
        // Those of the sequences around it are left to another pass.
        self.abandon_placeholders(0);
        let mut entered = Entered {
            delimiters: [const { Ready::None }; 3],
            separators: Separators::NONE,
            open: None,
        };
        entered.delimiters[0] = self
            .open_framing(element, DelimiterPolicy::Both, Role::Terminator)?
            .1
            .into_owned();
        entered.delimiters[1] = entered.show(group, |around, _| {
            self.open_group(around).map(Ready::into_owned)
        })?;
        let (separator, mut separators) = self.open_sequence(group)?;
        entered.delimiters[2] = separator.into_owned();
        entered.open = entered.show(group, |_, group| {
            self.any_members(group, &group.table.rows[..position], &mut separators)?;
            leads_on
                .then(|| separators.open(&mut Separating(self, group)))
                .transpose()
        })?;
        Ok(Entered {
            separators,
            ..entered
        })
    }

    /// Writes the item at `index`, and gives the new state of the array's sequence.
    pub(crate) fn item_at(
        &mut self,
        levels: &[Level],
        entered: &[Entered],
        header: Content<'_>,
        index: usize,
        item: &dyn Fields,
    ) -> Res<Separators> {
        let ([.., level], [outer @ .., state]) = (levels, entered) else {
            return Ok(Separators::NONE);
        };
        inside(header, levels, outer, &mut |_, group| {
            state.show(group, |_, group| {
                let content = Content {
                    group: group.content.group,
                    fields: Some(item),
                    base: 0,
                };
                let (row, mut separators) = (&group.table.rows[level.position], state.separators);
                self.item_of_array(
                    &OpenGroup { content, ..*group },
                    row,
                    index,
                    &mut separators,
                )?;
                Ok(separators)
            })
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
            inside(
                document,
                levels,
                &entered[..depth],
                &mut |element, group| {
                    state.show(group, |around, group| {
                        self.leave(group, state, level.position, count)?;
                        self.close_group(around, &state.delimiters[1])
                    })?;
                    self.close_framing(element, Some(&state.delimiters[0]))
                },
            )?;
        }
        Ok(())
    }

    /// Ends the member at `position`, and writes those after it.
    fn leave(
        &mut self,
        group: &OpenGroup<'_>,
        state: &Entered,
        position: usize,
        count: usize,
    ) -> Res<()> {
        self.abandon_placeholders(0);
        let (mut separators, rows) = (state.separators, &group.table.rows);
        if let Some(place) = state.open {
            separators.close(&mut Separating(self, group), place, false)?;
        } else {
            if self.strict {
                self.check_count(group, position, count)?;
            }
            self.end_occurrences(group, &rows[position], count, &mut separators)?;
        }
        self.any_members(group, &rows[position + 1..], &mut separators)?;
        separators.end(&mut Separating(self, group))
    }

    /// Takes out the whole bytes that nothing will change.
    pub(crate) fn drain(
        &mut self,
        entered: &mut Entered,
        take: impl FnOnce(&[u8]) -> std::io::Result<()>,
    ) -> std::io::Result<()> {
        let settled = match entered.delimiters[2] {
            Ready::None => self.pos(),
            _ => entered.separators.kept,
        };
        let rest = self.copy(self.since(settled & !7), self.bit_order);
        take(&self.out.as_bytes()[..(settled / 8) as usize])?;
        self.out.clear();
        self.out.append(&rest, self.bit_order);
        self.origin = self.origin.wrapping_add(settled & !7);
        entered.separators.kept = settled % 8;
        Ok(())
    }
}
