//! Base64 as MIME writes it (RFC 2045), and gzip (RFC 1952).

use std::io::{Read, Write};

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};
use flate2::bufread::GzDecoder;
use flate2::{Compression, GzBuilder};

use super::{Decoded, Layer, LayerContext, LayerError};

/// The bytes that make one line of 76 characters.
const LINE: usize = 57;
const LEVEL: &str = "compressionLevel";

pub(super) struct Base64Mime;

impl Layer for Base64Mime {
    fn decode<'d>(
        input: &'d [u8],
        context: &mut LayerContext<'_>,
    ) -> Result<Decoded<'d>, LayerError> {
        context.work = input.len();
        let mut digits: Vec<u8> = input
            .iter()
            .copied()
            .filter(|byte| !byte.is_ascii_whitespace())
            .collect();
        while digits.pop_if(|last| *last == b'=').is_some() {}
        STANDARD_NO_PAD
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
        let most = (context.size_limit() as u64).saturating_add(1);
        let read = GzDecoder::new(&mut rest)
            .take(most)
            .read_to_end(&mut content);
        context.work = input.len() - rest.len() + content.len();
        context.check_size(content.len())?;
        read.map_err(|_| LayerError::wrong("expected gzip data that is whole"))?;
        Ok(Decoded::new(content, input.len() - rest.len()))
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
