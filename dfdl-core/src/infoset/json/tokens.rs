//! The tokens of JSON.

use std::io::BufRead;

use super::write::is_special;
use crate::infoset::input::{Input, white_space};
use crate::infoset::source::{Problem, excerpt};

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
    #[inline]
    pub fn peek(&mut self) -> Result<Option<u8>, Problem> {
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
        if let Some(end) = bytes.iter().position(|&byte| is_special(byte))
            && bytes[end] == b'"'
            && let Ok(whole) = str::from_utf8(&bytes[..end])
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
            word if matches!(word, "true" | "false") || is_number(word) => text.push_str(word),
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
        let (mut depth, mut in_string, mut escaped) = (0u64, false, false);
        let mut is_last = |&byte: &u8| {
            match (in_string, byte) {
                _ if escaped => escaped = false,
                (true, b'\\') => escaped = true,
                (_, b'"') => in_string = !in_string,
                (false, b'[' | b'{') => depth += 1,
                (false, b']' | b'}') => depth -= 1,
                _ => {}
            }
            depth == 0 && !in_string
        };
        loop {
            let bytes = self.input.unread();
            let last = bytes.iter().position(&mut is_last);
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

/// Whether a byte cannot be part of a number, `true`, `false` or `null`.
fn ends_word(byte: u8) -> bool {
    !(byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.'))
}

fn is_number(word: &str) -> bool {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = word.strip_prefix('-').unwrap_or(word);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    digits(whole)
        && digits(fraction)
        && digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent))
}
