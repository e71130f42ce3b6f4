//! Writing one occurrence of an element: its value and its framing (sections 9.7 and 12).

use dfdl_model::value::Value;

use super::Unparser;
use super::framing::Framed;
use super::group::OpenGroup;
use super::table::{Layout, Row, Shape, Table};
use crate::bits::BitBuffer;
use crate::delimiter::InScope;
use crate::fault::{Fault, Res};
use crate::plan::{DelimiterPolicy, Element, Length, NilValue, Simple, SimpleType};
use crate::reflect::{Content, Frame, View};
use crate::run::{Ahead, logical_value};

/// The occurrence of an element that is being written.
#[derive(Clone, Copy)]
pub(super) struct Occurrence<'o> {
    pub frame: &'o Frame<'o>,
    pub element: &'o Element<'o>,
    pub layout: &'o Layout,
    /// The delimiters that a parser would look for in its content.
    pub scope: &'o InScope<'o>,
}

impl Occurrence<'_> {
    /// The type of a simple value in the data.
    #[inline]
    pub fn ty(&self) -> SimpleType {
        (self.element.simple).map_or(SimpleType::String, |simple| {
            simple.rep_type.unwrap_or(simple.ty)
        })
    }

    #[inline(always)]
    pub fn framed(&self) -> Framed<'_> {
        Framed {
            frame: self.frame,
            framing: self.element.framing,
            delimiters: &self.layout.delimiters,
            scope: self.scope,
        }
    }
}

/// What an occurrence has in the augmented infoset.
pub(super) enum Item<'v> {
    Nil,
    Simple(Value<'v>),
    Complex(Content<'v>, &'v Table),
    /// A value that is not known yet.
    Pending,
}

impl Unparser {
    /// Writes one occurrence of an element or a nested group.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn term(
        &mut self,
        group: &OpenGroup<'_>,
        row: &Row,
        position: usize,
        index: usize,
        view: View<'_>,
    ) -> Res<()> {
        let (frame, member) = (
            &group.frame_of(position, index),
            &group.content.group.members[position],
        );
        let Some(element) = member.element else {
            return match view {
                View::Complex(content) => {
                    self.group(frame, group.scope, content, row.inner(content.group))
                }
                _ => Err(self.fault(
                    frame,
                    Fault::schema("a hidden group cannot depend on a type parameter"),
                )),
            };
        };
        let it = &Occurrence {
            frame,
            element,
            layout: &row.layout,
            scope: group.scope,
        };
        // Strict unparsing must see that a nillable element is not written as nil.
        let may_be_nil = self.strict && element.nil.is_some();
        match (row.shape, &view) {
            (Shape::Stored, View::Simple(value))
                if !may_be_nil
                    && !self.run.options.validate
                    && self.is_at_alignment(element.framing)
                    && self.narrow(it, value) =>
            {
                Ok(())
            }
            (Shape::Content, &View::Complex(content)) if !may_be_nil => {
                self.align(frame, element.framing, element.framing.alignment)?;
                self.unboxed(it, content, row.inner(content.group))
            }
            (Shape::Nothing, View::Simple(_) | View::Blank) if !self.run.options.validate => {
                self.record_both(frame, self.pos(), self.doubts);
                Ok(())
            }
            _ => self.element(it, row, (group.content, position), view),
        }
    }

    /// Writes any element, which is the member at `position` of `owner`.
    #[inline(never)]
    fn element(
        &mut self,
        it: &Occurrence<'_>,
        row: &Row,
        (owner, position): (Content<'_>, usize),
        view: View<'_>,
    ) -> Res<()> {
        let Occurrence { frame, element, .. } = *it;
        let mut item = self.item(it, row, view)?;
        if let (Item::Simple(value), Some(simple)) = (&mut item, element.simple) {
            if self.run.options.validate {
                let offset = self.origin.wrapping_add(self.pos());
                let checked = self.run.validate_value(simple, value, frame, offset);
                self.settle(frame, checked)?;
            }
            if simple.rep_type.is_some() {
                let Some(number) = owner.rep_value(position, value) else {
                    return Err(self.fail(
                        frame,
                        format!("`{value}` is not one of the element's enumerated values"),
                    ));
                };
                *value = Value::Int(number);
            }
            if row.shape == Shape::Derived
                && element.nil.is_none()
                && self.is_at_alignment(element.framing)
                && self.narrow(it, value)
            {
                return Ok(());
            }
        }
        if element.input_value().is_none() {
            self.framed(it, item)?;
        } else {
            self.record_both(frame, self.pos(), self.doubts);
        }
        match element.statements {
            Some(statements) if !statements.set_variables.is_empty() => {
                let set = self.run.set_variables(statements, frame, Ahead::NONE);
                self.settle(frame, set)
            }
            _ => Ok(()),
        }
    }

    /// The calculated, stored or default value (section 9.7).
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item<'v>(&mut self, it: &Occurrence<'v>, row: &'v Row, view: View<'v>) -> Res<Item<'v>> {
        let Occurrence { frame, element, .. } = *it;
        let calculation = match (element.simple.and_then(|simple| simple.output), &view) {
            (None, View::Blank)
                if element.input_value().is_some() && !self.run.options.validate =>
            {
                return Ok(Item::Pending);
            }
            (None, View::Blank) => element.input_value(),
            (output, _) => output,
        };
        if let Some(expression) = calculation {
            let value = self.at(frame, |site| {
                site.evaluate(expression).map(Value::into_owned)
            })?;
            return Ok(value.map_or(Item::Pending, Item::Simple));
        }
        Ok(match (element.simple, view) {
            (Some(_), View::Simple(value)) => Item::Simple(value),
            (_, View::Complex(content)) => Item::Complex(content, row.inner(content.group)),
            (_, View::Invalid(fault)) => return Err(self.fault(frame, fault)),
            (_, View::Nil) => Item::Nil,
            (_, View::Blank) if element.nil.is_some_and(|nil| nil.is_default) => Item::Nil,
            (
                Some(&Simple {
                    default: Some(default),
                    ty,
                    ..
                }),
                View::Blank,
            ) => Item::Simple(self.settle(frame, logical_value(default, ty))?),
            _ => {
                return Err(self.fault(
                    frame,
                    Fault::schema("a hidden element needs a default or an `outputValueCalc`"),
                ));
            }
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn framed<'v>(&mut self, it: &Occurrence<'v>, mut item: Item<'v>) -> Res<()> {
        let Occurrence { frame, element, .. } = *it;
        let (mut policy, mut equals_nil, pending) = (DelimiterPolicy::Both, None, self.pending);
        if let Some(nil) = element.nil {
            match (&item, nil.value, element.simple) {
                (
                    Item::Nil,
                    NilValue::Logical {
                        values: [first, ..],
                        ..
                    },
                    Some(simple),
                ) => item = Item::Simple(self.settle(frame, logical_value(*first, simple.ty))?),
                (Item::Nil, ..) => policy = nil.delimiters,
                (Item::Simple(value), ..) if self.strict => {
                    equals_nil = Some(self.equals_nil(it, value)?)
                }
                (Item::Complex(..), ..) if self.strict => equals_nil = Some(false),
                _ => {}
            }
        }
        let framed = &it.framed();
        let (initiator, terminator) =
            self.open_framing(framed, policy, element.terminator_role())?;
        let (doubts, inside) = (self.doubts, terminator.added_to(it.scope));
        let inner = &Occurrence {
            scope: inside.as_ref().unwrap_or(it.scope),
            ..*it
        };
        let (content, codec) = self.prefixed_content(inner, &item)?;
        if content.bits() == 0 && self.doubts == doubts && !keeps_delimiters(element, &item) {
            policy = element.empty_delimiters;
        }
        if let Some(equals_nil) = equals_nil.filter(|_| self.pending == pending) {
            self.check_not_nil(it, equals_nil, policy, (content, codec))?;
        }
        if !policy.has_initiator() && initiator.bits() > 0 {
            self.splice(initiator, &BitBuffer::new(), element.framing.bit_order);
        }
        self.close_framing(
            framed,
            Some(&terminator).filter(|_| policy.has_terminator()),
        )
    }
}

/// Whether content of zero length has its delimiters whatever `emptyValueDelimiterPolicy` says.
fn keeps_delimiters(element: &Element, item: &Item<'_>) -> bool {
    // Without them it would read back as nil.
    let looks_nil = (element.nil).is_some_and(|nil| {
        matches!(nil.value, NilValue::Empty) && nil.delimiters == element.empty_delimiters
    });
    // A parser cannot tell that complex content of implicit length is empty before it reads the
    // initiator (section 9.3.2).
    matches!(item, Item::Nil) || looks_nil || matches!(element.length, Length::Content)
}
