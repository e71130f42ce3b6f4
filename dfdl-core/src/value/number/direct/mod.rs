//! Routines for the common numbers, which expansions and the engine call on slices of bytes.
//!
//! Each gives `None` for whatever it leaves to the general routines, errors included.

mod mainframe;
mod plain;
mod varint;

pub use self::mainframe::{read_packed, read_zoned, rescale, write_packed, write_zoned};
pub(crate) use self::mainframe::{read_packed_field, sixteen_digits};
pub use self::plain::*;
pub use self::varint::*;

/// The powers of ten that a `u64` holds.
const POWERS: [u64; 20] = {
    let mut powers = [1; 20];
    let mut at = 1;
    while at < powers.len() {
        powers[at] = powers[at - 1] * 10;
        at += 1;
    }
    powers
};

/// A magnitude with its sign, if that is allowed and an `i64` holds it.
#[inline]
pub(super) fn with_sign(magnitude: u64, negative: bool, signed: bool) -> Option<i64> {
    let magnitude = i64::try_from(magnitude)
        .ok()
        .filter(|_| signed || !negative)?;
    Some(if negative { -magnitude } else { magnitude })
}
