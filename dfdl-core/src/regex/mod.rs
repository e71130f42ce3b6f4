//! Matching regular expressions against data and values (section 19).
//!
//! Both engines decode characters as they need them, and so know whether they met the end of the
//! data. That is why neither is `regex` or `fancy-regex`, which take a whole string and do not tell.

mod automaton;
mod backtrack;
mod program;
mod shifted;
#[cfg(test)]
mod tests;
mod window;

use std::char::REPLACEMENT_CHARACTER;

use crate::encoding::{Codec, Decoded};
use crate::fault::Fault;
use crate::limits::Limits;
use crate::plan::Regex;
use automaton::Automaton;
use program::Program;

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

enum Engine {
    /// Takes linear time, but has no look-around and no back-references.
    Automaton(Box<Automaton>),
    Backtracking(Program),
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
    #[inline]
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
pub(crate) fn match_length(
    regex: &Regex,
    codec: Codec,
    data: &[u8],
    at: u64,
    end: u64,
    limits: &Limits,
) -> Result<Matched, Fault> {
    if codec.encoding().has_shifts() {
        return shifted::run(regex, codec, data, (at, end), limits);
    }
    let input = Input {
        codec,
        data,
        at,
        end,
    };
    match regex.cache.get(|| prepare(regex)) {
        Ok(Engine::Automaton(automaton)) => automaton.run(input),
        Ok(Engine::Backtracking(program)) => backtrack::run(program, input, limits),
        Err(fault) => Err(fault.clone()),
    }
}

/// Whether all of `text` matches a pattern facet.
pub(crate) fn matches_whole(regex: &Regex, text: &str, limits: &Limits) -> Result<bool, Fault> {
    let end = text.len() as u64 * 8;
    Ok(match_length(regex, Codec::UTF_8, text.as_bytes(), 0, end, limits)?.bits == Some(end))
}

#[cold]
fn prepare(regex: &Regex) -> Result<Engine, Fault> {
    let node = dfdl_model::regex::parse(regex.text, regex.dialect).map_err(Fault::schema)?;
    Ok(match Automaton::new(&node) {
        Some(automaton) => Engine::Automaton(Box::new(automaton)),
        None => Engine::Backtracking(Program::new(&node)),
    })
}
