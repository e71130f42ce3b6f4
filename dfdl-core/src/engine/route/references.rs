//! Searching a format's expressions for the elements that their paths name.

use rustc_hash::FxHashSet;

use crate::plan::{
    Count, Delimiter, Element, Expression, Framing, Function, Group, GroupKind, Length, Member,
    Prop, SimpleForm, Statements, Step, Term, Test,
};

/// What is being done with the format, which decides the expressions that are evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Parse,
    Unparse,
    /// Finding where a record ends, and no more.
    Measure,
}

/// The keys of the names in the paths of some members and of all that they contain.
pub(super) struct References {
    purpose: Purpose,
    /// The elements that are read, or that a path goes through.
    pub read: FxHashSet<u64>,
    /// The elements of which a path wants only the number of occurrences.
    pub counted: FxHashSet<u64>,
    /// The elements whose length is asked for.
    pub measured: FxHashSet<u64>,
    /// The addresses of the groups that have been searched.
    seen: FxHashSet<usize>,
}

impl References {
    pub fn new(purpose: Purpose) -> Self {
        Self {
            purpose,
            read: FxHashSet::default(),
            counted: FxHashSet::default(),
            measured: FxHashSet::default(),
            seen: FxHashSet::default(),
        }
    }

    pub fn add_group(&mut self, group: &Group) {
        if self.seen.insert(std::ptr::from_ref(group).addr()) {
            self.add_entry(group);
            self.add_asserts(group.statements);
            self.add_members(group.members);
        }
    }

    /// Adds what is evaluated on entering a group.
    pub fn add_entry(&mut self, group: &Group) {
        self.add_framing(group.framing);
        self.add_assignments(group.statements);
        match group.kind {
            GroupKind::Choice {
                dispatch: Some(dispatch),
                ..
            } if self.purpose != Purpose::Measure => self.add(dispatch.key),
            GroupKind::Sequence {
                separator: Some(separator),
                ..
            } => self.add_delimiter(separator.delimiter),
            _ => {}
        }
    }

    pub fn add_members(&mut self, members: &[Member]) {
        for member in members {
            if let Some(element) = member.element {
                self.add_element(element);
            }
            if let Some(group) = member.content.group() {
                self.add_group(group);
            }
        }
    }

    fn add_element(&mut self, element: &Element) {
        self.add_framing(element.framing);
        self.add_assignments(element.statements);
        self.add_asserts(element.statements);
        if let Some(charset) = element.charset {
            self.add_property(charset.encoding);
        }
        if let Length::Specified { length, .. } = element.length {
            self.add_property(length);
        }
        if let Count::Expression(count) = element.occurs.count {
            self.add(count);
        }
        let Some(simple) = element.simple else { return };
        match simple.form {
            SimpleForm::Calculated(value) => self.add(value),
            SimpleForm::Binary { byte_order, .. } | SimpleForm::Bytes { byte_order, .. } => {
                self.add_property(byte_order)
            }
            SimpleForm::Text(_) => {}
        }
        if let Some(output) = simple.output.filter(|_| self.purpose == Purpose::Unparse) {
            self.add(output);
        }
    }

    pub fn add_framing(&mut self, framing: &Framing) {
        for delimiter in framing.initiator.into_iter().chain(framing.terminator) {
            self.add_delimiter(delimiter);
        }
    }

    fn add_delimiter(&mut self, delimiter: &Delimiter) {
        self.add_property(delimiter.literals);
        self.add_property(delimiter.charset.encoding);
    }

    fn add_assignments(&mut self, statements: Option<&Statements>) {
        let Some(statements) = statements else { return };
        let assignments = (statements.new_variables.iter()).chain(statements.set_variables);
        for value in assignments.filter_map(|assignment| assignment.value) {
            self.add_property(value);
        }
    }

    fn add_asserts(&mut self, statements: Option<&Statements>) {
        let statements = statements.filter(|_| self.purpose == Purpose::Parse);
        for assert in statements.into_iter().flat_map(|all| all.asserts) {
            if let Test::Expression(test) = assert.test {
                self.add(test);
            }
            if let Some(message) = assert.message {
                self.add_property(message);
            }
        }
    }

    fn add_property<T>(&mut self, property: Prop<T>) {
        if let Prop::Computed(expression) = property {
            self.add(expression);
        }
    }

    fn add(&mut self, expression: &Expression) {
        // The walk comes to a call just before its first argument.
        let mut caller = None;
        expression.term.walk(&mut |term| {
            if let Term::Path(_, steps) = term {
                self.add_path(steps, caller);
            }
            caller = match term {
                Term::Call(function, [_, ..]) => Some(*function),
                _ => None,
            };
        });
    }

    /// Adds a path that may be the first argument of a function.
    fn add_path(&mut self, steps: &[Step], function: Option<Function>) {
        let mut passed = steps;
        if let [rest @ .., Step::Child(_, key)]
        | [rest @ .., Step::Child(_, key), Step::Namespace(_)] = steps
        {
            match function {
                Some(Function::Count | Function::Exists | Function::Empty) => {
                    self.counted.insert(*key);
                    passed = rest;
                }
                Some(Function::ContentLength | Function::ValueLength) => {
                    self.measured.insert(*key);
                }
                _ => {}
            }
        }
        self.read
            .extend(passed.iter().filter_map(|step| match step {
                Step::Child(_, key) => Some(*key),
                _ => None,
            }));
    }

    /// Whether any path names an element with this key.
    pub fn names(&self, key: u64) -> bool {
        self.read.contains(&key) || self.counted.contains(&key)
    }
}
