//! The commands with a copybook in place of a schema.

use std::fs;
use std::path::Path;
use std::process::Command;

/// The status, the output and the diagnostics of a command line.
fn dfdl(folder: &Path, line: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dfdl"));
    let output = command
        .current_dir(folder)
        .args(line.split(' '))
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

#[test]
fn the_manual_shows_what_the_example_gives() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let manual = fs::read_to_string(project.join("docs/mainframe.md")).unwrap();
    let line = "parse --copybook examples/schemas/claims.cpy --when HOME:KIND=H examples/data/claims.dat -I csv";
    let (status, csv, _) = dfdl(&project, line);
    assert_eq!((status, csv.lines().count()), (0, 4));
    assert!(manual.contains(&format!("$ dfdl {line}\n{csv}")), "{csv}");
}

#[test]
fn a_copybook_means_the_same_however_it_is_given() {
    let folder = tempfile::tempdir().unwrap();
    let (path, run) = (folder.path(), |line: &str| dfdl(folder.path(), line));
    fs::write(path.join("main.cpy"), "01 R. COPY PART.").unwrap();
    fs::write(path.join("part.CPY"), "05 N PIC 99.").unwrap();
    fs::write(path.join("data"), b"\xF1\xF2").unwrap();
    assert_eq!(run("copybook main.cpy -o main.xsd").0, 0);
    for source in ["--copybook main.cpy", "-s main.cpy", "-s main.xsd"] {
        let found = run(&format!("parse {source} data -I csv"));
        assert_eq!(found, (0, "N\n12\n".into(), String::new()));
    }
    assert_eq!(run("parse -s main.xsd --encoding 500 data").0, 2);
    assert_eq!(run("copybook main.cpy -o part.CPY").0, 2);

    fs::write(
        path.join("blocks"),
        b"\0\x10\0\0\0\x06\0\0\xF1\xF2\0\x06\0\0\xF3\xF4",
    )
    .unwrap();
    let (status, _, said) = run("parse --copybook main.cpy --record-length 3 blocks");
    assert!(
        status == 1 && said.contains("--record-format blocked would fit"),
        "{said}"
    );
    assert_eq!(
        run("parse --copybook main.cpy --record-format blocked blocks -I csv").1,
        "N\n12\n34\n"
    );
}

#[test]
fn a_line_end_in_a_value_is_not_written_into_a_line() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("r.cpy"),
        "01 R. 05 A PIC X(3). 05 N PIC 9. 05 B PIC X(3).",
    )
    .unwrap();
    let unparse = |a: &str, b: &str, flags: &str| {
        let record = format!(r#"{{"A": "{a}", "N": 1, "B": "{b}"}}"#);
        fs::write(folder.path().join("r.ndjson"), record).unwrap();
        dfdl(
            folder.path(),
            &format!("unparse --copybook r.cpy r.ndjson -o r.dat {flags}"),
        )
    };
    for flags in [
        "--record-format lines",
        "--record-format lines --encoding ascii",
        "--record-format crlf-lines --encoding utf-8",
    ] {
        assert_eq!(unparse("abc", "d", flags).0, 0);
        for (a, b) in [(r"a\nb", "d"), (r"\r", "d"), ("abc", r"de\n")] {
            let (status, _, said) = unparse(a, b, flags);
            assert!(
                status == 1 && said.contains("such as a line end"),
                "{flags} {a} {b}: {said}"
            );
        }
    }
    assert_eq!(unparse(r"a\nb", "d", "--record-format fixed").0, 0);
}
