//! The rows for CSV and mainframe records.

use std::hint::black_box;
use std::slice;

use dfdl_benches::formats::csv::{File, Row};
use dfdl_benches::formats::mainframe::{self, CodePage};
use dfdl_benches::race::{Peer, Races};
use dfdl_benches::{Workload, consume, pass_each, unparse_each};

use crate::{HAND, input, writing};

const CSV: &str = "`csv` with `serde`";

/// The crate's quickest way with serde: one reused record of bytes, from which each row borrows.
fn read_csv(data: &[u8], mut take: impl FnMut(Row<'_>)) {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(data);
    let mut record = csv::ByteRecord::new();
    while reader.read_byte_record(&mut record).expect("a record") {
        take(record.deserialize(None).expect("a row"));
    }
}

fn write_csv(rows: &[Row<'_>], out: &mut Vec<u8>) {
    let mut writer = csv::WriterBuilder::new()
        .has_headers(false)
        .from_writer(out);
    rows.iter()
        .for_each(|row| writer.serialize(row).expect("a row"));
    writer.flush().expect("a vector takes all");
}

pub fn typed_csv(races: &mut Races<'_>) {
    let Some(data) = &input::<File>(races) else {
        return;
    };
    let rows = &File::parse(data).rows;
    // The crate writes `12.0` where we write `12`, so the outputs are compared as values.
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    unparse_each(rows, &mut ours);
    write_csv(rows, &mut theirs);
    for text in [data, &ours, &theirs] {
        let mut expected = rows.iter();
        read_csv(text, |row| assert_eq!(Some(&row), expected.next()));
        assert_eq!(expected.next(), None);
    }

    let peers = vec![Peer::new(CSV, Some(1.0 / 1.2), || {
        read_csv(black_box(data), |row| consume(row))
    })];
    races.row(
        "csv/parse/each",
        data.len(),
        || pass_each::<Row>(data),
        peers,
    );
    let peers = vec![Peer::new(
        CSV,
        Some(1.0),
        writing(&theirs, |out| write_csv(rows, out)),
    )];
    races.row(
        "csv/unparse/each",
        data.len(),
        writing(&ours, |out| unparse_each(rows, out)),
        peers,
    );
}

pub fn mainframe_records(races: &mut Races<'_>) {
    let Some(data) = &input::<mainframe::File>(races) else {
        return;
    };
    let (file, page) = (mainframe::File::parse(data), CodePage::ibm037());
    assert!(page.read_file(data).as_ref() == Some(&file));

    let peers = vec![Peer::new(HAND, Some(1.5), || {
        consume(page.read_file(black_box(data)))
    })];
    races.row(
        "mainframe/parse/file",
        data.len(),
        || consume(mainframe::File::parse(black_box(data))),
        peers,
    );
    let by_hand = |out: &mut Vec<u8>| {
        file.accounts
            .iter()
            .for_each(|account| page.write(account, out).expect("it fits"))
    };
    let peers = vec![Peer::new(HAND, Some(1.5), writing(data, by_hand))];
    races.row(
        "mainframe/unparse/file",
        data.len(),
        writing(data, |out| unparse_each(slice::from_ref(&file), out)),
        peers,
    );
}
