//! The `parse` and `unparse` command, run as a user runs it.

use std::fs;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::thread;

const DATA: &str = "2\n+ab,7\n+c<,8\nend=Kim\n";
const JSON: &str = r#"{"ledger": {"width": 2,"body": {"entry": [{"account": "ab","amount": 7},{"account": "c<","amount": 8}]},"clerk": "Kim"}}
"#;

fn start(arguments: &[&str], input: &str) -> Child {
    start_program(env!("CARGO_BIN_EXE_convert"), arguments, input)
}

fn start_program(program: &str, arguments: &[&str], input: &str) -> Child {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped());
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_owned());
    thread::spawn(move || stdin.write_all(input.as_bytes()));
    child
}

/// The status, standard output and standard error.
fn run(arguments: &[&str], input: &str) -> (i32, String, String) {
    outcome(start(arguments, input))
}

fn outcome(child: Child) -> (i32, String, String) {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

fn convert(arguments: &[&str], input: &str) -> String {
    let (status, output, errors) = run(arguments, input);
    assert_eq!((status, errors.as_str()), (0, ""));
    output
}

/// A ledger of more than a megabyte, and what stands for one of its entries.
fn large() -> (String, String) {
    let account = "x".repeat(200);
    (
        format!("200\n{}end=Kim\n", format!("+{account},7\n").repeat(6000)),
        account,
    )
}

#[test]
fn it_converts_both_ways_in_both_formats() {
    let xml = convert(&["parse"], DATA);
    assert!(xml.contains("<account>c&lt;</account>"));
    assert_eq!(convert(&["unparse", "-"], &xml), DATA);
    assert_eq!(convert(&["parse", "-I", "json", "--compact"], DATA), JSON);
    assert_eq!(convert(&["unparse", "-I", "json"], JSON), DATA);
    assert_eq!(
        convert(&["unparse", "-Ijson", "-Dmark=;"], JSON),
        DATA.replace(',', ";")
    );
    assert_eq!(convert(&["parse", "-I", "null"], DATA), "");
}

#[test]
fn a_stream_has_a_nul_between_infosets() {
    let infosets = convert(
        &["parse", "--stream", "-Ijson", "--compact"],
        &DATA.repeat(2),
    );
    assert_eq!(infosets, format!("{JSON}\0{JSON}"));
    assert_eq!(
        convert(&["unparse", "--stream", "-Ijson"], &infosets),
        DATA.repeat(2)
    );
}

/// The limits are far below the size of the document, so it cannot have been held whole.
#[test]
fn a_large_array_is_streamed_in_both_directions() {
    let (data, account) = large();
    let limits = [
        "--limit",
        "stream_buffer=300000",
        "--limit",
        "output_size=300000",
    ];
    for (format, entry, between) in [
        (
            "xml",
            format!("<entry><account>{account}</account><amount>7</amount></entry>"),
            "",
        ),
        (
            "json",
            format!(r#"{{"account": "{account}","amount": 7}}"#),
            ",",
        ),
    ] {
        let arguments = |verb| [&[verb, "--compact", "-I", format], &limits[..]].concat();
        let one = convert(
            &arguments("parse"),
            &format!("200\n+{account},7\nend=Kim\n"),
        );
        let infoset = convert(&arguments("parse"), &data);
        assert!(infoset == one.replace(&entry, &vec![entry.as_str(); 6000].join(between)));
        assert!(convert(&arguments("unparse"), &infoset) == data);
        let (status, _, errors) = run(&arguments("unparse"), &infoset.replace("clerk", "cashier"));
        assert!(
            status == 1 && errors.contains("expected the element `clerk`"),
            "{errors}"
        );
    }
}

#[test]
fn a_file_is_replaced_only_on_success() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("ledger.json");
    let arguments = [
        "parse",
        "-Ijson",
        "--compact",
        "-V",
        "-o",
        path.to_str().unwrap(),
    ];
    fs::write(&path, "old").unwrap();
    for (data, message) in [
        (DATA.replace("end", "nd"), "parse error"),
        (large().0 + "more", "left-over data"),
        (DATA.replace('7', "-7"), "1 validation error, so"),
    ] {
        let (status, _, errors) = run(&arguments, &data);
        assert!(status == 1 && errors.contains(message), "{errors}");
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    }
    convert(&arguments, DATA);
    assert_eq!(fs::read_to_string(&path).unwrap(), JSON);
    assert_eq!(directory.path().read_dir().unwrap().count(), 1);
    assert_eq!(
        convert(&["unparse", "-Ijson", "-V", path.to_str().unwrap()], ""),
        DATA
    );
}

#[test]
fn it_ends_quietly_on_a_closed_pipe() {
    let mut child = start(&["parse"], &large().0);
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
}

#[test]
fn mistakes_have_a_status_and_a_message() {
    for (arguments, input, status, message) in [
        (&["parse", "-D", "mark"][..], DATA, 2, "no `=`"),
        (
            &["parse", "--limit", "speed=1"],
            DATA,
            2,
            "no limit is named `speed`",
        ),
        (&["unparse", "-I", "null"], "", 2, "only for parse"),
        (&["parse", "none.txt"], "", 1, "cannot read none.txt"),
        (&["parse", "-D", "typo=1"], DATA, 1, "typo"),
        (
            &["parse", "--limit", "depth=1"],
            DATA,
            1,
            "--limit NAME=NUMBER",
        ),
        (&["unparse"], JSON, 1, "add `-I json`"),
    ] {
        let (found, output, errors) = run(arguments, input);
        assert!(
            found == status && output.is_empty() && errors.contains(message),
            "{arguments:?}: {errors}"
        );
    }
}

#[test]
fn a_large_array_is_streamed_from_json_with_keys_in_another_order() {
    let (data, account) = large();
    let entries = vec![format!(r#"{{"amount": 7, "account": "{account}"}}"#); 6000].join(",");
    let body = format!(r#""body": {{"entry": [{entries}]}}"#);
    let small = ["unparse", "-Ijson", "--limit", "stream_buffer=300000"];
    let header_first = format!(r#"{{"ledger": {{"clerk": "Kim", "width": 200, {body}}}}}"#);
    assert!(convert(&small, &header_first) == data);
    let sorted = format!(r#"{{"ledger": {{{body}, "clerk": "Kim", "width": 200}}}}"#);
    assert!(convert(&small[..2], &sorted) == data);
    let (status, _, errors) = run(&small, &sorted);
    assert!(
        status == 1 && errors.contains("looking for the key `width`"),
        "{errors}"
    );
}

#[test]
fn an_input_that_is_refused_for_its_size_is_told_why_it_was_not_streamed() {
    let (status, _, errors) = run(&["parse", "--limit", "stream_buffer=5"], DATA);
    assert!(
        status == 1 && errors.contains("up to 1 MiB is not streamed"),
        "{errors}"
    );
}

#[test]
fn a_dispatch_key_chooses_among_branches_that_an_infoset_cannot_tell_apart() {
    let program = env!("CARGO_BIN_EXE_convert_dispatched");
    let run = |command, input: &str| outcome(start_program(program, &[command], input));
    // The larger one is streamed.
    for times in [1, 10_000] {
        let data = "a:A;b:B;b:B=7;c:3;".repeat(times);
        let (_, infoset, _) = run("parse", &data);
        assert_eq!(run("unparse", &infoset), (0, data, String::new()));
    }
    let (status, _, refusal) = run("unparse", "<log><message><kind>c</kind></message></log>");
    assert_eq!(status, 1);
    assert!(refusal.contains("selects `count`"), "{refusal}");
}
