//! The word that gives the length of a variable record or of a block.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// Where the length stands in the word. Any other bytes are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    LengthFirst,
    LengthLast,
    TwoBytes,
    FourBytes,
}

const SHAPES: [(Shape, &str); 4] = [
    (Shape::LengthFirst, "ibm"),
    (Shape::LengthLast, "length-last"),
    (Shape::TwoBytes, "two-bytes"),
    (Shape::FourBytes, "four-bytes"),
];

/// The word that gives the length of a variable record or of a block.
///
/// It is read from a list of the ways in which it differs from IBM's, such as
/// `exclusive,little-endian`. The others are `length-last`, `two-bytes` and `four-bytes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Descriptor {
    pub(crate) shape: Shape,
    pub(crate) is_little_endian: bool,
    /// Whether the length leaves out the word itself.
    pub(crate) is_exclusive: bool,
}

impl Descriptor {
    /// Two big-endian bytes that count the word too, and then two of zero.
    pub const IBM: Self = Self {
        shape: Shape::LengthFirst,
        is_little_endian: false,
        is_exclusive: false,
    };

    /// The size of the word in bytes.
    pub fn size(self) -> usize {
        if self.shape == Shape::TwoBytes { 2 } else { 4 }
    }

    /// The size of the record or block that `data` begins with, its word included. `None` where
    /// `data` does not begin with such a word.
    pub fn extent(self, data: &[u8]) -> Option<u64> {
        let (length, zeros): (&[u8], &[u8]) = match (self.shape, data.get(..self.size())?) {
            (Shape::LengthFirst, word) => (&word[..2], &word[2..]),
            (Shape::LengthLast, word) => (&word[2..], &word[..2]),
            (_, word) => (word, &[]),
        };
        let push = |length: u64, byte: &u8| length << 8 | u64::from(*byte);
        let length = match self.is_little_endian {
            true => length.iter().rev().fold(0, push),
            false => length.iter().fold(0, push),
        };
        let size = self.size() as u64;
        let extent = length + if self.is_exclusive { size } else { 0 };
        (zeros.iter().all(|&byte| byte == 0) && extent >= size).then_some(extent)
    }

    /// Every variant, IBM's first.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        SHAPES.into_iter().flat_map(|(shape, _)| {
            (0..4).map(move |bits| Self {
                shape,
                is_little_endian: bits & 2 != 0,
                is_exclusive: bits & 1 != 0,
            })
        })
    }
}

impl FromStr for Descriptor {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self, Error> {
        let mut descriptor = Self::IBM;
        for word in list.split(',').map(str::trim) {
            match (word, SHAPES.iter().find(|shape| shape.1 == word)) {
                ("exclusive", _) => descriptor.is_exclusive = true,
                ("little-endian", _) => descriptor.is_little_endian = true,
                (_, Some(&(shape, _))) if descriptor.shape == Shape::LengthFirst => {
                    descriptor.shape = shape;
                }
                _ => {
                    return Err(Error::usage(format!(
                        "`{word}` does not fit: expected exclusive, little-endian, and one of \
                         ibm, length-last, two-bytes and four-bytes"
                    )));
                }
            }
        }
        Ok(descriptor)
    }
}

impl fmt::Display for Descriptor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_named = self.shape != Shape::LengthFirst || *self == Self::IBM;
        let shapes = SHAPES.map(|(shape, word)| (is_named && shape == self.shape, word));
        let others = [
            (self.is_exclusive, "exclusive"),
            (self.is_little_endian, "little-endian"),
        ];
        let words = shapes.into_iter().chain(others).filter(|word| word.0);
        f.write_str(&words.map(|word| word.1).collect::<Vec<_>>().join(","))
    }
}
