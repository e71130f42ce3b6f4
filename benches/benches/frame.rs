//! A frame with a magic number, an enum, a varint, a prefixed body and a CRC, beside hand-written code.

#![forbid(unsafe_code)]

use std::hint::black_box;

use dfdl_benches::race::{Peer, Races};
use dfdl_benches::selection::Selection;
use dfdl_benches::{INPUT, opaque, parse_each, pass_each, random, unparse_each};
use dfdl_core::Dfdl;

#[derive(Dfdl, Debug, PartialEq)]
#[repr(u8)]
enum Kind {
    Data = 1,
    Ack = 2,
    #[dfdl(other)]
    Unknown(u8),
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(representation = "binary", initiator = b"\x89FRM")]
struct Frame {
    kind: Kind,
    #[dfdl(binary_number_rep = "leb128")]
    id: u64,
    #[dfdl(prefix_length_type = u8)]
    body: Vec<u8>,
    #[dfdl(checksum(algorithm = "crc32", from = "kind", to = "body"))]
    crc: u32,
}

const MAGIC: &[u8; 4] = b"\x89FRM";

#[inline(always)]
fn read(data: &[u8]) -> Option<(Frame, &[u8])> {
    let covered = data.strip_prefix(MAGIC)?;
    let (&kind, mut rest) = covered.split_first()?;
    let kind = match kind {
        1 => Kind::Data,
        2 => Kind::Ack,
        other => Kind::Unknown(other),
    };
    let (mut id, mut shift) = (0, 0);
    loop {
        let byte = *rest.split_off_first()?;
        if shift == 63 && byte > 1 {
            return None;
        }
        id |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            break;
        }
        shift += 7;
    }
    let length = *rest.split_off_first()?;
    let (body, rest) = rest.split_at_checked(length.into())?;
    let expected = crc32fast::hash(&covered[..covered.len() - rest.len()]);
    let (crc, rest) = rest.split_first_chunk()?;
    let crc = u32::from_be_bytes(*crc);
    (crc == expected).then(|| {
        (
            Frame {
                kind,
                id,
                body: body.to_vec(),
                crc,
            },
            rest,
        )
    })
}

#[inline(always)]
fn write(frame: &Frame, out: &mut Vec<u8>) -> Option<()> {
    out.extend_from_slice(MAGIC);
    let start = out.len();
    out.push(match frame.kind {
        Kind::Data => 1,
        Kind::Ack => 2,
        Kind::Unknown(1 | 2) => return None,
        Kind::Unknown(other) => other,
    });
    let mut id = frame.id;
    while id >= 0x80 {
        out.push(id as u8 | 0x80);
        id >>= 7;
    }
    out.push(id as u8);
    out.push(frame.body.len().try_into().ok()?);
    out.extend_from_slice(&frame.body);
    let crc = crc32fast::hash(&out[start..]);
    out.extend_from_slice(&crc.to_be_bytes());
    Some(())
}

/// Bodies are short, so that the CRC does not hide the cost of the rest.
fn sample() -> Vec<u8> {
    random::fill(Vec::new(), INPUT, |rng, out| {
        let kind = match rng.u8(..10) {
            0..6 => Kind::Data,
            6..9 => Kind::Ack,
            _ => Kind::Unknown(rng.u8(3..)),
        };
        let (id, body) = (
            random::number(rng, 12),
            (0..rng.u8(..64)).map(|_| rng.u8(..)).collect(),
        );
        write(
            &Frame {
                kind,
                id,
                body,
                crc: 0,
            },
            out,
        )
        .expect("a short body");
    })
}

fn main() {
    let selection = &Selection::from_arguments();
    if !selection.has_any("frame", &["parse/each", "unparse/each"]) {
        return;
    }
    let (races, data) = (
        &mut Races::new("A frame with a checksum", selection),
        &sample(),
    );
    let (mut frames, mut rest) = (Vec::new(), &data[..]);
    parse_each(data, |frame: Frame| {
        let (by_hand, after) = read(rest).expect("a frame");
        assert_eq!(frame, by_hand);
        rest = after;
        frames.push(frame);
    });
    let by_hand = || {
        let mut data = opaque(data);
        while !data.is_empty() {
            let Some((frame, rest)) = &read(data) else {
                panic!("expected a frame")
            };
            data = rest;
            black_box(frame);
        }
    };
    let peers = vec![Peer::new("hand-written", Some(1.25), by_hand)];
    races.row(
        "frame/parse/each",
        data.len(),
        || pass_each::<Frame>(data),
        peers,
    );

    let (mut ours, mut theirs) = (Vec::new(), data.clone());
    unparse_each(&frames, &mut ours);
    assert!(ours == *data, "the outputs differ");
    let by_hand = || {
        let out = black_box(&mut theirs);
        out.clear();
        frames
            .iter()
            .for_each(|frame| write(frame, out).expect("a short body"));
    };
    let peers = vec![Peer::new("hand-written", Some(1.25), by_hand)];
    races.row(
        "frame/unparse/each",
        data.len(),
        || unparse_each(&frames, black_box(&mut ours)),
        peers,
    );
}
