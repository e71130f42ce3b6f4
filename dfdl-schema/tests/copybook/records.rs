//! Record formats, and tables of varying size.

use crate::{ebcdic, load, read};

const PAIR: &str = "01 R. 05 A PIC X. 05 N PIC 9.";
const TABLE: &str = "01 R. 05 N PIC 9. 05 T PIC X OCCURS 0 TO 3 DEPENDING ON N. 05 Z PIC X.";

/// Each variant of the descriptor word, with its bytes for `length` bytes of data.
fn words(length: u8) -> Vec<(String, Vec<u8>)> {
    let mut words = Vec::new();
    for (shape, size, big, little) in [
        ("ibm", 4, 1, 0),
        ("length-last", 4, 3, 2),
        ("two-bytes", 2, 1, 0),
        ("four-bytes", 4, 3, 0),
    ] {
        for (order, at) in [("", big), (",little-endian", little)] {
            for (counting, own) in [("", size), (",exclusive", 0)] {
                let mut word = vec![0; size.into()];
                word[at] = length + own;
                words.push((format!("descriptor={shape}{order}{counting}"), word));
            }
        }
    }
    words
}

#[test]
fn every_descriptor_word_frames_records_and_blocks() {
    for (at, (descriptor, word)) in words(2).into_iter().enumerate() {
        let record = [word, ebcdic("a1")].concat();
        let (two, flags) = (
            record.repeat(2),
            format!("record-format=variable {descriptor}"),
        );
        let variable = load(PAIR, &flags);
        variable.both_ways(&two, "{A:a,N:1},{A:a,N:1}");
        variable.refuses(
            &[&words(3)[at].1[..], &ebcdic("a1b")].concat(),
            "the copybook",
        );
        assert_eq!(
            read(PAIR, &flags).unwrap().misfit(&two, two.len() as u64),
            None
        );

        let blocked = load(PAIR, &format!("record-format=blocked {descriptor}"));
        let block = |content: &[u8]| [&words(content.len() as u8)[at].1[..], content].concat();
        let json = blocked
            .json(&[block(&two), block(&record)].concat())
            .unwrap();
        assert_eq!(json.matches("\"N\"").count(), 3);
        assert_eq!(
            blocked.write(&json).unwrap(),
            [block(&two), block(&record)].concat()
        );
        assert!(
            blocked.json(&block(&two[..two.len() - 1])).is_err(),
            "{descriptor}"
        );
    }
}

#[test]
fn a_bad_record_in_a_block_is_named() {
    let data = ebcdic("<00 10 00 00 00 06 00 00>a1<00 06 00 00>bx");
    load(PAIR, "record-format=blocked").refuses(&data, "R[2]/N");
}

#[test]
fn a_table_moves_what_follows_it() {
    load(TABLE, "").both_ways(
        &ebcdic("1az q3abcz"),
        "{N:1,T:[a],Z:z,RECORD_REST: q},{N:3,T:[a,b,c],Z:z}",
    );
    let data = ebcdic("<00 06 00 00>0z<00 08 00 00>1az ");
    let items = "{N:0,Z:z},{N:1,T:[a],Z:z,RECORD_REST: }";
    load(TABLE, "record-format=variable").both_ways(&data, items);
    let data = ebcdic("<00 02 00 00>0z<00 04 00 00>1az ");
    load(TABLE, "record-format=variable descriptor=exclusive").both_ways(&data, items);
}

#[test]
fn a_count_is_bounded_and_written_from_its_table() {
    let loaded = load(TABLE, "record-format=variable");
    loaded.refuses(&ebcdic("<00 0A 00 00>4abcdz"), "N must be from 0 to 3");
    let json = r#"{"records":{"R":[{"N":1,"T":["a","b"],"Z":"z"}]}}"#;
    assert_eq!(loaded.write(json).unwrap(), ebcdic("<00 08 00 00>2abz"));
    let json = r#"{"records":{"R":[{"T":["a","b","c","d"],"Z":"z"}]}}"#;
    assert!(loaded.write(json).is_err());
}

#[test]
fn a_table_must_agree_with_a_count_that_it_shares() {
    let source =
        "01 R. 05 N PIC 9. 05 T PIC X OCCURS 2 DEPENDING N. 05 U PIC X OCCURS 2 DEPENDING N.";
    let loaded = load(source, "");
    loaded.both_ways(&ebcdic("2abcd"), "{N:2,T:[a,b],U:[c,d]}");
    assert!(
        loaded
            .write(r#"{"records":{"R":[{"N":1,"T":["a"],"U":["c","d"]}]}}"#)
            .is_err()
    );
}

#[test]
fn tables_nest() {
    let source = "01 R. 05 G OCCURS 2. 10 N PIC 9. 10 T PIC X OCCURS 1 TO 2 DEPENDING ON N OF G.";
    let data = ebcdic("<00 09 00 00>1a2bc");
    load(source, "record-format=variable").both_ways(&data, "{G:[{N:1,T:[a]},{N:2,T:[b,c]}]}");
}

#[test]
fn a_fixed_record_may_be_longer_than_the_copybook() {
    load(PAIR, "record-length=4").both_ways(&ebcdic("a1x "), "{A:a,N:1,FILLER:x}");
    assert!(read(PAIR, "record-length=1").is_err());
}

#[test]
fn lines_may_lack_their_last_spaces() {
    let loaded = load(
        "01 R. 05 N PIC 9. 05 A PIC XX. 05 B PIC XX.",
        "record-format=lines encoding=ascii",
    );
    let written = loaded.reads(b"1a b \r\n2a\n3", "{N:1,A:a,B:b},{N:2,A:a,B:},{N:3,A:,B:}");
    assert_eq!(written, b"1a b \n2a   \n3    \n");
    loaded.refuses(b"1aabbc\n", "longer than the copybook");
    load(PAIR, "record-format=lines encoding=ascii").refuses(b"a\n1\n", "/N");
    load("01 A PIC X.", "record-format=crlf-lines encoding=ascii")
        .both_ways(b"a\r\nb\r\n", "{A:a},{A:b}");
    load(PAIR, "record-format=lines").both_ways(&ebcdic("a1<15>"), "{A:a,N:1}");
}

#[test]
fn a_line_may_end_before_a_filler_or_an_item_with_a_value() {
    let source = "01 R. 05 N PIC 9. 05 A PIC X VALUE 'a'. 05 FILLER PIC X.";
    let loaded = load(source, "record-format=lines encoding=ascii");
    assert_eq!(loaded.reads(b"1\n", "{N:1,A:,FILLER:}"), b"1  \n");
}

#[test]
fn a_line_may_hold_a_line_end_in_a_packed_number() {
    let loaded = load(
        "01 R. 05 N PIC S999 COMP-3.",
        "record-format=lines encoding=ascii",
    );
    loaded.both_ways(b"\x01\x0D\n", "{N:-10}");
}

#[test]
fn a_file_that_does_not_fit_is_told_what_would() {
    let source = "01 R. 05 A PIC X(5).";
    for (flags, data, advice) in [
        (
            "",
            ebcdic("<00 09 00 00>abcde"),
            "; --record-format variable would fit",
        ),
        (
            "",
            ebcdic("<00 05 00 00>abcde"),
            "variable --descriptor exclusive would fit",
        ),
        (
            "",
            ebcdic("<00 0D 00 00 00 09 00 00>abcde"),
            "blocked would fit",
        ),
        (
            "",
            b"abcde\nab\n".to_vec(),
            "lines --encoding ascii would fit",
        ),
        (
            "encoding=ascii",
            b"abcde\r\n".to_vec(),
            "crlf-lines would fit",
        ),
        ("", ebcdic("abcdefgabcdefg"), "--record-length 7 would fit"),
        ("", ebcdic("abcdeabcdea"), "no record format fits"),
        // Six divides each of these too, but the records do not repeat at that length.
        ("", ebcdic(&"abcdefg".repeat(6)), "--record-length 7 would"),
        ("", ebcdic("abcdeabcdeabcdeabc"), "no record format fits"),
        // EBCDIC with the line ends of ASCII.
        ("", ebcdic(&"abcde<0D 0A>".repeat(3)), "--record-length 7 "),
        ("record-format=variable", ebcdic("abcde"), "fixed would fit"),
        (
            "record-format=lines",
            ebcdic("abcdeabcde"),
            "fixed would fit",
        ),
    ] {
        let found = read(source, flags)
            .unwrap()
            .misfit(&data, data.len() as u64);
        assert!(
            found.as_ref().is_some_and(|found| found.contains(advice)),
            "{found:?}"
        );
    }
    let copybook = read(source, "").unwrap();
    assert_eq!(copybook.misfit(&ebcdic("abcde"), 5), None);
    // Two letters make a length that leads past the start of a large file.
    let advice = copybook.misfit(&ebcdic(&"abcdefg".repeat(9000)), 7_000_007);
    assert!(advice.unwrap().ends_with("--record-length 7 would fit"));
    let packed = read("01 R. 05 A PIC S9(3) COMP-3.", "").unwrap();
    let advice = packed.misfit(b"\x12\x0d\x15\x12\x0d\x15\x12\x0d\x15", 9);
    assert!(advice.unwrap().ends_with("--record-length 3 would fit"));
    assert_eq!(copybook.untrimmed(&ebcdic("abc  ")), None);
    assert!(
        copybook
            .untrimmed(&ebcdic("abc<00 00>"))
            .unwrap()
            .contains("R.A")
    );
}
