//! The values that properties have at one component, computed where the plan says so.

use std::borrow::Cow;

use dfdl_model::value::{Value, is_same};
use num_bigint::BigInt;

use super::Run;
use crate::base::bits::{BitBuffer, read_bits};
use crate::base::fault::Fault;
use crate::base::limits::Limits;
use crate::plan::{
    BitOrder, ByteOrder, Charset, Element, Encoding, EncodingErrorPolicy, Expression, Fill,
    Framing, Keyword, Length, Logical, Nil, NilValue, Prop, Simple, SimpleType, Term, Text,
    Utf16Width, name_key,
};
use crate::state::view::Frame;
use crate::value::boolean;
use crate::value::encoding::Codec;
use crate::value::host::Host;

/// The data ahead of a parser. An unparser has none.
#[derive(Clone, Copy)]
pub(crate) struct Ahead<'s> {
    pub data: &'s [u8],
    pub at: u64,
    pub end: u64,
    pub order: BitOrder,
}

impl Ahead<'_> {
    pub const NONE: Ahead<'static> = Ahead {
        data: &[],
        at: 0,
        end: 0,
        order: BitOrder::MostSignificantBitFirst,
    };
}

#[derive(Clone, Copy)]
pub(crate) struct Site<'s> {
    pub run: &'s Run,
    pub frame: &'s Frame<'s>,
    pub ahead: Ahead<'s>,
}

impl Site<'_> {
    #[inline]
    pub fn string<'v>(&'v self, expression: &'v Expression) -> Result<Cow<'v, str>, Fault> {
        // Some formats take their encoding and every delimiter from a variable.
        match expression.term {
            Term::Variable(_, key) => self
                .run
                .variables
                .read_text(key)
                .map_or_else(|| self.evaluated_string(expression), |text| Ok(text.into())),
            _ => self.evaluated_string(expression),
        }
    }

    fn evaluated_string<'v>(&'v self, expression: &'v Expression) -> Result<Cow<'v, str>, Fault> {
        Ok(match self.evaluate(expression)? {
            Value::Str(text) => text,
            other => other.to_string().into(),
        })
    }

    #[inline]
    pub fn text<'v>(&'v self, property: Prop<'v, &'v str>) -> Result<Cow<'v, str>, Fault> {
        match property {
            Prop::Const(text) => Ok(text.into()),
            Prop::Computed(expression) => self.string(expression),
        }
    }

    /// A length or a count.
    #[inline]
    pub fn count(&self, property: Prop<u64>) -> Result<u64, Fault> {
        let expression = match property {
            Prop::Const(count) => return Ok(count),
            Prop::Computed(expression) => expression,
        };
        let count = match self.integer(expression)? {
            Some(count @ ..0) => {
                return Err(Fault::schema(format!(
                    "a length or count cannot be negative, and `{}` is {count}",
                    expression.text
                )));
            }
            count => count.and_then(|count| u64::try_from(count).ok()),
        };
        count.ok_or_else(|| Fault::processing("expected a length or count that fits in 64 bits"))
    }

    #[inline]
    pub fn byte_order(
        &self,
        property: Prop<ByteOrder>,
        bit_order: BitOrder,
    ) -> Result<ByteOrder, Fault> {
        let expression = match property {
            Prop::Const(order) => return Ok(order),
            Prop::Computed(expression) => expression,
        };
        let word = self.string(expression)?;
        match ByteOrder::from_word(&word) {
            None => Err(Fault::schema(format!("`{word}` is not a `byteOrder`"))),
            Some(ByteOrder::BigEndian) if bit_order == BitOrder::LeastSignificantBitFirst => Err(
                Fault::schema("`bigEndian` cannot be used with `leastSignificantBitFirst`"),
            ),
            Some(order) => Ok(order),
        }
    }

    #[inline]
    pub fn codec(&self, charset: &Charset, order: BitOrder) -> Result<Codec, Fault> {
        let encoding = match charset.encoding {
            Prop::Const(encoding) => encoding,
            Prop::Computed(expression) => self.computed_encoding(expression)?,
        };
        Ok(Codec::new(
            encoding,
            charset.errors,
            charset.utf16_width,
            order,
        ))
    }

    fn computed_encoding(&self, expression: &Expression) -> Result<Encoding, Fault> {
        let name = self.string(expression)?;
        let key = name_key(&name);
        if let Some((_, encoding)) = self
            .run
            .computed_encoding
            .get()
            .filter(|&(last, _)| last == key)
        {
            return Ok(encoding);
        }
        let encoding = Encoding::from_name(&name).filter(|encoding| encoding.alignment() == 8);
        let encoding = encoding.ok_or_else(|| {
            Fault::schema(format!(
                "`{name}` is not an encoding that an expression can choose"
            ))
        })?;
        if !encoding.is_built_in() {
            return Err(Fault::schema(dfdl_model::encoding::NEEDS_CODE_PAGES));
        }
        self.run.computed_encoding.set(Some((key, encoding)));
        Ok(encoding)
    }

    /// The representations of true and false.
    pub fn boolean_reps<'v>(
        &'v self,
        element: &Element,
        text: &Text,
        true_rep: Prop<'v, &'v str>,
        false_rep: Prop<'v, &'v str>,
    ) -> Result<(Cow<'v, str>, Cow<'v, str>), Fault> {
        let is_computed = !matches!((true_rep, false_rep), (Prop::Const(_), Prop::Const(_)));
        let is_padded = text
            .padding
            .is_some_and(|padding| padding.pad && padding.trim);
        let reps = (self.text(true_rep)?, self.text(false_rep)?);
        if is_computed && !is_padded && matches!(element.length, Length::Specified { .. }) {
            boolean::check_lengths(&reps.0, &reps.1)?;
        }
        Ok(reps)
    }

    pub fn fill_byte(&self, framing: &Framing) -> Result<u8, Fault> {
        let (character, charset) = match framing.fill {
            Fill::Byte(byte) => return Ok(byte),
            Fill::Char(character, charset) => (character, charset),
        };
        let codec = self.codec(charset, framing.bit_order)?;
        if character.is_ascii() && codec.encoding().is_ascii_compatible() {
            return Ok(character as u8);
        }
        // A substitute for the character would be no fill that the schema asks for.
        let (policy, width) = (EncodingErrorPolicy::Error, Utf16Width::Fixed);
        let exact = Codec::new(codec.encoding(), policy, width, framing.bit_order);
        let mut encoded = BitBuffer::new();
        let outcome = exact.encode(character.encode_utf8(&mut [0; 4]), &mut encoded);
        match encoded.len() {
            8 if outcome.is_ok() => Ok(encoded.as_bytes()[0]),
            _ => Err(Fault::schema(format!(
                "the `fillByte` is not one byte in {}",
                codec.encoding().name()
            ))),
        }
    }
}

impl Site<'_> {
    /// `dfdlx:lookAhead`: the unsigned integer in `bits` bits, `offset` bits ahead.
    pub fn look_ahead(&self, offset: u64, bits: u64) -> Result<Value<'static>, Fault> {
        let Ahead {
            data,
            at,
            end,
            order,
        } = self.ahead;
        if self.run.unparsing {
            return Err(Fault::schema(
                "`dfdlx:lookAhead` cannot be used when unparsing",
            ));
        }
        if bits / 3 > self.run.options.limits.digits as u64 {
            return Err(Fault::limit(
                "`dfdlx:lookAhead` asks for a number with too many digits (`Limits::digits`)",
            ));
        }
        let start = at.saturating_add(offset);
        if start.saturating_add(bits) > end {
            self.run.starved.set(true);
            return Err(Fault::processing(
                "expected enough data for `dfdlx:lookAhead`",
            ));
        }
        if bits <= 64 {
            return Ok(Value::Int(
                read_bits(data, start, bits as u32, order).into(),
            ));
        }
        let mut number = BigInt::ZERO;
        for done in (0..bits).step_by(64) {
            let count = (bits - done).min(64);
            let word = BigInt::from(read_bits(data, start + done, count as u32, order));
            number = match order {
                BitOrder::MostSignificantBitFirst => number << count | word,
                BitOrder::LeastSignificantBitFirst => number | word << done,
            };
        }
        Ok(Value::from_big_int(number))
    }
}

impl Host for Site<'_> {
    fn limits(&self) -> &Limits {
        &self.run.options.limits
    }

    fn computed<'h>(&'h self, expression: &'h Expression) -> Result<Cow<'h, str>, Fault> {
        self.string(expression)
    }
}

/// A default, nil or stop value, which the planner has checked.
pub(crate) fn logical_value(logical: Logical<'_>, ty: SimpleType) -> Result<Value<'_>, Fault> {
    logical.value(ty).map_err(Fault::schema)
}

/// Whether a value is one of a list of logical values.
pub(crate) fn is_among(values: &[Logical], ty: SimpleType, value: &Value<'_>) -> bool {
    let is_it = |listed: &Logical| listed.value(ty).is_ok_and(|listed| is_same(&listed, value));
    values.iter().any(is_it)
}

/// Whether a value is one of an element's logical nil values.
pub(crate) fn is_logical_nil(nil: &Nil, simple: &Simple, value: &Value<'_>) -> bool {
    let NilValue::Logical {
        values,
        ignore_case,
    } = nil.value
    else {
        return false;
    };
    match value {
        Value::Str(text) if ignore_case => values
            .iter()
            .any(|nil| nil.lexical.to_lowercase() == text.to_lowercase()),
        _ => is_among(values, simple.ty, value),
    }
}
