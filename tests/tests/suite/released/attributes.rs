//! Each key of `#[dfdl(...)]` that is not a plain property, and each type of field.

use std::fmt::Debug;
use std::net::Ipv4Addr;

use dfdl_core::chrono::{self, FixedOffset, Utc};
use dfdl_core::layer::{Decoded, Layer, LayerContext, LayerError};
use dfdl_core::prelude::*;
use dfdl_core::{DfdlParse, DfdlUnparse, FindingKind, Options};

#[track_caller]
fn round_trip<'a, T: DfdlParse<'a> + DfdlUnparse + Debug>(data: &'a [u8]) -> T {
    let parsed = T::from_dfdl_with(data, &Options::new().validate(true)).unwrap();
    assert_eq!(parsed.findings, []);
    assert_eq!(parsed.value.to_dfdl().unwrap(), data, "{:?}", parsed.value);
    parsed.value
}

#[test]
fn field_types() {
    #[derive(Dfdl, Debug)]
    #[dfdl(separator = ",", direct = false)]
    struct All<'a>(
        String,
        &'a str,
        Cow<'a, str>,
        Box<str>,
        char,
        Vec<u8>,
        [u8; 1],
        &'a [u8],
        Cow<'a, [u8]>,
        Box<[u8]>,
        bool,
        f32,
        f64,
        i8,
        i16,
        i32,
        i64,
        isize,
        i128,
        BigInt,
        u8,
        u16,
        u32,
        u64,
        usize,
        u128,
        Decimal,
        BigDecimal,
        Date,
        Time,
        DateTime,
        NaiveDate,
        NaiveTime,
        NaiveDateTime,
        chrono::DateTime<FixedOffset>,
        chrono::DateTime<Utc>,
        [i8; 2],
        Box<i8>,
        Nillable<i8>,
        (),
        Option<i8>,
    );
    let data = b"a,b,c,d,e,f,g,h,i,j,true,1.5,2.5,1,2,3,4,5,6,7,1,2,3,4,5,6,0.1,0.2,\
        2024-02-29,12:00:00,2024-02-29T12:00:00,2024-02-29,12:00:00,2024-02-29T12:00:00,\
        2024-02-29T12:00:00+01:00,2024-02-29T12:00:00+00:00,1,2,3,,,4";
    assert_eq!(round_trip::<All<'_>>(data).40, Some(4));
}

#[test]
fn names_groups_and_statements() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        group,
        choice(terminator = "."),
        choice_dispatch_key = "{ xs:string(./itemCount) }"
    )]
    enum Body {
        #[dfdl(choice_branch_key = "0")]
        Nothing,
        #[dfdl(choice_branch_key_ranges = "1 9", sequence(separator = "+"))]
        Items {
            #[dfdl(occurs_count = "{ $count }", min_occurs = 1, max_occurs = 9)]
            #[dfdl(discriminator(test = "{ . gt 0 }", message = "no item"))]
            item: Vec<i32>,
        },
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(crate = dfdl_core, name = "list", namespace = "urn:x", field_namespace = "")]
    #[dfdl(rename_all = "camelCase", format(ignore_case = true), separator = ";")]
    #[dfdl(define_variable(name = "count", type = "xs:int", namespace = "", direction = "both"))]
    #[dfdl(new_variable_instance(name = "count", default_value = "0"))]
    #[dfdl(function(name = "ex:twice", with = twice))]
    struct List {
        #[dfdl(fixed = "L", assert(test_pattern = "L"))]
        tag: Hidden<String>,
        #[dfdl(set_variable(name = "count", value = "{ . }"))]
        #[dfdl(assert(
            test = "{ . lt 3 }",
            message = "{ 'many' }",
            failure_type = "recoverableError"
        ))]
        item_count: i32,
        #[dfdl(
            name = "Double",
            default = 0,
            output_value_calc = "{ ex:twice(../itemCount) }"
        )]
        double: i32,
        #[dfdl(input_value_calc = "{ ../Double + 1 }", assert = "{ . gt 0 }")]
        odd: i32,
        #[dfdl(group)]
        body: Body,
        #[dfdl(skip)]
        note: Option<Ipv4Addr>,
    }

    fn twice(number: i32) -> i32 {
        number * 2
    }

    let list: List = round_trip(b"L;2;4;7+8.");
    assert_eq!((list.odd, list.note), (5, None));
    assert_eq!(list.body, Body::Items { item: vec![7, 8] });
    let long = List::from_dfdl_with(b"L;3;6;7+8+9.", &Options::new()).unwrap();
    assert_eq!(long.findings[0].kind(), FindingKind::Recoverable);
}

#[test]
fn formats_facets_and_conversions() {
    #[derive(DfdlFormat)]
    #[dfdl(min_length = 1, max_length = 2, pattern = "[A-Z]+", enumeration = ["A", "BC"])]
    struct Code;

    #[derive(DfdlEnum, Debug, PartialEq)]
    #[dfdl(rep_type(simple_type = "xs:int", length = 1))]
    enum Level {
        #[dfdl(rep_values = "1 2")]
        Low,
        #[dfdl(name = "high", rep_value_ranges = "3 9")]
        High,
    }

    mod halves {
        pub fn parse(doubled: u32) -> Result<u32, &'static str> {
            Ok(doubled / 2)
        }

        pub fn unparse(half: &u32) -> Result<u32, &'static str> {
            half.checked_mul(2).ok_or("it is too large")
        }
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(document)]
    struct Price(#[dfdl(initiator = "$", total_digits = 3, fraction_digits = 1)] Decimal);

    #[derive(Dfdl, Debug)]
    #[dfdl(separator = ",")]
    struct Row {
        #[dfdl(ref = Code)]
        code: String,
        #[dfdl(ref = Level)]
        level: Level,
        #[dfdl(enumerated, rep_type = u8)]
        raw_level: Level,
        #[dfdl(via = u32)]
        address: Ipv4Addr,
        #[dfdl(simple_type = "xs:unsignedInt", with = halves, min_exclusive = 0, max_exclusive = 9)]
        half: u32,
        #[dfdl(union(member(max_inclusive = 9), member(min_inclusive = 100)))]
        outlier: u8,
        #[dfdl(prefix_length_type = u8)]
        short: String,
        #[dfdl(prefix_length_type(simple_type = "xs:int", length = 2))]
        long: String,
        #[dfdl(length_pattern = "[a-z]+")]
        word: String,
        #[dfdl(escape_scheme(escape_character = "?"))]
        escaped: String,
        #[dfdl(occurs_stop_value = "0")]
        marks: Vec<i8>,
    }

    let row: Row = round_trip(b"BC,3,\x01,1,8,100,\x01a,10abcdefghij,w,x?,y,5,0");
    assert_eq!(
        (row.level, row.raw_level, row.half),
        (Level::High, Level::Low, 4)
    );
    assert_eq!((&*row.escaped, &*row.marks), ("x,y", &[5][..]));
    assert_eq!(round_trip::<Price>(b"$1.5"), Price(Decimal::new(15, 1)));
}

#[test]
fn layers() {
    struct Mask;

    fn mask(bytes: &[u8], context: &mut LayerContext<'_>) -> Result<Vec<u8>, LayerError> {
        context.check_size(bytes.len())?;
        if !context.has("key") || bytes.len() > context.size_limit() {
            return Err(LayerError::new("there is no key"));
        }
        let key: u8 = context.get("key")?;
        context.set("size", bytes.len())?;
        Ok(bytes.iter().map(|byte| byte ^ key).collect())
    }

    impl Layer for Mask {
        fn decode<'d>(
            input: &'d [u8],
            context: &mut LayerContext<'_>,
        ) -> Result<Decoded<'d>, LayerError> {
            Ok(match input {
                [] => Decoded::new(input, 0),
                _ => Decoded::rest(mask(input, context)?),
            })
        }

        fn encode(
            content: &[u8],
            out: &mut Vec<u8>,
            context: &mut LayerContext<'_>,
        ) -> Result<(), LayerError> {
            out.extend(mask(content, context)?);
            Ok(())
        }
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(layer = "b64:base64_MIME")]
    struct Encoded(String);

    #[derive(Dfdl, Debug)]
    #[dfdl(define_variable(name = "ex:key", type = "xs:int", default_value = 32))]
    #[dfdl(define_variable(name = "ex:size", type = "xs:long"))]
    #[dfdl(layer(name = "ex:mask", with = Mask))]
    struct Masked(#[dfdl(complex)] Encoded);

    assert_eq!(round_trip::<Masked>(b"ywjJ").0.0, "abc");
}
