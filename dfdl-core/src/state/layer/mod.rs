//! Layers: transforms and checksums that lie between a sequence and its bytes.
//!
//! Put one on a sequence with `#[dfdl(layer = "gz:gzip")]`, or implement [`Layer`] and name it with
//! `#[dfdl(layer(name = "ex:scramble", with = Scramble))]`.

mod bounds;
mod checksum;
#[cfg(feature = "layers")]
mod coding;
mod context;
mod folding;
mod swap;

use std::any::Any;
use std::borrow::Cow;
use std::fmt::Display;

pub use checksum::{Checksum, ChecksumRules, Ipv4Checksum};
pub use context::LayerContext;

use crate::base::fault::Fault;
use crate::plan::{LayerKind, LayerUse};
use crate::state::run::Run;

/// A transform or a checksum over the bytes of a sequence.
///
/// Decoding may run more than once over the same bytes, and so may encoding.
///
/// ```
/// use dfdl_core::Dfdl;
/// use dfdl_core::layer::{Decoded, Layer, LayerContext, LayerError};
///
/// struct Invert;
///
/// impl Layer for Invert {
///     fn decode<'d>(input: &'d [u8], _: &mut LayerContext<'_>) -> Result<Decoded<'d>, LayerError> {
///         Ok(Decoded::rest(input.iter().map(|byte| !byte).collect::<Vec<u8>>()))
///     }
///
///     fn encode(content: &[u8], out: &mut Vec<u8>, _: &mut LayerContext<'_>) -> Result<(), LayerError> {
///         out.extend(content.iter().map(|byte| !byte));
///         Ok(())
///     }
/// }
///
/// #[derive(Dfdl)]
/// #[dfdl(layer(name = "ex:invert", with = Invert))]
/// struct Secret {
///     text: String,
/// }
///
/// assert_eq!(Secret::from_dfdl(&[!b'h', !b'i'])?.text, "hi");
/// # Ok::<(), dfdl_core::Error>(())
/// ```
pub trait Layer {
    #[doc(hidden)]
    const CHECKSUM: Option<ChecksumRules> = None;

    /// Finds the layer's bytes at the start of `input`, which reaches to the end of the nearest
    /// enclosing length, and gives what the sequence is to be parsed from.
    fn decode<'d>(
        input: &'d [u8],
        context: &mut LayerContext<'_>,
    ) -> Result<Decoded<'d>, LayerError>;

    /// Appends to `out` the bytes that stand for the sequence's `content`.
    fn encode(
        content: &[u8],
        out: &mut Vec<u8>,
        context: &mut LayerContext<'_>,
    ) -> Result<(), LayerError>;
}

/// What a layer made of its input.
#[derive(Debug)]
pub struct Decoded<'d> {
    pub(crate) content: Cow<'d, [u8]>,
    /// `None` for all that there is.
    pub(crate) consumed: Option<usize>,
    /// Whether more input could change the outcome.
    pub(crate) hit_end: bool,
}

impl<'d> Decoded<'d> {
    /// The content of the first `consumed` bytes. Values can borrow from content that is a prefix
    /// of the input, and the sequence need not use all of such content.
    pub fn new(content: impl Into<Cow<'d, [u8]>>, consumed: usize) -> Self {
        Self {
            content: content.into(),
            consumed: Some(consumed),
            hit_end: false,
        }
    }

    /// The content of all the input, for a layer that cannot tell where it ends.
    pub fn rest(content: impl Into<Cow<'d, [u8]>>) -> Self {
        Self {
            content: content.into(),
            consumed: None,
            hit_end: true,
        }
    }
}

/// Why a layer refused its data. It becomes a parse or an unparse error.
#[derive(Debug)]
pub struct LayerError(Fault);

impl LayerError {
    /// An error with this message.
    pub fn new(message: impl Display) -> Self {
        Self(Fault::processing(message.to_string()))
    }

    fn wrong(message: &'static str) -> Self {
        Self(Fault::processing(message))
    }
}

impl Display for LayerError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for LayerError {}

type Decode = for<'d> fn(&'d [u8], &mut LayerContext<'_>) -> Result<Decoded<'d>, LayerError>;
type Encode = fn(&[u8], &mut Vec<u8>, &mut LayerContext<'_>) -> Result<(), LayerError>;

#[derive(Clone, Copy)]
struct Routines {
    decode: Decode,
    encode: Encode,
}

const fn routines<L: Layer>() -> Routines {
    Routines {
        decode: L::decode,
        encode: L::encode,
    }
}

/// How a plan names a layer of the user's.
#[doc(hidden)]
pub fn layer_of<L: Layer>() -> &'static dyn Any {
    const { &routines::<L>() }
}

fn find(kind: LayerKind) -> Result<Routines, Fault> {
    Ok(match kind {
        #[cfg(feature = "layers")]
        LayerKind::Base64Mime => routines::<coding::Base64Mime>(),
        #[cfg(feature = "layers")]
        LayerKind::Gzip => routines::<coding::Gzip>(),
        #[cfg(not(feature = "layers"))]
        LayerKind::Base64Mime | LayerKind::Gzip => {
            return Err(Fault::schema(
                "the base64 and gzip layers need the `layers` feature of `dfdl-core`",
            ));
        }
        LayerKind::TwoByteSwap => routines::<swap::ByteSwap<2>>(),
        LayerKind::FourByteSwap => routines::<swap::ByteSwap<4>>(),
        LayerKind::LineFoldedImf => routines::<folding::Imf>(),
        LayerKind::LineFoldedICalendar => routines::<folding::ICalendar>(),
        LayerKind::BoundaryMark => routines::<bounds::BoundaryMark>(),
        LayerKind::FixedLength => routines::<bounds::FixedLength>(),
        LayerKind::Ipv4Checksum => routines::<checksum::Ipv4Checksum>(),
        LayerKind::User(user) => {
            let routines = user.find.and_then(|find| find().downcast_ref());
            *routines.ok_or(Fault::schema("a layer has no implementation"))?
        }
    })
}

pub(crate) fn decode<'d>(
    layer: &LayerUse,
    input: &'d [u8],
    run: &mut Run,
) -> Result<Decoded<'d>, Fault> {
    let size_limit = run
        .options
        .limits
        .decompressed_size
        .saturating_sub(run.decoded);
    let mut context = LayerContext::new(layer.prefix, &mut run.variables, size_limit, false);
    let decoded = (find(layer.kind)?.decode)(input, &mut context);
    run.budget.spend(context.work as u64)?;
    let decoded = decoded.map_err(|error| error.0)?;
    if let Cow::Owned(content) = &decoded.content {
        context.check_size(content.len()).map_err(|error| error.0)?;
        run.decoded += content.len();
    }
    match decoded.consumed {
        Some(consumed) if consumed > input.len() => Err(Fault::processing(
            "a layer consumed more data than there is",
        )),
        _ => Ok(decoded),
    }
}

/// How much of `input` the first `used` bytes of its content came from, if the layer can stop there.
pub(crate) fn source_length(layer: &LayerUse, input: &[u8], used: usize) -> Option<usize> {
    match layer.kind {
        #[cfg(feature = "layers")]
        LayerKind::Gzip => coding::gzip_source_length(input, used),
        LayerKind::TwoByteSwap => Some(used.next_multiple_of(2).min(input.len())),
        LayerKind::FourByteSwap => Some(used.next_multiple_of(4).min(input.len())),
        LayerKind::LineFoldedImf => Some(folding::source_length(input, used, true)),
        LayerKind::LineFoldedICalendar => Some(folding::source_length(input, used, false)),
        _ => None,
    }
}

/// Encodes `content`, and tells whether what was written has its final length.
///
/// Content is `provisional` while it holds placeholders, and then the layer's results are too.
pub(crate) fn encode(
    layer: &LayerUse,
    content: &[u8],
    out: &mut Vec<u8>,
    run: &mut Run,
    provisional: bool,
) -> Result<bool, Fault> {
    let start = out.len();
    let mut context = LayerContext::new(layer.prefix, &mut run.variables, usize::MAX, provisional);
    let keeps_length = matches!(
        layer.kind,
        LayerKind::TwoByteSwap
            | LayerKind::FourByteSwap
            | LayerKind::BoundaryMark
            | LayerKind::FixedLength
            | LayerKind::Ipv4Checksum
            | LayerKind::Base64Mime
    );
    match (find(layer.kind)?.encode)(content, out, &mut context) {
        Ok(()) => Ok(keeps_length || !provisional),
        Err(_) if provisional => {
            out.truncate(start);
            Ok(false)
        }
        Err(error) => Err(error.0),
    }
}
