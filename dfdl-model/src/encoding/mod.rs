//! Character encodings: their names, widths and tables.

mod code_pages;
mod names;
mod packed;
pub mod plan;

pub use packed::PackedCode;
use plan::Encoding;

use crate::plan::{BitOrder, Utf16Width};

/// How an encoding turns characters into bits.
#[derive(Clone, Copy, Debug)]
pub enum Scheme {
    Ascii,
    Latin1,
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
    /// The characters of bytes 40 to FF.
    Ebcdic(&'static str),
    /// ASCII, and the characters of bytes 80 to FF.
    Extended(&'static str),
    /// One byte for each character, as in the Encoding Standard's entry of the same name.
    SingleByte,
    /// The named Windows code page with the C1 controls in bytes 80 to 9F.
    WithControls(Encoding),
    /// One to four bytes for each character, as in the Encoding Standard's entry of the same name.
    MultiByte,
    Packed(&'static PackedCode),
}

impl Encoding {
    /// The mandatory alignment of text, in bits (section 12.1.2).
    #[inline]
    pub fn alignment(self) -> u64 {
        match self.scheme() {
            Scheme::Packed(_) => 1,
            _ => 8,
        }
    }

    /// The bits in each character, where all have the same number.
    #[inline]
    pub fn fixed_width(self, utf16_width: Utf16Width) -> Option<u64> {
        match self.scheme() {
            Scheme::Utf8 | Scheme::MultiByte => None,
            Scheme::Utf16 { .. } if utf16_width == Utf16Width::Variable => None,
            _ => Some(self.min_width()),
        }
    }

    /// The bits in the narrowest character.
    #[inline]
    pub fn min_width(self) -> u64 {
        match self.scheme() {
            Scheme::Utf16 { .. } => 16,
            Scheme::Utf32 { .. } => 32,
            Scheme::Packed(code) => code.width.into(),
            _ => 8,
        }
    }

    /// Whether a byte below 0x80 always is that ASCII character, and never part of another.
    #[inline]
    pub fn is_ascii_compatible(self) -> bool {
        match self.scheme() {
            Scheme::Ebcdic(_) | Scheme::Utf16 { .. } | Scheme::Utf32 { .. } | Scheme::Packed(_) => {
                false
            }
            Scheme::MultiByte => self == Self::EucJp,
            _ => true,
        }
    }

    #[inline]
    pub fn is_ebcdic(self) -> bool {
        matches!(self.scheme(), Scheme::Ebcdic(_))
    }

    /// Whether `utf16Width` applies.
    #[inline]
    pub fn is_utf16(self) -> bool {
        matches!(self.scheme(), Scheme::Utf16 { .. })
    }

    /// Whether this is one of the Unicode encoding forms.
    pub fn is_unicode(self) -> bool {
        matches!(
            self.scheme(),
            Scheme::Utf8 | Scheme::Utf16 { .. } | Scheme::Utf32 { .. }
        )
    }

    /// The bit order that a packed encoding fixes. The two of Appendix D follow `bitOrder`.
    #[inline]
    pub fn bit_order(self) -> Option<BitOrder> {
        match self.scheme() {
            Scheme::Packed(code) => code.order,
            _ => None,
        }
    }

    /// The characters of the bytes 00 to FF, for the code pages whose tables are in this crate.
    pub fn code_page(self) -> Option<impl Iterator<Item = char>> {
        let (identical, controls, rest) = match self.scheme() {
            Scheme::Ebcdic(rest) => (0, code_pages::EBCDIC_CONTROLS, rest),
            Scheme::Extended(rest) => (0x80, "", rest),
            Scheme::Latin1 => (0x100, "", ""),
            _ => return None,
        };
        let identical = (0..=u8::MAX).take(identical).map(char::from);
        Some(identical.chain(controls.chars()).chain(rest.chars()))
    }

    /// The one byte that stands for a character, where that is known before run time: for ASCII in
    /// the encodings that are compatible with it, and for all of ISO-8859-1 and EBCDIC.
    pub fn byte_of(self, character: char) -> Option<u8> {
        if character.is_ascii() && self.is_ascii_compatible() {
            return Some(character as u8);
        }
        let byte = self.code_page()?.position(|other| other == character)?;
        u8::try_from(byte).ok()
    }
}
