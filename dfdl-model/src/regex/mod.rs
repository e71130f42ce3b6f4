//! Regular expressions in DFDL's dialect, which is Java's (section 19), and in XSD's.

mod analysis;
mod automaton;
mod case;
mod class;
mod escape;
mod parser;
pub mod plan;
mod sets;

pub(crate) use automaton::matches_whole;
pub use automaton::{ascii_dfa, lazy_dfa};
pub use case::same_but_for_case;
pub use regex_syntax::hir::ClassUnicode as CharSet;
pub use sets::{any_character, word_characters};

use crate::diagnostic::{Checked, Origin};
use crate::property::{Lookup, Property};
use parser::Parser;
use plan::{Regex, RegexDialect};

/// A regular expression with its flags and its dialect resolved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    /// One character.
    Set(CharSet),
    Sequence(Vec<Node>),
    /// The first alternative that leads to a match.
    Either(Vec<Node>),
    Repeat {
        node: Box<Node>,
        times: Times,
    },
    /// A capturing group, numbered from 1.
    Group {
        number: usize,
        node: Box<Node>,
    },
    /// Gives nothing back once it has matched.
    Atomic(Box<Node>),
    Look {
        behind: bool,
        negated: bool,
        node: Box<Node>,
    },
    BackReference {
        number: usize,
        ignore_case: bool,
    },
    Anchor(Anchor),
}

/// A quantifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Times {
    pub min: u32,
    pub max: Option<u32>,
    pub greedy: bool,
}

/// A test of the position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    End,
    LineStart,
    LineEnd,
    /// The end, or before a line terminator that is the last thing there.
    LastLineEnd,
    WordBoundary,
    NotWordBoundary,
}

/// The characters that end a line in Java's dialect.
pub const LINE_TERMINATORS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// Reads a regular expression. The error says what is wrong and where.
pub fn parse(text: &str, dialect: RegexDialect) -> Result<Node, String> {
    Parser::new(text, dialect).whole()
}

/// Plans the `lengthPattern` or `testPattern` that is written at `origin`.
pub fn plan_java<'p>(
    lookup: &mut Lookup<'_, 'p>,
    text: &'p str,
    origin: Origin,
) -> Checked<&'p Regex<'p>> {
    plan(lookup, text, RegexDialect::Java, origin)
}

/// Plans the pattern facet that is written at `origin`.
pub fn plan_xsd<'p>(
    lookup: &mut Lookup<'_, 'p>,
    text: &'p str,
    origin: Origin,
) -> Checked<&'p Regex<'p>> {
    plan(lookup, text, RegexDialect::Xsd, origin)
}

fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    text: &'p str,
    dialect: RegexDialect,
    origin: Origin,
) -> Checked<&'p Regex<'p>> {
    let mut parser = Parser::new(text, dialect);
    if let Err(cause) = parser.whole() {
        return Err(lookup.error_at(
            origin,
            format!("`{text}` is not a valid regular expression: {cause}"),
        ));
    }
    let encoding = lookup
        .peek(Property::Encoding)
        .and_then(|found| crate::plan::Encoding::from_name(found.value));
    if parser.has_word_class && encoding.is_some_and(|encoding| encoding.is_unicode()) {
        let message = format!(
            "`{text}` has `\\w`, on whose meaning in a Unicode encoding DFDL processors disagree"
        );
        lookup.warn(Property::LengthPattern, message);
    }
    Ok(lookup.alloc(Regex {
        text,
        dialect,
        cache: lookup.cache(),
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mistakes_are_named() {
        let java = [
            ("*", "nothing to repeat"),
            ("a**", "nothing to repeat"),
            ("(a", "`)` is missing"),
            ("a)", "closes no group"),
            ("[a", "`]` is missing"),
            ("[z-a]", "backwards"),
            ("a{2,1}", "backwards"),
            ("a{1, 2}", "count"),
            ("a{B}", "count"),
            ("a{99999999999}", "count"),
            (r"\p{Nonsense}", "property"),
            (r"\k<none>", "no group"),
            (r"\x{110000}", "hexadecimal"),
            ("\\", "ends"),
        ];
        for (text, cause) in java {
            assert!(
                parse(text, RegexDialect::Java).unwrap_err().contains(cause),
                "{text}"
            );
        }
        assert!(
            parse(&"(".repeat(10_000), RegexDialect::Java)
                .unwrap_err()
                .contains("deep")
        );
        assert!(
            parse(&"[".repeat(10_000), RegexDialect::Java)
                .unwrap_err()
                .contains("deep")
        );
    }

    #[test]
    fn table_68_is_refused() {
        for text in [
            r"\N{AMPERSAND}",
            r"\X",
            r"\U0010ffff",
            "(?# no)",
            "(?w)",
            "(?d)",
            "(?u-u)",
            "(?U)",
        ] {
            assert!(
                parse(text, RegexDialect::Java)
                    .unwrap_err()
                    .contains("section 19"),
                "{text}"
            );
        }
    }

    #[test]
    fn a_facet_has_none_of_javas_additions() {
        for text in [
            "a(?=b)", "(?:a)", "a*?", "a++", r"(a)\1", r"\b", r"\x41", r"\Qa\E",
        ] {
            assert!(parse(text, RegexDialect::Java).is_ok(), "{text}");
            assert!(parse(text, RegexDialect::Xsd).is_err(), "{text}");
        }
    }
}
