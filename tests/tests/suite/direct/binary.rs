//! Runs, bit fields, packed numbers, lengths and choices in binary data.

tiers! {
    #[derive(DfdlFormat)]
    #[dfdl(representation = "binary", ref = Inner)]
    struct Binary;

    #[derive(DfdlEnum, Debug)]
    #[dfdl(rep_type = u8)]
    pub enum Colour {
        Red = 1,
        #[dfdl(rep_value_ranges = "2 3")]
        Green,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Binary)]
    pub struct Record {
        id: u64,
        #[dfdl(byte_order = "littleEndian")]
        delta: i32,
        ratio: f32,
        #[dfdl(byte_order = "littleEndian", leading_skip = 1, fill_byte = "%#rEE;")]
        total: f64,
        flag: bool,
        #[dfdl(ref = Colour)]
        colour: Colour,
        tag: [u8; 2],
        pair: [i16; 2],
        #[dfdl(simple_type = "xs:int", length = 3)]
        narrow: i16,
        #[dfdl(via = u32, alignment = 4)]
        address: std::net::Ipv4Addr,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Binary, length_units = "bits")]
    pub struct Bits {
        #[dfdl(length = 3, assert = "{ . ne 7 }")]
        first: u8,
        #[dfdl(length = 14)]
        signed: i16,
        #[dfdl(length = 1)]
        flag: bool,
        #[dfdl(length = 37, trailing_skip = 3, alignment_units = "bits", fill_byte = "%#rFF;")]
        wide: u64,
        #[dfdl(length = 5, alignment = 8, alignment_units = "bits")]
        #[dfdl(bit_order = "leastSignificantBitFirst", byte_order = "littleEndian")]
        low: i8,
        #[dfdl(length = 19, bit_order = "leastSignificantBitFirst", byte_order = "littleEndian")]
        high: u32,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, encoding = "IBM037", text_pad_kind = "padChar", text_trim_kind = "padChar")]
    pub struct Account {
        #[dfdl(length = 5)]
        name: String,
        #[dfdl(length = 3, representation = "binary", binary_number_rep = "packed", binary_decimal_virtual_point = 2)]
        balance: Decimal,
        #[dfdl(length = 2, representation = "binary", binary_number_rep = "bcd")]
        branch: u8,
        #[dfdl(length = 4, text_number_rep = "zoned", text_number_pattern = "00V00+", text_number_pad_character = "0")]
        rate: Decimal,
        #[dfdl(length = 3, text_number_rep = "zoned", text_number_pattern = "000+")]
        days: i16,
        #[dfdl(length = 4, text_number_pad_character = "0")]
        count: u32,
        #[dfdl(length = 3, text_string_justification = "center")]
        code: String,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Binary, choice_dispatch_key = "{ xs:string(../kind) }")]
    pub enum Body<'a> {
        #[dfdl(choice_branch_key = 0)]
        Ping,
        #[dfdl(choice_branch_key = "1 3")]
        Move {
            x: i8,
            #[dfdl(assert = "{ . ne ../x and ../../../kind eq 1 }")]
            y: i8,
        },
        #[dfdl(choice_branch_key = 2, prefix_length_type = u8)]
        Say(&'a str),
        #[dfdl(choice_branch_key_ranges = "4 9")]
        List(Vec<u16>),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Binary)]
    pub struct Message<'a> {
        kind: u8,
        #[dfdl(output_value_calc = "{ dfdl:valueLength(../body, 'bytes') + 2 }")]
        length: u8,
        #[dfdl(length = "{ ../length - 2 }")]
        body: Body<'a>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer)]
    pub struct Messages<'a>(Vec<Message<'a>>);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Binary)]
    pub enum Guess {
        Short(#[dfdl(discriminator = "{ . eq 1 }")] u8),
        Pair {
            #[dfdl(length = 4, length_units = "bits", discriminator = "{ . eq 2 }")]
            tag: u8,
            #[dfdl(length = 12, length_units = "bits", assert = "{ . lt 256 }")]
            value: u16,
        },
        #[dfdl(initiator = "%#r03;", prefix_length_type = u8, prefix_includes_prefix_length = true)]
        Nested(Box<Guesses>),
        #[dfdl(group)]
        Flagged(#[dfdl(assert = "{ . eq 4 }")] u8, #[dfdl(discriminator = "{ ../field0 eq 4 }")] u16),
        Other(#[dfdl(assert = "{ . lt 64 }")] u8),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer)]
    pub struct Guesses(Vec<Guess>);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Binary, choice_length = 3)]
    pub enum Boxed {
        Wide(u32),
        Narrow(#[dfdl(assert = "{ . gt 0 }")] u16),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, representation = "binary")]
    pub struct Counted<'a> {
        #[dfdl(output_value_calc = "{ fn:count(../items) }")]
        count: Hidden<u8>,
        size: u8,
        #[dfdl(occurs_count = "{ ../count }", length = "{ ../size }")]
        items: Vec<&'a [u8]>,
        #[dfdl(occurs_count = "{ ../size idiv 2 }")]
        extra: Option<u8>,
        #[dfdl(input_value_calc = "{ if (fn:exists(../extra)) then ../extra * 2 else -1 }")]
        doubled: i8,
        boxes: [Boxed; 2],
        #[dfdl(default = 9)]
        end: Hidden<u8>,
    }
}

agree!(whole_bytes: Record, b"\0\0\0\0\0\0\x01\x02\xfe\xff\xff\xff\x3f\x80\0\0\xee\0\0\0\0\0\0\xf8\x3f\x01\x03ab\xff\xfe\0\x01\xff\xff\x80\x0a\0\0\x01");
agree!(bit_fields: Bits, b"\x5f\x12\xc4\x56\x78\x9a\xbd\x8f\x93\x21\x43");
agree!(mainframe_records: Account, b"\xc1\x82\x51\x40\x40\x12\x34\x5d\x01\x23\xf0\xf1\xf2\xd5\xf0\xf3\xc0\xf0\xf0\xf4\xf2\x40\xe7\x40");
agree!(dispatch_and_calculated_lengths: Messages, b"\0\x02\x01\x04\x05\xfb\x02\x05\x02hi\x04\x06\0\x01\0\x02");
agree!(speculation_and_discriminators: Guesses, b"\x01\x20\x09\x03\x04\x01\x20\x01\x05\x04\0\x01\x01");
agree!(counts_and_boxes: Counted, b"\x02\x02abcd\x05\0\x01\0\0\x02\0\x09", b"\x03\0\0\x01\0\0\x02\0\x09");

#[test]
fn a_word_selects_no_branch_that_has_only_ranges() {
    use dfdl_core::Dfdl;

    #[derive(Dfdl, Debug)]
    #[dfdl(direct = true, choice_dispatch_key = "{ 'x' }")]
    enum Ranged {
        #[dfdl(choice_branch_key_ranges = "1 9")]
        Low(u8),
    }
    assert!(Ranged::from_dfdl(b"1").is_err());
    assert!(Ranged::Low(1).to_dfdl().is_err());
}
