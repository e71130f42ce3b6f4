//! The `dfdl-xsd-import` command.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::schema;

const COMMAND: &str = env!("CARGO_BIN_EXE_dfdl-xsd-import");

/// The exit status, standard output and standard error.
fn run(directory: &Path, arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(COMMAND)
        .current_dir(directory)
        .args(arguments)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

fn empty_directory(name: &str) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("command")
        .join(name);
    let _ = fs::remove_dir_all(&directory);
    fs::create_dir_all(&directory).unwrap();
    directory
}

#[test]
fn source_goes_to_standard_output_or_to_a_file() {
    let (directory, schema) = (empty_directory("source"), schema("hostile"));
    let source = include_str!("snapshots/hostile.snap.rs");
    assert_eq!(run(&directory, &[&schema]), (0, source.into(), "".into()));
    assert_eq!(
        run(&directory, &[&schema, "-o", "a.rs"]),
        (0, "".into(), "".into())
    );
    assert_eq!(fs::read_to_string(directory.join("a.rs")).unwrap(), source);
    assert_eq!(fs::read_dir(directory).unwrap().count(), 1);
}

#[test]
fn an_edition_is_asked_for_by_its_number() {
    let schema = schema("payments");
    let import = |flags: &[&str]| run(Path::new("."), &[flags, &[&schema, "--serde"]].concat());
    let source = include_str!("snapshots/payments.snap.rs");
    assert_eq!(import(&["--edition", "2"]).1, source);
    assert_eq!(import(&["--edition", "2", "--strict-unparse"]).1, source);
    let (_, lax, _) = import(&["--edition", "2", "--strict-unparse=false"]);
    assert!(lax.contains("strict_unparse = false"));
    assert_eq!(import(&["--edition", "1"]), import(&[]));
    let (status, _, message) = import(&["--edition", "2024"]);
    assert!(
        status == 2 && message.contains("expected 1 or 2"),
        "{message}"
    );
}

#[test]
fn the_choice_of_roots_is_told() {
    let (status, source, notes) = run(Path::new("."), &[&schema("four_numbers")]);
    assert_eq!(status, 0);
    assert!(source.contains("pub struct Binary"));
    assert!(
        notes.starts_with("note: ") && notes.contains("binary"),
        "{notes}"
    );
}

#[test]
fn a_wrong_schema_leaves_the_output_alone() {
    let directory = empty_directory("wrong");
    let text = fs::read_to_string(schema("four_numbers")).unwrap();
    fs::write(
        directory.join("wrong.xsd"),
        text.replace("xs:int", "xs:nit"),
    )
    .unwrap();
    fs::write(directory.join("a.rs"), "mine").unwrap();
    let (status, source, errors) = run(&directory, &["wrong.xsd", "-o", "a.rs"]);
    assert_eq!((status, source.as_str()), (1, ""));
    assert!(errors.contains("wrong.xsd:12:"), "{errors}");
    assert_eq!(fs::read_to_string(directory.join("a.rs")).unwrap(), "mine");
}

#[test]
fn wrong_usage_has_status_2() {
    let directory = empty_directory("usage");
    fs::copy(schema("hostile"), directory.join("a.xsd")).unwrap();
    let cases: [(&[&str], &str); 6] = [
        (&["--root", "nothing"], "nothing"),
        (&["-o", "a.rs", "--crate", "a"], "cannot be used with"),
        (&["-o", "./a.xsd"], "is a file of the schema"),
        (&["--type", "nothing=u8"], "no simple element has that name"),
        (&["--function", "f=a)]"], "is not a Rust path"),
        (&["--unqualified-path-steps", "all"], "expected noNamespace"),
    ];
    for (arguments, expected) in cases {
        let (status, source, errors) = run(&directory, &[&["a.xsd"], arguments].concat());
        assert_eq!((status, source.as_str()), (2, ""), "{arguments:?}");
        assert!(errors.contains(expected), "{errors}");
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(COMMAND);
    let output = command
        .arg(schema("hostile"))
        .stdout(Stdio::from(writer))
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(0), &b""[..])
    );
}

#[test]
fn a_project_replaces_no_file_unasked() {
    let (directory, schema) = (empty_directory("project"), schema("hostile"));
    let (library, manifest) = (
        directory.join("a/src/lib.rs"),
        directory.join("a/Cargo.toml"),
    );
    fs::create_dir_all(directory.join("a/src")).unwrap();
    fs::write(&library, "mine").unwrap();
    let (status, _, errors) = run(&directory, &[&schema, "--crate", "a"]);
    assert_eq!(status, 2);
    assert!(
        errors.contains("lib.rs") && errors.contains("--force"),
        "{errors}"
    );
    assert_eq!(fs::read_to_string(&library).unwrap(), "mine");
    assert!(!manifest.exists());

    assert_eq!(run(&directory, &[&schema, "--crate", "a", "--force"]).0, 0);
    assert!(
        fs::read_to_string(&library)
            .unwrap()
            .contains("pub struct ResultType")
    );
    assert_eq!(run(&directory, &[&schema, "--crate", "a"]).0, 0);
}

#[test]
#[ignore = "builds dfdl-core a second time"]
fn a_project_builds_and_converts_both_ways() {
    let directory = empty_directory("converter");
    let arguments = [&schema("namespaces"), "--borrow", "--crate", "."];
    assert_eq!(run(&directory, &arguments).0, 0);
    let convert = |arguments: &[&str]| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .current_dir(&directory)
            .args(["run", "--quiet", "--"])
            .args(arguments);
        let output = cargo.stderr(Stdio::inherit()).output().unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stdout).unwrap()
    };
    fs::write(directory.join("data"), "1,3,abc,d").unwrap();
    let xml = convert(&["parse", "data"]);
    fs::write(directory.join("xml"), xml.replace(">abc<", ">xyz<")).unwrap();
    assert_eq!(convert(&["unparse", "xml"]), "1,3,xyz,d");
}
