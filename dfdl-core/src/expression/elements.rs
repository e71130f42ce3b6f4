//! The values of elements, among them those that the unparser calculates on demand (section 17).

use std::cell::RefCell;

use dfdl_model::expression::evaluate::{self as model, Failure, FailureKind, Outcome};
use dfdl_model::value::{Value, parse_lexical};
use rustc_hash::FxHashMap;

use super::Evaluation;
use super::select::Found;
use super::tree::{Node, Tree};
use crate::plan::{Element, Expression, Simple, Term};
use crate::reflect::{Frame, View};

/// How many calculated values may wait for one another.
const MAX_WAITING: usize = 32;
/// How many bytes of stack they may take. Only very deep expressions in a debug build come near.
const MAX_STACK: usize = 1 << 20;

/// The calculated values that other calculated values have needed in one pass of the unparser, so
/// that a running total over an array takes linear time and a shallow stack.
#[derive(Default)]
pub(crate) struct Calculations(RefCell<FxHashMap<Vec<(usize, usize)>, Value<'static>>>);

impl Calculations {
    #[inline]
    pub fn clear(&mut self) {
        self.0.get_mut().clear();
    }
}

/// What an element holds.
pub(super) enum Held<'v> {
    Nil,
    Complex,
    Value(Value<'v>),
}

pub(super) fn name(node: Node<'_>) -> &'static str {
    node.occurrence()
        .map_or("/", |(member, _)| member.name.local)
}

#[inline]
pub(super) fn element(node: Node<'_>) -> Option<&'static Element> {
    node.occurrence()?.0.element
}

#[cold]
fn not_simple(node: Node<'_>) -> Failure {
    Failure::schema(format!(
        "expected a simple value, but `{}` is a complex element",
        name(node)
    ))
}

pub(super) fn simple(node: Node<'_>) -> Outcome<&'static Simple> {
    element(node)
        .and_then(|element| element.simple)
        .ok_or_else(|| not_simple(node))
}

impl<'v> Evaluation<'v> {
    /// The value of the one element that a term selects.
    #[inline]
    pub(super) fn value_of(&self, nodes: &'v Term<'v>) -> Outcome<Value<'v>> {
        if let Found::One(node) = self.find(nodes)?
            && let Some(value) = self.stored_value(node)
        {
            return Ok(value);
        }
        self.searched_value(nodes)
    }

    #[inline(never)]
    fn searched_value(&self, nodes: &'v Term<'v>) -> Outcome<Value<'v>> {
        self.the_one(nodes, |node| match self.held(node)? {
            Held::Value(value) => Ok(value),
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
            (Some(View::Blank), _, Some(default)) => parse_lexical(simple.ty, default.lexical)
                .map(Held::Value)
                .map_err(Failure::schema),
            _ => Err(Failure::schema(format!(
                "`{}` has no value yet",
                name(node)
            ))),
        }
    }

    /// The value that an element's own expression gives it.
    fn calculate(
        &self,
        expression: &'static Expression,
        origin: &Frame<'_>,
    ) -> Outcome<Value<'static>> {
        let node = Node::Framed(origin);
        let kept = self.asker.map(|_| {
            (
                &self.processor.calculations().0,
                node.identity().collect::<Vec<_>>(),
            )
        });
        if let Some(value) = kept
            .as_ref()
            .and_then(|(kept, key)| kept.borrow().get(key).cloned())
        {
            return Ok(value);
        }
        self.refuse_cycle(expression, node)?;
        let tree = Tree {
            origin,
            augmented: true,
        };
        let evaluation = Evaluation {
            expression,
            tree,
            processor: self.processor,
            asker: Some(self),
        };
        let value = model::result(expression, &evaluation)?.into_owned();
        if let Some((kept, key)) = kept {
            kept.borrow_mut().insert(key, value.clone());
        }
        Ok(value)
    }

    fn refuse_cycle(&self, expression: &'static Expression, node: Node<'_>) -> Outcome<()> {
        let waiting = || std::iter::successors(Some(self), |evaluation| evaluation.asker);
        let place = |evaluation: &Self| Node::at(Some(evaluation.tree.origin));
        let is_same = |other: &Self| {
            std::ptr::eq(other.expression, expression)
                && place(other).identity().eq(node.identity())
        };
        if let Some(length) = waiting().position(is_same) {
            let mut names: Vec<_> = waiting()
                .take(length + 1)
                .map(|member| name(place(member)))
                .collect();
            names.reverse();
            let cycle = names.join("` needs `");
            return Err(Failure::schema(format!(
                "calculated values are circular: `{cycle}` needs `{}`",
                name(node)
            )));
        }
        let address = |evaluation: &Self| std::ptr::from_ref(evaluation).addr();
        let stack = waiting()
            .last()
            .map_or(0, |first| address(first).abs_diff(address(self)));
        match waiting().count() {
            count if count < MAX_WAITING && stack < MAX_STACK => Ok(()),
            count => Err(Failure::new(
                FailureKind::Limit,
                format!("{count} calculated values wait for one another, which is the limit"),
            )),
        }
    }
}
