//! What can be told of a regular expression without matching it.

use super::{Anchor, CharSet, LINE_TERMINATORS, Node, Times, any_character, sets};

impl Times {
    /// The greatest count, where that of `usize` stands for no bound.
    #[inline]
    pub fn most(self) -> usize {
        self.max.map_or(usize::MAX, |max| max as usize)
    }
}

impl Node {
    fn parts(&self) -> &[Self] {
        match self {
            Self::Sequence(nodes) | Self::Either(nodes) => nodes,
            Self::Repeat { node, .. }
            | Self::Group { node, .. }
            | Self::Atomic(node)
            | Self::Look { node, .. } => std::slice::from_ref(node),
            Self::Set(_) | Self::Anchor(_) | Self::BackReference { .. } => &[],
        }
    }

    /// The greatest number of a group that is referred to.
    pub fn last_reference(&self) -> usize {
        match self {
            Self::BackReference { number, .. } => *number,
            _ => (self.parts().iter().map(Self::last_reference).max()).unwrap_or(0),
        }
    }

    /// The most characters in a match.
    pub fn longest(&self) -> usize {
        let parts = self.parts().iter().map(Self::longest);
        match self {
            Self::Set(_) => 1,
            Self::Either(_) => parts.max().unwrap_or(0),
            Self::Repeat { node, times } => node.longest().saturating_mul(times.most()),
            Self::BackReference { .. } => usize::MAX,
            Self::Look { .. } => 0,
            _ => parts.fold(0, usize::saturating_add),
        }
    }

    pub fn may_be_empty(&self) -> bool {
        match self {
            Self::Set(_) => false,
            Self::Either(nodes) => nodes.iter().any(Self::may_be_empty),
            Self::Repeat { node, times } => times.min == 0 || node.may_be_empty(),
            Self::Look { .. } => true,
            _ => self.parts().iter().all(Self::may_be_empty),
        }
    }

    /// The characters that may come next where this matches and then what starts with one of `follow`.
    pub fn first(&self, follow: &CharSet) -> CharSet {
        match self {
            Self::Set(set) => set.clone(),
            Self::Sequence(nodes) => {
                // Nothing after a part that needs a character can come first.
                let needed = nodes.iter().position(|node| !node.may_be_empty());
                let leading = &nodes[..needed.map_or(nodes.len(), |at| at + 1)];
                (leading.iter().rev()).fold(follow.clone(), |follow, node| node.first(&follow))
            }
            Self::Either(nodes) => nodes.iter().fold(CharSet::empty(), |mut all, node| {
                all.union(&node.first(follow));
                all
            }),
            Self::Repeat { node, times } => {
                let mut first = node.first(follow);
                if times.min == 0 {
                    first.union(follow);
                }
                first
            }
            Self::Group { node, .. } | Self::Atomic(node) => node.first(follow),
            Self::Look {
                behind: false,
                negated: false,
                node,
            } => node.first(&any_character()),
            Self::Anchor(Anchor::End) => CharSet::empty(),
            Self::Anchor(Anchor::LineEnd | Anchor::LastLineEnd) => sets::of(&LINE_TERMINATORS),
            Self::Look { .. } | Self::Anchor(_) => follow.clone(),
            Self::BackReference { .. } => any_character(),
        }
    }

    /// Whether each loop prefers every round that takes a character to one that takes none.
    ///
    /// Java ends a loop at an empty round, where an automaton would try the round's other ways.
    pub fn tries_empty_rounds_last(&self) -> bool {
        let is_sound = match self {
            Self::Repeat { node, times } => times.most() < 2 || node.is_empty_only_last(),
            _ => true,
        };
        is_sound && self.parts().iter().all(Self::tries_empty_rounds_last)
    }

    fn is_empty_only_last(&self) -> bool {
        let is_last = match self {
            _ if !self.may_be_empty() => return true,
            Self::Either(nodes) => !nodes.iter().rev().skip(1).any(Self::may_be_empty),
            Self::Repeat { times, .. } => times.greedy,
            _ => true,
        };
        is_last && self.parts().iter().all(Self::is_empty_only_last)
    }
}
