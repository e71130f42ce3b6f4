//! Character encodings: their names, widths and tables.

mod code_pages;
pub mod multi_byte;
mod names;
mod packed;
pub mod plan;

use multi_byte::Layout;
pub use packed::PackedCode;
use plan::Encoding;

use crate::plan::{BitOrder, Utf16Width};

/// The SUB control of EBCDIC.
pub const EBCDIC_SUBSTITUTE: u8 = 0x3f;

/// The error for an encoding that is not built in.
pub const NEEDS_CODE_PAGES: &str =
    "the double-byte EBCDIC encodings need the feature `code-pages` of dfdl-core";

/// How an encoding turns characters into bits.
#[derive(Clone, Copy, Debug)]
pub enum Scheme {
    Ascii,
    Latin1,
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    /// UTF-16 without surrogates.
    Ucs2 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
    /// The characters of bytes 40 to FF.
    Ebcdic(&'static str),
    /// ASCII, and the characters of bytes 80 to FF.
    Extended(&'static str),
    MultiByte(Layout),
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
            Scheme::Utf8 | Scheme::MultiByte(_) => None,
            Scheme::Utf16 { .. } if utf16_width == Utf16Width::Variable => None,
            _ => Some(self.min_width()),
        }
    }

    /// The bits in the narrowest character.
    #[inline]
    pub fn min_width(self) -> u64 {
        match self.scheme() {
            Scheme::Utf16 { .. } | Scheme::Ucs2 { .. } => 16,
            Scheme::Utf32 { .. } => 32,
            Scheme::Packed(code) => code.width.into(),
            _ => 8,
        }
    }

    /// Whether a byte below 0x80 always is that ASCII character, and never part of another.
    #[inline]
    pub fn is_ascii_compatible(self) -> bool {
        match self.scheme() {
            Scheme::Ascii | Scheme::Latin1 | Scheme::Utf8 | Scheme::Extended(_) => true,
            _ => matches!(self, Self::EucJp | Self::EucKr | Self::Gb2312),
        }
    }

    #[inline]
    pub fn is_ebcdic(self) -> bool {
        matches!(
            self.scheme(),
            Scheme::Ebcdic(_) | Scheme::MultiByte(Layout::ShiftedEbcdic)
        )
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
            Scheme::Utf8 | Scheme::Utf16 { .. } | Scheme::Ucs2 { .. } | Scheme::Utf32 { .. }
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

    /// Whether shift codes change the meaning of the bytes that follow them.
    #[inline]
    pub fn has_shifts(self) -> bool {
        matches!(
            self.scheme(),
            Scheme::MultiByte(Layout::ShiftedEbcdic | Layout::Iso2022Jp { .. })
        )
    }

    /// Whether the table is behind the feature `code-pages`.
    #[inline]
    pub const fn needs_code_pages(self) -> bool {
        matches!(self.scheme(), Scheme::MultiByte(Layout::ShiftedEbcdic))
    }

    #[inline]
    pub const fn is_built_in(self) -> bool {
        cfg!(feature = "code-pages") || !self.needs_code_pages()
    }

    /// Stops the build of a plan whose encoding is not built in. The derive cannot tell, since it
    /// is compiled with features of its own.
    pub const fn required(self) -> Self {
        assert!(self.is_built_in(), "{}", NEEDS_CODE_PAGES);
        self
    }

    /// Applies any `swaplfnl` to a table of characters by byte.
    fn swap_line_ends<T>(self, characters: &mut [T]) {
        if self != self.unswapped() {
            characters.swap(0x15, 0x25);
        }
    }

    /// The character of each byte in a single-byte encoding.
    pub fn code_page(self) -> Option<[Option<char>; 256]> {
        let (identical, controls, rest) = match self.scheme() {
            Scheme::Ebcdic(rest) => (0, code_pages::EBCDIC_CONTROLS, rest),
            Scheme::Extended(rest) => (0x80, "", rest),
            Scheme::Ascii => (0x80, "", ""),
            Scheme::Latin1 => (0x100, "", ""),
            _ => return None,
        };
        let identical = (0..=u8::MAX).take(identical).map(char::from);
        let mut page = table_of(identical.chain(controls.chars()).chain(rest.chars()));
        self.swap_line_ends(&mut page);
        Some(page)
    }

    /// The bytes of a code page whose characters are written as other bytes.
    pub fn read_only_bytes(self) -> &'static [u8] {
        match self.unswapped() {
            Self::Ibm838 => code_pages::IBM838_READ_ONLY,
            Self::Ibm874 => code_pages::IBM874_READ_ONLY,
            _ => &[],
        }
    }

    /// The one byte that stands for a character, where that is known before run time: for ASCII in
    /// the encodings that are compatible with it, and for all of a single-byte encoding.
    pub fn byte_of(self, character: char) -> Option<u8> {
        if character.is_ascii() && self.is_ascii_compatible() {
            return Some(character as u8);
        }
        let mut entries = (0..=u8::MAX).zip(self.code_page()?);
        let (byte, _) = entries.find(|(byte, other)| {
            *other == Some(character) && !self.read_only_bytes().contains(byte)
        })?;
        Some(byte)
    }
}

/// The characters by code, where U+FFFD stands for none.
fn table_of(mut characters: impl Iterator<Item = char>) -> [Option<char>; 256] {
    std::array::from_fn(|_| {
        characters
            .next()
            .filter(|&c| c != char::REPLACEMENT_CHARACTER)
    })
}
