//! The functions that look at elements or at the data (sections 18.5.2.5 to 18.5.3).

use std::borrow::Cow;

use dfdl_model::expression::evaluate::{
    self as model, Failure, Outcome, effective_boolean, length_units,
};
use dfdl_model::value::Value;

use super::elements::{Held, element, name, simple};
use super::find::Found;
use super::tree::{NameTest, Node, Occurrences};
use super::{Evaluation, cast};
use crate::plan::{Count, Element, Function, Length, LengthUnits, Member, SimpleType, Term};
use crate::state::view::{Frame, Measure, Scope};
use crate::value::facets;

fn is_array(member: &Member) -> bool {
    member.element.is_some_and(|element| element.occurs.max > 1)
}

/// Whether the element has ended, or its prefix has told where it will.
fn has_length(frame: &Frame<'_>) -> bool {
    let prefixed = |element: &Element| {
        element.simple.is_none() && matches!(element.length, Length::Prefixed { .. })
    };
    matches!(frame.scope, Scope::Member { member, owner, .. } if owner.is_some() || member.element.is_some_and(prefixed))
}

fn number(value: u64) -> Value<'static> {
    Value::Int(value.into())
}

impl<'v> Evaluation<'v> {
    pub(super) fn apply(
        &self,
        function: Function,
        arguments: &'v [Term<'v>],
    ) -> Outcome<Value<'v>> {
        use Function::*;
        match (function, arguments) {
            (Exists, [nodes]) => self.selects_any(nodes).map(Value::Bool),
            (Empty, [nodes]) => self.selects_any(nodes).map(|exists| Value::Bool(!exists)),
            (Not, [nodes]) => self
                .truth(nodes, |value| matches!(value, Value::Bool(_)))
                .map(|truth| Value::Bool(!truth)),
            (Count, &[Term::Path(start, [])]) => self
                .array_length(self.start(start)?)
                .map(|count| number(count as u64)),
            (Count, [nodes]) => self.count(nodes).map(|count| number(count as u64)),
            (OccursIndex, []) => self.occurs_index().map(|index| number(index as u64)),
            (LocalName | NamespaceUri, [nodes]) => {
                let part = self.at_most_one(nodes, |node| {
                    Ok(node.occurrence().map(|(member, _)| match function {
                        LocalName => member.name.local.to_owned(),
                        _ => member.name.namespace.to_owned(),
                    }))
                })?;
                Ok(Value::Str(Cow::Owned(part.flatten().unwrap_or_default())))
            }
            (Nilled, [nodes]) => {
                let nillable =
                    |node: Node<'_>| element(node).is_some_and(|element| element.nil.is_some());
                let nil = self.at_most_one(nodes, |node| {
                    Ok(nillable(node) && matches!(self.held(node)?, Held::Nil))
                })?;
                Ok(Value::Bool(nil == Some(true)))
            }
            (CheckConstraints, [nodes]) => self.meets_constraints(nodes).map(Value::Bool),
            (ContentLength, [nodes, units]) => {
                self.length(nodes, Measure::Content, units).map(number)
            }
            (ValueLength, [nodes, units]) => self.length(nodes, Measure::Value, units).map(number),
            (LookAhead, [offset, bits]) => {
                Ok(self.site.look_ahead(self.bits(offset)?, self.bits(bits)?)?)
            }
            (CurrentPosition, [units]) => self.position(units).map(number),
            _ => Err(Failure::schema(format!(
                "`{}` cannot take these arguments",
                function.name()
            ))),
        }
    }

    pub(super) fn selects_any(&self, nodes: &'v Term<'v>) -> Outcome<bool> {
        match self.find_element(nodes) {
            Found::Nothing => Ok(false),
            Found::One(_) | Found::Several(_) => Ok(true),
            Found::Unsure => Ok(self.count(nodes)? > 0),
        }
    }

    /// Elements as a condition: false if there are none, or one that is nil. A single value
    /// decides for itself, if `decides` says so.
    pub(super) fn truth(
        &self,
        nodes: &'v Term<'v>,
        decides: fn(&Value<'_>) -> bool,
    ) -> Outcome<bool> {
        let judge = |value: Value<'_>| {
            if decides(&value) {
                effective_boolean(&value)
            } else {
                Ok(true)
            }
        };
        let stored = match self.find_element(nodes) {
            Found::Nothing => return Ok(false),
            Found::One(node) => self.stored_value(node),
            Found::Several(_) => return Ok(true),
            Found::Unsure if self.count(nodes)? > 1 => return Ok(true),
            Found::Unsure => None,
        };
        match stored.map_or_else(
            || self.at_most_one(nodes, |node| self.held(node)),
            |value| Ok(Some(Held::Value(value))),
        )? {
            None | Some(Held::Nil) => Ok(false),
            Some(Held::Complex) => Ok(true),
            Some(Held::Value(value)) => judge(value),
        }
    }

    /// `fn:count(..)`, with which published schemas ask how long the enclosing array is.
    fn array_length(&self, item: Node<'v>) -> Outcome<usize> {
        let (Some((member, _)), Some(parent)) = (item.occurrence(), item.parent()) else {
            return Ok(1);
        };
        let mut length = 1;
        if is_array(member) {
            let test = NameTest {
                key: member.name.key,
                namespace: Some(member.name.namespace),
            };
            let visit = &mut |occurrences: Occurrences<'v>| {
                length = length.max(occurrences.len());
                Ok(())
            };
            self.tree.children(parent, test, visit)?;
        }
        Ok(length)
    }

    fn occurs_index(&self) -> Outcome<usize> {
        // An array's own `occursCount` is evaluated outside all its occurrences.
        let counts = |member: &Member| {
            let count = member.element.map(|element| element.occurs.count);
            matches!(count, Some(Count::Expression(count)) if std::ptr::eq(count, self.expression))
        };
        let mut lineage = Node::at(Some(self.tree.origin)).lineage().enumerate();
        match lineage
            .find(|&(level, (member, _))| is_array(member) && !(level == 0 && counts(member)))
        {
            Some((_, (_, index))) => Ok(index + 1),
            None => Err(Failure::schema(
                "`dfdl:occursIndex` is called outside any array",
            )),
        }
    }

    fn meets_constraints(&self, nodes: &'v Term<'v>) -> Outcome<bool> {
        let meets = |node: Node<'_>, value: &Value<'_>| -> Outcome<bool> {
            let simple = simple(node)?;
            Ok(facets::check(
                simple.facets,
                value,
                simple.ty,
                &self.site.run.options.limits,
            )?
            .is_none())
        };
        if let Found::One(node) = self.find_element(nodes)
            && let Some(value) = self.stored_value(node)
        {
            return meets(node, &value);
        }
        let met = self.at_most_one(nodes, |node| match self.held(node)? {
            Held::Value(value) => meets(node, &value),
            Held::Nil | Held::Complex => simple(node).map(|_| true),
        });
        Ok(met? == Some(true))
    }

    fn units(&self, units: &'v Term<'v>) -> Outcome<LengthUnits> {
        match model::value(units, self)? {
            Value::Str(word) => length_units(&word),
            other => length_units(&other.to_string()),
        }
    }

    fn length(&self, nodes: &'v Term<'v>, measure: Measure, units: &'v Term<'v>) -> Outcome<u64> {
        let units = self.units(units)?;
        self.the_one(nodes, |node| match node.frame() {
            _ if element(node).is_some_and(|element| element.input_value().is_some()) => Ok(0),
            Some(frame) if has_length(frame) => {
                Ok(self.site.run.length_of(frame, measure, units)?)
            }
            _ => Err(Failure::schema(format!(
                "the length of `{}` is not known until it ends",
                name(node)
            ))),
        })
    }

    /// An argument of `dfdlx:lookAhead`.
    fn bits(&self, term: &'v Term<'v>) -> Outcome<u64> {
        let bits = cast(model::value(term, self)?, SimpleType::UnsignedInt)?;
        Ok(bits.to_i128().map_or(0, |bits| bits as u64))
    }

    /// Counted from 1.
    fn position(&self, units: &'v Term<'v>) -> Outcome<u64> {
        match self.units(units)? {
            _ if self.tree.augmented => Err(Failure::schema(
                "`dfdlx:currentPosition` cannot be used when unparsing",
            )),
            LengthUnits::Bits => Ok(self.site.ahead.at + 1),
            LengthUnits::Bytes => Ok(self.site.ahead.at / 8 + 1),
            LengthUnits::Characters => Err(Failure::schema("a position is in `bits` or `bytes`")),
        }
    }
}
