//! What the components around a component need to know of it.

use super::end_of_parent::OpenEnd;
use crate::literal::{self, Role};
use crate::plan::{Delimiter, ParseUnparsePolicy, Prop};

/// A summary of a planned element or group, for the checks of those around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Facts {
    pub(super) initiation: Initiation,
    pub(super) scanning: Scanning,
    /// An element of length `endOfParent` that no component has bounded yet.
    pub(super) open_end: Option<OpenEnd>,
    /// An element's `parseUnparsePolicy`.
    pub(super) direction: Option<ParseUnparsePolicy>,
}

/// Whether finding a component's initiator shows that the component exists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Initiation {
    #[default]
    Missing,
    CanBeEmpty,
    Discriminating,
}

impl Initiation {
    pub(super) fn of(initiator: Option<&Delimiter<'_>>) -> Self {
        match initiator.map(|initiator| initiator.literals) {
            None => Self::Missing,
            Some(Prop::Computed(_)) => Self::Discriminating,
            Some(Prop::Const(text)) => literal::parse_list(text)
                .and_then(|list| literal::check_delimiter(&list, Role::DiscriminatingInitiator))
                .map_or(Self::CanBeEmpty, |()| Self::Discriminating),
        }
    }
}

/// The delimited elements in a component that look for the delimiters around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Scanning {
    pub(super) active: bool,
    /// Their distinct escape and escape-escape characters. Further ones go unchecked.
    escapes: [Option<char>; 4],
}

impl Scanning {
    /// The scanning of delimited elements with these escape characters.
    pub(super) fn with_escapes(characters: impl Iterator<Item = char>) -> Self {
        let mut escapes = [None; 4];
        for character in characters {
            let mut slots = escapes.iter_mut();
            if let Some(slot) = slots.find(|slot| slot.is_none_or(|held| held == character)) {
                *slot = Some(character);
            }
        }
        let active = true;
        Self { active, escapes }
    }

    pub(super) fn escapes(self) -> impl Iterator<Item = char> {
        self.escapes.into_iter().flatten()
    }

    pub(super) fn merge(self, other: Self) -> Self {
        Self {
            active: self.active || other.active,
            ..Self::with_escapes(self.escapes().chain(other.escapes()))
        }
    }
}
