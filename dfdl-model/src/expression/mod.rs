//! The expression language (section 18).
//!
//! [`compile`] parses and checks an expression. What its operators and functions do with values is
//! in [`evaluate`], which both folds constants here and serves the run time.

mod check;
mod context;
pub mod evaluate;
mod function;
mod names;
mod parser;
pub mod plan;
mod scanner;
mod syntax;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use check::compile;
pub use context::*;
pub use names::canonical;

use crate::value::Value;
use plan::{Expression, Function, PathStart, Step, Term};

/// A schema definition error in an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// The bytes of the expression's text that are at fault.
    pub span: Range<usize>,
    pub message: String,
}

impl Mistake {
    fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            span,
            message: message.into(),
        }
    }
}

/// The first hexadecimal literal in an expression. XPath has none.
pub fn hexadecimal_literal(text: &str) -> Option<&str> {
    if !text.contains("0x") && !text.contains("0X") {
        return None;
    }
    text.get(parser::parse(text).ok()?.hexadecimal()?)
}

/// How far from its own element an expression looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// It looks at no element.
    Nowhere,
    /// At most so many elements above the current one.
    Up(u32),
    /// Any distance: it has an absolute path, or calls `dfdl:occursIndex`.
    Document,
}

impl<'p> Expression<'p> {
    pub fn reach(&self) -> Reach {
        let mut reach = Reach::Nowhere;
        self.term
            .walk(&mut |term| reach = reach.max(own_reach(term)));
        reach
    }

    /// The result, if it depends on nothing and is not a call of `fn:error`.
    pub fn constant(&self) -> Option<Value<'_>> {
        evaluate::result(self, &evaluate::Constants).ok()
    }
}

fn own_reach(term: &Term<'_>) -> Reach {
    match *term {
        Term::Path(PathStart::Document, _) | Term::Call(Function::OccursIndex, _) => {
            Reach::Document
        }
        // The other occurrences of an array are found through its parent.
        Term::Call(Function::Count, &[Term::Path(PathStart::Up(levels), [])]) => {
            Reach::Up(levels + 1)
        }
        Term::Path(PathStart::Up(levels), steps) => {
            let (mut highest, mut below) = (levels, 0);
            for step in steps {
                match step {
                    Step::Child(..) => below += 1,
                    Step::Parent if below > 0 => below -= 1,
                    Step::Parent => highest += 1,
                    _ => {}
                }
            }
            Reach::Up(highest)
        }
        _ => Reach::Nowhere,
    }
}
