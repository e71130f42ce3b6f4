//! A parsed document as Python's own values, in the shape of its JSON.

use std::collections::HashMap;

use dfdl_core::__private::{Content, View};
use dfdl_model::plan::{
    BinaryCalendar, BinaryForm, CalendarZone, Member, SimpleForm, TextCalendar, TextForm,
};
use dfdl_model::value::{Moment, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{
    PyBytes, PyDate, PyDateTime, PyDelta, PyDict, PyInt, PyList, PyString, PyTime, PyTzInfo,
};

/// What stands between a name and its number, in the key of a second element of that name. No name
/// has this character.
pub const REPEAT: char = '#';

pub fn document<'py>(py: Python<'py>, root: Content<'_>) -> PyResult<Bound<'py, PyDict>> {
    let mut converter = Converter {
        py,
        decimal: py.import("decimal")?.getattr("Decimal")?,
        keys: HashMap::new(),
    };
    converter.complex(root)
}

struct Converter<'py> {
    py: Python<'py>,
    decimal: Bound<'py, PyAny>,
    /// By the address of the member, so that all records share their keys.
    keys: HashMap<usize, Bound<'py, PyString>>,
}

impl<'py> Converter<'py> {
    fn complex(&mut self, content: Content<'_>) -> PyResult<Bound<'py, PyDict>> {
        let dict = PyDict::new(self.py);
        self.members(content, &dict).map(|()| dict)
    }

    fn members(&mut self, content: Content<'_>, dict: &Bound<'py, PyDict>) -> PyResult<()> {
        for (position, member) in content.group.members.iter().enumerate() {
            let count = content.count(position);
            let value = match (member.element, content.get(position, 0)) {
                _ if member.hidden || count == 0 => continue,
                (None, View::Complex(group)) => {
                    self.members(group, dict)?;
                    continue;
                }
                (Some(element), _) if element.occurs.can_repeat() => {
                    let items =
                        (0..count).map(|at| self.occurrence(member, content.get(position, at)));
                    let items = items.collect::<PyResult<Vec<_>>>()?;
                    PyList::new(self.py, items)?.into_any()
                }
                (None, _) | (_, View::Blank) => continue,
                (_, view) => self.occurrence(member, view)?,
            };
            let (py, name) = (self.py, member.name.local);
            let key = self.keys.entry(std::ptr::from_ref(member).addr());
            let (mut key, mut repeat) = (key.or_insert_with(|| PyString::new(py, name)).clone(), 1);
            while dict.contains(&key)? {
                repeat += 1;
                key = PyString::new(py, &format!("{name}{REPEAT}{repeat}"));
            }
            dict.set_item(key, value)?;
        }
        Ok(())
    }

    fn occurrence(&mut self, member: &Member, view: View<'_>) -> PyResult<Bound<'py, PyAny>> {
        match view {
            View::Simple(value) => self.simple(member, &value),
            View::Complex(content) => self.complex(content).map(Bound::into_any),
            _ => Ok(self.py.None().into_bound(self.py)),
        }
    }

    fn simple(&self, member: &Member, value: &Value<'_>) -> PyResult<Bound<'py, PyAny>> {
        let py = self.py;
        let is_exact = |moment: &Moment| {
            (1..=9999).contains(&moment.year) && moment.nanosecond.is_multiple_of(1000)
        };
        match value {
            Value::Str(text) => text.as_ref().into_bound_py_any(py),
            Value::Bytes(bytes) => Ok(PyBytes::new(py, bytes).into_any()),
            Value::Bool(is_true) => is_true.into_bound_py_any(py),
            Value::Int(number) => match i64::try_from(*number) {
                Ok(small) => small.into_bound_py_any(py),
                Err(_) => number.into_bound_py_any(py),
            },
            // `int` refuses a long string, but not a long decimal.
            Value::BigInt(_) => {
                (py.get_type::<PyInt>()).call1((self.decimal.call1((value.to_string(),))?,))
            }
            Value::Decimal {
                unscaled,
                scale: scale @ 1..,
            } => self.decimal.call1((format!("{unscaled}e-{scale}"),)),
            Value::Decimal { .. } | Value::BigDecimal(_) => {
                self.decimal.call1((value.to_string(),))
            }
            Value::Float(number) => number.into_bound_py_any(py),
            Value::Double(number) => number.into_bound_py_any(py),
            Value::Date(date) if is_exact(date) && has_implied_zone(member, date) => {
                PyDate::new(py, date.year, date.month, date.day).map(Bound::into_any)
            }
            Value::Time(at) if is_exact(at) => {
                let (zone, micro) = (zone(py, at)?, at.nanosecond / 1000);
                PyTime::new(py, at.hour, at.minute, at.second, micro, zone.as_ref())
                    .map(Bound::into_any)
            }
            Value::DateTime(at) if is_exact(at) => {
                let (zone, micro) = (zone(py, at)?, at.nanosecond / 1000);
                let Moment {
                    year, month, day, ..
                } = *at;
                PyDateTime::new(
                    py,
                    year,
                    month,
                    day,
                    at.hour,
                    at.minute,
                    at.second,
                    micro,
                    zone.as_ref(),
                )
                .map(Bound::into_any)
            }
            Value::Date(_) | Value::Time(_) | Value::DateTime(_) => {
                value.to_string().into_bound_py_any(py)
            }
        }
    }
}

fn zone<'py>(py: Python<'py>, moment: &Moment) -> PyResult<Option<Bound<'py, PyTzInfo>>> {
    let zone = |seconds| PyTzInfo::fixed_offset(py, PyDelta::new(py, 0, seconds, 0, true)?);
    moment.offset.map(zone).transpose()
}

/// Whether a date loses nothing without its zone, which Python's dates do not have: unparsing then
/// takes that of `calendarTimeZone`.
fn has_implied_zone(member: &Member, date: &Moment) -> bool {
    let implies = |calendar: &TextCalendar| match calendar.zone {
        CalendarZone::Unknown => false,
        CalendarZone::Offset(seconds) => date.offset == Some(seconds),
        CalendarZone::Named { .. } => {
            !calendar.lexical
                && !calendar
                    .pattern
                    .contains(|letter| "zZOvVxXI".contains(letter))
        }
    };
    let form = (member.element.and_then(|element| element.simple)).map(|simple| simple.form);
    date.offset.is_none()
        || match form {
            Some(SimpleForm::Text(text)) => {
                matches!(text.form, TextForm::Calendar(calendar) if implies(calendar))
            }
            Some(SimpleForm::Binary {
                form: BinaryForm::Calendar(BinaryCalendar::Packed { digits, .. }),
                ..
            }) => implies(digits),
            _ => false,
        }
}
