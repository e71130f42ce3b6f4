// Imported from packet.dfdl.xsd by dfdl-xsd-import.

use dfdl_core::prelude::*;

/// A sensor's radio packet: a header of 32 bits, a payload and a checksum.
#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(
    name = "packet",
    function(name = "crc:ccitt", with = ccitt),
    format(
        representation = "binary",
        length_units = "bits",
        alignment_units = "bits"
    ),
    skip_byte_order_mark = false,
    strict_unparse = false
)]
pub struct Packet<'a> {
    #[dfdl(
        length = 3,
        assert(test = "{ . eq 2 }", message = "only version 2 is known")
    )]
    pub version: u8,
    #[dfdl(name = "lowBattery", length = 1)]
    pub low_battery: bool,
    #[dfdl(ref = Kind)]
    pub kind: Kind,
    #[dfdl(length = 14)]
    pub station: u16,
    #[dfdl(
        length = 10,
        output_value_calc = "{ dfdl:valueLength(../payload, 'bytes') }"
    )]
    pub length: u16,
    #[dfdl(length = "{ ../length }", length_units = "bytes")]
    pub payload: Cow<'a, [u8]>,
    /// The CRC-16 of the payload.
    #[dfdl(
        output_value_calc = "{ crc:ccitt(../payload) }",
        assert(
            test = "{ . eq crc:ccitt(../payload) }",
            message = "the checksum is wrong"
        )
    )]
    pub checksum: u16,
}

#[derive(DfdlEnum, Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[dfdl(rep_type = KindCode)]
pub enum Kind {
    Heartbeat = 0,
    Reading = 1,
    Alarm = 9,
}

#[derive(DfdlFormat)]
#[dfdl(
    simple_type = "xs:unsignedByte",
    representation = "binary",
    length = 4,
    length_units = "bits"
)]
pub struct KindCode;
