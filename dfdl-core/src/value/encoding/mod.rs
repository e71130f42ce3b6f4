//! Characters to and from bits, under the error policy of section 11.2.

mod ascii_run;
mod decode;
mod encode;
mod multi_byte;
mod packed;
mod table;
#[cfg(test)]
mod tests;
mod unicode;

pub(crate) use ascii_run::AsciiRun;
pub use table::ByteTable;

use crate::plan::{BitOrder, Encoding, EncodingErrorPolicy, Utf16Width};

/// An encoding with the properties that qualify it.
///
/// Positions are bit offsets into `data`, and `end` is the first bit that may not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Codec {
    encoding: Encoding,
    errors: EncodingErrorPolicy,
    utf16_width: Utf16Width,
    order: BitOrder,
}

/// What lies at a position in the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decoded {
    /// A character and its width in bits.
    Char(char, u64),
    /// This many bits that are no character.
    Malformed(u64),
    /// No whole character is left.
    End,
}

/// What becomes of the start of a character at the end of some text (section 11.2.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fragment {
    /// Where a length in bytes cut it off.
    Skipped,
    Malformed,
}

impl Codec {
    /// The encoding of a Rust string.
    pub(crate) const UTF_8: Self = Self {
        encoding: Encoding::Utf8,
        errors: EncodingErrorPolicy::Error,
        utf16_width: Utf16Width::Fixed,
        order: BitOrder::MostSignificantBitFirst,
    };

    /// An encoding that fixes its own bit order overrides `order`.
    #[inline]
    pub(crate) fn new(
        encoding: Encoding,
        errors: EncodingErrorPolicy,
        utf16_width: Utf16Width,
        order: BitOrder,
    ) -> Self {
        let order = encoding.bit_order().unwrap_or(order);
        Self {
            encoding,
            errors,
            utf16_width,
            order,
        }
    }

    #[inline]
    pub(crate) fn encoding(self) -> Encoding {
        self.encoding
    }

    #[inline]
    pub(crate) fn bit_order(self) -> BitOrder {
        self.order
    }

    #[inline]
    pub(crate) fn alignment(self) -> u64 {
        self.encoding.alignment()
    }

    #[inline]
    pub(crate) fn fixed_width(self) -> Option<u64> {
        self.encoding.fixed_width(self.utf16_width)
    }

    #[inline]
    pub(crate) fn min_width(self) -> u64 {
        self.encoding.min_width()
    }

    #[inline]
    pub(crate) fn replaces_errors(self) -> bool {
        self.errors == EncodingErrorPolicy::Replace
    }
}
