//! The flags that choose a schema, the defaults, `check`, `test` and `completions`.

use crate::{DATA, Desk, PEOPLE};

#[test]
fn the_extension_chooses_the_syntax() {
    let desk = Desk::new(PEOPLE);
    for (name, start) in [
        ("a.xml", "<?xml"),
        ("a.JSON", "{\n"),
        ("a.jsonl", "{\"name"),
        ("a.txt", "<?xml"),
    ] {
        desk.run(&format!("parse -o {name}"), DATA).quiet();
        assert!(desk.read(name).unwrap().starts_with(start), "{name}");
        desk.command(&format!("unparse -s s.xsd {name} -o data.csv"))
            .quiet();
        assert_eq!(desk.read("data.csv").unwrap(), DATA);
    }
    desk.run("parse -I xml -o b.json", DATA).quiet();
    assert!(desk.read("b.json").unwrap().starts_with("<?xml"));
}

#[test]
fn the_defaults_are_safe_unless_the_dialect_is_daffodils() {
    let desk = Desk::new(PEOPLE);
    let marked = format!("\u{feff}{DATA}");
    assert!(!desk.run("parse", &marked).quiet().contains('\u{feff}'));
    for flag in ["--dialect daffodil", "--skip-byte-order-mark=false"] {
        assert!(
            desk.run(&format!("parse {flag}"), &marked)
                .quiet()
                .contains("\u{feff}Ann")
        );
    }
    let line = r#"{"name": "A,B", "age": 1, "home": {"city": "C"}}"#;
    desk.run("unparse -I ndjson", line)
        .says(1, "/people/person[1]/name");
    assert_eq!(
        desk.run("unparse -I ndjson --dialect daffodil", line)
            .quiet(),
        "A,B,1,C\n"
    );
    desk.run("unparse -I ndjson --strict-unparse=false --verify", line)
        .says(1, "unparse error");

    let desk = Desk::new(
        r#"<xs:element name="box" dfdl:lengthKind="explicit" dfdl:length="3"><xs:complexType><xs:sequence>
          <xs:element name="digit" type="xs:int" dfdl:lengthKind="explicit" dfdl:length="1"/>
        </xs:sequence></xs:complexType></xs:element>"#,
    );
    desk.run("parse", "1xy").says(0, "warning: doubtful data");
    desk.run("parse --stream", "1xy".repeat(15))
        .says(0, "5 more such warnings");
    desk.run("parse --strict-parse", "1xy")
        .says(1, "parse error");
    desk.run("parse --strict-parse=false", "1xy").quiet();
    desk.run("parse --dialect daffodil", "1xy").quiet();
}

#[test]
fn it_takes_daffodils_configuration_and_tunables() {
    let desk = Desk::new(PEOPLE);
    desk.write(
        "config.xml",
        "<dfdlConfig><externalVariableBindings><bind name='mark'>;</bind></externalVariableBindings>
           <tunables><maxOccursBounds>9</maxOccursBounds></tunables></dfdlConfig>",
    );
    let expected = desk.run("parse", DATA).quiet();
    let run = desk.run("parse -c config.xml", DATA.replace(',', ";"));
    assert_eq!(run.says(0, "`maxOccursBounds` has no meaning"), expected);
    assert_eq!(
        desk.run("parse -c config.xml -Dmark=,", DATA).output,
        expected
    );
    desk.run("parse -TunqualifiedPathStepPolicy=defaultNamespace", DATA)
        .quiet();
    desk.run("parse -TunqualifiedPathStepPolicy=any", DATA)
        .says(2, "`any` is not a value");
    desk.run("parse -c s.xsd", DATA)
        .says(1, "expected <dfdlConfig>");
}

#[test]
fn check_gives_errors_warnings_and_an_outline() {
    let expected = "\
people      sequence
  person    sequence, 0 or more
    name    xs:string, delimited
    age     xs:int, delimited
    home    sequence
      city  xs:string, delimited
      zip   xs:int, delimited, optional
    phone   xs:int, delimited, 0 to 2 times

The records are /people/person.
A large file is parsed and unparsed an item at a time.
Bad items can be skipped, by the delimiter `%NL;`.
Parsing can use several cores.
";
    let desk = Desk::new(PEOPLE);
    assert_eq!(desk.command("check -s s.xsd").quiet(), expected);
    desk.command("check -s s.xsd -r peple")
        .says(2, "did you mean `people`?");

    let with = |property| {
        Desk::new(&format!(
            r#"<xs:element name="a" type="xs:string" {property}/>"#
        ))
    };
    let desk = with(r#"dfdl:length="3""#);
    desk.command("check -s s.xsd")
        .says(0, "warning: `length` has no effect");
    desk.run("parse", "a").says(0, "the schema has a warning");
    with(r#"dfdl:lengthKind="long""#)
        .command("check -s s.xsd")
        .says(1, "s.xsd:8:");
}

#[test]
fn test_judges_each_case() {
    let desk = Desk::new(r#"<xs:element name="a" type="xs:int"/>"#);
    let case = |name, root, data, outcome| {
        format!(
            r#"<parserTestCase name="{name}" model="s.xsd" root="{root}"><document>{data}</document>{outcome}</parserTestCase>"#
        )
    };
    let (seven, error) = (
        "<infoset><dfdlInfoset><a>7</a></dfdlInfoset></infoset>",
        "<errors><error/></errors>",
    );
    let cases = [
        case("right", "a", "7", seven),
        case("refused", "a", "x", error),
        case("wrong", "a", "8", seven),
        case("rootless", "b", "7", error),
    ];
    desk.write(
        "s.tdml",
        format!("<testSuite>{}</testSuite>", cases.concat()),
    );
    let run = desk.command("test s.tdml --report report.tsv");
    assert!(
        run.status == 1 && run.output.ends_with("2 passed, 2 failed\n"),
        "{}",
        run.output
    );
    let report = desk.read("report.tsv").unwrap();
    let verdicts: Vec<_> = report
        .lines()
        .filter_map(|line| line.split('\t').nth(2))
        .collect();
    assert_eq!(verdicts, ["pass", "pass", "fail", "fail"]);
    assert_eq!(desk.command("test s.tdml --only right").status, 0);
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Desk::new("")
            .command(&format!("completions {shell}"))
            .quiet();
        assert!(
            script.contains("on-error") && script.contains("explain"),
            "{shell}"
        );
    }
}
