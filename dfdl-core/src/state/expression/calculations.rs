//! What the unparser keeps of calculated values (section 17).

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use dfdl_model::value::{Value, compare};
use rustc_hash::FxHashMap;

use crate::plan::Expression;
use crate::state::run::Identity;

/// What a pass knows of an element that another calculated value has needed.
#[derive(Clone)]
pub(super) enum Kept {
    Value(Value<'static>),
    /// It needed something unknown when the run had made this much progress.
    Pending(u64),
    /// It waits for an element that was too deep in a chain to calculate on the stack.
    Waiting,
}

/// The values of the variables that an expression reads, by their keys.
pub(super) type Readings = [(u64, Value<'static>)];

/// What the unparser found when it passed an element whose expression reads variables.
#[derive(Clone)]
pub(super) enum Passed {
    Value(Value<'static>),
    /// The variables were known, but something else was pending.
    Variables(Arc<Readings>),
}

/// One step from an element to a child.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Descent {
    pub key: u64,
    /// The address of the child's declaration.
    pub member: usize,
    pub index: usize,
}

#[derive(Default)]
pub(crate) struct Calculations {
    /// With these, a running total over an array takes linear time.
    pub(super) kept: RefCell<FxHashMap<Identity, Kept>>,
    /// The way from the document to an element that must be calculated before the chain that
    /// needs it is tried again.
    pub(super) too_deep: RefCell<Option<Vec<Descent>>>,
    /// The addresses of the expressions that read variables and that others have asked for. A
    /// variable can have another value at the asker's place, so they are answered from `passed`.
    wanted: RefCell<Vec<usize>>,
    passed: RefCell<FxHashMap<Identity, Passed>>,
    learnt: Cell<u64>,
    corrected: Cell<bool>,
}

fn address(expression: &Expression) -> usize {
    std::ptr::from_ref(expression).addr()
}

impl Calculations {
    /// Starts a pass.
    #[inline]
    pub fn clear(&mut self) {
        self.kept.get_mut().clear();
    }

    /// Drops the values of an earlier part of a stream.
    pub fn forget(&mut self) {
        self.passed.get_mut().clear();
    }

    /// A number that grows whenever a further pass would know more.
    pub fn progress(&self) -> u64 {
        self.wanted.borrow().len() as u64 + self.learnt.get()
    }

    /// Whether a value that others may have used has changed since this was last asked.
    pub fn take_corrected(&mut self) -> bool {
        self.corrected.take()
    }

    #[inline]
    pub(super) fn is_wanted(&self, expression: &Expression) -> bool {
        self.wanted.borrow().contains(&address(expression))
    }

    pub(super) fn want(&self, expression: &Expression) {
        if !self.is_wanted(expression) {
            self.wanted.borrow_mut().push(address(expression));
        }
    }

    pub(super) fn passed(&self, element: Identity) -> Option<Passed> {
        self.passed.borrow().get(&element).cloned()
    }

    pub(super) fn note(&self, element: Identity, new: Passed) {
        let mut passed = self.passed.borrow_mut();
        match (passed.get(&element), &new) {
            (Some(Passed::Value(_)), Passed::Variables(_)) => return,
            (Some(Passed::Value(old)), Passed::Value(new)) => {
                if compare(old, new).is_some_and(|order| order.is_ne()) {
                    self.corrected.set(true);
                }
            }
            (Some(Passed::Variables(old)), Passed::Variables(new)) if old.len() >= new.len() => {}
            _ => self.learnt.set(self.learnt.get() + 1),
        }
        passed.insert(element, new);
    }
}
