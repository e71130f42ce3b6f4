//! Calling ordinary Rust functions from expressions.

use std::fmt::Display;

use dfdl_model::expression::evaluate::{Failure, Outcome};
use dfdl_model::value::Value;

use crate::value::native::{FromValue, ToValue};

/// What a function of the user's may return: a simple value, or a `Result` of one.
#[diagnostic::on_unimplemented(
    message = "an expression cannot use a result of type `{Self}`",
    note = "return a type that holds a simple value, or a `Result` of one whose error is `Display`"
)]
pub trait Returned {
    fn into_outcome(self) -> Outcome<Value<'static>>;
}

impl<T: ToValue> Returned for T {
    fn into_outcome(self) -> Outcome<Value<'static>> {
        Ok(self.to_value().into_owned())
    }
}

impl<T: ToValue, E: Display> Returned for Result<T, E> {
    fn into_outcome(self) -> Outcome<Value<'static>> {
        self.map_err(|error| Failure::processing(error.to_string()))?
            .into_outcome()
    }
}

/// A function whose parameters, listed in the tuple `P`, all hold simple values.
#[diagnostic::on_unimplemented(
    message = "an expression cannot call `{Self}`",
    note = "it must be a function with at most 8 parameters, each of a type that holds a simple value"
)]
pub trait Callable<'a, P> {
    /// Converts the arguments, and calls the function.
    fn call_with(self, arguments: &'a [Value<'a>]) -> Outcome<Value<'static>>;
}

macro_rules! callable {
    ($($count:literal ($($argument:ident: $ty:ident),*);)*) => {$(
        impl<'a, Function, R: Returned, $($ty: FromValue<'a>),*> Callable<'a, ($($ty,)*)> for Function
        where
            Function: FnOnce($($ty),*) -> R,
        {
            fn call_with(self, arguments: &'a [Value<'a>]) -> Outcome<Value<'static>> {
                let [$($argument),*] = arguments else {
                    return Err(wrong_count($count, arguments.len()));
                };
                self($($ty::from_value($argument.reborrow())?),*).into_outcome()
            }
        }
    )*};
}

callable! {
    0 ();
    1 (a: A);
    2 (a: A, b: B);
    3 (a: A, b: B, c: C);
    4 (a: A, b: B, c: C, d: D);
    5 (a: A, b: B, c: C, d: D, e: E);
    6 (a: A, b: B, c: C, d: D, e: E, f: F);
    7 (a: A, b: B, c: C, d: D, e: E, f: F, g: G);
    8 (a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H);
}

fn wrong_count(parameters: usize, arguments: usize) -> Failure {
    Failure::schema(format!(
        "the number of arguments is {arguments}, but the function takes {parameters}"
    ))
}

/// Converts the arguments to the function's own types, exactly, and calls it.
pub fn call_function<'a, P>(
    function: impl Callable<'a, P>,
    arguments: &'a [Value<'a>],
) -> Outcome<Value<'static>> {
    function.call_with(arguments)
}
