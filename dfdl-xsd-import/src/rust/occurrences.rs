//! `Option`, `Vec` or an array, for an element that does not occur exactly once.

use std::collections::HashMap;

use dfdl_model::plan::{Count, Length, LengthUnits, Occurs, Prop, SimpleForm, SimpleType};
use dfdl_model::property::Property;

use super::statements::{one_line, simple_type};
use super::syntax::{Meta, Type, Value, Wrapper};
use crate::schema::model::{Content, Element, Schema};

/// The longest array for which serde and `Default` have implementations.
const MAX_ARRAY: u64 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Container {
    None,
    Option,
    Array(u64),
    Vec,
}

/// For each element name, whether every element of that name is one bit.
pub(super) struct Flags<'p>(HashMap<&'p str, bool>);

impl<'p> Flags<'p> {
    pub fn new(schema: &Schema<'p>) -> Self {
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

    /// Whether an expression is plainly 0 or 1: such a literal, a path to one bit, or a choice of those.
    fn at_most_one(&self, expression: &str) -> bool {
        let text = expression.trim();
        let in_path = |c: char| c.is_alphanumeric() || "/._-".contains(c);
        if text.contains('/') && text.chars().all(in_path) {
            return text.rsplit('/').next().and_then(|name| self.0.get(name)) == Some(&true);
        }
        // The last `else` of an expression that starts with `if` holds all that follows it.
        let is_bit = |value: &str| matches!(value.trim(), "0" | "1");
        let branches = text
            .strip_prefix("if")
            .filter(|rest| rest.trim_start().starts_with('('));
        let branches = branches.and_then(|rest| rest.split_once("then")?.1.split_once("else"));
        is_bit(text) || branches.is_some_and(|(yes, no)| is_bit(yes) && self.at_most_one(no))
    }
}

impl Container {
    pub fn of(element: &Element<'_>, flags: &Flags<'_>) -> Self {
        let (min, max) = (element.min_occurs, element.max_occurs);
        // Only these kinds stop at `maxOccurs`; the others leave it to validation (section 16.1).
        let is_bounded = match element.plan.occurs.count {
            Count::Once => return Self::None,
            Count::Fixed | Count::Implicit => true,
            Count::Expression(_) => {
                element
                    .properties
                    .get(Property::OccursCount)
                    .is_some_and(|text| {
                        flags.at_most_one(
                            one_line(text).trim_start_matches('{').trim_end_matches('}'),
                        )
                    })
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
            Self::Option => item.wrap(Wrapper::Option),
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

#[cfg(test)]
mod tests {
    use super::Flags;

    #[test]
    fn only_a_plain_bound_counts() {
        let flags = Flags([("bit", true), ("count", false)].into());
        for text in [
            "../a/bit",
            "if (../a eq 2) then 1 else 0",
            "if (x) then 0 else if (y) then 1 else 0",
        ] {
            assert!(flags.at_most_one(text), "{text}");
        }
        for text in [
            "../count",
            "../bit + ../bit",
            "if (x) then 1 else 0 + 2",
            "if (x) then 10 else 0",
        ] {
            assert!(!flags.at_most_one(text), "{text}");
        }
    }
}
