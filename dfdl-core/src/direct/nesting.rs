//! Calling the direct code of a nested type, inlined while that keeps the code in bounds.

use super::{Delimiters, Direct, Names, Reader, Scope, Step, Writer};
use crate::reflect::{DfdlParse, DfdlUnparse};

/// The greatest weight that is inlined at every use.
const SMALL: usize = 24;
/// The greatest weight that is inlined where it saves more than a call.
pub(super) const LARGE: usize = 160;

impl Direct {
    const fn is_inlined(self) -> bool {
        self.weight <= if self.looks_outward { LARGE } else { SMALL }
    }

    /// Counts a member whose type is `inner`.
    pub const fn with(mut self, inner: Self, is_group: bool) -> Self {
        if inner.is_inlined() {
            self.weight += inner.weight;
        }
        if is_group {
            self.names = Names(self.names.0 | inner.names.0);
        }
        self.looks_outward |= inner.looks_outward;
        self
    }

    /// Counts a member in a `Box` or a `Vec`, whose constants may depend on these. No type with two
    /// of them is inlined, so code cannot multiply through them.
    pub const fn with_unknown(mut self, is_group: bool) -> Self {
        self.weight += LARGE / 2 + 1;
        if is_group {
            self.names = Names::ALL;
        }
        self
    }
}

#[inline(always)]
pub fn read<'a, T: DfdlParse<'a>>(
    reader: &mut Reader<'a, '_>,
    scope: &Scope<'_>,
    delimiters: &Delimiters<'_>,
) -> Step<T> {
    match const { T::DIRECT.is_inlined() } {
        true => T::read_direct(reader, scope, delimiters),
        false => read_apart(reader, scope, delimiters),
    }
}

#[inline(always)]
pub fn write<T: DfdlUnparse>(
    value: Option<&T>,
    writer: &mut Writer<'_>,
    scope: &Scope<'_>,
    delimiters: &Delimiters<'_>,
) -> Step<()> {
    match const { T::DIRECT.is_inlined() } {
        true => T::write_direct(value, writer, scope, delimiters),
        false => write_apart(value, writer, scope, delimiters),
    }
}

#[inline(never)]
pub fn read_apart<'a, T: DfdlParse<'a>>(
    reader: &mut Reader<'a, '_>,
    scope: &Scope<'_>,
    delimiters: &Delimiters<'_>,
) -> Step<T> {
    T::read_direct(reader, scope, delimiters)
}

#[inline(never)]
pub(super) fn write_apart<T: DfdlUnparse>(
    value: Option<&T>,
    writer: &mut Writer<'_>,
    scope: &Scope<'_>,
    delimiters: &Delimiters<'_>,
) -> Step<()> {
    T::write_direct(value, writer, scope, delimiters)
}
