//! The values of elements.

use std::borrow::Cow;

use dfdl_model::expression::evaluate::{Failure, Outcome};
use dfdl_model::value::Value;

use super::Evaluation;
use super::find::Found;
use super::plain_path::Storage;
use super::tree::{Node, Tree};
use crate::plan::{Element, Expression, Member, Simple, Term};
use crate::state::view::View;

/// What an element holds.
pub(super) enum Held<'v> {
    Nil,
    Complex,
    Value(Value<'v>),
}

pub(super) fn name(node: Node<'_>) -> &str {
    node.occurrence()
        .map_or("/", |(member, _)| member.name.local)
}

#[inline]
pub(super) fn element(node: Node<'_>) -> Option<&Element<'_>> {
    node.occurrence()?.0.element
}

/// The `outputValueCalc`.
#[inline]
pub(super) fn output<'p>(member: &Member<'p>) -> Option<&'p Expression<'p>> {
    member.element?.simple?.output
}

#[cold]
fn not_simple(node: Node<'_>) -> Failure {
    Failure::schema(format!(
        "expected a simple value, but `{}` is a complex element",
        name(node)
    ))
}

pub(super) fn simple(node: Node<'_>) -> Outcome<&Simple<'_>> {
    element(node)
        .and_then(|element| element.simple)
        .ok_or_else(|| not_simple(node))
}

impl<'v> Evaluation<'v> {
    /// The value of the one element that a term selects.
    #[inline(never)]
    pub(super) fn value_of(&self, nodes: &'v Term<'v>) -> Outcome<Value<'v>> {
        let view = match self.tree.storage_of(nodes) {
            Storage::At(content, position, index) => content.get(position, index),
            Storage::Augmented => return self.selected_value(nodes),
            Storage::Unknown => return self.searched_value(nodes),
        };
        match view {
            // The user's conversion has made a copy.
            View::Simple(copy @ (Value::Str(Cow::Owned(_)) | Value::Bytes(Cow::Owned(_)))) => {
                self.counted(copy)
            }
            View::Simple(value) => Ok(value),
            _ => self.searched_value(nodes),
        }
    }

    fn counted(&self, copy: Value<'v>) -> Outcome<Value<'v>> {
        self.site.run.budget.read(&copy)?;
        Ok(copy)
    }

    /// The same, for any path.
    #[inline(never)]
    fn searched_value(&self, nodes: &'v Term<'v>) -> Outcome<Value<'v>> {
        if let Found::One(node) = self.find_element(nodes)
            && let Some(value) = self.stored_value(node)
        {
            return self.counted(value);
        }
        self.selected_value(nodes)
    }

    /// The same, by the full search.
    #[inline(never)]
    fn selected_value(&self, nodes: &'v Term<'v>) -> Outcome<Value<'v>> {
        self.the_one(nodes, |node| match self.held(node)? {
            Held::Value(value) => self.counted(value),
            Held::Nil => Err(Failure::processing(
                "an expression needs the value of an element that is nil",
            )),
            Held::Complex => Err(not_simple(node)),
        })
    }

    /// The value of a simple element that needs no calculation.
    #[inline]
    pub(super) fn stored_value(&self, node: Node<'v>) -> Option<Value<'v>> {
        if self.tree.augmented && element(node)?.simple?.output.is_some() {
            return None;
        }
        match self.tree.view(node)? {
            View::Simple(value) => Some(value),
            _ => None,
        }
    }

    /// What a node with a frame holds.
    pub(super) fn held(&self, node: Node<'_>) -> Outcome<Held<'static>> {
        let tree: Tree<'_> = self.tree;
        let (Some(frame), Some(element)) = (node.frame(), element(node)) else {
            return Ok(Held::Complex);
        };
        let Some(simple) = element.simple else {
            return Ok(if matches!(tree.view(node), Some(View::Nil)) {
                Held::Nil
            } else {
                Held::Complex
            });
        };
        if let Some(output) = simple.output.filter(|_| tree.augmented) {
            return self.calculate(output, frame).map(Held::Value);
        }
        match (tree.view(node), element.input_value(), simple.default) {
            (Some(View::Simple(value)), ..) => Ok(Held::Value(value.into_owned())),
            (Some(View::Nil), ..) => Ok(Held::Nil),
            (Some(View::Invalid(fault)), ..) => Err(fault.into()),
            (Some(View::Blank), Some(input), _) if tree.augmented => {
                self.calculate(input, frame).map(Held::Value)
            }
            (Some(View::Blank), ..) if element.nil.is_some_and(|nil| nil.is_default) => {
                Ok(Held::Nil)
            }
            (Some(View::Blank), _, Some(default)) => default
                .value(simple.ty)
                .map(|value| Held::Value(value.into_owned()))
                .map_err(Failure::schema),
            _ => Err(self.missing(|| format!("`{}` has no value yet", name(node)))),
        }
    }
}
