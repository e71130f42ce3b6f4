//! Reversing the bytes of each word.

use super::{Decoded, Layer, LayerContext, LayerError};

const WHOLE_WORDS: &str = "requireLengthInWholeWords";

pub(super) struct ByteSwap<const WORD: usize>;

impl<const WORD: usize> Layer for ByteSwap<WORD> {
    fn decode<'d>(
        input: &'d [u8],
        context: &mut LayerContext<'_>,
    ) -> Result<Decoded<'d>, LayerError> {
        let mut content = Vec::with_capacity(input.len());
        Self::encode(input, &mut content, context)?;
        Ok(Decoded::rest(content))
    }

    fn encode(
        content: &[u8],
        out: &mut Vec<u8>,
        context: &mut LayerContext<'_>,
    ) -> Result<(), LayerError> {
        let policy = if context.has(WHOLE_WORDS) {
            context.get(WHOLE_WORDS)?
        } else {
            "no".to_owned()
        };
        match policy.as_str() {
            "yes" if !content.len().is_multiple_of(WORD) => Err(LayerError::new(format!(
                "the layer's length is not a multiple of {WORD}"
            ))),
            "yes" | "no" => {
                out.extend(content.chunks(WORD).flat_map(|word| word.iter().rev()));
                Ok(())
            }
            _ => Err(LayerError::new(format!(
                "`{WHOLE_WORDS}` must be `yes` or `no`"
            ))),
        }
    }
}
