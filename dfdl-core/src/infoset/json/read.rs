//! Reads JSON as a series of elements: one for each key, or for each item of a key's array.

use std::io::BufRead;

use crate::infoset::input::{Input, Position};
use crate::infoset::source::{Problem, Source, Tag, excerpt};

pub(crate) struct JsonSource<'r> {
    input: Input<'r>,
    /// The open objects, outermost first.
    objects: Vec<Object>,
    started: bool,
    /// The bytes of the token being read.
    token: Vec<u8>,
}

#[derive(Default)]
struct Object {
    /// The last key, once there is one.
    key: Option<String>,
    in_array: bool,
}

impl<'r> JsonSource<'r> {
    pub fn new(input: Input<'r>) -> Self {
        Self {
            input,
            objects: Vec::new(),
            started: false,
            token: Vec::new(),
        }
    }

    /// Adds bytes to the token up to the first that `ends` it, and gives that one unread.
    fn scan(&mut self, ends: impl Fn(u8) -> bool) -> Result<Option<u8>, Problem> {
        loop {
            let bytes = self
                .input
                .fill_buf()
                .map_err(|error| Problem::from(&error))?;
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
    fn peek(&mut self) -> Result<Option<u8>, Problem> {
        let next = self.scan(|byte| !matches!(byte, b' ' | b'\n' | b'\r' | b'\t'));
        self.token.clear();
        next
    }

    fn eat(&mut self, byte: u8) -> Result<bool, Problem> {
        let found = self.peek()? == Some(byte);
        self.input.consume(found.into());
        Ok(found)
    }

    fn expect(&mut self, byte: u8, expected: &str) -> Result<(), Problem> {
        if self.eat(byte)? {
            Ok(())
        } else {
            Err(self.unexpected(expected))
        }
    }

    fn unexpected(&mut self, expected: &str) -> Problem {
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
    fn string(&mut self, text: &mut String) -> Result<(), Problem> {
        loop {
            self.token.clear();
            let end = self.scan(|byte| matches!(byte, 0..=31 | b'"' | b'\\'))?;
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

    /// Moves to the object's next value, and says whether it has one.
    fn next_value(&mut self, object: &mut Object, tag: &mut Tag) -> Result<bool, Problem> {
        if object.in_array {
            object.in_array = self.eat(b',')?;
            if object.in_array {
                self.peek()?;
                tag.position = self.position();
                return Ok(true);
            }
            self.expect(b']', "`,` or `]`")?;
        }
        loop {
            self.peek()?;
            tag.position = self.position();
            if self.eat(b'}')? {
                return Ok(false);
            }
            if object.key.is_some() {
                self.expect(b',', "`,` or `}`")?;
                self.peek()?;
                tag.position = self.position();
            }
            self.expect(b'"', "a key")?;
            let key = object.key.get_or_insert_default();
            key.clear();
            self.string(key)?;
            self.expect(b':', "`:`")?;
            object.in_array = self.eat(b'[')?;
            if !(object.in_array && self.eat(b']')?) {
                return Ok(true);
            }
        }
    }
}

impl Source for JsonSource<'_> {
    fn next_child(&mut self, tag: &mut Tag) -> Result<bool, Problem> {
        self.input.start_item();
        if !std::mem::replace(&mut self.started, true) {
            self.enter()?;
        }
        let Some(mut object) = self.objects.pop() else {
            return Ok(false);
        };
        if !self.next_value(&mut object, tag)? {
            if self.objects.is_empty() && self.peek()?.is_some() {
                return Err(self.unexpected("the end of the JSON"));
            }
            return Ok(false);
        }
        tag.set_name(object.key.as_deref().unwrap_or_default(), None);
        tag.nil = (self.peek()? == Some(b'n')).then_some(true);
        self.objects.push(object);
        Ok(true)
    }

    fn enter(&mut self) -> Result<(), Problem> {
        self.expect(b'{', "an object")?;
        self.objects.push(Object::default());
        Ok(())
    }

    fn text(&mut self, text: &mut String) -> Result<u64, Problem> {
        let quoted = self.eat(b'"')?;
        let start = self.position().offset;
        if quoted {
            self.string(text)?;
            return Ok(start);
        }
        self.scan(|byte| !(byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.')))?;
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

    fn position(&self) -> Position {
        self.input.position
    }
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
