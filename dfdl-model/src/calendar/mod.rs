//! Calendars (sections 13.11 to 13.13).

pub mod plan;
