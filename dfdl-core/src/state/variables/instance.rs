//! One instance of a variable (section 18.2.2).

use std::cell::Cell;

use dfdl_model::value::{Value, compare};

/// When something happened, on a clock that backtracking turns back. Zero is never.
pub(super) type Tick = u64;

#[derive(Clone, Default)]
pub(super) enum Held {
    #[default]
    Nothing,
    /// A later pass of the unparser will know it.
    Pending,
    Value(Value<'static>),
}

impl Held {
    #[inline]
    pub fn or<'h>(&'h self, other: &'h Self) -> &'h Self {
        if matches!(self, Self::Nothing) {
            other
        } else {
            self
        }
    }

    /// Whether it would prove wrong a default that has been read. Setting the same value again does
    /// not, and is how a schema both writes and reads a byte order mark of its own.
    pub fn contradicts(&self, default: &Self) -> bool {
        match (self, default) {
            (Self::Value(value), Self::Value(default)) => {
                compare(value, default).is_none_or(|order| order.is_ne())
            }
            _ => false,
        }
    }
}

/// Each change bears its time, so that undoing needs no trail.
#[derive(Default)]
pub(super) struct Instance {
    pub default: Held,
    pub assigned: Held,
    pub set_at: Tick,
    pub read_at: Cell<Tick>,
    /// Whether the unparser asked for its value before it had one.
    pub awaited: Cell<bool>,
    /// Which scoped instance of its pass this is, counted from 1. Zero for a global one.
    pub ordinal: u64,
}

impl Instance {
    /// Undoes what happened after `time`.
    pub fn rewind(&mut self, time: Tick) {
        if self.read_at.get() > time {
            self.read_at.set(0);
        }
        if self.set_at > time {
            (self.set_at, self.assigned) = (0, Held::Nothing);
        }
    }
}
