//! `--jobs`, and the outputs that have columns.

use std::fs;

use crate::{DATA, Desk, PEOPLE};

/// Lines of over 2 MB in all, of which those that `is_bad` names have no age.
fn people(is_bad: fn(usize) -> bool) -> String {
    let line = |index| {
        let age = if is_bad(index) { "x" } else { "31" };
        format!("{index:300},{age},Oslo/150,{index}\n")
    };
    (0..7000).map(line).collect()
}

#[test]
fn output_and_errors_do_not_depend_on_the_jobs() {
    let desk = Desk::new(PEOPLE);
    desk.write("input", people(|index| index < 900 || index % 1000 == 1));
    let tables = ["parquet", "arrow"]
        .into_iter()
        .filter(|_| cfg!(feature = "parquet"));
    for ty in ["xml", "json", "ndjson", "csv", "null"]
        .into_iter()
        .chain(tables)
    {
        let convert = |jobs| {
            let flags = format!("-I {ty} -j {jobs} --on-error skip --rejects bad -o out");
            let outcome = desk.command(&format!("parse -s s.xsd input {flags}"));
            let errors = outcome.errors.clone();
            outcome.says(3, "6094 records converted, 906 skipped");
            (
                errors,
                desk.read("bad"),
                fs::read(desk.0.path().join("out")).unwrap(),
            )
        };
        assert!(convert(1) == convert(3), "{ty}");
    }
}

#[test]
fn a_bad_record_ends_the_output_at_the_same_place() {
    let (desk, input) = (Desk::new(PEOPLE), people(|index| index == 5000));
    let convert = |jobs| {
        let outcome = desk.run(&format!("parse -I json -j {jobs}"), &input);
        (
            outcome.errors.clone(),
            outcome.says(1, "(line 5001, column 302) in /people/person[5001]/age"),
        )
    };
    assert!(convert(1) == convert(3));
}

#[test]
fn jobs_and_tables_are_only_for_parse() {
    let desk = Desk::new(PEOPLE);
    desk.run("unparse -j 2", "")
        .says(2, "`--jobs` is only for parse");
    desk.run("unparse -I parquet", "")
        .says(2, "Parquet and Arrow are only for parse");
    desk.run("parse -j 0", DATA).says(2, "--jobs");
}

#[test]
#[cfg(feature = "parquet")]
fn the_extension_chooses_a_table_and_a_failure_writes_none() {
    let desk = Desk::new(PEOPLE);
    for (file, magic) in [("out.parquet", "PAR1"), ("out.arrow", "ARROW1")] {
        let line = format!("parse -o {file}");
        desk.run(&line, "Ann,x,Oslo\n")
            .says(1, "/people/person[1]/age");
        assert!(!desk.0.path().join(file).exists());
        desk.run(&line, DATA).quiet();
        let written = fs::read(desk.0.path().join(file)).unwrap();
        assert!(written.starts_with(magic.as_bytes()) && written.ends_with(magic.as_bytes()));
    }
}

#[test]
#[cfg(not(feature = "parquet"))]
fn a_build_without_tables_says_so() {
    let outcome = Desk::new(PEOPLE).run("parse -I parquet", DATA);
    outcome.says(2, "built without Parquet and Arrow");
}
