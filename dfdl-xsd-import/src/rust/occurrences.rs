//! `Option`, `Vec` or an array, for an element that does not occur exactly once.

use std::collections::HashMap;

use dfdl_model::plan::{
    Count, Function, Length, LengthUnits, Occurs, Prop, SimpleForm, SimpleType, Step, Term,
};

use super::counts::Counts;
use super::statements::simple_type;
use super::syntax::{Meta, Type, Value, Wrapper};
use crate::importer::Style;
use crate::schema::model::{Content, Element, ElementId, Schema};

/// The longest array for which serde and `Default` have implementations.
const MAX_ARRAY: u64 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Container {
    None,
    Option,
    Array(u64),
    Vec,
}

/// The container of each element of a schema.
pub(super) fn containers(schema: &Schema<'_>, style: &Style) -> Vec<Container> {
    let flags = Flags::new(schema);
    let mut counts = style.has_edition_2().then(|| Counts::new(schema));
    let container = |(index, element): (usize, &Element<'_>)| {
        let is_counted = matches!(element.plan.occurs.count, Count::Expression(_))
            && (element.min_occurs == 0 && element.max_occurs > 0);
        match counts.as_mut().filter(|_| is_counted) {
            Some(counts) => match counts.is_at_most_one(ElementId(index)) {
                true => Container::Option,
                false => Container::Vec,
            },
            None => Container::of(element, &flags),
        }
    };
    schema.elements.iter().enumerate().map(container).collect()
}

/// For each element name, whether every element of that name is one bit. Edition 1 judges a count by
/// this, which proves less than [`Counts`] does, and its types must not change.
struct Flags<'p>(HashMap<&'p str, bool>);

impl<'p> Flags<'p> {
    fn new(schema: &Schema<'p>) -> Self {
        let mut flags = HashMap::new();
        for element in &schema.elements {
            let is_bit = matches!(
                element.plan.length,
                Length::Specified {
                    length: Prop::Const(1),
                    units: LengthUnits::Bits
                }
            ) && element
                .plan
                .simple
                .is_some_and(|simple| matches!(simple.form, SimpleForm::Binary { .. }));
            *flags.entry(element.name.local).or_insert(true) &= is_bit;
        }
        Self(flags)
    }

    /// Whether a term is plainly 0 or 1: such a literal, a path to one bit, or a choice of those.
    fn at_most_one(&self, term: &Term<'_>) -> bool {
        match term {
            Term::Int(0 | 1) | Term::Bool(_) | Term::Compare(..) => true,
            Term::Path(_, [.., Step::Child(name, _)]) => self.0.get(name) == Some(&true),
            Term::Cast(_, operand) => self.at_most_one(operand),
            Term::Call(Function::If, [_, yes, no]) => self.at_most_one(yes) && self.at_most_one(no),
            _ => false,
        }
    }
}

impl Container {
    fn of(element: &Element<'_>, flags: &Flags<'_>) -> Self {
        let (min, max) = (element.min_occurs, element.max_occurs);
        // Only these kinds stop at `maxOccurs`; the others leave it to validation (section 16.1).
        let is_bounded = match element.plan.occurs.count {
            Count::Once => return Self::None,
            Count::Fixed | Count::Implicit => true,
            // A constant cannot follow the infoset, which then has any number (section 16.1.4).
            Count::Expression(count) => {
                !matches!(count.term, Term::Int(_)) && flags.at_most_one(&count.term)
            }
            Count::Parsed | Count::StopValue(_) => false,
        };
        let is_scalar = matches!(&element.content, Content::Simple(simple)
            if !matches!(simple.ty, SimpleType::String | SimpleType::HexBinary) && simple.default.is_none());
        match element.plan.occurs.count {
            _ if (min, max) == (1, 1) => Self::None,
            _ if (min, max) == (0, 1) && is_bounded => Self::Option,
            Count::Fixed if min == max && (2..=MAX_ARRAY).contains(&max) && is_scalar => {
                Self::Array(max)
            }
            _ => Self::Vec,
        }
    }

    /// The type of all occurrences of `item`. Adds the bounds that it does not imply.
    pub fn hold(self, item: Type, element: &Element<'_>, attributes: &mut Vec<Meta>) -> Type {
        if item == Type::Plain("u8", 1) && matches!(self, Self::Array(_) | Self::Vec) {
            attributes.push(simple_type("simple_type", SimpleType::UnsignedByte));
        }
        match self {
            Self::None => item,
            Self::Option => {
                // It stays an array to paths and in the infoset.
                match element.max_occurs {
                    1 => {}
                    Occurs::UNBOUNDED => attributes.push(Meta::text("max_occurs", "unbounded")),
                    max => attributes.push(Meta::Pair("max_occurs", Value::Integer(max))),
                }
                item.wrap(Wrapper::Option)
            }
            Self::Array(count) => Type::Array(Box::new(item), count),
            Self::Vec => {
                if element.min_occurs != 0 {
                    attributes.push(Meta::Pair("min_occurs", Value::Integer(element.min_occurs)));
                }
                if element.max_occurs != Occurs::UNBOUNDED {
                    attributes.push(Meta::Pair("max_occurs", Value::Integer(element.max_occurs)));
                }
                item.wrap(Wrapper::Vec)
            }
        }
    }
}
