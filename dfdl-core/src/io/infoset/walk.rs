//! The walk over a value's visible elements, which tells each to a [`Sink`].

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use dfdl_model::value::Value;

use super::output::Output;
use crate::plan::{Count, Group, GroupKind, Member, Name};
use crate::state::view::{Content, View};
use crate::{Error, ErrorKind};

/// What becomes of the elements of a walk, such as the text of one format.
pub(crate) trait Sink {
    /// What the sink prepares from an element's name, such as its tags. It is kept with the plan.
    type Label: Send + Sync + 'static;

    fn label(name: &Name) -> Self::Label;

    fn start_array(&mut self, _label: &Self::Label) {}
    fn end_array(&mut self) {}
    fn start_complex(&mut self, name: &Name, label: &Self::Label);
    fn end_complex(&mut self, name: &Name, label: &Self::Label);
    fn nil(&mut self, name: &Name, label: &Self::Label);
    fn simple(&mut self, member: &Member, label: &Self::Label, value: &Value<'_>);

    /// Called after each occurrence that is complex or in an array, to pass on what has gathered.
    fn pass_on(&mut self) -> Result<(), Error>;
}

/// A sink that writes documents as text.
pub(crate) trait Syntax<'w>: Sink {
    fn start_document(&mut self, root: &Group);
    fn end_document(&mut self);
    fn output(&mut self) -> &mut Output<'w>;
}

/// What is prepared once for a group.
struct Prepared<L> {
    /// The address of the group.
    group: usize,
    members: Box<[PreparedMember<L>]>,
    /// Whether it is a sequence with enough optional members to ask for all the absent ones at once.
    is_sparse: bool,
}

struct PreparedMember<L> {
    label: L,
    occurs: Occurrences,
    /// The first content that was met, which saves asking the cache of its group.
    content: OnceLock<Arc<Prepared<L>>>,
}

#[derive(Clone, Copy)]
enum Occurrences {
    Hidden,
    Once,
    Optional,
    Array,
}

impl<L: Send + Sync + 'static> Prepared<L> {
    fn of<'g>(group: &'g Group, label: fn(&Name) -> L) -> &'g Arc<Self> {
        group.cache.get(|| {
            let members: Box<[_]> = (group.members.iter())
                .map(|member| PreparedMember::new(member, label))
                .collect();
            let optional = (members.iter()).filter(|member| {
                matches!(member.occurs, Occurrences::Optional | Occurrences::Array)
            });
            Arc::new(Self {
                group: std::ptr::from_ref(group).addr(),
                is_sparse: matches!(group.kind, GroupKind::Sequence { .. }) && optional.count() > 2,
                members,
            })
        })
    }
}

impl<L> PreparedMember<L> {
    fn new(member: &Member, label: fn(&Name) -> L) -> Self {
        let occurs = match member.element.map(|element| element.occurs) {
            _ if member.hidden => Occurrences::Hidden,
            Some(occurs) if occurs.can_repeat() => Occurrences::Array,
            Some(occurs) if !matches!(occurs.count, Count::Once) => Occurrences::Optional,
            _ => Occurrences::Once,
        };
        Self {
            label: label(&member.name),
            occurs,
            content: OnceLock::new(),
        }
    }
}

pub(crate) struct Walk<S> {
    pub sink: S,
    /// How many more levels may nest.
    pub depth_left: usize,
}

impl<S: Sink> Walk<S> {
    fn members(
        &mut self,
        content: &Content<'_>,
        prepared: &Prepared<S::Label>,
        range: Range<usize>,
    ) -> Result<(), Error> {
        let Some(fields) = content.fields else {
            return Ok(());
        };
        let members = content.group.members[range.clone()].iter();
        let members = members.zip(&prepared.members[range.clone()]);
        let absent = if prepared.is_sparse {
            fields.absent()
        } else {
            0
        };
        for (at, (member, prepared)) in (content.base + range.start..).zip(members) {
            let count = match prepared.occurs {
                Occurrences::Hidden => continue,
                Occurrences::Once => {
                    self.occurrence(member, prepared, &fields.get(at, 0))?;
                    continue;
                }
                _ if absent.unbounded_shr(at as u32) & 1 == 1 => continue,
                Occurrences::Optional | Occurrences::Array => fields.count(at),
            };
            if count == 0 {
                continue;
            }
            let is_array = matches!(prepared.occurs, Occurrences::Array);
            if is_array {
                self.sink.start_array(&prepared.label);
            }
            for index in 0..count {
                self.occurrence(member, prepared, &fields.get(at, index))?;
                self.sink.pass_on()?;
            }
            if is_array {
                self.sink.end_array();
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn occurrence(
        &mut self,
        member: &Member,
        prepared: &PreparedMember<S::Label>,
        view: &View<'_>,
    ) -> Result<(), Error> {
        match view {
            View::Simple(value) => self.sink.simple(member, &prepared.label, value),
            View::Complex(content) => return self.nested(member, prepared, content),
            View::Blank => {}
            View::Nil => self.sink.nil(&member.name, &prepared.label),
            View::Invalid(fault) => return Err(unwritable(&member.name, &fault.message)),
        }
        Ok(())
    }

    /// A complex element or a nested group.
    fn nested(
        &mut self,
        member: &Member,
        prepared: &PreparedMember<S::Label>,
        content: &Content<'_>,
    ) -> Result<(), Error> {
        let too_deep = || Error::new(ErrorKind::Limit, super::TOO_DEEP);
        self.depth_left = self.depth_left.checked_sub(1).ok_or_else(too_deep)?;
        let group = content.group;
        let cached = || Prepared::of(group, S::label);
        let mut inner = prepared.content.get_or_init(|| Arc::clone(cached()));
        // The instances of a generic type share its plan, and their members have different ones.
        if inner.group != std::ptr::from_ref(group).addr() {
            inner = cached();
        }
        if member.element.is_some() {
            self.sink.start_complex(&member.name, &prepared.label);
        }
        self.members(content, inner, content.present())?;
        self.depth_left += 1;
        if member.element.is_some() {
            self.sink.end_complex(&member.name, &prepared.label);
        }
        self.sink.pass_on()
    }
}

#[cold]
fn unwritable(name: &Name, reason: &str) -> Error {
    let message = format!("cannot write `{}`: {reason}", name.local);
    Error::new(ErrorKind::Infoset, message)
}

/// The steps in which a document is written, whole or a part at a time, in whichever syntax.
pub(crate) trait Steps<'w> {
    fn start_document(&mut self, root: &Group);
    fn end_document(&mut self);
    fn start_complex(&mut self, name: &Name);
    fn end_complex(&mut self, name: &Name);
    fn start_array(&mut self, name: &Name);
    fn end_array(&mut self);
    /// All the occurrences of some members.
    fn members(&mut self, content: Content<'_>, range: Range<usize>) -> Result<(), Error>;
    /// One occurrence of the member at `position` in a group.
    fn item(&mut self, group: &Group, position: usize, view: View<'_>) -> Result<(), Error>;
    /// As `item` where the group is not at hand. This prepares the member each time.
    #[cfg(feature = "converter")]
    fn occurrence(&mut self, member: &Member, view: View<'_>) -> Result<(), Error>;
    fn output(&mut self) -> &mut Output<'w>;

    /// Starts the document and its root element.
    fn start_root(&mut self, root: Content<'_>) {
        self.start_document(root.group);
        if let Some(name) = &root.group.root.name {
            self.start_complex(name);
        }
    }

    /// Ends the root element and the document, and passes on the rest of the text.
    fn end_root(&mut self, root: Content<'_>) -> Result<(), Error> {
        if let Some(name) = &root.group.root.name {
            self.end_complex(name);
        }
        self.end_document();
        self.output().drain()
    }

    /// All the members of a group.
    fn content(&mut self, content: Content<'_>) -> Result<(), Error> {
        self.members(content, content.present())
    }
}

pub(crate) type Walker<'w> = Box<dyn Steps<'w> + 'w>;

impl<'w, S: Syntax<'w>> Steps<'w> for Walk<S> {
    fn start_document(&mut self, root: &Group) {
        self.sink.start_document(root);
    }

    fn end_document(&mut self) {
        self.sink.end_document();
    }

    fn start_complex(&mut self, name: &Name) {
        self.sink.start_complex(name, &S::label(name));
    }

    fn end_complex(&mut self, name: &Name) {
        self.sink.end_complex(name, &S::label(name));
    }

    fn start_array(&mut self, name: &Name) {
        self.sink.start_array(&S::label(name));
    }

    fn end_array(&mut self) {
        self.sink.end_array();
    }

    fn members(&mut self, content: Content<'_>, range: Range<usize>) -> Result<(), Error> {
        self.members(&content, Prepared::of(content.group, S::label), range)
    }

    fn item(&mut self, group: &Group, position: usize, view: View<'_>) -> Result<(), Error> {
        let prepared = &Prepared::of(group, S::label).members[position];
        self.occurrence(&group.members[position], prepared, &view)?;
        self.sink.pass_on()
    }

    #[cfg(feature = "converter")]
    fn occurrence(&mut self, member: &Member, view: View<'_>) -> Result<(), Error> {
        self.occurrence(member, &PreparedMember::new(member, S::label), &view)?;
        self.sink.pass_on()
    }

    fn output(&mut self) -> &mut Output<'w> {
        self.sink.output()
    }
}
