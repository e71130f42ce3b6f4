//! Calendars (sections 13.11 to 13.13).

mod binary;
mod language;
mod pattern;
pub mod plan;
mod text;

pub use binary::plan_binary_calendar;
pub use language::{Language, check_language_tag};
pub use pattern::{FRACTION_DIGITS, Field, Part, Symbol, parse_pattern};
pub use text::plan_text_calendar;
