//! Matching a value that a schema states against a pattern facet, with no engine to prepare.

use std::collections::BTreeSet;

use super::{Anchor, Node};

/// How much work one value may take. Past it, the value is left to validation.
const STEPS: usize = 100_000;

type Positions = BTreeSet<usize>;

/// Whether the pattern matches all of `text`. `None` where that is too costly to tell, or the
/// pattern has something that XSD's dialect lacks.
pub(crate) fn matches_whole(pattern: &Node, text: &str) -> Option<bool> {
    // These also stand for the controls that XML cannot hold.
    if text.contains(|character| matches!(character, '\u{e000}'..='\u{e01f}')) {
        return None;
    }
    let mut search = Search {
        text: text.chars().collect(),
        steps: STEPS,
    };
    Some(
        search
            .ends(pattern, &Positions::from([0]))?
            .contains(&search.text.len()),
    )
}

struct Search {
    text: Vec<char>,
    steps: usize,
}

impl Search {
    /// Where the matches of `node` that begin at any of `starts` end.
    fn ends(&mut self, node: &Node, starts: &Positions) -> Option<Positions> {
        self.steps = self.steps.checked_sub(1 + starts.len())?;
        match node {
            Node::Set(set) => {
                let holds = |character| {
                    set.iter()
                        .any(|range| (range.start()..=range.end()).contains(&character))
                };
                let matching = starts
                    .iter()
                    .filter(|&&at| self.text.get(at).copied().is_some_and(holds));
                Some(matching.map(|at| at + 1).collect())
            }
            Node::Sequence(nodes) => nodes
                .iter()
                .try_fold(starts.clone(), |starts, node| self.ends(node, &starts)),
            Node::Either(nodes) => nodes.iter().try_fold(Positions::new(), |all, node| {
                Some(&all | &self.ends(node, starts)?)
            }),
            Node::Repeat { node, times } => {
                let mut latest = (0..times.min)
                    .try_fold(starts.clone(), |starts, _| self.ends(node, &starts))?;
                let (mut all, mut count) = (latest.clone(), times.min);
                while !latest.is_empty() && times.max.is_none_or(|max| count < max) {
                    latest = &self.ends(node, &latest)? - &all;
                    all.extend(&latest);
                    count += 1;
                }
                Some(all)
            }
            Node::Group { node, .. } => self.ends(node, starts),
            Node::Anchor(Anchor::Start) => Some(starts & &Positions::from([0])),
            Node::Anchor(Anchor::End) => Some(starts & &Positions::from([self.text.len()])),
            Node::Atomic(_) | Node::Look { .. } | Node::BackReference { .. } | Node::Anchor(_) => {
                None
            }
        }
    }
}
