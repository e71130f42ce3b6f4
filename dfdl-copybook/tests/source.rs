//! Copybooks as people have them, their layouts, and their errors.

use dfdl_copybook::{Copybook, Error, ErrorKind, Options};
use dfdl_model::plan::Encoding;

const FREE: &str = "01 R.\n  05 A PIC X(3).\n  05 G.\n    10 N PIC S9(5)V99 COMP-3.\n";
const LAYOUT: &str = "R 0+7, R.A 0+3, R.G 3+4, R.G.N 3+4";

fn read(source: impl AsRef<[u8]>) -> Result<Copybook, Error> {
    let mut options = Options::new();
    let member = "000100     05 :T:-A PIC X(LEN).\n000200     05 OLD-B PIC 9.\n";
    options.members.insert("PART".into(), member.into());
    options.members.insert("SELF".into(), "COPY SELF.".into());
    Copybook::from_bytes(source.as_ref(), &options)
}

#[track_caller]
fn layout(source: impl AsRef<[u8]>) -> String {
    let copybook = read(source).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(copybook.warnings(), [""; 0]);
    let fields = copybook.fields().iter();
    let fields = fields.map(|field| format!("{} {}+{}", field.path, field.offset, field.size));
    fields.collect::<Vec<_>>().join(", ")
}

fn each_line(change: impl Fn(usize, &str) -> String) -> String {
    let lines = FREE.lines().enumerate();
    lines.map(|(at, line)| change(at + 1, line)).collect()
}

#[test]
fn every_form_gives_one_layout() {
    for source in [
        FREE.to_owned(),
        FREE.replace('\n', "\r\n") + "\x1A",
        FREE.replace('\n', "\r"),
        FREE.replace('\n', " "),
        FREE.replace("  ", "\t"),
        FREE.replace(' ', "\u{a0}"),
        FREE.replace("PIC", ", picture is")
            .replace("COMP-3", "usage is computational-3"),
        FREE.replace("X(3)", "x (03)"),
        format!(
            "\u{feff}*> it's a comment\n{}",
            FREE.replace('\n', " *> don't\n")
        ),
        format!("FILE SECTION.\nFD F RECORDING MODE F.\nEJECT\n{FREE}SKIP2.\n"),
        format!("EXEC SQL DECLARE S.T TABLE\n( A CHAR(3) )\nEND-EXEC.\n{FREE}"),
        each_line(|at, line| format!("{at:06} {line}\n")),
        each_line(|at, line| format!("{at:06} {line:65}{at:08}\n")),
        each_line(|at, line| format!("{at:06} {line:>65}{at:08}\n")),
        each_line(|at, line| format!("{at:06} {line:65}REC{at:05}")),
        each_line(|_, line| format!("       {line:65}CHANGED\n")),
        each_line(|at, line| format!("{at:06} {line:>90}\n")),
        each_line(|_, line| {
            format!("CR12  * 05 X PIC X.\n      /\n      D 05 Y PIC X.\nCR12   {line}\n")
        }),
    ] {
        assert_eq!(layout(&source), LAYOUT, "{source}");
    }
}

#[test]
fn any_encoding_gives_one_layout() {
    let ebcdic = |text: &str| {
        text.chars()
            .filter_map(|c| Encoding::Ibm037.byte_of(c))
            .collect()
    };
    let sources: [Vec<u8>; 5] = [
        ebcdic(&each_line(|_, line| format!("       {line:73}"))),
        ebcdic(&FREE.replace('\n', "\u{85}")),
        FREE.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!("\u{feff}{FREE}")
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect(),
        [b"* caf\xE9\x85 05 X PIC X.\n", FREE.as_bytes()].concat(),
    ];
    for source in sources {
        assert_eq!(layout(source), LAYOUT);
    }
}

#[test]
fn each_line_is_in_utf_8_or_else_windows_1252() {
    let source = b"01 R.\n05 A PIC X VALUE '\xC3\xBC'.\n05 B PIC X(2) VALUE '\x80\xE9'.\n";
    let copybook = read(source).unwrap();
    for default in ["default=\"ü\"", "default=\"€é\""] {
        assert!(copybook.schema().contains(default), "{default}");
    }
}

#[test]
fn words_and_literals_are_continued() {
    let source = "       01 LONG-\n      -    NAME PIC X(70) VALUE 'it''s.\n      * no\n      -    'more'.\n";
    assert_eq!(layout(source), "LONG-NAME 0+70");
    let default = format!("default=\"it's.{}more\"", " ".repeat(72 - 39));
    assert!(read(source).unwrap().schema().contains(&default));
}

#[test]
fn copies_are_replaced() {
    let source = "01 R. COPY PART REPLACING ==:T:== BY ==WS== LEN BY 4 LEADING ==OLD== BY ==NEW==.
        copy 'part' OF LIB replacing ==:T:== by ==== LEADING ==-== BY ==== ==(LEN)== BY ==(2)== ==PIC 9== BY ==COMP-1==.";
    let expected = "R 0+11, R.WS-A 0+4, R.NEW-B 4+1, R.A 5+2, R.OLD-B 7+4";
    assert_eq!(layout(source), expected);
}

#[test]
fn levels_give_the_structure() {
    assert_eq!(
        layout("05 A PIC X. 05 B PIC X."),
        "RECORD 0+2, RECORD.A 0+1, RECORD.B 1+1"
    );
    let source = "1 R. 3 G. 9 A PIC X. 5 B PIC XX. 3 C PIC X. 66 D RENAMES B THRU C. 77 E PIC X.";
    assert_eq!(
        layout(source),
        "R 0+4, R.G 0+3, R.G.A 0+1, R.G.B 1+2, R.C 3+1, E 0+1, R.D 1+3"
    );
}

#[test]
fn slack_bytes_follow_ibm() {
    let source = "01 R. 05 A PIC X. 05 T OCCURS 2. 10 B PIC X. 10 C PIC S9(5) COMP SYNC. 10 D PIC X. 05 E PIC X.";
    let expected = "R 0+18, R.A 0+1, R.T 1+8, R.T.B 1+1, R.T.C 4+4, R.T.D 8+1, R.E 17+1";
    assert_eq!(layout(source), expected);
    let source = "01 R SYNC. 05 A PIC X. 05 G. 10 B PIC 9(18) COMP. 05 C COMP-2.";
    assert_eq!(
        layout(source),
        "R 0+24, R.A 0+1, R.G 4+8, R.G.B 4+8, R.C 16+8"
    );
}

#[test]
fn an_error_has_its_line() {
    use ErrorKind::{Invalid, Unsupported};
    for (entry, kind, cause) in [
        ("05 B PIC X 05 C PIC X.", Invalid, "a clause or a period"),
        ("05 B PIC Q.", Invalid, "`Q` is not a symbol"),
        ("05 B PIC X(0).", Invalid, "not a count"),
        ("05 B PIC 9P9.", Invalid, "one end"),
        ("05 B PIC 9(39).", Invalid, "38 digits"),
        ("05 B PIC X COMP-3.", Invalid, "computational"),
        ("05 B.", Invalid, "no picture"),
        ("10 B PIC X.", Invalid, "no item below"),
        ("50 B PIC X.", Invalid, "level number"),
        ("05 B PIC X VALUE 'a.", Invalid, "closing quote"),
        ("05 B REDEFINES Z PIC X.", Invalid, "cannot be redefined"),
        (
            "05 B PIC X OCCURS 2 DEPENDING ON A.",
            Invalid,
            "whole number",
        ),
        ("05 B PIC X OCCURS 2 DEPENDING ON Z.", Invalid, "has no `Z`"),
        ("05 B PIC X OCCURS 0 TO 2.", Invalid, "needs `DEPENDING ON`"),
        ("05 B PIC X(99999) OCCURS 99999.", Invalid, "at most"),
        ("COPY NONE.", Invalid, "cannot find"),
        ("05 B PIC G(2).", Unsupported, "`G`"),
        ("05 B PIC 9 USAGE COMP-X.", Unsupported, "`COMP-X`"),
        ("78 B VALUE 1.", Unsupported, "78"),
    ] {
        let error = read(format!("01 R.\n 05 A PIC X.\n {entry}\n")).unwrap_err();
        assert_eq!((error.kind(), error.line()), (kind, Some(3)), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert!(
        read("COPY SELF.")
            .unwrap_err()
            .to_string()
            .contains("copies itself")
    );
    assert!(read("").unwrap_err().to_string().contains("no data"));
}
