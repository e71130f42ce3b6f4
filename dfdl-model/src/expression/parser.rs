//! The grammar of expressions (section 18.4).

use super::Mistake;
use super::plan::{Comparison, Function, Operator};
use super::scanner::{Parsed, Scanner};
use super::syntax::{Axis, AxisStep, Form, Syntax};

/// How deeply brackets and conditionals may nest. A chain of `else if` is one level.
const MAX_NESTING: usize = 48;
/// How deep the tree of operators may be, and how many steps a path may have. With these bounds,
/// all that reads an expression may recurse.
const MAX_HEIGHT: usize = 128;

#[derive(Clone, Copy)]
enum Infix {
    Logic(Function),
    Compare(Comparison),
    Arithmetic(Operator),
    Set(Function),
}

/// Each operator with its precedence.
const OPERATORS: [(&str, u8, Infix); 16] = [
    ("or", 0, Infix::Logic(Function::Or)),
    ("and", 1, Infix::Logic(Function::And)),
    ("eq", 2, Infix::Compare(Comparison::Eq)),
    ("ne", 2, Infix::Compare(Comparison::Ne)),
    ("lt", 2, Infix::Compare(Comparison::Lt)),
    ("le", 2, Infix::Compare(Comparison::Le)),
    ("gt", 2, Infix::Compare(Comparison::Gt)),
    ("ge", 2, Infix::Compare(Comparison::Ge)),
    ("+", 3, Infix::Arithmetic(Operator::Add)),
    ("-", 3, Infix::Arithmetic(Operator::Subtract)),
    ("*", 4, Infix::Arithmetic(Operator::Multiply)),
    ("div", 4, Infix::Arithmetic(Operator::Divide)),
    ("idiv", 4, Infix::Arithmetic(Operator::IntegerDivide)),
    ("mod", 4, Infix::Arithmetic(Operator::Modulo)),
    ("intersect", 5, Infix::Set(Function::Intersect)),
    ("except", 5, Infix::Set(Function::Except)),
];

/// Operators of XPath and of other languages, each with the one that DFDL has in its place.
const FOREIGN_OPERATORS: [(&str, &str); 11] = [
    ("==", "eq"),
    ("!=", "ne"),
    ("<=", "le"),
    (">=", "ge"),
    ("=", "eq"),
    ("<", "lt"),
    (">", "gt"),
    ("&&", "and"),
    ("||", "or"),
    ("%", "mod"),
    ("/", "div"),
];

/// Parses an expression with its braces.
pub(super) fn parse(text: &str) -> Parsed<Syntax<'_>> {
    let mut parser = Parser {
        input: Scanner::new(text),
        nesting: 0,
    };
    parser.input.require("{")?;
    let syntax = parser.expression()?;
    parser.input.require("}")?;
    match parser.input.rest() {
        "" => Ok(syntax),
        _ => Err(parser.input.expected("nothing after the closing `}`")),
    }
}

struct Parser<'t> {
    input: Scanner<'t>,
    nesting: usize,
}

impl<'t> Parser<'t> {
    fn too_deep(&self) -> Mistake {
        Mistake::new(
            self.input.next_span(),
            "the expression is nested too deeply",
        )
    }

    fn node(&self, start: usize, form: Form<'t>) -> Parsed<Syntax<'t>> {
        let below = form.parts().iter().map(|part| part.height).max();
        match below.unwrap_or(0) + 1 {
            height @ ..=MAX_HEIGHT => Ok(Syntax {
                span: start..self.input.end,
                form,
                height,
            }),
            _ => Err(self.too_deep()),
        }
    }

    fn expression(&mut self) -> Parsed<Syntax<'t>> {
        if self.nesting == MAX_NESTING {
            return Err(self.too_deep());
        }
        self.nesting += 1;
        let (start, mut parts) = (self.input.at, Vec::new());
        while self.takes_if() {
            parts.push(self.expression()?);
            self.input.require(")")?;
            self.input.require("then")?;
            parts.push(self.expression()?);
            self.input.require("else")?;
        }
        let last = self.operation(0)?;
        self.nesting -= 1;
        if parts.is_empty() {
            return Ok(last);
        }
        parts.push(last);
        self.node(start, Form::Apply(Function::If, parts))
    }

    /// An element can be named `if`.
    fn takes_if(&mut self) -> bool {
        let mut ahead = self.input;
        let found = ahead.take("if") && ahead.take("(");
        if found {
            self.input = ahead;
        }
        found
    }

    /// Operands joined by operators whose precedence is `lowest` or more.
    fn operation(&mut self, lowest: u8) -> Parsed<Syntax<'t>> {
        let start = self.input.at;
        let mut left = self.unary()?;
        let mut compared = false;
        loop {
            self.refuse_foreign_operator()?;
            let span = self.input.next_span();
            let mut operators = OPERATORS.iter().filter(|operator| operator.1 >= lowest);
            let Some(&(word, precedence, infix)) =
                operators.find(|operator| self.input.take(operator.0))
            else {
                return Ok(left);
            };
            let right = self.operation(precedence + 1)?;
            let form = match infix {
                Infix::Logic(function) => {
                    let mut operands = vec![left, right];
                    while self.input.take(word) {
                        operands.push(self.operation(precedence + 1)?);
                    }
                    Form::Apply(function, operands)
                }
                Infix::Compare(_) if compared => {
                    return Err(Mistake::new(
                        span,
                        "comparisons do not chain; join them with `and`",
                    ));
                }
                Infix::Compare(comparison) => {
                    compared = true;
                    Form::Compare(comparison, Box::new([left, right]))
                }
                Infix::Arithmetic(operator) => Form::Arithmetic(operator, Box::new([left, right])),
                Infix::Set(function) => Form::Apply(function, vec![left, right]),
            };
            left = self.node(start, form)?;
        }
    }

    fn refuse_foreign_operator(&self) -> Parsed<()> {
        let (rest, at) = (self.input.rest(), self.input.at);
        match FOREIGN_OPERATORS
            .iter()
            .find(|entry| rest.starts_with(entry.0))
        {
            Some((found, wanted)) => Err(Mistake::new(
                at..at + found.len(),
                format!("DFDL has no operator `{found}`; write `{wanted}`"),
            )),
            None => Ok(()),
        }
    }

    fn unary(&mut self) -> Parsed<Syntax<'t>> {
        let (start, mut sign) = (self.input.at, None);
        loop {
            if self.input.take("-") {
                let negated = sign == Some(Function::Negate);
                sign = Some(if negated {
                    Function::Plus
                } else {
                    Function::Negate
                });
            } else if self.input.take("+") {
                sign = sign.or(Some(Function::Plus));
            } else {
                break;
            }
        }
        let operand = self.value()?;
        match sign {
            Some(function) => self.node(start, Form::Apply(function, vec![operand])),
            None => Ok(operand),
        }
    }

    fn value(&mut self) -> Parsed<Syntax<'t>> {
        let start = self.input.at;
        let Some(primary) = self.primary()? else {
            let path = self.path()?;
            return self.node(start, path);
        };
        match self.predicate()? {
            Some(index) => self.node(start, Form::Apply(Function::Filter, vec![primary, index])),
            None => Ok(primary),
        }
    }

    fn primary(&mut self) -> Parsed<Option<Syntax<'t>>> {
        let (start, mut ahead) = (self.input.at, self.input);
        let form = if let Some(literal) = self.input.literal()? {
            literal
        } else if self.input.rest().starts_with("(:") {
            return Err(self.input.expected("a value"));
        } else if self.input.take("(") {
            let inner = self.expression()?;
            return self.input.require(")").map(|()| Some(inner));
        } else if self.input.take("$") {
            let name = self.input.name();
            Form::Variable(name.ok_or_else(|| self.input.expected("the name of a variable"))?)
        } else if let Some(name) = ahead.name().filter(|_| ahead.take("(")) {
            if name.written.prefix.is_empty() && name.written.local == "if" {
                return Err(Mistake::new(
                    name.span,
                    "an `if` that is an operand needs parentheses",
                ));
            }
            self.input = ahead;
            Form::Call(name, self.arguments()?)
        } else {
            return Ok(None);
        };
        self.node(start, form).map(Some)
    }

    fn arguments(&mut self) -> Parsed<Vec<Syntax<'t>>> {
        let mut arguments = Vec::new();
        while !self.input.take(")") {
            if !arguments.is_empty() && !self.input.take(",") {
                return Err(self.input.expected("`,` or `)`"));
            }
            arguments.push(self.expression()?);
        }
        Ok(arguments)
    }

    fn predicate(&mut self) -> Parsed<Option<Syntax<'t>>> {
        if !self.input.take("[") {
            return Ok(None);
        }
        let index = self.expression()?;
        self.input.require("]").map(|()| Some(index))
    }

    fn path(&mut self) -> Parsed<Form<'t>> {
        let absolute = self.input.take("/");
        let mut steps = Vec::new();
        if !absolute || !self.input.rest().starts_with([')', '}', ']', ',']) {
            steps.push(self.step(!absolute)?);
            while self.input.take("/") {
                if steps.len() == MAX_HEIGHT {
                    return Err(self.too_deep());
                }
                steps.push(self.step(false)?);
            }
        }
        Ok(Form::Path { absolute, steps })
    }

    fn step(&mut self, opens_operand: bool) -> Parsed<AxisStep<'t>> {
        let start = self.input.at;
        let (axis, name) = if self.input.take("..") {
            (Axis::Parent, None)
        } else if self.input.take(".") {
            (Axis::Current, None)
        } else {
            let axis = self.axis()?;
            let name = self
                .input
                .name()
                .ok_or_else(|| self.not_a_step(opens_operand))?;
            if self.input.take("(") {
                let message = format!("`{}()` cannot be a step of a path", name.written);
                return Err(Mistake::new(name.span, message));
            }
            (axis, Some(name))
        };
        let span = start..self.input.end;
        Ok(AxisStep {
            span,
            axis,
            name,
            index: self.predicate()?,
        })
    }

    fn axis(&mut self) -> Parsed<Axis> {
        let mut ahead = self.input;
        let Some(name) = ahead.name().filter(|_| ahead.take("::")) else {
            return Ok(Axis::Child);
        };
        self.input = ahead;
        match name.written.to_string().as_str() {
            "child" => Ok(Axis::Child),
            "parent" => Ok(Axis::Parent),
            "self" => Ok(Axis::Current),
            other => Err(Mistake::new(
                name.span,
                format!("DFDL has no axis `{other}`, only `child`, `parent` and `self`"),
            )),
        }
    }

    fn not_a_step(&self, opens_operand: bool) -> Mistake {
        let message = match self.input.rest().chars().next() {
            Some('@') => "DFDL has no attributes",
            Some('*') => "a path cannot have the wildcard `*`",
            Some('/') => "a path cannot have `//`",
            Some('$') => "a variable cannot be a step of a path; to divide, write `div`",
            Some('0'..='9') => "a number cannot be a step of a path; to divide, write `div`",
            _ if opens_operand => return self.input.expected("a value or a path"),
            _ => return self.input.expected("the name of an element"),
        };
        Mistake::new(self.input.next_span(), message)
    }
}
