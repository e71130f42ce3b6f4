//! Python's values as the JSON of an infoset, whose reader then checks them against the schema.

use std::fmt::Write;

use dfdl_core::Limits;
use dfdl_model::plan::{Group, SimpleType};
use pyo3::prelude::*;
use pyo3::types::{
    PyBool, PyByteArray, PyBytes, PyDate, PyDict, PyFloat, PyList, PyString, PyTime, PyTuple,
};

use crate::errors;
use crate::to_python::REPEAT;

pub fn json(value: &Bound<'_, PyAny>, document: &Group<'_>) -> PyResult<String> {
    let mut writer = Writer {
        document,
        decimal: value.py().import("decimal")?.getattr("Decimal")?,
        limits: Limits::default(),
        names: Vec::new(),
        json: String::new(),
    };
    if !value.is_instance_of::<PyDict>() {
        let root = document.members[0].name.local;
        return Err(writer.refuse(&format!("expected a dict whose one key is `{root}`")));
    }
    writer.occurrence(value).map(|()| writer.json)
}

struct Writer<'w, 'py> {
    document: &'w Group<'w>,
    decimal: Bound<'py, PyAny>,
    limits: Limits,
    /// Those of the elements that are open.
    names: Vec<String>,
    json: String,
}

impl<'py> Writer<'_, 'py> {
    fn refuse(&self, message: &str) -> PyErr {
        let path: String = self.names.iter().flat_map(|name| ["/", name]).collect();
        errors::of_unparsing(self.decimal.py(), &path, message)
    }

    fn object(&mut self, dict: &Bound<'py, PyDict>) -> PyResult<()> {
        if self.names.len() > self.limits.depth {
            return Err(self.refuse("the value holds itself, or nests too deeply"));
        }
        self.json.push('{');
        for (key, value) in dict.copy()? {
            let key = (key.extract::<&str>()).map_err(|_| self.refuse("a key is not a str"))?;
            let name = key.split(REPEAT).next().unwrap_or_default();
            self.string(name);
            self.json.push(':');
            self.names.push(name.to_owned());
            if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
                self.json.push('[');
                for item in value.try_iter()? {
                    self.occurrence(&item?)?;
                    self.json.push(',');
                }
                self.close(']');
            } else {
                self.occurrence(&value)?;
            }
            self.names.pop();
            self.json.push(',');
        }
        self.close('}');
        Ok(())
    }

    fn close(&mut self, bracket: char) {
        if self.json.ends_with(',') {
            self.json.pop();
        }
        self.json.push(bracket);
    }

    fn occurrence(&mut self, value: &Bound<'py, PyAny>) -> PyResult<()> {
        if let Ok(dict) = value.cast::<PyDict>() {
            return self.object(dict);
        } else if let Ok(text) = value.cast::<PyString>() {
            self.string(text.to_str()?);
        } else if value.is_none() {
            self.json.push_str("null");
        } else {
            let lexical = self.lexical(value)?;
            self.string(&lexical);
        }
        Ok(())
    }

    /// A simple value in the lexical form of XSD.
    fn lexical(&self, value: &Bound<'py, PyAny>) -> PyResult<String> {
        if let Ok(is_true) = value.cast::<PyBool>() {
            Ok(is_true.is_true().to_string())
        } else if let Ok(number) = value.cast::<PyFloat>() {
            Ok(number.value().to_string().replace("inf", "INF"))
        } else if value.is_instance_of::<PyBytes>() || value.is_instance_of::<PyByteArray>() {
            // In a string, their hexadecimal digits would be taken for the text.
            match has_other_type(self.document, &self.names) {
                true => Err(self.refuse("bytes are only for xs:hexBinary")),
                false => value.call_method0("hex")?.extract(),
            }
        } else if value.is_instance_of::<PyDate>() || value.is_instance_of::<PyTime>() {
            value.call_method0("isoformat")?.extract()
        } else if value.is_instance(&self.decimal)? {
            self.positional(value)
        } else if let Ok(small) = value.extract::<i64>() {
            Ok(small.to_string())
        } else if value.hasattr("__index__")? {
            self.positional(&self.decimal.call1((value.call_method0("__index__")?,))?)
        } else {
            let class = value.get_type().name()?;
            Err(self.refuse(&format!("a {class} is not a value of any element")))
        }
    }

    /// A decimal with no exponent.
    fn positional(&self, decimal: &Bound<'py, PyAny>) -> PyResult<String> {
        let exponent: i64 = decimal.call_method0("adjusted")?.extract()?;
        if exponent.unsigned_abs() > self.limits.exponent.into() {
            return Err(self.refuse("the number has too many digits"));
        }
        decimal.call_method1("__format__", ("f",))?.extract()
    }

    fn string(&mut self, text: &str) {
        self.json.push('"');
        for character in text.chars() {
            match character {
                '"' | '\\' | ..' ' => write!(self.json, "\\u{:04x}", u32::from(character))
                    .expect("a string takes any text"),
                _ => self.json.push(character),
            }
        }
        self.json.push('"');
    }
}

/// Whether there are simple elements at a path, and none of them is `xs:hexBinary`.
fn has_other_type(group: &Group<'_>, names: &[String]) -> bool {
    fn search(group: &Group<'_>, names: &[String], types: &mut Vec<SimpleType>) {
        for member in group.members.iter().filter(|member| !member.hidden) {
            match (member.element, member.content.group(), names) {
                (None, Some(nested), _) => search(nested, names, types),
                (_, _, [name, ..]) if name != member.name.local => {}
                (Some(element), _, [_]) => types.extend(element.simple.map(|simple| simple.ty)),
                (_, Some(content), [_, below @ ..]) => search(content, below, types),
                _ => {}
            }
        }
    }
    let mut types = Vec::new();
    search(group, names, &mut types);
    !types.is_empty() && !types.contains(&SimpleType::HexBinary)
}
