//! What a type's plans hold anywhere in them.

use dfdl_model::constant::Const;
use dfdl_model::expression::PREDEFINED_VARIABLES;
use dfdl_model::plan::name_key;

use crate::model::Container;
use crate::planning::Plan;

/// `dfdl:byteOrder`, in a set of predefined variables.
pub const BYTE_ORDER: u8 = 1 << 1;

#[derive(Default)]
pub struct Survey {
    /// The predefined variables that it reads, with a bit for each.
    pub predefined: u8,
    pub asks_lengths: bool,
    pub has_delimiters: bool,
    pub computes_delimiters: bool,
    pub has_paths: bool,
    pub has_variables: bool,
    /// Whether it depends on anything around it, other than the predefined variables.
    is_open: bool,
}

impl Survey {
    pub fn of(plans: &[Plan<'_>], constants: &[Const]) -> Self {
        let members = plans.iter().flat_map(|plan| plan.members);
        let elements = members.filter(|member| member.element.is_some());
        let names: Vec<_> = elements.map(|member| i128::from(member.name.key)).collect();
        let mut survey = Self::default();
        for group in constants {
            let Const::Struct(_, fields) = group else {
                continue;
            };
            for (name, value) in fields {
                // The paths of members start one element further down.
                let level = i128::from(*name == "members");
                value.walk(&mut |part| survey.note(part, level, &names));
            }
        }
        survey
    }

    fn note(&mut self, part: &Const, level: i128, names: &[i128]) {
        match part {
            Const::Struct("Delimiter", fields) => {
                self.has_delimiters = true;
                self.computes_delimiters |= matches!(fields[0].1, Const::Variant(_, "Computed", _));
            }
            Const::Variant("Term", "Variable", fields) => {
                let is_it =
                    |(name, _): &(&str, _)| fields[1].1 == Const::Int(name_key(name).into());
                match PREDEFINED_VARIABLES.iter().position(is_it) {
                    Some(place) => self.predefined |= 1 << place,
                    None => (self.is_open, self.has_variables) = (true, true),
                }
            }
            Const::Variant("Term", "Path", fields) => {
                self.has_paths = true;
                self.is_open |= !stays_inside(&fields[0].1, &fields[1].1, level, names);
            }
            Const::Variant("Function", "ValueLength" | "ContentLength", _) => {
                self.asks_lengths = true
            }
            Const::Variant("Function", "OccursIndex", _)
            | Const::Variant("Step", "Parent", _)
            | Const::Variant("Length", "EndOfParent", _) => self.is_open = true,
            Const::Struct("Assignment" | "LayerUse", _) => {
                (self.is_open, self.has_variables) = (true, true)
            }
            _ => {}
        }
    }

    /// Whether the general routines can process the type with nothing around it.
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
fn stays_inside(start: &Const, steps: &Const, level: i128, names: &[i128]) -> bool {
    let (Const::Variant(_, "Up", up), Const::Slice(steps)) = (start, steps) else {
        return false;
    };
    match (&up[0].1, steps.first()) {
        (&Const::Int(up), _) if up < level => true,
        (&Const::Int(up), Some(Const::Variant(_, "Child", child))) if up == level => {
            names.iter().any(|&name| child[1].1 == Const::Int(name))
        }
        _ => false,
    }
}
