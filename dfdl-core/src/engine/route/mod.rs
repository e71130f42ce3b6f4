//! The way from a document's root to an array whose items can be streamed.

mod bounds;
mod counted;
mod cutting;
mod references;

pub(crate) use bounds::{EscapedField, RecordBounds, Size, Sizes, has_own_length};
pub(crate) use counted::{StandIn, with_count};
pub(crate) use cutting::Cutting;
pub(crate) use references::Purpose;
use references::References;

use crate::base::error::{Error, ErrorKind};
use crate::plan::{
    Count, Element, Framing, Group, GroupKind, Length, Member, Name, Order, Separator,
};
use crate::state::run::root_member;
use crate::state::view::{Content, View};

/// How deep below the root an array is looked for.
const DEEPEST: usize = 16;
/// How many members are looked at. A group is searched again for each use of it.
const LONGEST_SEARCH: usize = 20_000;

/// One sequence on the way.
#[derive(Clone, Copy)]
pub(crate) struct Level<'p> {
    /// The element or nested group that the sequence is the content of.
    pub holder: Member<'p>,
    pub group: &'p Group<'p>,
    pub separator: Option<&'p Separator<'p>>,
    /// The member that leads on, or in the last sequence the array.
    pub position: usize,
}

impl<'p> Level<'p> {
    /// The framing of the element, then that of the sequence.
    pub fn framings(&self) -> [&'p Framing<'p>; 2] {
        [
            self.holder
                .element
                .map_or(&Framing::NONE, |element| element.framing),
            self.group.framing,
        ]
    }

    pub fn member(&self) -> &'p Member<'p> {
        &self.group.members[self.position]
    }

    /// The members after the one that leads on.
    pub fn later_members(&self) -> &'p [Member<'p>] {
        &self.group.members[self.position + 1..]
    }

    /// The content of the member that leads on.
    pub fn inner<'v>(&self, content: Content<'v>) -> Content<'v> {
        match content.get(self.position, 0) {
            View::Complex(inner) => inner,
            _ => Content::blank(content.group),
        }
    }

    /// Whether each item of the array is all content, and follows the last with nothing between.
    pub fn has_plain_items(&self) -> bool {
        let element = self.element();
        self.separator.is_none()
            && element.framing.is_empty()
            && matches!(element.length, Length::Content | Length::Delimited)
            && !matches!(element.occurs.count, Count::StopValue(_))
            && element.nil.is_none()
            && element.statements.is_none()
    }

    pub fn element(&self) -> &'p Element<'p> {
        self.member().element.unwrap_or(&Element::PLAIN)
    }
}

#[derive(Clone)]
pub(crate) struct Route<'p> {
    /// From the root down. Never empty.
    pub levels: Vec<Level<'p>>,
}

impl<'p> Route<'p> {
    /// The way to the first array of `item`s.
    pub fn to_items(root: &'p Group<'p>, item: &Group, purpose: Purpose) -> Result<Self, Error> {
        let holds_items = |route: &Self| {
            let content = route.array().member().content.group();
            content.is_some_and(|plan| std::ptr::addr_eq(plan, item))
        };
        let route = Self::all(root).into_iter().find(holds_items).ok_or_else(|| {
            "the document has no array of that type in sequences that are required, ordered and as long as their content, and have no checksum".to_owned()
        });
        (route.and_then(|route| route.serving(purpose)))
            .map_err(|reason| Error::new(ErrorKind::SchemaDefinition, reason))
    }

    /// Every array that lies in required, ordered sequences with no length, layer or checksum, in order.
    pub fn all(root: &'p Group<'p>) -> Vec<Self> {
        let mut search = Search {
            levels: Vec::new(),
            routes: Vec::new(),
            steps_left: LONGEST_SEARCH,
        };
        search.group(root_member(root), root);
        search.routes
    }

    pub fn root(&self) -> &'p Group<'p> {
        self.levels[0].group
    }

    pub fn array(&self) -> &Level<'p> {
        &self.levels[self.levels.len() - 1]
    }

    /// The content of the sequence that holds the array.
    pub fn sequence_in<'v>(&self, document: Content<'v>) -> Content<'v> {
        let above = &self.levels[..self.levels.len() - 1];
        (above.iter()).fold(document, |content, level| level.inner(content))
    }

    /// Refuses a document whose array holds items, which a stream would not write.
    pub fn check_empty(&self, document: Content<'_>) -> Result<(), Error> {
        match self.sequence_in(document).count(self.array().position) {
            0 => Ok(()),
            _ => Err(Error::new(
                ErrorKind::Unparse,
                format!(
                    "`{}` must be empty, since its items are streamed",
                    self.array().member().name.local
                ),
            )),
        }
    }

    /// How the end of an item is found without parsing it, if it can be.
    pub fn bounds(&self) -> Option<RecordBounds<'p>> {
        let array = self.array();
        let separator = (array.separator).map(|own| (own, array.group.framing.bit_order));
        RecordBounds::of(array.member(), separator)
    }

    /// Whether the data that follows the last item may be a trailer's, with no delimiter between.
    pub fn runs_into_trailer(&self) -> bool {
        for level in self.levels.iter().rev() {
            if !level.later_members().is_empty() {
                return level.separator.is_none();
            }
            if level.framings().iter().any(|own| own.terminator.is_some()) {
                break;
            }
        }
        false
    }

    /// The route, or else why its array cannot be streamed: an expression needs what is not in memory.
    ///
    /// What follows the array may count its items.
    pub fn serving(self, purpose: Purpose) -> Result<Self, String> {
        let (mut anywhere, mut early) = (References::new(purpose), References::new(purpose));
        anywhere.add_group(self.root());
        for level in &self.levels {
            early.add_framing(level.framings()[0]);
            early.add_entry(level.group);
            early.add_members(&level.group.members[..level.position]);
        }
        let array = self.array().member();
        early.add_members(std::slice::from_ref(array));

        let key = array.name.key;
        let array = (anywhere.read.contains(&key) || early.names(key)).then_some(array.name);
        let holders = self.levels.iter().map(|level| level.holder.name);
        let holder = holders
            .into_iter()
            .find(|name| anywhere.measured.contains(&name.key));
        // Only the unparser can look ahead.
        let mut levels = self.levels.iter().filter(|_| purpose == Purpose::Unparse);
        let trailer = levels.find_map(|level| first_named(level.later_members(), &early, DEEPEST));
        match array.or(holder).or(trailer) {
            None => Ok(self),
            Some(Name { local, .. }) => Err(format!(
                "an expression refers to `{local}`, which is not at hand while items are streamed"
            )),
        }
    }
}

/// The first element among some members and their nested groups that an expression names.
fn first_named<'p>(members: &[Member<'p>], paths: &References, depth: usize) -> Option<Name<'p>> {
    members.iter().find_map(|member| match member.element {
        Some(_) => Some(member.name).filter(|name| paths.names(name.key)),
        None => first_named(
            member.content.group()?.members,
            paths,
            depth.checked_sub(1)?,
        ),
    })
}

struct Search<'p> {
    levels: Vec<Level<'p>>,
    routes: Vec<Route<'p>>,
    steps_left: usize,
}

impl<'p> Search<'p> {
    fn group(&mut self, holder: Member<'p>, group: &'p Group<'p>) {
        let GroupKind::Sequence {
            order: Order::Ordered,
            separator,
        } = group.kind
        else {
            return;
        };
        if group.layer.is_some() || group.has_checksums() || self.levels.len() == DEEPEST {
            return;
        }
        let members = group.members.iter().enumerate();
        for (position, member) in members.filter(|(_, member)| !member.hidden) {
            let Some(left) = self.steps_left.checked_sub(1) else {
                return;
            };
            self.steps_left = left;
            self.levels.push(Level {
                holder,
                group,
                separator,
                position,
            });
            let element = member.element.unwrap_or(&Element::PLAIN);
            let is_open = matches!(element.length, Length::Content | Length::Delimited)
                && element.nil.is_none();
            match (element.occurs.count, member.content.group()) {
                (Count::Once, Some(content)) if is_open => self.group(*member, content),
                // A fixed count may be a Rust array, which cannot be empty.
                (Count::Once | Count::Fixed, _) => {}
                _ if element.occurs.max > 1 => self.routes.push(Route {
                    levels: self.levels.clone(),
                }),
                _ => {}
            }
            self.levels.pop();
        }
    }
}
