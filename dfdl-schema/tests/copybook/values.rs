//! Pictures and usages.

use crate::{ebcdic, load};

fn item(clauses: &str, flags: &str) -> crate::Loaded {
    load(&format!("01 R. 05 A {clauses}."), flags)
}

#[test]
fn every_kind_of_item_is_read_and_written() {
    for (clauses, data, value) in [
        ("PIC X(4)", " a  ", " a"),
        ("PIC X(4) JUSTIFIED", "  a ", "a "),
        ("PIC XXBXX", "ab c ", "ab c"),
        ("PIC N(2)", "<03 A9 00 20>", "Ω"),
        ("PIC N(3)", "<D8 34 DD 1E 00 20>", "𝄞"),
        ("PIC 99 NATIONAL", "<00 20 00 20>", "null"),
        ("PIC 9(3)", "012", "12"),
        ("PIC S9(3)", "01K", "-12"),
        ("PIC S9(3)", "01B", "12"),
        ("PIC S9V99 SIGN LEADING", "J25", "-1.25"),
        ("PIC S9V99 LEADING SEPARATE", "-125", "-1.25"),
        ("PIC SV99 TRAILING SEPARATE", "25+", "0.25"),
        ("PIC SPP99", "1K", "-0.0012"),
        ("PIC 99PP", "12", "1200"),
        ("PIC 9(20)", "18446744073709551616", "18446744073709551616"),
        (
            "PIC S9V9 NATIONAL LEADING SEPARATE",
            "<00 2D 00 31 00 35>",
            "-1.5",
        ),
        ("PIC S9(3)V99 COMP-3", "<12 34 5D>", "-123.45"),
        ("PIC 9(4) PACKED-DECIMAL", "<01 23 4F>", "1234"),
        ("PIC S999 COMP-3", "<00 1C>", "1"),
        ("PIC S999 COMP-3", "<40 4C>", "404"),
        ("PIC VPP999 COMP-3", "<12 3F>", "0.00123"),
        ("PIC S999PP COMP-3", "<12 3C>", "12300"),
        ("PIC S9(4) COMP", "<FF FE>", "-2"),
        ("PIC S9(4) COMP", "<00 00>", "0"),
        ("PIC S9(3)V99 BINARY", "<FF FF FF FF>", "-0.01"),
        ("PIC 9(4) COMP-5", "<FF FF>", "65535"),
        ("PIC S9PP COMP", "<00 03>", "300"),
        ("COMP-1", "<C2 76 A0 00>", "-118.625"),
        ("COMP-2", "<41 18 00 00 00 00 00 00>", "1.5"),
        ("POINTER", "<00 01 AB CD>", "0001ABCD"),
        ("PIC $$,$$9.99CR", "$1,234.56CR", "-1234.56"),
        ("PIC -ZZ9", "-  7", "-7"),
        ("PIC **9.9", "**7.5", "7.5"),
        ("PIC ZZZ", "   ", "0"),
        ("PIC 99V9 BLANK WHEN ZERO", "015", "1.5"),
        ("PIC 99 BLANK WHEN ZERO", "  ", "0"),
        ("PIC 99/99/99", "12/31/99", "12/31/99"),
        ("PIC +9.9E+99", "+1.5E+03", "+1.5E+03"),
    ] {
        item(clauses, "").both_ways(&ebcdic(data), &format!("{{A:{value}}}"));
    }
}

#[test]
fn options_change_the_representation() {
    for (clauses, flags, data, value) in [
        ("PIC S99", "encoding=ascii", &b"1K"[..], "-12"),
        ("PIC S99", "encoding=ascii overpunch=ascii", b"1r", "-12"),
        ("PIC S99", "encoding=ascii overpunch=realia", b"1\"", "-12"),
        (
            "PIC S99",
            "encoding=ascii overpunch=tandem",
            b"1\x82",
            "-12",
        ),
        ("PIC S9 COMP-3", "encoding=ascii", b" ", "null"),
        ("PIC X(3)", "encoding=utf-8", b"\xC3\xA9 ", "é"),
        ("PIC X", "encoding=273", b"\xC0", "ä"),
        ("PIC X(3)", "text-padding=low-values", b"\xC1\0\0", "A"),
        ("PIC 99", "nulls=low-values,spaces", b"\0\0", "null"),
        ("PIC 9 COMP-3", "nulls=low-values", b"\0", "null"),
        ("COMP-1", "floats=ieee", b"\x3F\xC0\0\0", "1.5"),
        (
            "COMP-1",
            "encoding=ascii little-endian=true",
            b"\0\0\xC0\x3F",
            "1.5",
        ),
        ("PIC 99 COMP-5", "little-endian=true", b"\x01\0", "1"),
        ("PIC 99 COMP", "little-endian=true", b"\0\x01", "1"),
        (
            "PIC Z.ZZ9,9",
            "encoding=ascii decimal-comma=true",
            b"1.234,5",
            "1234.5",
        ),
    ] {
        item(clauses, flags).both_ways(data, &format!("{{A:{value}}}"));
    }
}

#[test]
fn of_several_spellings_one_is_written() {
    for (clauses, data, value, written) in [
        ("PIC S99", "12", "12", "1B"),
        ("PIC 99", "1B", "12", "12"),
        ("PIC S9 COMP-3", "<1F>", "1", "<1C>"),
        ("PIC S9 COMP-3", "<0D>", "0", "<0C>"),
        ("PIC 99", "<00 00>", "null", "  "),
        ("PIC S999 COMP-3", "<00 00>", "null", "  "),
        ("PIC ZZ9", "<00 00 00>", "null", "   "),
        ("PIC ZZ9-", "007+", "7", "  7 "),
    ] {
        let found = item(clauses, "").reads(&ebcdic(data), &format!("{{A:{value}}}"));
        assert_eq!(found, ebcdic(written), "{clauses}");
    }
}

#[test]
fn bad_numbers_are_errors_both_ways() {
    for (clauses, data) in [
        ("PIC 99", " 1"),
        ("PIC 99", "1K"),
        ("PIC 9 COMP-3", "<A1>"),
        ("PIC Z9", "x1"),
    ] {
        item(clauses, "").refuses(&ebcdic(data), "/A");
    }
    item("PIC 99", "nulls=none").refuses(&ebcdic("  "), "/A");
    for (clauses, value) in [
        ("PIC 99", "100"),
        ("PIC 9V9", "1.25"),
        ("PIC 9V9 COMP-3", "-1"),
        ("PIC X", "\"ab\""),
    ] {
        let json = format!(r#"{{"records":{{"R":[{{"A":{value}}}]}}}}"#);
        assert!(item(clauses, "").write(&json).is_err(), "{clauses}");
    }
}

#[test]
fn groups_hand_down_usage_and_sign() {
    let source =
        "01 R. 05 G COMP-3. 10 A PIC 9. 05 H SIGN LEADING SEPARATE. 10 B PIC S9. 10 C PIC 9.";
    load(source, "").both_ways(&ebcdic("<1F>-23"), "{G:{A:1},H:{B:-2,C:3}}");
}

#[test]
fn fillers_and_slack_bytes_are_kept() {
    let source =
        "01 R. 05 PIC X. 05 1ST-N PIC 99 COMP SYNC. 05 FILLER PIC 9 COMP-3. 05 FILLER PIC 99.";
    let items = "{FILLER:a,FILLER_2:EE,_1ST_N:1,FILLER_3:AB,FILLER_4:xy}";
    load(source, "").both_ways(&ebcdic("a<EE 00 01 AB>xy"), items);
    load("01 R. 05 PIC X.", "encoding=ascii").both_ways(b"\xE9", "{FILLER:é}");
}

#[test]
fn values_are_written_only_for_what_is_left_out() {
    let source = "01 R. 05 K PIC X. 05 A PIC XX VALUE 'a'. 05 FILLER PIC X VALUE ALL '|'. 05 N PIC S9V9 VALUE -1.5. 05 PIC X.";
    let loaded = load(source, "");
    let written = loaded.write(r#"{"records":{"R":[{"K":"k"}]}}"#);
    assert_eq!(written.unwrap(), ebcdic("ka |1N "));
    loaded.both_ways(&ebcdic("k      "), "{K:k,A:,FILLER:,N:null,FILLER_2:}");
}
