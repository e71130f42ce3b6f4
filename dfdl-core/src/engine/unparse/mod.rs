//! The engine's unparser: the routines that write any member from its plan.
//!
//! Each group has a table, prepared once, that tells what each member needs. The commonest simple
//! elements take a narrow routine, and all others go through `element`, `content` and `simple`.
//!
//! A calculated value may need a length that lies ahead. The unparser then writes a placeholder and
//! goes on, recording lengths. One of fixed width is replaced in place once its value is known. For
//! any other the pass is repeated, until nothing is pending.
//!
//! The larger routines are inlined only in optimized builds. Elsewhere their locals would add up to
//! stack frames too large for `Limits::depth`.

mod checksum;
mod content;
mod dispatch;
mod document;
mod element;
mod framing;
mod group;
mod narrow;
mod occurrences;
mod placeholder;
mod prefix;
mod sequence;
mod simple;
mod streamed;
mod strict;
mod table;
mod text;
pub(crate) mod vacancy;
mod verify;

#[cfg(any(feature = "xml", feature = "json"))]
pub(crate) use document::unparse_document;
pub(crate) use document::unparse_value;
pub(crate) use streamed::Entered;

use crate::base::bits::BitBuffer;
use crate::base::error::{Error, ErrorKind};
use crate::base::fault::{Fault, FaultKind, Halt, Res};
use crate::plan::{BitOrder, Framing};
use crate::state::run::{Ahead, Run, Site, path_of};
use crate::state::view::Frame;
use crate::value::encoding::Codec;
use crate::value::span::Span;

/// How many members of a cycle an error names.
const NAMED_PENDING: usize = 8;

/// The writer. Positions are in bits from the start of `out`.
pub struct Unparser {
    pub(crate) out: BitBuffer,
    /// Added to a position to give the one in the document, which alignment counts from.
    pub(crate) origin: u64,
    /// The length of `out` that exceeds `Limits::output_size`.
    pub(crate) most: u64,
    pub(crate) bit_order: BitOrder,
    /// Whether to refuse what would read back as another value.
    pub(crate) strict: bool,
    /// How many placeholders this pass has written.
    pub(crate) pending: u64,
    /// The paths of the first placeholders, when a pass is run to name them.
    waiting: Option<Vec<String>>,
    /// How many regions of this pass may have the wrong length.
    doubts: u64,
    /// The positions of this pass are right up to a multiple of this many bits. 0 when exact.
    grain: u64,
    /// The widest alignment so far.
    widest: u64,
    /// Where the nearest enclosing box of constant length ends, for `endOfParent`.
    box_end: Option<content::BoxEnd>,
    /// Whether a length prefix is being written, which has no frame of its own.
    in_prefix: bool,
    /// In strict unparsing, the last value that a parser will scan without escapes.
    scanned: Option<(Span, Option<Codec>)>,
    /// In strict unparsing, the absent members of the open sequences, and where each would start.
    vacancies: Vec<(usize, u64)>,
    placeholders: Vec<placeholder::Placeholder>,
    /// A number that grows whenever a statement or a layer may have set a variable.
    assignments: usize,
    /// Whether all delimiters so far are in encodings in which ASCII stands for itself.
    has_ascii_delimiters: bool,
    /// Three buffers that are kept to save allocations.
    text: String,
    bytes: Vec<u8>,
    spare: BitBuffer,
    failure: Option<Error>,
    pub(crate) run: Run,
}

/// How exact the positions of a pass were at some point.
#[derive(Clone, Copy)]
struct Certainty {
    doubts: u64,
    grain: u64,
}

impl Unparser {
    /// Whether every position of this pass so far is known to be right.
    pub(crate) fn is_exact(&self) -> bool {
        self.grain == 0
    }

    #[inline]
    fn certainty(&self) -> Certainty {
        Certainty {
            doubts: self.doubts,
            grain: self.grain,
        }
    }

    /// Makes what began at `start` exactly `bits` long, which ends any doubt that arose in it.
    fn fill_box(
        &mut self,
        frame: &Frame<'_>,
        framing: &Framing,
        start: u64,
        bits: u64,
        outer: Certainty,
    ) -> Res<()> {
        (self.doubts, self.grain) = (outer.doubts, outer.grain);
        match bits.checked_sub(self.pos() - start) {
            Some(unused) => self.fill(frame, framing, unused),
            None => {
                self.truncate(start + bits);
                Ok(())
            }
        }
    }

    #[inline]
    fn pos(&self) -> u64 {
        self.out.len()
    }

    /// What has been written from `start` on.
    #[inline]
    fn since(&self, start: u64) -> Span {
        Span {
            start,
            end: self.pos(),
        }
    }

    #[inline(always)]
    fn site<'s>(&'s self, frame: &'s Frame<'s>) -> Site<'s> {
        Site {
            run: &self.run,
            frame,
            ahead: Ahead::NONE,
        }
    }

    /// Asks for something at a frame. `None` means that a later pass will know.
    #[inline]
    fn at<T>(
        &mut self,
        frame: &Frame<'_>,
        ask: impl FnOnce(&Site<'_>) -> Result<T, Fault>,
    ) -> Res<Option<T>> {
        let answer = ask(&self.site(frame));
        self.eventually(frame, answer)
    }

    #[inline]
    fn eventually<T>(&mut self, frame: &Frame<'_>, answer: Result<T, Fault>) -> Res<Option<T>> {
        match answer {
            Ok(value) => Ok(Some(value)),
            Err(fault) if fault.kind == FaultKind::Pending => {
                self.postpone(frame);
                Ok(None)
            }
            Err(fault) => Err(self.fault(frame, fault)),
        }
    }

    #[inline]
    fn settle<T>(&mut self, frame: &Frame<'_>, answer: Result<T, Fault>) -> Res<T> {
        answer.map_err(|fault| self.fault(frame, fault))
    }

    fn postpone(&mut self, frame: &Frame<'_>) {
        self.pending += 1;
        if let Some(waiting) = self
            .waiting
            .as_mut()
            .filter(|waiting| waiting.len() < NAMED_PENDING)
        {
            let path = path_of(frame);
            if !waiting.contains(&path) {
                waiting.push(path);
            }
        }
    }

    /// Notes that what was just written may be too short by some multiple of `grain` bits.
    fn doubt(&mut self, grain: u64) {
        self.doubts += 1;
        let (mut one, mut other) = (self.grain, grain);
        while other != 0 {
            (one, other) = (other, one % other);
        }
        self.grain = one;
    }

    #[cold]
    fn fault(&mut self, frame: &Frame<'_>, fault: Fault) -> Halt {
        let offset = self.origin.wrapping_add(self.pos());
        self.failure =
            Some(Error::from_fault(fault, ErrorKind::Unparse).at(path_of(frame), Some(offset)));
        Halt::Fatal
    }

    #[cold]
    fn fail(&mut self, frame: &Frame<'_>, message: String) -> Halt {
        self.fault(frame, Fault::processing(message))
    }

    /// Checks that `bits` more may be written.
    #[inline]
    fn check_size(&mut self, frame: &Frame<'_>, bits: u64) -> Res<()> {
        if self.pos().saturating_add(bits) <= self.most {
            return Ok(());
        }
        Err(self.fault(frame, too_large()))
    }

    #[inline]
    fn truncate(&mut self, position: u64) {
        self.out.truncate(position, self.bit_order);
    }
}

fn too_large() -> Fault {
    Fault::limit("the output is too large (`Limits::output_size`)")
}
