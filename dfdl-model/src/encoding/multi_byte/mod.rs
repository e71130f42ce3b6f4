//! The Chinese, Japanese and Korean encodings, whose characters take one to four bytes.

mod read;
mod table;
#[cfg(test)]
mod tests;
mod write;

pub use read::{Reader, Step};
use table::Table;

use super::Scheme;
use super::plan::Encoding;

/// Which sequences of bytes are codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// A byte from 81 to FE that is no character starts a code of two bytes.
    DoubleByte,
    /// The bytes 81 to 9F and E0 to FC start codes of two bytes.
    ShiftJis,
    /// All bytes of a longer code are above 7F.
    Euc,
    /// [`Self::Euc`], where 8E starts a code of two bytes and 8F one of three.
    JapaneseEuc,
    /// [`Self::DoubleByte`], and codes of four bytes whose second is a digit.
    Gb18030,
    /// EBCDIC, with codes of two bytes between shift-out and shift-in.
    ShiftedEbcdic,
    /// Escape sequences choose among the character sets of EUC-JP.
    Iso2022Jp { has_jis_x_0212: bool },
}

/// The character set in force, in an encoding with shift states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Set {
    Initial,
    DoubleByte,
    /// ASCII with [`ROMAN`] in place of two characters.
    Roman,
    Katakana,
    JisX0212,
}

const SHIFT_OUT: u8 = 0x0e;
const SHIFT_IN: u8 = 0x0f;
const ESCAPE: u8 = 0x1b;

/// The escape sequences of ISO-2022-JP. The first for each set is the one that is written.
const ESCAPES: [(&[u8], Set); 6] = [
    (b"\x1b(B", Set::Initial),
    (b"\x1b$B", Set::DoubleByte),
    (b"\x1b$@", Set::DoubleByte),
    (b"\x1b(J", Set::Roman),
    (b"\x1b(I", Set::Katakana),
    (b"\x1b$(D", Set::JisX0212),
];

/// Where JIS X 0201 differs from ASCII.
const ROMAN: [(u8, char); 2] = [(0x5c, '¥'), (0x7e, '‾')];

/// The place of U+10000 among GB18030's codes of four bytes. The other planes follow in order.
const GB18030_PLANE_1: u32 = 189_000;

/// A multi-byte encoding, with its table loaded.
#[derive(Clone, Copy)]
pub struct MultiByte {
    layout: Layout,
    table: &'static Table,
}

impl MultiByte {
    /// `None` for another kind of encoding, and for one that is not built in.
    #[inline]
    pub fn of(encoding: Encoding) -> Option<Self> {
        let Scheme::MultiByte(layout) = encoding.scheme() else {
            return None;
        };
        let table = Table::of(encoding)?;
        Some(Self { layout, table })
    }

    /// Whether these bytes are ASCII text that means the same in this encoding.
    #[inline]
    pub fn is_plain_ascii(self, bytes: &[u8]) -> bool {
        self.table.keeps_ascii
            && !matches!(self.layout, Layout::Iso2022Jp { .. })
            && bytes.is_ascii()
    }
}
