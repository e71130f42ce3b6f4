//! The types of columns, and the values in them.

use dfdl_arrow::arrow_array::cast::AsArray;
use dfdl_arrow::arrow_array::types::{
    Date32Type, Decimal128Type, Int32Type, Time64MicrosecondType, TimestampMicrosecondType,
    TimestampNanosecondType,
};
use dfdl_arrow::arrow_array::{Array, ArrayRef, ArrowPrimitiveType, ListArray};
use dfdl_arrow::{Reader, RecordBatch};
use dfdl_core::{Decimal, Dfdl, DfdlEnum};

use crate::{Outcome, copybook, lines, schema};

fn values<T: ArrowPrimitiveType>(array: &ArrayRef) -> Vec<Option<T::Native>> {
    array.as_primitive::<T>().iter().collect()
}

fn texts(array: &ArrayRef) -> Vec<Option<&str>> {
    array.as_string::<i32>().iter().collect()
}

fn types(batch: &RecordBatch) -> Vec<String> {
    let fields = batch.schema_ref().fields().iter();
    (fields.map(|field| format!("{} {}", field.name(), field.data_type()))).collect()
}

#[test]
fn a_decimal_has_all_the_digits_that_its_bytes_can_hold() {
    let source =
        "01 R. 05 A PIC S9(4)V99 COMP-3. 05 B PIC S9V9 COMP. 05 C PIC 99PP. 05 D PIC 9(20).";
    let data = [&b"\x12\x34\x56\x7d\x7f\xff12"[..], &[b'9'; 20]].concat();
    let batch = Outcome::of(&copybook(source, "encoding=ascii"), data).only();
    let expected = [
        "A Decimal128(7, 2)",
        "B Decimal128(5, 1)",
        "C Decimal128(4, 0)",
        "D Decimal128(20, 0)",
    ];
    assert_eq!(types(&batch), expected);
    let first = |name| values::<Decimal128Type>(&batch[name])[0].unwrap();
    let expected = [-1_234_567, 32_767, 1200, 10_i128.pow(20) - 1];
    assert_eq!(["A", "B", "C", "D"].map(first), expected);
}

const PRICE: &str = r#"<xs:element name="name" type="xs:string"/>
    <xs:element name="price"><xs:simpleType><xs:restriction base="xs:decimal">
      <xs:totalDigits value="5"/><xs:fractionDigits value="2"/>
    </xs:restriction></xs:simpleType></xs:element>"#;

#[test]
fn a_value_that_does_not_fit_makes_its_record_bad() {
    let (reader, data) = (lines("postfix", PRICE), "a,1.5\nb,1.005\nc,1000\nd,2.500\n");
    let failure = Outcome::of(&reader, data).failure.unwrap();
    let expected = "at byte 6 (line 2, column 1) in /file/row[2]: `price` is 1.005, which its column of Decimal128(5, 2)";
    assert!(failure.contains(expected), "{failure}");

    let outcome = Outcome::of(&reader.skip_errors(), data);
    let rejects: Vec<_> = outcome.skipped.iter().map(|it| &it.1[..]).collect();
    assert_eq!(rejects, [&b"b,1.005\n"[..], b"c,1000\n"]);
    let batch = outcome.only();
    assert_eq!(texts(&batch["name"]), [Some("a"), Some("d")]);
    assert_eq!(
        values::<Decimal128Type>(&batch["price"]),
        [Some(150), Some(250)]
    );
}

#[test]
fn calendars_keep_their_instants() {
    let element = |name, ty, pattern| {
        format!(r#"<xs:element name="{name}" type="xs:{ty}" dfdl:calendarPattern="{pattern}"/>"#)
    };
    let members = [
        element("day", "date", "yyyyMMdd"),
        element("time", "time", "HH:mm:ss.SSSxx"),
        element("local", "dateTime", "yyyyMMddHHmmssSSSSSSSSS"),
        element("instant", "dateTime", "yyyyMMddHHxx"),
    ];
    let data = "19691231,00:30:00.250+0100,19700101000001000000007,1970010200+0100\n";
    let batch = Outcome::of(&lines("postfix", &members.concat()), data).only();
    let expected = [
        "day Date32",
        "time Time64(µs)",
        "local Timestamp(ns)",
        "instant Timestamp(µs, \"UTC\")",
    ];
    assert_eq!(types(&batch), expected);
    assert_eq!(values::<Date32Type>(&batch["day"]), [Some(-1)]);
    assert_eq!(
        values::<Time64MicrosecondType>(&batch["time"]),
        [Some(84_600_250_000)]
    );
    assert_eq!(
        values::<TimestampNanosecondType>(&batch["local"]),
        [Some(1_000_000_007)]
    );
    assert_eq!(
        values::<TimestampMicrosecondType>(&batch["instant"]),
        [Some(82_800_000_000)]
    );
}

#[derive(Dfdl)]
#[dfdl(separator = "%NL;", separator_position = "postfix")]
struct Orders {
    #[dfdl(initiator = "H")]
    shop: String,
    orders: Vec<Order>,
}

#[derive(Dfdl)]
#[dfdl(separator = ",")]
struct Order {
    #[dfdl(ref = Size)]
    size: Size,
    price: Decimal,
    payment: Payment,
    counts: Vec<i32>,
}

#[derive(DfdlEnum)]
enum Size {
    Small,
    Large,
}

#[derive(Dfdl)]
enum Payment {
    #[dfdl(initiator = "card:")]
    Card(Card),
    #[dfdl(initiator = "cash:")]
    Cash(i32),
}

#[derive(Dfdl)]
#[dfdl(separator = "/")]
struct Card {
    number: String,
    code: Option<i32>,
}

#[test]
fn a_derived_type_gives_structs_lists_and_nullable_branches() {
    let data = "HOslo\nSmall,0.25,card:41/7,1,2\nLarge,3,cash:5\nSmall,1,card:55,9\n";
    let batch = Outcome::of(&Reader::of::<Orders>(), data).only();
    assert_eq!(texts(&batch["size"]), ["Small", "Large", "Small"].map(Some));
    assert_eq!(types(&batch)[1], "price Decimal128(38, 18)");
    assert_eq!(
        values::<Decimal128Type>(&batch["price"])[0],
        Some(25 * 10_i128.pow(16))
    );
    let counts = [vec![Some(1), Some(2)], vec![], vec![Some(9)]].map(Some);
    let counts = ListArray::from_iter_primitive::<Int32Type, _, _>(counts);
    assert_eq!(batch["counts"].as_list::<i32>(), &counts);
    let [card, cash] = batch["payment"].as_struct().columns() else {
        panic!("a choice has a member for each branch");
    };
    assert_eq!(values::<Int32Type>(cash), [None, Some(5), None]);
    assert!(card.is_valid(0) && card.is_null(1));
    assert_eq!(
        texts(&card.as_struct()["number"]),
        [Some("41"), None, Some("55")]
    );
    assert_eq!(
        values::<Int32Type>(&card.as_struct()["code"]),
        [Some(7), None, None]
    );
}

#[test]
fn branches_share_a_column_and_siblings_do_not() {
    let members = r#"<xs:choice>
        <xs:sequence dfdl:initiator="a"><xs:element name="n" type="xs:int"/></xs:sequence>
        <xs:sequence dfdl:initiator="b" dfdl:separator="/">
          <xs:element name="mark"><xs:complexType><xs:sequence dfdl:initiator="!"/></xs:complexType></xs:element>
          <xs:element name="n" type="xs:int"/>
        </xs:sequence>
      </xs:choice>
      <xs:element name="s" type="xs:string"/><xs:element name="n" type="xs:int"/>"#;
    let batch = Outcome::of(&lines("postfix", members), "a1,x,2\nb!/3,y,4\n").only();
    assert_eq!(
        types(&batch),
        ["n Int32", "mark Boolean", "s Utf8", "n_2 Int32"]
    );
    assert_eq!(values::<Int32Type>(&batch["n"]), [Some(1), Some(3)]);
    assert_eq!(values::<Int32Type>(&batch["n_2"]), [Some(2), Some(4)]);
    assert_eq!(
        Vec::from_iter(batch["mark"].as_boolean()),
        [None, Some(true)]
    );
}

#[test]
fn a_format_that_cannot_be_streamed_is_read_whole() {
    let reader = schema(
        r#"<xs:element name="file" dfdl:lengthKind="explicit" dfdl:length="5"><xs:complexType>
          <xs:sequence dfdl:separator=","><xs:element name="n" type="xs:int" maxOccurs="9"/></xs:sequence>
        </xs:complexType></xs:element>"#,
    );
    let batch = Outcome::of(&reader, "1,2,3").only();
    assert_eq!(values::<Int32Type>(&batch["n"]), [1, 2, 3].map(Some));
}

#[derive(Dfdl)]
#[dfdl(initiator = "(", terminator = ")")]
struct Tree {
    branches: Vec<Tree>,
}

#[test]
fn a_type_that_holds_itself_is_no_table() {
    let error = Reader::of::<Tree>().schema().unwrap_err().to_string();
    assert!(error.contains("`branches` holds itself"), "{error}");
}
