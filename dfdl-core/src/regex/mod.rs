//! Matching regular expressions against data and values (section 19).

use crate::encoding::Codec;
use crate::fault::Fault;
use crate::limits::Limits;
use crate::plan::Regex;

/// The outcome of a match at one position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Matched {
    /// The length of the match, if there is one.
    pub(crate) bits: Option<u64>,
    /// Whether more data after the end could change the outcome.
    pub(crate) hit_end: bool,
}

/// Matches at `at`, reading no further than the outcome needs.
pub(crate) fn match_length(
    _regex: &'static Regex,
    _codec: Codec,
    _data: &[u8],
    _at: u64,
    _end: u64,
    _limits: &Limits,
) -> Result<Matched, Fault> {
    todo!()
}

/// Whether all of `text` matches a pattern facet.
pub(crate) fn matches_whole(
    _regex: &'static Regex,
    _text: &str,
    _limits: &Limits,
) -> Result<bool, Fault> {
    todo!()
}
