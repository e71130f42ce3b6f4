//! What the builder asks of a format's reader.

use std::rc::Rc;
use std::{fmt, io};

use super::input::Position;
use super::words::same_name;
use crate::ErrorKind;
use crate::plan::Name;

/// The elements of an infoset, in document order.
pub(crate) trait Source {
    /// Reads the start of the open element's next child into `tag`. With none left, it reads the
    /// open element's end and gives `false`. The root is the child of the document.
    ///
    /// The local name that is `expected` is only a hint.
    fn next_child(&mut self, tag: &mut Tag, expected: &str) -> Result<bool, Problem>;

    /// Opens the child that has just started, as a complex element.
    fn enter(&mut self) -> Result<(), Problem>;

    /// Reads the child that has just started to its end, as a simple or nil element. It gives the
    /// text, and the offset in the input at which that begins.
    fn text(&mut self) -> Result<(&str, u64), Problem>;

    /// The next child, if it is a simple element of this name with nothing unusual about it. This is
    /// a quicker way to what [`Self::next_child`] and [`Self::text`] give.
    fn peek_plain(&mut self, name: &Name) -> Option<PlainElement<'_>>;

    /// Reads the element that [`Self::peek_plain`] has shown.
    fn skip_plain(&mut self, len: usize);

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
    /// UTF-8, which is kept as bytes so that it need not be checked for each tag.
    local: Vec<u8>,
    /// `None` in a format that has no namespaces.
    pub namespace: Option<Rc<str>>,
    /// Where the infoset says.
    pub nil: Option<bool>,
    pub offset: u64,
}

impl Tag {
    #[inline]
    pub fn set_local(&mut self, local: &[u8]) {
        self.local.clear();
        self.local.extend_from_slice(local);
    }

    pub fn local(&self) -> &str {
        str::from_utf8(&self.local).unwrap_or_default()
    }

    #[inline]
    pub fn local_bytes(&self) -> &[u8] {
        &self.local
    }

    #[inline(always)]
    pub fn is(&self, name: &Name) -> bool {
        same_name(&self.local, name.local.as_bytes()) && self.is_in(name.namespace)
    }

    #[inline(always)]
    pub fn is_in(&self, namespace: &str) -> bool {
        let own = self.namespace.as_ref();
        own.is_none_or(|own| same_name(own.as_bytes(), namespace.as_bytes()))
    }
}

/// A whole simple element that has not been read yet.
pub(crate) struct PlainElement<'t> {
    /// The offset of its start.
    pub offset: u64,
    pub text: &'t str,
    pub text_offset: u64,
    /// How many bytes of the input there are up to its end.
    pub len: usize,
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
