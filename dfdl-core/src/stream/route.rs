//! The way from a document's root to an array whose items can be streamed.

use super::mentions::Mentions;
use crate::error::{Error, ErrorKind};
use crate::plan::{Count, Element, Framing, Group, GroupKind, Length, Member, Order, Separator};
use crate::reflect::{Content, View};
use crate::run::root_member;

/// How deep below the root an array is looked for.
const DEEPEST: usize = 8;

/// One sequence on the way.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    /// The element or nested group that the sequence is the content of.
    pub holder: Member<'static>,
    pub group: &'static Group<'static>,
    pub separator: Option<&'static Separator<'static>>,
    /// The member that leads on, or in the last sequence the array.
    pub position: usize,
}

impl Level {
    /// The framing of the element, then that of the sequence.
    pub fn framings(&self) -> [&'static Framing<'static>; 2] {
        [
            self.holder
                .element
                .map_or(&Framing::NONE, |element| element.framing),
            self.group.framing,
        ]
    }

    pub fn member(&self) -> &'static Member<'static> {
        &self.group.members[self.position]
    }

    /// The content of the member that leads on.
    pub fn inner<'v>(&self, content: Content<'v>) -> Content<'v> {
        match content.get(self.position, 0) {
            View::Complex(inner) => inner,
            _ => Content::blank(self.group),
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

    pub fn element(&self) -> &'static Element<'static> {
        self.member().element.unwrap_or(&Element::PLAIN)
    }
}

#[derive(Clone)]
pub(crate) struct Route {
    /// From the root down. Never empty.
    pub levels: Vec<Level>,
}

impl Route {
    /// The way to the first array of `item`s.
    pub fn to_items(
        root: &'static Group<'static>,
        item: &'static Group<'static>,
    ) -> Result<Self, Error> {
        let holds_items = |route: &Self| {
            route
                .array()
                .member()
                .content
                .group()
                .is_some_and(|plan| std::ptr::eq(plan, item))
        };
        let refusal = match Self::all(root).into_iter().find(holds_items) {
            Some(route) => match route.obstacle() {
                None => return Ok(route),
                Some(reason) => reason,
            },
            None => "the document has no array of that type in sequences that are required, ordered and as long as their content".to_owned(),
        };
        Err(Error::new(ErrorKind::SchemaDefinition, refusal))
    }

    /// The way to the array that is likeliest to be large: the last of those that may be longest.
    /// The error is the reason why it cannot be streamed.
    #[cfg(feature = "converter")]
    pub fn to_largest(root: &'static Group<'static>) -> Result<Self, String> {
        let size = |route: &Self| {
            (
                route.array().element().occurs.max,
                route.array().element().simple.is_none(),
            )
        };
        let route = Self::all(root).into_iter().max_by_key(size).ok_or(
            "the format has no array of varying length in sequences that are required, ordered, as long as their content and outside any choice or layer",
        )?;
        route.obstacle().map_or(Ok(route), Err)
    }

    pub fn array(&self) -> &Level {
        &self.levels[self.levels.len() - 1]
    }

    /// Refuses a document whose array holds items, which a stream would not write.
    pub fn check_empty(&self, document: Content<'_>) -> Result<(), Error> {
        let above = &self.levels[..self.levels.len() - 1];
        let sequence = above
            .iter()
            .fold(document, |content, level| level.inner(content));
        match sequence.count(self.array().position) {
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

    fn all(root: &'static Group<'static>) -> Vec<Self> {
        let holder = root_member(root);
        let mut routes = Vec::new();
        search(holder, root, &mut Vec::new(), &mut routes);
        routes
    }

    /// Says which element an expression needs when it is not in memory: the array, or from before
    /// the array's end, something after it.
    fn obstacle(&self) -> Option<String> {
        let (mut anywhere, mut early) = (Mentions::default(), Mentions::default());
        anywhere.add_group(self.levels[0].group);
        for level in &self.levels {
            early.add_members(&level.group.members[..level.position]);
        }
        let array = self.array().member();
        early.add_members(std::slice::from_ref(array));
        let trailer = self
            .levels
            .iter()
            .flat_map(|level| &level.group.members[level.position + 1..]);
        let mut needed = [(array, &anywhere)]
            .into_iter()
            .chain(trailer.map(|member| (member, &early)));
        needed
            .find(|(member, mentions)| mentions.keys.contains(&member.name.key))
            .map(|(member, _)| {
                let name = member.name.local;
                format!("an expression refers to `{name}`, which is not at hand while items are streamed")
            })
    }
}

fn search(
    holder: Member<'static>,
    group: &'static Group<'static>,
    levels: &mut Vec<Level>,
    routes: &mut Vec<Route>,
) {
    let GroupKind::Sequence {
        order: Order::Ordered,
        separator,
    } = group.kind
    else {
        return;
    };
    if group.layer.is_some() || levels.len() == DEEPEST {
        return;
    }
    for (position, member) in group
        .members
        .iter()
        .enumerate()
        .filter(|(_, member)| !member.hidden)
    {
        levels.push(Level {
            holder,
            group,
            separator,
            position,
        });
        let element = member.element.unwrap_or(&Element::PLAIN);
        let is_open =
            matches!(element.length, Length::Content | Length::Delimited) && element.nil.is_none();
        match (element.occurs.count, member.content.group()) {
            (Count::Once, Some(plan)) if is_open => search(*member, plan, levels, routes),
            // A fixed count may be a Rust array, which cannot be empty.
            (Count::Once | Count::Fixed, _) => {}
            _ if element.occurs.max > 1 => routes.push(Route {
                levels: levels.clone(),
            }),
            _ => {}
        }
        levels.pop();
    }
}
