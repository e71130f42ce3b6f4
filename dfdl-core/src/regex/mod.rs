//! Matching regular expressions against data and values (section 19).
//!
//! Every match starts in the backtracking engine, which is quick on the patterns that formats use.
//! One that takes too many steps there goes to an automaton, if its pattern has one.
//!
//! Both engines decode characters as they need them, and so know whether they met the end of the
//! data. That is why neither is `regex` or `fancy-regex`, which take a whole string and do not tell.

mod automaton;
mod backtrack;
mod program;
mod set;
mod shifted;
#[cfg(test)]
mod tests;
mod text;

use std::char::REPLACEMENT_CHARACTER;
use std::sync::OnceLock;

use dfdl_model::regex::{Node, parse};

use crate::encoding::{Codec, Decoded};
use crate::fault::Fault;
use crate::limits::Limits;
use crate::plan::{Encoding, Regex, RegexDialect};
use automaton::Automaton;
use backtrack::Stopped;
use program::Program;
use text::{Bytes, Fixed, Window};

/// The step limit beyond which a pattern that has an automaton uses it.
const FIRST_STEPS: usize = 1000;

/// The outcome of a match at one position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Matched {
    /// The length of the match, if there is one.
    pub(crate) bits: Option<u64>,
    /// Whether more data after the end could change the outcome.
    pub(crate) hit_end: bool,
    /// The bytes that were read, or the steps that were taken.
    pub(crate) work: u64,
}

/// A pattern, ready for use.
struct Engines {
    program: Program,
    /// Takes linear time, but has no look-around and no back-references. Few patterns ever need it.
    automaton: OnceLock<Option<Automaton>>,
}

/// The data that a match has not read yet.
#[derive(Clone, Copy)]
struct Input<'d> {
    codec: Codec,
    data: &'d [u8],
    at: u64,
    end: u64,
}

impl Input<'_> {
    /// The next character, under the error policy.
    #[inline(always)]
    fn peek(&self) -> Decoded {
        match self.codec.decode_char(self.data, self.at, self.end) {
            Decoded::Malformed(bits) if self.codec.replaces_errors() => {
                Decoded::Char(REPLACEMENT_CHARACTER, bits)
            }
            decoded => decoded,
        }
    }
}

/// Matches at `at`, reading no further than the outcome needs.
#[inline]
pub(crate) fn match_length(
    regex: &Regex,
    codec: Codec,
    data: &[u8],
    at: u64,
    end: u64,
    limits: &Limits,
) -> Result<Matched, Fault> {
    let encoding = codec.encoding();
    if at.is_multiple_of(8)
        && encoding.is_ascii_compatible()
        && let Some(bytes) = data.get((at / 8) as usize..(end / 8) as usize)
        && let Some(matched) = match_bytes(regex, bytes, encoding == Encoding::Latin1, limits)
    {
        return Ok(matched);
    }
    let input = Input {
        codec,
        data,
        at,
        end,
    };
    match_decoded(regex, input, limits)
}

/// Whether all of `text` matches a pattern facet.
#[inline]
pub(crate) fn matches_whole(regex: &Regex, text: &str, limits: &Limits) -> Result<bool, Fault> {
    let end = text.len() as u64 * 8;
    Ok(match_length(regex, Codec::UTF_8, text.as_bytes(), 0, end, limits)?.bits == Some(end))
}

/// The usual match, which decodes nothing.
fn match_bytes(regex: &Regex, bytes: &[u8], is_latin1: bool, limits: &Limits) -> Option<Matched> {
    let program = &engines(regex).as_ref().ok()?.program;
    let steps = FIRST_STEPS.min(limits.regex_steps);
    backtrack::run(program, Bytes::new(bytes, is_latin1), steps).ok()
}

fn match_decoded(regex: &Regex, input: Input, limits: &Limits) -> Result<Matched, Fault> {
    let (codec, limit) = (input.codec, limits.regex_steps);
    if codec.encoding().has_shifts() {
        return shifted::run(regex, codec, input.data, (input.at, input.end), limits);
    }
    let Engines { program, automaton } = engines(regex).as_ref().map_err(Fault::clone)?;
    // A surrogate pair is one character to a match, whatever `utf16Width` says.
    let backtrack = |steps| match codec.fixed_width().filter(|&width| width <= 8) {
        Some(width) => {
            let stop = None;
            backtrack::run(program, Fixed { input, width, stop }, steps)
        }
        None => backtrack::run(program, Window::new(input), steps),
    };
    let mut outcome = backtrack(FIRST_STEPS.min(limit));
    if outcome == Err(Stopped::Exhausted) {
        if let Some(automaton) = automaton.get_or_init(|| Automaton::new(&tree(regex).ok()?)) {
            // The automaton tells whether there is a match, but not always which one Java prefers.
            let matched = automaton.run(input)?;
            let is_settled = matched.bits.is_none() || regex.dialect == RegexDialect::Xsd;
            if is_settled || automaton.keeps_order {
                return Ok(matched);
            }
        }
        outcome = backtrack(limit);
    }
    outcome.map_err(|stopped| match stopped {
        Stopped::Malformed => codec.malformed(),
        Stopped::Exhausted => Fault::limit(format!(
            "a regular expression took more than {limit} steps (the limit `regex_steps`)"
        )),
    })
}

#[inline]
fn engines<'r>(regex: &'r Regex) -> &'r Result<Engines, Fault> {
    regex.cache.get(|| {
        Ok(Engines {
            program: Program::new(&tree(regex)?),
            automaton: OnceLock::new(),
        })
    })
}

#[cold]
fn tree(regex: &Regex) -> Result<Node, Fault> {
    parse(regex.text, regex.dialect).map_err(Fault::schema)
}
