//! Simple values that are not Rust primitives, and the conversions that have no quick path.

use std::borrow::Cow;

use dfdl_model::value::Value;

use super::{Node, Slot, Step, Stop, Variables, Writer, decode, known};
use crate::base::fault::{Fault, FaultKind};
use crate::base::limits::Limits;
use crate::engine::reflect::{Input, Make};
use crate::plan::{
    BinaryForm, Encoding, Expression, Group, Member, Prop, Simple, SimpleForm, SimpleType, Term,
    TextForm, ZonedBytes,
};
use crate::state::view::View;
use crate::value::host::Host;
use crate::value::number::direct::{read_u64, rescale, write_zoned};
use crate::value::{boolean, calendar, number};

#[inline(always)]
fn stop(fault: Fault) -> Stop {
    if fault.kind == FaultKind::Processing {
        Stop::Failed
    } else {
        Stop::Defer
    }
}

/// The field's own type, from a value.
#[inline(always)]
pub fn make<'a, T, C: Make<'a, T>>(value: Value<'a>) -> Step<T> {
    C::simple(Input::Value(value)).map_err(stop)
}

#[inline(always)]
pub fn nil<'a, T, C: Make<'a, T>>() -> Step<T> {
    C::simple(Input::Nil).map_err(stop)
}

#[inline(always)]
pub fn value_of(view: View<'_>) -> Step<Value<'_>> {
    match view {
        View::Simple(value) => Ok(value),
        _ => Err(Stop::Defer.rarely()),
    }
}

#[inline(always)]
pub fn text_of<'v>(value: &'v Value<'_>) -> Step<&'v str> {
    if let Value::Str(text) = value {
        Ok(text)
    } else {
        Err(Stop::Defer.rarely())
    }
}

#[inline(always)]
pub fn bytes_of<'v>(value: &'v Value<'_>) -> Step<&'v [u8]> {
    if let Value::Bytes(bytes) = value {
        Ok(bytes)
    } else {
        Err(Stop::Defer.rarely())
    }
}

/// An integer or a decimal as its unscaled value and its scale, if those are small.
#[inline(always)]
pub fn scaled(value: &Value<'_>) -> Option<(i64, u32)> {
    match *value {
        Value::Int(whole) => Some((whole.try_into().ok()?, 0)),
        Value::Decimal { unscaled, scale } => {
            Some((unscaled.try_into().ok()?, scale.try_into().ok()?))
        }
        _ => None,
    }
}

/// The unscaled value of a number at a scale that is no smaller than its own.
#[inline(always)]
pub fn at_scale(number: Option<(i64, u32)>, scale: u32) -> Step<i64> {
    known(number.and_then(|(unscaled, own)| rescale(unscaled, own, scale)))
}

#[inline(always)]
pub fn decimal((unscaled, scale): (i64, u32)) -> Value<'static> {
    Value::Decimal {
        unscaled: unscaled.into(),
        scale: scale as i32,
    }
}

/// An integer that a quick conversion gave, if it is in the range of `ty`.
#[inline(always)]
pub fn held<T: Copy + Into<i128>>(whole: Option<T>, ty: SimpleType) -> Option<T> {
    whole.filter(|&whole| ty.holds_int(whole.into()))
}

/// An integer as a word, if it is one and in the range of `ty`.
#[inline(always)]
pub fn word_of<T: TryFrom<i128>>(whole: impl TryInto<i128>, ty: SimpleType) -> Option<T> {
    held(whole.try_into().ok(), ty)?.try_into().ok()
}

/// The length in a prefix of plain digits.
#[inline]
pub fn prefix_length(digits: &[u8], ty: SimpleType) -> Step<u64> {
    known(held(read_u64(digits), ty))
}

#[inline(always)]
pub fn int_of(value: Value<'_>) -> Step<i64> {
    Node::of_value(&value).int()
}

#[inline(always)]
pub fn bool_of(value: Value<'_>) -> Step<bool> {
    Node::of_value(&value).bool()
}

/// A zoned number that has as many digits as its pattern.
pub struct Zoned<const N: usize>([u8; N]);

impl<const N: usize> Zoned<N> {
    #[inline(always)]
    pub fn of(unscaled: i64, layout: ZonedBytes) -> Option<Self> {
        let mut bytes = [0; N];
        write_zoned(unscaled, layout, &mut bytes).map(|()| Self(bytes))
    }

    #[inline(always)]
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

/// A simple member, for the general conversions.
#[derive(Clone, Copy)]
pub struct Converter<'l> {
    pub member: &'static Member<'static>,
    pub limits: &'l Limits,
    pub variables: &'l Variables<'l>,
}

impl Host for Converter<'_> {
    fn limits(&self) -> &Limits {
        self.limits
    }

    fn computed<'h>(&'h self, expression: &'h Expression) -> Result<Cow<'h, str>, Fault> {
        let Term::Variable(_, key) = expression.term else {
            return Err(Fault::pending());
        };
        let text = self.variables.text(key);
        text.map(Cow::Borrowed).map_err(|_| Fault::pending())
    }
}

impl<'l> Converter<'l> {
    #[inline(always)]
    pub fn new(
        group: &'static Group<'static>,
        index: usize,
        limits: &'l Limits,
        variables: &'l Variables<'l>,
    ) -> Self {
        Self {
            member: &group.members[index],
            limits,
            variables,
        }
    }

    pub(super) fn simple(self) -> Step<&'static Simple<'static>> {
        known(self.member.element.and_then(|element| element.simple))
    }

    fn form(self) -> Step<(SimpleForm<'static>, SimpleType)> {
        let simple = self.simple()?;
        Ok((simple.form, simple.rep_type.unwrap_or(simple.ty)))
    }

    /// The field's own type, from trimmed text. If trimming `lost_zeros`, the general routine tries
    /// again with one put back.
    #[inline(never)]
    pub fn read<'a, T, C: Make<'a, T>>(
        self,
        bytes: &[u8],
        encoding: Encoding,
        lost_zeros: bool,
    ) -> Step<T> {
        match self.parse_text(bytes, encoding) {
            Err(_) if lost_zeros => Err(Stop::Defer),
            value => make::<T, C>(value?),
        }
    }

    #[inline(never)]
    pub fn write(self, writer: &mut Writer<'_>, value: Value<'_>, slot: Slot<'_>) -> Step<()> {
        writer.text(&self.format_text(&value)?, slot)
    }

    /// The value of trimmed text.
    fn parse_text(self, bytes: &[u8], encoding: Encoding) -> Step<Value<'static>> {
        let ((SimpleForm::Text(form), ty), text) = (self.form()?, decode(bytes, encoding)?) else {
            return Err(Stop::Defer.rarely());
        };
        match form.form {
            TextForm::Number(number) => number::parse_text(number, ty, &text, &self),
            TextForm::Calendar(calendar) => calendar::parse_text(calendar, ty, &text, &self),
            TextForm::Boolean {
                true_rep: Prop::Const(true_rep),
                false_rep: Prop::Const(false_rep),
                ignore_case,
            } => boolean::parse_text(&text, true_rep, false_rep, ignore_case).map(Value::Bool),
            _ => Err(Fault::pending()),
        }
        .map_err(stop)
    }

    fn format_text(self, value: &Value<'_>) -> Step<Cow<'static, str>> {
        let ((SimpleForm::Text(form), ty), mut text) = (self.form()?, String::new()) else {
            return Err(Stop::Defer.rarely());
        };
        match (form.form, value) {
            (TextForm::Number(number), _) => {
                number::format_text(number, ty, value, &self, &mut text).map(|()| text.into())
            }
            (TextForm::Calendar(calendar), _) => {
                calendar::format_text(calendar, ty, value, &self, &mut text).map(|()| text.into())
            }
            (
                TextForm::Boolean {
                    true_rep: Prop::Const(rep),
                    ..
                },
                Value::Bool(true),
            )
            | (
                TextForm::Boolean {
                    false_rep: Prop::Const(rep),
                    ..
                },
                Value::Bool(false),
            ) => boolean::first_text(rep),
            _ => Err(Fault::pending()),
        }
        .map_err(|_| Stop::Defer)
    }

    /// The value of big-endian bytes.
    pub fn parse_binary(self, bytes: &[u8]) -> Step<Value<'static>> {
        let ((SimpleForm::Binary { form, .. }, ty), bits) = (self.form()?, 8 * bytes.len() as u64)
        else {
            return Err(Stop::Defer.rarely());
        };
        match form {
            BinaryForm::Number(number) => number::parse_binary(number, ty, bytes, bits, &self),
            BinaryForm::Calendar(calendar) => {
                calendar::parse_binary(calendar, ty, bytes, bits, &self)
            }
            BinaryForm::Boolean { .. } => Err(Fault::pending()),
        }
        .map_err(stop)
    }

    pub fn format_binary<const N: usize>(self, value: &Value<'_>) -> Step<[u8; N]> {
        let ((SimpleForm::Binary { form, .. }, ty), mut bytes) = (self.form()?, Vec::new()) else {
            return Err(Stop::Defer.rarely());
        };
        let written = match form {
            BinaryForm::Number(number) => {
                number::format_binary(number, ty, value, Some(8 * N as u64), &self, &mut bytes)
            }
            BinaryForm::Calendar(calendar) => {
                calendar::format_binary(calendar, ty, value, Some(8 * N as u64), &self, &mut bytes)
            }
            BinaryForm::Boolean { .. } => Err(Fault::pending()),
        };
        known(written.ok().and_then(|_| bytes.try_into().ok()))
    }
}
