//! Converting a whole input between data and infoset, in small memory where the format allows.

mod cutter;
mod infoset_sink;
mod parsing;
mod partitions;
mod record_path;
mod record_sink;
mod sink;
mod streaming;
mod threads;
mod unparsing;

use std::io::Read;

pub use infoset_sink::InfosetSink;
pub use record_path::RecordPath;
pub(crate) use record_sink::RecordSink;
pub use sink::{ColumnWriter, Converted, PartWriter, RecordFormat, RecordWriter};
pub(crate) use sink::{ItemSink, Sink, TEXT_PART_SIZE};
pub(crate) use threads::Division;
pub use threads::STACK_SIZE;
#[cfg(feature = "converter")]
pub(crate) use {sink::text_of, threads::LendSink};

use crate::ErrorKind;
use crate::base::error::{Error, Finding};
use crate::base::fault::{Halt, Res};
use crate::engine::reflect::{DocumentType, Slot};
use crate::engine::route::{Level, Purpose, Route};
use crate::io::infoset::build::Make;
use crate::state::options::Options;

/// An input of up to this size is converted whole, so that a failure writes nothing at all.
const SMALL: u64 = 1 << 20;

pub struct Conversion<'n, 'c> {
    pub root: &'c dyn DocumentType,
    pub options: &'c Options,
    /// Leads to the array that is streamed, or through it.
    pub records: &'c RecordPath<'c>,
    /// Whether parsing goes on after a bad item or message.
    pub skips_errors: bool,
    /// An error from this ends the conversion.
    pub notify: &'n mut dyn FnMut(Notice) -> Result<(), Error>,
}

/// What a conversion has to tell on its way.
pub enum Notice {
    Finding(Finding),
    /// So many more items or messages have been converted.
    Converted(u64),
    /// An error with [`Error::skipped`].
    Skipped(Error),
    /// The data around the parse error that is about to end the conversion.
    Excerpt(String),
}

impl<'c> Conversion<'_, 'c> {
    fn findings(&mut self, findings: impl IntoIterator<Item = Finding>) -> Result<(), Error> {
        let mut notices = findings.into_iter().map(Notice::Finding);
        notices.try_for_each(&mut self.notify)
    }

    /// Reads the start of the input. Gives it with the way to the array that is to be streamed, or
    /// else with the reason why none is.
    fn start(
        &self,
        input: &mut dyn Read,
        purpose: Purpose,
        must_stream: bool,
    ) -> Result<(Vec<u8>, Result<Route<'c>, String>), Error> {
        let mut start = Vec::new();
        if !must_stream && input.take(SMALL + 1).read_to_end(&mut start)? as u64 <= SMALL {
            return Ok((start, Err("an input of up to 1 MiB is not streamed".into())));
        }
        let route = self.records.route(self.root.plan(), purpose);
        let refusal = |reason| format!("the input cannot be streamed, because {reason}");
        Ok((start, route.map_err(refusal)))
    }
}

type UseSlot<'u, 'a> = &'u mut dyn FnMut(&mut dyn Slot<'a>) -> Result<(), Error>;

/// Lends an empty slot of the array's type, which only the document's type can name: it begins to
/// build a document, goes down the route, and gives up once the slot has served.
fn with_array<'a>(
    root: &'a dyn DocumentType,
    route: &Route,
    use_slot: UseSlot<'_, 'a>,
) -> Result<(), Error> {
    fn descend<'a>(
        levels: &[Level],
        make: Make<'_, 'a>,
        reached: &mut dyn FnMut(&mut dyn Slot<'a>),
    ) -> Res<()> {
        make(0, &mut |slots| {
            let slot = &mut *slots[levels[0].position];
            if levels.len() == 1 {
                reached(slot);
                return Err(Halt::Failed);
            }
            let target = slot.open().1;
            descend(
                &levels[1..],
                &mut |branch, fill| target.set_content(branch, fill),
                reached,
            )
        })
    }
    let (mut place, mut outcome) = (root.place(), None);
    let _given_up = descend(
        &route.levels,
        &mut |branch, fill| place.set_content(branch, fill),
        &mut |slot| outcome = Some(use_slot(slot)),
    );
    outcome.unwrap_or_else(|| {
        Err(Error::new(
            ErrorKind::SchemaDefinition,
            "the Rust type has no place for the array",
        ))
    })
}
