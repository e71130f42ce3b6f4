//! Delimiters, escapes and encodings that variables give, and the other shapes of exchange formats.

use dfdl_core::{Dfdl, Options};

tiers! {
    #[derive(DfdlFormat)]
    #[dfdl(escape_character = "{ $release }", escape_escape_character = "{ $release }", extra_escaped_characters = "~")]
    struct Released;

    #[derive(DfdlFormat)]
    #[dfdl(encoding = "{ $dfdl:encoding }", ignore_case = true, escape_scheme_ref = Released)]
    #[dfdl(text_standard_decimal_separator = "{ $point }", output_new_line = "{ $dfdl:outputNewLine }")]
    struct Exchange;

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, format(ref = Exchange))]
    #[dfdl(define_variable(name = "field", default_value = "+"), define_variable(name = "release", default_value = "?"))]
    #[dfdl(define_variable(name = "point", default_value = "."), define_variable(name = "end", default_value = "'%WSP*; %NL;%WSP*;"))]
    pub struct Batch {
        #[dfdl(initiator = "SET", length = 3, length_units = "characters", terminator = "%WSP*;")]
        advice: Option<Advice>,
        #[dfdl(initiator = "HDR", terminator = "{ $end }")]
        header: Header,
        #[dfdl(group)]
        body: Body,
        #[dfdl(initiator = "END", terminator = "{ $end }")]
        trailer: Header,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, format(ref = Exchange))]
    pub struct Advice {
        #[dfdl(length = 1, set_variable(name = "field", value = "{ . }"))]
        field: String,
        #[dfdl(length = 1, set_variable(name = "point", value = "{ . }"))]
        point: String,
        #[dfdl(length = 1, set_variable(name = "end", value = "{ fn:concat(., '%WSP*;') }"))]
        end: String,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, format(ref = Exchange), separator = "{ $field }", separator_position = "prefix")]
    #[dfdl(separator_suppression_policy = "trailingEmpty")]
    pub struct Header {
        kind: String,
        #[dfdl(text_pad_kind = "padChar", text_trim_kind = "padChar", min_length = 2)]
        code: Option<String>,
        #[dfdl(text_number_pattern = "#.##")]
        amount: Option<Decimal>,
        #[dfdl(group)]
        notes: Notes,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, format(ref = Exchange), group, separator = "*")]
    pub struct Notes {
        #[dfdl(max_occurs = 3, nil_kind = "literalValue", nil_value = "-")]
        note: Vec<Nillable<String>>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, format(ref = Exchange), group)]
    pub enum Body {
        #[dfdl(discriminator = "{ fn:starts-with(../header/kind, 'ORD') }")]
        Order(Box<Lines>),
        #[dfdl(group)]
        Other(Other),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, format(ref = Exchange), group, discriminator = "{ ./header/kind ne '' }")]
    pub struct Other {
        other: Lines,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, format(ref = Exchange))]
    pub struct Lines {
        #[dfdl(max_occurs = 9)]
        line: Vec<Line>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, format(ref = Exchange), initiated_content = true)]
    pub struct Line {
        #[dfdl(initiator = "LIN", terminator = "{ $end }")]
        item: Header,
        #[dfdl(initiator = "TXT", terminator = "{ $end }", max_occurs = 2)]
        text: Vec<Header>,
        #[dfdl(initiator = "QTY", terminator = "{ $end }")]
        quantity: Option<Header>,
    }

    #[derive(DfdlFormat)]
    #[dfdl(simple_type = "xs:integer", length = 2, text_number_pattern = "00")]
    struct TwoDigits;

    #[derive(DfdlFormat)]
    #[dfdl(simple_type = "xs:unsignedByte", length = 3, text_number_pad_character = "_", text_pad_kind = "padChar", text_trim_kind = "padChar")]
    struct Filled;

    #[derive(DfdlFormat)]
    #[dfdl(escape_character = "\\", escape_escape_character = "^")]
    struct Slashed;

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, separator = "%WSP*;,%WSP*; %WSP+;|", terminator = "%NL;%NL;")]
    #[dfdl(separator_suppression_policy = "trailingEmpty")]
    pub struct Card {
        #[dfdl(prefix_length_type = TwoDigits)]
        number: String,
        #[dfdl(prefix_length_type = Filled, prefix_includes_prefix_length = true)]
        holder: Holder,
        #[dfdl(group, assert = "{ fn:string-length(./number) gt 1 }")]
        check: (),
        #[dfdl(escape_scheme_ref = Slashed)]
        remark: String,
        #[dfdl(length = 4, nil_kind = "literalValue", nil_value = "NA", text_number_justification = "left", text_pad_kind = "padChar", text_trim_kind = "padChar")]
        limit: Nillable<u16>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, separator = "/")]
    pub struct Holder(String, Option<String>);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, new_variable_instance(name = "dfdl:encoding", default_value = "ISO-8859-1"))]
    pub struct Recoded(Word);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, encoding = "{ $dfdl:encoding }")]
    pub struct Word(String);
}

agree!(
    delimiters_from_variables_are_left_to_the_engine: Batch is direct false,
    b"HDR+ORDER+a?+b??+1.5+x*-*y~'\nlin+1'TXT+it?'s++2'Txt+b+c '\r\n QTY+3\nLIN+2+++n'END+9'",
    b"SET|,! \nHDR|OTHER|a+b|1,25!LIN|caf\xc3\xa9!END|1||3!",
);
agree!(
    text_prefixes_and_white_space: Card,
    b"041234 ,\t__8Ann/B  |,a\\,b^\\c, NA  \r\n\n",
    b"0212,__4A,,,12  \n\r",
);

#[test]
fn text_follows_an_encoding_that_is_not_the_default() {
    let latin = Options::new().variable("dfdl:encoding", "ISO-8859-1");
    let word = direct::Word::from_dfdl_with(b"\xc3\xa9", &latin).unwrap();
    assert_eq!(format!("{:?}", word.value), "Word(\"\u{c3}\u{a9}\")");
    let outcomes = [
        format!("{:?}", direct::Recoded::from_dfdl(b"\xc3\xa9").unwrap()),
        format!("{:?}", mixed::Recoded::from_dfdl(b"\xc3\xa9").unwrap()),
        format!("{:?}", general::Recoded::from_dfdl(b"\xc3\xa9").unwrap()),
    ];
    assert_eq!(outcomes, ["Recoded(Word(\"\u{c3}\u{a9}\"))"; 3]);
}

#[test]
fn any_number_of_different_separators_is_understood() {
    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(direct = true)]
    struct Announced {
        #[dfdl(length = 1)]
        separator: String,
        pair: Pair,
    }

    #[derive(Dfdl, Debug, PartialEq)]
    #[dfdl(direct = true, separator = "{ ../separator }")]
    struct Pair(u8, u8);

    for separator in "!#$&()/:;<=>@[]^_{|}".chars() {
        let data = format!("{separator}1{separator}2");
        let value = Announced::from_dfdl(data.as_bytes()).unwrap();
        assert_eq!(value.pair, Pair(1, 2));
        assert_eq!(value.to_dfdl().unwrap(), data.as_bytes());
    }
}

#[test]
fn only_a_scanned_value_can_run_into_the_separator_after_it() {
    let card = |holder: &str| {
        let data = format!("0212,__{}{holder},,a,12  \n\n", holder.len() + 3);
        let written = [
            direct::Card::from_dfdl(data.as_bytes()).unwrap().to_dfdl(),
            general::Card::from_dfdl(data.as_bytes()).unwrap().to_dfdl(),
        ];
        written.map(|written| written.is_ok_and(|written| written == data.as_bytes()))
    };
    assert_eq!(card("B "), [true; 2]);

    #[derive(Dfdl)]
    #[dfdl(direct = true, separator = "::")]
    struct Two(String, String);
    assert!(Two("a:".into(), "b".into()).to_dfdl().is_err());
    assert_eq!(Two("a:a".into(), "b".into()).to_dfdl().unwrap(), b"a:a::b");
}
