//! Turns an element's text into the value of its field.

use std::borrow::Cow;

use dfdl_model::calendar::{Field, Part, Symbol, parse_pattern};
use dfdl_model::value::{Moment, SimpleType, TOO_MANY_DIGITS, Value, parse_lexical_within};

use super::{Builder, Next};
use crate::Limits;
use crate::engine::reflect::{Slot, Target};
use crate::io::infoset::Arena;
use crate::io::infoset::source::{Problem, excerpt};
use crate::plan::{
    BinaryCalendar, BinaryForm, CalendarZone, Element, Member, Simple, SimpleForm, Text, TextForm,
};

/// What text and bytes can borrow from.
#[derive(Clone, Copy)]
pub(crate) struct Lender<'a> {
    /// As much of the input as is UTF-8, where it is in memory.
    pub input: &'a str,
    arena: Option<&'a Arena>,
}

impl<'a> Lender<'a> {
    pub fn new(input: &'a [u8], arena: Option<&'a Arena>) -> Self {
        let input = str::from_utf8(input)
            .unwrap_or_else(|_| input.utf8_chunks().next().map_or("", |chunk| chunk.valid()));
        Self { input, arena }
    }

    /// The value, borrowed from the input if it stands there as it is, or else from the arena.
    #[inline(always)]
    fn lend(self, value: Value<'_>, offset: u64) -> Value<'a> {
        if let Value::Str(text) = &value
            && let Ok(start) = usize::try_from(offset)
            && let Some(there) = self.input.get(start..start.saturating_add(text.len()))
            && (there.as_ptr() == text.as_ptr() || there == text)
        {
            return Value::Str(Cow::Borrowed(there));
        }
        match (value, self.arena) {
            (Value::Str(text), Some(arena)) => Value::Str(Cow::Borrowed(arena.0.alloc_str(&text))),
            (Value::Bytes(bytes), Some(arena)) => {
                Value::Bytes(Cow::Borrowed(arena.0.alloc_slice_copy(&bytes)))
            }
            (Value::Int(number), _) => Value::Int(number),
            (value, _) => value.into_owned(),
        }
    }

    /// Stores the text that was read at `offset`.
    #[inline]
    pub(super) fn store(
        self,
        text: &str,
        offset: u64,
        simple: &Simple,
        limits: &Limits,
        target: &mut dyn Target<'a>,
    ) -> Result<(), Problem> {
        let ty = simple.ty;
        let refused = |why: &str| {
            let message = format!("cannot read {} as {ty}: {why}", excerpt(text));
            if why == TOO_MANY_DIGITS {
                Problem::limit(message)
            } else {
                Problem::new(message)
            }
        };
        let parse = || parse(text, simple, limits);
        let value = self.lend(parse().map_err(refused)?, offset);
        let owned = matches!(
            value,
            Value::Str(Cow::Owned(_)) | Value::Bytes(Cow::Owned(_))
        );
        let stored = target.set_value(value).or_else(|fault| {
            match parse()
                .ok()
                .and_then(|value| without_idle_zone(&value, simple))
            {
                Some(value) => target.set_value(value),
                None => Err(fault),
            }
        });
        stored.map_err(|fault| match owned && fault.message.contains("borrow") {
            true => refused(
                "the field borrows, so the reader needs an `infoset::Arena` to hold this value",
            ),
            false => refused(&fault.message),
        })
    }
}

#[inline(always)]
fn parse<'t>(text: &'t str, simple: &Simple, limits: &Limits) -> Result<Value<'t>, &'static str> {
    match simple.ty {
        SimpleType::String => Ok(Value::Str(Cow::Borrowed(text))),
        ty => parse_lexical_within(ty, text, limits.digits, limits.exponent),
    }
}

impl<'a> Builder<'_, 'a> {
    /// Adds the next child to the slot in one step, if it is a plain occurrence of a simple element
    /// and has a good value. Otherwise nothing is read, and the usual steps take it or report it.
    #[inline(always)]
    pub(super) fn plain_simple(
        &mut self,
        member: &Member,
        element: &Element,
        slot: &mut dyn Slot<'a>,
    ) -> bool {
        let simple = element
            .simple
            .filter(|_| self.next == Next::Unread && element.occurs.max > 0);
        simple.is_some_and(|simple| self.push_plain(member, simple, slot))
    }

    fn push_plain(&mut self, member: &Member, simple: &Simple, slot: &mut dyn Slot<'a>) -> bool {
        let Some(plain) = self.source.peek_plain(&member.name) else {
            return false;
        };
        let (offset, len) = (plain.offset, plain.len);
        let is_taken = parse(plain.text, simple, &self.limits)
            .is_ok_and(|value| slot.push(Some(self.lender.lend(value, plain.text_offset))));
        if is_taken {
            self.tag.offset = offset;
            self.source.skip_plain(len);
        }
        is_taken
    }
}

/// A calendar without its zone, where the data has no place for one. A field with no room for an
/// offset can take that, and unparses to the same data.
fn without_idle_zone(value: &Value<'_>, simple: &Simple) -> Option<Value<'static>> {
    let (moment, wrap): (_, fn(_) -> _) = match *value {
        Value::Date(moment) => (moment, Value::Date),
        Value::Time(moment) => (moment, Value::Time),
        Value::DateTime(moment) => (moment, Value::DateTime),
        _ => return None,
    };
    let calendar = match simple.form {
        SimpleForm::Text(&Text {
            form: TextForm::Calendar(calendar),
            ..
        }) => calendar,
        SimpleForm::Binary {
            form: BinaryForm::Calendar(&BinaryCalendar::Packed { digits, .. }),
            ..
        } => digits,
        _ => return None,
    };
    let has_zone = |field: Field| field.symbol.is_zone() || field.symbol == Symbol::Iso8601;
    let idle = moment.offset.is_some()
        && !calendar.lexical
        && calendar.zone == CalendarZone::Unknown
        && !parse_pattern(calendar.pattern, simple.ty)
            .ok()?
            .iter()
            .filter_map(Part::field)
            .any(has_zone);
    idle.then(|| {
        wrap(Moment {
            offset: None,
            ..moment
        })
    })
}
