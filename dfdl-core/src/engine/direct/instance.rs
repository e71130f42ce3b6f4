//! One instance of a variable.

use super::{Node, Step, Stop, defer_if, interpreted};
use crate::plan::{ParseUnparsePolicy, Prop, SimpleType, Variable};
use crate::state::variables::PREDEFINED_KEYS;
use dfdl_model::expression::PREDEFINED_VARIABLES;
use dfdl_model::value::{Value, parse_lexical};
use std::cell::{Cell, OnceCell};

pub(super) type Declaration = (SimpleType, ParseUnparsePolicy);

/// The place for a value that a [`Node`] can only borrow.
pub type Kept = OnceCell<Value<'static>>;

pub struct Instance<'s> {
    pub(super) key: u64,
    pub(super) declaration: Declaration,
    /// [`Node::Absent`] where there is none, and [`Node::Pending`] where the unparser may wait.
    pub(super) default: Node<'s>,
    /// Whether `newVariableInstance` gave the default. A path may then compute it anew, and would
    /// miss an assignment.
    is_scoped: bool,
    was_read: Cell<bool>,
    assigned: Cell<Option<Node<'static>>>,
    /// For an assigned value that is no word.
    pub(super) kept: Option<&'s Kept>,
}

/// Keeps a value for as long as the place lasts.
#[inline]
pub fn keep<'k>(kept: &'k Kept, value: Value<'_>) -> Node<'k> {
    Node::of_value(kept.get_or_init(|| value.into_owned()))
}

impl<'s> Instance<'s> {
    #[inline(always)]
    const fn new(key: u64, declaration: Declaration, default: Node<'s>, is_scoped: bool) -> Self {
        Self {
            key,
            declaration,
            default,
            is_scoped,
            was_read: Cell::new(false),
            assigned: Cell::new(None),
            kept: None,
        }
    }

    /// `dfdl:byteOrder`, the one predefined variable that direct code can set.
    #[inline(always)]
    pub(super) fn byte_order() -> Self {
        Self::new(
            PREDEFINED_KEYS[1],
            (SimpleType::String, ParseUnparsePolicy::Both),
            Node::Str(PREDEFINED_VARIABLES[1].1),
            false,
        )
    }

    /// `defineVariable`, unless its default depends on anything. It takes a place for the default,
    /// and one for what is assigned.
    pub(super) fn global(
        variable: &'static Variable<'static>,
        kept: &'s [Kept; 2],
    ) -> Option<Self> {
        let default = match variable.initial.value {
            None => Node::Absent,
            Some(Prop::Const(text)) if variable.ty == SimpleType::String => Node::Str(text),
            Some(Prop::Const(text)) => keep(&kept[0], parse_lexical(variable.ty, text).ok()?),
            Some(Prop::Computed(value)) => {
                let value = keep(&kept[0], interpreted::constant(value).ok()?);
                value.typed(variable.ty).ok()?
            }
        };
        let declaration = (variable.ty, variable.direction);
        Some(Self {
            kept: Some(&kept[1]),
            ..Self::new(variable.initial.key, declaration, default, false)
        })
    }

    /// `newVariableInstance`. Its default is evaluated only in the variable's direction.
    #[inline(always)]
    pub fn scoped(
        key: u64,
        declaration: Declaration,
        unparsing: bool,
        default: impl FnOnce() -> Step<Node<'s>>,
    ) -> Step<Self> {
        let default = if declaration.1.applies(unparsing) {
            match default() {
                Ok(Node::Pending) | Err(Stop::Pending) => Node::Pending,
                other => other?.typed(declaration.0)?,
            }
        } else {
            Node::Absent
        };
        Ok(Self::new(key, declaration, default, true))
    }

    /// The same with no default. If its definition has none either, it can be `awaited`.
    #[inline(always)]
    pub fn unset(
        key: u64,
        declaration: Declaration,
        awaited: bool,
        kept: Option<&'s Kept>,
    ) -> Self {
        let default = if awaited { Node::Pending } else { Node::Absent };
        Self {
            kept,
            ..Self::new(key, declaration, default, false)
        }
    }

    /// Hides a variable whose instance at this place is not at hand.
    #[inline(always)]
    pub fn unknown(key: u64) -> Self {
        Self::new(
            key,
            (SimpleType::String, ParseUnparsePolicy::Both),
            Node::Unknown,
            true,
        )
    }

    #[inline(always)]
    pub(super) fn read(&self) -> Node<'_> {
        self.was_read.set(true);
        match (self.assigned.get(), self.kept.and_then(OnceCell::get)) {
            (None, _) => self.default,
            (Some(_), Some(value)) => Node::of_value(value),
            (Some(word), None) => word,
        }
    }

    /// Notes an assignment, unless the general routines might refuse it.
    #[inline(always)]
    pub(super) fn assign(&self, value: Node<'_>, stored: Node<'static>) -> Step<()> {
        value.typed(self.declaration.0).map_err(|_| Stop::Defer)?;
        let is_same = match (value, self.default) {
            (_, Node::Pending) => true,
            (Node::Int(one), Node::Int(other)) => one == other,
            (Node::Bool(one), Node::Bool(other)) => one == other,
            (Node::Str(one), Node::Str(other)) => one == other,
            _ => false,
        };
        let contradicts = self.was_read.get() && !is_same;
        defer_if(self.is_scoped || contradicts || self.assigned.replace(Some(stored)).is_some())
    }
}
