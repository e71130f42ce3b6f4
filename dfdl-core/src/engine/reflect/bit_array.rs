//! The codec of a `BitArray`.

use bitvec::prelude::{BitArray, BitOrder};
use bitvec::view::BitViewSized;

use super::{Input, Make, Show};
use crate::base::fault::Fault;
use crate::state::view::View;
use crate::value::types::bit_string::{array_of, digits_of};

/// An array whose first `N` bits are in the data.
pub struct Bits<const N: usize>;

impl<A: BitViewSized, O: BitOrder, const N: usize> Show<BitArray<A, O>> for Bits<N> {
    fn view(array: &BitArray<A, O>) -> View<'_> {
        digits_of(array.as_bitslice(), N).map_or_else(View::Invalid, View::Simple)
    }
}

impl<A: BitViewSized, O: BitOrder, const N: usize> Make<'_, BitArray<A, O>> for Bits<N> {
    fn simple(input: Input<'_>) -> Result<BitArray<A, O>, Fault> {
        match input {
            Input::Value(value) => array_of(&value, N),
            Input::Placeholder => Ok(BitArray::ZERO),
            Input::Nil => Err(input.refusal()),
        }
    }
}
