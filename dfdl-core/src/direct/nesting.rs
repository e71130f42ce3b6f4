//! Calling the direct code of a nested type, inlined while that keeps the code in bounds.

use super::descent::DEEPEST;
use super::{Delimiters, Direct, Link, Names, Outer, Reader, Scope, Step, Writer, defer_if};
use crate::reflect::{DfdlParse, DfdlUnparse};

/// The greatest weight that is inlined at every use.
const SMALL: usize = 24;
/// The greatest weight that is inlined in a loop, or in the caller of a root.
pub(super) const MEDIUM: usize = 160;
/// The greatest weight that is inlined where that resolves its paths.
const LARGE: usize = 256;

impl Direct {
    /// Whether a path is known to lead out of it, where it is a nested group or an element's content.
    const fn looks_outward(self, is_group: bool) -> bool {
        self.reach > !is_group as u8
    }

    const fn is_inlined(self, is_group: bool) -> bool {
        match self.looks_outward(is_group) {
            true => self.weight <= LARGE,
            false => self.weight <= SMALL && !self.is_bulky,
        }
    }

    /// Counts a member whose type is `inner`.
    pub const fn with(mut self, inner: Self, is_group: bool) -> Self {
        let is_inlined = inner.is_inlined(is_group);
        if is_inlined {
            self.weight += inner.weight;
            self.is_bulky |= inner.is_bulky;
            self.has_variables |= inner.has_variables;
        }
        if is_group {
            self.names = Names(self.names.0 | inner.names.0);
        }
        let reach = inner.reach.saturating_sub(!is_group as u8);
        if reach > self.reach {
            self.reach = reach;
        }
        self.holds_unknown |= inner.holds_unknown;
        self.size = match (self.size, inner.size) {
            (Some(own), Some(inner)) if is_inlined => Some(own + inner),
            _ => None,
        };
        self
    }

    /// Counts a member in a `Box` or a `Vec`, whose constants may depend on these. No type with two
    /// of them is inlined, so code cannot multiply through them.
    pub const fn with_unknown(mut self, is_group: bool) -> Self {
        self.weight += LARGE / 2 + 1;
        if is_group {
            self.names = Names::ALL;
        }
        (self.holds_unknown, self.size) = (true, None);
        self
    }
}

/// How the code of a nested type is reached.
#[derive(Clone, Copy)]
struct Call {
    is_inlined: bool,
    /// Whether it may follow a path beyond itself.
    needs_links: bool,
}

impl Call {
    const fn of(outer: Direct, inner: Direct, is_group: bool, is_held: bool) -> Self {
        let is_looped = inner.weight <= MEDIUM && !inner.is_bulky;
        Self {
            is_inlined: match is_held {
                // Only a type that holds unknown ones can hold itself.
                true if inner.holds_unknown || outer.is_compact && inner.weight > SMALL => false,
                true => is_looped || inner.is_inlined(is_group),
                false => inner.is_inlined(is_group),
            },
            needs_links: inner.looks_outward(is_group) || inner.holds_unknown,
        }
    }
}

type Read<'a, T, L> = fn(&mut Reader<'a, '_>, &Scope<'_, L>, &Delimiters<'_>) -> Step<T>;
type Write<T, L> = fn(Option<&T>, &mut Writer<'_>, &Scope<'_, L>, &Delimiters<'_>) -> Step<()>;

/// Parses a `T` inside an `O`, as a nested `GROUP` or an element's content, `HELD` in a `Box` or a `Vec`.
#[inline(always)]
pub fn read<'a, O: DfdlUnparse, T: DfdlParse<'a>, const GROUP: bool, const HELD: bool, L: Link>(
    reader: &mut Reader<'a, '_>,
    scope: &Scope<'_, L>,
    delimiters: &Delimiters<'_>,
) -> Step<T> {
    #[inline(always)]
    fn erasing<'a, T: DfdlParse<'a>, const LINKED: bool, const INLINED: bool, L: Link>(
        reader: &mut Reader<'a, '_>,
        scope: &Scope<'_, L>,
        delimiters: &Delimiters<'_>,
    ) -> Step<T> {
        let scope = &if LINKED {
            scope.erased()
        } else {
            scope.unlinked()
        };
        match INLINED {
            true => T::read_direct(reader, scope, delimiters),
            false => read_apart(reader, scope, delimiters),
        }
    }
    let read: Read<'a, T, L> = const {
        let call = Call::of(O::DIRECT, T::DIRECT, GROUP, HELD);
        match (call.needs_links, call.is_inlined) {
            (_, true) if (call.needs_links || T::DIRECT.has_variables) && L::DEPTH < DEEPEST => {
                T::read_direct
            }
            (true, true) => erasing::<T, true, true, L>,
            (true, false) => erasing::<T, true, false, L>,
            (false, true) => erasing::<T, false, true, L>,
            (false, false) => erasing::<T, false, false, L>,
        }
    };
    defer_if(const { T::DIRECT.is_planned && T::DIRECT.looks_outward(GROUP) })?;
    if const { O::DIRECT.is_ragged && !T::DIRECT.is_ragged } {
        reader.whole()?;
    }
    if const { O::DIRECT.is_ragged || !T::DIRECT.is_ragged } {
        return read(reader, scope, delimiters);
    }
    let value = read(reader, scope, delimiters)?;
    reader.whole().map(|()| value)
}

/// The same for unparsing.
#[inline(always)]
pub fn write<O: DfdlUnparse, T: DfdlUnparse, const GROUP: bool, const HELD: bool, L: Link>(
    value: Option<&T>,
    writer: &mut Writer<'_>,
    scope: &Scope<'_, L>,
    delimiters: &Delimiters<'_>,
) -> Step<()> {
    #[inline(always)]
    fn erasing<T: DfdlUnparse, const LINKED: bool, const INLINED: bool, L: Link>(
        value: Option<&T>,
        writer: &mut Writer<'_>,
        scope: &Scope<'_, L>,
        delimiters: &Delimiters<'_>,
    ) -> Step<()> {
        let scope = &if LINKED {
            scope.erased()
        } else {
            scope.unlinked()
        };
        match INLINED {
            true => T::write_direct(value, writer, scope, delimiters),
            false => write_apart(value, writer, scope, delimiters),
        }
    }
    let write: Write<T, L> = const {
        let call = Call::of(O::DIRECT, T::DIRECT, GROUP, HELD);
        match (call.needs_links, call.is_inlined) {
            (_, true) if (call.needs_links || T::DIRECT.has_variables) && L::DEPTH < DEEPEST => {
                T::write_direct
            }
            (true, true) => erasing::<T, true, true, L>,
            (true, false) => erasing::<T, true, false, L>,
            (false, true) => erasing::<T, false, true, L>,
            (false, false) => erasing::<T, false, false, L>,
        }
    };
    defer_if(const { T::DIRECT.is_planned && T::DIRECT.looks_outward(GROUP) })?;
    if const { O::DIRECT.is_ragged && !T::DIRECT.is_ragged } {
        writer.whole()?;
    }
    write(value, writer, scope, delimiters)?;
    if const { T::DIRECT.is_ragged && !O::DIRECT.is_ragged } {
        writer.whole()?;
    }
    Ok(())
}

#[inline(never)]
pub fn read_apart<'a, T: DfdlParse<'a>>(
    reader: &mut Reader<'a, '_>,
    scope: &Outer<'_>,
    delimiters: &Delimiters<'_>,
) -> Step<T> {
    T::read_direct(reader, scope, delimiters)
}

#[inline(never)]
pub(super) fn write_apart<T: DfdlUnparse>(
    value: Option<&T>,
    writer: &mut Writer<'_>,
    scope: &Outer<'_>,
    delimiters: &Delimiters<'_>,
) -> Step<()> {
    T::write_direct(value, writer, scope, delimiters)
}

/// Runs a step in place, or if it is to be `APART`, in a function of its own.
#[inline(always)]
pub(super) fn outlined<const APART: bool, T>(step: impl FnOnce() -> T) -> T {
    #[inline(never)]
    fn apart<T>(step: impl FnOnce() -> T) -> T {
        step()
    }
    if APART { apart(step) } else { step() }
}
