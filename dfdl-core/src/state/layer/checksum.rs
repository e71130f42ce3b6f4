//! Layers that compute a checksum over a fixed number of bytes, and change nothing else.

use std::ops::Range;

use dfdl_model::value::Value;

use super::{Decoded, Layer, LayerContext, LayerError};

/// A layer that is a checksum over a fixed number of bytes. Unlike other layers, it costs no copy,
/// and its type keeps its direct code.
///
/// ```
/// use dfdl_core::{Dfdl, layer::Checksum};
///
/// struct Sum;
///
/// impl Checksum for Sum {
///     const LENGTH: usize = 3;
///     const VARIABLE: &'static str = "sum";
///     const FIELD: std::ops::Range<usize> = 2..3;
///
///     fn compute(content: &[u8]) -> u32 {
///         content[0].wrapping_add(content[1]).into()
///     }
/// }
///
/// #[derive(Dfdl)]
/// #[dfdl(representation = "binary", layer(name = "ex:sum", with = Sum))]
/// struct Pair {
///     values: [u8; 2],
///     sum: u8,
/// }
///
/// assert_eq!(Pair { values: [3, 4], sum: 0 }.to_dfdl()?, [3, 4, 7]);
/// # Ok::<(), dfdl_core::Error>(())
/// ```
pub trait Checksum {
    /// How many bytes the sequence takes.
    const LENGTH: usize;
    /// The local name of the variable that gets the checksum, if the format defines it.
    const VARIABLE: &'static str;
    /// The bytes of the sequence, four at most, to which unparsing writes the checksum as big-endian.
    const FIELD: Range<usize> = 0..0;

    /// The checksum of `LENGTH` bytes. It must leave out those of `FIELD`.
    fn compute(content: &[u8]) -> u32;
}

/// A [`Checksum`] as a value.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct ChecksumRules {
    pub(crate) length: usize,
    pub(crate) variable: &'static str,
    field: (usize, usize),
    pub(crate) compute: fn(&[u8]) -> u32,
}

impl ChecksumRules {
    const fn of<C: Checksum>() -> Self {
        let Range { start, end } = C::FIELD;
        assert!(
            start <= end && end <= C::LENGTH && end - start <= 4,
            "a checksum's `FIELD` must be at most four bytes within its `LENGTH`"
        );
        Self {
            length: C::LENGTH,
            variable: C::VARIABLE,
            field: (start, end),
            compute: C::compute,
        }
    }

    /// Writes the checksum into content that has the right length, and gives it.
    #[inline(always)]
    pub(crate) fn complete(self, content: &mut [u8]) -> Option<u32> {
        let checksum = (content.len() == self.length).then(|| (self.compute)(content))?;
        let field = &mut content[self.field.0..self.field.1];
        field.copy_from_slice(&checksum.to_be_bytes()[4 - field.len()..]);
        Some(checksum)
    }

    fn publish(self, checksum: u32, context: &mut LayerContext<'_>) -> Result<(), LayerError> {
        match context.has(self.variable) {
            true => context.set_value(self.variable, Value::Int(checksum.into())),
            false => Ok(()),
        }
    }
}

impl<C: Checksum> Layer for C {
    const CHECKSUM: Option<ChecksumRules> = Some(ChecksumRules::of::<C>());

    fn decode<'d>(
        input: &'d [u8],
        context: &mut LayerContext<'_>,
    ) -> Result<Decoded<'d>, LayerError> {
        let content = input.get(..C::LENGTH);
        let content = content.ok_or(LayerError::wrong(
            "expected all the bytes that a checksum covers",
        ))?;
        const { ChecksumRules::of::<C>() }.publish(C::compute(content), context)?;
        Ok(Decoded::new(content, C::LENGTH))
    }

    fn encode(
        content: &[u8],
        out: &mut Vec<u8>,
        context: &mut LayerContext<'_>,
    ) -> Result<(), LayerError> {
        let (rules, start) = (const { ChecksumRules::of::<C>() }, out.len());
        out.extend_from_slice(content);
        let checksum = rules.complete(&mut out[start..]).ok_or_else(|| {
            LayerError::new(format!(
                "a checksum covers {} bytes, and the sequence takes {}",
                C::LENGTH,
                content.len()
            ))
        })?;
        rules.publish(checksum, context)
    }
}

/// The checksum of an IPv4 header with no options (RFC 791).
#[doc(hidden)]
pub struct Ipv4Checksum;

impl Checksum for Ipv4Checksum {
    const LENGTH: usize = 20;
    const VARIABLE: &'static str = "IPv4Checksum";
    const FIELD: Range<usize> = 10..12;

    #[inline]
    fn compute(header: &[u8]) -> u32 {
        let (words, mut sum) = (header.as_chunks::<2>().0, 0);
        for (at, &word) in words.iter().enumerate() {
            sum += u32::from(u16::from_be_bytes(word)) * u32::from(2 * at != Self::FIELD.start);
        }
        let folded = (sum & 0xffff) + (sum >> 16);
        (!((folded + (folded >> 16)) as u16)).into()
    }
}
