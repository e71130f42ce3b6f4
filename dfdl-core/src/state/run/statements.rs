//! Defining and setting variables (section 7.7), in the order of section 9.5.

use dfdl_model::value::Value;

use super::{Ahead, Run, Site};
use crate::base::fault::{Fault, FaultKind};
use crate::plan::{Assignment, Group, Prop, Statements, Term, Variable};
use crate::state::variables::Declaration;
use crate::state::view::Frame;

/// A variable's value, or the fault that says that a later pass will know it.
type Eventual<'p> = Result<Value<'p>, Fault>;

impl Run {
    pub fn define_variables(
        &mut self,
        group: &Group,
        frame: &Frame<'_>,
        ahead: Ahead<'_>,
    ) -> Result<(), Fault> {
        let is_defined = |variable: &Variable| self.variables.is_defined(variable.initial.key);
        if group.variables.iter().all(is_defined) {
            return Ok(());
        }
        self.variables.reserve(group.variables.len());
        // What a default reads can still be set, as the published tests expect.
        let unread = self.variables.checkpoint();
        for (variable, declared) in group.variables.iter().zip(Declaration::all_of(group)) {
            let (key, all) = (variable.initial.key, group.variables);
            if !self.variables.is_defined(key) && !self.variables.define_settled(key, declared) {
                self.define(variable, all, all.len(), frame, ahead)?;
            }
        }
        self.variables.restore(unread);
        Ok(())
    }

    /// Defines a variable after those that its default reads. A chain longer than `depth` is a cycle.
    fn define(
        &mut self,
        variable: &Variable,
        all: &[Variable],
        depth: usize,
        frame: &Frame<'_>,
        ahead: Ahead<'_>,
    ) -> Result<(), Fault> {
        if self.variables.is_defined(variable.initial.key) {
            return Ok(());
        }
        let depth = depth.checked_sub(1).ok_or_else(|| {
            Fault::schema(format!(
                "the default of `${}` depends on itself",
                variable.initial.name
            ))
        })?;
        if let Some(Prop::Computed(default)) = variable.initial.value {
            let mut read = Vec::new();
            default.term.walk(&mut |term| {
                if let Term::Variable(_, key) = *term {
                    read.extend(all.iter().find(|other| other.initial.key == key));
                }
            });
            read.into_iter()
                .try_for_each(|other| self.define(other, all, depth, frame, ahead))?;
        }
        let default = self
            .value_of(&variable.initial, frame, ahead)?
            .transpose()?;
        self.variables.define(variable, default)
    }

    /// Runs what comes before a group's content. [`Self::close_variables`] must follow a success.
    pub fn open_variables(
        &mut self,
        statements: &Statements,
        frame: &Frame<'_>,
        ahead: Ahead<'_>,
    ) -> Result<(), Fault> {
        for instance in statements.new_variables {
            if self.applies(instance) {
                let default = self.value_of(instance, frame, ahead)?;
                self.variables.push_instance(instance, default)?;
            }
        }
        self.set_variables(statements, frame, ahead)
    }

    pub fn close_variables(&mut self, statements: &Statements) {
        for instance in statements.new_variables.iter().rev() {
            if self.applies(instance) {
                self.variables.pop_instance(instance.key);
            }
        }
    }

    pub fn set_variables(
        &mut self,
        statements: &Statements,
        frame: &Frame<'_>,
        ahead: Ahead<'_>,
    ) -> Result<(), Fault> {
        for assignment in statements.set_variables {
            if self.applies(assignment)
                && let Some(value) = self.value_of(assignment, frame, ahead)?
            {
                self.variables.set(assignment, value)?;
            }
        }
        Ok(())
    }

    fn applies(&self, assignment: &Assignment) -> bool {
        let direction = self.variables.direction(assignment.key);
        direction.applies(self.unparsing)
    }

    fn value_of<'p>(
        &self,
        assignment: &Assignment<'p>,
        frame: &Frame<'_>,
        ahead: Ahead<'_>,
    ) -> Result<Option<Eventual<'p>>, Fault> {
        let value = match assignment.value {
            None => return Ok(None),
            Some(Prop::Const(lexical)) => Ok(Value::Str(lexical.into())),
            Some(Prop::Computed(expression)) => Site {
                run: self,
                frame,
                ahead,
            }
            .evaluate(expression)
            .map(Value::into_owned),
        };
        match value {
            Err(fault) if fault.kind != FaultKind::Pending || !self.unparsing => Err(fault),
            value => Ok(Some(value)),
        }
    }
}
