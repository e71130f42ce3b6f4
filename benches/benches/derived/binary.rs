//! The binary rows. A `file` row is one call for a whole `Vec`; an `each` row is a call per message.

use std::hint::black_box;
use std::io::Cursor;
use std::slice;

use binrw::{BinRead, BinWrite};
use deku::{DekuContainerRead, DekuWriter};
use dfdl_benches::formats::{fixed, ipv4, tagged};
use dfdl_benches::race::{Peer, Races};
use dfdl_benches::{Workload, consume, opaque, pass_each, unparse_each};

use crate::{HAND, input, writing};

/// As [`pass_each`] does.
#[inline(always)]
fn each<'a, T>(data: &'a [u8], read: impl Fn(&'a [u8]) -> Option<(T, &'a [u8])>) {
    let mut data = opaque(data);
    while !data.is_empty() {
        let Some((value, rest)) = &read(data) else {
            panic!("expected a message")
        };
        data = rest;
        black_box(value);
    }
}

#[inline(always)]
fn all<'a, T>(
    data: &'a [u8],
    capacity: usize,
    read: impl Fn(&'a [u8]) -> Option<(T, &'a [u8])>,
) -> Vec<T> {
    let (mut data, mut values) = (opaque(data), Vec::with_capacity(capacity));
    while !data.is_empty() {
        let (value, rest) = read(data).expect("a message");
        values.push(value);
        data = rest;
    }
    values
}

#[inline(always)]
fn binrw<T: for<'a> BinRead<Args<'a> = ()>>(data: &[u8]) -> Option<(T, &[u8])> {
    let mut cursor = Cursor::new(data);
    let value = T::read_be(&mut cursor).ok()?;
    Some((value, data.get(cursor.position() as usize..)?))
}

pub fn fixed_records(races: &mut Races<'_>) {
    const MOST: Option<f64> = Some(1.1);
    let Some(data) = &input::<fixed::File>(races) else {
        return;
    };
    let file = fixed::File::parse(data);
    let (records, count) = (&file.records, file.records.len());
    assert!(fixed::read_file(data).as_ref() == Some(&file));
    assert!(
        all(data, 0, fixed::read) == *records && all::<fixed::Record>(data, 0, binrw) == *records
    );

    let peers = vec![
        Peer::new(HAND, MOST, || consume(fixed::read_file(black_box(data)))),
        Peer::new("`binrw`", MOST, || {
            consume(all::<fixed::Record>(data, count, binrw))
        }),
    ];
    races.row(
        "fixed/parse/file",
        data.len(),
        || consume(fixed::File::parse(black_box(data))),
        peers,
    );
    let peers = vec![
        Peer::new(HAND, MOST, || each(data, fixed::read)),
        Peer::new("`binrw`", MOST, || each::<fixed::Record>(data, binrw)),
    ];
    races.row(
        "fixed/parse/each",
        data.len(),
        || pass_each::<fixed::Record>(data),
        peers,
    );

    let peers = || {
        vec![
            Peer::new(
                HAND,
                MOST,
                writing(data, |out| {
                    records.iter().for_each(|record| fixed::write(record, out))
                }),
            ),
            Peer::new(
                "`binrw`",
                MOST,
                writing(data, |out| {
                    records.write_be(&mut Cursor::new(out)).expect("binrw")
                }),
            ),
        ]
    };
    races.row(
        "fixed/unparse/file",
        data.len(),
        writing(data, |out| unparse_each(slice::from_ref(&file), out)),
        peers(),
    );
    races.row(
        "fixed/unparse/each",
        data.len(),
        writing(data, |out| unparse_each(records, out)),
        peers(),
    );
}

pub fn bit_fields(races: &mut Races<'_>) {
    let Some(data) = &input::<ipv4::File>(races) else {
        return;
    };
    let file = ipv4::File::parse(data);
    let headers = &file.headers;
    let deku = |data| {
        ipv4::Header::from_bytes((data, 0))
            .ok()
            .map(|((rest, _), header)| (header, rest))
    };
    assert!(ipv4::read_file(data).as_ref() == Some(&file));
    assert!(all(data, 0, ipv4::read) == *headers && all(data, 0, deku) == *headers);

    let peers = vec![Peer::new(HAND, Some(1.25), || {
        consume(ipv4::read_file(black_box(data)))
    })];
    races.row(
        "ipv4/parse/file",
        data.len(),
        || consume(ipv4::File::parse(black_box(data))),
        peers,
    );
    let peers = vec![
        Peer::new(HAND, Some(1.25), || each(data, ipv4::read)),
        Peer::new("`deku`", None, || each(data, deku)),
    ];
    races.row(
        "ipv4/parse/each",
        data.len(),
        || pass_each::<ipv4::Header>(data),
        peers,
    );

    let by_hand = |out: &mut Vec<u8>| {
        headers
            .iter()
            .for_each(|header| ipv4::write(header, out).expect("it fits"))
    };
    let by_deku = |out: &mut Vec<u8>| {
        let mut writer = deku::writer::Writer::new(Cursor::new(out));
        headers
            .to_writer(&mut writer, ())
            .and_then(|()| writer.finalize())
            .expect("deku");
    };
    let hand = || Peer::new(HAND, Some(1.5), writing(data, by_hand));
    races.row(
        "ipv4/unparse/file",
        data.len(),
        writing(data, |out| unparse_each(slice::from_ref(&file), out)),
        vec![hand()],
    );
    let peers = vec![hand(), Peer::new("`deku`", None, writing(data, by_deku))];
    races.row(
        "ipv4/unparse/each",
        data.len(),
        writing(data, |out| unparse_each(headers, out)),
        peers,
    );
}

pub fn tagged_messages(races: &mut Races<'_>) {
    let Some(data) = &input::<tagged::File>(races) else {
        return;
    };
    let file = tagged::File::parse(data);
    let messages = &file.messages;
    let winnow = |mut data| Some((tagged::read_with_winnow(&mut data).ok()?, data));
    assert!(all(data, 0, tagged::read) == *messages && all(data, 0, winnow) == *messages);
    assert!(all::<tagged::Message>(data, 0, binrw) == *messages);

    let peers = vec![Peer::new(HAND, Some(1.25), || {
        consume(all(data, messages.len(), tagged::read))
    })];
    races.row(
        "tagged/parse/file",
        data.len(),
        || consume(tagged::File::parse(black_box(data))),
        peers,
    );
    let peers = vec![
        Peer::new(HAND, Some(1.25), || each(data, tagged::read)),
        Peer::new("`binrw`", None, || each::<tagged::Message>(data, binrw)),
        Peer::new("`winnow`", None, || each(data, winnow)),
    ];
    races.row(
        "tagged/parse/each",
        data.len(),
        || pass_each::<tagged::Message>(data),
        peers,
    );

    let by_hand = |out: &mut Vec<u8>| {
        messages
            .iter()
            .for_each(|message| tagged::write(message, out).expect("it fits"))
    };
    let peers = || vec![Peer::new(HAND, Some(1.5), writing(data, by_hand))];
    races.row(
        "tagged/unparse/file",
        data.len(),
        writing(data, |out| unparse_each(slice::from_ref(&file), out)),
        peers(),
    );
    races.row(
        "tagged/unparse/each",
        data.len(),
        writing(data, |out| unparse_each(messages, out)),
        peers(),
    );
}
