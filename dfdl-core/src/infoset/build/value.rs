//! Turns an element's text into the value of its field.

use std::borrow::Cow;

use dfdl_model::value::{SimpleType, TOO_MANY_DIGITS, Value, parse_lexical_within};

use super::Builder;
use crate::infoset::Arena;
use crate::infoset::source::{Problem, excerpt};
use crate::reflect::Target;

/// What text and bytes can borrow from.
#[derive(Clone, Copy)]
pub(crate) struct Lender<'a> {
    pub input: &'a [u8],
    pub arena: Option<&'a Arena>,
}

impl<'a> Lender<'a> {
    /// The value, borrowed from the input if it stands there as it is, or else from the arena.
    fn lend(self, value: Value<'_>, offset: u64) -> Value<'a> {
        if let Value::Str(text) = &value
            && let Some(rest) = usize::try_from(offset)
                .ok()
                .and_then(|offset| self.input.get(offset..))
            && rest.starts_with(text.as_bytes())
            && let Ok(text) = str::from_utf8(&rest[..text.len()])
        {
            return Value::Str(Cow::Borrowed(text));
        }
        match (value, self.arena) {
            (Value::Str(text), Some(arena)) => Value::Str(Cow::Borrowed(arena.0.alloc_str(&text))),
            (Value::Bytes(bytes), Some(arena)) => {
                Value::Bytes(Cow::Borrowed(arena.0.alloc_slice_copy(&bytes)))
            }
            (value, _) => value.into_owned(),
        }
    }
}

impl<'a> Builder<'_, 'a> {
    /// Stores the text that was read at `offset`.
    pub(super) fn store(
        &self,
        ty: SimpleType,
        offset: u64,
        target: &mut dyn Target<'a>,
    ) -> Result<(), Problem> {
        let text = self.text.as_str();
        let refused = |why: &str| {
            let message = format!("cannot read {} as {ty}: {why}", excerpt(text));
            if why == TOO_MANY_DIGITS {
                Problem::limit(message)
            } else {
                Problem::new(message)
            }
        };
        let value = parse_lexical_within(ty, text, self.limits.digits, self.limits.exponent)
            .map_err(refused)?;
        let value = self.lender.lend(value, offset);
        let owned = matches!(
            value,
            Value::Str(Cow::Owned(_)) | Value::Bytes(Cow::Owned(_))
        );
        target
            .set_value(value)
            .map_err(|fault| match owned && fault.message.contains("borrow") {
                true => refused(
                    "the field borrows, so the reader needs an `infoset::Arena` to hold this value",
                ),
                false => refused(&fault.message),
            })
    }
}
