//! Numbers from their properties to their data and back.

mod binary;
mod laws;
mod standard;
mod zoned;

use dfdl_model::diagnostic::{Checked, Origin};
use dfdl_model::expression::{Context, Declaration, FunctionUse, Place, QName, VariableUse};
use dfdl_model::number::{plan_binary, plan_text};
use dfdl_model::property::{Lookup, Properties, Property, Shape, resolve};
use dfdl_model::value::{Value, parse_lexical};

use super::{format_binary, format_text, parse_binary, parse_text};
use crate::base::fault::{Fault, FaultKind};
use crate::base::limits::Limits;
use crate::plan::{Arena, BinaryNumber, Expression, SimpleType, TextNumber};
use crate::value::host::Host;

/// A place with no elements, where every variable is a string whose value is its own name, or the
/// punctuation that it names.
struct Nowhere;

impl Context for Nowhere {
    fn variable(&mut self, name: QName<'_>) -> Result<VariableUse, String> {
        Ok(VariableUse {
            name: name.to_string(),
            ty: Some(SimpleType::String),
        })
    }

    fn function(&mut self, name: QName<'_>) -> Result<FunctionUse, String> {
        Err(name.to_string())
    }

    fn current(&self) -> Vec<Place> {
        vec![Place::Unknown]
    }

    fn parents(&self, _: usize) -> Vec<Place> {
        Vec::new()
    }

    fn children(&self, _: Place) -> Option<Vec<usize>> {
        None
    }

    fn declaration(&self, _: usize) -> Declaration<'_> {
        unreachable!("there are no elements")
    }
}

impl Host for Nowhere {
    fn limits(&self) -> &Limits {
        &Limits::DEFAULT
    }

    fn computed<'h>(
        &'h self,
        expression: &'h Expression,
    ) -> Result<std::borrow::Cow<'h, str>, Fault> {
        let name = expression.text.trim_matches(['{', '}', '$', ' ']);
        let marks = [("comma", ","), ("point", ".")];
        let mark = marks.into_iter().find(|mark| mark.0 == name);
        Ok(mark.map_or(name, |mark| mark.1).into())
    }
}

type Settings<'s> = &'s [(Property, &'s str)];

/// Plans over the base format, giving the first error's message.
fn plan<T>(
    settings: Settings<'_>,
    plan: impl FnOnce(&mut Lookup<'_, 'static>) -> Checked<T>,
) -> Result<T, String> {
    let arena: &'static Arena = Box::leak(Box::default());
    let mut own = Properties::new();
    for &(property, value) in settings {
        own.set(property, arena.alloc_str(value), Origin(0));
    }
    let properties = resolve(&[&own], Shape::default(), Origin(0), arena);
    let mut diagnostics = Vec::new();
    let planned = plan(&mut Lookup::new(
        arena,
        &properties,
        Origin(0),
        &mut Nowhere,
        &mut diagnostics,
    ));
    planned.map_err(|_| diagnostics.remove(0).message)
}

fn value(ty: SimpleType, lexical: &str) -> Value<'static> {
    parse_lexical(ty, lexical).unwrap().into_owned()
}

#[derive(Clone, Copy, Debug)]
struct Text(&'static TextNumber<'static>, SimpleType);

impl Text {
    fn plan(ty: SimpleType, settings: Settings<'_>) -> Result<Self, String> {
        plan(settings, |lookup| plan_text(lookup, ty)).map(|number| Self(number, ty))
    }

    /// A number that rounds as its pattern says, unless `settings` say otherwise.
    fn new(ty: SimpleType, pattern: &str, settings: Settings<'_>) -> Self {
        let own = [
            (Property::TextNumberPattern, pattern),
            (Property::TextNumberRounding, "pattern"),
        ];
        Self::plan(ty, &[&own, settings].concat()).unwrap()
    }

    fn read(self, text: &str) -> Result<String, FaultKind> {
        let value = parse_text(self.0, self.1, text, &Nowhere);
        value
            .map(|value| value.to_string())
            .map_err(|fault| fault.kind)
    }

    fn write(self, lexical: &str) -> Result<String, FaultKind> {
        let mut text = String::new();
        let done = format_text(self.0, self.1, &value(self.1, lexical), &Nowhere, &mut text);
        done.map(|()| text).map_err(|fault| fault.kind)
    }

    #[track_caller]
    fn both_ways(self, lexical: &str, text: &str) {
        assert_eq!(self.write(lexical).as_deref(), Ok(text));
        assert_eq!(self.read(text), Ok(value(self.1, lexical).to_string()));
    }

    #[track_caller]
    fn refuses(self, texts: &[&str]) {
        for text in texts {
            assert_eq!(self.read(text), Err(FaultKind::Processing), "{text:?}");
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Binary(&'static BinaryNumber<'static>, SimpleType);

impl Binary {
    fn plan(ty: SimpleType, bits: Option<u64>, settings: Settings<'_>) -> Result<Self, String> {
        plan(settings, |lookup| plan_binary(lookup, ty, bits)).map(|number| Self(number, ty))
    }

    fn new(ty: SimpleType, settings: Settings<'_>) -> Self {
        Self::plan(ty, None, settings).unwrap()
    }

    fn read_bits(self, bytes: &[u8], bits: u64) -> Result<String, FaultKind> {
        let value = parse_binary(self.0, self.1, bytes, bits, &Nowhere);
        value
            .map(|value| value.to_string())
            .map_err(|fault| fault.kind)
    }

    fn read(self, bytes: &[u8]) -> Result<String, FaultKind> {
        self.read_bits(bytes, bytes.len() as u64 * 8)
    }

    fn write(self, lexical: &str, bits: Option<u64>) -> Result<Vec<u8>, FaultKind> {
        let mut bytes = Vec::new();
        let written = format_binary(
            self.0,
            self.1,
            &value(self.1, lexical),
            bits,
            &Nowhere,
            &mut bytes,
        )
        .map_err(|fault| fault.kind)?;
        assert_eq!(written, bits.unwrap_or(bytes.len() as u64 * 8));
        Ok(bytes)
    }

    #[track_caller]
    fn both_ways(self, lexical: &str, bytes: &[u8], bits: u64) {
        assert_eq!(self.write(lexical, Some(bits)).as_deref(), Ok(bytes));
        assert_eq!(
            self.read_bits(bytes, bits),
            Ok(value(self.1, lexical).to_string())
        );
    }
}
