//! Matching regular expressions against data and values (section 19).
//!
//! A simple pattern reads ASCII text by a table. Any other match starts in the backtracking engine,
//! and one that takes too many steps there goes to a lazy automaton, if its pattern has one.
//!
//! All of them decode characters as they need them, and so know whether they met the end of the
//! data. That is why none is `regex` or `fancy-regex`, which take a whole string and do not tell.

mod automaton;
mod backtrack;
mod program;
mod set;
mod shifted;
mod table;
#[cfg(test)]
mod tests;
mod text;

use std::char::REPLACEMENT_CHARACTER;
use std::sync::OnceLock;

use dfdl_model::regex::{Node, parse};

use crate::base::fault::Fault;
use crate::base::limits::Limits;
use crate::plan::{Encoding, Regex, RegexDialect};
use crate::value::encoding::{Codec, Decoded};
use automaton::Automaton;
use backtrack::Stopped;
use program::Program;
use table::Table;
use text::{Bytes, SevenBit, Window};

/// The step limit beyond which a pattern that has an automaton uses it.
const FIRST_STEPS: usize = 1000;
/// The same for the data that is decoded, all of which the backtracking engine keeps.
const FIRST_BITS: u64 = 8 << 16;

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
    table: Option<Table>,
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
#[inline]
fn match_bytes(regex: &Regex, bytes: &[u8], is_latin1: bool, limits: &Limits) -> Option<Matched> {
    let Engines { table, program, .. } = engines(regex).as_ref().ok()?;
    if let Some(table) = table {
        let matched = table.run(bytes);
        if matched.is_some() || !is_latin1 {
            return matched;
        }
    }
    let steps = FIRST_STEPS.min(limits.regex_steps);
    backtrack::run(program, Bytes::new(bytes, is_latin1), steps).ok()
}

#[inline(never)]
fn match_decoded(regex: &Regex, input: Input, limits: &Limits) -> Result<Matched, Fault> {
    let (codec, limit) = (input.codec, limits.regex_steps);
    if codec.encoding().has_shifts() {
        return shifted::run(regex, codec, input.data, (input.at, input.end), limits);
    }
    let Engines {
        program, automaton, ..
    } = engines(regex).as_ref().map_err(Fault::clone)?;
    let backtrack = |input, steps| match codec.encoding() {
        Encoding::Ascii7Bit => backtrack::run(program, SevenBit::new(input), steps),
        _ => backtrack::run(program, Window::new(input), steps),
    };
    let end = input.end.min(input.at + FIRST_BITS);
    let mut outcome = backtrack(Input { end, ..input }, FIRST_STEPS.min(limit));
    let is_cut_short = end < input.end && outcome.map_or(true, |matched| matched.hit_end);
    if is_cut_short || outcome == Err(Stopped::Exhausted) {
        if let Some(automaton) =
            automaton.get_or_init(|| Automaton::new(&tree(regex).ok()?, regex.dialect))
        {
            let matched = automaton.run(input)?;
            if matched.bits.is_none() || automaton.keeps_order {
                return Ok(matched);
            }
        }
        outcome = backtrack(input, limit);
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
    regex.cache.get(|| prepare(regex))
}

#[cold]
fn prepare(regex: &Regex) -> Result<Engines, Fault> {
    let node = tree(regex)?;
    Ok(Engines {
        table: keeps_order(&node, regex.dialect)
            .then(|| Table::new(&node))
            .flatten(),
        program: Program::new(&node),
        automaton: OnceLock::new(),
    })
}

/// Whether an automaton, which always tells if there is a match, also finds the right one.
fn keeps_order(node: &Node, dialect: RegexDialect) -> bool {
    dialect == RegexDialect::Xsd || node.tries_empty_rounds_last()
}

#[cold]
fn tree(regex: &Regex) -> Result<Node, Fault> {
    parse(regex.text, regex.dialect).map_err(Fault::schema)
}
