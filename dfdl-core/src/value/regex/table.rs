//! A small automaton written out whole, for ASCII text. It needs no lock and no scratch space.

use dfdl_model::regex::{Node, ascii_dfa};
use regex_automata::Anchored;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;

use super::Matched;

/// In place of a state: nothing more can match.
const DEAD: u8 = u8::MAX;
/// In place of a state: a match ends before this byte, and nothing more can match.
const MATCHED: u8 = DEAD - 1;
/// In place of a state: the byte is not ASCII.
const NOT_ASCII: u8 = DEAD - 2;

/// The states, of which the first is the start.
pub(super) struct Table(Vec<State>);

struct State {
    next: [u8; 256],
    /// Whether a match ends before the byte that leads here.
    follows_match: bool,
    matches_at_end: bool,
    /// Whether more data could give another outcome than the end of the data does.
    is_open: bool,
}

impl Table {
    /// `None` for a pattern that has no automaton, or too many states.
    pub(super) fn new(node: &Node) -> Option<Self> {
        let dfa = ascii_dfa(node)?;
        let mut explorer = Explorer {
            cache: dfa.create_cache(),
            bytes: Vec::from_iter(
                dfa.byte_classes()
                    .representatives(..)
                    .flat_map(|unit| unit.as_u8()),
            ),
            found: Vec::new(),
            dfa: &dfa,
        };
        let anchored = start::Config::new().anchored(Anchored::Yes);
        let start = dfa.start_state(&mut explorer.cache, &anchored).ok()?;
        explorer.found.push(start);
        let mut states = Vec::new();
        while let Some(&id) = explorer.found.get(states.len()) {
            states.push(explorer.state(id)?);
        }
        Some(Self(states))
    }

    /// `None` if the match needs a byte that is not ASCII.
    #[inline]
    pub(super) fn run(&self, bytes: &[u8]) -> Option<Matched> {
        let (mut state, mut at, mut length) = (self.0.first()?, 0, None);
        let hit_end = loop {
            let Some(&byte) = bytes.get(at) else {
                length = if state.matches_at_end {
                    Some(at)
                } else {
                    length
                };
                break state.is_open;
            };
            let next = state.next[usize::from(byte)];
            state = match (self.0.get(usize::from(next)), next) {
                (Some(state), _) => state,
                (None, NOT_ASCII) => return None,
                (None, _) => {
                    length = if next == MATCHED { Some(at) } else { length };
                    break false;
                }
            };
            at += 1;
            // While the state stays the same, no step has to wait for the one before it.
            while (bytes.get(at)).is_some_and(|&byte| state.next[usize::from(byte)] == next) {
                at += 1;
            }
            if state.follows_match {
                length = Some(at - 1);
            }
        };
        Some(Matched {
            bits: length.map(|length| length as u64 * 8),
            hit_end,
            work: at as u64,
        })
    }
}

/// Finds the states of a lazy automaton.
struct Explorer<'d> {
    dfa: &'d DFA,
    cache: Cache,
    /// One byte of each class that the automaton tells apart.
    bytes: Vec<u8>,
    /// In the order of the table.
    found: Vec<LazyStateID>,
}

impl Explorer<'_> {
    /// The state after a byte, or after the end of the data.
    fn next(&mut self, id: LazyStateID, byte: Option<u8>) -> Option<LazyStateID> {
        let next = match byte {
            Some(byte) => self.dfa.next_state(&mut self.cache, id, byte),
            None => self.dfa.next_eoi_state(&mut self.cache, id),
        };
        // Clearing a full cache makes the states that were found meaningless.
        next.ok().filter(|_| self.cache.clear_count() == 0)
    }

    /// Whether nothing more can match after a state.
    fn is_last(&mut self, id: LazyStateID) -> Option<bool> {
        for index in 0..self.bytes.len() {
            if !self.next(id, Some(self.bytes[index]))?.is_dead() {
                return Some(false);
            }
        }
        Some(!self.next(id, None)?.is_match())
    }

    fn state(&mut self, id: LazyStateID) -> Option<State> {
        let classes = *self.dfa.byte_classes();
        let matches_at_end = self.next(id, None)?.is_match();
        let (mut by_class, mut is_open) = ([NOT_ASCII; 256], false);
        for byte in self.bytes.clone() {
            let next = self.next(id, Some(byte))?;
            let is_last = self.is_last(next)?;
            is_open |= !is_last || next.is_match() != matches_at_end;
            by_class[usize::from(classes.get(byte))] = match (is_last, next.is_match()) {
                _ if !byte.is_ascii() => NOT_ASCII,
                (true, true) => MATCHED,
                (true, false) => DEAD,
                (false, _) => self.number(next)?,
            };
        }
        let next = |byte: usize| match byte as u8 {
            0x80.. => NOT_ASCII,
            byte => by_class[usize::from(classes.get(byte))],
        };
        Some(State {
            next: std::array::from_fn(next),
            follows_match: id.is_match(),
            matches_at_end,
            is_open,
        })
    }

    fn number(&mut self, id: LazyStateID) -> Option<u8> {
        let known = self.found.iter().position(|&found| found == id);
        let number = known.unwrap_or_else(|| {
            self.found.push(id);
            self.found.len() - 1
        });
        u8::try_from(number)
            .ok()
            .filter(|&number| number < NOT_ASCII)
    }
}
