//! Every code of every table, against what the JDK or ICU does with it.

use super::{Layout, MultiByte, Step};
use crate::encoding::plan::Encoding;

/// Calls `visit` with all bytes that may be one character.
fn each_code(layout: Layout, mut visit: impl FnMut(&[u8])) {
    for lead in 0..=u8::MAX {
        visit(&[lead]);
        for trail in 0x21..=u8::MAX {
            match (layout, lead) {
                (Layout::ShiftedEbcdic, 0x40..) => visit(&[0x0e, lead, trail, 0x0f]),
                (Layout::Iso2022Jp { .. }, 0x21..0x7f) => {
                    visit(&[0x1b, b'$', b'B', lead, trail, 0x1b, b'(', b'B']);
                }
                (Layout::ShiftedEbcdic | Layout::Iso2022Jp { .. }, _) | (_, ..0x80) => {}
                (Layout::Gb18030, ..=0x84) if trail.is_ascii_digit() => {
                    for third in 0x81..=0xfe {
                        (b'0'..=b'9').for_each(|fourth| visit(&[lead, trail, third, fourth]));
                    }
                }
                _ => visit(&[lead, trail]),
            }
            if layout == Layout::JapaneseEuc {
                visit(&[0x8f, lead, trail]);
            }
        }
    }
}

/// The text of the bytes, if they are one code with any shifts.
fn text_of(encoding: MultiByte, bytes: &[u8]) -> Option<String> {
    let mut reader = encoding.read(bytes);
    let mut steps = reader.by_ref().filter(|step| step.0 != Step::Shift);
    let text = match (steps.next()?.0, steps.next()) {
        (Step::Char(character), None) => character.into(),
        (Step::Pair(pair), None) => pair.iter().collect(),
        _ => return None,
    };
    reader.rest().is_empty().then_some(text)
}

#[test]
fn every_code_reads_and_is_written_back_as_its_source_has_it() {
    for line in include_str!("digests.txt").lines() {
        let (name, wanted) = line.split_once(' ').unwrap();
        let encoding = Encoding::from_name(name).unwrap();
        let Some(encoding) = MultiByte::of(encoding) else {
            assert!(!encoding.is_built_in(), "{name}");
            continue;
        };
        let mut digest = 0_u64;
        each_code(encoding.layout, |code| {
            let Some(text) = text_of(encoding, code) else {
                return;
            };
            let mut back = Vec::new();
            encoding.write(&text, false, &mut back).unwrap();
            let bytes = code.iter().chain(text.as_bytes()).chain(&back);
            digest = digest.wrapping_add(bytes.fold(0xcbf2_9ce4_8422_2325, |hash, &byte| {
                (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
            }));
        });
        assert_eq!(format!("{digest:016x}"), wanted, "{name}");
    }
}
