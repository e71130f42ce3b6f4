//! Calendars in both directions.
