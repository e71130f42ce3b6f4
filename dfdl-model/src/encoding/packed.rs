//! Encodings whose characters are not whole, aligned bytes (Appendix D, and Daffodil's others).

use crate::plan::BitOrder::{self, LeastSignificantBitFirst, MostSignificantBitFirst};

/// A fixed-width code of at most eight bits, which may start at any bit.
#[derive(Clone, Copy, Debug)]
pub struct PackedCode {
    /// The bits in a character.
    pub width: u8,
    /// `None` where `bitOrder` decides.
    pub order: Option<BitOrder>,
    /// The characters in the order of their codes, with U+FFFD for a code that has none. Empty
    /// where each code is that of the Unicode character.
    pub alphabet: &'static str,
    /// What `encodingErrorPolicy="replace"` writes for a character that the alphabet lacks.
    pub substitute: char,
}

impl PackedCode {
    /// The character of each code.
    pub fn characters(&self) -> [Option<char>; 256] {
        match self.alphabet {
            "" => super::table_of((0..=u8::MAX).take(1 << self.width).map(char::from)),
            alphabet => super::table_of(alphabet.chars()),
        }
    }
}

const fn least_first(width: u8, alphabet: &'static str, substitute: char) -> PackedCode {
    PackedCode {
        width,
        order: Some(LeastSignificantBitFirst),
        alphabet,
        substitute,
    }
}

const fn most_first(code: PackedCode) -> PackedCode {
    PackedCode {
        order: Some(MostSignificantBitFirst),
        ..code
    }
}

const fn either_order(code: PackedCode) -> PackedCode {
    PackedCode {
        order: None,
        ..code
    }
}

pub(super) const ASCII_7: PackedCode = either_order(least_first(7, "", '?'));
pub(super) const ASCII_6: PackedCode = either_order(least_first(
    6,
    "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_ !\"#$%&'()*+,-./0123456789:;<=>?",
    '_',
));
pub(super) const ASCII_6_MSBF: PackedCode = most_first(ASCII_6);
pub(super) const LATIN1_LSBF: PackedCode = least_first(8, "", '?');
pub(super) const LATIN1_MSBF: PackedCode = most_first(LATIN1_LSBF);
pub(super) const BITS_LSBF: PackedCode = least_first(1, "01", '0');
pub(super) const BITS_MSBF: PackedCode = most_first(BITS_LSBF);
pub(super) const BASE4_LSBF: PackedCode = least_first(2, "0123", '0');
pub(super) const BASE4_MSBF: PackedCode = most_first(BASE4_LSBF);
pub(super) const OCTAL_LSBF: PackedCode = least_first(3, "01234567", '0');
pub(super) const OCTAL_MSBF: PackedCode = most_first(OCTAL_LSBF);
pub(super) const HEX_LSBF: PackedCode = least_first(4, "0123456789ABCDEF", '0');
pub(super) const HEX_MSBF: PackedCode = most_first(HEX_LSBF);
pub(super) const FIVE_BIT: PackedCode = least_first(5, "01234567ABCDEFGHJKLMNPQRSTUVWXYZ", 'X');
pub(super) const DFI_769: PackedCode = least_first(5, FIVE_BIT.alphabet, '0');
pub(super) const AIRCRAFT_ID: PackedCode = most_first(DFI_311);
pub(super) const DFI_311: PackedCode = least_first(
    6,
    "\u{a0}ABCDEFGHIJKLMNOPQRSTUVWXYZ����� ���������������0123456789",
    ' ',
);
pub(super) const DFI_264: PackedCode = least_first(
    6,
    " 123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ���������������������������0",
    ' ',
);
pub(super) const DFI_336: PackedCode = least_first(3, "12345678", '1');
pub(super) const DFI_746_NARROW: PackedCode = least_first(3, "ABCDEFGH", 'A');
pub(super) const DFI_746_WIDE: PackedCode = least_first(4, "ABCDEFGHIJKLMNPQ", 'A');
pub(super) const DFI_747: PackedCode = least_first(3, "AEGHJKLM", 'A');
pub(super) const DFI_1661: PackedCode =
    least_first(5, "\u{a0}ABCDEFGHIJKLMNOPQRSTUVWXYZ", '\u{a0}');
