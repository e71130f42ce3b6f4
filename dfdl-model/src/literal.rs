//! DFDL string literals and their entities (section 6.3.1 and Appendix C).

use crate::plan::CharOrByte;

/// One part of a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Char(char),
    /// `%#rXX;`
    Byte(u8),
    /// `%NL;`
    NewLine,
    /// `%WSP;`
    Space,
    /// `%WSP*;`
    SpaceStar,
    /// `%WSP+;`
    SpacePlus,
    /// `%ES;`
    Empty,
}

impl Piece {
    /// Whether the piece can match no data at all.
    pub fn can_be_empty(self) -> bool {
        matches!(self, Self::Empty | Self::SpaceStar)
    }
}

/// The names of U+0000 to U+0020.
const CONTROLS: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

const OTHER_NAMES: [(&str, Piece); 9] = [
    ("DEL", Piece::Char('\u{7f}')),
    ("NBSP", Piece::Char('\u{a0}')),
    ("NEL", Piece::Char('\u{85}')),
    ("LS", Piece::Char('\u{2028}')),
    ("NL", Piece::NewLine),
    ("WSP", Piece::Space),
    ("WSP*", Piece::SpaceStar),
    ("WSP+", Piece::SpacePlus),
    ("ES", Piece::Empty),
];

/// Table 5. It differs from Unicode's White_Space by U+180E.
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{180e}'
}

fn is_list_separator(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

/// Reads one literal, in which whitespace must be written as entities.
pub fn parse(text: &str) -> Result<Vec<Piece>, String> {
    let mut pieces = Vec::with_capacity(text.len());
    let mut rest = text.chars();
    while let Some(character) = rest.next() {
        if is_list_separator(character) {
            return Err(format!(
                "`{text}` has whitespace, which must be written as an entity such as `%SP;`"
            ));
        }
        if character != '%' {
            pieces.push(Piece::Char(character));
        } else if rest.as_str().starts_with('%') {
            pieces.extend(rest.next().map(Piece::Char));
        } else if let Some((name, after)) = rest.as_str().split_once(';') {
            pieces.push(entity(name).ok_or_else(|| unknown_entity(name))?);
            rest = after.chars();
        } else {
            return Err(format!(
                "`{text}` has an entity with no closing `;`; write a percent sign as `%%`"
            ));
        }
    }
    Ok(pieces)
}

/// Reads a list of literals separated by whitespace.
pub fn parse_list(text: &str) -> Result<Vec<Vec<Piece>>, String> {
    split_list(text).map(parse).collect()
}

/// The literals of a list, as they are written.
pub fn split_list(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_list_separator)
        .filter(|item| !item.is_empty())
}

/// Reads a literal in which raw bytes and character classes are not allowed.
pub fn parse_text(text: &str) -> Result<String, String> {
    let characters = parse(text)?.into_iter().map(|piece| match piece {
        Piece::Char(character) => Ok(character),
        Piece::Byte(_) => Err(format!(
            "`{text}` has a byte entity, which is not allowed here"
        )),
        _ => Err(format!(
            "`{text}` has a character class, which is not allowed here"
        )),
    });
    characters.collect()
}

/// Reads a list of literals in which raw bytes and character classes are not allowed.
pub fn parse_text_list(text: &str) -> Result<Vec<String>, String> {
    split_list(text).map(parse_text).collect()
}

/// Reads a list of literals that must each be one character.
pub fn parse_char_list(text: &str) -> Result<Vec<char>, String> {
    split_list(text).map(parse_char).collect()
}

/// Reads a literal that must be one character or one raw byte.
pub fn parse_char_or_byte(text: &str) -> Result<CharOrByte, String> {
    match parse(text)?[..] {
        [Piece::Char(character)] => Ok(CharOrByte::Char(character)),
        [Piece::Byte(byte)] => Ok(CharOrByte::Byte(byte)),
        _ => Err(format!("`{text}` is not exactly one character or one byte")),
    }
}

/// Reads a literal that must be one character.
pub fn parse_char(text: &str) -> Result<char, String> {
    let parsed = parse_text(text)?;
    let mut characters = parsed.chars();
    match (characters.next(), characters.next()) {
        (Some(character), None) => Ok(character),
        _ => Err(format!("`{text}` is not exactly one character")),
    }
}

/// Reads a value of `outputNewLine`.
pub fn parse_new_line(text: &str) -> Result<String, String> {
    let parsed = parse_text(text)?;
    match parsed.as_str() {
        "\r" | "\n" | "\r\n" | "\u{85}" | "\u{2028}" => Ok(parsed),
        _ => Err(format!(
            "`{text}` is not one of `%CR;`, `%LF;`, `%CR;%LF;`, `%NEL;` and `%LS;`"
        )),
    }
}

/// The name of the entity for a character, if it has one.
pub fn character_name(character: char) -> Option<&'static str> {
    let piece = Piece::Char(character);
    let other = || OTHER_NAMES.iter().find(|entry| entry.1 == piece);
    let control = CONTROLS.get(character as usize).copied();
    control.or_else(|| other().map(|entry| entry.0))
}

/// What `%name;` stands for.
pub fn entity(name: &str) -> Option<Piece> {
    let number = |digits: &str, radix| {
        let plain = digits.chars().all(|digit| digit.is_digit(radix));
        u32::from_str_radix(digits, radix).ok().filter(|_| plain)
    };
    if let Some(digits) = name.strip_prefix("#r") {
        let byte = number(digits, 16).filter(|_| digits.len() == 2)?;
        return u8::try_from(byte).ok().map(Piece::Byte);
    }
    let code = if let Some(digits) = name.strip_prefix("#x") {
        number(digits, 16)?
    } else if let Some(digits) = name.strip_prefix('#') {
        number(digits, 10)?
    } else if let Some(code) = CONTROLS.iter().position(|&control| control == name) {
        code as u32
    } else {
        let named = OTHER_NAMES.iter().find(|&&(other, _)| other == name);
        return named.map(|&(_, piece)| piece);
    };
    char::from_u32(code).map(Piece::Char)
}

fn unknown_entity(name: &str) -> String {
    let mut names = CONTROLS
        .into_iter()
        .chain(OTHER_NAMES.map(|(name, _)| name));
    match names.find(|known| known.eq_ignore_ascii_case(name)) {
        Some(known) => format!("`%{name};` is not a DFDL entity; did you mean `%{known};`?"),
        None => format!("`%{name};` is not a DFDL entity; write a percent sign as `%%`"),
    }
}

/// What a delimiter is for, which decides whether it may match no data (sections 12.2 and 14.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Initiator,
    /// The initiator of a member of a group with `initiatedContent="yes"`.
    DiscriminatingInitiator,
    Terminator,
    /// The terminator of an element with `lengthKind="delimited"`.
    ScannedTerminator,
    Separator,
}

/// Checks a list of delimiters against the restrictions of its role.
pub fn check_delimiter(list: &[Vec<Piece>], role: Role) -> Result<(), String> {
    let matches_nothing = |pieces: &Vec<Piece>| pieces.iter().all(|piece| piece.can_be_empty());
    let cause = match role {
        Role::Separator if list.iter().flatten().any(|&piece| piece == Piece::Empty) => {
            "a separator cannot have `%ES;`"
        }
        Role::DiscriminatingInitiator if list.is_empty() || list.iter().any(matches_nothing) => {
            "an initiator cannot match zero-length data when `initiatedContent` is `yes`"
        }
        Role::ScannedTerminator if list.iter().any(matches_nothing) => {
            "a terminator cannot be `%ES;` or `%WSP*;` alone when `lengthKind` is `delimited`"
        }
        _ => return Ok(()),
    };
    Err(cause.to_owned())
}
