//! Checking calls against the signatures of functions.

use super::{Checked, Checker, Selected, Typed, Types};
use crate::expression::Mistake;
use crate::expression::evaluate::{can_cast, can_convert, can_test, length_units};
use crate::expression::function::{Parameter, Returns};
use crate::expression::names::{self, Callable};
use crate::expression::plan::{Callee, Function, PathStart, Step, Term};
use crate::expression::syntax::{Name, Span, Syntax};
use crate::value::SimpleType;

fn check_count(
    name: &str,
    given: usize,
    least: usize,
    most: usize,
    span: &Span,
) -> Result<(), Mistake> {
    let wanted = match (least, most) {
        _ if (least..=most).contains(&given) => return Ok(()),
        (0, 0) => "no arguments".to_owned(),
        (1, 1) => "1 argument".to_owned(),
        (_, usize::MAX) => format!("at least {least} arguments"),
        _ if least == most => format!("{least} arguments"),
        _ => format!("{least} to {most} arguments"),
    };
    Err(Mistake::new(
        span.clone(),
        format!("`{name}` takes {wanted}, but has {given}"),
    ))
}

/// Whether a path is `.` or only goes up. One such as `parent::name` does ask something.
fn is_ancestor_or_self(term: &Term<'_>) -> bool {
    matches!(term, Term::Path(PathStart::Up(_), []))
}

impl<'p> Checker<'p, '_> {
    fn terms(&self, arguments: &[Checked<'p>]) -> &'p [Term<'p>] {
        self.arena
            .alloc_slice_fill_iter(arguments.iter().map(|argument| argument.term))
    }

    pub(super) fn call(
        &mut self,
        name: &Name<'_>,
        arguments: &[Syntax<'_>],
        span: &Span,
    ) -> Checked<'p> {
        let callable = names::function(name, self.context);
        if let Ok(Callable::BuiltIn(function)) = callable {
            return self.built_in(function, arguments, span);
        }
        let arguments: Vec<_> = arguments
            .iter()
            .map(|argument| self.term(argument))
            .collect();
        let typed = callable.and_then(|callable| match callable {
            Callable::Constructor(ty) => self.constructor(ty, &arguments, span),
            Callable::BuiltIn(function) => self.apply(function, &arguments, span),
            Callable::User(function) => {
                for argument in &arguments {
                    self.expect(argument, "a simple value", |_| true);
                }
                let callee = self.arena.alloc(match function.closure {
                    Some(closure) => Callee::Closure(self.arena.keep(closure)),
                    None => Callee::Item(self.arena.alloc_str(&function.item)),
                });
                let name = self.arena.alloc_str(&function.name);
                Ok((
                    Term::User(name, callee, self.terms(&arguments)),
                    Types::UNKNOWN,
                ))
            }
        });
        self.finish(typed, span)
    }

    fn constructor(&mut self, ty: SimpleType, arguments: &[Checked<'p>], span: &Span) -> Typed<'p> {
        check_count(&ty.to_string(), arguments.len(), 1, 1, span)?;
        let wanted = format!("a value that can be cast to {ty}");
        self.expect(&arguments[0], &wanted, |own| can_cast(own, ty));
        let term = Term::Cast(ty, self.arena.alloc(arguments[0].term));
        Ok(match ty {
            SimpleType::HexBinary => (super::folded(self.arena, term), ty.into()),
            _ => (term, ty.into()),
        })
    }

    pub(super) fn built_in(
        &mut self,
        function: Function,
        arguments: &[Syntax<'_>],
        span: &Span,
    ) -> Checked<'p> {
        let mut arguments: Vec<_> = arguments
            .iter()
            .map(|argument| self.term(argument))
            .collect();
        if arguments.is_empty() && matches!(function, Function::LocalName | Function::NamespaceUri)
        {
            arguments.push(self.path(false, &[], span));
        }
        let typed = match function {
            Function::If => Ok(self.conditional(&arguments)),
            _ => self.apply(function, &arguments, span),
        };
        let mut checked = self.finish(typed, span);
        if let (Function::Trace, Some(first)) = (function, arguments.first()) {
            checked.selected = first.selected;
        }
        checked
    }

    fn conditional(&mut self, parts: &[Checked<'p>]) -> (Term<'p>, Types) {
        let mut types = Types::NONE;
        for part in parts.chunks(2) {
            if let [condition, _] = part {
                self.argument(condition, Parameter::Condition);
            }
            types = types | part[part.len() - 1].types;
        }
        (Term::Call(Function::If, self.terms(parts)), types)
    }

    fn apply(&mut self, function: Function, arguments: &[Checked<'p>], span: &Span) -> Typed<'p> {
        let signature = function.signature();
        let most = if function.is_variadic() {
            usize::MAX
        } else {
            signature.parameters.len()
        };
        check_count(
            signature.name,
            arguments.len(),
            signature.required,
            most,
            span,
        )?;
        let reported = self.mistakes.len();
        for (position, argument) in arguments.iter().enumerate() {
            self.argument(argument, function.parameter(position));
        }
        if self.mistakes.len() == reported {
            self.particular_rules(function, arguments)
                .map_err(|message| Mistake::new(span.clone(), message))?;
        }
        let types = match signature.returns {
            Returns::Type(ty) => ty.into(),
            Returns::Same | Returns::Subset if self.mistakes.len() == reported => {
                arguments[0].types
            }
            _ => Types::NONE,
        };
        let term = match (function, arguments.first().map(|first| first.term)) {
            (Function::True | Function::False, _) => Term::Bool(function == Function::True),
            (Function::Trace, Some(first)) => first,
            (Function::Negate, Some(Term::Int(value @ 0..))) => Term::Int(-value),
            (Function::Negate, Some(Term::Decimal(value @ 0.., scale))) => {
                Term::Decimal(-value, scale)
            }
            _ => Term::Call(function, self.terms(arguments)),
        };
        Ok((term, types))
    }

    fn argument(&mut self, argument: &Checked<'p>, parameter: Parameter) {
        match parameter {
            Parameter::Of(ty)
                if ty.is_integer()
                    && matches!(argument.term, Term::Int(value) if !ty.holds_int(value.into())) =>
            {
                self.report(&argument.span, ty.range_message());
            }
            Parameter::Of(ty) => {
                self.expect(argument, &format!("an {ty}"), |own| can_convert(own, ty))
            }
            Parameter::Number => self.expect(argument, "a number", SimpleType::is_numeric),
            Parameter::Word => {
                // A literal or a sum takes the width of the other operand.
                let typed = matches!(
                    argument.term,
                    Term::Cast(..) | Term::Path(..) | Term::Variable(..)
                );
                let accept = |ty: SimpleType| ty.is_sized_integer() || (ty.is_integer() && !typed);
                self.expect(
                    argument,
                    "an xs:long, an xs:unsignedLong or a subtype of one",
                    accept,
                );
            }
            Parameter::Atomic => self.expect(argument, "a simple value", |_| true),
            Parameter::Condition if matches!(argument.types, Types::COMPLEX | Types::UNKNOWN) => {}
            Parameter::Condition => self.expect(argument, "a condition", can_test),
            Parameter::Nodes if !argument.term.selects_nodes() && argument.types != Types::NONE => {
                self.report(&argument.span, "expected a path");
            }
            Parameter::Nodes | Parameter::Any => {}
        }
    }

    /// The rules that signatures do not express.
    fn particular_rules(
        &mut self,
        function: Function,
        arguments: &[Checked<'p>],
    ) -> Result<(), String> {
        use Function::*;
        let name = function.name();
        let whole_schema = self.context.sees_whole_schema();
        match (function, arguments) {
            (Not, [operand]) if !operand.term.selects_nodes() => {
                self.argument(operand, Parameter::Condition)
            }
            (Exists | Empty | ExactlyOne, [nodes]) if is_ancestor_or_self(&nodes.term) => {
                return Err(format!(
                    "`{name}` cannot ask about the current element or one around it"
                ));
            }
            (Count, [nodes]) if whole_schema => return check_counted(nodes),
            (CheckConstraints, [node]) => self.expect(node, "a simple element", |_| true),
            (ContentLength | ValueLength, [node, units]) => {
                let is_array = |selected: Selected| selected.whole && selected.array;
                if whole_schema && node.selected.is_some_and(is_array) {
                    return Err(format!(
                        "`{name}` measures one element, but the path is to an array"
                    ));
                }
                if let Term::Str(units) = units.term {
                    length_units(units).map_err(|failure| failure.message)?;
                }
            }
            (BitAnd | BitOr | BitXor, [left, right]) => {
                let signed = |operand: &Checked<'_>| {
                    operand
                        .types
                        .only()
                        .filter(|ty| ty.is_sized_integer())
                        .map(SimpleType::is_signed)
                };
                if signed(left)
                    .zip(signed(right))
                    .is_some_and(|(left, right)| left != right)
                {
                    return Err(format!(
                        "the arguments of `{name}` must both be signed or both unsigned"
                    ));
                }
            }
            (ToHexBinary, [value]) => {
                let accept =
                    |ty: SimpleType| ty.is_integer() || can_cast(ty, SimpleType::HexBinary);
                self.expect(value, "an integer, a string or an xs:hexBinary", accept);
            }
            (
                ToByte | ToShort | ToInt | ToLong | ToUnsignedByte | ToUnsignedShort
                | ToUnsignedInt | ToUnsignedLong,
                [value],
            ) => {
                self.expect(value, "a number or a string", |ty| {
                    can_cast(ty, SimpleType::Long)
                });
            }
            _ => {}
        }
        Ok(())
    }
}

/// Section 18.5.2.5 as it was before the erratum, which the published tests expect.
fn check_counted(nodes: &Checked<'_>) -> Result<(), String> {
    let problem = match (nodes.selected, nodes.term) {
        (
            Some(Selected {
                array: true,
                lacks_array: true,
                ..
            }),
            _,
        ) => "is an array in some uses of this expression and not in others",
        (
            Some(Selected {
                scalar: true,
                array: false,
                optional: false,
                whole: true,
                ..
            }),
            _,
        ) if !passes_through_name(&nodes.term) => "always occurs once",
        (None, Term::Call(Function::If, _)) => "is not a path",
        _ => return Ok(()),
    };
    Err(format!(
        "`fn:count` needs a path to an array or an optional element, but this {problem}"
    ))
}

/// Whether an earlier step names an element below the root, which may itself repeat or be absent.
fn passes_through_name(path: &Term<'_>) -> bool {
    let Term::Path(start, steps) = path else {
        return false;
    };
    let names = steps
        .iter()
        .filter(|step| matches!(step, Step::Child(..)))
        .count();
    names > 1 + usize::from(*start == PathStart::Document)
}
