//! Named sets of characters, from the Unicode tables of `regex-syntax`.

use regex_syntax::hir::{Class, ClassUnicodeRange, HirKind};

use super::CharSet;

pub(super) const VERTICAL_SPACE: &str = r"[\n-\r\x85\x{2028}\x{2029}]";
/// What may start an XML name, and what may go on with one.
pub(super) const NAME_START: &str = r"[:_\pL\p{Nl}--\xaa\xb5\xba]";
pub(super) const NAME_PART: &str = r"[:_.\xb7\-\pL\p{Nl}\p{Nd}\pM--\xaa\xb5\xba]";

/// The first code, last code and name of each block.
const BLOCKS: &str = include_str!("blocks.txt");

pub(super) fn of(characters: &[char]) -> CharSet {
    CharSet::new(
        characters
            .iter()
            .map(|&character| ClassUnicodeRange::new(character, character)),
    )
}

/// The characters among a range of codes, which leaves out the surrogates.
pub(super) fn range(first: u32, last: u32) -> CharSet {
    let first = char::from_u32(first).unwrap_or('\u{e000}');
    let last = char::from_u32(last).unwrap_or('\u{d7ff}');
    CharSet::new((first <= last).then(|| ClassUnicodeRange::new(first, last)))
}

pub(super) fn negated(mut set: CharSet) -> CharSet {
    set.negate();
    set
}

/// Every character.
pub fn any_character() -> CharSet {
    range(0, char::MAX.into())
}

/// The characters that `\b` takes for parts of words.
pub fn word_characters() -> CharSet {
    described(r"\w")
}

/// A class in the syntax of `regex-syntax` that is known to be valid.
pub(super) fn described(class: &str) -> CharSet {
    try_described(class).unwrap_or_else(CharSet::empty)
}

fn try_described(class: &str) -> Option<CharSet> {
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(set)) => Some(set),
        HirKind::Literal(only) => Some(of(&[str::from_utf8(&only.0).ok()?.chars().next()?])),
        _ => None,
    }
}

/// A general category, a script or a binary property.
fn unicode_property(name: &str) -> Option<CharSet> {
    match name {
        // No text holds a surrogate.
        "Cs" => Some(CharSet::empty()),
        _ => try_described(&format!(r"\p{{{name}}}")),
    }
}

fn block(name: &str) -> Option<CharSet> {
    let name = name.replace([' ', '_', '-'], "");
    let parts = BLOCKS.lines().filter_map(|line| {
        let (codes, known) = line.rsplit_once(' ')?;
        let (first, last) = codes
            .split_once(' ')
            .filter(|_| known.eq_ignore_ascii_case(&name))?;
        let code = |digits| u32::from_str_radix(digits, 16).ok();
        Some(range(code(first)?, code(last)?))
    });
    parts.reduce(|mut all, part| {
        all.union(&part);
        all
    })
}

pub(super) fn xsd_property(name: &str) -> Option<CharSet> {
    match name.strip_prefix("Is") {
        Some(name) => block(name),
        None => unicode_property(name).filter(|_| name.len() <= 2),
    }
}

/// The POSIX classes are those of `UNICODE_CHARACTER_CLASS`, which section 19 turns on.
pub(super) fn java_property(name: &str, ignore_case: bool) -> Option<CharSet> {
    if let Some(name) = ["In", "blk=", "block="]
        .iter()
        .find_map(|prefix| name.strip_prefix(prefix))
    {
        return block(name);
    }
    let name = name.strip_prefix("Is").unwrap_or(name);
    if name == "javaWhitespace" {
        return Some(described(r"[\t-\r\x1c-\x1f\pZ--\xa0\x{2007}\x{202f}]"));
    }
    let name = ["java", "gc=", "general_category="]
        .iter()
        .find_map(|prefix| name.strip_prefix(prefix))
        .unwrap_or(name);
    Some(described(match name {
        "Lu" | "Ll" | "Lt" if ignore_case => r"\p{LC}",
        "Lower" | "Lowercase" | "LowerCase" | "Upper" | "Uppercase" | "UpperCase" | "Titlecase"
        | "TitleCase"
            if ignore_case =>
        {
            r"\p{Cased}"
        }
        "Defined" => r"\P{Cn}",
        "Mirrored" => r"\p{Bidi_Mirrored}",
        "Alnum" => r"[\p{Alphabetic}\d]",
        "LetterOrDigit" | "LD" => r"[\pL\d]",
        "Blank" => r"[\t\p{Zs}]",
        "Graph" => r"[^\s\p{Cc}\p{Cn}]",
        "Print" => r"[^\p{Zl}\p{Zp}\p{Cc}\p{Cn}]",
        "XDigit" | "HexDigit" | "Hex_Digit" => r"[\d\p{Hex_Digit}]",
        "Word" => r"\w",
        "Titlecase" | "TitleCase" => r"\p{Lt}",
        "ISOControl" => r"\p{Cc}",
        "SpaceChar" => r"\pZ",
        "L1" => r"[\x00-\xff]",
        "all" => r"\p{Any}",
        other => return unicode_property(other),
    }))
}
