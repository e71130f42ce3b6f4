//! Records as Arrow batches.
#![forbid(unsafe_code)]

mod blocks;
mod columns;
mod parts;

use dfdl_arrow::{Event, Reader, RecordBatch};
use dfdl_schema::copybook::{Copybook, Options};
use dfdl_schema::{Error, Importer, Schema};

/// A reader for a schema with these global elements.
fn schema(elements: &str) -> Reader {
    let text = format!(
        r#"<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/"
            xmlns:fn="http://www.w3.org/2005/xpath-functions">
          <xs:include schemaLocation="org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
          <xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
            <dfdl:format ref="GeneralFormat" lengthKind="delimited" encoding="UTF-8" textNumberPattern="0.###"
                calendarPatternKind="explicit" calendarTimeZone=""/>
            <dfdl:defineVariable name="last" type="xs:string" defaultValue=""/>
            <dfdl:defineEscapeScheme name="quotes"><dfdl:escapeScheme escapeKind="escapeBlock" escapeBlockStart="'"
                escapeBlockEnd="'" escapeEscapeCharacter="" extraEscapedCharacters="" generateEscapeBlock="whenNeeded"/>
            </dfdl:defineEscapeScheme>
          </xs:appinfo></xs:annotation>
          {elements}
        </xs:schema>"#
    );
    Reader::new(Schema::load(Importer::from_text(text, "test.xsd")).unwrap())
}

/// A reader for lines that have these members, with commas between them.
fn lines(position: &str, members: &str) -> Reader {
    schema(&format!(
        r#"<xs:element name="file"><xs:complexType>
          <xs:sequence dfdl:separator="%NL;" dfdl:separatorPosition="{position}">
            <xs:element name="row" minOccurs="0" maxOccurs="unbounded"><xs:complexType>
              <xs:sequence dfdl:separator=",">{members}</xs:sequence>
            </xs:complexType></xs:element>
          </xs:sequence>
        </xs:complexType></xs:element>"#
    ))
}

/// Reads a copybook, with options such as `encoding=ascii`.
fn read_copybook(source: &str, flags: &str) -> Copybook {
    let mut options = Options::new();
    for (name, value) in flags.split(' ').filter_map(|flag| flag.split_once('=')) {
        options.set(name, value).unwrap();
    }
    Copybook::from_bytes(source.as_bytes(), &options).unwrap()
}

fn copybook(source: &str, flags: &str) -> Reader {
    let copybook = read_copybook(source, flags);
    let records = format!("/records/{}", copybook.record_path());
    Reader::new(Schema::load(Importer::from_copybook(copybook)).unwrap()).records(records)
}

/// All that a reading gives.
#[derive(Debug, Default, PartialEq)]
struct Outcome {
    batches: Vec<RecordBatch>,
    skipped: Vec<(String, Vec<u8>)>,
    findings: Vec<String>,
    failure: Option<String>,
}

impl Outcome {
    fn of(reader: &Reader, data: impl AsRef<[u8]>) -> Self {
        let mut outcome = Self::default();
        let read = reader.for_each(data.as_ref(), |event| {
            match event {
                Event::Batch(batch) => outcome.batches.push(batch),
                Event::Skipped(error) => outcome.skip(&error),
                Event::Finding(finding) => outcome.findings.push(finding.to_string()),
                _ => unreachable!(),
            }
            Ok::<_, Error>(())
        });
        outcome.failure = read.err().map(|error| error.to_string());
        outcome
    }

    fn skip(&mut self, error: &Error) {
        let bytes = error.skipped().unwrap().bytes.clone();
        self.skipped.push((error.to_string(), bytes));
    }

    fn row_count(&self) -> usize {
        self.batches.iter().map(RecordBatch::num_rows).sum()
    }

    /// The one batch of a small input.
    #[track_caller]
    fn only(mut self) -> RecordBatch {
        assert_eq!((self.failure, self.batches.len()), (None, 1));
        self.batches.remove(0)
    }
}
