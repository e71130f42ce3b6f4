//! The values that the unparser calculates when another expression asks for them (section 17).

use std::cell::{Cell, RefCell};

use dfdl_model::expression::evaluate::{Failure, FailureKind, Outcome};
use dfdl_model::value::{Value, compare};
use rustc_hash::FxHashMap;

use super::Evaluation;
use super::elements::{element, name};
use super::tree::{Node, Tree};
use crate::fault::Fault;
use crate::plan::{Expression, Term};
use crate::reflect::Frame;

/// How many calculated values may wait for one another.
const MAX_WAITING: usize = 32;
/// How many bytes of stack they may take. Only very deep expressions in a debug build come near.
const MAX_STACK: usize = 1 << 20;

/// Values by the identity of their elements.
type Values = RefCell<FxHashMap<Vec<(usize, usize)>, Value<'static>>>;

/// What the unparser keeps of calculated values.
#[derive(Default)]
pub(crate) struct Calculations {
    /// Those that other calculated values have needed in this pass, so that a running total over an
    /// array takes linear time and a shallow stack.
    kept: Values,
    /// The addresses of the expressions that read variables and that others have asked for. A variable can have
    /// another value at the asker's place, so they are answered only from `placed`.
    wanted: RefCell<Vec<usize>>,
    /// What the wanted expressions gave when the unparser passed their elements.
    placed: Values,
    corrected: Cell<bool>,
}

impl Calculations {
    /// Starts a pass.
    #[inline]
    pub fn clear(&mut self) {
        self.kept.get_mut().clear();
    }

    /// Drops the values of an earlier part of a stream.
    pub fn forget(&mut self) {
        self.placed.get_mut().clear();
    }

    /// A number that grows whenever a further pass would know more.
    pub fn progress(&self) -> u64 {
        (self.wanted.borrow().len() + self.placed.borrow().len()) as u64
    }

    /// Whether a value that others may have used has changed since this was last asked.
    pub fn take_corrected(&mut self) -> bool {
        self.corrected.take()
    }

    #[inline]
    fn is_wanted(&self, expression: &Expression) -> bool {
        self.wanted
            .borrow()
            .iter()
            .any(|&other| other == std::ptr::from_ref(expression).addr())
    }

    /// Notes what the unparser has evaluated at an element.
    #[inline]
    pub(super) fn place(&self, expression: &Expression, frame: &Frame<'_>, value: &Value<'_>) {
        if self.is_wanted(expression) {
            let node = Node::at(Some(frame));
            // Expressions with the same text can share a plan.
            if output(node).is_some_and(|output| std::ptr::eq(output, expression)) {
                let before = self
                    .placed
                    .borrow_mut()
                    .insert(node.identity().collect(), value.clone().into_owned());
                if before
                    .and_then(|before| compare(&before, value))
                    .is_some_and(|order| order.is_ne())
                {
                    self.corrected.set(true);
                }
            }
        }
    }

    fn placed(&self, expression: &Expression, node: Node<'_>) -> Outcome<Value<'static>> {
        if !self.is_wanted(expression) {
            self.wanted
                .borrow_mut()
                .push(std::ptr::from_ref(expression).addr());
        }
        let value = self
            .placed
            .borrow()
            .get(&node.identity().collect::<Vec<_>>())
            .cloned();
        value.ok_or_else(|| Fault::pending().into())
    }
}

fn output(node: Node<'_>) -> Option<&Expression<'_>> {
    element(node)?.simple?.output
}

fn reads_variables(expression: &Expression) -> bool {
    let mut reads = false;
    expression
        .term
        .walk(&mut |term| reads |= matches!(term, Term::Variable(..)));
    reads
}

impl Evaluation<'_> {
    /// The value that an element's own expression gives it.
    pub(super) fn calculate(
        &self,
        expression: &Expression,
        origin: &Frame<'_>,
    ) -> Outcome<Value<'static>> {
        let (node, calculations) = (Node::Framed(origin), self.processor.calculations());
        let is_here = || {
            self.asker.is_none()
                && Node::at(Some(self.tree.origin))
                    .identity()
                    .eq(node.identity())
        };
        if output(node).is_some() && reads_variables(expression) && !is_here() {
            return calculations.placed(expression, node);
        }
        let key = self.asker.map(|_| node.identity().collect::<Vec<_>>());
        if let Some(value) = key
            .as_ref()
            .and_then(|key| calculations.kept.borrow().get(key).cloned())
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
            speculative: false,
        };
        let value = evaluation.result()?.into_owned();
        if let Some(key) = key {
            self.processor.budget().keep(&value)?;
            calculations.kept.borrow_mut().insert(key, value.clone());
        }
        Ok(value)
    }

    fn refuse_cycle(&self, expression: &Expression, node: Node<'_>) -> Outcome<()> {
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
