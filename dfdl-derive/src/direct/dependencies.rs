//! What a type's plans hold anywhere in them.

use dfdl_model::constant::ToConst;
use dfdl_model::expression::PREDEFINED_VARIABLES;
use dfdl_model::plan::{
    Delimiter, Framing, Function, Group, GroupKind, Length, NilValue, PathStart, Prop, Statements,
    Step, Term,
};

use crate::model::Container;
use crate::planning::Plan;

/// `dfdl:byteOrder`, in a set of predefined variables.
pub const BYTE_ORDER: u8 = 1 << 1;

#[derive(Default)]
pub struct Dependencies {
    /// The predefined variables that it reads, with a bit for each.
    pub predefined: u8,
    pub asks_lengths: bool,
    pub has_delimiters: bool,
    pub has_paths: bool,
    pub has_variables: bool,
    /// Whether it depends on anything around it, other than the predefined variables.
    is_open: bool,
}

impl Dependencies {
    pub fn of(plans: &[Plan<'_>]) -> Self {
        let members = plans.iter().flat_map(|plan| plan.members);
        let names: Vec<_> = members
            .filter(|member| member.element.is_some())
            .map(|member| member.name.key)
            .collect();
        let mut found = Self::default();
        for &plan in plans {
            let own = Group {
                members: &[],
                ..*plan
            };
            own.each_expression(&mut |own| own.term.walk(&mut |term| found.note(term, 0, &names)));
            // The paths of members start one element further down.
            (plan.members)
                .each_expression(&mut |own| own.term.walk(&mut |term| found.note(term, 1, &names)));
            found.note_around(plan.framing, plan.statements);
            found.has_delimiters |= matches!(
                plan.kind,
                GroupKind::Sequence {
                    separator: Some(_),
                    ..
                }
            );
            if plan.layer.is_some() || !plan.variables.is_empty() {
                (found.is_open, found.has_variables) = (true, true);
            }
            for element in plan.members.iter().filter_map(|member| member.element) {
                found.note_around(element.framing, element.statements);
                found.has_delimiters |= element
                    .nil
                    .is_some_and(|nil| matches!(nil.value, NilValue::Literal(_)));
                found.is_open |= matches!(element.length, Length::EndOfParent);
            }
        }
        found
    }

    fn note_around(&mut self, framing: &Framing<'_>, statements: Option<&Statements<'_>>) {
        // An initiator of raw bytes is a magic number, and no sign of text.
        let is_magic = |it: &Delimiter<'_>| matches!(it.literals, Prop::Const(list) if list.starts_with("%#r"));
        self.has_delimiters |=
            framing.terminator.is_some() || !framing.initiator.is_none_or(is_magic);
        if statements.is_some_and(|own| own.assigns()) {
            (self.is_open, self.has_variables) = (true, true);
        }
    }

    fn note(&mut self, term: &Term<'_>, level: u32, names: &[u64]) {
        match *term {
            Term::Variable(read, _) => match PREDEFINED_VARIABLES
                .iter()
                .position(|(name, _)| *name == read)
            {
                Some(place) => self.predefined |= 1 << place,
                None => (self.is_open, self.has_variables) = (true, true),
            },
            Term::Path(start, steps) => {
                self.has_paths = true;
                self.is_open |= !stays_inside(start, steps, level, names);
            }
            Term::Call(Function::ValueLength | Function::ContentLength, _) => {
                self.asks_lengths = true
            }
            Term::Call(Function::OccursIndex, _) => self.is_open = true,
            _ => {}
        }
    }

    /// Whether the engine can process the type with nothing around it.
    pub fn is_closed(&self, container: &Container<'_>, plans: &[Plan<'_>]) -> bool {
        let mut members = container
            .groups
            .iter()
            .zip(plans)
            .flat_map(|(group, plan)| group.members.iter().zip(plan.members));
        !self.is_open
            && members.all(|(member, plan)| {
                member.inline.is_some()
                    || plan.element.is_some_and(|element| element.simple.is_some())
            })
    }
}

/// Whether a path goes up no more than `level` elements, and from there to one of the type's own.
fn stays_inside(start: PathStart, steps: &[Step<'_>], level: u32, names: &[u64]) -> bool {
    let starts_inside = match (start, steps.first()) {
        (PathStart::Up(up), _) if up < level => true,
        (PathStart::Up(up), Some(Step::Child(_, key))) if up == level => names.contains(key),
        _ => false,
    };
    starts_inside && !steps.iter().any(|step| matches!(step, Step::Parent))
}
