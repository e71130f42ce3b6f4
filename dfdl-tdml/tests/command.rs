//! The runner, as a user calls it.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const SCHEMA: &str = r#"
  <xs:include schemaLocation="/org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
  <dfdl:format ref="ex:GeneralFormat" lengthKind="delimited"/>
  <dfdl:defineVariable name="mark" type="xs:string" defaultValue=":" external="true"/>
  <xs:element name="price" dfdl:lengthKind="implicit">
    <xs:complexType>
      <xs:sequence dfdl:separator="{ $ex:mark }">
        <xs:element name="item">
          <xs:simpleType><xs:restriction base="xs:string"><xs:maxLength value="3"/></xs:restriction></xs:simpleType>
        </xs:element>
        <xs:element name="cost" type="xs:decimal" dfdl:textNumberPattern="0.0"/>
      </xs:sequence>
    </xs:complexType>
  </xs:element>
  <xs:element name="flags" type="xs:unsignedByte" dfdl:representation="binary" dfdl:lengthKind="explicit"
      dfdl:length="3" dfdl:lengthUnits="bits"/>
  <xs:element name="wrong" type="xs:string" dfdl:lengthKind="pattern"/>"#;

fn suite(cases: &str) -> String {
    format!(
        r#"<testSuite xmlns="http://www.ibm.com/xmlns/dfdl/testData" xmlns:xs="http://www.w3.org/2001/XMLSchema"
            xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/" xmlns:ex="http://example.com" xmlns:other="http://example.com">
          <defineSchema name="shop">{SCHEMA}</defineSchema>
          <defineConfig name="equals">
            <externalVariableBindings><bind name="other:mark">=</bind></externalVariableBindings>
          </defineConfig>
          {cases}
        </testSuite>"#
    )
}

fn case(kind: &str, name: &str, attributes: &str, document: &str, expected: &str) -> String {
    let model = if attributes.contains("model") {
        ""
    } else {
        "model='shop'"
    };
    format!(
        "<{kind}TestCase name='{name}' {model} {attributes}><document>{document}</document>{expected}</{kind}TestCase>"
    )
}

fn price(item: &str, cost: &str) -> String {
    infoset(&format!(
        "<price xmlns='http://example.com'><item>{item}</item><cost>{cost}</cost></price>"
    ))
}

fn infoset(root: &str) -> String {
    format!("<infoset><dfdlInfoset>{root}</dfdlInfoset></infoset>")
}

fn error(text: &str) -> String {
    format!("<errors><error>{text}</error></errors>")
}

fn run(directory: &Path, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dfdl-tdml"));
    command
        .current_dir(directory)
        .args(arguments)
        .output()
        .unwrap()
}

/// Each case's name is `pass`, or a part of the reason for which it must fail.
#[test]
fn each_rule_passes_and_fails() {
    let (tea, root) = (price("tea", "1.50"), "root='price'");
    let invalid = "<validationErrors><error>maxLength</error></validationErrors>";
    let flags = infoset("<ex:flags>5</ex:flags>");
    let cases = [
        case("parser", "pass", "", "tea:1.5", &tea),
        case(
            "parser",
            "at /price/cost: expected \"1.50\", found \"1.6\"",
            "",
            "tea:1.6",
            &tea,
        ),
        case("parser", "pass", "config='equals'", "tea=1.5", &tea),
        case("parser", "pass", "roundTrip='onePass'", "tea:1.5", &tea),
        case(
            "parser",
            "round trip data differs at byte 4",
            "roundTrip='onePass'",
            "tea:01.5",
            &tea,
        ),
        case("parser", "pass", "roundTrip='threePass'", "tea:01.5", &tea),
        case(
            "parser",
            "pass",
            "",
            "<documentPart type='file'>tea.txt</documentPart>",
            &tea,
        ),
        case(
            "parser",
            "cannot find `none.txt`",
            root,
            "<documentPart type='file'>none.txt</documentPart>",
            &error("any"),
        ),
        case(
            "parser",
            "cannot find `none.xsd`",
            "model='none.xsd'",
            "",
            &error("any"),
        ),
        case(
            "parser",
            "pass",
            "roundTrip='true'",
            "<documentPart type='bits'>101</documentPart>",
            &flags,
        ),
        case(
            "parser",
            "parse: ",
            "",
            "<documentPart type='bits'>1010</documentPart>",
            &flags,
        ),
        case("parser", "pass", root, "tea:x", &error("Parse Error")),
        case(
            "parser",
            "but parse succeeded",
            root,
            "tea:1.5",
            &error("Parse Error"),
        ),
        case(
            "parser",
            "but parse gave a processing error",
            root,
            "tea:x",
            &error("Schema Definition Error"),
        ),
        case(
            "parser",
            "pass",
            "root='wrong'",
            "",
            &error("Schema Definition Error"),
        ),
        case(
            "parser",
            "but import gave a schema definition error",
            "root='wrong'",
            "",
            &error("Parse Error"),
        ),
        case(
            "parser",
            "pass",
            "validation='on'",
            "cake:1.0",
            &(price("cake", "1") + invalid),
        ),
        case(
            "parser",
            "expected validation errors",
            "validation='on'",
            "tea:1.5",
            &(tea.clone() + invalid),
        ),
        case(
            "parser",
            "expected no validation errors",
            "validation='on'",
            "cake:1.0",
            &(price("cake", "1") + "<validationErrors/>"),
        ),
        case("unparser", "pass", "roundTrip='true'", "tea:1.5", &tea),
        case("unparser", "data differs at byte 7", "", "tea:1.50", &tea),
        case(
            "unparser",
            "pass",
            "",
            "",
            &(price("tea", "dear") + &error("Unparse Error")),
        ),
    ];
    let directory = tempfile::tempdir().unwrap();
    let home = directory.path().join("caf\u{E9} suites");
    fs::create_dir_all(home.join("data")).unwrap();
    fs::write(home.join("data/tea.txt"), "tea:1.5").unwrap();
    let saved = format!("\u{FEFF}{}", suite(&cases.concat()).replace('\n', "\r\n"));
    fs::write(
        home.join("shop.tdml"),
        saved
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    )
    .unwrap();

    let output = run(&home, &["-I", "data", "--report", "report.tsv", "."]);
    assert_eq!(output.status.code(), Some(1), "{output:?}");
    let report = fs::read_to_string(home.join("report.tsv")).unwrap();
    assert_eq!(report.lines().count(), cases.len());
    for (index, line) in report.lines().enumerate() {
        match line.split('\t').collect::<Vec<_>>()[1..] {
            ["pass", verdict, reason] => {
                assert_eq!((verdict, reason), ("pass", ""), "case {index}")
            }
            [due, verdict, reason] => assert!(verdict == "fail" && reason.contains(due), "{line}"),
            _ => panic!("{line} has the wrong fields"),
        }
    }

    let output = run(&home, &["-I", "data", "--only", "pass", "shop.tdml"]);
    assert_eq!(
        (output.status.code(), &output.stdout[..]),
        (Some(0), &b"11 passed, 0 failed\n"[..])
    );
}

#[test]
fn the_reason_for_a_failed_import_is_its_error() {
    let directory = tempfile::tempdir().unwrap();
    let text = suite(&case("parser", "a", "root='wrong'", "x", &price("", "")));
    let misspelt = text.replace("name=\"flags\"", "name=\"flags\" dfdl:initiater=\"x\"");
    fs::write(directory.path().join("a.tdml"), misspelt).unwrap();
    let output = run(directory.path(), &["a.tdml"]);
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(
        report.contains("import: error: the property `lengthPattern`"),
        "{report}"
    );
}

#[test]
#[ignore = "builds dfdl-core in an empty cache"]
fn a_configured_target_is_overridden() {
    let directory = tempfile::tempdir().unwrap();
    let path = |name| directory.path().join(name);
    fs::create_dir(path(".cargo")).unwrap();
    fs::write(
        path(".cargo/config.toml"),
        "build.target = 'thumbv6m-none-eabi'",
    )
    .unwrap();
    let tea = case(
        "parser",
        "tea",
        "root='price'",
        "tea:1.5",
        &price("tea", "1.5"),
    );
    fs::write(path("a.tdml"), suite(&tea)).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_dfdl-tdml"));
    let output = command
        .arg(path("a.tdml"))
        .env("DFDL_TDML_CACHE", path("cache"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
}

#[test]
fn wrong_usage_and_unreadable_suites_are_told_apart() {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("empty.tdml"), suite("")).unwrap();
    fs::write(directory.path().join("cut.tdml"), "<testSuite>").unwrap();
    for (arguments, status, message) in [
        (&["none.tdml"][..], 2, "cannot read none.tdml"),
        (
            &["--only", "typo", "empty.tdml"],
            2,
            "no case is named `typo`",
        ),
        (&["cut.tdml"], 1, "cut.tdml: "),
    ] {
        let output = run(directory.path(), arguments);
        assert_eq!(output.status.code(), Some(status));
        assert!(
            String::from_utf8_lossy(&output.stderr).contains(message),
            "{output:?}"
        );
    }
}

#[test]
#[ignore = "builds the schemas of every suite"]
fn the_suites_of_this_project_pass() {
    let suites = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/conformance");
    for arguments in [
        &["standard", "in_practice"][..],
        &["--lenient", "lenient"],
        &["--dialect", "daffodil", "daffodil_dialect"],
        &["--dialect", "daffodil", "--direct", "daffodil_dialect"],
    ] {
        let output = run(&suites, arguments);
        let report = String::from_utf8_lossy(&output.stdout);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{report}{errors}");
        assert!(!report.starts_with("0 passed"), "{report}");
    }
}
