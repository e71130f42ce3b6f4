//! Layers that only say where a sequence ends.

use super::{Decoded, Layer, LayerContext, LayerError};
use crate::base::bits::BitBuffer;
use crate::base::fault::Fault;
use crate::plan::{BitOrder, Encoding, EncodingErrorPolicy, Utf16Width};
use crate::value::encoding::Codec;

/// Takes `fixedLength` bytes.
pub(super) struct FixedLength;

impl Layer for FixedLength {
    fn decode<'d>(
        input: &'d [u8],
        context: &mut LayerContext<'_>,
    ) -> Result<Decoded<'d>, LayerError> {
        let length = context.get("fixedLength")?;
        let content = input.get(..length).ok_or(LayerError::wrong(
            "expected as much data as the layer's `fixedLength`",
        ))?;
        Ok(Decoded::new(content, length))
    }

    fn encode(
        content: &[u8],
        out: &mut Vec<u8>,
        context: &mut LayerContext<'_>,
    ) -> Result<(), LayerError> {
        let length: usize = context.get("fixedLength")?;
        if content.len() != length {
            return Err(LayerError::new(format!(
                "the layer holds {} bytes, and its `fixedLength` is {length}",
                content.len()
            )));
        }
        out.extend_from_slice(content);
        Ok(())
    }
}

/// Takes the bytes up to `boundaryMark`, which is in `layerEncoding`, and the mark.
pub(super) struct BoundaryMark;

/// The bytes of the mark, and the width of the encoding's code units.
fn mark(context: &LayerContext<'_>) -> Result<(Vec<u8>, usize), LayerError> {
    let (name, text): (String, String) =
        (context.get("layerEncoding")?, context.get("boundaryMark")?);
    let encoding = Encoding::from_name(&name).filter(|encoding| encoding.alignment() == 8);
    let encoding = encoding.ok_or_else(|| {
        LayerError(Fault::schema(format!(
            "`{name}` is not an encoding that a layer can use"
        )))
    })?;
    let codec = Codec::new(
        encoding,
        EncodingErrorPolicy::Error,
        Utf16Width::Fixed,
        BitOrder::MostSignificantBitFirst,
    );
    let mut mark = BitBuffer::new();
    codec.encode(&text, &mut mark).map_err(LayerError)?;
    if mark.is_empty() {
        return Err(LayerError::wrong("the layer's `boundaryMark` is empty"));
    }
    Ok((mark.into_vec(), (codec.min_width() / 8) as usize))
}

fn find(data: &[u8], mark: &[u8], unit: usize) -> Option<usize> {
    let (finder, mut from) = (memchr::memmem::Finder::new(mark), 0);
    loop {
        match from + finder.find(data.get(from..)?)? {
            at if at.is_multiple_of(unit) => return Some(at),
            at => from = at + 1,
        }
    }
}

impl Layer for BoundaryMark {
    fn decode<'d>(
        input: &'d [u8],
        context: &mut LayerContext<'_>,
    ) -> Result<Decoded<'d>, LayerError> {
        let (mark, unit) = mark(context)?;
        let end = find(input, &mark, unit);
        context.work = end.unwrap_or(input.len());
        let end = end.ok_or(LayerError::wrong("expected the layer's `boundaryMark`"))?;
        Ok(Decoded::new(&input[..end], end + mark.len()))
    }

    fn encode(
        content: &[u8],
        out: &mut Vec<u8>,
        context: &mut LayerContext<'_>,
    ) -> Result<(), LayerError> {
        let ((mark, unit), start) = (mark(context)?, out.len());
        out.extend_from_slice(content);
        out.extend_from_slice(&mark);
        if find(&out[start..], &mark, unit) != Some(content.len()) {
            return Err(LayerError::wrong(
                "the layer's content holds its `boundaryMark`",
            ));
        }
        Ok(())
    }
}
