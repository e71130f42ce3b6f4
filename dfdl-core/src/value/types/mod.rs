//! The Rust types that stand for what the standard library has no type for.

#[cfg(feature = "bitvec")]
pub(crate) mod bit_string;
mod calendar;
#[cfg(feature = "serde")]
pub mod exact_number;
mod hidden;
mod nillable;

pub use calendar::{Date, DateTime, InvalidCalendar, Time};
pub use hidden::Hidden;
pub use nillable::Nillable;
