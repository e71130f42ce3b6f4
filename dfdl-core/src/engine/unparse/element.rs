//! Writing one occurrence of an element: its value and its framing (sections 9.7 and 12).

use dfdl_model::value::Value;

use super::Unparser;
use super::framing::Framed;
use super::group::OpenGroup;
use super::table::{Layout, Row, Shape, Table};
use crate::base::bits::BitBuffer;
use crate::base::fault::{Fault, Res};
use crate::plan::{DelimiterPolicy, Element, Expression, Length, NilValue, Simple, SimpleType};
use crate::state::run::{Ahead, logical_value};
use crate::state::view::{Content, Frame, View};
use crate::value::delimiter::InScope;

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
#[derive(Clone, Copy)]
pub(super) enum Item<'v> {
    Nil,
    Simple(&'v Value<'v>),
    Complex(Content<'v>, &'v Table),
    /// A value that is not known yet.
    Pending,
}

impl Unparser {
    /// Writes one occurrence of an element or a nested group.
    #[inline(never)]
    pub(super) fn term(&mut self, group: &OpenGroup<'_>, row: &Row, index: usize) -> Res<()> {
        let view = group.view(row, index);
        // Strict unparsing must see that a nillable element is not written as nil.
        let is_bare = row.shape == Shape::Group
            || row.shape == Shape::Content && !(self.strict && row.is_nillable);
        let Some(content) = is_bare.then(|| group.content_of(row, &view)).flatten() else {
            return self.element(group, row, index, &view);
        };
        // It owns nothing, and to drop it would take a call.
        std::mem::forget(view);
        let frame = &group.frame_of(row.position, index);
        if let Some(element) = group.content.group.members[row.position].element {
            self.align(frame, element.framing, element.framing.alignment)?;
        }
        let (start, doubts) = (self.pos(), self.doubts);
        self.group(frame, group.scope, content, row.inner(content.group))?;
        if self.run.lengths.may_be_wanted(row.key) && row.shape == Shape::Content {
            self.record_both(frame, start, doubts);
        }
        Ok(())
    }

    /// Writes an occurrence of any element.
    #[inline(never)]
    pub(super) fn element<'g>(
        &mut self,
        group: &OpenGroup<'g>,
        row: &Row,
        index: usize,
        view: &View<'g>,
    ) -> Res<()> {
        let frame = &group.frame_of(row.position, index);
        let Some(element) = group.content.group.members[row.position].element else {
            return Err(self.fault(
                frame,
                Fault::schema("a hidden group cannot depend on a type parameter"),
            ));
        };
        let it = &Occurrence {
            frame,
            element,
            layout: &row.layout,
            scope: group.scope,
        };
        match (view, element.simple.and_then(|simple| simple.output)) {
            (_, Some(expression)) => self.calculated(it, group, row, expression)?,
            (View::Simple(value), _) if element.simple.is_some() => {
                self.valued(it, group, row, value)?
            }
            (View::Invalid(fault), _) => return Err(self.fault(frame, fault.clone())),
            (View::Nil, _) => self.represented(it, Item::Nil)?,
            _ => match group.content_of(row, view) {
                Some(content) => {
                    self.framed(it, Item::Complex(content, row.inner(content.group)))?
                }
                None => self.unstored(it, group, row)?,
            },
        }
        match element.statements {
            Some(statements) if !statements.set_variables.is_empty() => {
                self.assignments += 1;
                let set = self.run.set_variables(statements, frame, Ahead::NONE);
                self.settle(frame, set)
            }
            _ => Ok(()),
        }
    }

    /// Writes a simple element that stores nothing, with its default (section 9.7).
    #[inline(never)]
    fn unstored(&mut self, it: &Occurrence<'_>, group: &OpenGroup<'_>, row: &Row) -> Res<()> {
        let Occurrence { frame, element, .. } = *it;
        match (element.input_value(), element.simple) {
            (Some(expression), _) if self.run.options.validate => {
                self.calculated(it, group, row, expression)
            }
            (Some(_), _) => self.represented(it, Item::Pending),
            _ if element.nil.is_some_and(|nil| nil.is_default) => self.represented(it, Item::Nil),
            (
                _,
                Some(&Simple {
                    default: Some(default),
                    ty,
                    ..
                }),
            ) => {
                let value = self.settle(frame, logical_value(default, ty))?;
                self.valued(it, group, row, &value)
            }
            _ => Err(self.fault(
                frame,
                Fault::schema("a hidden element needs a default or an `outputValueCalc`"),
            )),
        }
    }

    #[inline]
    fn calculated(
        &mut self,
        it: &Occurrence<'_>,
        group: &OpenGroup<'_>,
        row: &Row,
        expression: &Expression,
    ) -> Res<()> {
        let site = self.site(it.frame);
        let value = match site.evaluate(expression) {
            Ok(Value::Int(number)) => return self.valued(it, group, row, &Value::Int(number)),
            other => other.map(Value::into_owned),
        };
        match self.eventually(it.frame, value)? {
            Some(value) => self.valued(it, group, row, &value),
            None => self.represented(it, Item::Pending),
        }
    }

    /// Writes a simple element that has this value in the infoset.
    #[inline(never)]
    fn valued(
        &mut self,
        it: &Occurrence<'_>,
        group: &OpenGroup<'_>,
        row: &Row,
        logical: &Value<'_>,
    ) -> Res<()> {
        let (frame, mut value, number);
        (frame, value) = (it.frame, logical);
        if let Some(simple) = it.element.simple {
            if self.run.options.validate {
                let offset = self.origin.wrapping_add(self.pos());
                let checked = self.run.validate_value(simple, logical, frame, offset);
                self.settle(frame, checked)?;
            }
            if simple.rep_type.is_some() {
                let Some(rep) = group.content.rep_value(row.position, logical) else {
                    return Err(self.fail(
                        frame,
                        format!("`{logical}` is not one of the element's enumerated values"),
                    ));
                };
                number = Value::Int(rep);
                value = &number;
            }
        }
        let is_unframed = matches!(row.shape, Shape::Stored | Shape::Derived)
            && !(self.strict && row.is_nillable);
        match is_unframed && self.narrow(it, value) {
            true => Ok(()),
            false => self.represented(it, Item::Simple(value)),
        }
    }

    /// Writes the representation, which an element with `inputValueCalc` lacks.
    #[inline]
    fn represented(&mut self, it: &Occurrence<'_>, item: Item<'_>) -> Res<()> {
        if it.element.input_value().is_none() {
            return self.framed(it, item);
        }
        self.record_both(it.frame, self.pos(), self.doubts);
        Ok(())
    }

    #[inline(never)]
    fn framed(&mut self, it: &Occurrence<'_>, item: Item<'_>) -> Res<()> {
        let Occurrence { frame, element, .. } = *it;
        let (mut policy, mut equals_nil, pending) = (DelimiterPolicy::Both, None, self.pending);
        let nil_value;
        let mut item = item;
        if let Some(nil) = element.nil {
            match (item, nil.value, element.simple) {
                (
                    Item::Nil,
                    NilValue::Logical {
                        values: [first, ..],
                        ..
                    },
                    Some(simple),
                ) => {
                    nil_value = self.settle(frame, logical_value(*first, simple.ty))?;
                    item = Item::Simple(&nil_value);
                }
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
        if let Some(equals_nil) = equals_nil.filter(|_| self.pending <= pending) {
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
