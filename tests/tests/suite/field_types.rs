//! The Rust types that hold simple values.

use dfdl_core::prelude::*;

use crate::attributes::both_ways;

#[test]
fn bytes_are_opaque_unless_they_are_counted() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row<'a> {
        magic: [u8; 2],
        #[dfdl(min_occurs = 2, max_occurs = 2)]
        pair: [u8; 2],
        borrowed: &'a [u8],
        owned: Vec<u8>,
        #[dfdl(simple_type = "xs:unsignedByte")]
        numbers: Vec<u8>,
    }

    let row = Row {
        magic: *b"PK",
        pair: [1, 2],
        borrowed: b"34",
        owned: b"56".into(),
        numbers: vec![7, 8],
    };
    both_ways(b"PK,1,2,34,56,7,8", row);
}

#[test]
fn a_number_is_exact_or_an_error() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row(
        #[dfdl(simple_type = "xs:integer")] i8,
        u128,
        Decimal,
        BigDecimal,
    );

    let long = "0.12345678901234567890123456789012";
    let row = Row(
        -128,
        u128::MAX,
        Decimal::new(1250, 2),
        long.parse().unwrap(),
    );
    both_ways(format!("-128,{},12.50,{long}", u128::MAX).as_bytes(), row);
    let message = |data: &str| Row::from_dfdl(data.as_bytes()).unwrap_err().to_string();
    assert!(message("128,0,0,0").contains("does not fit the field's `i8`"));
    assert!(message(&format!("0,0,{long},0")).contains("use `BigDecimal`"));
}

#[test]
fn only_a_cow_can_fall_back_on_a_copy() {
    #[derive(Dfdl, Debug)]
    #[dfdl(encoding = "ISO-8859-1")]
    struct Flexible<'a>(Cow<'a, str>);

    #[derive(Dfdl, Debug)]
    #[dfdl(encoding = "ISO-8859-1")]
    struct Borrowed<'a>(&'a str);

    assert!(matches!(
        Flexible::from_dfdl(b"abc").unwrap().0,
        Cow::Borrowed("abc")
    ));
    assert_eq!(Flexible::from_dfdl(b"caf\xe9").unwrap().0, "café");
    assert_eq!(Borrowed::from_dfdl(b"abc").unwrap().0, "abc");
    assert!(
        Borrowed::from_dfdl(b"caf\xe9")
            .unwrap_err()
            .to_string()
            .contains("use `Cow<str>`")
    );
}

#[test]
fn a_zone_offset_needs_a_type_that_keeps_it() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row(NaiveDate, #[dfdl(calendar_pattern = "HH:mmxxx")] Time);

    let row = Row(
        "2024-02-29".parse().unwrap(),
        "10:30:00+02:00".parse().unwrap(),
    );
    both_ways(b"2024-02-29,10:30+02:00", row);
}

#[test]
fn a_type_of_the_users_converts_through_a_carrier() {
    type Port = u16;

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary")]
    struct Socket {
        #[dfdl(via = u32)]
        address: std::net::Ipv4Addr,
        #[dfdl(simple_type = "xs:unsignedShort")]
        port: Port,
        #[dfdl(via = u8)]
        weight: Option<std::num::NonZeroU8>,
    }

    both_ways(
        &[10, 0, 0, 1, 0, 80, 1],
        Socket {
            address: [10, 0, 0, 1].into(),
            port: 80,
            weight: 1.try_into().ok(),
        },
    );
    assert!(Socket::from_dfdl(&[10, 0, 0, 1, 0, 80, 0]).is_err());
}

#[test]
fn a_module_may_refuse_a_value_in_either_direction() {
    mod halves {
        pub fn parse(doubled: u32) -> Result<u32, &'static str> {
            doubled
                .is_multiple_of(2)
                .then_some(doubled / 2)
                .ok_or("it is odd")
        }

        pub fn unparse(half: &u32) -> Result<u32, &'static str> {
            half.checked_mul(2).ok_or("it is too large")
        }
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",")]
    struct Row<'a>(&'a str, #[dfdl(with = halves, assert = "{ . ne 2 }")] u32);

    both_ways(b"a,4", Row("a", 2));
    assert!(
        Row::from_dfdl(b"a,3")
            .unwrap_err()
            .to_string()
            .contains("it is odd")
    );
    assert!(
        Row("a", u32::MAX)
            .to_dfdl()
            .unwrap_err()
            .to_string()
            .contains("it is too large")
    );
}

#[test]
fn an_enumeration_is_text_or_an_integer() {
    #[derive(DfdlEnum, Debug, PartialEq)]
    #[dfdl(rename_all = "UPPERCASE")]
    enum Protocol {
        Tcp = 6,
        Cbt,
        #[dfdl(name = "x", rep_values = 200, rep_value_ranges = "100 109")]
        Private,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    struct Row {
        #[dfdl(ref = Protocol, terminator = ":")]
        name: Protocol,
        #[dfdl(rep_type = u8, assert = "{ . ne 'TCP' }")]
        numbers: Vec<Protocol>,
    }

    both_ways(
        b"TCP:\x07\xc8",
        Row {
            name: Protocol::Tcp,
            numbers: vec![Protocol::Cbt, Protocol::Private],
        },
    );
    assert_eq!(
        Row::from_dfdl(b"x:\x69").unwrap().numbers,
        [Protocol::Private]
    );
    for wrong in [&b"Tcp:"[..], b"x:\x06", b"x:\x6e"] {
        assert!(Row::from_dfdl(wrong).is_err());
    }
}

#[test]
fn an_option_refuses_a_second_occurrence() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary")]
    struct Row(u8, #[dfdl(occurs_count = "{ ../field0 }")] Option<u8>);

    both_ways(&[1, 5], Row(1, Some(5)));
    assert!(
        Row::from_dfdl(&[2, 5, 6])
            .unwrap_err()
            .to_string()
            .contains("use a `Vec`")
    );
}
