//! The linear-time engine: the lazy DFA of `regex-automata`, fed with each character as UTF-8.

use std::panic::{RefUnwindSafe, UnwindSafe};

use dfdl_model::regex::{Node, lazy_dfa};
use regex_automata::Anchored;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::pool::Pool;
use regex_automata::util::start;

use super::{Input, Matched, keeps_order};
use crate::base::fault::Fault;
use crate::plan::RegexDialect;
use crate::value::encoding::Decoded;

type NewCache = Box<dyn Fn() -> Cache + Send + Sync + UnwindSafe + RefUnwindSafe>;

pub(super) struct Automaton {
    dfa: DFA,
    caches: Pool<Cache, NewCache>,
    /// One byte of each class that the automaton tells apart.
    representatives: Vec<u8>,
    /// Whether the match that it finds is the one that Java finds.
    pub(super) keeps_order: bool,
}

impl Automaton {
    /// `None` for what only backtracking can match.
    pub(super) fn new(node: &Node, dialect: RegexDialect) -> Option<Self> {
        let dfa = lazy_dfa(node)?;
        let representatives = dfa
            .byte_classes()
            .representatives(..)
            .filter_map(|unit| unit.as_u8())
            .collect();
        let template = dfa.clone();
        let caches = Pool::new(Box::new(move || template.create_cache()) as NewCache);
        Some(Self {
            dfa,
            caches,
            representatives,
            keeps_order: keeps_order(node, dialect),
        })
    }

    /// A state shows a match one byte after that match has ended.
    pub(super) fn run(&self, mut input: Input) -> Result<Matched, Fault> {
        let mut cache = self.caches.get();
        let cache = &mut *cache;
        let start = input.at;
        let anchored = start::Config::new().anchored(Anchored::Yes);
        let mut state = self.dfa.start_state(cache, &anchored).map_err(gave_up)?;
        let mut bits = None;
        let plain = input.codec.encoding().is_ascii_compatible() && start.is_multiple_of(8);
        let bytes = if plain {
            input
                .data
                .get(..(input.end / 8) as usize)
                .unwrap_or(input.data)
        } else {
            &[]
        };
        let stop = loop {
            let (mut utf8, mut length, mut width) = ([0; 4], 1, 8);
            match bytes.get((input.at / 8) as usize) {
                Some(&byte @ ..0x80) => utf8[0] = byte,
                _ => match input.peek() {
                    Decoded::Char(character, taken) => {
                        (length, width) = (character.encode_utf8(&mut utf8).len(), taken)
                    }
                    stop => break stop,
                },
            }
            for &byte in &utf8[..length] {
                state = self.dfa.next_state(cache, state, byte).map_err(gave_up)?;
                if state.is_match() {
                    bits = Some(input.at - start);
                } else if state.is_dead() {
                    return Ok(Matched {
                        bits,
                        hit_end: false,
                        work: (input.at - start) / 8,
                    });
                }
            }
            input.at += width;
        };
        let clearings = cache.clear_count();
        let matches = self
            .dfa
            .next_eoi_state(cache, state)
            .map_err(gave_up)?
            .is_match();
        let open = self.is_settled(cache, clearings, state, matches).is_none();
        if open && stop != Decoded::End {
            return Err(input.codec.malformed());
        }
        Ok(Matched {
            bits: if matches {
                Some(input.at - start)
            } else {
                bits
            },
            hit_end: open,
            work: (input.at - start) / 8,
        })
    }

    /// `Some` if whatever follows `state` gives what the end of the data gave.
    fn is_settled(
        &self,
        cache: &mut Cache,
        clearings: usize,
        state: LazyStateID,
        matches: bool,
    ) -> Option<()> {
        // Clearing a full cache makes its states meaningless, so the question then stays open.
        let mut next = |state, byte: Option<u8>| -> Option<LazyStateID> {
            if cache.clear_count() != clearings {
                return None;
            }
            let next = match byte {
                Some(byte) => self.dfa.next_state(cache, state, byte),
                None => self.dfa.next_eoi_state(cache, state),
            };
            next.ok().filter(|_| cache.clear_count() == clearings)
        };
        let after = next(state, Some(0)).filter(|after| after.is_match() == matches)?;
        for &byte in &self.representatives {
            next(state, Some(byte)).filter(|&other| other == after)?;
            next(after, Some(byte)).filter(LazyStateID::is_dead)?;
        }
        next(after, None).filter(|last| !last.is_match()).map(drop)
    }
}

/// The automaton is not configured ever to give up.
#[cold]
fn gave_up<E>(_: E) -> Fault {
    Fault::limit("a regular expression needs more memory than its automaton has")
}
