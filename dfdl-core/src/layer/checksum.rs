//! The checksum of an IPv4 header with no options (RFC 791).

use dfdl_model::value::Value;

use super::{Decoded, Layer, LayerContext, LayerError};

const HEADER: usize = 20;
/// Where the header keeps its checksum.
pub(crate) const FIELD: usize = 10;

/// Puts the checksum in the variable `IPv4Checksum`, and when unparsing in the header too.
pub(super) struct Ipv4Checksum;

#[inline]
pub(crate) fn ipv4_checksum(header: &[u8; HEADER]) -> u16 {
    let (words, mut sum) = (header.as_chunks::<2>().0, 0);
    for (at, &word) in words.iter().enumerate() {
        sum += u32::from(u16::from_be_bytes(word)) * u32::from(2 * at != FIELD);
    }
    let folded = (sum & 0xffff) + (sum >> 16);
    !((folded + (folded >> 16)) as u16)
}

fn publish(header: &[u8; HEADER], context: &mut LayerContext<'_>) -> Result<u16, LayerError> {
    let checksum = ipv4_checksum(header);
    if context.has("IPv4Checksum") {
        context.set_value("IPv4Checksum", Value::Int(checksum.into()))?;
    }
    Ok(checksum)
}

impl Layer for Ipv4Checksum {
    fn decode<'d>(
        input: &'d [u8],
        context: &mut LayerContext<'_>,
    ) -> Result<Decoded<'d>, LayerError> {
        let header = input
            .first_chunk()
            .ok_or(LayerError::wrong("expected the 20 bytes of an IPv4 header"))?;
        publish(header, context)?;
        Ok(Decoded::new(&header[..], HEADER))
    }

    fn encode(
        content: &[u8],
        out: &mut Vec<u8>,
        context: &mut LayerContext<'_>,
    ) -> Result<(), LayerError> {
        let mut header: [u8; HEADER] = content
            .try_into()
            .map_err(|_| LayerError::wrong("an IPv4 header must take 20 bytes"))?;
        let checksum = publish(&header, context)?;
        header[FIELD..FIELD + 2].copy_from_slice(&checksum.to_be_bytes());
        out.extend_from_slice(&header);
        Ok(())
    }
}
