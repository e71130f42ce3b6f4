//! How a field's Rust type keeps the occurrences of its member.

use dfdl_model::property::Property;
use dfdl_model::value::SimpleType;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::Type;
use syn::spanned::Spanned;

use super::BitString;
use super::native::{Native, bare, carrier, is_named, literal_length, spelling};
use crate::attribute::{Attributes, Key, Reader};

pub struct Storage<'p> {
    pub hidden: bool,
    pub repetition: Repetition,
    /// The type of one occurrence.
    pub item: &'p Type,
    /// What lies between `item` and `value`, from the outside in.
    pub wrappers: Vec<Wrapper>,
    pub value: &'p Type,
    pub content: Content,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repetition {
    Once,
    Option,
    Vec,
    /// With its length, if that is a literal.
    Array(Option<u64>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wrapper {
    Nillable,
    Box,
}

pub enum Content {
    /// A derived type, or `()`.
    Complex,
    Simple(SimpleType, Conversion),
    /// The type has an error of its own.
    Unknown,
}

/// How a simple value gets into the field and out again.
pub enum Conversion {
    Native(Native),
    Enumerated,
    /// An enumeration whose values are integers.
    Numbered,
    Bits(BitString),
    /// Through a carrier, by `TryFrom` or by the functions of a module.
    User {
        carrier: TokenStream,
        native: Option<Native>,
        module: Option<TokenStream>,
    },
}

/// The `T` of `wrapper<T>`.
fn inside<'t>(ty: &'t Type, wrapper: &str) -> Option<&'t Type> {
    is_named(ty, wrapper).then(|| spelling(ty)?.1)?
}

impl<'p> Storage<'p> {
    pub fn read(ty: &'p Type, attributes: &Attributes<'p>, reader: &mut Reader<'p>) -> Self {
        let written_type = attributes
            .text(Key::SimpleType)
            .map(|ty| reader.simple_type(ty));
        let shown = inside(ty, "Hidden");
        let (repetition, item) =
            repetition(shown.unwrap_or(ty), attributes, written_type.flatten());
        let (mut wrappers, mut value) = (Vec::new(), item);
        loop {
            let boxed = inside(value, "Box").filter(|_| Native::of(value).is_none());
            let (wrapper, inner) = match (inside(value, "Nillable"), boxed) {
                (Some(inner), _) if !wrappers.contains(&Wrapper::Nillable) => {
                    (Wrapper::Nillable, inner)
                }
                (_, Some(inner)) => (Wrapper::Box, inner),
                _ => break,
            };
            wrappers.push(wrapper);
            value = inner;
        }
        let content = match written_type {
            Some(None) => Content::Unknown,
            _ => content(value, attributes, written_type.flatten()).unwrap_or_else(|message| {
                reader.report.error_at(value.span(), message);
                Content::Unknown
            }),
        };
        Self {
            hidden: shown.is_some(),
            repetition,
            item,
            wrappers,
            value,
            content,
        }
    }

    pub fn is_unit(&self) -> bool {
        matches!(bare(self.value), Type::Tuple(tuple) if tuple.elems.is_empty())
    }

    pub fn is_nillable(&self) -> bool {
        self.wrappers.contains(&Wrapper::Nillable)
    }

    /// The size of the Rust type, where the simple type does not give it.
    pub fn bytes(&self) -> Option<u64> {
        match &self.content {
            Content::Simple(
                ty,
                Conversion::Native(native)
                | Conversion::User {
                    native: Some(native),
                    ..
                },
            ) => native.bytes.filter(|_| ty.bits().is_none()),
            _ => None,
        }
    }
}

fn repetition<'t>(
    ty: &'t Type,
    attributes: &Attributes<'_>,
    simple: Option<SimpleType>,
) -> (Repetition, &'t Type) {
    let (repetition, item) = match (bare(ty), inside(ty, "Option"), inside(ty, "Vec")) {
        (_, Some(item), _) => return (Repetition::Option, item),
        (_, _, Some(item)) => (Repetition::Vec, item),
        (Type::Array(array), ..) => (Repetition::Array(literal_length(array)), &*array.elem),
        _ => return (Repetition::Once, ty),
    };
    let counts = [
        Property::OccursCount,
        Property::OccursCountKind,
        Property::OccursStopValue,
    ];
    let is_array = !is_named(item, "u8")
        || simple.is_some_and(SimpleType::is_integer)
        || attributes.has(Key::MinOccurs)
        || attributes.has(Key::MaxOccurs)
        || counts
            .iter()
            .any(|&property| attributes.properties.get(property).is_some());
    if is_array {
        (repetition, item)
    } else {
        (Repetition::Once, ty)
    }
}

fn content(
    value: &Type,
    attributes: &Attributes<'_>,
    written: Option<SimpleType>,
) -> Result<Content, String> {
    if attributes.has(Key::Complex) {
        return Ok(Content::Complex);
    }
    let (via, module) = (attributes.code(Key::Via), attributes.code(Key::With));
    let has_rep_type = attributes
        .chain()
        .any(|layer| layer.properties.get(Property::RepType).is_some());
    if attributes.has(Key::Enumerated) || has_rep_type {
        return match (written, via.or(module)) {
            (None | Some(SimpleType::String), None) => {
                Ok(Content::Simple(SimpleType::String, Conversion::Enumerated))
            }
            (Some(ty), None) if ty.is_integer() && !has_rep_type => Ok(Content::Simple(ty, Conversion::Numbered)),
 _ => Err("an enumeration is an `xs:string`, or with no `rep_type` an integer, and takes no `via` or `with`".to_owned()), };
    }
    if let Some(bits) = BitString::of(value, attributes).filter(|_| via.or(module).is_none()) {
        return match written {
            None | Some(SimpleType::String) => {
                Ok(Content::Simple(SimpleType::String, Conversion::Bits(bits?)))
            }
            Some(_) => Err(
                "bits are an `xs:string` of 0 and 1, and take no other `simple_type`".to_owned(),
            ),
        };
    }
    let own = Native::of(value);
    let (native, carrier) = match (via, written) {
        (Some(via), _) => (
            syn::parse2(via.clone()).ok().as_ref().and_then(Native::of),
            via.clone(),
        ),
        (None, Some(ty)) if own.is_none() || module.is_some() => (None, carrier(ty)),
        (None, _) if own.is_some() => (own, value.to_token_stream()),
        (None, _) if module.is_none() => return derived(value),
        (None, _) => return Err("`with` needs a `simple_type` or a `via` beside it".to_owned()),
    };
    let Some(ty) = written.or(native.map(|native| native.ty)) else {
        return Err(
            "the type in `via` is not one that holds a simple value, so give a `simple_type`"
                .to_owned(),
        );
    };
    let conversion = match native {
        Some(native) if !native.holds(ty) => {
            return Err(format!(
                "`{}` cannot hold an `{ty}`",
                carrier.to_string().replace(' ', "")
            ));
        }
        Some(native) if via.is_none() && module.is_none() => Conversion::Native(native),
        _ => Conversion::User {
            carrier,
            native,
            module: module.cloned(),
        },
    };
    Ok(Content::Simple(ty, conversion))
}

/// Checks that a type which is nothing else could be a derived one.
fn derived(value: &Type) -> Result<Content, String> {
    let is_wrapper = ["Option", "Vec", "Nillable", "Hidden"]
        .iter()
        .any(|name| inside(value, name).is_some());
    match bare(value) {
        Type::Tuple(tuple) if tuple.elems.is_empty() => Ok(Content::Complex),
        Type::Path(_) | Type::Macro(_) if !is_wrapper => Ok(Content::Complex),
        Type::Path(_) | Type::Array(_) => Err(
            "wrappers nest as `Hidden<Vec<Nillable<T>>>`, with one `Option`, `Vec` or array at most; \
             put the inner one in a struct"
                .to_owned(),
        ),
        _ => Err("this type has no meaning in DFDL; use a struct that derives `Dfdl`, or convert it with `via` or `with`".to_owned()),
    }
}
