//! Where a conversion puts what it has parsed.

use std::any::Any;

use crate::base::error::Error;
use crate::engine::parse::Block;
use crate::engine::route::Route;
use crate::io::infoset::output::Output;
use crate::plan::Member;
use crate::state::view::{Content, View};

/// Where parsed documents go.
pub(crate) trait Sink {
    fn document(&mut self, document: Content<'_>) -> Result<(), Error>;

    /// Takes what comes before the array of a document that is streamed.
    fn header<'s>(
        &'s mut self,
        route: &'s Route<'s>,
        header: Content<'_>,
    ) -> Result<Box<dyn ItemSink + 's>, Error>;

    /// Whether it can refuse a record, whose place only a stream knows.
    fn has_columns(&mut self) -> bool {
        false
    }
}

/// Takes the rest of a document that is streamed.
pub(crate) trait ItemSink {
    fn item(&mut self, item: View<'_>) -> Result<(), Error>;

    /// Takes what follows the array in `document`.
    fn trailer(&mut self, document: Content<'_>) -> Result<(), Error>;

    /// Drops what the header gave, and goes on as if some items had come.
    fn start_in_array(&mut self) -> Result<(), Error> {
        self.writer().take().map(drop)
    }

    fn writer(&mut self) -> &mut dyn PartWriter;
}

/// The output of one part of the input, in a form that only its writer knows.
pub type Converted = Box<dyn Any + Send>;

/// Gathers output, and passes it on. Parts of the input that are converted on other threads each
/// have a writer with no destination.
pub trait PartWriter {
    /// Passes on what has gathered.
    fn drain(&mut self) -> Result<(), Error>;

    /// Gives what has gathered, in place of passing it on.
    fn take(&mut self) -> Result<Converted, Error>;

    /// Passes on what another writer of this type gave.
    fn append(&mut self, part: Converted) -> Result<(), Error>;

    /// The writer itself, if it gathers records in columns.
    fn columns(&mut self) -> Option<&mut dyn ColumnWriter> {
        None
    }
}

/// Writes a table, a record at a time.
pub trait RecordWriter: PartWriter {
    /// Takes one occurrence of `member`. For a writer with columns, an error means that the record
    /// does not fit them.
    fn record(&mut self, member: &Member, record: View<'_>) -> Result<(), Error>;

    /// Ends the table, after the last input.
    fn finish(&mut self) -> Result<(), Error> {
        self.drain()
    }
}

/// Gathers records in typed columns.
pub trait ColumnWriter {
    /// How many records have gathered.
    fn rows(&self) -> usize;

    /// Drops all but so many of them, and what it has of one that did not fit.
    fn truncate(&mut self, rows: usize);

    /// Whether it is time to pass them on.
    fn is_full(&self) -> bool;

    /// Takes the good records of a block.
    fn block<'a>(&mut self, block: &mut Block<'_, 'a, '_>);
}

/// A way to write records.
pub trait RecordFormat: Sync {
    /// How many bytes of input are converted at once.
    fn part_size(&self) -> u64 {
        TEXT_PART_SIZE
    }

    /// A writer with no destination.
    fn part_writer(&self) -> Box<dyn RecordWriter + '_>;
}

/// As text, a part is often ten times as large.
pub(crate) const TEXT_PART_SIZE: u64 = 256 << 10;

/// The text that a writer of text gave.
pub(crate) fn text_of(part: &Converted) -> &str {
    part.downcast_ref::<String>().expect("the part is text")
}

impl PartWriter for Output<'_> {
    fn drain(&mut self) -> Result<(), Error> {
        Output::drain(self)
    }

    fn take(&mut self) -> Result<Converted, Error> {
        Ok(Box::new(Output::take(self)))
    }

    fn append(&mut self, part: Converted) -> Result<(), Error> {
        self.pass_through(text_of(&part))
    }
}
