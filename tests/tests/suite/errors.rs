//! What an error tells.

use std::sync::{Arc, Mutex};

use dfdl_core::{Dfdl, ErrorKind, Options};

#[derive(Dfdl, Debug)]
#[dfdl(name = "file", separator = "%NL;", separator_position = "postfix")]
struct File {
    row: Vec<Row>,
}

#[derive(Dfdl, Debug)]
#[dfdl(separator = ",")]
struct Row {
    name: String,
    count: u32,
}

const WRONG: &[u8] = "tea,1\ncafé,2x\nmilk,3\n".as_bytes();

#[test]
fn left_over_data_leads_with_the_failure_behind_it() {
    let error = File::from_dfdl(WRONG).unwrap_err();
    let [left_over] = error.causes() else {
        panic!("{error}")
    };
    assert_eq!(
        (error.kind(), left_over.byte_offset()),
        (ErrorKind::Parse, Some(6))
    );
    assert!(left_over.message().starts_with("left-over data"), "{error}");
    assert_eq!(error.path(), "/file/row[2]/count");
    assert_eq!(
        (error.byte_offset(), error.line_column()),
        (Some(12), Some((2, 6)))
    );
    assert_eq!(error.found(), Some("\"2x\""));
    assert_eq!(error.excerpt(WRONG), "café,2x\n     ^");
    assert!(
        error
            .to_string()
            .contains("at byte 12 (line 2, column 6) in /file/row[2]/count: expected"),
        "{error}"
    );
}

#[test]
fn a_failed_choice_says_why_each_branch_failed() {
    #[derive(Dfdl, Debug)]
    enum Command {
        #[dfdl(initiator = "GET")]
        Get,
        #[dfdl(initiator = "PUT")]
        Put(u8),
    }

    let text = Command::from_dfdl(b"PUT300").unwrap_err().to_string();
    assert!(text.contains("branch `Get` failed at byte 0 (line 1, column 1) in /Command/Get: expected the initiator `GET`, found \"PUT300\""), "{text}");
    assert!(text.contains("branch `Put` failed at byte 3"), "{text}");
}

#[test]
fn binary_errors_have_the_bit_and_an_excerpt_in_hex() {
    #[derive(Dfdl, Debug)]
    #[dfdl(representation = "binary", length_units = "bits")]
    struct Header {
        #[dfdl(length = 12)]
        id: u16,
        #[dfdl(length = 4, assert = "{ . eq 1 }")]
        version: u8,
        size: u32,
    }

    let error = Header::from_dfdl(&[0xab, 0xc2]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "parse error at byte 1, bit 4 in /Header/version: expected the assert `{ . eq 1 }` to hold, found \"2\""
    );
    assert_eq!(
        error.excerpt(&[0xab, 0xc2]),
        "00000000  ab c2\n             ^^"
    );
    let error = Header::from_dfdl(&[0xab, 0xc1, 0]).unwrap_err();
    assert_eq!(
        (error.path(), error.message()),
        (
            "/Header/size",
            "expected 4 bytes of data, found only 1 byte"
        )
    );
}

#[test]
fn a_trace_shows_each_element_tried() {
    let lines = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&lines);
    let options =
        Options::new().trace(move |line| sink.lock().unwrap().push(line.trim().to_owned()));
    assert!(File::from_dfdl_with(b"tea,x\n", &options).is_err());
    let lines = lines.lock().unwrap();
    assert_eq!(
        lines[..4],
        [
            "0 /file ?",
            "0 /file/row[1] ?",
            "0 /file/row[1]/name ?",
            "3 /file/row[1]/name = \"tea\""
        ]
    );
    assert!(
        lines[5].starts_with("5 /file/row[1]/count failed: expected"),
        "{lines:?}"
    );
}

#[test]
fn a_failed_unparse_names_the_element_and_leaves_the_buffer_alone() {
    let file = File {
        row: vec![
            Row {
                name: "a".into(),
                count: 1,
            },
            Row {
                name: "b,c".into(),
                count: 2,
            },
        ],
    };
    let mut buffer = b"kept".to_vec();
    let error = file.append_dfdl(&mut buffer).unwrap_err();
    assert_eq!(
        (error.kind(), error.path()),
        (ErrorKind::Unparse, "/file/row[2]/name")
    );
    assert_eq!(buffer, b"kept");
}
