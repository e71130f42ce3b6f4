//! The lengths that a parser or an unparser will be asked for, as far as the plan tells.
//!
//! This is only a hint, which spares a second pass. A length that it misses is still found.

use rustc_hash::FxHashSet;

use super::lengths::Want;
use crate::plan::{
    Count, Element, Expression, Function, Group, Length, PathStart, Prop, Statements, Step, Term,
    Test,
};
use crate::state::view::Measure;

struct Measured<const UNPARSING: bool>(Box<[Want]>);

/// The lengths that parsing or unparsing a document of this group may need.
#[inline]
pub(super) fn measured_in<'p, const UNPARSING: bool>(root: &Group<'p>) -> &'p [Want] {
    let search = || Search {
        unparsing: UNPARSING,
        ..Search::default()
    };
    &root
        .cache
        .get(|| Measured::<UNPARSING>(search().document(root)))
        .0
}

#[derive(Default)]
struct Search {
    /// Each with the key of the variable that it is the value of, if any.
    found: Vec<(Want, Option<u64>)>,
    /// The keys of the variables that are only for the other direction.
    unused: FxHashSet<u64>,
    /// The name keys of the complex elements.
    complex: FxHashSet<u64>,
    unparsing: bool,
}

/// The name keys of `.` and `..`, where the type was first met.
type Around = [Option<u64>; 2];

impl Search {
    #[cold]
    fn document(mut self, root: &Group<'_>) -> Box<[Want]> {
        let mut unvisited = vec![(root, [root.root.name.map(|name| name.key), None])];
        let mut seen = FxHashSet::default();
        while let Some((group, around)) = unvisited.pop() {
            if !seen.insert(std::ptr::from_ref(group).addr()) {
                continue;
            }
            let variables = group.variables.iter();
            let unused = variables.filter(|it| !it.direction.applies(self.unparsing));
            (self.unused).extend(unused.map(|variable| variable.initial.key));
            self.statements(group.statements, around);
            for member in group.members {
                let around = member.element.map_or(around, |element| {
                    let around = [Some(member.name.key), around[0]];
                    self.element(element, around);
                    self.complex
                        .extend(element.simple.is_none().then_some(member.name.key));
                    around
                });
                unvisited.extend(member.content.group().map(|inner| (inner, around)));
            }
        }
        let mut wants = Vec::new();
        for (want, variable) in self.found {
            let is_used = variable.is_none_or(|key| !self.unused.contains(&key));
            // An unparser measures most simple values where they are stored.
            let is_recorded = !self.unparsing || self.complex.contains(&want.name);
            if is_used && is_recorded && !wants.contains(&want) {
                wants.push(want);
            }
        }
        wants.into()
    }

    fn element(&mut self, element: &Element<'_>, around: Around) {
        self.statements(element.statements, around);
        let output = element.simple.and_then(|simple| simple.output);
        if let Some(value) = if self.unparsing {
            output
        } else {
            element.input_value()
        } {
            self.expression(value, around, None);
        }
        if let Length::Specified {
            length: Prop::Computed(length),
            ..
        } = element.length
        {
            self.expression(length, around, None);
        }
        if let Count::Expression(count) = element.occurs.count {
            self.expression(count, around, None);
        }
    }

    fn statements(&mut self, statements: Option<&Statements<'_>>, around: Around) {
        let Some(statements) = statements else { return };
        let asserts = if self.unparsing {
            &[]
        } else {
            statements.asserts
        };
        for assert in asserts {
            if let Test::Expression(test) = assert.test {
                self.expression(test, around, None);
            }
        }
        for assignment in statements
            .new_variables
            .iter()
            .chain(statements.set_variables)
        {
            if let Some(Prop::Computed(value)) = assignment.value {
                self.expression(value, around, Some(assignment.key));
            }
        }
    }

    fn expression(&mut self, expression: &Expression<'_>, around: Around, variable: Option<u64>) {
        expression.term.walk(&mut |term| {
            let want = length_call(term, around);
            self.found.extend(want.map(|want| (want, variable)));
        });
    }
}

fn length_call(term: &Term<'_>, around: Around) -> Option<Want> {
    let Term::Call(function, &[Term::Path(start, steps), Term::Str(units)]) = *term else {
        return None;
    };
    let measure = match function {
        Function::ContentLength => Measure::Content,
        Function::ValueLength => Measure::Value,
        _ => return None,
    };
    let is_move = |step: &&Step<'_>| matches!(step, Step::Child(..) | Step::Parent);
    let name = match (steps.iter().rfind(is_move), start) {
        (Some(&Step::Child(_, key)), _) => key,
        (None, PathStart::Up(levels)) => (*around.get(levels as usize)?)?,
        _ => return None,
    };
    Some(Want {
        name,
        measure,
        in_characters: units == "characters",
    })
}
