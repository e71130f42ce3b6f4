//! Builds a value from the elements of either format.

use std::borrow::Cow;

use dfdl_model::value::{SimpleType, TOO_MANY_DIGITS, Value, parse_lexical, parse_lexical_within};

use super::Arena;
use super::content_model::{self, Need};
use super::input::Position;
use super::mismatch::{self, Step};
use super::source::{Problem, Source, Tag, excerpt};
use crate::fault::{Fault, Halt, Res};
use crate::plan::{Element, Group, GroupKind, Member, Name};
use crate::reflect::{FillSlots, Slot, Target};
use crate::{Error, Limits};

/// Makes a value of a group's type: [`DfdlParse::build`](crate::DfdlParse::build), or
/// [`Target::set_content`].
pub(crate) type Make<'m, 'a> = &'m mut dyn FnMut(usize, FillSlots<'_, 'a>) -> Res<()>;

/// What the source holds next in the open element.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Unread,
    Child,
    End,
}

/// What text and bytes can borrow from.
#[derive(Clone, Copy)]
pub(super) struct Lender<'a> {
    pub input: &'a [u8],
    pub arena: Option<&'a Arena>,
}

pub(super) struct Builder<'s, 'a> {
    source: &'s mut dyn Source,
    lender: Lender<'a>,
    limits: Limits,
    next: Next,
    tag: Tag,
    text: String,
    path: Vec<Step>,
    depth: usize,
    failure: Option<Error>,
}

impl<'s, 'a> Builder<'s, 'a> {
    pub fn new(source: &'s mut dyn Source, lender: Lender<'a>, limits: Limits) -> Self {
        Self {
            source,
            lender,
            limits,
            next: Next::Unread,
            tag: Tag::default(),
            text: String::new(),
            path: Vec::new(),
            depth: 0,
            failure: None,
        }
    }

    pub fn document(mut self, root: &'static Group, make: Make<'_, 'a>) -> Result<(), Error> {
        self.root(root, make).map_err(|_| {
            let refused = Problem::new("the Rust type cannot hold this number of occurrences");
            let failure = self.failure.take();
            failure.unwrap_or_else(|| mismatch::locate(refused, self.tag.position, &self.path))
        })
    }

    fn root(&mut self, root: &'static Group, make: Make<'_, 'a>) -> Res<()> {
        if !self.has_child()? {
            return Err(self.fail(Problem::new("the infoset has no root element")));
        }
        let Some(name) = &root.root.name else {
            let names = content_model::names(root.members, true);
            if !names.iter().any(|name| self.tag.is(name)) {
                return Err(self.expected(&names));
            }
            self.group(root, make)?;
            return self.end(&[]);
        };
        if !self.tag.is(name) {
            return Err(self.expected(&[name]));
        }
        self.start(name, None);
        if self.tag.nil {
            return Err(self.fail(Problem::new(mismatch::NOT_NILLABLE)));
        }
        self.complex(root, make)?;
        self.path.pop();
        self.end(&[])
    }

    fn fail_at(&mut self, problem: Problem, position: Position) -> Halt {
        self.failure = Some(mismatch::locate(problem, position, &self.path));
        Halt::Failed
    }

    /// A failure at the last tag.
    fn fail(&mut self, problem: Problem) -> Halt {
        self.fail_at(problem, self.tag.position)
    }

    fn read<T>(&mut self, result: Result<T, Problem>) -> Res<T> {
        result.map_err(|problem| self.fail_at(problem, self.source.position()))
    }

    fn stored(&mut self, result: Result<(), Fault>) -> Res<()> {
        result.map_err(|fault| self.fail(Problem::new(fault.message)))
    }

    fn expected(&mut self, names: &[&Name]) -> Halt {
        let found = (self.next == Next::Child).then_some(&self.tag);
        self.fail(mismatch::expected(names, found))
    }

    fn has_child(&mut self) -> Res<bool> {
        if self.next == Next::Unread {
            let found = self.source.next_child(&mut self.tag);
            self.next = if self.read(found)? {
                Next::Child
            } else {
                Next::End
            };
        }
        Ok(self.next == Next::Child)
    }

    fn start(&mut self, name: &'static Name, index: Option<u64>) {
        self.next = Next::Unread;
        self.path.push(Step { name, index });
    }

    /// Reads the end of the open element, whose content has these members.
    fn end(&mut self, members: &'static [Member]) -> Res<()> {
        if self.has_child()? {
            return Err(self.fail(mismatch::left_over(members, &self.tag)));
        }
        self.next = Next::Unread;
        Ok(())
    }

    fn complex(&mut self, group: &'static Group, make: Make<'_, 'a>) -> Res<()> {
        let entered = self.source.enter();
        self.read(entered)?;
        self.group(group, make)?;
        self.end(group.members)
    }

    fn group(&mut self, group: &'static Group, make: Make<'_, 'a>) -> Res<()> {
        self.depth += 1;
        if self.depth > self.limits.depth {
            return Err(self.fail(Problem::limit(super::TOO_DEEP)));
        }
        let (branch, members) = match group.kind {
            GroupKind::Sequence { .. } => (0, group.members),
            GroupKind::Choice { .. } => {
                let next = self.has_child()?.then_some(&self.tag);
                let Some(branch) = content_model::branch(group, next) else {
                    return Err(self.expected(&content_model::names(group.members, true)));
                };
                (branch, &group.members[branch..=branch])
            }
        };
        make(branch, &mut |slots| {
            let mut pairs = members.iter().zip(slots);
            pairs.try_for_each(|(member, slot)| self.member(member, *slot))
        })?;
        self.depth -= 1;
        Ok(())
    }

    fn member(&mut self, member: &'static Member, slot: &mut dyn Slot<'a>) -> Res<()> {
        if member.hidden {
            return Ok(());
        }
        let Some(element) = member.element else {
            self.content(member, slot.open().1, Self::group)?;
            slot.commit();
            return Ok(());
        };
        let (least, most) = content_model::bounds(element);
        let index = |count: u64| (element.occurs.max > 1).then_some(count);
        let mut count = 0;
        while count < most && self.has_child()? && self.tag.is(&member.name) {
            self.start(&member.name, index(count));
            self.present(member, element, slot.open().1)?;
            slot.commit();
            self.path.pop();
            count += 1;
        }
        if count < element.occurs.min && content_model::occurrence_need(member) < Need::Elements {
            for count in count..element.occurs.min {
                let (name, index) = (&member.name, index(count));
                self.path.push(Step { name, index });
                self.missing(member, element, slot.open().1)?;
                slot.commit();
                self.path.pop();
            }
        } else if count < least {
            return Err(match count {
                0 => self.expected(&[&member.name]),
                _ => self.fail(mismatch::too_few(&member.name, count, least)),
            });
        }
        Ok(())
    }

    fn content(
        &mut self,
        member: &'static Member,
        target: &mut dyn Target<'a>,
        read: fn(&mut Self, &'static Group, Make<'_, 'a>) -> Res<()>,
    ) -> Res<()> {
        let Some(group) = member
            .content
            .0
            .map(|plan| plan())
            .or_else(|| target.plan())
        else {
            return Err(self.fail(Problem::new("the Rust type holds no complex content")));
        };
        read(self, group, &mut |branch, fill| {
            target.set_content(branch, fill)
        })
    }

    fn present(
        &mut self,
        member: &'static Member,
        element: &Element,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        if self.tag.nil && element.nil.is_none() {
            return Err(self.fail(Problem::new(mismatch::NOT_NILLABLE)));
        }
        if !self.tag.nil && element.simple.is_none() {
            return self.content(member, target, Self::complex);
        }
        self.text.clear();
        let offset = self.source.text(&mut self.text);
        let offset = self.read(offset)?;
        match element.simple {
            Some(simple) if !self.tag.nil => {
                match self.store(simple.ty, offset, target) {
                    // Whatever stands here is superseded (section 9.7).
                    Err(_) if simple.output.is_some() => self.stored(target.set_placeholder()),
                    stored => stored.map_err(|problem| self.fail(problem)),
                }
            }
            _ if self.text.trim_ascii().is_empty() => self.stored(target.set_nil()),
            _ => Err(self.fail(Problem::new("a nil element has no value"))),
        }
    }

    /// Stores the text that was read at `offset`.
    fn store(
        &self,
        ty: SimpleType,
        offset: u64,
        target: &mut dyn Target<'a>,
    ) -> Result<(), Problem> {
        let text = self.text.as_str();
        let refused = |why: &str| {
            let message = format!("cannot read {} as {ty}: {why}", excerpt(text));
            if why == TOO_MANY_DIGITS {
                Problem::limit(message)
            } else {
                Problem::new(message)
            }
        };
        let value = parse_lexical_within(ty, text, self.limits.digits, self.limits.exponent)
            .map_err(refused)?;
        let value = self.lender.lend(value, offset);
        let owned = matches!(
            value,
            Value::Str(Cow::Owned(_)) | Value::Bytes(Cow::Owned(_))
        );
        target
            .set_value(value)
            .map_err(|fault| match owned && fault.message.contains("borrow") {
                true => refused(
                    "the field borrows, so the reader needs an `infoset::Arena` to hold this value",
                ),
                false => refused(&fault.message),
            })
    }

    /// Supplies a required occurrence that the infoset lacks (sections 9.4.3 and 9.7).
    fn missing(
        &mut self,
        member: &'static Member,
        element: &Element,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        let stored = match element.simple {
            Some(simple) if simple.output.is_some() => target.set_placeholder(),
            _ if element.nil.is_some_and(|nil| nil.is_default) => target.set_nil(),
            Some(simple) => parse_lexical(
                simple.ty,
                simple.default.map_or("", |default| default.lexical),
            )
            .map_err(Fault::processing)
            .and_then(|value| target.set_value(value)),
            None => {
                let next = std::mem::replace(&mut self.next, Next::End);
                self.content(member, target, Self::group)?;
                self.next = next;
                Ok(())
            }
        };
        self.stored(stored)
    }
}

impl<'a> Lender<'a> {
    /// The value, borrowed from the input if it stands there as it is, or else from the arena.
    fn lend(self, value: Value<'_>, offset: u64) -> Value<'a> {
        if let Value::Str(text) = &value
            && let Some(rest) = usize::try_from(offset)
                .ok()
                .and_then(|offset| self.input.get(offset..))
            && rest.starts_with(text.as_bytes())
            && let Ok(text) = str::from_utf8(&rest[..text.len()])
        {
            return Value::Str(Cow::Borrowed(text));
        }
        match (value, self.arena) {
            (Value::Str(text), Some(arena)) => Value::Str(Cow::Borrowed(arena.0.alloc_str(&text))),
            (Value::Bytes(bytes), Some(arena)) => {
                Value::Bytes(Cow::Borrowed(arena.0.alloc_slice_copy(&bytes)))
            }
            (value, _) => value.into_owned(),
        }
    }
}
