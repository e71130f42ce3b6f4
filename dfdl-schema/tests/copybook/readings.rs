//! `REDEFINES`, several 01 levels, and `--when`.

use crate::{ebcdic, load, read};

const AREA: &str =
    "01 R. 05 KIND PIC XX. 88 IS-C VALUE 'C' THRU 'E'. 05 N PIC 9. 88 SMALL VALUE 1 THRU 3.
    05 A PIC X(3). 05 B REDEFINES A PIC 99. 05 C REDEFINES A. 10 D PIC X.";
const RECORDS: &str = "01 HEAD. 05 KIND PIC X. 05 TITLE PIC X(3).
    01 LINE-ITEM. 05 KIND PIC X. 05 N PIC S9 COMP-3. 05 M PIC 99 COMP.
    01 FOOT. 05 FILLER PIC X. 05 TOTAL PIC S9.";

#[test]
fn the_first_reading_applies_unless_another_is_chosen() {
    load(AREA, "").both_ways(&ebcdic("B 112x"), "{KIND:B,N:1,A:12x}");
    load(AREA, "when=b").both_ways(&ebcdic("B 112x"), "{KIND:B,N:1,B:12,FILLER:x}");
    assert!(read(AREA, "").unwrap().notes()[0].contains("--when B"));
    assert!(read(AREA, "when=A").unwrap().notes().is_empty());
}

#[test]
fn an_earlier_field_chooses() {
    let items = "{KIND:B,N:1,B:12,FILLER:x},{KIND:D,N:1,C:{D:1,FILLER:2x}},{KIND:Z,N:1,A:12x}";
    load(AREA, "when=B:KIND=A,B when=C:IS-C").both_ways(&ebcdic("B 112xD 112xZ 112x"), items);
    let items = "{KIND:,N:2,B:12,FILLER:},{KIND:,N:null,A:12}";
    load(AREA, "when=B:SMALL").both_ways(&ebcdic("  212    12 "), items);
    load(AREA, "when=B:KIND=B").both_ways(&ebcdic("B<00>112 "), "{KIND:B\\u0000,N:1,B:12,FILLER:}");
}

#[test]
fn a_renamed_field_chooses() {
    let source = format!("{AREA} 66 CODE RENAMES N. 88 IS-B VALUE 1.");
    for flags in ["when=B:CODE=1", "when=B:IS-B"] {
        load(&source, flags).both_ways(&ebcdic("  112 "), "{KIND:,N:1,B:12,FILLER:}");
    }
}

#[test]
fn a_record_with_no_reading_is_an_error() {
    let loaded = load(AREA, "when=A:N=1 when=B:N=2 when=C:N=3");
    loaded.refuses(&ebcdic("  4123"), "no --when for this N");
}

#[test]
fn a_reading_that_applies_does_not_give_way_to_another() {
    load(AREA, "when=B:KIND=B").refuses(&ebcdic("B 1abc"), "/B");
    load(RECORDS, "when=FOOT:HEAD.KIND=F").refuses(&ebcdic("Fx  "), "/TOTAL");
}

#[test]
fn a_field_inside_the_readings_chooses() {
    let items = "{HEAD:{KIND:H,TITLE:abc}},{LINE_ITEM:{KIND:L,N:1,M:2}},{FOOT:{FILLER:F,TOTAL:3";
    let data = ebcdic("HabcL<1C 00 02>FC  ");
    for flags in [
        "when=LINE-ITEM:KIND=L when=FOOT:HEAD.KIND=F",
        "when=LINE_ITEM:N=1 when=FOOT:TOTAL=3",
        "when=LINE-ITEM:M=2 when=HEAD:TITLE=abc",
    ] {
        load(RECORDS, flags).both_ways(&data, &format!("{items},FILLER_2:}}}}"));
    }
    let data = ebcdic("<00 08 00 00>Habc<00 08 00 00>L<1C 00 02 00 06 00 00>FC");
    let flags = "record-format=variable when=LINE-ITEM:KIND=L when=HEAD:KIND=H";
    load(RECORDS, flags).both_ways(&data, &format!("{items}}}}}"));
}

#[test]
fn one_of_several_records_has_its_own_size() {
    load(RECORDS, "when=FOOT").both_ways(&ebcdic("FCFD"), "{FILLER:F,TOTAL:3},{FILLER:F,TOTAL:4}");
    load("77 X PIC X. 01 R. 05 A PIC XX.", "").both_ways(&ebcdic("ab"), "{A:ab}");
}

#[test]
fn a_rule_that_cannot_hold_is_refused() {
    for (rule, cause) in [
        ("Q", "has no `Q`"),
        ("N", "redefines nothing"),
        ("KIND=B", "expected READING"),
        ("B:KIND", "level 88"),
        ("B:KIND=LONG", "longer than the field"),
        ("B:N=x", "is a number"),
        ("B when=C", "only one reading"),
    ] {
        let error = read(AREA, &format!("when={rule}")).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
