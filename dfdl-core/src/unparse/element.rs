//! Writing one occurrence of an element: its value and its framing (sections 9.7 and 12).

use dfdl_model::value::Value;

use super::Unparser;
use crate::bits::BitBuffer;
use crate::fault::{Fault, Res};
use crate::plan::{DelimiterPolicy, Element, Length, NilValue, Simple};
use crate::reflect::{Content, Frame, Measure, Scope, View};
use crate::run::{Ahead, Span, logical_value};

/// What an occurrence has in the augmented infoset.
pub(super) enum Item<'v> {
    Nil,
    Simple(&'v Simple<'v>, Value<'v>),
    Complex(Content<'v>),
    /// A value that a later pass will know.
    Pending,
}

impl Unparser {
    /// Writes one occurrence of an element or a nested group.
    pub(super) fn term(
        &mut self,
        parent: &Frame<'_>,
        owner: Content<'_>,
        position: usize,
        index: usize,
        view: View<'_>,
    ) -> Res<()> {
        let member = &owner.group.members[position];
        let frame = &Frame {
            parent: Some(parent),
            scope: Scope::Member {
                member,
                index,
                owner: Some((owner, position)),
            },
        };
        let element = match (member.element, &view) {
            (Some(element), _) => element,
            (None, &View::Complex(content)) => return self.group(frame, content),
            (None, _) => {
                return Err(self.fault(
                    frame,
                    Fault::schema("a hidden group cannot depend on a type parameter"),
                ));
            }
        };
        let mut item = self.item(frame, element, view)?;
        if let Item::Simple(simple, value) = &mut item {
            if self.run.options.validate {
                let checked = self.run.validate_value(
                    simple,
                    value,
                    frame,
                    self.origin.wrapping_add(self.pos()),
                );
                self.settle(frame, checked)?;
            }
            if simple.rep_type.is_some() {
                match owner.rep_value(position, value) {
                    Some(number) => *value = Value::Int(number),
                    None => {
                        return Err(self.fail(
                            frame,
                            format!("`{value}` is not one of the element's enumerated values"),
                        ));
                    }
                }
            }
        }
        if element.input_value().is_none() {
            self.framed(frame, element, item)?;
        } else {
            let nothing = self.since(self.pos());
            self.record(frame, Measure::Value, nothing, None, self.doubts);
            self.record(frame, Measure::Content, nothing, None, self.doubts);
        }
        let set = element.statements.map_or(Ok(()), |statements| {
            self.run.set_variables(statements, frame, Ahead::NONE)
        });
        self.settle(frame, set)
    }

    /// The calculated, stored or default value (section 9.7).
    #[inline]
    fn item<'v>(
        &mut self,
        frame: &Frame<'_>,
        element: &'v Element<'v>,
        view: View<'v>,
    ) -> Res<Item<'v>> {
        let calculation = element.simple.and_then(|simple| simple.output).or(element
            .input_value()
            .filter(|_| matches!(view, View::Blank)));
        Ok(match (element.simple, calculation, view) {
            (Some(_), Some(_), View::Blank)
                if element.input_value().is_some() && !self.run.options.validate =>
            {
                Item::Pending
            }
            (Some(simple), Some(expression), _) => {
                let value = self.at(frame, |site| {
                    site.evaluate(expression).map(Value::into_owned)
                })?;
                value.map_or(Item::Pending, |value| Item::Simple(simple, value))
            }
            (Some(simple), _, View::Simple(value)) => Item::Simple(simple, value),
            (_, _, View::Complex(content)) => Item::Complex(content),
            (_, _, View::Invalid(fault)) => return Err(self.fault(frame, fault)),
            (_, _, View::Nil) => Item::Nil,
            (_, _, View::Blank) if element.nil.is_some_and(|nil| nil.is_default) => Item::Nil,
            (
                Some(
                    simple @ &Simple {
                        default: Some(default),
                        ..
                    },
                ),
                _,
                View::Blank,
            ) => Item::Simple(
                simple,
                self.settle(frame, logical_value(default, simple.ty))?,
            ),
            _ => {
                return Err(self.fault(
                    frame,
                    Fault::schema("a hidden element needs a default or an `outputValueCalc`"),
                ));
            }
        })
    }

    #[inline]
    fn framed<'v>(
        &mut self,
        frame: &Frame<'_>,
        element: &'v Element<'v>,
        mut item: Item<'v>,
    ) -> Res<()> {
        let framing = element.framing;
        let mut policy = DelimiterPolicy::Both;
        let equals_nil = match (element.nil.filter(|_| self.strict), &item) {
            (Some(nil), Item::Simple(simple, value)) => {
                Some(self.equals_nil(frame, element, nil, simple, value)?)
            }
            (Some(_), Item::Complex(_)) => Some(false),
            _ => None,
        };
        let pending = self.pending;
        if let (Item::Nil, Some(nil)) = (&item, element.nil) {
            match (nil.value, element.simple) {
                (
                    NilValue::Logical {
                        values: [first, ..],
                        ..
                    },
                    Some(simple),
                ) => {
                    item = Item::Simple(
                        simple,
                        self.settle(frame, logical_value(*first, simple.ty))?,
                    )
                }
                _ => policy = nil.delimiters,
            }
        }
        let is_nil = matches!(item, Item::Nil);
        self.leading_alignment(frame, framing)?;
        let outside = self.pos();
        if policy.has_initiator() {
            self.initiator(frame, framing)?;
        }
        let role = element.terminator_role();
        let terminator = self.prepare(frame, framing.terminator, framing.bit_order, Some(role))?;
        let (start, doubts) = (self.pos(), self.doubts);
        let (content, codec) =
            self.within(terminator.as_ref(), |unparser| match element.length {
                Length::Prefixed {
                    prefix,
                    includes_prefix,
                    units,
                } => unparser.prefixed(frame, element, item, prefix, includes_prefix, units),
                _ => unparser.content(frame, element, item),
            })?;
        // Empty content keeps its delimiters where it would read back as nil without them.
        let looks_nil = element.nil.is_some_and(|nil| {
            matches!(nil.value, NilValue::Empty) && nil.delimiters == element.empty_delimiters
        });
        // So does complex content of implicit length, which a parser cannot tell to be empty
        // before it reads the initiator (section 9.3.2).
        let keeps_delimiters = is_nil || looks_nil || matches!(element.length, Length::Content);
        if content.bits() == 0 && self.doubts == doubts && !keeps_delimiters {
            policy = element.empty_delimiters;
        }
        if let Some(equals_nil) = equals_nil.filter(|_| self.pending == pending) {
            self.check_not_nil(frame, element, equals_nil, policy, (content, codec))?;
        }
        if !policy.has_initiator() && start > outside {
            let initiator = Span {
                start: outside,
                end: start,
            };
            self.splice(initiator, &BitBuffer::new(), framing.bit_order);
        }
        self.delimiter(
            frame,
            framing,
            terminator.as_ref().filter(|_| policy.has_terminator()),
        )?;
        self.fill(frame, framing, framing.trailing_skip)
    }
}
