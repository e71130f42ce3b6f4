//! Enums that are integers, `other`, varints, record descriptor words and checksums.

tiers! {
    #[derive(Dfdl, Debug)]
    #[dfdl(format(ref = Inner))]
    #[repr(u8)]
    pub enum Kind { Data = 1, Ack = 2, #[dfdl(other)] Unknown(u8) }

    #[derive(Dfdl, Debug)]
    #[dfdl(format(ref = Inner), byte_order = "littleEndian")]
    #[repr(i16)]
    pub enum Closed { Low = -2, Next, High = 1 << 8 }

    #[derive(Dfdl, Debug)]
    #[dfdl(format(ref = Inner), length = 4, length_units = "bits")]
    #[repr(u8)]
    pub enum Nibble { Zero, One, #[dfdl(other)] Other(u8) }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, representation = "binary", initiator = b"\x89FRM")]
    pub struct Frame {
        kind: Kind,
        #[dfdl(binary_number_rep = "leb128")]
        id: u64,
        #[dfdl(prefix_length_type = u8)]
        body: Vec<u8>,
        #[dfdl(checksum(algorithm = "crc32", from = "kind", to = "body"))]
        crc: u32,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, representation = "binary")]
    pub struct Dispatched {
        high: Nibble,
        low: Nibble,
        kind: Kind,
        body: Body,
        #[dfdl(occurs_count = "{ ../low }")]
        counted: Vec<Closed>,
        rest: Vec<Kind>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary", choice_dispatch_key = "{ xs:string(../kind) }")]
    pub enum Body {
        #[dfdl(other)]
        Unknown([u8; 2]),
        #[dfdl(choice_branch_key = 1)]
        Data(u8),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer)]
    pub struct Varints {
        #[dfdl(binary_number_rep = "leb128")]
        signed: i16,
        #[dfdl(binary_number_rep = "zigzag")]
        zigzag: i64,
        #[dfdl(prefix_length_type = "leb128")]
        text: String,
        #[dfdl(binary_number_rep = "leb128")]
        rest: Vec<u16>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer)]
    pub struct Records {
        #[dfdl(prefix_length_type = "rdw")]
        records: Vec<Record>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary")]
    pub struct Record(u8, String);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, representation = "binary")]
    pub struct Covering {
        #[dfdl(output_value_calc = "{ dfdl:valueLength(../body, 'bytes') }")]
        length: u8,
        #[dfdl(checksum(algorithm = "internet", to = "body"))]
        sum: u16,
        #[dfdl(length = "{ ../length }")]
        body: Record,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(format(ref = Inner), binary_number_rep = "leb128")]
    #[repr(u64)]
    pub enum Wide { Small = 1, Large = u64::MAX }

    #[derive(Dfdl, Debug)]
    #[dfdl(format(ref = Inner), length = 3, byte_order = "littleEndian")]
    #[repr(usize)]
    pub enum Short { Zero, #[dfdl(other)] Other(usize) }

    #[derive(Dfdl, Debug)]
    #[dfdl(format(ref = Inner), representation = "text", terminator = ";")]
    #[repr(u8)]
    pub enum Digits { Ten = 10, #[dfdl(other)] Other(u8) }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, representation = "binary", byte_order = "littleEndian")]
    pub enum Held {
        #[dfdl(initiator = b'\xfe')]
        Pair([Kind; 2]),
        #[dfdl(initiator = b"\xff")]
        Summed {
            wide: Box<Wide>,
            short: Short,
            #[dfdl(checksum(algorithm = "crc16-modbus"))]
            crc: Hidden<u16>,
        },
        Alone(Closed),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer)]
    pub struct Written { first: Digits, rest: Vec<Digits> }

    #[derive(DfdlEnum, Debug)]
    pub enum Code { A, B, #[dfdl(other)] Other(String) }

    #[derive(DfdlEnum, Debug)]
    #[dfdl(rep_type = u8)]
    pub enum Protocol { #[dfdl(rep_values = 6)] Tcp, #[dfdl(other)] Other(u8) }

    #[derive(DfdlEnum, Debug)]
    #[dfdl(simple_type = "xs:int")]
    pub enum Level { #[dfdl(rep_values = 5)] High, #[dfdl(other)] Other(i32) }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer)]
    pub struct Coded {
        #[dfdl(ref = Protocol)]
        protocol: Protocol,
        #[dfdl(ref = Code, terminator = ",")]
        code: Code,
        #[dfdl(ref = Level)]
        level: Level,
    }
}

agree!(a_frame: Frame, b"\x89FRM\x02\xac\x02\x02hiy\x1aV\x89");
agree!(a_dispatch_on_an_enum: Dispatched, b"\x71\x01\x05\xff\xff\x02\x09", b"\x02\x07ab\x00\x01\xfe\xff");
agree!(an_enum_as_the_root: Closed, b"\xfe\xff", b"\0\x01");
agree!(varints: Varints, b"\xc0\x7b\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01\x02hi\x01\xff\x01");
agree!(record_descriptor_words: Records, b"\0\x07\0\0\x01hi\0\x05\0\0\x02");
agree!(a_checksum_that_covers_itself_and_a_late_length: Covering, b"\x03\x94\x95\x01hi");
agree!(enumerations_with_other: Coded, b"\x06A,5", b"\x07C,-6");
agree!(enums_in_other_places: Held, b"\xfe\x01\xfe\x09", b"\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01\x01\x02\x03\x12\x5d", b"\0\x01");
agree!(an_enum_as_text: Written is direct false, b"10;7;10;");
