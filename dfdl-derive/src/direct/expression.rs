//! Expressions as native code. An overflow, a value of another type or any error defers.

use dfdl_model::plan::{Comparison, Expression, Function, Operator, Prop, SimpleType, Term};
use dfdl_model::value::{Value, parse_lexical};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::path::{Question, Site};
use super::size;
use super::typed::{Type, Typed};

impl Site<'_, '_, '_> {
    pub fn expression(&self, expression: &Expression<'_>) -> Option<Typed> {
        let value = self.term(&expression.term)?;
        match (expression.ty, value.0) {
            (None, _) => Some(value),
            (Some(SimpleType::String), Type::Node) => Some(Typed(Type::Str, value.to(Type::Str)?)),
            (Some(ty), Type::Node) if ty.is_integer() => {
                Typed(Type::Int, value.to(Type::Int)?).cast(ty)
            }
            (Some(ty), _) => value.cast(ty),
        }
    }

    /// A length or a count, as a `usize`.
    pub fn count(&self, property: Prop<'_, u64>) -> Option<TokenStream> {
        match property {
            Prop::Const(count) => size(count).map(|count| quote!(#count)),
            Prop::Computed(count) => self
                .expression(count)?
                .to(Type::Int)
                .map(|count| quote!(__x::length(#count)?)),
        }
    }

    pub fn term(&self, term: &Term<'_>) -> Option<Typed> {
        Some(match *term {
            Term::Bool(truth) => Typed(Type::Bool, quote!(#truth)),
            Term::Int(whole) => Typed(Type::Int, quote!((#whole))),
            Term::Str(text) => Typed(Type::Word, quote!(#text)),
            Term::Variable(_, key) => {
                self.look_outward();
                Typed(Type::Node, quote!(__s.variable(#key, __q.is_unparsing())))
            }
            Term::Path(..) => self.path(term, Question::Value)?,
            Term::Cast(SimpleType::HexBinary, Term::Str(digits)) => {
                let Ok(Value::Bytes(bytes)) = parse_lexical(SimpleType::HexBinary, digits) else {
                    return None;
                };
                let bytes = Literal::byte_string(&bytes);
                Typed(Type::Bytes, quote!((&#bytes[..])))
            }
            Term::Cast(ty, operand) => self.term(operand)?.cast(ty)?,
            Term::Compare(comparison, left, right) => self.compare(comparison, left, right)?,
            Term::Arithmetic(operator, left, right) => {
                let (left, right) = (
                    self.of_type(left, Type::Int)?,
                    self.of_type(right, Type::Int)?,
                );
                let method = match operator {
                    Operator::Add => quote!(checked_add),
                    Operator::Subtract => quote!(checked_sub),
                    Operator::Multiply => quote!(checked_mul),
                    Operator::IntegerDivide => quote!(checked_div),
                    Operator::Modulo => quote!(checked_rem),
                    Operator::Divide => {
                        return Some(Typed(Type::Int, quote!(__x::divide(#left, #right)?)));
                    }
                };
                Typed(
                    Type::Int,
                    quote!(__x::known(__d::i64::#method(#left, #right))?),
                )
            }
            Term::Call(function, arguments) => self.call(function, arguments)?,
            Term::Decimal(..) | Term::User(..) => return None,
        })
    }

    fn of_type(&self, term: &Term<'_>, ty: Type) -> Option<TokenStream> {
        self.term(term)?.into_lasting(ty)
    }

    fn compare(&self, comparison: Comparison, left: &Term<'_>, right: &Term<'_>) -> Option<Typed> {
        let (left, right) = (self.term(left)?, self.term(right)?);
        let operator = match comparison {
            Comparison::Eq => quote!(==),
            Comparison::Ne => quote!(!=),
            Comparison::Lt => quote!(<),
            Comparison::Le => quote!(<=),
            Comparison::Gt => quote!(>),
            Comparison::Ge => quote!(>=),
        };
        let ty = match [left.0, right.0]
            .into_iter()
            .find(|ty| !matches!(ty, Type::Node | Type::Never))
        {
            Some(Type::Word | Type::Joined) => Type::Str,
            Some(Type::Bytes) if !matches!(comparison, Comparison::Eq | Comparison::Ne) => {
                return None;
            }
            known => known.unwrap_or(Type::Node),
        };
        let (left, right) = (left.to(ty)?, right.to(ty)?);
        Some(Typed(
            Type::Bool,
            match ty {
                Type::Node => quote!(((__x::compare(#left, #right)? as __d::i8) #operator 0)),
                _ => quote!((#left #operator #right)),
            },
        ))
    }

    fn call(&self, function: Function, arguments: &[Term<'_>]) -> Option<Typed> {
        let all = |ty| {
            arguments
                .iter()
                .map(|argument| self.of_type(argument, ty))
                .collect::<Option<Vec<_>>>()
        };
        let count = |path| self.path(path, Question::Count).map(|count| count.1);
        Some(match (function, arguments) {
            (Function::If, _) => self.conditional(arguments)?,
            (Function::Error, _) => Typed::never(),
            (Function::And, _) => {
                all(Type::Bool).map(|terms| Typed(Type::Bool, quote!((#(#terms)&&*))))?
            }
            (Function::Or, _) => {
                all(Type::Bool).map(|terms| Typed(Type::Bool, quote!((#(#terms)||*))))?
            }
            // Of a path, `fn:not` asks whether there is an element.
            (Function::Not, [operand]) => match self.term(operand)? {
                Typed(Type::Bool, operand) => Typed(Type::Bool, quote!((!#operand))),
                _ => return None,
            },
            (Function::Negate, [operand]) => self.term(&Term::Arithmetic(
                Operator::Subtract,
                &Term::Int(0),
                operand,
            ))?,
            (Function::Count, [path]) => Typed(Type::Int, count(path)?),
            (Function::Exists, [path]) => {
                count(path).map(|count| Typed(Type::Bool, quote!((#count != 0))))?
            }
            (Function::Empty, [path]) => {
                count(path).map(|count| Typed(Type::Bool, quote!((#count == 0))))?
            }
            (Function::ValueLength | Function::ContentLength, [path, Term::Str(units)]) => {
                let question = if function == Function::ValueLength {
                    Question::ValueBits
                } else {
                    Question::ContentBits
                };
                let bits = self.path(path, question)?.to(Type::Int)?;
                Typed(
                    Type::Int,
                    match *units {
                        "bits" => bits,
                        "bytes" => quote!(__x::whole_bytes(#bits)),
                        _ => return None,
                    },
                )
            }
            (Function::Concat, _) => Typed::join(
                arguments
                    .iter()
                    .map(|part| self.term(part))
                    .collect::<Option<_>>()?,
            )?,
            (Function::StringLength, [_]) => all(Type::Str)
                .map(|text| Typed(Type::Int, quote!((#(#text)*.chars().count() as __d::i64))))?,
            (Function::SubstringBefore, [_, _]) => {
                all(Type::Str).map(|both| Typed(Type::Str, quote!(__x::split(#(#both),*).0)))?
            }
            (Function::SubstringAfter, [_, _]) => {
                all(Type::Str).map(|both| Typed(Type::Str, quote!(__x::split(#(#both),*).1)))?
            }
            _ => return None,
        })
    }

    /// A chain of conditions and results. A result that has no native code defers if it is reached.
    fn conditional(&self, arguments: &[Term<'_>]) -> Option<Typed> {
        let (otherwise, chain) = arguments.split_last()?;
        let results = chain.iter().skip(1).step_by(2).chain([otherwise]);
        let results: Vec<_> = results
            .map(|result| self.term(result).unwrap_or_else(Typed::never))
            .collect();
        let ty = results
            .iter()
            .map(|result| result.0)
            .fold(Type::Never, |all, next| match (all, next) {
                (Type::Never, other) | (other, Type::Never) => other,
                (Type::Word, Type::Str) | (Type::Str, Type::Word) => Type::Str,
                _ if all == next => all,
                _ => Type::Node,
            });
        let mut results = results
            .into_iter()
            .map(|result| result.into_lasting(ty))
            .collect::<Option<Vec<_>>>()?;
        let otherwise = results.pop().filter(|_| ty != Type::Never)?;
        let conditions = chain
            .iter()
            .step_by(2)
            .map(|condition| self.of_type(condition, Type::Bool));
        let conditions = conditions.collect::<Option<Vec<_>>>()?;
        Some(Typed(
            ty,
            quote!((#(if #conditions { #results } else)* { #otherwise })),
        ))
    }
}
