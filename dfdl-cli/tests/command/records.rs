//! NDJSON, CSV, and going on after a bad record.

use crate::{DATA, Desk, PEOPLE};

const LINES: &str = r#"{"name": "Ann","age": 31,"home": {"city": "Oslo","zip": 150},"phone": [55,66]}
{"name": "Bo","age": -4,"home": {"city": "Rome"}}
"#;
const HEADING: &str = "name,age,home.city,home.zip,phone.1,phone.2\n";

#[test]
fn ndjson_has_a_line_for_each_record_and_reads_back() {
    let desk = Desk::new(PEOPLE);
    assert_eq!(desk.run("parse -I ndjson", DATA).quiet(), LINES);
    assert_eq!(
        desk.run("unparse -I ndjson", format!("\n{LINES}\n"))
            .quiet(),
        DATA
    );
    let wrong = LINES.replace("-4", "\"x\"");
    let place = format!(
        "at byte {} (line 2, column 15) in /people/person[2]/age",
        wrong.rfind("\"age").unwrap()
    );
    desk.run("unparse -I ndjson", wrong).says(1, &place);

    let documents = desk.run("parse -I ndjson --records /people", DATA).quiet();
    let twice = desk.run("unparse -I ndjson --stream", documents.repeat(2));
    assert_eq!(twice.quiet(), DATA.repeat(2));
}

#[test]
fn a_path_chooses_the_records() {
    let desk = Desk::new(PEOPLE);
    for path in ["phone", "person/phone", "/people/person/phone"] {
        let line = format!("parse -I ndjson --records {path}");
        assert_eq!(
            desk.run(&line, DATA).quiet(),
            "{\"phone\": 55}\n{\"phone\": 66}\n"
        );
    }
    let homes = desk.run("parse -I csv --records home --on-error skip", DATA);
    assert_eq!(homes.says(0, "none skipped"), "city,zip\nOslo,150\nRome,\n");
    desk.run("parse --records person/phones", DATA)
        .says(2, "did you mean `phone`?");
}

#[test]
fn csv_flattens_names_and_quotes_text() {
    let desk = Desk::new(PEOPLE);
    assert_eq!(
        desk.run("parse -I csv", DATA).quiet(),
        format!("{HEADING}Ann,31,Oslo,150,55,66\nBo,-4,Rome,,,\n")
    );
    assert_eq!(desk.run("parse -I csv", "").quiet(), HEADING);
    let data = "=1+1;-4;a,\"b\"\n;1;@x\n";
    assert_eq!(
        desk.run("parse -I csv -D mark=;", data).quiet(),
        format!("{HEADING}=1+1,-4,\"a,\"\"b\"\"\",,,\n\"\",1,@x,,,\n")
    );
    assert_eq!(
        desk.run("parse -I csv -D mark=; --escape-formulas", data)
            .quiet(),
        format!("{HEADING}\"'=1+1\",-4,\"a,\"\"b\"\"\",,,\n\"\",1,\"'@x\",,,\n")
    );
}

#[test]
fn csv_says_what_it_cannot_flatten() {
    let desk = Desk::new(&PEOPLE.replace(r#"maxOccurs="2""#, r#"maxOccurs="unbounded""#));
    let message = "/people/person/phone can occur any number of times";
    desk.run("parse -o out.csv", DATA).says(2, message);
    let desk = Desk::new(&PEOPLE.replace(
        r#"maxOccurs="2""#,
        r#"maxOccurs="2" dfdl:occursCountKind="parsed""#,
    ));
    desk.run("parse -o out.csv", "A,1,B,1,2,3\n")
        .says(1, "`phone` occurs 3 times");
    assert_eq!(desk.read("out.csv"), None);
}

#[test]
fn branches_share_a_column_and_namesakes_do_not() {
    let desk = Desk::new(
        r#"<xs:element name="row"><xs:complexType><xs:sequence dfdl:separator=",">
          <xs:choice>
            <xs:sequence dfdl:initiator="a"><xs:element name="id" type="xs:int"/></xs:sequence>
            <xs:sequence dfdl:initiator="b" dfdl:separator="-">
              <xs:element name="note" type="xs:string"/><xs:element name="id" type="xs:int"/>
            </xs:sequence>
          </xs:choice>
          <xs:element name="id" type="xs:int" dfdl:terminator=";"/>
        </xs:sequence></xs:complexType></xs:element>"#,
    );
    assert_eq!(
        desk.run("parse -I csv --stream", "a1,2;bx-3,4;").output,
        "id,note,id_2\n1,,2\n3,x,4\n"
    );
}

#[test]
fn bad_records_are_reported_kept_and_counted() {
    let desk = Desk::new(PEOPLE);
    let data = "Ann,31,Oslo\nBo,x,Rome\r\nCy,200,Bern\nDi,5,Riga\nEd";
    let run = desk.run("parse -V on -o out.csv --on-error skip --rejects bad", data);
    for expected in [
        "record 2 at byte 12 (11 bytes) is skipped: parse error at byte 15 (line 2, column 4) in /people/person[2]/age",
        "record 3 at byte 23 (12 bytes)",
        "record 5 at byte 45 (2 bytes)",
    ] {
        assert!(run.errors.contains(expected), "{}", run.errors);
    }
    run.says(
        3,
        "2 records converted, 3 skipped (25 bytes), kept in bad\n",
    );
    assert_eq!(
        desk.read("out.csv").unwrap(),
        format!("{HEADING}Ann,31,Oslo,,,\nDi,5,Riga,,,\n")
    );
    assert_eq!(desk.read("bad").unwrap(), "Bo,x,Rome\r\nCy,200,Bern\nEd");

    let xml = desk
        .run("parse --on-error skip", "Bo,x\nAnn,31,Oslo\n")
        .says(3, "1 skipped");
    assert_eq!(xml, desk.run("parse", "Ann,31,Oslo\n").quiet());
}

#[test]
fn with_no_next_record_nothing_is_written() {
    let desk = Desk::new(
        r#"<xs:element name="all"><xs:complexType><xs:sequence>
          <xs:element name="number" type="xs:int" dfdl:initiator="(" maxOccurs="unbounded"/>
        </xs:sequence></xs:complexType></xs:element>"#,
    );
    let run = desk.run("parse -o out.xml --on-error skip --rejects bad", "(x(2");
    run.says(1, "no record can be found after record 1");
    assert_eq!((desk.read("out.xml"), desk.read("bad")), (None, None));
}

#[test]
fn several_files_make_one_table() {
    let desk = Desk::new(PEOPLE);
    desk.write("first", "Ann,31,Oslo\n");
    assert_eq!(
        desk.run("parse -I csv first", "Bo,4,Rome\n").quiet(),
        format!("{HEADING}Ann,31,Oslo,,,\nBo,4,Rome,,,\n")
    );
    desk.run("parse -I csv first", "Bo\n")
        .says(1, "error: input: parse error");
}

#[test]
fn flags_that_would_do_nothing_or_harm_are_refused() {
    let desk = Desk::new(PEOPLE);
    for (line, message) in [
        ("parse --rejects bad", "needs `--on-error skip`"),
        (
            "parse --on-error skip --rejects input",
            "a file that is read",
        ),
        (
            "parse --on-error skip --rejects out -o ./out",
            "names the output",
        ),
        ("parse -o s.xsd", "a file that is read"),
        ("parse -o input", "a file that is read"),
        ("parse --escape-formulas", "needs `-I csv`"),
        ("parse --verify", "only for unparse"),
        ("unparse -I csv", "only for parse"),
        ("unparse --on-error skip", "only for parse"),
    ] {
        desk.run(line, DATA).says(2, message);
        assert_eq!(desk.read("input").unwrap(), DATA);
    }
}
