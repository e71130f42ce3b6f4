//! Threads and partitions give what one reading gives.

use std::io::{self, Cursor, Read};

use dfdl_arrow::{Partition, Reader};
use dfdl_core::{Dfdl, Error};

use crate::{Outcome, copybook, lines, schema};

const SIZE: usize = 5 << 20;

/// Records from `record`, up to a size.
fn data(size: usize, record: impl Fn(usize) -> Vec<u8>) -> Vec<u8> {
    let mut data = Vec::new();
    for index in 0.. {
        if data.len() >= size {
            break;
        }
        data.extend(record(index));
    }
    data
}

#[track_caller]
fn with_threads(reader: &Reader, data: &[u8]) -> Outcome {
    let (one, three) = (
        Outcome::of(reader, data),
        Outcome::of(&reader.clone().threads(3), data),
    );
    assert_eq!(
        (&one.failure, &one.skipped),
        (&three.failure, &three.skipped)
    );
    assert!(one == three);
    one
}

/// Reads each partition, after a trip through its text. Gives how many there were.
#[track_caller]
fn by_partitions(reader: &Reader, data: &[u8], size: u64) -> (usize, Outcome) {
    let partitions = reader.partitions(data, data.len() as u64, size).unwrap();
    let mut outcome = Outcome::default();
    for partition in &partitions {
        let partition: Partition = partition.to_string().parse().unwrap();
        for batch in reader
            .batches_in(Cursor::new(data.to_vec()), partition)
            .unwrap()
        {
            match batch {
                Ok(batch) => outcome.batches.push(batch),
                Err(error) if error.skipped().is_some() => outcome.skip(&error),
                Err(error) => drop(outcome.failure.get_or_insert(error.to_string())),
            }
        }
    }
    (partitions.len(), outcome)
}

/// Checks both ways of dividing data that has some bad records, and gives the number of those.
#[track_caller]
fn check(reader: Reader, data: &[u8]) -> usize {
    assert!(with_threads(&reader, data).failure.is_some());
    let reader = reader.skip_errors();
    let whole = with_threads(&reader, data);
    let (count, parts) = by_partitions(&reader, data, 100_000);
    assert!(count > 40 && whole.batches.len() > 4, "{count}");
    assert_eq!((&whole.failure, &parts.failure), (&None, &None));

    // A partition of fixed records does not know its line.
    let bad = |outcome: &Outcome| -> Vec<_> {
        let start = |message: &str| message.split(" is skipped").next().map(str::to_owned);
        (outcome
            .skipped
            .iter()
            .map(|it| (start(&it.0), it.1.clone())))
        .collect()
    };
    assert_eq!(bad(&whole), bad(&parts));
    let rows = |outcome: &Outcome| -> Vec<_> {
        let batches = outcome.batches.iter();
        (batches.flat_map(|batch| (0..batch.num_rows()).map(|row| batch.slice(row, 1)))).collect()
    };
    assert!(rows(&whole) == rows(&parts));
    whole.skipped.len()
}

const NOTE: &str = "01 R. 05 N PIC 9(6). 05 NOTE PIC X(500).";

/// Every 1,000th from the 5,000th on is bad.
fn note(index: usize) -> Vec<u8> {
    let is_bad = index >= 5000 && index.is_multiple_of(1000);
    format!("{index:05}{}{index:<500}", if is_bad { "x" } else { "0" }).into_bytes()
}

fn with_word(content: &[u8]) -> Vec<u8> {
    [&((content.len() as u32 + 4) << 16).to_be_bytes(), content].concat()
}

#[test]
fn fixed_records() {
    assert_eq!(
        check(copybook(NOTE, "encoding=ascii"), &data(SIZE, note)),
        6
    );
}

#[test]
fn variable_records_and_blocks_of_them() {
    let record = |index| with_word(&note(index));
    let reader = |format| copybook(NOTE, &format!("encoding=ascii record-format={format}"));
    assert_eq!(check(reader("variable"), &data(SIZE, record)), 6);
    let block = |index| with_word(&[record(2 * index), record(2 * index + 1)].concat());
    assert_eq!(check(reader("blocked"), &data(SIZE, block)), 6);
}

const FIELDS: &str = r#"<xs:element name="n" type="xs:int"/>
    <xs:element name="note" type="xs:string" dfdl:escapeSchemeRef="quotes"/>"#;

#[test]
fn lines_with_blanks_and_quoted_line_ends() {
    let line = |index: usize| match index {
        ..5000 => format!("{index},{index:500}\r\n"),
        _ if index.is_multiple_of(3) => format!("x,'a\n{index:500}'\n"),
        _ => format!("{index},'1,a\n2,{index:500}'\n"),
    };
    let data = data(SIZE, |index| line(index).into_bytes());
    assert!(check(lines("postfix", FIELDS), &data) > 1000);
    assert!(check(lines("infix", FIELDS), &data) > 1000);

    // Finding the cuts counts no blank line.
    let blanks = self::data(SIZE, |index| {
        format!("{index},{index:500}\n\n").into_bytes()
    });
    let whole = with_threads(&lines("postfix", FIELDS), &blanks);
    let (_, parts) = by_partitions(&lines("postfix", FIELDS), &blanks, 100_000);
    assert_eq!(
        (&parts.failure, parts.row_count()),
        (&None, whole.row_count())
    );
}

#[test]
fn a_wrong_cut_is_noticed() {
    // The search for cuts takes every field for one that can be quoted, and the first cannot.
    let members = r#"<xs:element name="raw" type="xs:string"/>
        <xs:element name="note" type="xs:string" dfdl:escapeSchemeRef="quotes"/>"#;
    let data = data(SIZE, |index| format!("'{index:500},',\nx'\n").into_bytes());
    let reader = lines("postfix", members);
    let whole = with_threads(&reader, &data);
    assert!(whole.failure.is_none() && whole.row_count() > 10_000);
    let failure = by_partitions(&reader, &data, 100_000).1.failure.unwrap();
    assert!(
        failure.contains("the file was cut here, where no record ends"),
        "{failure}"
    );
}

#[derive(Dfdl)]
#[dfdl(separator = "%NL;", separator_position = "postfix")]
struct Batch {
    #[dfdl(initiator = "H")]
    width: usize,
    entries: Vec<Entry>,
    #[dfdl(initiator = "T", assert = "{ . eq fn:count(../entries) }")]
    count: u64,
}

#[derive(Dfdl)]
#[dfdl(initiator = "E")]
struct Entry {
    #[dfdl(length = 5)]
    number: u32,
    #[dfdl(length = "{ ../../width }")]
    note: String,
}

#[test]
fn every_part_sees_the_header_and_the_trailer_counts_all_items() {
    let entries = data(SIZE, |index| [b"E", &note(index)[1..], b"\n"].concat());
    let file = |count| [b"H500\n", &entries[..], format!("T{count}\n").as_bytes()].concat();
    let count = entries.len() / 507;
    assert_eq!(check(Reader::of::<Batch>(), &file(count)), 6);
    let miscounted = with_threads(&Reader::of::<Batch>().skip_errors(), &file(count - 1));
    assert!(miscounted.failure.unwrap().contains("fn:count"));
}

#[test]
fn records_that_depend_on_their_place_are_not_cut() {
    let set = r#"<xs:element name="s" type="xs:string"><xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
        <dfdl:setVariable ref="last" value="{ . }"/></xs:appinfo></xs:annotation></xs:element>"#;
    let index = r#"<xs:element name="s" type="xs:string"/>
        <xs:element name="i" type="xs:long" dfdl:inputValueCalc="{ dfdl:occursIndex() }"/>"#;
    let can_hold_line_end = r#"<xs:element name="s" type="xs:string" dfdl:lengthKind="explicit" dfdl:length="1"/>
        <xs:element name="t" type="xs:string"/>"#;
    let data = data(200_000, |_| b"a,b\n".to_vec());
    let count = |reader: Reader| reader.partitions(&data[..], 200_000, 50_000).unwrap().len();
    assert_eq!(count(lines("postfix", FIELDS)), 4);
    for members in [set, index, can_hold_line_end] {
        assert_eq!(count(lines("postfix", members)), 1);
    }
    assert_eq!(
        count(schema(r#"<xs:element name="all" type="xs:string"/>"#)),
        1
    );
}

#[test]
fn an_error_of_the_input_comes_after_the_records_before_it() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("the disk is gone"))
        }
    }
    let data = data(SIZE + 100_000, note);
    let events = |threads| {
        let (reader, mut count) = (copybook(NOTE, "encoding=ascii").skip_errors(), 0);
        let read = reader.threads(threads).for_each(data.chain(Broken), |_| {
            count += 1;
            Ok::<_, Error>(())
        });
        (count, read.unwrap_err().to_string())
    };
    assert_eq!(
        events(1),
        (5 + 6, "input or output error: the disk is gone".into())
    );
    assert_eq!(events(3), events(1));
}
