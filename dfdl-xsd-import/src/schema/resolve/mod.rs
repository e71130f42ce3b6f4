//! From the roots down: follows every reference, and gives each component its properties.
//!
//! A component with an error keeps its place in the graph, so the rest can still be checked.

mod annotations;
mod element;
mod enumeration;
mod graph;
mod group;
mod repairs;
mod representation;
mod scope;
mod simple;

pub(super) use annotations::attribute_or_body;
pub(super) use element::Details;
pub(super) use graph::{Edge, Graph, TypeIdentity};
pub(super) use scope::Provenance;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use dfdl_model::diagnostic::{Checked, Origin};
use dfdl_model::plan::Arena;
use dfdl_model::planner::{ElementInput, GroupInput};
use dfdl_model::property::{Properties, Setting};

use super::definitions::{Definitions, Space, Type};
use super::limits::MAX_EXPANSION;
use super::model::{Definition, Format, FormatId, GroupId};
use super::read::Node;
use super::report::Report;
use crate::{Dialect, ErrorKind};

/// All that the roots reach. The lists of elements and groups run beside those of the graph.
#[derive(Debug, Default)]
pub(super) struct Resolved<'p> {
    pub graph: Graph<'p>,
    pub elements: Vec<Checked<ResolvedElement<'p>>>,
    pub groups: Vec<Checked<ResolvedGroup<'p>>>,
    pub formats: Vec<Format<'p>>,
    /// The properties of each format, with those that it inherits.
    pub flattened: Vec<Properties<'p>>,
    /// Whether checking even what has been resolved would take too long.
    pub is_too_large: bool,
}

#[derive(Debug)]
pub(super) struct ResolvedElement<'p> {
    pub input: ElementInput<'p>,
    pub details: Details<'p>,
}

#[derive(Debug)]
pub(super) struct ResolvedGroup<'p> {
    /// With no members yet.
    pub input: GroupInput<'p>,
    pub provenance: Provenance,
    pub definition: Option<Definition<'p>>,
    pub documentation: &'p str,
}

/// Resolves the global elements `roots`.
pub(super) fn resolve<'p>(
    arena: &'p Arena,
    definitions: &Definitions<'_, 'p>,
    roots: &[&'p Node<'p>],
    dialect: Dialect,
    report: &mut Report,
) -> Resolved<'p> {
    let mut resolver = Resolver {
        arena,
        definitions,
        dialect,
        report,
        resolved: Resolved::default(),
        open: HashSet::new(),
        document_formats: HashMap::new(),
        named_formats: HashMap::new(),
        derivations: HashMap::new(),
        members: HashMap::new(),
        groups: HashMap::new(),
        expansion: 0,
    };
    for root in roots {
        let id = resolver.element(root, 0);
        resolver.resolved.graph.roots.extend(id);
    }
    resolver.resolved
}

/// Each map holds what has been worked out for the XML element at an origin.
struct Resolver<'r, 'p> {
    arena: &'p Arena,
    definitions: &'r Definitions<'r, 'p>,
    dialect: Dialect,
    report: &'r mut Report,
    resolved: Resolved<'p>,
    /// The groups, types and formats that are being resolved.
    open: HashSet<Origin>,
    document_formats: HashMap<Origin, Checked<Option<FormatId>>>,
    named_formats: HashMap<Origin, Checked<FormatId>>,
    derivations: HashMap<Origin, Checked<Rc<simple::Derivation<'p>>>>,
    members: HashMap<Origin, Rc<[Edge<'p>]>>,
    groups: HashMap<group::GroupKey, GroupId>,
    expansion: usize,
}

impl<'p> Resolver<'_, 'p> {
    fn find(&mut self, space: Space, name: Setting<'p>) -> Checked<&'p Node<'p>> {
        let found = self.definitions.find(space, name, self.report);
        found.map_err(|message| self.report.first_error(name.origin, message))
    }

    fn find_type(&mut self, name: Setting<'p>) -> Checked<Type<'p>> {
        let found = self.definitions.find_type(name, self.report);
        found.map_err(|message| self.report.first_error(name.origin, message))
    }

    fn definition(&self, node: &Node<'p>) -> Option<Definition<'p>> {
        Some(Definition {
            name: self.definitions.name_of(node)?,
            documentation: node.documentation(),
        })
    }

    /// Starts on a `noun` that is used at `origin`, unless that is inside itself or too deep.
    fn enter(
        &mut self,
        node: &Node<'p>,
        origin: Origin,
        depth: (usize, usize),
        noun: &str,
    ) -> Checked<()> {
        self.limit(origin, depth, noun)?;
        if self.open.insert(node.origin) {
            return Ok(());
        }
        let message =
            format!("this leads back to a {noun} that it is part of, and DFDL has no recursion");
        Err(self.report.error(origin, message))
    }

    /// Counts the facets or members that the component at `origin` brings.
    fn expand(&mut self, origin: Origin, count: usize) -> Checked<()> {
        self.expansion += count;
        if self.expansion <= MAX_EXPANSION {
            return Ok(());
        }
        self.resolved.is_too_large = true;
        let message = format!(
            "the uses of types and groups exceed the limit of {MAX_EXPANSION} facets and members"
        );
        Err(self
            .report
            .fail(ErrorKind::Unsupported, Some(origin), message))
    }

    fn limit(&mut self, origin: Origin, (depth, limit): (usize, usize), noun: &str) -> Checked<()> {
        if depth < limit {
            return Ok(());
        }
        let message = format!("{noun}s are nested beyond the limit of {limit} levels");
        Err(self
            .report
            .fail(ErrorKind::Unsupported, Some(origin), message))
    }
}
