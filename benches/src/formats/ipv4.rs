//! IPv4 headers with no options.

use deku::{DekuRead, DekuWrite};
use dfdl_core::Dfdl;

use crate::{Workload, random};

const SIZE: usize = 20;

#[derive(Dfdl, DekuRead, DekuWrite, Debug, PartialEq)]
#[dfdl(representation = "binary", length_units = "bits")]
#[deku(endian = "big")]
pub struct Header {
    #[dfdl(length = 4)]
    #[deku(bits = 4)]
    pub version: u8,
    #[dfdl(length = 4)]
    #[deku(bits = 4)]
    pub header_length: u8,
    #[dfdl(length = 6)]
    #[deku(bits = 6)]
    pub dscp: u8,
    #[dfdl(length = 2)]
    #[deku(bits = 2)]
    pub ecn: u8,
    pub total_length: u16,
    pub identification: u16,
    #[dfdl(length = 3)]
    #[deku(bits = 3)]
    pub flags: u8,
    #[dfdl(length = 13)]
    #[deku(bits = 13)]
    pub fragment_offset: u16,
    pub time_to_live: u8,
    pub protocol: u8,
    pub checksum: u16,
    pub source: u32,
    pub destination: u32,
}

#[derive(Dfdl, Debug, PartialEq)]
pub struct File {
    pub headers: Vec<Header>,
}

impl Workload for File {
    const NAME: &'static str = "ipv4";
    type Document<'a> = Self;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        vec![random::fill(Vec::new(), bytes, |rng, out| {
            out.extend([(); SIZE].map(|()| rng.u8(..)))
        })]
    }
}

#[inline(always)]
fn decode(b: &[u8; SIZE]) -> Header {
    Header {
        version: b[0] >> 4,
        header_length: b[0] & 0xf,
        dscp: b[1] >> 2,
        ecn: b[1] & 3,
        total_length: u16::from_be_bytes([b[2], b[3]]),
        identification: u16::from_be_bytes([b[4], b[5]]),
        flags: b[6] >> 5,
        fragment_offset: u16::from_be_bytes([b[6], b[7]]) & 0x1fff,
        time_to_live: b[8],
        protocol: b[9],
        checksum: u16::from_be_bytes([b[10], b[11]]),
        source: u32::from_be_bytes([b[12], b[13], b[14], b[15]]),
        destination: u32::from_be_bytes([b[16], b[17], b[18], b[19]]),
    }
}

#[inline(always)]
pub fn read(data: &[u8]) -> Option<(Header, &[u8])> {
    data.split_first_chunk()
        .map(|(header, rest)| (decode(header), rest))
}

#[inline]
pub fn read_file(data: &[u8]) -> Option<File> {
    let (headers, []) = data.as_chunks() else {
        return None;
    };
    Some(File {
        headers: headers.iter().map(decode).collect(),
    })
}

/// Refuses a value that is too wide for its field.
#[inline(always)]
pub fn write(h: &Header, out: &mut Vec<u8>) -> Option<()> {
    if h.version > 15
        || h.header_length > 15
        || h.dscp > 63
        || h.ecn > 3
        || h.flags > 7
        || h.fragment_offset > 0x1fff
    {
        return None;
    }
    let mut b = [0; SIZE];
    b[0] = h.version << 4 | h.header_length;
    b[1] = h.dscp << 2 | h.ecn;
    b[2..4].copy_from_slice(&h.total_length.to_be_bytes());
    b[4..6].copy_from_slice(&h.identification.to_be_bytes());
    b[6..8].copy_from_slice(&(u16::from(h.flags) << 13 | h.fragment_offset).to_be_bytes());
    b[8] = h.time_to_live;
    b[9] = h.protocol;
    b[10..12].copy_from_slice(&h.checksum.to_be_bytes());
    b[12..16].copy_from_slice(&h.source.to_be_bytes());
    b[16..].copy_from_slice(&h.destination.to_be_bytes());
    out.extend_from_slice(&b);
    Some(())
}
