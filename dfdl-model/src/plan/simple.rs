//! Simple types (section 13) and their facets (section 5.3).

use super::*;
use crate::value::{Value, parse_lexical};

#[derive(Clone, Copy, Debug)]
pub struct Simple<'p> {
    /// The type of the value in the infoset.
    pub ty: SimpleType,
    /// The integer type in the data, where `repType` maps it to an enumeration. The form describes
    /// this type, and the field's Rust enum holds the mapping.
    pub rep_type: Option<SimpleType>,
    /// The mapping of a `repType` in a loaded schema, which has no Rust enum to hold it.
    pub rep_map: Option<&'p RepMap<'p>>,
    pub form: SimpleForm<'p>,
    /// XSD `default` or `fixed`.
    pub default: Option<Logical<'p>>,
    /// `outputValueCalc`
    pub output: Option<&'p Expression<'p>>,
    pub checksum: Option<&'p Checksum<'p>>,
    /// All of these must hold.
    pub facets: &'p [Facet<'p>],
}
const_struct!(Simple<'_> { ty, rep_type, rep_map, form, default, output, checksum, facets });

/// The values of an enumeration, and the integers that stand for them in the data.
#[derive(Clone, Copy, Debug)]
pub struct RepMap<'p> {
    /// Inclusive ranges that do not overlap, sorted.
    pub by_integer: &'p [((i128, i128), &'p str)],
    /// Each value with the integer that it is written as, sorted.
    pub by_name: &'p [(&'p str, i128)],
}
const_struct!(RepMap<'_> { by_integer, by_name });

impl<'p> RepMap<'p> {
    /// The value that an integer in the data stands for.
    pub fn name_of(&self, integer: i128) -> Option<&'p str> {
        let at = (self.by_integer).partition_point(|((_, last), _)| *last < integer);
        let &((first, _), name) = self.by_integer.get(at)?;
        (first <= integer).then_some(name)
    }

    /// The integer that a value is written as.
    pub fn integer_of(&self, name: &str) -> Option<i128> {
        let found = self.by_name.binary_search_by_key(&name, |entry| entry.0);
        Some(self.by_name[found.ok()?].1)
    }
}

impl Simple<'_> {
    /// Whether unparsing computes its value, whatever is stored.
    #[inline]
    pub fn is_computed(&self) -> bool {
        self.output.is_some() || self.checksum.is_some()
    }

    /// Whether content of zero length is a value of the type in the data.
    #[inline]
    pub fn can_be_empty(&self) -> bool {
        matches!(
            self.rep_type.unwrap_or(self.ty),
            SimpleType::String | SimpleType::HexBinary
        )
    }
}

/// A value of the element's own type, in the lexical form of XSD, known to be valid.
#[derive(Clone, Copy, Debug)]
pub struct Logical<'p> {
    pub lexical: &'p str,
    /// The value, unless it is a string, bytes or a very long number.
    pub scalar: Option<Scalar>,
}
const_struct!(Logical<'_> { lexical, scalar });

impl<'p> Logical<'p> {
    pub fn new(ty: SimpleType, lexical: &'p str) -> Result<Self, &'static str> {
        let scalar = Scalar::of(&parse_lexical(ty, lexical)?);
        Ok(Self { lexical, scalar })
    }

    /// The value, where `ty` is the type that it was made with.
    #[inline]
    pub fn value(&self, ty: SimpleType) -> Result<Value<'p>, &'static str> {
        match self.scalar {
            Some(scalar) => Ok(scalar.value()),
            None if ty == SimpleType::String => Ok(Value::Str(self.lexical.into())),
            None => parse_lexical(ty, self.lexical),
        }
    }
}

/// The values of an `enumeration` facet, in the lexical form of XSD.
#[derive(Clone, Copy, Debug)]
pub struct Enumerated<'p> {
    pub ty: SimpleType,
    pub values: &'p [&'p str],
    pub cache: &'p Cache,
}
const_struct!(Enumerated<'_> { ty, values, cache });

#[derive(Clone, Copy, Debug)]
pub enum SimpleForm<'p> {
    /// `inputValueCalc`
    Calculated(&'p Expression<'p>),
    Text(&'p Text<'p>),
    Binary {
        form: BinaryForm<'p>,
        byte_order: Prop<'p, ByteOrder>,
    },
    /// `xs:hexBinary`, filled to `min_length` bytes where the length is not specified.
    Bytes {
        min_length: u64,
        byte_order: Prop<'p, ByteOrder>,
    },
}
const_enum!(SimpleForm<'_> { Calculated(value), Text(text), Binary { form, byte_order }, Bytes { min_length, byte_order } });

#[derive(Clone, Copy, Debug)]
pub struct Text<'p> {
    pub form: TextForm<'p>,
    pub padding: Option<Padding>,
    /// The justification, where `truncateSpecifiedLengthString` is `yes`.
    pub truncate: Option<Justification>,
    /// Only where the length is delimited.
    pub escape: Option<&'p Escape<'p>>,
}
const_struct!(Text<'_> { form, padding, truncate, escape });

#[derive(Clone, Copy, Debug)]
pub enum TextForm<'p> {
    String,
    /// Standard or zoned.
    Number(&'p TextNumber<'p>),
    /// Lists of DFDL string literals, as written.
    Boolean {
        true_rep: Prop<'p, &'p str>,
        false_rep: Prop<'p, &'p str>,
        ignore_case: bool,
    },
    Calendar(&'p TextCalendar<'p>),
}
const_enum!(TextForm<'_> { String, Number(number), Boolean { true_rep, false_rep, ignore_case }, Calendar(calendar) });

#[derive(Clone, Copy, Debug)]
pub enum BinaryForm<'p> {
    /// Base 2, packed or floating point.
    Number(&'p BinaryNumber<'p>),
    /// With no `true_rep`, every value but `false_rep` is true.
    Boolean {
        true_rep: Option<u32>,
        false_rep: u32,
    },
    Calendar(&'p BinaryCalendar<'p>),
}
const_enum!(BinaryForm<'_> { Number(number), Boolean { true_rep, false_rep }, Calendar(calendar) });

#[derive(Clone, Copy, Debug)]
pub struct Padding {
    pub unit: CharOrByte,
    pub justification: Justification,
    /// `textPadKind="padChar"`
    pub pad: bool,
    /// `textTrimKind="padChar"`
    pub trim: bool,
    /// `minLength` for a string, else `textOutputMinLength`.
    pub min_length: u64,
}
const_struct!(Padding {
    unit,
    justification,
    pad,
    trim,
    min_length
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CharOrByte {
    Char(char),
    Byte(u8),
}
const_enum!(CharOrByte { Char(character), Byte(byte) });

/// An escape scheme (section 13.2.1). Entities are already replaced.
#[derive(Clone, Copy, Debug)]
pub struct Escape<'p> {
    pub kind: EscapeForm<'p>,
    pub escape_escape: Option<Prop<'p, char>>,
    pub extra: &'p [char],
    /// An `extraEscapedCharacters` that is an expression, which leaves `extra` empty.
    pub computed_extra: Option<&'p Expression<'p>>,
}
const_struct!(Escape<'_> { kind, escape_escape, extra, computed_extra });

#[derive(Clone, Copy, Debug)]
pub enum EscapeForm<'p> {
    Character {
        escape: Prop<'p, char>,
        policy: EscapeCharacterPolicy,
    },
    Block {
        start: &'p str,
        end: &'p str,
        generate: GenerateEscapeBlock,
        /// Whether a value that holds `end` needs a block, as it does in Apache Daffodil.
        encloses_end: bool,
    },
}
const_enum!(EscapeForm<'_> { Character { escape, policy }, Block { start, end, generate, encloses_end } });

#[derive(Clone, Copy, Debug)]
pub enum Facet<'p> {
    MinLength(u64),
    MaxLength(u64),
    MinInclusive(Logical<'p>),
    MaxInclusive(Logical<'p>),
    MinExclusive(Logical<'p>),
    MaxExclusive(Logical<'p>),
    TotalDigits(u64),
    FractionDigits(u64),
    Fixed(Logical<'p>),
    Enumeration(&'p Enumerated<'p>),
    Pattern(&'p Regex<'p>),
    /// All the facets of one member, at least, must hold.
    Union(&'p [&'p [Facet<'p>]]),
}
const_enum!(Facet<'_> { MinLength(n), MaxLength(n), MinInclusive(v), MaxInclusive(v), MinExclusive(v), MaxExclusive(v), TotalDigits(n), FractionDigits(n), Fixed(v), Enumeration(values), Pattern(regex), Union(members) });
