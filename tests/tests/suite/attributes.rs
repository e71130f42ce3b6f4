//! Hand-written structs and enums.

use dfdl_core::{Dfdl, DfdlParse, ErrorKind, Hidden, Nillable, Options};

/// Checks that `data` parses as `value`, and that `value` unparses as `data`.
#[track_caller]
pub fn both_ways<'a, T>(data: &'a [u8], value: T)
where
    T: DfdlParse<'a> + std::fmt::Debug + PartialEq,
{
    assert_eq!(T::from_dfdl(data).unwrap(), value);
    assert_eq!(value.to_dfdl().unwrap(), data);
}

#[test]
fn a_message_with_bit_fields_and_a_computed_length() -> Result<(), dfdl_core::Error> {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary", byte_order = "bigEndian")]
    struct Msg<'a> {
        #[dfdl(length = 4, length_units = "bits", assert = "{ . eq 1 }")]
        version: u8,
        #[dfdl(
            length = 12,
            length_units = "bits",
            output_value_calc = "{ dfdl:valueLength(../body, 'bytes') }"
        )]
        len: u16,
        #[dfdl(length = "{ ../len }")]
        body: &'a str,
    }

    let msg = Msg::from_dfdl(b"\x10\x02hi")?;
    let bytes: Vec<u8> = msg.to_dfdl()?;
    let (msg, rest) = Msg::from_dfdl_prefix(&bytes)?;
    assert_eq!(
        (msg.version, msg.len, msg.body, rest),
        (1, 2, "hi", &[][..])
    );
    assert_eq!(
        Msg {
            body: "hello",
            ..msg
        }
        .to_dfdl()?,
        b"\x10\x05hello"
    );
    assert_eq!(
        Msg::from_dfdl(b"\x20\x02hi").unwrap_err().path(),
        "/Msg/version"
    );
    Ok(())
}

#[test]
fn every_kind_of_variant_is_a_branch() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(initiator = "[", separator = ";", terminator = "]")]
    struct Pair(u8, u8);

    #[derive(Dfdl, Debug, PartialEq)]
    enum Shape {
        #[dfdl(initiator = "-")]
        Unit,
        #[dfdl(initiator = "n")]
        Newtype(i32),
        #[dfdl(initiator = "s", separator = ",")]
        Struct {
            count: u8,
            #[dfdl(occurs_count = "{ ../count }")]
            items: Vec<u16>,
        },
        #[dfdl(group, initiator = "t", separator = ",")]
        Tuple(u8, bool),
        #[dfdl(group)]
        Nested(Pair),
        #[dfdl(min_occurs = 1, initiator = "a", length = 1)]
        Array(Vec<char>),
        #[dfdl(group)]
        Nothing,
    }

    both_ways(b"-", Shape::Unit);
    both_ways(b"n-7", Shape::Newtype(-7));
    both_ways(
        b"s2,10,20",
        Shape::Struct {
            count: 2,
            items: vec![10, 20],
        },
    );
    both_ways(b"t1,true", Shape::Tuple(1, true));
    both_ways(b"[1;2]", Shape::Nested(Pair(1, 2)));
    both_ways(b"axay", Shape::Array(vec!['x', 'y']));
    both_ways(b"", Shape::Nothing);
}

#[test]
fn a_nested_group_sees_the_members_around_it() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(
        group,
        representation = "binary",
        choice_dispatch_key = "{ xs:string(./kind) }"
    )]
    enum Body {
        #[dfdl(choice_branch_key = 1)]
        Short(u8),
        #[dfdl(choice_branch_key = "2 3")]
        Long(u16),
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary")]
    struct Packet {
        kind: u8,
        #[dfdl(group, assert = "{ ./kind lt 3 }", trailing_skip = 1)]
        check: (),
        #[dfdl(group)]
        body: Body,
    }

    both_ways(
        &[2, 0, 1, 0],
        Packet {
            kind: 2,
            check: (),
            body: Body::Long(256),
        },
    );
    assert!(Packet::from_dfdl(&[3, 0, 1, 0]).is_err());
}

#[test]
fn a_hidden_member_is_parsed_and_then_calculated() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(group, representation = "binary")]
    struct Counts {
        #[dfdl(output_value_calc = "{ fn:count(../items) }")]
        count: u8,
        #[dfdl(default = 9)]
        spare: u8,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(representation = "binary")]
    struct List {
        #[dfdl(default = 7)]
        magic: Hidden<u8>,
        #[dfdl(group)]
        counts: Hidden<Counts>,
        #[dfdl(occurs_count = "{ ../count }")]
        items: Vec<u8>,
        #[dfdl(skip)]
        note: Option<std::time::Duration>,
    }

    let list = List {
        magic: Hidden::default(),
        counts: Hidden::default(),
        items: vec![4, 5],
        note: None,
    };
    both_ways(&[7, 2, 9, 4, 5], list);
    assert_eq!(List::from_dfdl(&[1, 0, 0]).unwrap().magic.get(), Some(&1));
}

#[test]
fn nil_is_not_absent() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(document)]
    struct Maybe(#[dfdl(initiator = "=", nil_value = "?")] Nillable<Box<u8>>);

    #[derive(Dfdl, Debug, PartialEq)]
    struct Optional {
        #[dfdl(initiator = "=", nil_value = "?")]
        value: Option<Nillable<u8>>,
    }

    both_ways(b"=4", Maybe(Nillable::Value(Box::new(4))));
    both_ways(
        b"=?",
        Optional {
            value: Some(Nillable::Nil),
        },
    );
    both_ways(b"", Optional { value: None });
}

#[test]
fn types_may_have_parameters() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ":")]
    struct Tagged<'a, T: Clone, N = u8>
    where
        N: Copy,
    {
        tag: &'a str,
        #[dfdl(simple_type = "xs:unsignedByte")]
        number: N,
        items: Vec<T>,
    }

    #[derive(Dfdl, Clone, Debug, PartialEq)]
    struct Fixed<const N: usize>(#[dfdl(length = 2)] [u8; N]);

    both_ways(
        b"t:5:ab:cd",
        Tagged {
            tag: "t",
            number: 5_u64,
            items: vec![Fixed(*b"ab"), Fixed(*b"cd")],
        },
    );
    assert!(Fixed::<3>::from_dfdl(b"ab").is_err());
}

#[test]
fn types_may_recurse() {
    #[derive(Dfdl, Debug, PartialEq)]
    enum Term {
        #[dfdl(initiator = "-")]
        Negated(Box<Self>),
        List(List),
        #[dfdl(length = 1)]
        Digit(u8),
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(initiator = "(", separator = ",", terminator = ")")]
    struct List(Vec<Term>);

    let inner = Term::Negated(Box::new(Term::List(List(vec![Term::Digit(2)]))));
    both_ways(b"(1,-(2))", List(vec![Term::Digit(1), inner]));
    assert_eq!(
        Term::from_dfdl(&[b'-'; 100_000]).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn names_follow_rename_all() {
    #[derive(Dfdl, Debug)]
    #[dfdl(name = "Root", rename_all = "PascalCase", separator = ",")]
    struct Record {
        r#type: u8,
        #[dfdl(assert = "{ . gt ../Type }")]
        item_count: u8,
        #[dfdl(name = "last-one", assert = "{ . gt /Root/ItemCount }")]
        last: u8,
    }

    assert_eq!(Record::from_dfdl(b"1,2,3").unwrap().last, 3);
    assert_eq!(
        Record::from_dfdl(b"1,1,3").unwrap_err().path(),
        "/Root/ItemCount"
    );
    assert_eq!(
        Record::from_dfdl(b"1,2,2").unwrap_err().path(),
        "/Root/last-one"
    );
}

#[test]
fn statements_and_functions_have_named_parts() {
    fn double(number: i64) -> i64 {
        2 * number
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(separator = ",", function(name = "my:double", with = double))]
    #[dfdl(define_variable(name = "my:limit", type = "xs:int", default_value = 5, external))]
    #[dfdl(define_variable(name = "my:first", type = "xs:long"))]
    struct Checked {
        #[dfdl(set_variable(name = "my:first", value = "{ . }"))]
        #[dfdl(assert(
            test = "{ . le $my:limit }",
            message = "too large",
            failure_type = "recoverableError"
        ))]
        first: i32,
        #[dfdl(input_value_calc = "{ my:double($my:first) }")]
        doubled: i32,
    }

    let parsed = Checked::from_dfdl_with(b"6", &Options::new()).unwrap();
    assert_eq!((parsed.value.doubled, parsed.findings.len()), (12, 1));
    let lenient = Options::new().variable("my:limit", "6");
    assert_eq!(
        Checked::from_dfdl_with(b"6", &lenient).unwrap().findings,
        []
    );
}

/// Everything that an expansion might name means something else here.
mod hostile {
    macro_rules! shadow {
        ($($name:ident)*) => {$(
            #[allow(dead_code, non_camel_case_types)]
            pub struct $name;
        )*};
    }
    shadow!(Some None Ok Err Result Box Default Cache Link Framing Fields View usize i128 str std core dfdl_core);

    extern crate dfdl_core as renamed;

    #[derive(renamed::DfdlFormat)]
    #[dfdl(crate = renamed, separator = ",")]
    struct Commas;

    #[derive(renamed::DfdlEnum, Debug, PartialEq)]
    #[dfdl(crate = renamed)]
    pub enum Element {
        None,
        Some,
    }

    #[derive(renamed::Dfdl, Debug, PartialEq)]
    #[dfdl(crate = renamed)]
    pub struct String(pub u8);

    #[derive(renamed::Dfdl, Debug, PartialEq)]
    #[dfdl(crate = renamed, ref = Commas)]
    pub struct Group {
        #[dfdl(ref = Element)]
        pub count: Element,
        #[dfdl(complex)]
        pub plan: ::std::option::Option<String>,
    }
}

#[test]
fn expansions_work_whatever_is_shadowed_or_renamed() {
    use hostile::{Element, Group, String};
    both_ways(
        b"None,3",
        Group {
            count: Element::None,
            plan: Some(String(3)),
        },
    );
}

#[test]
fn a_declarative_macro_can_write_attributes() {
    macro_rules! record {
        ($name:ident, $ty:ty, $length:literal) => {
            #[derive(Dfdl, Debug, PartialEq)]
            struct $name(#[dfdl(length = $length)] $ty, $ty);
        };
    }
    record!(Split, Option<u32>, 2);

    both_ways(b"12345", Split(Some(12), Some(345)));
}
