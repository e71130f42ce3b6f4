//! Components written as `name=value` pairs over the base format.

use dfdl_model::diagnostic::{Origin, Severity};
use dfdl_model::expression::{Context, Declaration, FunctionUse, Place, QName, VariableUse};
use dfdl_model::plan::{Arena, Element, Group, Name, SimpleType};
use dfdl_model::planner::*;
use dfdl_model::property::{Properties, Property, Setting, Shape, resolve};

/// Surroundings with no known elements and one integer variable, `n`.
struct Nowhere;

impl Context for Nowhere {
    fn variable(&mut self, name: QName<'_>) -> Result<VariableUse, String> {
        let (name, ty) = (name.to_string(), Some(SimpleType::Int));
        match name.as_str() {
            "n" => Ok(VariableUse { name, ty }),
            _ => Err(format!("no variable `{name}`")),
        }
    }

    fn function(&mut self, name: QName<'_>) -> Result<FunctionUse, String> {
        Err(format!("no function `{name}`"))
    }

    fn current(&self) -> Vec<Place> {
        vec![Place::Unknown]
    }

    fn parents(&self, _: usize) -> Vec<Place> {
        vec![Place::Unknown]
    }

    fn children(&self, _: Place) -> Option<Vec<usize>> {
        None
    }

    fn declaration(&self, _: usize) -> Declaration<'_> {
        unreachable!("there are no elements")
    }
}

pub const HERE: Origin = Origin(0);

pub fn arena() -> &'static Arena {
    Box::leak(Box::default())
}

pub fn at(value: &'static str) -> Setting<'static> {
    Setting {
        value,
        origin: HERE,
    }
}

/// Pairs separated by `|`. Each has its position, from 1, as its origin.
pub fn written(pairs: &'static str) -> Properties<'static> {
    let mut properties = Properties::new();
    for (pair, origin) in pairs.split_terminator('|').zip(1..) {
        let (name, value) = pair.split_once('=').unwrap();
        properties.set(Property::from_name(name).unwrap(), value, Origin(origin));
    }
    properties
}

pub fn over_base(pairs: &'static str, simple: Option<SimpleType>) -> Properties<'static> {
    let shape = Shape {
        simple,
        ..Shape::default()
    };
    resolve(&[&written(pairs)], shape, HERE, arena())
}

pub type Input = ElementInput<'static>;

pub fn simple(ty: SimpleType, pairs: &'static str) -> Input {
    let content = Content::Simple(SimpleInput::new(ty));
    Input::new(HERE, over_base(pairs, Some(ty)), content)
}

pub fn string(pairs: &'static str) -> Input {
    simple(SimpleType::String, pairs)
}

pub fn complex(pairs: &'static str, content: &GroupInput<'static>) -> Input {
    let facts = content.outcome().plan.map(|(_, facts)| facts);
    Input::new(HERE, over_base(pairs, None), Content::Complex(facts))
}

pub fn occurring(min_occurs: u64, max_occurs: u64, input: Input) -> Input {
    Input {
        min_occurs,
        max_occurs,
        ..input
    }
}

pub fn nillable(input: Input) -> Input {
    Input {
        nillable: true,
        ..input
    }
}

pub fn escaped(scheme: &'static str, input: Input) -> Input {
    let properties = over_base(scheme, None);
    let escape_scheme = Some(EscapeSchemeInput {
        origin: HERE,
        properties,
    });
    Input {
        escape_scheme,
        ..input
    }
}

pub fn content(input: &mut Input) -> &mut SimpleInput<'static> {
    match &mut input.content {
        Content::Simple(content) => content,
        Content::Complex(_) => unreachable!("the element is simple"),
    }
}

/// Adds a step of derivation.
pub fn restricted(mut input: Input, facets: &[(FacetKind, &'static str)]) -> Input {
    let facets = facets.iter().map(|&(kind, value)| (kind, at(value)));
    (content(&mut input).restrictions).push(Restriction::Facets(facets.collect()));
    input
}

pub fn member(name: &'static str, term: MemberTerm<'static>) -> MemberInput<'static> {
    MemberInput {
        origin: HERE,
        name: Name::new(name, ""),
        term,
        hidden: false,
        branch_keys: None,
        branch_ranges: None,
    }
}

/// Its members are named `a`, `b` and `c`.
pub fn sequence(pairs: &'static str, elements: &[Input]) -> GroupInput<'static> {
    let members = elements.iter().zip(["a", "b", "c"]).map(|(input, name)| {
        let planned = input.outcome().plan;
        member(
            name,
            planned.map_or(MemberTerm::Failed, |(plan, facts)| {
                MemberTerm::Element(plan, facts)
            }),
        )
    });
    GroupInput {
        members: members.collect(),
        ..GroupInput::new(HERE, false, over_base(pairs, None))
    }
}

pub fn choice(pairs: &'static str, elements: &[Input]) -> GroupInput<'static> {
    GroupInput {
        is_choice: true,
        ..sequence(pairs, elements)
    }
}

pub trait Component {
    type Plan;

    fn outcome(&self) -> Outcome<Self::Plan>;

    #[track_caller]
    fn plan(&self) -> Self::Plan {
        let Outcome { plan, diagnostics } = self.outcome();
        assert!(plan.is_some(), "{diagnostics:?}");
        plan.unwrap().0
    }

    /// Asserts that there is a plan in spite of one breach, whose message has `part`.
    #[track_caller]
    fn tolerated(&self, part: &str) {
        let Outcome { plan, diagnostics } = self.outcome();
        let is_expected = matches!(&diagnostics[..], [only]
            if only.severity == Severity::Tolerated && only.message.contains(part));
        assert!(
            is_expected && plan.is_some(),
            "expected `{part}` alone in {diagnostics:?}"
        );
    }

    /// Asserts that there is one error, and that its message has `part`.
    #[track_caller]
    fn refused(&self, part: &str) {
        let Outcome {
            plan,
            mut diagnostics,
        } = self.outcome();
        diagnostics.retain(|found| found.severity == Severity::Error);
        let is_expected = matches!(&diagnostics[..], [only] if only.message.contains(part));
        assert!(
            is_expected && plan.is_none(),
            "expected `{part}` alone in {diagnostics:?}"
        );
    }
}

impl Component for Input {
    type Plan = &'static Element<'static>;

    fn outcome(&self) -> Outcome<Self::Plan> {
        plan_element(arena(), self, &mut Nowhere)
    }
}

impl Component for GroupInput<'static> {
    type Plan = &'static Group<'static>;

    fn outcome(&self) -> Outcome<Self::Plan> {
        plan_group(arena(), self, &mut Nowhere)
    }
}
