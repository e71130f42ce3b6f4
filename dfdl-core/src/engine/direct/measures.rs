//! The lengths of a sequence's members, as they are written.

use super::{Node, Question};
use std::cell::Cell;

/// The lengths of the complex members of a sequence, as they are written.
pub struct Measures<const N: usize> {
    /// The bits of the value and of the content of each.
    lengths: [[Cell<Option<u64>>; 2]; N],
    awaited: Cell<bool>,
}

impl<const N: usize> Measures<N> {
    #[inline(always)]
    pub const fn unknown() -> Self {
        Self {
            lengths: [const { [const { Cell::new(None) }; 2] }; N],
            awaited: Cell::new(false),
        }
    }

    #[inline(always)]
    pub fn record(&self, member: usize, question: Question, bits: u64) {
        self.lengths[member][usize::from(question == Question::ContentBits)].set(Some(bits));
    }

    #[inline(always)]
    pub fn bits(&self, member: usize, question: Question) -> Node<'static> {
        match self.lengths[member][usize::from(question == Question::ContentBits)].get() {
            Some(bits) => Node::Int(bits as i64),
            None => {
                self.awaited.set(true);
                Node::Pending
            }
        }
    }

    #[inline(always)]
    pub fn were_awaited(&self) -> bool {
        self.awaited.get()
    }
}
