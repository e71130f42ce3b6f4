//! What a field's type turns out to be, which the derive of the type around it cannot see.
//!
//! That derive plans the field as a complex element. While its plan is compiled, [`element_of`] makes
//! it a simple one if the type is an enum that stands for an integer.

use super::message::Message;
use super::{
    Complex, DfdlParse, DfdlUnparse, Enumeration, FillSlots, Input, Make, ReadCopy, ReadDirect,
    Show,
};
use crate::base::fault::{Fault, Halt, Res};
use crate::engine::direct::Direct;
use crate::plan::{Element, Framing, Group, Length, Link, SimpleForm};
use crate::state::view::{Fields, View};

#[derive(Clone, Copy)]
pub enum FieldType {
    Group(fn() -> &'static Group<'static>),
    /// An enum that stands for an integer, with the plan of a document that is one such integer.
    Number(&'static Group<'static>),
    /// An enum that derives `DfdlEnum`, which a field must name with `ref`.
    Format,
}

impl FieldType {
    /// Through this, a type that is not derived is said to lack `DfdlUnparse`, and not its supertrait.
    pub const fn of<T: DfdlUnparse>() -> Self {
        T::FIELD_TYPE
    }

    pub const fn link(self) -> Link<'static> {
        match self {
            Self::Group(plan) => Link::Derived(plan),
            Self::Number(_) | Self::Format => Link::None,
        }
    }

    pub(crate) const fn is_number(self) -> bool {
        matches!(self, Self::Number(_))
    }
}

/// The plan of a `field` that has this type, which the error names if there can be none.
#[track_caller]
pub const fn element_of(
    planned: &Element<'static>,
    ty: FieldType,
    field: &str,
    name: &str,
) -> Element<'static> {
    let mistake = match ty {
        FieldType::Group(_) => return *planned,
        FieldType::Number(document) => match as_number(planned, number_in(document)) {
            Ok(element) => return element,
            Err(advice) => Message::of(&["`", name, "` is an integer, so `", field, "` ", advice]),
        },
        FieldType::Format => Message::of(&[
            "`",
            name,
            "` derives `DfdlEnum`, so `",
            field,
            "` needs `#[dfdl(ref = ",
            name,
            ")]`",
        ]),
    };
    panic!("{}", mistake.as_str())
}

const fn number_in(document: &Group<'static>) -> &'static Element<'static> {
    match document.members[0].element {
        Some(element) => element,
        None => &Element::PLAIN,
    }
}

/// The element of a number, with the occurrences, framing and statements of its field.
const fn as_number(
    field: &Element<'static>,
    number: &Element<'static>,
) -> Result<Element<'static>, &'static str> {
    if !matches!(field.length, Length::Content | Length::Delimited) {
        return Err("takes no length: put that on the enum");
    }
    if field.nil.is_some() {
        return Err("cannot be nillable: give the enum a variant for nil");
    }
    let is_same_order = field.framing.bit_order as u8 == number.framing.bit_order as u8;
    let (framing, empty_delimiters) = if adds_nothing(field.framing, number.framing) {
        (number.framing, number.empty_delimiters)
    } else if is_same_order && adds_nothing(number.framing, field.framing) {
        (field.framing, field.empty_delimiters)
    } else {
        return Err(
            "and the enum cannot both have framing, or differ in `bit_order`: put it all on one",
        );
    };
    let statements = match (field.statements, number.statements) {
        (Some(_), Some(_)) => {
            return Err("and the enum cannot both have statements: put them all on one");
        }
        (None, statements) | (statements, None) => statements,
    };
    Ok(Element {
        occurs: field.occurs,
        floating: field.floating,
        framing,
        empty_delimiters,
        statements,
        ..*number
    })
}

/// Whether `framing` is no more than an alignment that `other` has too.
const fn adds_nothing(framing: &Framing<'_>, other: &Framing<'_>) -> bool {
    framing.is_empty()
        && other.alignment.is_multiple_of(framing.alignment)
        && (other.leading_skip == 0 || framing.alignment == 1)
}

/// The direct code of an enum that stands for an integer, given that of a document of one.
///
/// Direct code reads the enum as the content of a complex element. That is the same only for a
/// bare binary number whose properties have no paths.
pub const fn direct_of_number(own: Direct, document: &Group<'static>, has_other: bool) -> Direct {
    let number = number_in(document);
    let is_binary =
        matches!(number.simple, Some(it) if matches!(it.form, SimpleForm::Binary { .. }));
    let is_bare =
        number.framing.is_empty() && document.framing.is_empty() && number.statements.is_none();
    if own.is_planned || own.reach > 0 || !is_binary || !is_bare {
        return Direct::NONE;
    }
    Direct {
        size: if has_other { own.size } else { None },
        ..own
    }
}

/// The codec of an element whose plan has been through [`element_of`].
pub struct Field;

impl<T: DfdlUnparse> Show<T> for Field {
    const PLAN: Option<fn() -> &'static Group<'static>> = match T::FIELD_TYPE {
        FieldType::Group(plan) => Some(plan),
        FieldType::Number(_) | FieldType::Format => None,
    };

    #[inline]
    fn view(value: &T) -> View<'_> {
        if const { T::FIELD_TYPE.is_number() } {
            value.get(0, 0)
        } else {
            Complex::view(value)
        }
    }
}

impl<'a, T: DfdlParse<'a>> Make<'a, T> for Field {
    const READ: Option<ReadDirect<'a, T>> = if T::FIELD_TYPE.is_number() {
        None
    } else {
        <Complex as Make<'a, T>>::READ
    };
    const READ_COPY: Option<ReadCopy<T>> = <Complex as Make<'a, T>>::READ_COPY;

    #[inline]
    fn simple(input: Input<'a>) -> Result<T, Fault> {
        T::from_simple(input)
    }

    #[inline]
    fn complex(branch: usize, fill: FillSlots<'_, 'a>) -> Res<T> {
        T::build(branch, fill)
    }
}

/// What a type with nothing to warn of has, in place of its own deprecated constants of these names.
pub trait Suitable {
    const __IN_BINARY: () = ();
    const __IN_LITTLE_ENDIAN: () = ();
}

impl<T: ?Sized> Suitable for T {}

/// An enum that derives `DfdlEnum`. It passes for a derived type until [`element_of`] refuses it, so
/// that a field with no `ref` gets one error and not one for each trait.
pub trait NeedsRef: Enumeration {}

#[diagnostic::do_not_recommend]
impl<E: NeedsRef> Fields for E {
    fn count(&self, _member: usize) -> usize {
        0
    }

    fn get(&self, _member: usize, _index: usize) -> View<'_> {
        View::Blank
    }
}

#[diagnostic::do_not_recommend]
impl<E: NeedsRef> DfdlUnparse for E {
    const FIELD_TYPE: FieldType = FieldType::Format;

    fn plan() -> &'static Group<'static> {
        // This never holds. It names `E` so that only a use of this function evaluates it.
        const {
            assert!(
                E::NAMES.len() == usize::MAX,
                "an enum that derives `DfdlEnum` can only be the type of a field with `ref = TheEnum`"
            )
        };
        super::EMPTY_OUTLINE.group
    }
}

#[diagnostic::do_not_recommend]
impl<'a, E: NeedsRef> DfdlParse<'a> for E {
    fn build(_branch: usize, _fill: FillSlots<'_, 'a>) -> Res<Self> {
        Err(Halt::Failed)
    }
}
