//! The variables that a schema defines (section 7.7.1).

use std::collections::HashMap;

use dfdl_model::diagnostic::{Checked, Reported};
use dfdl_model::plan::{ParseUnparsePolicy, Prop, SimpleType, Term, Variable};
use dfdl_model::planner::{VariableInput, plan_variable};
use dfdl_model::property::Setting;
use dfdl_model::property::keywords::Keyword;

use super::Checker;
use crate::schema::definitions::{Space, Type};
use crate::schema::read::{Expanded, Node, Vocabulary};
use crate::schema::resolve::attribute_or_body;

impl<'p> Checker<'_, 'p> {
    /// Checks every variable, and lists each after those that its default value reads.
    pub(super) fn variables(&mut self) -> (Vec<VariableInput<'p>>, Vec<Variable<'p>>) {
        let definitions = self.context.definitions.all(Space::Variable);
        let declared = definitions.filter_map(|(name, node)| self.declare(name, node).ok());
        let mut inputs: Vec<_> = declared.collect();
        let places = inputs
            .iter()
            .enumerate()
            .map(|(at, input)| (input.name.value, at));
        let places: HashMap<_, _> = places.collect();
        let mut reads = vec![Vec::new(); inputs.len()];
        let mut plans = vec![None; inputs.len()];
        for ((input, reads), plan) in inputs.iter_mut().zip(&mut reads).zip(&mut plans) {
            match plan_variable(self.arena, input, &mut self.context) {
                Err(diagnostics) => self.report.absorb(diagnostics, |_| None),
                Ok(variable) => {
                    *plan = Some(variable);
                    if let Some(Prop::Computed(value)) = variable.initial.value {
                        value.term.walk(&mut |term| {
                            if let Term::Variable(name, ..) = term {
                                reads.extend(places.get(name).copied());
                            }
                        });
                    }
                    input.default = input.default.map(|value| self.canonical(value));
                }
            }
        }
        let order = self.sort(&inputs, reads);
        let plans = order.iter().filter_map(|&at| plans[at]).collect();
        (order.into_iter().map(|at| inputs[at]).collect(), plans)
    }

    fn declare(&mut self, name: Expanded<'p>, node: &Node<'p>) -> Checked<VariableInput<'p>> {
        let (spelling, ty) = (
            self.context.spell(name, node.origin),
            self.variable_type(node),
        );
        self.context.variables.insert(name, (spelling, ty.ok()));
        let direction = node.attribute_in(Vocabulary::Extension, "direction");
        let direction = direction.map_or(Ok(ParseUnparsePolicy::Both), |direction| {
            let message = "`direction` must be `both`, `parseOnly` or `unparseOnly`";
            let word = ParseUnparsePolicy::from_word(direction.value.trim_ascii());
            word.ok_or_else(|| self.report.error(direction.origin, message))
        });
        Ok(VariableInput {
            name: Setting {
                value: spelling,
                origin: node.origin,
            },
            namespace: name.namespace,
            default: attribute_or_body(node, "defaultValue", self.report)?,
            ty: ty?,
            external: node.flag("external"),
            direction: direction?,
        })
    }

    fn variable_type(&mut self, node: &Node<'p>) -> Checked<SimpleType> {
        let Some(name) = node.attribute("type") else {
            return Ok(SimpleType::String);
        };
        let message = match self.context.definitions.find_type(name, self.report) {
            Ok(Type::BuiltIn(ty)) => return Ok(ty),
            Ok(_) => "a variable must have one of DFDL's built-in simple types".to_owned(),
            Err(message) => message,
        };
        self.report.first_error(name.origin, message);
        Err(Reported)
    }

    /// Orders the variables depth first, by what each `reads`, and reports each cycle.
    fn sort(&mut self, inputs: &[VariableInput<'p>], mut reads: Vec<Vec<usize>>) -> Vec<usize> {
        #[derive(Clone, Copy, PartialEq)]
        enum State {
            New,
            Open,
            Done,
        }
        let (mut states, mut order) = (vec![State::New; inputs.len()], Vec::new());
        let mut pending: Vec<_> = (0..inputs.len()).rev().collect();
        while let Some(&at) = pending.last() {
            match reads[at].pop() {
                Some(next) => {
                    states[at] = State::Open;
                    if states[next] == State::Open {
                        let Setting { value, origin } = inputs[at].name;
                        let message = format!("the default value of `{value}` depends on itself");
                        self.report.error(origin, message);
                    } else {
                        pending.push(next);
                    }
                }
                None => {
                    order.extend((states[at] != State::Done).then_some(at));
                    states[at] = State::Done;
                    pending.pop();
                }
            }
        }
        order
    }
}
