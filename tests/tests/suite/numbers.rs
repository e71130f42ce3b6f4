//! Numbers (sections 13.5 to 13.8).

use dfdl_core::{Decimal, Dfdl, ErrorKind};

#[test]
fn the_base_format_writes_every_digit() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row {
        count: u64,
        change: i64,
        price: Decimal,
        ratio: f64,
    }
    let data = b"18446744073709551615,-9223372036854775808,1234.50,0.30000000000000004";
    let row = Row::from_dfdl(data).unwrap();
    assert_eq!((row.count, row.change), (u64::MAX, i64::MIN));
    assert_eq!(
        (row.price, row.ratio),
        (Decimal::new(123_450, 2), 0.1 + 0.2)
    );
    assert_eq!(row.to_dfdl().unwrap(), data);
    assert_eq!(Row::from_dfdl(b"1,+2,3,1e-3").unwrap().ratio, 0.001);
    assert!(Row::from_dfdl(b"-1,2,3,4").is_err());
}

#[test]
fn a_pattern_rounds_only_when_asked() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ";")]
    struct Amounts {
        #[dfdl(text_number_pattern = "#,##0.00;(#)")]
        exact: Decimal,
        #[dfdl(text_number_pattern = "0.0", text_number_rounding_mode = "roundHalfUp")]
        rounded: f64,
    }
    let mut amounts = Amounts::from_dfdl(b"(1,234.50);0.25").unwrap();
    assert_eq!(amounts.to_dfdl().unwrap(), b"(1,234.50);0.3");
    amounts.exact = Decimal::new(1_001, 3);
    let error = amounts.to_dfdl().unwrap_err().to_string();
    assert!(error.contains("lose digits"), "{error}");
}

#[test]
fn a_mainframe_record_has_packed_and_zoned_fields() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        encoding = "IBM037",
        binary_number_rep = "packed",
        text_number_rep = "zoned"
    )]
    struct Record {
        #[dfdl(
            representation = "binary",
            length = 3,
            binary_decimal_virtual_point = 2
        )]
        balance: Decimal,
        #[dfdl(representation = "binary", length = 2)]
        count: u16,
        #[dfdl(length = 3, text_number_pattern = "00V0+")]
        rate: Decimal,
    }
    let data = [0x12, 0x34, 0x5d, 0x00, 0x7f, 0xf0, 0xf4, 0xd2];
    let mut record = Record::from_dfdl(&data).unwrap();
    assert_eq!(
        record,
        Record {
            balance: Decimal::new(-12_345, 2),
            count: 7,
            rate: Decimal::new(-42, 1)
        }
    );
    assert_eq!(record.to_dfdl().unwrap(), data);
    record.count = 1_000;
    let error = record.to_dfdl().unwrap_err().to_string();
    assert!(error.contains("too wide"), "{error}");
}

#[test]
fn the_data_can_choose_the_form_of_its_floats() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary")]
    struct Sample {
        form: u8,
        #[dfdl(
            binary_float_rep = "{ if (../form eq 1) then 'ibm390Hex' else 'ieee' }",
            byte_order = "littleEndian"
        )]
        value: f32,
    }
    for data in [[1, 0x00, 0xa0, 0x76, 0xc2], [5, 0x00, 0x40, 0xed, 0xc2]] {
        let sample = Sample::from_dfdl(&data).unwrap();
        assert_eq!(sample.value, -118.625);
        assert_eq!(sample.to_dfdl().unwrap(), data);
    }
}

#[test]
fn the_data_can_choose_its_decimal_separator() {
    #[derive(Dfdl, Debug, PartialEq)]
    struct Reading {
        #[dfdl(length = 1)]
        point: String,
        #[dfdl(text_standard_decimal_separator = "{ ../point }")]
        value: f64,
    }
    let reading = Reading::from_dfdl(b",1,5").unwrap();
    assert_eq!(reading.value, 1.5);
    assert_eq!(reading.to_dfdl().unwrap(), b",1,5");
    assert_eq!(
        Reading::from_dfdl(b"E1E5").unwrap_err().kind(),
        ErrorKind::SchemaDefinition
    );
}
