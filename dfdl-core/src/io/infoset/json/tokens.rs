//! The tokens of JSON.

use std::io::BufRead;
use std::ops::Range;

use super::write::{is_special, special_bytes};
use crate::io::infoset::input::Input;
use crate::io::infoset::source::{Problem, excerpt};
use crate::io::infoset::words::{self, white_space};

pub(super) struct Tokens<'r> {
    pub input: Input<'r>,
    /// The bytes of the token being read.
    token: Vec<u8>,
}

impl<'r> Tokens<'r> {
    pub fn new(input: Input<'r>) -> Self {
        let token = Vec::new();
        Self { input, token }
    }

    /// Reads a token up to the first byte that `ends` it, and gives that one unread.
    fn scan(&mut self, ends: impl Fn(u8) -> bool) -> Result<Option<u8>, Problem> {
        self.token.clear();
        loop {
            let bytes = self.input.fill_buf()?;
            let count = bytes
                .iter()
                .position(|&byte| ends(byte))
                .unwrap_or(bytes.len());
            let end = bytes.get(count).copied();
            self.token.extend_from_slice(&bytes[..count]);
            self.input.consume(count);
            if end.is_some() || count == 0 {
                return Ok(end);
            }
        }
    }

    /// Skips white space, and gives the next byte unread.
    #[inline(always)]
    pub fn peek(&mut self) -> Result<Option<u8>, Problem> {
        match self.input.unread().first() {
            Some(&byte) if byte > b' ' => Ok(Some(byte)),
            _ => self.peek_after_space(),
        }
    }

    fn peek_after_space(&mut self) -> Result<Option<u8>, Problem> {
        let bytes = self.input.at_hand();
        let count = white_space(bytes);
        let next = bytes.get(count).copied();
        self.input.skip(count);
        match next {
            Some(_) => Ok(next),
            None => self.scan(|byte| !matches!(byte, b' ' | b'\n' | b'\r' | b'\t')),
        }
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> Result<bool, Problem> {
        let found = self.peek()? == Some(byte);
        self.input.skip(found.into());
        Ok(found)
    }

    #[inline]
    pub fn expect(&mut self, byte: u8, expected: &str) -> Result<(), Problem> {
        if self.eat(byte)? {
            Ok(())
        } else {
            Err(self.unexpected(expected))
        }
    }

    pub fn unexpected(&mut self, expected: &str) -> Problem {
        let found = match self.peek() {
            Err(problem) => return problem,
            Ok(None) => "the end of the JSON".to_owned(),
            Ok(Some(b'"')) => "a string".to_owned(),
            Ok(Some(b'{')) => "an object".to_owned(),
            Ok(Some(b'[')) => "an array".to_owned(),
            Ok(Some(byte)) => format!("`{}`", byte.escape_ascii()),
        };
        Problem::new(format!("expected {expected}, found {found}"))
    }

    fn token(&self) -> Result<&str, Problem> {
        str::from_utf8(&self.token).map_err(|_| Problem::new("the JSON is not valid UTF-8"))
    }

    /// Reads the rest of a string whose opening quote has been read.
    pub fn string(&mut self, text: &mut String) -> Result<(), Problem> {
        let bytes = self.input.at_hand();
        if let Some(end) = words::find(bytes, special_bytes)
            && bytes[end] == b'"'
            && let Some(whole) = self.input.text(0..end)
        {
            text.push_str(whole);
            self.input.skip(end + 1);
            return Ok(());
        }
        loop {
            let end = self.scan(is_special)?;
            text.push_str(self.token()?);
            match end {
                Some(b'"') => return self.byte().map(drop),
                Some(b'\\') => text.push(self.escape()?),
                Some(_) => {
                    return Err(Problem::new(
                        "a control character in a string must be escaped",
                    ));
                }
                None => return Err(Problem::new("the JSON ends inside a string")),
            }
        }
    }

    fn byte(&mut self) -> Result<u8, Problem> {
        let byte = self.scan(|_| true)?;
        self.input.consume(byte.is_some().into());
        byte.ok_or_else(|| Problem::new("the JSON ends inside a string"))
    }

    fn escape(&mut self) -> Result<char, Problem> {
        self.byte()?;
        Ok(match self.byte()? {
            b'b' => '\u{8}',
            b'f' => '\u{C}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            byte @ (b'"' | b'\\' | b'/') => byte.into(),
            b'u' => {
                let mut units = [self.code_unit()?, 0];
                if (0xD800..0xDC00).contains(&units[0]) && [self.byte()?, self.byte()?] == *b"\\u" {
                    units[1] = self.code_unit()?;
                }
                let character = char::decode_utf16(units).next().and_then(Result::ok);
                character
                    .ok_or_else(|| Problem::new("a `\\u` escape is half of a surrogate pair"))?
            }
            other => {
                return Err(Problem::new(format!(
                    "`\\{}` is not an escape",
                    other.escape_ascii()
                )));
            }
        })
    }

    fn code_unit(&mut self) -> Result<u16, Problem> {
        (0..4).try_fold(0, |unit, _| {
            let digit = char::from(self.byte()?).to_digit(16);
            let digit = digit
                .ok_or_else(|| Problem::new("expected four hexadecimal digits after `\\u`"))?;
            Ok(unit << 4 | digit as u16)
        })
    }

    /// Reads a simple value, and gives the offset at which its text begins.
    pub fn simple(&mut self, text: &mut String) -> Result<u64, Problem> {
        let quoted = self.eat(b'"')?;
        let start = self.input.offset();
        if quoted {
            self.string(text)?;
            return Ok(start);
        }
        self.scan(ends_word)?;
        match self.token()? {
            "" => return Err(self.unexpected("a simple value")),
            "null" => {}
            word if is_bare_value(word.as_bytes()) => text.push_str(word),
            word => {
                return Err(Problem::new(format!(
                    "expected a JSON value, found {}",
                    excerpt(word)
                )));
            }
        }
        Ok(start)
    }

    /// Passes over a value, unless it goes on past the offset `furthest`. Only its extent is found:
    /// the rest of its syntax is checked when it is read.
    pub fn skip_value(&mut self, furthest: u64) -> Result<bool, Problem> {
        if !matches!(self.peek()?, Some(b'"' | b'[' | b'{')) {
            self.scan(ends_word)?;
            return Ok(self.input.offset() <= furthest);
        }
        let mut nesting = Nesting::default();
        loop {
            let bytes = self.input.unread();
            let last = nesting.last_byte(bytes);
            self.input.consume(last.map_or(bytes.len(), |at| at + 1));
            self.input.start_item();
            if last.is_some() || self.input.offset() > furthest {
                return Ok(self.input.offset() <= furthest);
            }
            if !self.input.read_more()? {
                return Err(Problem::new("the JSON ends inside a value"));
            }
        }
    }
}

/// Where a scan is, inside a string, an array or an object.
#[derive(Default)]
struct Nesting {
    depth: u64,
    in_string: bool,
    escaped: bool,
}

impl Nesting {
    /// The index of the value's last byte, if that is among these.
    fn last_byte(&mut self, bytes: &[u8]) -> Option<usize> {
        // This finds the brackets, the braces, the backslash and a few more characters.
        let may_matter = |word| words::equal(word, b'"') | words::equal_but_for(0x27, word, b'[');
        let mut at = 0;
        loop {
            if !self.escaped {
                let rest = &bytes[at..];
                at += words::find(rest, may_matter).unwrap_or(rest.len() & !7);
            }
            match (self.in_string, *bytes.get(at)?) {
                _ if self.escaped => self.escaped = false,
                (true, b'\\') => self.escaped = true,
                (_, b'"') => self.in_string = !self.in_string,
                (false, b'[' | b'{') => self.depth += 1,
                (false, b']' | b'}') => self.depth -= 1,
                _ => {}
            }
            if self.depth == 0 && !self.in_string {
                return Some(at);
            }
            at += 1;
        }
    }
}

/// Where the text of a number, a boolean or a string with no escapes lies in the bytes that begin
/// with it, and the length of the whole token.
#[inline(always)]
pub(super) fn plain_value(bytes: &[u8]) -> Option<(Range<usize>, usize)> {
    if let Some(rest) = bytes.strip_prefix(b"\"") {
        let len = words::find(rest, special_bytes).filter(|&len| rest[len] == b'"')?;
        return Some((1..1 + len, len + 2));
    }
    let mut len = bytes.iter().position(|byte| !byte.is_ascii_digit())?;
    if len == 0 || !ends_word(bytes[len]) {
        len = bytes.iter().position(|&byte| ends_word(byte))?;
        if !is_bare_value(&bytes[..len]) {
            return None;
        }
    }
    Some((0..len, len))
}

/// Whether a byte cannot be part of a number, `true`, `false` or `null`.
fn ends_word(byte: u8) -> bool {
    !(byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.'))
}

/// Whether a word is a number or a boolean.
fn is_bare_value(word: &[u8]) -> bool {
    fn after_digits(text: &[u8]) -> Option<&[u8]> {
        let count = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then(|| &text[count..])
    }
    let after_number = || {
        let mut rest = after_digits(word.strip_prefix(b"-").unwrap_or(word))?;
        if let [b'.', fraction @ ..] = rest {
            rest = after_digits(fraction)?;
        }
        match rest {
            [b'e' | b'E', b'+' | b'-', exponent @ ..] | [b'e' | b'E', exponent @ ..] => {
                after_digits(exponent)
            }
            _ => Some(rest),
        }
    };
    matches!(word, b"true" | b"false") || after_number().is_some_and(<[u8]>::is_empty)
}
