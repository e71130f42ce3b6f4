//! Showing a trailer's expressions how many items there were, once the items themselves are gone.

use dfdl_model::value::Value;

use super::Level;
use crate::engine::reflect::{Full, Slot, Target};
use crate::state::view::{Content, Fields, View};

/// Stands for the member of a sequence that is the streamed array, or leads to it.
pub(crate) struct StandIn<'v> {
    count: usize,
    /// The content of a member that leads to the array.
    inner: Option<Content<'v>>,
    full: Full,
}

impl StandIn<'_> {
    /// Lends the stand-in for a member whose first occurrence is `first`. The levels `below` lead
    /// from there to an array of `count` items, and there are none if the member is that array.
    pub fn lend<T>(
        below: &[Level],
        first: View<'_>,
        count: usize,
        show: &mut dyn FnMut(&mut StandIn<'_>) -> T,
    ) -> T {
        let full = Full;
        match first {
            View::Complex(content) if !below.is_empty() => {
                with_count(below, content, count, &mut |inner| {
                    let (count, inner, full) = (1, Some(inner), Full);
                    show(&mut StandIn { count, inner, full })
                })
            }
            _ => {
                let inner = None;
                show(&mut StandIn { count, inner, full })
            }
        }
    }

    fn view(&self) -> View<'_> {
        self.inner.map_or(View::Blank, View::Complex)
    }
}

impl<'a> Slot<'a> for StandIn<'_> {
    fn count(&self) -> usize {
        self.count
    }

    fn get(&self, _index: usize) -> View<'_> {
        self.view()
    }

    fn open(&mut self) -> (Option<&dyn Slot<'a>>, &mut dyn Target<'a>) {
        (None, &mut self.full)
    }

    fn commit(&mut self) {}
}

/// Lends the content of the first of `levels`, in which the array seems to have `count` items.
pub(crate) fn with_count<T>(
    levels: &[Level],
    content: Content<'_>,
    count: usize,
    show: &mut dyn FnMut(Content<'_>) -> T,
) -> T {
    let position = levels[0].position;
    let first = content.get(position, 0);
    StandIn::lend(&levels[1..], first, count, &mut |stand_in| {
        show(Content {
            group: content.group,
            fields: Some(&Replaced {
                content,
                position,
                stand_in,
            }),
            base: 0,
        })
    })
}

/// A sequence with a stand-in for one member.
struct Replaced<'v> {
    content: Content<'v>,
    position: usize,
    stand_in: &'v StandIn<'v>,
}

impl Fields for Replaced<'_> {
    fn count(&self, member: usize) -> usize {
        if member == self.position {
            self.stand_in.count
        } else {
            self.content.count(member)
        }
    }

    fn get(&self, member: usize, index: usize) -> View<'_> {
        if member == self.position {
            self.stand_in.view()
        } else {
            self.content.get(member, index)
        }
    }

    fn rep_value(&self, member: usize, logical: &Value<'_>) -> Option<i128> {
        self.content.rep_value(member, logical)
    }
}
