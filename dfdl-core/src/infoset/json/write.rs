//! Writes each step of the walk as JSON.

use std::fmt::Write;

use dfdl_model::value::{SimpleType, Value};

use crate::infoset::walk::{Output, Syntax};
use crate::plan::Name;
use crate::reflect::Content;

#[derive(Default)]
pub(crate) struct JsonSyntax {
    /// The closing bracket of each open object and array.
    open: Vec<char>,
    /// Whether the innermost of them is still empty.
    empty: bool,
}

impl JsonSyntax {
    /// Writes what comes before a value: a comma, a new line and, in an object, the key.
    #[inline]
    fn lead(&mut self, out: &mut Output<'_>, name: &Name) {
        if !std::mem::take(&mut self.empty) {
            out.text.push(',');
        }
        out.new_line(self.open.len());
        if self.open.last() == Some(&'}') {
            string(name.local, &mut out.text);
            out.text.push_str(": ");
        }
    }

    fn start(&mut self, out: &mut Output<'_>, opening: char, closing: char) {
        out.text.push(opening);
        self.open.push(closing);
        self.empty = true;
    }

    fn end(&mut self, out: &mut Output<'_>) {
        let closing = self.open.pop();
        if !std::mem::take(&mut self.empty) {
            out.new_line(self.open.len());
        }
        out.text.extend(closing);
    }
}

impl Syntax for JsonSyntax {
    fn start_document(&mut self, out: &mut Output<'_>, _root: Content<'_>) {
        self.start(out, '{', '}');
    }

    fn end_document(&mut self, out: &mut Output<'_>) {
        self.end(out);
        out.text.push('\n');
    }

    fn start_array(&mut self, out: &mut Output<'_>, name: &Name) {
        self.lead(out, name);
        self.start(out, '[', ']');
    }

    fn end_array(&mut self, out: &mut Output<'_>) {
        self.end(out);
    }

    fn start_complex(&mut self, out: &mut Output<'_>, name: &Name) {
        self.lead(out, name);
        self.start(out, '{', '}');
    }

    fn end_complex(&mut self, out: &mut Output<'_>, _name: &Name) {
        self.end(out);
    }

    fn nil(&mut self, out: &mut Output<'_>, name: &Name) {
        self.lead(out, name);
        out.text.push_str("null");
    }

    fn simple(&mut self, out: &mut Output<'_>, name: &Name, _ty: SimpleType, value: &Value<'_>) {
        self.lead(out, name);
        let bare = match value {
            Value::Str(text) => return string(text, &mut out.text),
            Value::Float(number) => number.is_finite(),
            Value::Double(number) => number.is_finite(),
            Value::Bytes(_) | Value::Date(_) | Value::Time(_) | Value::DateTime(_) => false,
            _ => true,
        };
        if bare {
            out.lexical(value);
        } else {
            out.text.push('"');
            out.lexical(value);
            out.text.push('"');
        }
    }
}

fn string(mut text: &str, out: &mut String) {
    out.push('"');
    while let Some(at) = text
        .bytes()
        .position(|byte| matches!(byte, 0..=31 | b'"' | b'\\'))
    {
        out.push_str(&text[..at]);
        match text.as_bytes()[at] {
            b'"' => out.push_str("\\\""),
            b'\\' => out.push_str("\\\\"),
            b'\n' => out.push_str("\\n"),
            b'\r' => out.push_str("\\r"),
            b'\t' => out.push_str("\\t"),
            control => write!(out, "\\u{control:04X}").expect("a string takes any text"),
        }
        text = &text[at + 1..];
    }
    out.push_str(text);
    out.push('"');
}
