//! The generic value, which holds the content of any group of a loaded schema.
//!
//! A group costs one allocation, and its fields are also the slots that the parser fills.

use std::borrow::Cow;
use std::mem;

use dfdl_model::value::Value;
use smallvec::SmallVec;

use super::enumeration::not_enumerated;
use super::slots::Full;
use super::{FillSlots, Input, Slot, Target};
use crate::base::fault::{Fault, Halt, Res};
use crate::plan::{Cache, Group, GroupKind, Link, Member};
use crate::state::run::DOCUMENT;
use crate::state::view::{Content, Fields, View};

/// So many absent members, if they are also half of all, are worth a copy of the others.
const FEWEST_LEFT_OUT: usize = 2;

static CACHE: Cache = Cache::new();

/// Stands for a type that depends on a type parameter. No data matches a choice with no branches.
static UNKNOWN: Group = Group {
    cache: &CACHE,
    kind: GroupKind::Choice {
        length: None,
        dispatch: None,
    },
    members: &[],
    ..DOCUMENT
};

/// The content of a sequence or a choice. Both its plan and its data live for `'a`.
#[derive(Clone)]
pub struct GenericGroup<'a> {
    plan: &'a Group<'a>,
    /// In the order of the members, of which absent ones may be left out. A choice has its branch alone.
    fields: Box<[GenericField<'a>]>,
}

/// The occurrences of one member.
#[derive(Clone)]
pub struct GenericField<'a> {
    stored: Stored<'a>,
    member: &'a Member<'a>,
    /// The member's index in its group.
    position: u32,
    committed: bool,
    full: Full,
}

#[derive(Clone, Default)]
enum Stored<'a> {
    #[default]
    Nothing,
    /// Stands for a value that `outputValueCalc` will compute.
    Placeholder,
    Nil,
    Simple(Value<'a>),
    Complex(GenericGroup<'a>),
    /// A field takes this form only when a second occurrence is opened.
    Array(Box<Array<'a>>),
}

#[derive(Clone)]
struct Array<'a> {
    done: Committed<'a>,
    next: GenericField<'a>,
}

/// The committed occurrences of an array.
#[derive(Clone)]
struct Committed<'a> {
    items: Vec<Stored<'a>>,
    full: Full,
}

impl<'a> GenericGroup<'a> {
    /// Makes empty slots and has them filled, as [`DfdlParse::build`](super::DfdlParse::build) does.
    #[inline(always)]
    pub fn build(plan: &'a Group<'a>, branch: usize, fill: FillSlots<'_, 'a>) -> Res<Self> {
        let field = |(position, member)| GenericField::new(member, position);
        let fields = if let GroupKind::Choice { .. } = plan.kind {
            let member = plan.members.get(branch).ok_or(Halt::Failed)?;
            let mut fields = Box::new([field((branch, member))]);
            fill(&mut [&mut fields[0]])?;
            fields
        } else {
            let mut fields: Box<[_]> = plan.members.iter().enumerate().map(field).collect();
            {
                // It is filled in place: `collect` would copy all of its room.
                let mut slots = SmallVec::<[_; 32]>::new();
                slots.extend(fields.iter_mut().map(|field| field as &mut dyn Slot<'a>));
                fill(&mut slots)?;
            }
            without_absent(fields)
        };
        Ok(Self { plan, fields })
    }

    /// The view through which expressions, the unparser and the infoset writers read it.
    #[inline]
    pub fn content(&self) -> Content<'_> {
        Content {
            group: self.plan,
            fields: Some(self),
            base: 0,
        }
    }

    #[inline]
    fn field(&self, member: usize) -> Option<&GenericField<'a>> {
        match self.fields.get(member) {
            Some(field) if field.position as usize == member => Some(field),
            _ => {
                let found =
                    (self.fields).binary_search_by_key(&member, |field| field.position as usize);
                self.fields.get(found.ok()?)
            }
        }
    }
}

/// Leaves out the absent fields of a sequence that has many.
#[inline]
fn without_absent<'a>(mut fields: Box<[GenericField<'a>]>) -> Box<[GenericField<'a>]> {
    let absent = fields.iter().filter(|field| field.is_absent()).count();
    if absent < FEWEST_LEFT_OUT.max(fields.len() / 2) {
        return fields;
    }
    let mut present = Vec::with_capacity(fields.len() - absent);
    for field in fields.iter_mut().filter(|field| !field.is_absent()) {
        present.push(mem::replace(field, GenericField::new(field.member, 0)));
    }
    // There is nothing left to drop.
    fields.into_iter().for_each(mem::forget);
    present.into_boxed_slice()
}

impl Fields for GenericGroup<'_> {
    fn count(&self, member: usize) -> usize {
        self.field(member).map_or(0, Slot::count)
    }

    fn get(&self, member: usize, index: usize) -> View<'_> {
        match self.field(member) {
            Some(field) => field.get(index),
            None => View::Blank,
        }
    }

    fn absent(&self) -> u64 {
        let present = self.fields.iter().filter(|field| !field.is_absent());
        !present.fold(0, |bits, field| bits | 1_u64.unbounded_shl(field.position))
    }

    #[inline]
    fn branch(&self) -> usize {
        self.fields
            .first()
            .map_or(0, |field| field.position as usize)
    }
}

impl<'a> GenericField<'a> {
    /// An empty slot for the member at `position` in its group.
    #[inline]
    pub fn new(member: &'a Member<'a>, position: usize) -> Self {
        Self {
            stored: Stored::Nothing,
            member,
            position: position as u32,
            committed: false,
            full: Full,
        }
    }

    #[inline]
    fn is_absent(&self) -> bool {
        matches!(self.stored, Stored::Nothing)
    }

    /// The complex value that was put in the open place.
    pub fn into_group(self) -> Option<GenericGroup<'a>> {
        match self.stored {
            Stored::Complex(group) => Some(group),
            _ => None,
        }
    }

    /// Each committed occurrence by itself, as the only content of a group with this plan.
    pub fn into_occurrences(self, plan: &'a Group<'a>) -> impl Iterator<Item = GenericGroup<'a>> {
        let (member, position) = (self.member, self.position as usize);
        let items = match self.stored {
            Stored::Array(array) => array.done.items,
            only => Vec::from_iter(self.committed.then_some(only)),
        };
        items.into_iter().map(move |stored| GenericGroup {
            plan,
            fields: Box::new([Self {
                stored,
                committed: true,
                ..Self::new(member, position)
            }]),
        })
    }

    #[inline(always)]
    fn add(&mut self, value: Value<'a>) -> bool {
        let simple = self.member.element.and_then(|element| element.simple);
        let is_stored_as_is = matches!(self.member.content, Link::None)
            && simple.is_some_and(|own| own.rep_map.is_none());
        match &mut self.stored {
            Stored::Nothing if is_stored_as_is => {
                // There is nothing to drop.
                mem::forget(mem::replace(&mut self.stored, Stored::Simple(value)));
                self.committed = true;
            }
            Stored::Array(array) if is_stored_as_is => array.done.items.push(Stored::Simple(value)),
            _ => return self.convert_and_add(value),
        }
        true
    }

    #[inline(never)]
    fn convert_and_add(&mut self, value: Value<'a>) -> bool {
        let is_taken = self.open().1.set_value(value).is_ok();
        if is_taken {
            self.commit();
        }
        is_taken
    }

    #[inline(never)]
    fn become_array(&mut self) {
        let mut items = Vec::with_capacity(8);
        items.push(mem::take(&mut self.stored));
        self.stored = Stored::Array(Box::new(Array {
            done: Committed { items, full: Full },
            next: Self::new(self.member, self.position as usize),
        }));
    }
}

impl Stored<'_> {
    #[inline(always)]
    fn view(&self) -> View<'_> {
        match self {
            // The commonest values are made in place.
            Self::Simple(Value::Str(text)) => View::Simple(Value::Str(Cow::Borrowed(text))),
            &Self::Simple(Value::Int(number)) => View::Simple(Value::Int(number)),
            Self::Simple(value) => View::Simple(value.reborrow()),
            Self::Complex(group) => View::Complex(group.content()),
            Self::Nil => View::Nil,
            Self::Nothing | Self::Placeholder | Self::Array(_) => View::Blank,
        }
    }
}

impl<'a> Slot<'a> for GenericField<'a> {
    fn push(&mut self, value: Option<Value<'a>>) -> bool {
        value.is_some_and(|value| self.add(value))
    }

    fn push_integer(&mut self, integer: i128) -> bool {
        self.add(Value::Int(integer))
    }

    fn push_text(&mut self, text: &'a str) -> bool {
        self.add(Value::Str(text.into()))
    }

    #[inline]
    fn count(&self) -> usize {
        match &self.stored {
            Stored::Array(array) => array.done.items.len(),
            _ => self.committed.into(),
        }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> View<'_> {
        let stored = match &self.stored {
            Stored::Array(array) if index < array.done.items.len() => &array.done.items[index],
            only if self.committed && index == 0 => only,
            _ => return View::Blank,
        };
        stored.view()
    }

    fn open(&mut self) -> (Option<&dyn Slot<'a>>, &mut dyn Target<'a>) {
        if !self.committed {
            return (None, self);
        }
        let repeats = (self.member.element).is_some_and(|element| element.occurs.can_repeat());
        if repeats && !matches!(self.stored, Stored::Array(_)) {
            self.become_array();
        }
        match &mut self.stored {
            Stored::Array(array) => (Some(&array.done), &mut array.next),
            _ => (None, &mut self.full),
        }
    }

    fn commit(&mut self) {
        match &mut self.stored {
            Stored::Nothing => {}
            Stored::Array(array) => match mem::take(&mut array.next.stored) {
                Stored::Nothing => {}
                item => array.done.items.push(item),
            },
            _ => self.committed = true,
        }
    }

    fn needs_placeholders(&self) -> bool {
        false
    }
}

impl<'a> Slot<'a> for Committed<'a> {
    fn count(&self) -> usize {
        self.items.len()
    }

    #[inline]
    fn get(&self, index: usize) -> View<'_> {
        self.items.get(index).map_or(View::Blank, Stored::view)
    }

    fn open(&mut self) -> (Option<&dyn Slot<'a>>, &mut dyn Target<'a>) {
        (None, &mut self.full)
    }

    fn commit(&mut self) {}
}

impl<'a> Target<'a> for GenericField<'a> {
    fn set_value(&mut self, value: Value<'a>) -> Result<(), Fault> {
        let Some(simple) = self.member.element.and_then(|element| element.simple) else {
            return Err(Input::Value(value).refusal());
        };
        self.stored = Stored::Simple(match (simple.rep_map, value) {
            (None, value) => match self.member.content {
                Link::Converted(convert) => {
                    convert(value.into_owned()).map_err(Fault::processing)?
                }
                _ => value,
            },
            (Some(map), Value::Str(name)) if map.integer_of(&name).is_some() => Value::Str(name),
            (Some(map), value) => {
                let name = value.to_i128().and_then(|integer| map.name_of(integer));
                Value::Str(Cow::Borrowed(name.ok_or_else(not_enumerated)?))
            }
        });
        Ok(())
    }

    fn set_placeholder(&mut self) -> Result<(), Fault> {
        self.stored = Stored::Placeholder;
        Ok(())
    }

    fn set_nil(&mut self) -> Result<(), Fault> {
        if (self.member.element).is_none_or(|element| element.nil.is_none()) {
            return Err(Input::Nil.refusal());
        }
        self.stored = Stored::Nil;
        Ok(())
    }

    fn set_content(&mut self, branch: usize, fill: FillSlots<'_, 'a>) -> Res<()> {
        let plan = self.member.content.group().ok_or(Halt::Failed)?;
        // Without the old value to drop in between, the new one is stored straight from registers.
        self.clear();
        let group = GenericGroup::build(plan, branch, fill)?;
        mem::forget(mem::replace(&mut self.stored, Stored::Complex(group)));
        Ok(())
    }

    fn plan(&self) -> Option<&'static Group<'static>> {
        let is_simple = (self.member.element).is_some_and(|element| element.simple.is_some());
        (!is_simple).then_some(&UNKNOWN)
    }

    fn view(&self) -> View<'_> {
        self.stored.view()
    }

    #[inline]
    fn clear(&mut self) {
        if !self.is_absent() {
            self.stored = Stored::Nothing;
        }
    }
}
