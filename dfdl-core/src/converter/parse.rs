//! `parse`.

use super::csv::{CsvWriter, Table};
use super::job::{InfosetType, Job};
use super::ndjson::LineWriter;
use super::session::Session;
use super::{Stop, Tally};
use crate::io::convert::{InfosetSink, RecordSink, Sink};
use crate::io::infoset::{Format, Writer};

pub(super) fn run(session: &Session<'_>, tally: &mut Tally) -> Result<(), Stop> {
    let Job {
        compact,
        stream,
        escape_formulas,
        ..
    } = *session.job;
    let table = (session.ty == InfosetType::Csv).then(|| Table::of(session.records));
    let (table, limits) = (
        table.transpose().map_err(Stop::Usage)?,
        session.options.limits,
    );
    let output = &mut session.output();
    let writer = |format| Writer::new(format).indented(!compact).limits(limits);
    let mut sink: Option<Box<dyn Sink>> = match (session.ty, &table) {
        (_, Some(table)) => {
            let rows = CsvWriter::new(table, escape_formulas, output);
            Some(Box::new(RecordSink::new(session.records, Box::new(rows))))
        }
        (InfosetType::Ndjson, _) => {
            let lines = LineWriter::new(output, limits);
            Some(Box::new(RecordSink::new(session.records, Box::new(lines))))
        }
        (InfosetType::Xml, _) => Some(Box::new(InfosetSink::new(writer(Format::Xml), output))),
        (InfosetType::Json, _) => Some(Box::new(InfosetSink::new(writer(Format::Json), output))),
        (InfosetType::Csv | InfosetType::Null, _) => None,
    };
    session.each_input(tally, &mut |conversion, input| match stream {
        true => conversion.parse_each(input, sink.as_deref_mut()),
        false => conversion.parse(input, sink.as_deref_mut()),
    })
}
