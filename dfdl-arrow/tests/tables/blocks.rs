//! Fixed records that are read by columns give what the general routines give.

use dfdl_arrow::Reader;
use dfdl_schema::{Importer, Limits, Options, Schema};

use crate::{Outcome, copybook, read_copybook, schema};

/// Reads copies of a good record, with some bytes changed, in both ways.
fn compare(reader: &Reader, record: &[u8]) {
    // Any limit below the usual one leaves all to the general routines.
    let mut limits = Limits::default();
    limits.depth -= 1;
    let mut random = fastrand::Rng::with_seed(record.len() as u64);
    let mut data = Vec::new();
    for _ in 0..3000 {
        let (mut record, at) = (record.to_vec(), random.usize(..record.len()));
        let end = record.len().min(at + random.usize(..24));
        match random.u8(..5) {
            0 => record[at..end].fill(random.choice([0, 0x20, 0x40]).unwrap()),
            1 => record[at] = random.u8(..),
            2 => record[at] ^= 1 << random.u8(..8),
            3 => record[at] = record[random.usize(..record.len())],
            _ => {}
        }
        data.extend(record);
    }
    data.extend(&record[1..]);
    for reader in [reader.clone(), reader.clone().skip_errors()] {
        let general = reader.clone().options(Options::new().limits(limits));
        let (quick, general) = (Outcome::of(&reader, &data), Outcome::of(&general, &data));
        assert_eq!(quick.failure, general.failure);
        assert_eq!(quick.skipped, general.skipped);
        assert!(quick == general);
        assert!(quick.failure.is_some() || quick.row_count() > 1000 && quick.skipped.len() > 100);
    }
}

const EVERY_KIND: &str = "
    01 R.
      05 A PIC X(9) VALUE 'Zurich'.
      05 B PIC X(4) JUSTIFIED VALUE 'b'.
      05 C PIC 9(5) VALUE 120.
      05 D PIC S9(3)V99 VALUE -1.5.
      05 E PIC S99 SIGN LEADING VALUE 42.
      05 F PIC S99 SIGN TRAILING SEPARATE VALUE -7.
      05 G PIC S9(18) VALUE 123456789012345678.
      05 H PIC 9(19) VALUE 5.
      05 T OCCURS 3.
        10 I PIC S9(4)V9 COMP-3 VALUE -12.5.
        10 J PIC 9(4) COMP-3 OCCURS 2 VALUE 3.
        10 FILLER PIC X.
      05 K PIC S9(19) COMP-3 VALUE 9000000000000000000.
      05 L PIC 99PP COMP-3 VALUE 1200.
      05 M PIC S9(4) COMP VALUE -2.
      05 N PIC 9(18) COMP-5 VALUE 9.
      05 O PIC S9(5)V99 COMP-5 VALUE 3.25.
      05 P COMP-2 VALUE 1.5.
      05 Q PIC ZZ9.99- VALUE 4.5.
      05 S PIC N(2).
      05 FILLER PIC 9(4) COMP.";

#[test]
fn every_kind_of_item_in_a_copybook() {
    for flags in [
        "",
        "nulls=none",
        "encoding=ascii overpunch=realia little-endian=true",
        "encoding=utf-8 nulls=spaces",
    ] {
        let source = read_copybook(EVERY_KIND, flags);
        let schema = Schema::load(Importer::from_copybook(source)).unwrap();
        let infoset = r#"{"records": {"R": [{"T": [{}, {}, {}], "Q": 4.5, "S": "é"}]}}"#;
        let record = schema
            .read_json(infoset)
            .unwrap()
            .unparse(&Options::new())
            .unwrap();
        compare(&copybook(EVERY_KIND, flags), &record.bytes);
    }
}

#[test]
fn dates_booleans_and_hidden_elements() {
    let reader = schema(
        r#"<xs:group name="check"><xs:sequence>
          <xs:element name="digit" type="xs:int" default="0" dfdl:lengthKind="explicit" dfdl:length="2"/>
        </xs:sequence></xs:group>
        <xs:element name="file"><xs:complexType><xs:sequence>
          <xs:element name="row" minOccurs="0" maxOccurs="unbounded"><xs:complexType><xs:sequence>
            <xs:element name="day" type="xs:date" dfdl:calendarPattern="yyyyMMdd" dfdl:lengthKind="explicit" dfdl:length="8"/>
            <xs:sequence dfdl:hiddenGroupRef="check"/>
            <xs:element name="flag" type="xs:boolean" dfdl:textBooleanTrueRep="Y" dfdl:textBooleanFalseRep="N"
                dfdl:lengthKind="explicit" dfdl:length="1"/>
            <xs:element name="note" type="xs:string" nillable="true" dfdl:nilKind="literalCharacter" dfdl:nilValue="@"
                dfdl:textTrimKind="padChar" dfdl:lengthKind="explicit" dfdl:length="30"/>
            <xs:element name="small" type="xs:unsignedByte" dfdl:representation="binary" dfdl:binaryNumberRep="bcd"
                dfdl:lengthKind="explicit" dfdl:length="2"/>
          </xs:sequence></xs:complexType></xs:element>
        </xs:sequence></xs:complexType></xs:element>"#,
    );
    compare(
        &reader,
        &[&b"2024022917Y"[..], &[b'@'; 29], b"x\x01\x27"].concat(),
    );
}
