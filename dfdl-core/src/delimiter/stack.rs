//! The delimiters in scope as a list, for routines that cannot keep a chain on the stack.

use std::sync::Arc;

use super::{InScope, Literals};

#[derive(Clone, Default)]
pub(crate) struct Stack {
    stack: Vec<Arc<Literals>>,
    /// Those below this index are outside an element of specified length, so not looked for.
    floor: usize,
}

impl Stack {
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    pub fn push(&mut self, literals: Arc<Literals>) {
        self.stack.push(literals);
    }

    pub fn truncate(&mut self, depth: usize) {
        self.stack.truncate(depth);
    }

    pub fn suspend(&mut self) -> usize {
        std::mem::replace(&mut self.floor, self.stack.len())
    }

    pub fn resume(&mut self, floor: usize) {
        self.floor = floor;
    }

    pub fn is_empty(&self) -> bool {
        self.stack.len() == self.floor
    }

    pub fn show<T>(&self, run: impl FnOnce(&InScope<'_>) -> T) -> T {
        InScope::NONE.with_all(&mut self.stack[self.floor..].iter().map(|it| &**it), run)
    }
}
