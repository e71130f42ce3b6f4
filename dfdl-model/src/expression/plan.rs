//! The plan of an expression.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::evaluate::Failure;
use super::function::Returns;
use crate::constant::{Const, ToConst, Visit};
use crate::value::{SimpleType, Value};

pub use super::function::Function;

#[derive(Clone, Copy, Debug)]
pub struct Expression<'p> {
    /// The source, braces included, for messages.
    pub text: &'p str,
    /// The type to which the result is cast. `None` where only the run time knows it.
    pub ty: Option<SimpleType>,
    pub term: Term<'p>,
}

impl ToConst for Expression<'_> {
    fn to_const(&self) -> Const {
        let Self { text, ty, term } = self;
        Const::Struct(
            "Expression",
            vec![
                ("text", ToConst::to_const(text)),
                ("ty", ToConst::to_const(ty)),
                ("term", ToConst::to_const(term)),
            ],
        )
    }

    fn each_expression(&self, visit: Visit<'_>) {
        visit(self);
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Term<'p> {
    Bool(bool),
    Int(i64),
    Str(&'p str),
    /// An `xs:hexBinary`.
    Bytes(&'p [u8]),
    /// `unscaled` times ten to the power of minus `scale`.
    Decimal(i64, i32),
    /// The name as it is spelled, and its [`crate::plan::name_key`].
    Variable(&'p str, u64),
    Path(PathStart, &'p [Step<'p>]),
    /// A constructor function such as `xs:int`, or a literal that no other variant holds.
    Cast(SimpleType, &'p Term<'p>),
    Compare(Comparison, &'p Term<'p>, &'p Term<'p>),
    Arithmetic(Operator, &'p Term<'p>, &'p Term<'p>),
    /// A built-in function, or one of the operators among [`Function`]'s variants.
    Call(Function, &'p [Term<'p>]),
    /// A function of the user's, with its name as it is spelled.
    User(&'p str, &'p Callee<'p>, &'p [Term<'p>]),
}
const_enum!(Term<'_> {
    Bool(value), Int(value), Str(value), Bytes(value), Decimal(unscaled, scale), Variable(name, key), Path(start, steps),
    Cast(ty, operand), Compare(comparison, left, right), Arithmetic(operator, left, right),
    Call(function, arguments), User(name, callee, arguments),
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathStart {
    /// So many elements above the current one: `.` is 0 and `..` is 1.
    Up(u32),
    /// The document, whose one child is the root element.
    Document,
}
const_enum!(PathStart { Up(levels), Document });

/// A move or a filter. Each name comes with its [`crate::plan::name_key`].
#[derive(Clone, Copy, Debug)]
pub enum Step<'p> {
    Child(&'p str, u64),
    /// A `..` that does not lead the path.
    Parent,
    /// The `.` in `a/.[1]`, whose predicate is not that of `a`.
    Current,
    /// The name test of `self::name` and `parent::name`.
    Named(&'p str, u64),
    /// Keeps the elements in this namespace. It follows `Child` or `Named`.
    Namespace(&'p str),
    /// A predicate, which counts from 1. It follows the step that it filters, and any `Namespace`.
    Index(&'p Term<'p>),
}
const_enum!(Step<'_> { Child(name, key), Parent, Current, Named(name, key), Namespace(uri), Index(index) });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}
const_enum!(Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge
});

impl Comparison {
    /// Whether it holds for operands in this order.
    #[inline]
    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Eq => order.is_eq(),
            Self::Ne => order.is_ne(),
            Self::Lt => order.is_lt(),
            Self::Le => order.is_le(),
            Self::Gt => order.is_gt(),
            Self::Ge => order.is_ge(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    /// `div`, whose result for two integers is a decimal.
    Divide,
    /// `idiv`, which truncates.
    IntegerDivide,
    /// `mod`, whose result has the sign of the dividend.
    Modulo,
}
const_enum!(Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    IntegerDivide,
    Modulo
});

/// The Rust function behind a function of the user's.
#[derive(Clone, Copy, Debug)]
pub enum Callee<'p> {
    /// Its path, while the plan is in an arena.
    Item(&'p str),
    /// The derive writes the [`Const::UserItem`] here as a closure that calls the item.
    Function(fn(&[Value<'_>]) -> Result<Value<'static>, Failure>),
    /// What the user gave to a loaded schema.
    Closure(&'p Closure),
}

type ClosureBody = dyn Fn(&[Value<'_>]) -> Result<Value<'static>, Failure> + Send + Sync;

/// A function of the user's that is given at run time.
#[derive(Clone)]
pub struct Closure(pub Arc<ClosureBody>);

impl fmt::Debug for Closure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Closure")
    }
}

impl ToConst for Callee<'_> {
    fn to_const(&self) -> Const {
        let path = match self {
            Self::Item(path) => (*path).to_owned(),
            Self::Function(_) | Self::Closure(_) => String::new(),
        };
        Const::Variant("Callee", "Function", vec![("", Const::UserItem(path))])
    }
}

impl<'p> Term<'p> {
    /// Whether it selects elements, whose values may then be taken.
    #[inline]
    pub fn selects_nodes(&self) -> bool {
        match self {
            Self::Path(..) => true,
            Self::Call(function, [first, ..])
                if function.signature().returns == Returns::Subset =>
            {
                first.selects_nodes()
            }
            Self::Call(Function::If, parts) => {
                let mut results = parts.chunks(2).filter_map(<[_]>::last);
                results.all(Self::selects_nodes)
            }
            _ => false,
        }
    }

    /// Visits this term and every term inside it, those in predicates too.
    pub fn walk(&self, visit: &mut dyn FnMut(&Term<'p>)) {
        visit(self);
        match *self {
            Self::Bool(_)
            | Self::Int(_)
            | Self::Str(_)
            | Self::Bytes(_)
            | Self::Decimal(..)
            | Self::Variable(..) => {}
            Self::Path(_, steps) => {
                for step in steps {
                    if let Step::Index(index) = step {
                        index.walk(visit);
                    }
                }
            }
            Self::Cast(_, operand) => operand.walk(visit),
            Self::Compare(_, left, right) | Self::Arithmetic(_, left, right) => {
                left.walk(visit);
                right.walk(visit);
            }
            Self::Call(_, arguments) | Self::User(_, _, arguments) => {
                arguments.iter().for_each(|argument| argument.walk(visit));
            }
        }
    }
}
