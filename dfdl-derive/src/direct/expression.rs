//! Expressions as native code. An overflow, a value of another type or any error defers.

use dfdl_model::plan::{
    Comparison, Expression, Facet, Function, Operator, PathStart, Prop, SimpleType, Term,
};
use dfdl_model::value::{Value, parse_lexical};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::path::{Emitter, Mode, Question};
use super::typed::{Type, Typed};
use super::{constant, size};

impl Emitter<'_, '_, '_> {
    pub fn expression(&self, expression: &Expression<'_>) -> Option<Typed> {
        let value = self.term(&expression.term)?;
        match (expression.ty, value.0) {
            (None, _) => Some(value),
            (Some(SimpleType::String), Type::Node) => Some(Typed(Type::Str, value.to(Type::Str)?)),
            (Some(ty), Type::Node) if ty.is_integer() => {
                Typed(Type::Int, value.to(Type::Int)?).cast(ty, false)
            }
            (Some(ty), _) => value.cast(ty, false),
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
            Term::Variable(_, key) => Typed(
                Type::Node,
                quote!(__s.variable::<#key>( __q.is_unparsing())),
            ),
            Term::Path(..) => self.path(term, Question::Value)?,
            Term::Bytes(bytes) => {
                let bytes = Literal::byte_string(bytes);
                Typed(Type::Bytes, quote!((&#bytes[..])))
            }
            Term::Cast(SimpleType::HexBinary, Term::Str(digits)) => {
                let Ok(Value::Bytes(bytes)) = parse_lexical(SimpleType::HexBinary, digits) else {
                    return None;
                };
                self.term(&Term::Bytes(&bytes))?
            }
            Term::Cast(ty, operand) => self.term(operand)?.cast(ty, true)?,
            Term::Compare(comparison, left, right) => self.compare(comparison, left, right)?,
            Term::Arithmetic(operator, left, right) => {
                let (left, right) = (self.term(left)?, self.term(right)?);
                if left.0 == Type::Value || right.0 == Type::Value {
                    let value = interpreted(quote!(operate), constant(&operator), left, right)?;
                    return Some(Typed(Type::Value, value));
                }
                let (left, right) = (left.to(Type::Int)?, right.to(Type::Int)?);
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
            Term::Decimal(unscaled, scale) => {
                let unscaled = i128::from(unscaled);
                Typed(
                    Type::Value,
                    quote!((__d::Value::Decimal { unscaled: #unscaled, scale: #scale })),
                )
            }
            Term::User(..) => return None,
        })
    }

    fn of_type(&self, term: &Term<'_>, ty: Type) -> Option<TokenStream> {
        self.term(term)?.into_lasting(ty)
    }

    fn compare(&self, comparison: Comparison, left: &Term<'_>, right: &Term<'_>) -> Option<Typed> {
        let (left, right) = (self.term(left)?, self.term(right)?);
        if left.0 == Type::Value || right.0 == Type::Value {
            let holds = interpreted(quote!(holds), constant(&comparison), left, right)?;
            return Some(Typed(Type::Bool, holds));
        }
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
        let is_bounded = [&left, &right].iter().any(|side| side.0 == Type::Word);
        let (left, right) = match ty {
            Type::Str | Type::Bytes if !is_bounded => (left.to(ty)?, right.into_short(ty)?),
            _ => (left.to(ty)?, right.to(ty)?),
        };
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
            (Function::True | Function::False, []) => {
                self.term(&Term::Bool(function == Function::True))?
            }
            (Function::OccursIndex, []) => {
                self.generator.uses_index.set(true);
                Typed(Type::Int, quote!(__s.occurs_index()?))
            }
            (Function::CheckConstraints, [Term::Path(PathStart::Up(0), [])]) => {
                Typed(Type::Bool, self.meets_constraints()?)
            }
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
            _ if function.takes_only_values() => {
                let arguments = arguments.iter().map(|argument| self.term(argument));
                apply(function, arguments.collect::<Option<_>>()?, self.mode)?
            }
            _ => return None,
        })
    }

    /// `dfdl:checkConstraints(.)`
    fn meets_constraints(&self) -> Option<TokenStream> {
        let part = self
            .own
            .filter(|_| self.has_value && self.mode == Mode::Read)?;
        let (simple, own) = (part.element?.simple?, Term::Path(PathStart::Up(0), &[]));
        let bound = |facet: &Facet<'_>| {
            let (comparison, limit) = match *facet {
                Facet::MinInclusive(limit) => (Comparison::Ge, limit),
                Facet::MaxInclusive(limit) => (Comparison::Le, limit),
                Facet::MinExclusive(limit) => (Comparison::Gt, limit),
                Facet::MaxExclusive(limit) => (Comparison::Lt, limit),
                _ => return None,
            };
            let limit = Term::Int(
                limit
                    .lexical
                    .parse()
                    .ok()
                    .filter(|_| simple.ty.is_integer())?,
            );
            self.compare(comparison, &own, &limit).map(|holds| holds.1)
        };
        if let Some(bounds) = simple.facets.iter().map(bound).collect::<Option<Vec<_>>>() {
            return Some(quote!((true #(&& #bounds)*)));
        }
        let (converter, value) = (part.converter(), self.term(&own)?.to(Type::Value)?);
        Some(quote!(#converter.meets_constraints(#value)?))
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
                _ if all == next => all,
                (Type::Word | Type::Str, Type::Word | Type::Str) => Type::Str,
                (Type::Word | Type::Str | Type::Joined, Type::Word | Type::Str | Type::Joined) => {
                    Type::Joined
                }
                (Type::Joined | Type::Value, _) | (_, Type::Joined | Type::Value) => Type::Value,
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

/// An operator, applied by this function of the core to operands of any type.
fn interpreted(
    function: TokenStream,
    operator: TokenStream,
    left: Typed,
    right: Typed,
) -> Option<TokenStream> {
    let (left, right) = (left.to(Type::Value)?, right.to(Type::Value)?);
    Some(quote!(__x::interpreted::#function(#operator, [#left, #right])?))
}

/// A function of nothing but values, in native code if it has some for these.
fn apply(function: Function, arguments: Vec<Typed>, mode: Mode) -> Option<Typed> {
    let all = |ty| {
        let each = arguments
            .iter()
            .map(|argument| argument.clone().into_lasting(ty));
        each.collect::<Option<Vec<_>>>()
    };
    let has_values = arguments.iter().any(|argument| argument.0 == Type::Value);
    let mut texts = all(Type::Str).filter(|_| !has_values);
    // The work of an unparse is not counted.
    if let (Some([text, ..]), Mode::Read) = (texts.as_deref_mut(), mode) {
        *text = quote!(__x::short(#text)?);
    }
    Some(match (function, texts.as_deref()) {
        (Function::Concat, _) if !has_values => Typed::join(arguments)?,
        (Function::Negate, _) if !has_values => {
            let operand = all(Type::Int)?.pop();
            Typed(
                Type::Int,
                quote!(__x::known(__d::i64::checked_neg(#operand))?),
            )
        }
        (Function::StringLength, Some([text])) => {
            Typed(Type::Int, quote!((#text.chars().count() as __d::i64)))
        }
        (Function::SubstringBefore, Some([text, mark])) => {
            Typed(Type::Str, quote!(__x::split(#text, #mark).0))
        }
        (Function::SubstringAfter, Some([text, mark])) => {
            Typed(Type::Str, quote!(__x::split(#text, #mark).1))
        }
        (Function::Contains, Some([text, part])) => {
            Typed(Type::Bool, quote!(#text.contains(#part)))
        }
        (Function::StartsWith, Some([text, part])) => {
            Typed(Type::Bool, quote!(#text.starts_with(#part)))
        }
        (Function::EndsWith, Some([text, part])) => {
            Typed(Type::Bool, quote!(#text.ends_with(#part)))
        }
        _ => {
            let (function, values) = (constant(&function), all(Type::Value)?);
            Typed(
                Type::Value,
                quote!(__x::interpreted::call(#function, &[#(#values),*])?),
            )
        }
    })
}
