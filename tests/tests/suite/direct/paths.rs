//! Paths and variables that cross types, and lengths that are known late.

tiers! {
    #[derive(DfdlFormat)]
    #[dfdl(representation = "binary", byte_order = "{ $dfdl:byteOrder }", ref = Inner)]
    struct Either;

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, define_variable(name = "size", type = "xs:int", direction = "unparseOnly"))]
    #[dfdl(define_variable(name = "rest", direction = "unparseOnly"))]
    #[dfdl(define_variable(name = "ip:IPv4Checksum", type = "xs:unsignedShort"))]
    pub struct Capture<'a> {
        header: FileHeader,
        packets: Vec<Packet<'a>>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Either)]
    pub struct FileHeader {
        #[dfdl(set_variable(
            name = "dfdl:byteOrder",
            value = "{ if (. eq xs:hexBinary('4D4D')) then 'bigEndian' else 'littleEndian' }"
        ))]
        magic: [u8; 2],
        network: u16,
        #[dfdl(group, assert = "{ ./network lt 3 }")]
        check: (),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Either)]
    pub struct Packet<'a> {
        header: PacketHeader,
        #[dfdl(length = "{ ../header/length }")]
        link: Link<'a>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Either)]
    #[dfdl(new_variable_instance(name = "size", default_value = "{ dfdl:valueLength(../link, 'bytes') }"))]
    pub struct PacketHeader {
        #[dfdl(output_value_calc = "{ $size }")]
        length: u16,
        #[dfdl(output_value_calc = "{ ../length }")]
        original: u16,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, choice_dispatch_key = "{ fn:concat('n', ../../header/network) }")]
    pub enum Link<'a> {
        #[dfdl(choice_branch_key = "n1")]
        Ip(Ip<'a>),
        #[dfdl(choice_branch_key = "n2")]
        Raw(&'a [u8]),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, new_variable_instance(name = "ip:IPv4Checksum"))]
    pub struct Ip<'a> {
        #[dfdl(group)]
        header: IpHeader,
        #[dfdl(input_value_calc = "{ $ip:IPv4Checksum }")]
        computed: u16,
        #[dfdl(group, assert(test = "{ checksum eq computed }", failure_type = "recoverableError"))]
        check: (),
        payload: Payload<'a>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, group, representation = "binary", layer = "ip:IPv4Checksum")]
    pub struct IpHeader {
        #[dfdl(output_value_calc = "{ dfdl:valueLength(../payload/data, 'bytes') + 20 }")]
        total: u16,
        other: u64,
        checksum: u16,
        source: Address,
        target: u32,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner)]
    pub struct Address {
        #[dfdl(group)]
        halves: Hidden<Halves>,
        #[dfdl(input_value_calc = "{ fn:concat(../high, '.', ../low) }")]
        value: String,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, group, representation = "binary")]
    #[dfdl(new_variable_instance(name = "rest", default_value = "{ ./value }"))]
    pub struct Halves {
        #[dfdl(output_value_calc = "{ xs:unsignedShort(fn:substring-before($rest, '.')) }")]
        high: u16,
        #[dfdl(output_value_calc = "{ xs:unsignedShort(fn:substring-after($rest, '.')) }")]
        low: u16,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner)]
    pub struct Payload<'a> {
        #[dfdl(length = "{ if (fn:exists(../../../Ip)) then ../../total - 20 else 2 }")]
        data: &'a [u8],
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary")]
    pub struct Nest {
        #[dfdl(output_value_calc = "{ if (fn:exists(../inner)) then dfdl:valueLength(../inner, 'bytes') else 0 }")]
        length: u8,
        #[dfdl(occurs_count = "{ if (../length gt 0) then 1 else 0 }", length = "{ ../length }")]
        inner: Option<Box<Nest>>,
    }
}

agree!(
    a_capture: Capture,
    b"II\x01\0\x16\0\x16\0\0\x16\0\0\0\0\0\0\0\x01\xff\xe2\0\x01\0\x02\0\0\0\x03hi",
    b"MM\0\x01\0\x14\0\x14\0\x14\0\0\0\0\0\0\0\0\0\0\0\x01\0\x02\0\0\0\x03",
);
agree!(nested_lengths: Nest, b"\x04\x03\x02\x01\0");
