//! What the builder asks of a format's reader.

use std::{fmt, io};

use dfdl_model::plan::name_key;

use super::input::Position;
use crate::ErrorKind;
use crate::plan::Name;

/// The elements of an infoset, in document order.
pub(crate) trait Source {
    /// Reads the start of the open element's next child into `tag`. With none left, it reads the
    /// open element's end and gives `false`. The root is the child of the document.
    fn next_child(&mut self, tag: &mut Tag) -> Result<bool, Problem>;

    /// Opens the child that has just started, as a complex element.
    fn enter(&mut self) -> Result<(), Problem>;

    /// Reads the child that has just started to its end, as a simple or nil element. It gives the
    /// offset in the input at which the text begins.
    fn text(&mut self, text: &mut String) -> Result<u64, Problem>;

    /// How far the input has been read.
    fn offset(&self) -> u64;

    /// The position of the last tag, or of an offset after it.
    fn locate(&self, offset: u64) -> Position;

    /// The means to take children out of turn, in a format where their order means nothing.
    fn unordered(&mut self) -> Option<&mut dyn Unordered> {
        None
    }
}

/// The later children of the open element, while `tag` has one that has just started.
pub(crate) trait Unordered {
    /// Learns of the later children, up to one named `until` or else to the end.
    fn look_ahead(
        &mut self,
        until: Option<&str>,
        reach: Reach,
        tag: &mut Tag,
    ) -> Result<(), Problem>;

    /// The names of the later children that are known.
    fn later_names(&self) -> Vec<&str>;

    fn has_later(&self, name: &str) -> bool;

    /// Starts a known later child in place of the one in `tag`, which will come next.
    fn bring_forward(&mut self, name: &str, tag: &mut Tag) -> Result<(), Problem>;

    /// Whether a look ahead has stopped short of the open element's end.
    fn was_cut_short(&self) -> bool;
}

/// How much may be held in memory to look ahead.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "json"), expect(dead_code))]
pub(crate) struct Reach {
    /// For the open element.
    pub bytes: usize,
    /// For it and those around it.
    pub bytes_in_all: usize,
    /// Whether it is an error to stop short.
    pub is_required: bool,
}

/// The start of an element.
#[derive(Default)]
pub(crate) struct Tag {
    pub local: String,
    /// `None` in a format that has no namespaces.
    pub namespace: Option<String>,
    key: u64,
    /// Where the infoset says.
    pub nil: Option<bool>,
    pub offset: u64,
}

impl Tag {
    pub fn set_name(&mut self, local: &str, namespace: Option<&str>) {
        local.clone_into(&mut self.local);
        self.key = name_key(local);
        if let Some(namespace) = namespace {
            namespace.clone_into(self.namespace.get_or_insert_default());
        }
    }

    #[inline]
    pub fn is(&self, name: &Name) -> bool {
        self.key == name.key
            && self.local == name.local
            && self
                .namespace
                .as_ref()
                .is_none_or(|namespace| namespace == name.namespace)
    }
}

/// What is wrong, before the builder adds where.
pub(crate) struct Problem {
    pub kind: ErrorKind,
    pub message: String,
}

impl Problem {
    pub fn new(message: impl fmt::Display) -> Self {
        Self {
            kind: ErrorKind::Infoset,
            message: message.to_string(),
        }
    }

    pub fn limit(message: impl fmt::Display) -> Self {
        Self {
            kind: ErrorKind::Limit,
            ..Self::new(message)
        }
    }
}

impl From<&io::Error> for Problem {
    fn from(error: &io::Error) -> Self {
        let kind = match error.kind() {
            io::ErrorKind::QuotaExceeded => ErrorKind::Limit,
            _ => ErrorKind::Io,
        };
        Self {
            kind,
            ..Self::new(error)
        }
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Self::from(&error)
    }
}

/// The start of some text, quoted for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
