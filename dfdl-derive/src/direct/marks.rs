//! Constant delimiters as bytes.

use std::cell::RefCell;

use dfdl_model::literal::{self, Piece};
use dfdl_model::plan::{Charset, Delimiter, Encoding, Prop};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::constant;

const NEW_LINES: [&str; 5] = ["\r\n", "\n", "\r", "\u{85}", "\u{2028}"];
const MOST_ALTERNATIVES: usize = 32;

#[derive(PartialEq)]
pub struct Mark {
    /// The longest is first.
    pub alternatives: Vec<Vec<u8>>,
    output: Vec<u8>,
    encoding: Encoding,
}

/// The delimiters of one type, each of which becomes a `const`.
#[derive(Default)]
pub struct Marks(RefCell<Vec<Mark>>);

/// The encoding, if it is constant and either UTF-8 or one byte for each character.
pub fn byte_encoding(charset: &Charset<'_>) -> Option<Encoding> {
    let Prop::Const(encoding) = charset.encoding else {
        return None;
    };
    let is_narrow =
        encoding.alignment() == 8 && encoding.fixed_width(charset.utf16_width) == Some(8);
    (is_narrow || encoding == Encoding::Utf8).then_some(encoding)
}

fn encode(text: &str, encoding: Encoding) -> Option<Vec<u8>> {
    match encoding {
        Encoding::Utf8 => Some(text.into()),
        _ => text
            .chars()
            .map(|character| encoding.byte_of(character))
            .collect(),
    }
}

impl Mark {
    pub fn of(delimiter: &Delimiter<'_>) -> Option<Self> {
        let (Prop::Const(list), encoding) = (delimiter.literals, byte_encoding(delimiter.charset)?)
        else {
            return None;
        };
        let new_line = match delimiter.new_line {
            Some(Prop::Const(written)) => encode(&literal::parse_new_line(written).ok()?, encoding),
            _ => None,
        };
        let (mut alternatives, mut output) = (Vec::new(), None);
        for pieces in literal::parse_list(list).ok()? {
            let (mut spellings, mut written) = (vec![Vec::new()], Some(Vec::new()));
            for (index, &piece) in pieces.iter().enumerate() {
                let choices = match piece {
                    Piece::Char(char::REPLACEMENT_CHARACTER) => return None,
                    Piece::Char(letter)
                        if delimiter.ignore_case
                            && (letter.is_alphabetic() || !letter.is_ascii()) =>
                    {
                        return None;
                    }
                    Piece::Char(character) => vec![encode(&character.to_string(), encoding)?],
                    Piece::Byte(byte) => vec![vec![byte]],
                    // A CR before an LF always takes it, which only a last piece makes the longest match.
                    Piece::NewLine if index + 1 == pieces.len() && knows_new_lines(encoding) => {
                        NEW_LINES
                            .iter()
                            .filter_map(|text| encode(text, encoding))
                            .collect()
                    }
                    _ => return None,
                };
                let first = if piece == Piece::NewLine {
                    new_line.as_ref()
                } else {
                    choices.first()
                };
                written = written
                    .zip(first)
                    .map(|(before, bytes)| [&before[..], bytes].concat());
                let extended = spellings.iter().flat_map(|before| {
                    choices
                        .iter()
                        .map(move |bytes| [&before[..], bytes].concat())
                });
                spellings = extended.collect();
            }
            output.get_or_insert(written);
            alternatives.append(&mut spellings);
        }
        alternatives.sort_by_key(|bytes| std::cmp::Reverse(bytes.len()));
        let is_usable = alternatives.len() <= MOST_ALTERNATIVES && !alternatives.last()?.is_empty();
        is_usable.then_some(Self {
            alternatives,
            output: output??,
            encoding,
        })
    }
}

/// Whether the macro has the whole table of the encoding, and so can tell that it has no NEL.
fn knows_new_lines(encoding: Encoding) -> bool {
    matches!(
        encoding,
        Encoding::Utf8 | Encoding::Ascii | Encoding::Latin1
    ) || encoding.code_page().is_some()
}

impl Marks {
    /// A reference to the constant for a delimiter.
    pub fn name(&self, delimiter: &Delimiter<'_>) -> Option<TokenStream> {
        let (mark, mut marks) = (Mark::of(delimiter)?, self.0.borrow_mut());
        let index = marks
            .iter()
            .position(|known| *known == mark)
            .unwrap_or_else(|| {
                marks.push(mark);
                marks.len() - 1
            });
        let name = format_ident!("__MARK{index}");
        Some(quote!(&#name))
    }

    /// The same for a delimiter that may be left out.
    pub fn optional(&self, delimiter: Option<&Delimiter<'_>>) -> Option<Option<TokenStream>> {
        delimiter.map_or(Some(None), |delimiter| self.name(delimiter).map(Some))
    }

    pub fn into_items(self) -> TokenStream {
        let item = |(index, mark): (usize, Mark)| {
            let (name, encoding) = (format_ident!("__MARK{index}"), constant(&mark.encoding));
            let alternatives = mark
                .alternatives
                .iter()
                .map(|bytes| Literal::byte_string(bytes));
            let output = Literal::byte_string(&mark.output);
            quote!(const #name: __x::Mark = __x::Mark::new(&[#(#alternatives),*], #output, #encoding);)
        };
        self.0
            .into_inner()
            .into_iter()
            .enumerate()
            .map(item)
            .collect()
    }
}
