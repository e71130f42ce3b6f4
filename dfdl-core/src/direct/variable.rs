//! Variables on the stack (section 7.7).

use std::cell::Cell;

use dfdl_model::expression::PREDEFINED_VARIABLES;
use dfdl_model::value::{Value, parse_lexical};

use super::scope::Link;
use super::{Node, Scope, Step, Stop, defer_if, known};
use crate::plan::{ParseUnparsePolicy, Prop, SimpleType, Variable, name_key};

pub(super) type Declaration = (SimpleType, ParseUnparsePolicy);

/// One instance of a variable.
pub struct Instance<'s> {
    key: u64,
    declaration: Declaration,
    /// [`Node::Absent`] where there is none.
    default: Node<'s>,
    /// Whether `newVariableInstance` gave the default. A path may then compute it anew, and would
    /// miss an assignment.
    is_scoped: bool,
    was_read: Cell<bool>,
    assigned: Cell<Option<Node<'static>>>,
}

#[inline(always)]
fn applies((_, direction): Declaration, unparsing: bool) -> bool {
    direction
        != if unparsing {
            ParseUnparsePolicy::ParseOnly
        } else {
            ParseUnparsePolicy::UnparseOnly
        }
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
        }
    }

    /// `dfdl:byteOrder`, the one predefined variable that direct code has.
    #[inline(always)]
    pub(super) fn byte_order() -> Self {
        const VARIABLE: (&str, &str) = PREDEFINED_VARIABLES[1];
        Self::new(
            const { name_key(VARIABLE.0) },
            (SimpleType::String, ParseUnparsePolicy::Both),
            Node::Str(VARIABLE.1),
            false,
        )
    }

    /// `defineVariable`, unless an expression gives the default.
    pub(super) fn global(variable: &'static Variable) -> Option<Self> {
        let default = match variable.initial.value {
            None => Node::Absent,
            Some(Prop::Computed(_)) => return None,
            Some(Prop::Const(text)) if variable.ty == SimpleType::String => Node::Str(text),
            Some(Prop::Const(text)) => match parse_lexical(variable.ty, text).ok()? {
                Value::Int(whole) => Node::of_integer(whole),
                Value::Bool(truth) => Node::Bool(truth),
                _ => Node::Unknown,
            },
        };
        Some(Self::new(
            variable.initial.key,
            (variable.ty, variable.direction),
            default,
            false,
        ))
    }

    /// `newVariableInstance`. Its default is evaluated only in the variable's direction.
    #[inline(always)]
    pub fn scoped(
        key: u64,
        declaration: Declaration,
        unparsing: bool,
        default: impl FnOnce() -> Step<Node<'s>>,
    ) -> Step<[Self; 1]> {
        let default = match if applies(declaration, unparsing) {
            default()
        } else {
            Ok(Node::Absent)
        } {
            Ok(Node::Pending) | Err(Stop::Pending) => Node::Pending,
            Ok(Node::Absent) => Node::Absent,
            other => other?.typed(declaration.0)?,
        };
        Ok([Self::new(
            key,
            declaration,
            default,
            !matches!(default, Node::Absent),
        )])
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
}

impl Scope<'_> {
    #[inline(always)]
    pub fn variables<'s>(&'s self, instances: &'s [Instance<'s>]) -> Scope<'s> {
        self.with(Link::Variables(instances))
    }

    /// The innermost instance of a variable, or else the last link.
    #[inline(always)]
    fn instance(&self, key: u64) -> Result<&Instance<'_>, Link<'_>> {
        // As for paths, the way to the nearest two has no loop.
        let first = self.past_members();
        if let (Link::Variables([instance]), Some(outer)) = (first.link, first.outer) {
            if instance.key == key {
                return Ok(instance);
            }
            if let Link::Variables([instance]) = outer.past_members().link
                && instance.key == key
            {
                return Ok(instance);
            }
        }
        self.far_instance(key)
    }

    #[inline(never)]
    fn far_instance(&self, key: u64) -> Result<&Instance<'_>, Link<'_>> {
        let mut scope = self;
        loop {
            if let Link::Variables(instances) = scope.link
                && let Some(instance) = instances.iter().find(|instance| instance.key == key)
            {
                return Ok(instance);
            }
            scope = scope.outer.ok_or(scope.link)?;
        }
    }

    #[inline]
    pub fn declaration(&self, key: u64) -> Step<Declaration> {
        match self.instance(key) {
            Ok(instance) if !matches!(instance.default, Node::Unknown) => Ok(instance.declaration),
            Err(Link::General(general)) => known(general.declaration(key)),
            _ => Err(Stop::Defer.rarely()),
        }
    }

    #[inline(always)]
    pub fn variable(&self, key: u64, unparsing: bool) -> Node<'_> {
        match self.instance(key) {
            Ok(instance) if applies(instance.declaration, unparsing) => {
                instance.was_read.set(true);
                instance.assigned.get().unwrap_or(instance.default)
            }
            Err(Link::General(general)) => general.variable(key),
            _ => Node::Unknown,
        }
    }

    /// `setVariable`
    #[inline]
    pub fn set(&self, key: u64, value: Step<Node<'static>>, unparsing: bool) -> Step<()> {
        let instance = known(self.instance(key).ok())?;
        if !applies(instance.declaration, unparsing) {
            return Ok(());
        }
        let value = known(
            value
                .and_then(|node| node.typed(instance.declaration.0))
                .ok(),
        )?;
        let contradicts = instance.was_read.get() && value != instance.default;
        defer_if(
            instance.is_scoped || contradicts || instance.assigned.replace(Some(value)).is_some(),
        )
    }
}
