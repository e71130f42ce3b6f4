//! The other back end: from the checked model to the plans of a loaded schema.
//!
//! The checks have planned each element and group already. What is left is what the derive would
//! take from Rust types: the way from a member to its content, enumerations, layers and the root.

mod size;

use std::any::Any;
use std::collections::BTreeMap;
use std::path::PathBuf;

use dfdl_model::plan::{
    self, Arena, Closure, Framing, GroupKind, LayerKind, LayerUse, Link, Order, ParseUnparsePolicy,
    RepMap, UserLayer,
};
use dfdl_model::planner::parse_ranges;
use dfdl_model::property::Property;
use dfdl_model::property::keywords::Keyword;

use crate::Error;
use crate::importer::Style;
use crate::schema::model::{Content, Element, ElementId, Enumerator, Group, Schema, Term};

/// The user's layers and functions, each by the name that stands for it in the schema.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Extensions {
    pub layers: BTreeMap<String, fn() -> &'static dyn Any>,
    pub functions: BTreeMap<String, Closure>,
}

/// The plans of a schema, and what was learned on the way.
#[doc(hidden)]
#[derive(Debug)]
pub struct Linked<'p> {
    /// A group whose one member is the root element.
    pub document: &'p plan::Group<'p>,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    pub files: Vec<PathBuf>,
}

/// The plan of a document that has this root.
pub(crate) fn document<'p>(
    arena: &'p Arena,
    schema: &Schema<'p>,
    root: ElementId,
    style: &Style,
    extensions: &Extensions,
) -> Result<&'p plan::Group<'p>, Error> {
    size::check(schema)?;
    let mut linker = Linker {
        arena,
        schema,
        groups: Vec::with_capacity(schema.groups.len()),
        elements: vec![None; schema.elements.len()],
    };
    for group in &schema.groups {
        let linked = linker.group(group, extensions);
        linker.groups.push(linked);
    }
    let element = &schema[root];
    let direction = element.properties.get(Property::ParseUnparsePolicy);
    let member = plan::Member {
        name: element.name,
        element: None,
        hidden: false,
        content: Link::None,
    };
    Ok(arena.alloc(plan::Group {
        kind: GroupKind::Sequence {
            order: Order::Ordered,
            separator: None,
        },
        members: arena.alloc([linker.member(member, Term::Element(root))]),
        framing: arena.alloc(Framing {
            bit_order: element.plan.framing.bit_order,
            ..Framing::NONE
        }),
        initiated_content: false,
        statements: None,
        layer: None,
        cache: arena.cache(),
        variables: arena.alloc_slice_copy(&schema.planned_variables),
        root: plan::Root {
            name: None,
            skip_byte_order_mark: style.skips_byte_order_mark(),
            strict_unparse: style.unparses_strictly(),
            strict_parse: false,
            direction: (direction.and_then(Keyword::from_word)).unwrap_or(ParseUnparsePolicy::Both),
        },
    }))
}

struct Linker<'s, 'p> {
    arena: &'p Arena,
    schema: &'s Schema<'p>,
    /// The model lists each group after those inside it, so these are at hand when they are needed.
    groups: Vec<&'p plan::Group<'p>>,
    elements: Vec<Option<&'p plan::Element<'p>>>,
}

impl<'p> Linker<'_, 'p> {
    fn group(&mut self, group: &Group<'p>, extensions: &Extensions) -> &'p plan::Group<'p> {
        let arena = self.arena;
        let members = group.plan.members.iter().zip(&group.members);
        let members = members.map(|(planned, member)| self.member(*planned, member.term));
        let item = group.layer.as_ref().and_then(|layer| layer.item.as_ref());
        let layer = match group.plan.layer.zip(item) {
            Some((layer, item)) => {
                let kind = LayerKind::User(UserLayer {
                    item: "",
                    find: extensions.layers.get(item).copied(),
                });
                Some(&*arena.alloc(LayerUse { kind, ..*layer }))
            }
            None => group.plan.layer,
        };
        arena.alloc(plan::Group {
            members: arena.alloc_slice_fill_iter(members),
            layer,
            ..*group.plan
        })
    }

    fn member(&mut self, planned: plan::Member<'p>, term: Term) -> plan::Member<'p> {
        let (element, content) = match term {
            Term::Group(id) => (None, Some(id)),
            Term::Element(id) => {
                let (arena, element) = (self.arena, &self.schema[id]);
                let plan = *self.elements[id.0].get_or_insert_with(|| with_rep_map(arena, element));
                match element.content {
                    Content::Complex { group, .. } => (Some(plan), Some(group)),
                    Content::Simple(_) => (Some(plan), None),
                }
            }
        };
        plan::Member {
            element,
            content: content.map_or(Link::None, |id| Link::Loaded(self.groups[id.0])),
            ..planned
        }
    }
}

fn with_rep_map<'p>(arena: &'p Arena, element: &Element<'p>) -> &'p plan::Element<'p> {
    match (&element.content, element.plan.simple) {
        (Content::Simple(simple), Some(planned)) if element.rep.is_some() => {
            let planned = arena.alloc(plan::Simple {
                rep_map: Some(rep_map(arena, &simple.enumerators)),
                ..*planned
            });
            arena.alloc(plan::Element {
                simple: Some(planned),
                ..*element.plan
            })
        }
        _ => element.plan,
    }
}

/// A value is written as its first integer, or else as the start of its first range.
fn rep_map<'p>(arena: &'p Arena, enumerators: &[Enumerator<'p>]) -> &'p RepMap<'p> {
    let (mut by_integer, mut by_name) = (Vec::new(), BTreeMap::new());
    for enumerator in enumerators {
        let values = enumerator.values.split_ascii_whitespace();
        let values = values.flat_map(str::parse).map(|only| (only, only));
        for range in values.chain(parse_ranges(enumerator.ranges).unwrap_or_default()) {
            by_name.entry(enumerator.value).or_insert(range.0);
            by_integer.push((range, enumerator.value));
        }
    }
    by_integer.sort_unstable();
    arena.alloc(RepMap {
        by_integer: arena.alloc_slice_copy(&by_integer),
        by_name: arena.alloc_slice_fill_iter(by_name),
    })
}
