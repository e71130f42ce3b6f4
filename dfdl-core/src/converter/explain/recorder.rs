//! Keeping the elements that the parser reads, and dropping those that it backtracks over.

use std::ops::Range;

use crate::base::error::{Error, ErrorKind, quote};
use crate::plan::Member;
use crate::state::run::{Event, Observation};
use crate::state::view::{Content, Scope, View};

/// How many bytes are kept of an element that a layer decoded.
const DECODED_BYTES: usize = 32;

/// One element. Positions are in bits.
pub(super) struct Row {
    /// How many elements are around it.
    pub depth: usize,
    pub name: String,
    pub start: u64,
    /// `None` if it was not parsed to its end.
    pub end: Option<u64>,
    /// `None` for a complex element.
    pub value: Option<String>,
    /// The first of its bytes, if they are what a layer decoded. Its positions are in those too.
    pub decoded: Option<Vec<u8>>,
    pub is_hidden: bool,
    /// Whether it was parsed, but left out of the infoset.
    is_dropped: bool,
}

/// An element or a nested group that has begun.
struct Term {
    /// The address of its member, and the index of the occurrence.
    identity: (usize, usize),
    /// Its own row, if it is an element, and then those of all that it holds.
    rows: Range<usize>,
    /// The address of the data that it lies in.
    data: usize,
    bits: Range<u64>,
    /// How many elements are around its children.
    depth: usize,
    is_hidden: bool,
    children: Vec<Term>,
}

/// The rows as they were at the failure that got farthest.
struct Farthest {
    reach: u64,
    is_fatal: bool,
    /// How many of the present rows it starts with.
    shared: usize,
    /// The rest of its rows, the last first.
    discarded: Vec<Row>,
}

pub(super) struct Recorder {
    /// The address of the input.
    input: usize,
    /// Only what lies in these bits of the input is kept.
    window: Range<u64>,
    rows: Vec<Row>,
    open: Vec<Term>,
    farthest: Option<Farthest>,
}

impl Recorder {
    pub fn new(input: &[u8], window: Range<u64>) -> Self {
        Self {
            input: input.as_ptr().addr(),
            window,
            rows: Vec::new(),
            open: Vec::new(),
            farthest: None,
        }
    }

    pub fn note(&mut self, seen: &Observation<'_>) {
        match &seen.event {
            Event::Began => self.begin(seen),
            Event::Parsed(view) => self.end(seen, view),
            Event::Failed(error) => self.fail(seen, *error),
        }
    }

    /// The elements of the document, or those up to the farthest failure behind an error.
    pub fn take_rows(&mut self, error: Option<&Error>) -> Vec<Row> {
        let mut rows = std::mem::take(&mut self.rows);
        if let Some((error, farthest)) = error.zip(self.farthest.take())
            && (farthest.reach >= error.reach() || rows.is_empty())
        {
            rows.truncate(farthest.shared);
            rows.extend(farthest.discarded.into_iter().rev());
        }
        rows.retain(|row| !row.is_dropped || row.end.is_none());
        rows
    }

    fn begin(&mut self, seen: &Observation<'_>) {
        let Scope::Member { member, index, .. } = seen.frame.scope else {
            return;
        };
        if self.open.is_empty() {
            // The parser starts again when it finds that it must record a length.
            (self.rows, self.farthest) = (Vec::new(), None);
        }
        let identity = (std::ptr::from_ref(member).addr(), index);
        self.take_back(seen, Some(identity));
        let (outer, first) = (self.open.last(), self.rows.len());
        let depth = outer.map_or(0, |outer| outer.depth);
        let is_hidden = member.hidden || outer.is_some_and(|outer| outer.is_hidden);
        let data = seen.data.as_ptr().addr();
        if let Some(element) = member.element {
            self.rows.push(Row {
                depth,
                name: match element.occurs.max {
                    0 | 1 => member.name.local.to_owned(),
                    _ => format!("{}[{}]", member.name.local, index + 1),
                },
                start: seen.position,
                end: None,
                value: None,
                decoded: (data != self.input).then(Vec::new),
                is_hidden,
                is_dropped: false,
            });
        }
        self.open.push(Term {
            identity,
            rows: first..first,
            data,
            bits: seen.position..seen.position,
            depth: depth + usize::from(member.element.is_some()),
            is_hidden,
            children: Vec::new(),
        });
    }

    /// Forgets the last children of the open term, if the parser has gone back over them or is
    /// trying the same occurrence again.
    fn take_back(&mut self, seen: &Observation<'_>, next: Option<(usize, usize)>) {
        let is_undone = |child: &mut Term| {
            Some(child.identity) == next
                || child.data == seen.data.as_ptr().addr() && child.bits.end > seen.position
        };
        while let Some(child) =
            (self.open.last_mut()).and_then(|open| open.children.pop_if(is_undone))
        {
            self.truncate(child.rows.start);
        }
    }

    fn end(&mut self, seen: &Observation<'_>, view: &View<'_>) {
        self.take_back(seen, None);
        let Some(mut term) = self.open.pop() else {
            return;
        };
        for child in std::mem::take(&mut term.children) {
            if !matches!(view, View::Complex(content) if holds(content, child.identity)) {
                (self.rows[child.rows].iter_mut()).for_each(|row| row.is_dropped = true);
            }
        }
        (term.bits.end, term.rows.end) = (seen.position, self.rows.len());
        let is_outside = term.bits.start >= self.window.end
            || term.bits.end <= self.window.start && term.bits.start < self.window.start;
        if is_outside && term.data == self.input {
            return self.truncate(term.rows.start);
        }
        if seen.element().is_some() {
            let row = &mut self.rows[term.rows.start];
            row.end = Some(seen.position);
            row.value = match view {
                View::Simple(dfdl_model::value::Value::Str(text)) => Some(quote(text)),
                View::Simple(value) => Some(abridged(value.to_string())),
                View::Nil => Some("nil".to_owned()),
                _ => None,
            };
            if let Some(decoded) = &mut row.decoded {
                let bytes =
                    &seen.data[(row.start / 8) as usize..seen.position.div_ceil(8) as usize];
                decoded.extend(bytes.iter().take(DECODED_BYTES));
            }
        }
        if let Some(outer) = self.open.last_mut() {
            outer.children.push(term);
        }
    }

    fn fail(&mut self, seen: &Observation<'_>, error: Option<&Error>) {
        let Some(term) = self.open.pop() else {
            return;
        };
        // A failure inside a layer counts as one at the layer's start, and yields to those after it.
        let outside = self.open.iter().rfind(|term| term.data == self.input);
        let reach = match error {
            _ if term.data != self.input => outside.map_or(0, |term| term.bits.start),
            Some(error) => error.reach(),
            None => seen.position,
        };
        let is_fatal = error.is_some_and(|error| error.kind() != ErrorKind::Parse);
        let is_farther = |old: &Farthest| {
            !old.is_fatal
                && (is_fatal
                    || reach > old.reach
                    || reach == old.reach && old.shared < term.rows.start)
        };
        if self.farthest.as_ref().is_none_or(is_farther) {
            self.farthest = Some(Farthest {
                reach,
                is_fatal,
                shared: self.rows.len(),
                discarded: Vec::new(),
            });
        }
        self.truncate(term.rows.start);
    }

    fn truncate(&mut self, length: usize) {
        if let Some(farthest) = self.farthest.as_mut().filter(|far| far.shared > length) {
            self.rows.truncate(farthest.shared);
            farthest.discarded.extend(self.rows.drain(length..).rev());
            farthest.shared = length;
        }
        self.rows.truncate(length);
    }
}

/// Whether the occurrence with this identity is in a group's content.
fn holds(content: &Content<'_>, (member, index): (usize, usize)) -> bool {
    let members = content.group.members;
    let position = member.wrapping_sub(members.as_ptr().addr()) / size_of::<Member>();
    position >= members.len() || index < content.count(position)
}

/// Bytes and numbers may be very long, and are all ASCII.
fn abridged(mut text: String) -> String {
    const LONGEST: usize = 48;
    if text.len() > LONGEST {
        text.replace_range(LONGEST.., "...");
    }
    text
}
