//! What the table says of each property.

use super::table::{Property, TABLE};
use crate::diagnostic::did_you_mean;
use crate::literal;

/// One row of the table of properties.
#[derive(Clone, Copy, Debug)]
pub struct Info {
    /// The name in a schema, without a prefix.
    pub name: &'static str,
    /// The name in an attribute.
    pub key: &'static str,
    pub source: Source,
    pub kind: ValueKind,
    /// Whether an expression may give the value.
    pub computable: bool,
    pub applies: Applies,
    pub class: Class,
    /// The value in the base format, unless [`effective`](super::effective) implies another.
    pub base: Option<&'static str>,
    pub summary: &'static str,
}

/// Who defines a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Standard,
    /// An extension, which schemas write with the prefix `dfdlx`.
    Daffodil,
    /// Only for attributes.
    Own,
}

/// The form of a property's constant values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    Words(&'static [&'static str]),
    /// An integer from zero up.
    Count,
    CountOrImplicit,
    CountOrEmpty,
    Integer,
    /// Integers separated by whitespace.
    Integers,
    /// A DFDL string literal.
    Literal,
    /// DFDL string literals separated by whitespace.
    Literals,
    Encoding,
    Regex,
    /// Nothing but an expression.
    Expression,
    /// The name of a type, group, escape scheme or layer, which the front end resolves.
    Reference,
    /// Text with a syntax of its own.
    Text,
}

/// What a property describes when it is written on a struct or an enum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// The group alone.
    Framing,
    /// It is a default for the group and its fields.
    Content,
    /// The component that it is written on. No format may give it as a default.
    Local,
}

/// A set of kinds of component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Applies(u8);

impl Applies {
    /// Simple elements and simple types.
    pub const SIMPLE: Self = Self(1);
    pub const COMPLEX: Self = Self(2);
    pub const SEQUENCE: Self = Self(4);
    pub const CHOICE: Self = Self(8);
    pub const ESCAPE_SCHEME: Self = Self(16);
    /// An enumeration facet, or a variant of an enum with a `repType`.
    pub const ENUMERATION: Self = Self(32);
    pub const ELEMENT: Self = Self(Self::SIMPLE.0 | Self::COMPLEX.0);
    pub const GROUP: Self = Self(Self::SEQUENCE.0 | Self::CHOICE.0);
    /// Elements and groups.
    pub const ALL: Self = Self(Self::ELEMENT.0 | Self::GROUP.0);

    /// Whether the two sets share a kind.
    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// Whether a value is written as an expression. `{{` opens a literal brace instead (section 6.3.2).
pub fn is_expression(value: &str) -> bool {
    let value = value.trim();
    value.starts_with('{') && !value.starts_with("{{")
}

impl Property {
    /// The property's row of the table.
    pub fn info(self) -> &'static Info {
        &TABLE[self as usize]
    }

    /// The name in a schema, in camelCase.
    pub fn name(self) -> &'static str {
        self.info().name
    }

    /// The name in an attribute, in snake_case.
    pub fn key(self) -> &'static str {
        self.info().key
    }

    /// The value of a property that the standard requires, but that schemas written for Apache
    /// Daffodil leave out because it does not always ask for it.
    pub fn assumed(self) -> Option<&'static str> {
        use Property::*;
        let is_often_missing = matches!(
            self,
            CalendarCenturyStart | CalendarObserveDst | ExtraEscapedCharacters
        );
        self.info().base.filter(|_| is_often_missing)
    }

    /// Finds a property by its name in either case, or by a name from a draft of the standard.
    pub fn from_name(name: &str) -> Option<Self> {
        match name {
            "separatorPolicy" | "separator_policy" => Some(Self::SeparatorSuppressionPolicy),
            "textStandardExponentCharacter" | "text_standard_exponent_character" => {
                Some(Self::TextStandardExponentRep)
            }
            _ => Self::from_current_name(name),
        }
    }

    /// The property that `name` most probably misspells.
    pub fn did_you_mean(name: &str) -> Option<Self> {
        did_you_mean(name, TABLE.iter().map(|info| info.name)).and_then(Self::from_name)
    }

    /// A value with insignificant whitespace removed and an outdated word replaced.
    pub fn normalize(self, value: &str) -> &str {
        use ValueKind::{Literal, Regex, Text};
        match (self, value.trim_ascii()) {
            (Self::SeparatorSuppressionPolicy, "required") => "never",
            (Self::SeparatorSuppressionPolicy, "suppressed") => "anyEmpty",
            (Self::SeparatorSuppressionPolicy, "suppressedAtEndStrict") => "trailingEmptyStrict",
            (Self::SeparatorSuppressionPolicy, "suppressedAtEndLax") => "trailingEmpty",
            (Self::EmptyElementParsePolicy, "treatAsMissing") => "treatAsAbsent",
            _ if matches!(self.info().kind, Literal | Regex | Text) => value,
            (_, trimmed) => trimmed,
        }
    }

    /// Checks the form of a value wherever it is written, whether or not a component needs it.
    /// The inside of an expression, a pattern or a name is checked only when it is used.
    pub fn check_value(self, value: &str) -> Result<(), String> {
        let (info, value) = (self.info(), self.normalize(value));
        if info.computable && is_expression(value) {
            return Ok(());
        }
        let is_count = value.parse::<u64>().is_ok();
        let is_integer = |word: &str| word.parse::<num_bigint::BigInt>().is_ok();
        let expected = match info.kind {
            ValueKind::Words(words) if !words.contains(&value) => {
                return Err(unknown_word(self, value, words));
            }
            ValueKind::Literal | ValueKind::Literals => {
                let checked = literal::parse_list(value).map(drop);
                return checked.map_err(|cause| format!("`{}` is not valid: {cause}", info.name));
            }
            ValueKind::Count if !is_count => "an integer from 0 up",
            ValueKind::CountOrEmpty if !is_count && !value.is_empty() => {
                "an integer from 0 up, or empty"
            }
            ValueKind::CountOrImplicit if !is_count && value != "implicit" => {
                "an integer from 1 up, or `implicit`"
            }
            ValueKind::Integer if !is_integer(value) => "an integer",
            ValueKind::Integers if !value.split_ascii_whitespace().all(is_integer) => {
                "a list of integers"
            }
            ValueKind::Expression => "an expression in braces",
            _ => return Ok(()),
        };
        Err(format!("`{}` must be {expected}, not `{value}`", info.name))
    }

    /// Refuses whitespace in a list of literals that was surely meant as data: anything but spaces
    /// between two literals. It is for attributes, since a schema may lay a list out as it likes.
    pub fn check_whitespace(self, value: &str) -> Result<(), String> {
        let info = self.info();
        if info.kind != ValueKind::Literals || info.computable && is_expression(value) {
            return Ok(());
        }
        let entity = if value.contains(['\r', '\n']) {
            "a line ending as `%NL;`, `%LF;` or `%CR;%LF;`"
        } else if value.contains('\t') {
            "a tab as `%HT;`"
        } else if value.starts_with(' ') || value.ends_with(' ') {
            "a space as `%SP;`"
        } else {
            return Ok(());
        };
        Err(format!(
            "whitespace only separates the alternatives of `{}`; write {entity}",
            info.name
        ))
    }
}

/// The message for a value that is not among `words`.
pub(super) fn unknown_word(property: Property, value: &str, words: &[&str]) -> String {
    let name = property.name();
    if is_expression(value) {
        return format!("`{name}` cannot be computed by an expression");
    }
    match did_you_mean(value, words.iter().copied()) {
        Some(word) => format!("`{value}` is not a value of `{name}`; did you mean `{word}`?"),
        None => {
            let words = words.join("`, `");
            format!("`{value}` is not a value of `{name}`; expected one of `{words}`")
        }
    }
}
