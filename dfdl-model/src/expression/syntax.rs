//! An expression as it is written (section 18.4).

use std::ops::Range;

use super::QName;
use super::plan::{Comparison, Function, Operator};
use crate::value::SimpleType;

pub(super) type Span = Range<usize>;

#[derive(Debug)]
pub(super) struct Syntax<'t> {
    pub span: Span,
    pub form: Form<'t>,
    /// The depth of the tree from here down.
    pub height: usize,
}

#[derive(Debug)]
pub(super) enum Form<'t> {
    /// An integer, a decimal or a double.
    Number(SimpleType, &'t str),
    /// The digits after `0x`, which the standard does not have.
    Hexadecimal(&'t str),
    Text(String),
    Variable(Name<'t>),
    Path {
        absolute: bool,
        steps: Vec<AxisStep<'t>>,
    },
    Call(Name<'t>, Vec<Syntax<'t>>),
    Compare(Comparison, Box<[Syntax<'t>; 2]>),
    Arithmetic(Operator, Box<[Syntax<'t>; 2]>),
    /// Any other operator.
    Apply(Function, Vec<Syntax<'t>>),
}

#[derive(Clone, Debug)]
pub(super) struct Name<'t> {
    pub span: Span,
    pub written: QName<'t>,
    /// The namespace in `Q{uri}local`.
    pub uri: Option<&'t str>,
}

#[derive(Debug)]
pub(super) struct AxisStep<'t> {
    pub span: Span,
    pub axis: Axis,
    /// `None` for `.` and `..`.
    pub name: Option<Name<'t>>,
    pub index: Option<Syntax<'t>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Axis {
    Child,
    Parent,
    Current,
}

impl Syntax<'_> {
    /// Where the first hexadecimal literal is.
    pub fn hexadecimal(&self) -> Option<Span> {
        match self.form {
            Form::Hexadecimal(_) => Some(self.span.clone()),
            _ => self.form.parts().into_iter().find_map(Self::hexadecimal),
        }
    }
}

impl<'t> Form<'t> {
    /// The operands, arguments or predicates.
    pub fn parts(&self) -> Vec<&Syntax<'t>> {
        match self {
            Self::Number(..) | Self::Hexadecimal(_) | Self::Text(_) | Self::Variable(_) => {
                Vec::new()
            }
            Self::Path { steps, .. } => steps.iter().flat_map(|step| &step.index).collect(),
            Self::Call(_, parts) | Self::Apply(_, parts) => parts.iter().collect(),
            Self::Compare(_, parts) | Self::Arithmetic(_, parts) => parts.iter().collect(),
        }
    }
}
