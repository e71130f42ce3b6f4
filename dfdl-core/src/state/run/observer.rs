//! Watching the parser. An observer makes the first pass the explaining one, so no other pass pays for it.

use std::sync::Arc;

use super::path_of;
use crate::base::error::{Error, quote};
use crate::plan::Member;
use crate::state::view::{Frame, Scope, View};

pub(crate) type Observer = Arc<dyn Fn(&Observation<'_>) + Send + Sync>;

/// The start or the end of one try at an element or a nested group.
pub(crate) struct Observation<'o> {
    pub frame: &'o Frame<'o>,
    pub event: Event<'o>,
    /// What is being parsed: the input, or what a layer decoded.
    #[allow(dead_code, reason = "only `explain` shows the data")]
    pub data: &'o [u8],
    /// Where the parser is in `data`, in bits.
    pub position: u64,
}

pub(crate) enum Event<'o> {
    Began,
    /// Backtracking may still discard it.
    Parsed(View<'o>),
    Failed(Option<&'o Error>),
}

impl Observation<'_> {
    /// The member and the index of its occurrence, unless it is a nested group.
    pub fn element(&self) -> Option<(&Member<'_>, usize)> {
        match self.frame.scope {
            Scope::Member { member, index, .. } => member.element.map(|_| (member, index)),
            Scope::Partial(_) => None,
        }
    }

    /// The line of a trace, which shows only elements.
    pub fn line(&self) -> Option<String> {
        self.element()?;
        let event = match &self.event {
            Event::Began => "?".to_owned(),
            Event::Failed(error) => format!("failed: {}", error.map_or("", Error::message)),
            Event::Parsed(View::Simple(value)) => format!("= {}", quote(&value.to_string())),
            Event::Parsed(View::Nil) => "= nil".to_owned(),
            Event::Parsed(View::Complex(_)) => "done".to_owned(),
            Event::Parsed(_) => "is empty".to_owned(),
        };
        let offset = bytes_and_bits(self.position);
        Some(format!("{offset:>8} {} {event}", path_of(self.frame)))
    }
}

/// A number of bytes, with any further bits after a point.
pub(crate) fn bytes_and_bits(bits: u64) -> String {
    match bits % 8 {
        0 => format!("{}", bits / 8),
        rest => format!("{}.{rest}", bits / 8),
    }
}
