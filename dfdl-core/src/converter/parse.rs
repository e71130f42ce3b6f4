//! `parse`.

use std::io::Write;
use std::num::NonZeroUsize;

use super::csv::{CsvWriter, Table};
use super::job::InfosetType;
use super::ndjson::{LineWriter, Ndjson};
use super::null::NullSink;
use super::session::Session;
use super::{Defaults, Stop, Tally};
use crate::Error;
use crate::io::convert::{
    Division, InfosetSink, LendSink, RecordFormat, RecordPath, RecordSink, RecordWriter, Sink,
    TEXT_PART_SIZE,
};
use crate::io::infoset::{Format, Writer};

/// A kind of file that has typed columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableFile {
    /// Apache Parquet.
    Parquet,
    /// The IPC file format of Apache Arrow.
    Arrow,
}

/// Writes such files. `dfdl-arrow` implements it, so that the core does not depend on Arrow.
pub trait TableFormat: RecordFormat {
    /// The writer of one file, which may use so many threads.
    fn file_writer<'w>(
        &'w self,
        file: TableFile,
        threads: usize,
        output: &'w mut dyn Write,
    ) -> Result<Box<dyn RecordWriter + 'w>, Error>;
}

/// Gives the columns of some records, or else why they can have none.
pub type LayOutTable = fn(&RecordPath<'_>) -> Result<Box<dyn TableFormat>, String>;

const NO_TABLES: &str = "this program was built without Parquet and Arrow; the `dfdl` command has them with its feature `parquet`, which is on by default";

pub(super) fn run(
    session: &Session<'_>,
    defaults: &Defaults,
    tally: &mut Tally,
) -> Result<(), Stop> {
    let (job, limits, output) = (session.job, session.options.limits, &mut session.output());
    let threads = (job
        .jobs
        .or_else(|| std::thread::available_parallelism().ok()))
    .map_or(1, NonZeroUsize::get);
    let mut run = Run {
        session,
        threads,
        tally,
    };
    let writer = |format| Writer::new(format).indented(!job.compact).limits(limits);
    let file = match session.ty {
        InfosetType::Xml => return run.infosets(writer(Format::Xml), output),
        InfosetType::Json => return run.infosets(writer(Format::Json), output),
        InfosetType::Null => {
            return run.convert(&mut NullSink, TEXT_PART_SIZE, &|lend| lend(&mut NullSink));
        }
        InfosetType::Ndjson => {
            return run.records(&Ndjson(limits), &mut LineWriter::new(Some(output), limits));
        }
        InfosetType::Csv => {
            let table = &Table::of(session.records, job.escape_formulas).map_err(Stop::Usage)?;
            return run.records(table, &mut CsvWriter::new(table, Some(output)));
        }
        InfosetType::Parquet => TableFile::Parquet,
        InfosetType::Arrow => TableFile::Arrow,
    };
    let lay_out = defaults.tables.ok_or(Stop::Usage(NO_TABLES.into()))?;
    let table = lay_out(session.records).map_err(Stop::Usage)?;
    if session.writes_to_terminal() {
        return Err(Stop::Usage(
            "the output is not text; name a file with `-o`".into(),
        ));
    }
    run.records(&*table, &mut *table.file_writer(file, threads, output)?)
}

struct Run<'r, 's> {
    session: &'r Session<'s>,
    threads: usize,
    tally: &'r mut Tally,
}

impl Run<'_, '_> {
    fn infosets(&mut self, writer: Writer, output: &mut dyn Write) -> Result<(), Stop> {
        let sink = &mut InfosetSink::new(writer, output);
        self.convert(sink, TEXT_PART_SIZE, &|lend| {
            lend(&mut InfosetSink::for_parts(writer))
        })
    }

    fn records(
        &mut self,
        format: &dyn RecordFormat,
        writer: &mut dyn RecordWriter,
    ) -> Result<(), Stop> {
        let records = self.session.records;
        self.convert(
            &mut RecordSink::new(records, writer),
            format.part_size(),
            &|lend| lend(&mut RecordSink::new(records, &mut *format.part_writer())),
        )?;
        Ok(writer.finish()?)
    }

    fn convert(
        &mut self,
        sink: &mut dyn Sink,
        part_size: u64,
        lend_sink: LendSink<'_>,
    ) -> Result<(), Stop> {
        let division = Division {
            part_size,
            threads: self.threads,
            lend_sink,
        };
        let is_series = self.session.job.stream;
        (self.session).each_input(self.tally, &mut |conversion, input| match is_series {
            true => conversion.parse_each(input, sink),
            false => conversion.parse(input, sink, division),
        })
    }
}
