//! The values that the unparser calculates when another expression asks for them (section 17).
//!
//! A chain of such values can be as long as an array. It is followed on the stack only so far. The
//! element where it stops is then calculated first and kept, and the chain is tried again.

use dfdl_model::expression::evaluate::{Failure, FailureKind, Outcome};
use dfdl_model::value::Value;

use super::Evaluation;
use super::calculations::{Descent, Kept, Passed, Readings};
use super::elements::{self, element, name};
use super::tree::{NameTest, Node, Occurrences, Tree};
use crate::base::fault::Fault;
use crate::plan::{Expression, Term};
use crate::state::run::identity_of;
use crate::state::view::Frame;

/// How many calculated values may wait for one another on the stack.
const MAX_WAITING: usize = 16;
/// How many bytes they may take there. Only very deep expressions in a debug build come near.
const MAX_STACK: usize = 256 << 10;
/// How far along a chain a pending value is tried again in the same pass, once more is known.
/// Without a bound, each item of an array could follow the whole chain again.
const RETRY_DEPTH: usize = 4;

fn output(node: Node<'_>) -> Option<&Expression<'_>> {
    elements::output(node.occurrence()?.0)
}

/// The keys of the variables that an expression may read.
fn variables_of(expression: &Expression, mut visit: impl FnMut(u64)) {
    expression.term.walk(&mut |term| {
        if let Term::Variable(_, key) = *term {
            visit(key);
        }
    });
}

fn pending<T>() -> Outcome<T> {
    Err(Fault::pending().into())
}

fn is_pending<T>(outcome: &Outcome<T>) -> bool {
    matches!(outcome, Err(failure) if failure.kind == FailureKind::Pending)
}

/// The steps from the document to an element that has a frame.
fn way_to(node: Node<'_>) -> Vec<Descent> {
    let steps = node.lineage().map(|(member, index)| Descent {
        key: member.name.key,
        member: std::ptr::from_ref(member).addr(),
        index,
    });
    let mut way: Vec<_> = steps.collect();
    way.reverse();
    way
}

type Visit<'r> = &'r mut dyn FnMut(&Frame<'_>) -> Outcome<()>;

impl Evaluation<'_> {
    /// Notes what the unparser has evaluated at its own place, for those that ask from elsewhere.
    #[inline(never)]
    pub(super) fn note_passed(&self, outcome: &Outcome<Value<'_>>) {
        let (origin, run) = (self.tree.origin, self.site.run);
        // Expressions with the same text can share a plan.
        if !output(Node::at(Some(origin))).is_some_and(|own| std::ptr::eq(own, self.expression)) {
            return;
        }
        let passed = match outcome {
            Ok(value) => Passed::Value(value.clone().into_owned()),
            Err(_) => {
                let mut readings = Vec::new();
                variables_of(self.expression, |key| {
                    let value = run.variables.inspect(key);
                    readings.extend(value.map(|value| (key, value.into_owned())));
                });
                if readings.is_empty() {
                    return;
                }
                Passed::Variables(readings.into())
            }
        };
        run.calculations.note(identity_of(origin), passed);
    }

    /// The value that an element's own expression gives it.
    pub(super) fn calculate(
        &self,
        expression: &Expression,
        frame: &Frame<'_>,
    ) -> Outcome<Value<'static>> {
        if self.asker.is_some() {
            return self.calculate_once(expression, frame);
        }
        loop {
            let outcome = self.calculate_now(expression, frame);
            match self.site.run.calculations.too_deep.take() {
                Some(way) => self.calculate_deep(way)?,
                None => return outcome,
            }
        }
    }

    /// This evaluation and those that wait for it.
    fn waiting(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |evaluation| evaluation.asker)
    }

    fn progress(&self) -> u64 {
        let run = self.site.run;
        run.lengths.progress() + run.calculations.progress()
    }

    /// Calculates a value in a chain, unless this pass has done so.
    fn calculate_once(
        &self,
        expression: &Expression,
        frame: &Frame<'_>,
    ) -> Outcome<Value<'static>> {
        let (node, calculations) = (Node::Framed(frame), &self.site.run.calculations);
        let identity = identity_of(frame);
        let kept = calculations.kept.borrow().get(&identity).cloned();
        let depth = self.waiting().count();
        match kept {
            Some(Kept::Value(value)) => return Ok(value),
            Some(Kept::Pending(then)) if depth > RETRY_DEPTH || then == self.progress() => {
                return pending();
            }
            Some(Kept::Waiting) => {
                return Err(Failure::schema(format!(
                    "calculated values are circular: `{}` needs itself, through a long chain",
                    name(node)
                )));
            }
            _ => {}
        }
        let address = |evaluation: &Self| std::ptr::from_ref(evaluation).addr();
        let first = self.waiting().last().unwrap_or(self);
        if depth >= MAX_WAITING || address(first).abs_diff(address(self)) >= MAX_STACK {
            calculations.too_deep.replace(Some(way_to(node)));
            return pending();
        }
        self.calculate_and_keep(expression, frame)
    }

    fn calculate_and_keep(
        &self,
        expression: &Expression,
        frame: &Frame<'_>,
    ) -> Outcome<Value<'static>> {
        let (outcome, run) = (self.calculate_now(expression, frame), self.site.run);
        let kept = match &outcome {
            Ok(value) => {
                run.budget.keep(value)?;
                Kept::Value(value.clone())
            }
            _ if is_pending(&outcome) && run.calculations.too_deep.borrow().is_none() => {
                Kept::Pending(self.progress())
            }
            Err(_) => return outcome,
        };
        let all = &run.calculations.kept;
        all.borrow_mut().insert(identity_of(frame), kept);
        outcome
    }

    fn calculate_now(&self, expression: &Expression, frame: &Frame<'_>) -> Outcome<Value<'static>> {
        let (node, calculations) = (Node::Framed(frame), &self.site.run.calculations);
        let is_here = || {
            let here = Node::at(Some(self.tree.origin));
            self.asker.is_none() && here.identity().eq(node.identity())
        };
        if output(node).is_none() || is_here() {
            return self.evaluate_at(expression, frame, None);
        }
        // The first variable that it reads makes it wanted.
        if !calculations.is_wanted(expression) {
            return self.evaluate_at(expression, frame, Some(&[]));
        }
        let identity = identity_of(frame);
        match calculations.passed(identity) {
            Some(Passed::Value(value)) => Ok(value),
            Some(Passed::Variables(readings)) => {
                let value = self.evaluate_at(expression, frame, Some(&readings))?;
                calculations.note(identity, Passed::Value(value.clone()));
                Ok(value)
            }
            None => pending(),
        }
    }

    fn evaluate_at(
        &self,
        expression: &Expression,
        origin: &Frame<'_>,
        readings: Option<&Readings>,
    ) -> Outcome<Value<'static>> {
        self.refuse_cycle(expression, Node::Framed(origin))?;
        let evaluation = Evaluation {
            expression,
            tree: Tree {
                origin,
                augmented: true,
            },
            site: self.site,
            asker: Some(self),
            readings,
            speculative: false,
        };
        evaluation.result().map(Value::into_owned)
    }

    /// Calculates and keeps an element that was too deep, after any that are too deep for it.
    #[cold]
    fn calculate_deep(&self, way: Vec<Descent>) -> Outcome<()> {
        let calculations = &self.site.run.calculations;
        let (here, mut ways) = (way_to(Node::at(Some(self.tree.origin))), vec![way]);
        while let Some(way) = ways.last() {
            let shared = here.iter().zip(way).take_while(|(a, b)| a == b).count();
            let start = (shared..here.len()).fold(Node::at(Some(self.tree.origin)), |node, _| {
                node.parent().unwrap_or(node)
            });
            let mut outcome = Err(Failure::schema(
                "a calculated element cannot be found again",
            ));
            self.follow(start, &way[shared..], &mut |frame| {
                let node = Node::Framed(frame);
                if let Some(expression) = output(node).or_else(|| element(node)?.input_value()) {
                    let kept = &calculations.kept;
                    kept.borrow_mut().insert(identity_of(frame), Kept::Waiting);
                    outcome = self.calculate_and_keep(expression, frame).map(drop);
                }
                Ok(())
            })?;
            match calculations.too_deep.take() {
                Some(deeper) => ways.push(deeper),
                None if outcome.is_ok() || is_pending(&outcome) => drop(ways.pop()),
                None => {
                    calculations.kept.borrow_mut().clear();
                    return outcome;
                }
            }
        }
        Ok(())
    }

    /// Visits the element that the steps lead to.
    fn follow(&self, node: Node<'_>, way: &[Descent], visit: Visit<'_>) -> Outcome<()> {
        let Some((step, rest)) = way.split_first() else {
            return node.frame().map_or(Ok(()), visit);
        };
        let is_meant = |child: &Node<'_>| {
            child
                .occurrence()
                .is_some_and(|(member, _)| std::ptr::from_ref(member).addr() == step.member)
        };
        let visit = &mut |found: Occurrences<'_>| match found.node(step.index).filter(is_meant) {
            Some(child) => child.with_frame(node, |child| self.follow(child, rest, visit)),
            None => Ok(()),
        };
        let test = NameTest {
            key: step.key,
            namespace: None,
        };
        let tree: Tree<'_> = self.tree;
        tree.children(node, test, visit)
    }

    fn refuse_cycle(&self, expression: &Expression, node: Node<'_>) -> Outcome<()> {
        let place = |evaluation: &Self| Node::at(Some(evaluation.tree.origin));
        let is_same = |other: &Self| {
            std::ptr::eq(other.expression, expression)
                && place(other).identity().eq(node.identity())
        };
        let Some(length) = self.waiting().position(is_same) else {
            return Ok(());
        };
        let members = self.waiting().take(length + 1);
        let mut names: Vec<_> = members.map(|member| name(place(member))).collect();
        names.reverse();
        let cycle = names.join("` needs `");
        Err(Failure::schema(format!(
            "calculated values are circular: `{cycle}` needs `{}`",
            name(node)
        )))
    }
}
