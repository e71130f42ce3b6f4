//! A regular expression as an automaton of `regex-automata`, which reads UTF-8 in linear time.

use regex_automata::hybrid::dfa::DFA;
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Capture, Class, Hir, Look, Repetition};

use super::{Anchor, CharSet, Node, sets};

/// The most ranges of characters, with repetitions written out, for which an automaton is built.
const LARGEST: u64 = 30_000;

/// Gives what the automaton has in place of a set of the pattern.
type Narrow<'n> = &'n dyn Fn(&CharSet) -> CharSet;

/// `None` for what only backtracking can match.
pub fn lazy_dfa(node: &Node) -> Option<DFA> {
    build(node, &CharSet::clone)
}

/// The same for ASCII text, which is much quicker to build. U+0080 stands for all other characters.
pub fn ascii_dfa(node: &Node) -> Option<DFA> {
    build(node, &|set| {
        let mut ascii = sets::range(0, 0x7f);
        ascii.intersect(set);
        if !set.is_ascii() {
            ascii.union(&sets::range(0x80, 0x80));
        }
        ascii
    })
}

/// Whether a pattern facet matches a value that a schema states. `None` leaves that to validation.
pub(crate) fn matches_whole(pattern: &Node, text: &str) -> Option<bool> {
    // These also stand for the controls that XML cannot hold.
    if text.contains(|character| matches!(character, '\u{e000}'..='\u{e01f}')) {
        return None;
    }
    // An automaton for only the value's own characters is quick to build.
    let dfa = build(pattern, &|set| {
        let mut own = sets::of(&Vec::from_iter(text.chars()));
        own.intersect(set);
        own
    })?;
    let input = Input::new(text).anchored(Anchored::Yes);
    let found = dfa.try_search_fwd(&mut dfa.create_cache(), &input).ok()?;
    Some(found.is_some())
}

fn build(node: &Node, narrow: Narrow) -> Option<DFA> {
    let (hir, _) = lower(node, narrow)?;
    let nfa = thompson::Compiler::new()
        .configure(thompson::Config::new().which_captures(WhichCaptures::None))
        .build_from_hir(&hir)
        .ok()?;
    DFA::builder()
        .configure(DFA::config().skip_cache_capacity_check(true))
        .build_from_nfa(nfa)
        .ok()
}

/// The same expression for `regex-automata`, with its size.
fn lower(node: &Node, narrow: Narrow) -> Option<(Hir, u64)> {
    let all = |nodes: &[Node], join: fn(Vec<Hir>) -> Hir| {
        let lowered = nodes.iter().map(|node| lower(node, narrow));
        let (parts, sizes): (Vec<Hir>, Vec<u64>) = lowered.collect::<Option<_>>()?;
        Some((join(parts), sizes.iter().sum()))
    };
    let (hir, size) = match node {
        Node::Set(set) => {
            let set = narrow(set);
            let size = set.ranges().len() as u64;
            (Hir::class(Class::Unicode(set)), size)
        }
        Node::Sequence(nodes) => all(nodes, Hir::concat)?,
        // The group keeps `regex-syntax` from moving a common start out of the alternatives, which
        // would change their order where that start can match in several ways.
        Node::Either(nodes) => all(nodes, |parts| {
            Hir::alternation(parts.into_iter().map(grouped).collect())
        })?,
        Node::Group { node, .. } => lower(node, narrow)?,
        Node::Repeat { node, times } => {
            let (sub, size) = lower(node, narrow)?;
            let repetition = Repetition {
                min: times.min,
                max: times.max,
                greedy: times.greedy,
                sub: Box::new(sub),
            };
            (
                Hir::repetition(repetition),
                size * u64::from(times.max.unwrap_or(times.min).max(1)),
            )
        }
        Node::Anchor(Anchor::Start) => (Hir::look(Look::Start), 1),
        Node::Anchor(Anchor::End) => (Hir::look(Look::End), 1),
        Node::Anchor(_) | Node::Atomic(_) | Node::Look { .. } | Node::BackReference { .. } => {
            return None;
        }
    };
    (size <= LARGEST).then_some((hir, size.max(1)))
}

fn grouped(sub: Hir) -> Hir {
    Hir::capture(Capture {
        index: 1,
        name: None,
        sub: Box::new(sub),
    })
}
