//! Builds a value from the elements of either format.

mod streamed;
mod unordered;
mod value;

use dfdl_model::value::parse_lexical;
use unordered::Reordering;
pub(super) use value::Lender;

use super::content_model::{self, Need};
use super::mismatch::{self, Step};
use super::source::{Problem, Source, Tag};
use crate::base::fault::{Fault, Halt, Res};
use crate::base::limits::{FREE_MEMBERS, TOO_MANY_MEMBERS};
use crate::engine::reflect::{FillSlots, GenericField, Slot, Target};
use crate::plan::{Element, Group, GroupKind, Link, Member, Name};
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
    /// The element is not in the source at all, and is being made from defaults.
    Defaults,
}

/// Fills the place of one occurrence.
type Read<'s, 'a> =
    fn(&mut Builder<'s, 'a>, &'s Member<'s>, &Element, &mut dyn Target<'a>) -> Res<()>;

/// Takes an occurrence that is not to be kept in its array.
type Divert<'d, 'a> = &'d mut dyn FnMut(&dyn Target<'a>) -> Result<(), Error>;

pub(crate) struct Builder<'s, 'a> {
    source: Box<dyn Source + 's>,
    lender: Lender<'a>,
    limits: Limits,
    next: Next,
    tag: Tag,
    path: Vec<Step<'s>>,
    depth: usize,
    /// How many members the value has so far, if it is a generic one.
    members: Option<u64>,
    /// The content of the document and of each open complex element.
    contents: Vec<&'s Group<'s>>,
    /// `None` where the source's elements must be in order.
    reordering: Option<Reordering>,
    failure: Option<Error>,
}

impl<'s, 'a> Builder<'s, 'a> {
    pub fn new(mut source: Box<dyn Source + 's>, lender: Lender<'a>, limits: Limits) -> Self {
        Self {
            reordering: source.unordered().map(|_| Reordering::new(&limits)),
            contents: Vec::new(),
            source,
            lender,
            limits,
            next: Next::Unread,
            tag: Tag::default(),
            path: Vec::new(),
            depth: 0,
            members: None,
            failure: None,
        }
    }

    pub fn document(&mut self, root: &'s Group<'s>, make: Make<'_, 'a>) -> Result<(), Error> {
        let built = self.root(root, make);
        self.outcome(built)
    }

    fn outcome<T>(&mut self, result: Res<T>) -> Result<T, Error> {
        result.map_err(|_| {
            let refused = Problem::new("the Rust type cannot hold this number of occurrences");
            let failure = self.failure.take();
            failure.unwrap_or_else(|| {
                mismatch::locate(refused, self.source.locate(self.tag.offset), &self.path)
            })
        })
    }

    fn root(&mut self, root: &'s Group<'s>, make: Make<'_, 'a>) -> Res<()> {
        self.find_root(root)?;
        match &root.root.name {
            None => self.group(root, make)?,
            Some(name) => {
                self.start(name, None, false)?;
                self.complex(root, make)?;
                self.path.pop();
            }
        }
        self.end(&[])
    }

    /// The root must be there, even where defaults could supply all of it.
    fn find_root(&mut self, root: &'s Group<'s>) -> Res<()> {
        self.contents.push(root);
        let names = match &root.root.name {
            Some(name) => vec![name],
            None => content_model::names(root.members, self.reordering.is_none()),
        };
        if self.has_child()? && names.iter().any(|name| self.tag.is(name)) {
            return Ok(());
        }
        Err(self.expected(&names))
    }

    #[cold]
    fn fail_at(&mut self, problem: Problem, offset: u64) -> Halt {
        let position = self.source.locate(offset);
        self.failure = Some(mismatch::locate(problem, position, &self.path));
        Halt::Failed
    }

    /// A failure at the last tag.
    fn fail(&mut self, problem: Problem) -> Halt {
        self.fail_at(problem, self.tag.offset)
    }

    #[inline(always)]
    fn read<T>(&mut self, result: Result<T, Problem>) -> Res<T> {
        result.map_err(|problem| self.fail_at(problem, self.source.offset()))
    }

    fn stored(&mut self, result: Result<(), Fault>) -> Res<()> {
        result.map_err(|fault| self.fail(Problem::new(fault.message)))
    }

    fn expected(&mut self, names: &[&'s Name<'s>]) -> Halt {
        let found = (self.next == Next::Child).then_some(&self.tag);
        self.fail(mismatch::expected(names, found))
    }

    #[inline]
    fn has_child(&mut self) -> Res<bool> {
        self.has_child_likely("")
    }

    /// Whether the open element's next child has this name.
    #[inline(always)]
    fn is_next(&mut self, name: &Name) -> Res<bool> {
        Ok(self.has_child_likely(name.local)? && self.tag.is(name))
    }

    #[inline(always)]
    fn has_child_likely(&mut self, expected: &str) -> Res<bool> {
        if self.next == Next::Unread {
            let found = self.source.next_child(&mut self.tag, expected);
            self.next = if self.read(found)? {
                Next::Child
            } else {
                Next::End
            };
        }
        Ok(self.next == Next::Child)
    }

    #[inline]
    fn start(&mut self, name: &'s Name<'s>, index: Option<u64>, nillable: bool) -> Res<()> {
        self.next = Next::Unread;
        self.path.push(Step { name, index });
        // XSD refuses even `xsi:nil="false"` here.
        if self.tag.nil.is_some() && !nillable {
            return Err(self.fail(Problem::new(
                "the element is marked as nil or not nil, but is not nillable",
            )));
        }
        Ok(())
    }

    /// Reads the end of the open element, whose content has these members.
    fn end(&mut self, members: &[Member]) -> Res<()> {
        if self.has_child()? {
            let source = self.source.unordered();
            let cut_short = source.is_some_and(|source| source.was_cut_short());
            return Err(self.fail(mismatch::left_over(members, &self.tag, cut_short)));
        }
        self.next = Next::Unread;
        Ok(())
    }

    fn complex(&mut self, group: &'s Group<'s>, make: Make<'_, 'a>) -> Res<()> {
        let entered = self.source.enter();
        self.read(entered)?;
        self.contents.push(group);
        self.group(group, make)?;
        self.contents.pop();
        self.end(group.members)
    }

    fn group(&mut self, group: &'s Group<'s>, make: Make<'_, 'a>) -> Res<()> {
        self.depth += 1;
        if self.depth > self.limits.depth {
            return Err(self.fail(Problem::limit(super::TOO_DEEP)));
        }
        let (branch, members) = match group.kind {
            GroupKind::Sequence { .. } => (0, group.members),
            GroupKind::Choice { .. } => {
                let branch = if self.next == Next::Defaults {
                    content_model::default_branch(group)
                } else if self.reordering.is_some() && self.has_child()? {
                    self.branch_in_any_order(group)?
                } else {
                    content_model::branch(group, self.has_child()?.then_some(&self.tag))
                };
                let Some(branch) = branch else {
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

    #[inline]
    fn member(&mut self, member: &'s Member<'s>, slot: &mut dyn Slot<'a>) -> Res<()> {
        if member.hidden {
            return Ok(());
        }
        let Some(element) = member.element else {
            self.content(member, slot.open().1, Self::group)?;
            slot.commit();
            return Ok(());
        };
        if !element.occurs.can_repeat() && self.plain_simple(member, element, slot) {
            return Ok(());
        }
        // A format may have many optional elements for each that is present.
        if element.occurs.min == 0 && self.reordering.is_none() && !self.is_next(&member.name)? {
            return Ok(());
        }
        self.occurrences(member, element, slot, None)
    }

    fn occurrences(
        &mut self,
        member: &'s Member<'s>,
        element: &Element,
        slot: &mut dyn Slot<'a>,
        mut divert: Option<Divert<'_, 'a>>,
    ) -> Res<()> {
        let is_kept = divert.is_none();
        let mut add = |this: &mut Self, slot: &mut dyn Slot<'a>, read: Read<'s, 'a>| {
            let target = slot.open().1;
            read(this, member, element, target)?;
            this.path.pop();
            let Some(divert) = &mut divert else {
                slot.commit();
                return Ok(());
            };
            this.failure = divert(target).err();
            this.members = this.members.map(|_| 0);
            target.clear();
            if this.failure.is_some() {
                Err(Halt::Failed)
            } else {
                Ok(())
            }
        };
        let (least, most) = content_model::bounds(element);
        let index = |count: u64| (element.occurs.max > 1).then_some(count);
        let mut count = 0;
        self.bring_forward(member, element)?;
        while count < most && self.is_next(&member.name)? {
            self.start(&member.name, index(count), element.nil.is_some())?;
            add(self, slot, Self::present)?;
            count += 1;
            while count < most && is_kept && self.plain_simple(member, element, slot) {
                count += 1;
            }
        }
        if count < element.occurs.min && content_model::occurrence_need(member) < Need::Elements {
            for count in count..element.occurs.min {
                let (name, index) = (&member.name, index(count));
                self.path.push(Step { name, index });
                add(self, slot, Self::missing)?;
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
        member: &'s Member<'s>,
        target: &mut dyn Target<'a>,
        read: fn(&mut Self, &'s Group<'s>, Make<'_, 'a>) -> Res<()>,
    ) -> Res<()> {
        let Some(group) = member.content.group().or_else(|| target.plan()) else {
            return Err(self.fail(Problem::new("the Rust type holds no complex content")));
        };
        if let Link::Loaded(_) = member.content {
            self.members.get_or_insert(0);
            self.count_members(group.slot_count() + 1)?;
        }
        read(self, group, &mut |branch, fill| {
            target.set_content(branch, fill)
        })
    }

    /// Defaults and absent members can make a value far larger than its infoset.
    #[inline]
    fn count_members(&mut self, more: usize) -> Res<()> {
        let Some(members) = &mut self.members else {
            return Ok(());
        };
        *members += more as u64;
        if *members > FREE_MEMBERS && *members > self.limits.members_for(self.tag.offset) {
            return Err(self.fail(Problem::limit(TOO_MANY_MEMBERS)));
        }
        Ok(())
    }

    fn present(
        &mut self,
        member: &'s Member<'s>,
        element: &Element,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        let nil = self.tag.nil == Some(true);
        if !nil && element.simple.is_none() {
            return self.content(member, target, Self::complex);
        }
        let (text, offset) = match self.source.text() {
            Ok(text) => text,
            Err(problem) => return self.read(Err(problem)),
        };
        match element.simple {
            Some(simple) if !nil => {
                match self
                    .lender
                    .store(text, offset, simple, &self.limits, target)
                {
                    // Whatever stands here is superseded (section 9.7).
                    Err(_) if simple.is_computed() => self.stored(target.set_placeholder()),
                    stored => stored.map_err(|problem| self.fail(problem)),
                }
            }
            _ if text.trim_ascii().is_empty() => self.stored(target.set_nil()),
            _ => Err(self.fail(Problem::new("a nil element has no value"))),
        }
    }

    /// Supplies a required occurrence that the infoset lacks (sections 9.4.3 and 9.7).
    fn missing(
        &mut self,
        member: &'s Member<'s>,
        element: &Element,
        target: &mut dyn Target<'a>,
    ) -> Res<()> {
        let default = element.simple.and_then(|simple| simple.default);
        self.count_members(
            1 + default.map_or(0, |default| {
                default.lexical.len() / size_of::<GenericField>()
            }),
        )?;
        let stored = match element.simple {
            Some(simple) if simple.is_computed() => target.set_placeholder(),
            _ if element.nil.is_some_and(|nil| nil.is_default) => target.set_nil(),
            Some(simple) => parse_lexical(
                simple.ty,
                simple.default.map_or("", |default| default.lexical),
            )
            .map_err(Fault::processing)
            .and_then(|value| target.set_value(value.into_owned())),
            None => {
                let next = std::mem::replace(&mut self.next, Next::Defaults);
                self.content(member, target, Self::group)?;
                self.next = next;
                Ok(())
            }
        };
        self.stored(stored)
    }
}
