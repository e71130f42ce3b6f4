//! The words, names and literals of an expression.

use super::syntax::{Form, Name, Span};
use super::{Mistake, QName};
use crate::value::SimpleType;

pub(super) type Parsed<T> = Result<T, Mistake>;

/// A position in an expression's text. It always stands past any whitespace and comments.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'t> {
    text: &'t str,
    pub at: usize,
    /// Where the last token ended.
    pub end: usize,
}

fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

fn continues_name(character: char) -> bool {
    starts_name(character)
        || matches!(character, '0'..='9' | '-' | '.')
        || !(character.is_ascii() || character.is_whitespace())
}

/// The NCName at the start of `text`, which is empty if there is none.
fn leading_name(text: &str) -> &str {
    if !text.starts_with(starts_name) {
        return "";
    }
    &text[..text
        .find(|next| !continues_name(next))
        .unwrap_or(text.len())]
}

/// The length of the comment that opens `text`. Comments nest.
fn comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0_usize, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"(:" => (depth, at) = (depth + 1, at + 2),
            _ if depth == 0 => return None,
            b":)" if depth == 1 => return Some(at + 2),
            b":)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str) -> Self {
        let mut scanner = Self {
            text,
            at: 0,
            end: 0,
        };
        scanner.advance(0);
        scanner
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn advance(&mut self, length: usize) {
        self.at += length;
        self.end = self.at;
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            match comment_length(self.rest()) {
                Some(length) => self.at += length,
                None => return,
            }
        }
    }

    /// Takes a symbol, or a whole word, if it comes next.
    pub fn take(&mut self, token: &str) -> bool {
        let found = match leading_name(self.rest()) {
            "" => self.rest().starts_with(token),
            word => word == token,
        };
        if found {
            self.advance(token.len());
        }
        found
    }

    pub fn require(&mut self, token: &str) -> Parsed<()> {
        match self.take(token) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{token}`"))),
        }
    }

    /// The next word or character.
    pub fn next_span(&self) -> Span {
        let character = self.rest().chars().next().map_or(0, char::len_utf8);
        self.at..self.at + leading_name(self.rest()).len().max(character)
    }

    pub fn expected(&self, wanted: &str) -> Mistake {
        let message = match &self.text[self.next_span()] {
            _ if self.rest().starts_with("(:") => "the comment has no closing `:)`".to_owned(),
            "" => format!("expected {wanted}, but the expression ends"),
            found => format!("expected {wanted}, found `{found}`"),
        };
        Mistake::new(self.next_span(), message)
    }

    /// Takes `local`, `prefix:local` or `Q{uri}local`.
    pub fn name(&mut self) -> Option<Name<'t>> {
        let (rest, start) = (self.rest(), self.at);
        let braced = rest
            .strip_prefix("Q{")
            .and_then(|rest| rest.split_once('}'));
        let first = leading_name(rest);
        let second = rest[first.len()..].strip_prefix(':').map(leading_name);
        let (uri, prefix, local, length) = match (braced, second) {
            (Some((uri, after)), _) => (Some(uri), "", leading_name(after), uri.len() + 3),
            (_, Some(local)) if !first.is_empty() && !local.is_empty() => {
                (None, first, local, first.len() + 1)
            }
            _ => (None, "", first, 0),
        };
        if local.is_empty() {
            return None;
        }
        self.advance(length + local.len());
        let written = QName { prefix, local };
        Some(Name {
            span: start..self.end,
            written,
            uri,
        })
    }

    /// Takes a number or a string.
    pub fn literal(&mut self) -> Parsed<Option<Form<'t>>> {
        match self.rest().as_bytes() {
            [quote @ (b'"' | b'\''), ..] => self.string(char::from(*quote)).map(Some),
            [b'0', b'x' | b'X', ..] => Ok(Some(self.hexadecimal())),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => Ok(Some(self.number())),
            _ => Ok(None),
        }
    }

    /// It takes all letters, so that a wrong digit is reported as one.
    fn hexadecimal(&mut self) -> Form<'t> {
        let rest = &self.rest()[2..];
        let after = rest.trim_start_matches(|next: char| next.is_ascii_alphanumeric());
        let digits = &rest[..rest.len() - after.len()];
        self.advance(2 + digits.len());
        Form::Hexadecimal(digits)
    }

    fn number(&mut self) -> Form<'t> {
        let digits = |text: &'t str| text.trim_start_matches(|next: char| next.is_ascii_digit());
        let (mut ty, mut after) = (SimpleType::Integer, digits(self.rest()));
        if let Some(fraction) = after.strip_prefix('.') {
            (ty, after) = (SimpleType::Decimal, digits(fraction));
        }
        if let Some(signed) = after.strip_prefix(['e', 'E']) {
            let exponent = signed.strip_prefix(['+', '-']).unwrap_or(signed);
            if digits(exponent).len() < exponent.len() {
                (ty, after) = (SimpleType::Double, digits(exponent));
            }
        }
        let number = &self.rest()[..self.rest().len() - after.len()];
        self.advance(number.len());
        Form::Number(ty, number)
    }

    /// A doubled quote stands for itself.
    fn string(&mut self, quote: char) -> Parsed<Form<'t>> {
        let (mut value, mut rest) = (String::new(), self.rest());
        loop {
            let Some((part, after)) = rest[1..].split_once(quote) else {
                let message = format!("the string has no closing `{quote}`");
                return Err(Mistake::new(self.at..self.text.len(), message));
            };
            value.push_str(part);
            rest = after;
            if !rest.starts_with(quote) {
                self.advance(self.rest().len() - rest.len());
                return Ok(Form::Text(value));
            }
            value.push(quote);
        }
    }
}
