//! The values of one column while they gather.

use arrow_buffer::{BooleanBuffer, BooleanBufferBuilder, Buffer, MutableBuffer};
use arrow_data::ArrayData;
use arrow_schema::{ArrowError, DataType, TimeUnit};
use dfdl_core::__private::View;
use dfdl_core::__private::tables::Cells;
use dfdl_model::value::{Moment, Value};

const DAY_SECONDS: i64 = 86_400;
const SECOND_NANOSECONDS: u32 = 1_000_000_000;

/// How a value is stored.
#[derive(Clone, Copy)]
enum Kind {
    /// An integer or a decimal, of which `least` and `most` are the unscaled bounds.
    Number {
        scale: i32,
        least: i128,
        most: i128,
    },
    Float,
    Double,
    /// A byte for each, until the batch is made.
    Boolean,
    Date,
    Time {
        per_second: u32,
    },
    Timestamp {
        per_second: u32,
    },
    /// Text, bytes or a list: the offset at which each value ends, after a first of 0.
    Offsets,
    Struct,
}

pub(crate) struct Column {
    kind: Kind,
    /// The bytes of each entry of `values`.
    width: usize,
    len: usize,
    values: MutableBuffer,
    /// What the offsets of text or bytes point into.
    bytes: Vec<u8>,
    /// It ends at the last null.
    validity: BooleanBufferBuilder,
}

impl Column {
    pub fn new(data_type: &DataType) -> Self {
        let width = match data_type {
            DataType::Struct(_) => 0,
            DataType::Boolean => 1,
            other => other.primitive_width().unwrap_or(size_of::<i32>()),
        };
        let number = |scale, least, most| Kind::Number { scale, least, most };
        let per_second = |unit| match unit {
            TimeUnit::Nanosecond => SECOND_NANOSECONDS,
            _ => 1_000_000,
        };
        let kind = match *data_type {
            DataType::Decimal128(precision, scale) => {
                let most = 10_i128.pow(precision.into()) - 1;
                number(scale.into(), -most, most)
            }
            _ if data_type.is_unsigned_integer() => number(0, 0, (1 << (8 * width)) - 1),
            _ if data_type.is_signed_integer() => {
                number(0, -1 << (8 * width - 1), (1 << (8 * width - 1)) - 1)
            }
            DataType::Float32 => Kind::Float,
            DataType::Float64 => Kind::Double,
            DataType::Boolean => Kind::Boolean,
            DataType::Date32 => Kind::Date,
            DataType::Time64(unit) => Kind::Time {
                per_second: per_second(unit),
            },
            DataType::Timestamp(unit, _) => Kind::Timestamp {
                per_second: per_second(unit),
            },
            DataType::Struct(_) => Kind::Struct,
            _ => Kind::Offsets,
        };
        Self::empty(kind, width, 0, 0)
    }

    /// A column with room for so many bytes of values and of text.
    fn empty(kind: Kind, width: usize, values: usize, bytes: usize) -> Self {
        let mut values = MutableBuffer::new(values);
        if let Kind::Offsets = kind {
            values.push(0_i32);
        }
        Self {
            kind,
            width,
            len: 0,
            values,
            bytes: Vec::with_capacity(bytes),
            validity: BooleanBufferBuilder::new(0),
        }
    }

    /// Where the items of a list end, or the bytes of text, after so many values at most.
    pub fn end_after(&self, count: usize) -> usize {
        self.values.typed_data::<i32>()[count.min(self.len)] as usize
    }

    /// Adds nulls up to a length. A value that is absent is left for this to fill in.
    #[inline]
    pub fn pad(&mut self, len: usize) {
        if self.len < len {
            self.add_nulls(len - self.len);
        }
    }

    fn add_nulls(&mut self, count: usize) {
        (self.validity).append_n(self.len - self.validity.len(), true);
        self.validity.append_n(count, false);
        match self.kind {
            Kind::Offsets => {
                let end = self.end_after(self.len) as i32;
                self.values.extend(std::iter::repeat_n(end, count));
            }
            _ => self.values.extend_zeros(count * self.width),
        }
        self.len += count;
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        self.validity.truncate(self.len);
        let has_offsets = matches!(self.kind, Kind::Offsets);
        if has_offsets {
            self.bytes.truncate(self.end_after(self.len));
        }
        (self.values).truncate((self.len + usize::from(has_offsets)) * self.width);
    }

    /// Notes that so many more complex elements are there.
    pub fn add_complex(&mut self, count: usize) {
        if let Kind::Boolean = self.kind {
            self.values.resize(self.len + count, 1);
        }
        self.len += count;
    }

    /// Adds a list or text that ends at an offset, if Arrow's offsets can hold that.
    #[inline]
    pub fn add_end(&mut self, end: usize) -> bool {
        self.add(i32::try_from(end).ok())
    }

    #[inline(always)]
    fn add<T: arrow_buffer::ToByteSlice>(&mut self, value: Option<T>) -> bool {
        let Some(value) = value else { return false };
        self.values.push(value);
        self.len += 1;
        true
    }

    #[inline(always)]
    fn add_number(&mut self, unscaled: i128) -> bool {
        match self.width {
            16 => self.add(Some(unscaled)),
            8 => self.add(Some(unscaled as i64)),
            4 => self.add(Some(unscaled as i32)),
            2 => self.add(Some(unscaled as i16)),
            _ => self.add(Some(unscaled as i8)),
        }
    }

    /// Adds a value, if the column holds it exactly.
    #[inline]
    pub fn add_value(&mut self, value: &Value<'_>) -> bool {
        match (self.kind, value) {
            (Kind::Offsets, Value::Str(text)) => self.add_bytes(text.as_bytes()),
            (Kind::Offsets, Value::Bytes(bytes)) => self.add_bytes(bytes),
            (Kind::Number { scale, least, most }, _) => unscaled(value, scale)
                .is_some_and(|number| (least..=most).contains(&number) && self.add_number(number)),
            (Kind::Float, &Value::Float(number)) => self.add(Some(number)),
            (Kind::Double, &Value::Double(number)) => self.add(Some(number)),
            (Kind::Boolean, &Value::Bool(is_true)) => self.add(Some(u8::from(is_true))),
            (Kind::Date, Value::Date(date)) => self.add(i32::try_from(date.days()).ok()),
            (Kind::Time { per_second }, Value::Time(time)) => self.add(ticks(
                time.utc_seconds().rem_euclid(DAY_SECONDS),
                time,
                per_second,
            )),
            (Kind::Timestamp { per_second }, Value::DateTime(moment)) => {
                self.add(ticks(moment.utc_seconds(), moment, per_second))
            }
            _ => false,
        }
    }

    #[inline]
    fn add_bytes(&mut self, bytes: &[u8]) -> bool {
        self.bytes.extend_from_slice(bytes);
        self.add_end(self.bytes.len())
    }

    /// Gives the values as an array, and starts again with room for about as many.
    pub fn finish(
        &mut self,
        data_type: &DataType,
        children: Vec<ArrayData>,
    ) -> Result<ArrayData, ArrowError> {
        let room = |len: usize| len + len / 16;
        let (values, bytes) = (room(self.values.len()), room(self.bytes.len()));
        let mut own = std::mem::replace(self, Self::empty(self.kind, self.width, values, bytes));
        let validity = (!own.validity.is_empty()).then(|| {
            own.validity.append_n(own.len - own.validity.len(), true);
            own.validity.finish().into_inner()
        });
        let buffers = match data_type {
            DataType::Struct(_) => Vec::new(),
            DataType::Utf8 | DataType::Binary => {
                vec![own.values.into(), Buffer::from_vec(own.bytes)]
            }
            DataType::Boolean => {
                let bits = BooleanBuffer::collect_bool(own.len, |at| own.values[at] != 0);
                vec![bits.into_inner()]
            }
            _ => vec![own.values.into()],
        };
        ArrayData::try_new(data_type.clone(), own.len, validity, 0, buffers, children)
    }
}

impl Cells for Column {
    #[inline(always)]
    fn number(&mut self, unscaled: i64, own: i32) -> bool {
        let unscaled = i128::from(unscaled);
        match self.kind {
            Kind::Number { scale, least, most } if scale == own => {
                least <= unscaled && unscaled <= most && self.add_number(unscaled)
            }
            _ => self.any(View::Simple(Value::Decimal {
                unscaled,
                scale: own,
            })),
        }
    }

    #[inline(always)]
    fn text(&mut self, append: impl FnOnce(&mut Vec<u8>) -> bool) -> bool {
        append(&mut self.bytes) && self.add_end(self.bytes.len())
    }

    #[inline(never)]
    fn any(&mut self, view: View<'_>) -> bool {
        match view {
            View::Simple(value) => self.add_value(&value),
            View::Nil => {
                self.add_nulls(1);
                true
            }
            _ => false,
        }
    }
}

/// The integer that stands for a number at a scale, if one does so exactly.
#[inline]
fn unscaled(value: &Value<'_>, scale: i32) -> Option<i128> {
    let (digits, own) = match value {
        &Value::Int(number) => (number, 0),
        &Value::Decimal { unscaled, scale } => (unscaled, scale.into()),
        Value::BigDecimal(number) => {
            let (digits, own) = number.normalized().into_bigint_and_exponent();
            (digits.try_into().ok()?, own)
        }
        _ => return None,
    };
    let shift = i64::from(scale).checked_sub(own)?;
    if shift == 0 || digits == 0 {
        return Some(digits);
    }
    let factor = 10_i128.checked_pow(shift.unsigned_abs().try_into().ok()?)?;
    match shift > 0 {
        true => digits.checked_mul(factor),
        false => (digits % factor == 0).then(|| digits / factor),
    }
}

/// So many seconds and a moment's fraction of one, in a column's unit, if that is exact.
fn ticks(seconds: i64, moment: &Moment, per_second: u32) -> Option<i64> {
    let tick = SECOND_NANOSECONDS / per_second;
    let fraction = (moment.nanosecond.is_multiple_of(tick)).then(|| moment.nanosecond / tick)?;
    (seconds.checked_mul(per_second.into())?).checked_add(fraction.into())
}
