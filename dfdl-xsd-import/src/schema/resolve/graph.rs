//! The shape of what the roots reach, which stands even where components have errors.

use std::ops::Index;
use std::rc::Rc;

use dfdl_model::diagnostic::{Checked, Origin};
use dfdl_model::expression::ElementType;
use dfdl_model::plan::{Name, SimpleType};
use dfdl_model::property::Setting;

use crate::schema::model::{ElementId, GroupId, Term};

#[derive(Debug, Default)]
pub(crate) struct Graph<'p> {
    pub roots: Vec<ElementId>,
    pub elements: Vec<ElementNode<'p>>,
    pub groups: Vec<GroupNode<'p>>,
    /// Every element and group, each after all that it holds.
    pub order: Vec<Term>,
}

#[derive(Debug)]
pub(crate) struct ElementNode<'p> {
    pub name: Name<'p>,
    pub origin: Origin,
    pub min_occurs: u64,
    pub max_occurs: u64,
    pub ty: ElementType,
    pub identity: TypeIdentity,
    /// Whether it has `inputValueCalc`.
    pub is_calculated: bool,
    /// Whether its `occursCountKind` lets the data hold more than `maxOccurs`.
    pub can_exceed_bounds: bool,
    /// `None` for a simple element, and where the content could not be resolved.
    pub group: Option<GroupId>,
}

/// Tells one XSD type from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypeIdentity {
    BuiltIn(SimpleType),
    Defined(Origin),
    /// A type outside DFDL's subset, or one that was not found.
    Other,
}

#[derive(Debug)]
pub(crate) struct GroupNode<'p> {
    pub is_choice: bool,
    pub members: Rc<[Edge<'p>]>,
    /// How many levels of groups lie below this one.
    pub height: usize,
    /// At least as many as the distinct elements in it and its nested groups.
    pub width: usize,
}

/// A member of a group.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge<'p> {
    pub origin: Origin,
    pub term: Checked<Term>,
    pub hidden: bool,
    /// `choiceBranchKey` and `choiceBranchKeyRanges`.
    pub branch_keys: [Option<Setting<'p>>; 2],
}

impl<'p> Index<ElementId> for Graph<'p> {
    type Output = ElementNode<'p>;

    fn index(&self, id: ElementId) -> &ElementNode<'p> {
        &self.elements[id.0]
    }
}

impl<'p> Index<GroupId> for Graph<'p> {
    type Output = GroupNode<'p>;

    fn index(&self, id: GroupId) -> &GroupNode<'p> {
        &self.groups[id.0]
    }
}
