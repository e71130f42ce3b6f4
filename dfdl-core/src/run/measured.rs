//! The lengths that a parser will be asked for, as far as the plan tells.
//!
//! This is only a hint, which spares a second pass. A length that it misses is still found.

use rustc_hash::FxHashSet;

use super::lengths::Want;
use crate::plan::{
    Count, Element, Expression, Function, Group, Length, ParseUnparsePolicy, PathStart, Prop,
    Statements, Step, Term, Test,
};
use crate::reflect::Measure;

struct Measured(Box<[Want]>);

/// The lengths that parsing a document of this group may need.
#[inline]
pub(super) fn measured_in_parsing<'p>(root: &Group<'p>) -> &'p [Want] {
    &root.cache.get(|| Search::default().document(root)).0
}

#[derive(Default)]
struct Search {
    /// Each with the key of the variable that it is the value of, if any.
    found: Vec<(Want, Option<u64>)>,
    for_unparsing: FxHashSet<u64>,
}

/// The name keys of `.` and `..`, where the type was first met.
type Around = [Option<u64>; 2];

impl Search {
    #[cold]
    fn document(mut self, root: &Group<'_>) -> Measured {
        let mut unvisited = vec![(root, [root.root.name.map(|name| name.key), None])];
        let mut seen = FxHashSet::default();
        while let Some((group, around)) = unvisited.pop() {
            if !seen.insert(std::ptr::from_ref(group).addr()) {
                continue;
            }
            let variables = group.variables.iter();
            let unused = variables.filter(|it| it.direction == ParseUnparsePolicy::UnparseOnly);
            (self.for_unparsing).extend(unused.map(|variable| variable.initial.key));
            self.statements(group.statements, around);
            for member in group.members {
                let around = member.element.map_or(around, |element| {
                    let around = [Some(member.name.key), around[0]];
                    self.element(element, around);
                    around
                });
                unvisited.extend(member.content.group().map(|inner| (inner, around)));
            }
        }
        let mut wants = Vec::new();
        for (want, variable) in self.found {
            let is_used = variable.is_none_or(|key| !self.for_unparsing.contains(&key));
            if is_used && !wants.contains(&want) {
                wants.push(want);
            }
        }
        Measured(wants.into())
    }

    fn element(&mut self, element: &Element<'_>, around: Around) {
        self.statements(element.statements, around);
        if let Some(value) = element.input_value() {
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
        for assert in statements.asserts {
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
