//! From syntax to a plan, with the static checks of section 18.

mod calls;
mod paths;
mod types;

use num_bigint::BigInt;

use super::evaluate::{self, Constants, FailureKind, can_cast, can_compare};
use super::plan::{Comparison, Expression, Operator, Term};
use super::syntax::{Form, Name, Span, Syntax};
use super::{Context, Mistake, Purpose, names, parser};
use crate::plan::{Arena, name_key};
use crate::value::{SimpleType, Value, parse_lexical};
use paths::Selected;
use types::Types;

/// Parses and checks `text`, braces included. The result is cast to `required` when it is evaluated.
///
/// An expression that depends on nothing is evaluated here, and its failure is a mistake.
pub fn compile<'p>(
    arena: &'p Arena,
    text: &str,
    required: Option<SimpleType>,
    purpose: Purpose,
    context: &mut dyn Context,
) -> Result<&'p Expression<'p>, Vec<Mistake>> {
    let syntax = parser::parse(text).map_err(|mistake| vec![mistake])?;
    let mut checker = Checker {
        arena,
        purpose,
        context,
        mistakes: Vec::new(),
    };
    let checked = checker.term(&syntax);
    match required {
        Some(ty) => checker.expect(&checked, &format!("an {ty}"), |own| can_cast(own, ty)),
        None => checker.expect(&checked, "a simple value", |_| true),
    }
    if !checker.mistakes.is_empty() {
        return Err(checker.mistakes);
    }
    let mut expression = Expression {
        text: arena.alloc_str(text.trim()),
        ty: required,
        term: checked.term,
    };
    match evaluate::result(&expression, &Constants) {
        Ok(value) => expression.term = literal(arena, &value).unwrap_or(expression.term),
        Err(failure) if matches!(failure.kind, FailureKind::Pending | FailureKind::Raised) => {}
        // The published tests expect a processing error for a string that is not a date.
        Err(_)
            if required.is_some_and(SimpleType::is_calendar)
                && evaluate::value(&checked.term, &Constants).is_ok() => {}
        Err(failure) => return Err(vec![Mistake::new(syntax.span, failure.message)]),
    }
    Ok(arena.alloc(expression))
}

fn literal<'p>(arena: &'p Arena, value: &Value<'_>) -> Option<Term<'p>> {
    Some(match value {
        Value::Bool(value) => Term::Bool(*value),
        Value::Int(value) => Term::Int((*value).try_into().ok()?),
        Value::Decimal { unscaled, scale } => Term::Decimal((*unscaled).try_into().ok()?, *scale),
        Value::Str(text) => Term::Str(arena.alloc_str(text)),
        Value::Bytes(bytes) => Term::Bytes(arena.alloc_slice_copy(bytes)),
        _ => return None,
    })
}

/// The term, or its value where that is a constant. The value loses its declared type.
fn folded<'p>(arena: &'p Arena, term: Term<'p>) -> Term<'p> {
    let value = evaluate::value(&term, &Constants).ok();
    let value = value.filter(|value| !matches!(value, Value::Decimal { .. }));
    value
        .and_then(|value| literal(arena, &value))
        .unwrap_or(term)
}

#[derive(Clone)]
struct Checked<'p> {
    span: Span,
    term: Term<'p>,
    types: Types,
    /// What is known of the elements that a path selects.
    selected: Option<Selected>,
}

struct Checker<'p, 'c> {
    arena: &'p Arena,
    purpose: Purpose,
    context: &'c mut dyn Context,
    mistakes: Vec<Mistake>,
}

/// A term with its types, or the mistake in it.
type Typed<'p> = Result<(Term<'p>, Types), Mistake>;

impl<'p> Checker<'p, '_> {
    fn report(&mut self, span: &Span, message: impl Into<String>) {
        self.mistakes.push(Mistake::new(span.clone(), message));
    }

    /// Reports a term that can be a complex element, or of a type that `accept` refuses.
    fn expect(&mut self, checked: &Checked<'p>, wanted: &str, accept: impl Fn(SimpleType) -> bool) {
        if let (Types::UNKNOWN, Some(element)) =
            (checked.types, checked.selected.and_then(|it| it.only))
        {
            self.context.needs_value(element);
        }
        let refused = checked.types.refused(accept);
        if refused != Types::NONE {
            self.report(
                &checked.span,
                format!("expected {wanted}, but this is {refused}"),
            );
        }
    }

    fn term(&mut self, syntax: &Syntax<'_>) -> Checked<'p> {
        let span = &syntax.span;
        let typed = match &syntax.form {
            Form::Number(ty, digits) => self.number(*ty, digits, span),
            Form::Hexadecimal(digits) => match BigInt::parse_bytes(digits.as_bytes(), 16) {
                Some(number) => self.number(SimpleType::Integer, &number.to_string(), span),
                None => Err(Mistake::new(
                    span.clone(),
                    "expected hexadecimal digits after `0x`",
                )),
            },
            Form::Text(text) => Ok((
                Term::Str(self.arena.alloc_str(text)),
                SimpleType::String.into(),
            )),
            Form::Variable(name) => self.variable(name),
            Form::Path { absolute, steps } => return self.path(*absolute, steps, span),
            Form::Call(name, arguments) => return self.call(name, arguments, span),
            Form::Apply(function, operands) => return self.built_in(*function, operands, span),
            Form::Compare(comparison, operands) => self.compare(*comparison, operands, span),
            Form::Arithmetic(operator, operands) => Ok(self.arithmetic(*operator, operands)),
        };
        self.finish(typed, span)
    }

    /// After a mistake, the term is one that draws no further complaint.
    fn finish(&mut self, typed: Typed<'p>, span: &Span) -> Checked<'p> {
        let (term, types) = typed.unwrap_or_else(|mistake| {
            self.mistakes.push(mistake);
            (Term::Bool(false), Types::NONE)
        });
        Checked {
            span: span.clone(),
            term,
            types,
            selected: None,
        }
    }

    fn number(&self, ty: SimpleType, digits: &str, span: &Span) -> Typed<'p> {
        let value = parse_lexical(ty, digits).map_err(|cause| Mistake::new(span.clone(), cause))?;
        let cast = || {
            Term::Cast(
                ty,
                self.arena.alloc(Term::Str(self.arena.alloc_str(digits))),
            )
        };
        Ok((literal(self.arena, &value).unwrap_or_else(cast), ty.into()))
    }

    fn variable(&mut self, name: &Name<'_>) -> Typed<'p> {
        let found = names::variable(name, self.context)?;
        let term = Term::Variable(self.arena.alloc_str(&found.name), name_key(&found.name));
        Ok((term, found.ty.map_or(Types::UNKNOWN, Types::from)))
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        operands: &[Syntax<'_>; 2],
        span: &Span,
    ) -> Typed<'p> {
        let [left, right] = operands.each_ref().map(|operand| self.term(operand));
        let ordered = !matches!(comparison, Comparison::Eq | Comparison::Ne);
        let wanted = if ordered {
            "a value that has an order"
        } else {
            "a simple value"
        };
        let reported = self.mistakes.len();
        for operand in [&left, &right] {
            self.expect(operand, wanted, |ty| {
                !ordered || ty != SimpleType::HexBinary
            });
        }
        // Where paths have other types in other contexts, both may change together.
        let mut types = left.types.simple();
        let comparable = types.any(|ty| right.types.simple().any(|other| can_compare(ty, other)));
        if !(comparable
            || left.types.is_open()
            || right.types.is_open()
            || self.mistakes.len() > reported)
        {
            let message = format!("cannot compare {} with {}", left.types, right.types);
            return Err(Mistake::new(span.clone(), message));
        }
        let term = Term::Compare(
            comparison,
            self.arena.alloc(folded(self.arena, left.term)),
            self.arena.alloc(folded(self.arena, right.term)),
        );
        Ok((term, SimpleType::Boolean.into()))
    }

    fn arithmetic(&mut self, operator: Operator, operands: &[Syntax<'_>; 2]) -> (Term<'p>, Types) {
        let [left, right] = operands.each_ref().map(|operand| self.term(operand));
        for operand in [&left, &right] {
            self.expect(operand, "a number", SimpleType::is_numeric);
        }
        let types = match operator {
            Operator::IntegerDivide => SimpleType::Integer.into(),
            Operator::Divide => (left.types | right.types).promoted(SimpleType::Decimal),
            _ => (left.types | right.types).promoted(SimpleType::Integer),
        };
        let term = Term::Arithmetic(
            operator,
            self.arena.alloc(left.term),
            self.arena.alloc(right.term),
        );
        (term, types)
    }
}
