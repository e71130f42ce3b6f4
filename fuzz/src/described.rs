//! A format that the fuzzer's input describes, planned at run time.
//!
//! The first line holds the properties of a sequence, and each further line those of one of its
//! elements, which are named `a`, `b` and `c`. A line is `name=value` pairs separated by tabs, over
//! the base format. An element also takes `type`, `occurs`, `nillable`, `default`, `assert` and facets.

use std::cell::Cell;

use dfdl_core::__private::{
    Fault, Fields, FillSlots, FromValue, Many, Native, OrNil, Res, Show, ToValue, View,
};
use dfdl_core::{DfdlParse, DfdlUnparse, Nillable};
use dfdl_model::diagnostic::Origin;
use dfdl_model::expression::{Context, Declaration, FunctionUse, Place, QName, VariableUse};
use dfdl_model::plan::{Arena, FailureType, Group, Keyword, Name, Occurs, SimpleType};
use dfdl_model::planner::*;
use dfdl_model::property::{Properties, Property, Setting, Shape, resolve};
use dfdl_model::value::Value;

const HERE: Origin = Origin(0);

thread_local! {
    static PLAN: Cell<Option<&'static Group<'static>>> = const { Cell::new(None) };
}

/// Makes `description` the format of [`Described`], unless it has errors.
///
/// The run time takes only plans that live for ever, so each one is leaked.
pub fn describe(description: &str) -> bool {
    if plan(&Arena::new(), description).is_none() {
        return false;
    }
    PLAN.set(plan(
        Box::leak(Box::default()),
        description.to_owned().leak(),
    ));
    true
}

fn pairs(line: &str) -> impl Iterator<Item = (&str, &str)> {
    line.split('\t').filter_map(|pair| pair.split_once('='))
}

fn properties<'p>(arena: &'p Arena, line: &'p str, simple: Option<SimpleType>) -> Properties<'p> {
    let mut own = Properties::new();
    for (name, value) in pairs(line) {
        if let Some(property) = Property::from_name(name)
            && !matches!(property, Property::Layer | Property::RepType)
            && property.check_value(value).is_ok()
        {
            own.set(property, value, HERE);
        }
    }
    let shape = Shape {
        simple,
        ..Shape::default()
    };
    resolve(&[&own], shape, HERE, arena)
}

fn element<'p>(arena: &'p Arena, line: &'p str) -> Option<ElementInput<'p>> {
    let find = |key| pairs(line).find(|pair| pair.0 == key).map(|pair| pair.1);
    let setting = |value| Setting {
        value,
        origin: HERE,
    };
    let ty = SimpleType::from_word(find("type").unwrap_or("string"))?;
    let facets = pairs(line).filter_map(|(name, value)| {
        Some((
            FacetKind::from_word(name.strip_prefix("xs:")?)?,
            setting(value),
        ))
    });
    let simple = SimpleInput {
        restrictions: vec![Restriction::Facets(facets.collect())],
        default: find("default").map(setting),
        ..SimpleInput::new(ty)
    };
    let (min_occurs, max_occurs) = match find("occurs") {
        Some("?") => (0, 1),
        Some("*") => (0, Occurs::UNBOUNDED),
        Some("2") => (2, 2),
        Some("+") => (1, 3),
        _ => (1, 1),
    };
    let assert = find("assert").map(|test| AssertInput {
        test: setting(test),
        is_pattern: !test.starts_with('{'),
        message: None,
        failure: FailureType::ProcessingError,
    });
    let own = properties(arena, line, Some(ty));
    let prefix = |ty| {
        let line = "representation=binary";
        let content = Content::Simple(SimpleInput::new(ty));
        ElementInput::new(HERE, properties(arena, line, Some(ty)), content)
    };
    Some(ElementInput {
        min_occurs,
        max_occurs,
        nillable: find("nillable").is_some(),
        statements: assert.map(Statement::Assert).into_iter().collect(),
        escape_scheme: find("escapeSchemeRef").map(|_| EscapeSchemeInput {
            origin: HERE,
            properties: properties(arena, line, None),
        }),
        prefix: find("prefixLengthType").map(|ty| {
            Box::new(prefix(
                SimpleType::from_word(ty).unwrap_or(SimpleType::Byte),
            ))
        }),
        ..ElementInput::new(HERE, own, Content::Simple(simple))
    })
}

fn plan<'p>(arena: &'p Arena, description: &'p str) -> Option<&'p Group<'p>> {
    let mut lines = description.split('\n');
    let mut group = GroupInput::new(HERE, false, properties(arena, lines.next()?, None));
    group.root_name = Some(Name::new("root", ""));
    for (line, name) in lines.zip(["a", "b", "c"]) {
        let (plan, facts) = plan_element(arena, &element(arena, line)?, &mut Anywhere).plan?;
        group.members.push(MemberInput {
            origin: HERE,
            name: Name::new(name, ""),
            term: MemberTerm::Element(plan, facts),
            hidden: false,
            branch_keys: None,
            branch_ranges: None,
        });
    }
    Some(plan_group(arena, &group, &mut Anywhere).plan?.0)
}

/// Surroundings in which every path is left for the run time to check.
struct Anywhere;

impl Context for Anywhere {
    fn variable(&mut self, name: QName<'_>) -> Result<VariableUse, String> {
        Err(format!("no variable `{name}`"))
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
        unreachable!("there are no known elements")
    }
}

/// A value of any simple type.
#[derive(Debug)]
struct Any(Value<'static>);

impl ToValue for Any {
    fn to_value(&self) -> Value<'_> {
        self.0.clone()
    }
}

impl<'a> FromValue<'a> for Any {
    fn from_value(value: Value<'a>) -> Result<Self, Fault> {
        Ok(Self(value.into_owned()))
    }

    fn placeholder() -> Self {
        Self(Value::Int(0))
    }
}

/// A value in the format that [`describe`] was last given.
#[derive(Debug)]
pub struct Described([Vec<Nillable<Any>>; 3]);

impl Fields for Described {
    fn count(&self, member: usize) -> usize {
        self.0[member].len()
    }

    fn get(&self, member: usize, index: usize) -> View<'_> {
        OrNil::<Native>::item(&self.0[member], index)
    }
}

impl DfdlUnparse for Described {
    fn plan() -> &'static Group<'static> {
        PLAN.get().expect("a format has been described")
    }
}

impl<'a> DfdlParse<'a> for Described {
    fn build(_: usize, fill: FillSlots<'_, 'a>) -> Res<Self> {
        let mut slots = [const { Many::<Nillable<Any>, OrNil<Native>>::empty() }; 3];
        let [a, b, c] = &mut slots;
        let mut all: [&mut dyn dfdl_core::__private::Slot<'a>; 3] = [a, b, c];
        fill(&mut all[..Self::plan().members.len()])?;
        Ok(Self(slots.map(|slot| slot.done.items)))
    }
}
