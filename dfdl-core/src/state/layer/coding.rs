//! Base64 as MIME writes it (RFC 2045), and gzip (RFC 1952).

use std::io::{Read, Write};

use base64::Engine;
use base64::engine::general_purpose::{GeneralPurpose, NO_PAD, STANDARD};
use flate2::bufread::GzDecoder;
use flate2::{Compression, GzBuilder};

use super::{Decoded, Layer, LayerContext, LayerError};

/// The bytes that make one line of 76 characters.
const LINE: usize = 57;
/// The bits of the last digit that are in no byte may be anything.
const UNPADDED: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    NO_PAD.with_decode_allow_trailing_bits(true),
);
const LEVEL: &str = "compressionLevel";
/// How each member of gzip data starts: two marks and the only method.
const MEMBER_START: [u8; 3] = [0x1f, 0x8b, 8];

pub(super) struct Base64Mime;

impl Layer for Base64Mime {
    fn decode<'d>(
        input: &'d [u8],
        context: &mut LayerContext<'_>,
    ) -> Result<Decoded<'d>, LayerError> {
        context.work = input.len();
        // RFC 2045, section 6.8: what is outside the alphabet is ignored.
        let is_base64 = |byte: &u8| byte.is_ascii_alphanumeric() || b"+/=".contains(byte);
        let mut digits: Vec<u8> = input.iter().copied().filter(is_base64).collect();
        while digits.pop_if(|last| *last == b'=').is_some() {}
        UNPADDED
            .decode(digits)
            .map(Decoded::rest)
            .map_err(|_| LayerError::wrong("expected base64"))
    }

    fn encode(
        content: &[u8],
        out: &mut Vec<u8>,
        _: &mut LayerContext<'_>,
    ) -> Result<(), LayerError> {
        for (index, line) in content.chunks(LINE).enumerate() {
            if index > 0 {
                out.extend_from_slice(b"\r\n");
            }
            out.extend_from_slice(STANDARD.encode(line).as_bytes());
        }
        Ok(())
    }
}

pub(super) struct Gzip;

impl Layer for Gzip {
    fn decode<'d>(
        input: &'d [u8],
        context: &mut LayerContext<'_>,
    ) -> Result<Decoded<'d>, LayerError> {
        let (mut rest, mut content) = (input, Vec::new());
        // RFC 1952, section 2.2: gzip data is a series of members.
        loop {
            let room = context.size_limit() - content.len();
            let read = GzDecoder::new(&mut rest)
                .take((room as u64).saturating_add(1))
                .read_to_end(&mut content);
            context.work = input.len() - rest.len() + content.len();
            context.check_size(content.len())?;
            read.map_err(|_| LayerError::wrong("expected gzip data that is whole"))?;
            if !rest.starts_with(&MEMBER_START) {
                return Ok(Decoded {
                    hit_end: MEMBER_START.starts_with(rest),
                    ..Decoded::new(content, input.len() - rest.len())
                });
            }
        }
    }

    fn encode(
        content: &[u8],
        out: &mut Vec<u8>,
        context: &mut LayerContext<'_>,
    ) -> Result<(), LayerError> {
        let level = match if context.has(LEVEL) {
            context.get(LEVEL)?
        } else {
            -1
        } {
            -1 => Compression::default(),
            level @ 0..=9 => Compression::new(level as u32),
            level => {
                return Err(LayerError::new(format!(
                    "`{LEVEL}` must be from -1 to 9, and is {level}"
                )));
            }
        };
        let start = out.len();
        let mut encoder = GzBuilder::new().write(&mut *out, level);
        encoder
            .write_all(content)
            .and_then(|()| encoder.finish())
            .map_err(LayerError::new)?;
        // The header's hint at the level is left out, as Java's writers leave it out.
        out[start + 8] = 0;
        Ok(())
    }
}

/// The length of the first members of `input`, if they hold exactly `used` bytes.
pub(super) fn gzip_source_length(input: &[u8], used: usize) -> Option<usize> {
    let (mut rest, mut decoded) = (input, 0);
    loop {
        decoded += std::io::copy(&mut GzDecoder::new(&mut rest), &mut std::io::sink()).ok()?;
        if decoded >= used as u64 {
            return (decoded == used as u64).then_some(input.len() - rest.len());
        }
    }
}
