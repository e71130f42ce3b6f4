//! Searching a format's expressions for the elements that their paths name.

use rustc_hash::FxHashSet;

use crate::plan::{
    Count, Expression, Framing, Group, GroupKind, Length, Member, Prop, Statements, Step, Term,
    Test,
};

/// The keys of the names in the paths of some members and of all that they contain.
#[derive(Default)]
pub(super) struct Mentions {
    pub keys: FxHashSet<u64>,
    seen: FxHashSet<*const Group<'static>>,
}

impl Mentions {
    pub fn add_group(&mut self, group: &'static Group<'static>) {
        if !self.seen.insert(group) {
            return;
        }
        self.add_around(group.framing, group.statements);
        match group.kind {
            GroupKind::Choice {
                dispatch: Some(dispatch),
                ..
            } => self.add(dispatch.key),
            GroupKind::Sequence {
                separator: Some(separator),
                ..
            } => self.add_property(separator.delimiter.literals),
            _ => {}
        }
        self.add_members(group.members);
    }

    pub fn add_members(&mut self, members: &[Member<'static>]) {
        for member in members {
            if let Some(element) = member.element {
                self.add_around(element.framing, element.statements);
                let calculated = [
                    element.input_value(),
                    element.simple.and_then(|simple| simple.output),
                ];
                calculated
                    .into_iter()
                    .flatten()
                    .for_each(|expression| self.add(expression));
                if let Length::Specified { length, .. } = element.length {
                    self.add_property(length);
                }
                if let Count::Expression(count) = element.occurs.count {
                    self.add(count);
                }
            }
            if let Some(plan) = member.content.group() {
                self.add_group(plan);
            }
        }
    }

    fn add_around(&mut self, framing: &Framing, statements: Option<&'static Statements>) {
        for delimiter in [framing.initiator, framing.terminator]
            .into_iter()
            .flatten()
        {
            self.add_property(delimiter.literals);
        }
        let Some(statements) = statements else { return };
        for assignment in statements
            .new_variables
            .iter()
            .chain(statements.set_variables)
        {
            assignment
                .value
                .into_iter()
                .for_each(|value| self.add_property(value));
        }
        for assert in statements.asserts {
            if let Test::Expression(test) = assert.test {
                self.add(test);
            }
        }
    }

    fn add_property<T>(&mut self, property: Prop<T>) {
        if let Prop::Computed(expression) = property {
            self.add(expression);
        }
    }

    fn add(&mut self, expression: &Expression) {
        expression.term.walk(&mut |term| {
            if let Term::Path(_, steps) = term {
                self.keys.extend(steps.iter().filter_map(|step| {
                    if let Step::Child(_, key) = step {
                        Some(*key)
                    } else {
                        None
                    }
                }));
            }
        });
    }
}
