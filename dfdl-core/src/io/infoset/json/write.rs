//! Writes each step of the walk as JSON.

use std::fmt::Write;

use dfdl_model::value::Value;

use crate::Error;
use crate::io::infoset::output::{Constant, Output};
use crate::io::infoset::walk::{Sink, Syntax};
use crate::io::infoset::words;
use crate::plan::{Group, Member, Name};

pub(crate) struct JsonSyntax<'w> {
    out: Output<'w>,
    /// For each open object and array, whether the one around it is an array.
    open: Vec<bool>,
    /// Whether the innermost of them is an array.
    in_array: bool,
    /// Whether it is still empty.
    empty: bool,
}

impl<'w> JsonSyntax<'w> {
    pub fn new(out: Output<'w>) -> Self {
        Self {
            out,
            open: Vec::new(),
            in_array: false,
            empty: false,
        }
    }

    /// Writes what comes before a value: a comma, a new line and, in an object, the key.
    #[inline(always)]
    fn lead(&mut self, key: &Constant) {
        if !std::mem::take(&mut self.empty) {
            self.out.ascii(b',');
        }
        self.out.new_line(self.open.len());
        if !self.in_array {
            self.out.constant(key);
        }
    }

    #[inline(always)]
    fn start(&mut self, is_array: bool) {
        self.out.ascii(if is_array { b'[' } else { b'{' });
        self.open.push(self.in_array);
        (self.in_array, self.empty) = (is_array, true);
    }

    #[inline(always)]
    fn end(&mut self, bracket: u8) {
        self.in_array = self.open.pop() == Some(true);
        if !std::mem::take(&mut self.empty) {
            self.out.new_line(self.open.len());
        }
        self.out.ascii(bracket);
    }
}

impl<'w> Syntax<'w> for JsonSyntax<'w> {
    fn start_document(&mut self, _root: &Group) {
        self.start(false);
    }

    fn end_document(&mut self) {
        self.end(b'}');
        self.out.push("\n");
    }

    fn output(&mut self) -> &mut Output<'w> {
        &mut self.out
    }
}

impl Sink for JsonSyntax<'_> {
    /// The key, with its colon.
    type Label = Constant;

    fn label(name: &Name) -> Constant {
        if !name.local.bytes().any(is_special) {
            return Constant::new(&["\"", name.local, "\": "].concat());
        }
        let mut key = Output::new(None, false);
        string(name.local, &mut key);
        Constant::new(&(key.take() + ": "))
    }

    #[inline]
    fn start_array(&mut self, key: &Constant) {
        self.lead(key);
        self.start(true);
    }

    #[inline]
    fn end_array(&mut self) {
        self.end(b']');
    }

    #[inline]
    fn start_complex(&mut self, _name: &Name, key: &Constant) {
        self.lead(key);
        self.start(false);
    }

    #[inline]
    fn end_complex(&mut self, _name: &Name, _key: &Constant) {
        self.end(b'}');
    }

    fn nil(&mut self, _name: &Name, key: &Constant) {
        self.lead(key);
        self.out.push("null");
    }

    #[inline(always)]
    fn simple(&mut self, _member: &Member, key: &Constant, value: &Value<'_>) {
        self.lead(key);
        let bare = match value {
            Value::Str(text) => return string(text, &mut self.out),
            Value::Float(number) => number.is_finite(),
            Value::Double(number) => number.is_finite(),
            Value::Bytes(_) | Value::Date(_) | Value::Time(_) | Value::DateTime(_) => false,
            _ => true,
        };
        if bare {
            self.out.lexical(value);
        } else {
            self.out.ascii(b'"');
            self.out.lexical(value);
            self.out.ascii(b'"');
        }
    }

    #[inline]
    fn pass_on(&mut self) -> Result<(), Error> {
        self.out.drain_if_full()
    }
}

/// Whether a byte cannot stand for itself in a string.
#[inline(always)]
pub(super) fn is_special(byte: u8) -> bool {
    (byte < b' ') | (byte == b'"') | (byte == b'\\')
}

/// The same, as a test of a word.
#[inline(always)]
pub(super) fn special_bytes(word: u64) -> u64 {
    words::below(word, b' ') | words::equal(word, b'"') | words::equal(word, b'\\')
}

#[inline(always)]
fn string(text: &str, out: &mut Output<'_>) {
    out.ascii(b'"');
    if !out.push_if_plain(text, special_bytes) {
        escape(text, out);
    }
    out.ascii(b'"');
}

fn escape(mut text: &str, out: &mut Output<'_>) {
    while let Some(at) = text.bytes().position(is_special) {
        out.push(&text[..at]);
        match text.as_bytes()[at] {
            b'"' => out.push("\\\""),
            b'\\' => out.push("\\\\"),
            b'\n' => out.push("\\n"),
            b'\r' => out.push("\\r"),
            b'\t' => out.push("\\t"),
            control => write!(out, "\\u{control:04X}").expect("the buffer takes any text"),
        }
        text = &text[at + 1..];
    }
    out.push(text);
}
