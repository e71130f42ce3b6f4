//! Calling the direct code of a nested type, inlined while that keeps the code in bounds.

use std::marker::PhantomData;
use std::ptr;

use super::descent::DEEPEST;
use super::{Delimiters, Direct, Link, Names, Outer, Reader, Scope, Step, Writer, defer, defer_if};
use crate::engine::reflect::{DfdlParse, DfdlUnparse};

/// The greatest weight that is inlined at every use.
const SMALL: usize = 24;
/// The greatest weight that is inlined in a loop, or in the caller of a root.
pub(super) const MEDIUM: usize = 160;
/// The greatest weight that is inlined where that resolves its paths.
const LARGE: usize = 256;
/// The bytes of stack after which direct code nests no further.
const STACK: usize = 256 << 10;

impl Direct {
    /// Whether a path is known to lead out of it, where it is a nested group or an element's content.
    const fn looks_outward(self, is_group: bool) -> bool {
        self.reach > !is_group as u8
    }

    const fn is_inlined(self, is_group: bool) -> bool {
        match self.looks_outward(is_group) {
            true => self.weight <= LARGE,
            false => self.weight <= SMALL && !self.is_mostly_text,
        }
    }

    /// Whether a loop around it gains nothing from being inlined.
    pub(super) const fn is_called(self) -> bool {
        self.holds_unknown
    }

    pub(super) const fn needs_links(self, is_group: bool) -> bool {
        self.looks_outward(is_group) || self.holds_unknown
    }

    /// Counts a member whose type is `inner`.
    pub const fn with(mut self, inner: Self, is_group: bool) -> Self {
        let is_inlined = inner.is_inlined(is_group);
        if is_inlined {
            self.weight += inner.weight;
            self.is_mostly_text |= inner.is_mostly_text;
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
        self.calculates |= inner.calculates;

        self.size = match (self.size, inner.size) {
            (Some(own), Some(inner)) if is_inlined => Some(own + inner),
            _ => None,
        };
        self
    }

    /// Counts a member that every value has. If that has no direct code, this would be of no use.
    pub const fn requiring(mut self, inner: Self) -> Self {
        if inner.defers {
            (self.defers, self.reads, self.writes) = (true, false, false);
        }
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
enum Call {
    /// Inlined, with the links as they are.
    Typed,
    Inlined {
        is_linked: bool,
    },
    Apart {
        is_linked: bool,
    },
    /// It has no direct code, or is processed by its plan but has a path that might lead out of it.
    Never,
}

impl Call {
    const fn of(inner: Direct, is_group: bool, is_held: bool, depth: usize) -> Self {
        let is_inlined = match is_held {
            // Only a type that holds unknown ones can hold itself.
            true if inner.holds_unknown => false,
            true => inner.is_worth_a_copy() || inner.is_inlined(is_group),
            false => inner.is_inlined(is_group),
        };
        let is_linked = inner.needs_links(is_group);
        match is_inlined {
            _ if inner.defers || inner.is_planned && is_linked => Self::Never,
            true if (is_linked || inner.has_variables) && depth < DEEPEST => Self::Typed,
            true => Self::Inlined { is_linked },
            false => Self::Apart { is_linked },
        }
    }
}

type Read<'a, T, L> = fn(&mut Reader<'a, '_>, &Scope<'_, L>, &Delimiters<'_>) -> Step<T>;
type Write<T, L> = fn(Option<&T>, &mut Writer<'_>, &Scope<'_, L>, &Delimiters<'_>) -> Step<()>;

/// A `T` inside an `O`, as a nested `GROUP` or an element's content, `HELD` in a `Box` or a `Vec`.
pub struct Nested<O, T, const GROUP: bool, const HELD: bool, L>(PhantomData<(O, T, L)>);

impl<O: DfdlUnparse, T: DfdlUnparse, const GROUP: bool, const HELD: bool, L: Link>
    Nested<O, T, GROUP, HELD, L>
{
    const CALL: Call = Call::of(T::DIRECT, GROUP, HELD, L::DEPTH);
    const IS_LINKED: bool = matches!(
        Self::CALL,
        Call::Inlined { is_linked: true } | Call::Apart { is_linked: true }
    );
    /// Whether the one may be inside a byte where the other cannot.
    const CHECKS: (bool, bool) = (
        O::DIRECT.is_bitwise && !T::DIRECT.is_bitwise,
        T::DIRECT.is_bitwise && !O::DIRECT.is_bitwise,
    );

    #[inline(always)]
    pub fn read<'a>(
        reader: &mut Reader<'a, '_>,
        scope: &Scope<'_, L>,
        delimiters: &Delimiters<'_>,
    ) -> Step<T>
    where
        T: DfdlParse<'a>,
    {
        if const { matches!(Self::CALL, Call::Never) }
            || const { Self::CHECKS.0 } && !reader.is_whole()
        {
            return defer();
        }
        let value = if const { matches!(Self::CALL, Call::Typed) } {
            let typed: Read<'a, T, L> = const {
                match Self::CALL {
                    Call::Typed => T::read_direct,
                    _ => |_, _, _| defer(),
                }
            };
            typed(reader, scope, delimiters)
        } else {
            let scope = &if const { Self::IS_LINKED } {
                scope.erased()
            } else {
                scope.unlinked()
            };
            match const { matches!(Self::CALL, Call::Inlined { .. }) } {
                true => T::read_direct(reader, scope, delimiters),
                false => read_apart(reader, scope, delimiters),
            }
        };
        if const { Self::CHECKS.1 } && value.is_ok() && !reader.is_whole() {
            return defer();
        }
        value
    }

    #[inline(always)]
    pub fn write(
        value: Option<&T>,
        writer: &mut Writer<'_>,
        scope: &Scope<'_, L>,
        delimiters: &Delimiters<'_>,
    ) -> Step<()> {
        if const { matches!(Self::CALL, Call::Never) }
            || const { Self::CHECKS.0 } && !writer.is_whole()
        {
            return defer();
        }
        let outcome = if const { matches!(Self::CALL, Call::Typed) } {
            let typed: Write<T, L> = const {
                match Self::CALL {
                    Call::Typed => T::write_direct,
                    _ => |_, _, _, _| defer(),
                }
            };
            typed(value, writer, scope, delimiters)
        } else {
            let scope = &if const { Self::IS_LINKED } {
                scope.erased()
            } else {
                scope.unlinked()
            };
            match const { matches!(Self::CALL, Call::Inlined { .. }) } {
                true => T::write_direct(value, writer, scope, delimiters),
                false => write_apart(value, writer, scope, delimiters),
            }
        };
        if const { Self::CHECKS.1 } && !writer.is_whole() {
            return defer();
        }
        outcome
    }
}

#[inline(never)]
pub fn read_apart<'a, T: DfdlParse<'a>>(
    reader: &mut Reader<'a, '_>,
    scope: &Outer<'_>,
    delimiters: &Delimiters<'_>,
) -> Step<T> {
    check_stack::<T, _>(reader)?;
    T::read_direct(reader, scope, delimiters)
}

#[inline(never)]
pub(super) fn write_apart<T: DfdlUnparse>(
    value: Option<&T>,
    writer: &mut Writer<'_>,
    scope: &Outer<'_>,
    delimiters: &Delimiters<'_>,
) -> Step<()> {
    check_stack::<T, _>(writer)?;
    T::write_direct(value, writer, scope, delimiters)
}

/// Leaves a type that may hold itself to the general routines, whose frames are small, once the stack
/// has grown far beyond the frame that holds the `cursor`.
#[inline(always)]
fn check_stack<T: DfdlUnparse, C>(cursor: &C) -> Step<()> {
    let here = 0u8;
    let used = (&raw const here)
        .addr()
        .abs_diff(ptr::from_ref(cursor).addr());
    defer_if(T::DIRECT.holds_unknown && used > STACK)
}
