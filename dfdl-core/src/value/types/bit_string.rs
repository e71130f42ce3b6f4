//! The types of `bitvec`, as strings of the characters 0 and 1.

use bitvec::prelude::{BitArray, BitOrder, BitSlice, BitStore, BitVec};
use bitvec::view::BitViewSized;
use dfdl_model::value::Value;

use crate::base::fault::Fault;
use crate::value::native::{FromValue, ToValue};

/// The first `length` bits, unless a later one is set.
pub(crate) fn digits_of<T: BitStore, O: BitOrder>(
    bits: &BitSlice<T, O>,
    length: usize,
) -> Result<Value<'static>, Fault> {
    match bits.get(..length).zip(bits.get(length..)) {
        Some((used, spare)) if spare.not_any() => Ok(digits(used)),
        _ => Err(Fault::processing(format!(
            "the array must hold the element's {length} bits, and have none set after them"
        ))),
    }
}

fn digits<T: BitStore, O: BitOrder>(bits: &BitSlice<T, O>) -> Value<'static> {
    let digits = bits.iter().by_vals().map(|bit| if bit { '1' } else { '0' });
    Value::Str(digits.collect::<String>().into())
}

fn bits<'v>(value: &'v Value<'_>) -> Result<impl ExactSizeIterator<Item = bool> + 'v, Fault> {
    match value {
        Value::Str(digits) if digits.bytes().all(|digit| matches!(digit, b'0' | b'1')) => {
            Ok(digits.bytes().map(|digit| digit == b'1'))
        }
        _ => Err(Fault::processing("expected a string of 0 and 1")),
    }
}

/// An array that starts with exactly `length` bits, and is zero after them.
pub(crate) fn array_of<A: BitViewSized, O: BitOrder>(
    value: &Value<'_>,
    length: usize,
) -> Result<BitArray<A, O>, Fault> {
    let (bits, mut array) = (bits(value)?, BitArray::<A, O>::ZERO);
    if bits.len() != length || length > array.len() {
        let message = "the number of bits differs from the length of the field's array";
        return Err(Fault::processing(message));
    }
    bits.enumerate().for_each(|(at, bit)| array.set(at, bit));
    Ok(array)
}

impl<T: BitStore, O: BitOrder> ToValue for BitVec<T, O> {
    fn to_value(&self) -> Value<'_> {
        digits(self)
    }
}

impl<T: BitStore, O: BitOrder> FromValue<'_> for BitVec<T, O> {
    fn from_value(value: Value<'_>) -> Result<Self, Fault> {
        bits(&value).map(Iterator::collect)
    }

    fn placeholder() -> Self {
        Self::new()
    }
}
