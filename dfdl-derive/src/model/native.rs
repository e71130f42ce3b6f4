//! The Rust types that hold simple values, known by how they are spelled.

use dfdl_model::value::SimpleType::{self, *};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, PathArguments, Type};

/// A Rust type that `dfdl-core` converts by itself.
#[derive(Clone, Copy)]
pub struct Native {
    /// The simple type that it stands for, unless `simple_type` says otherwise.
    pub ty: SimpleType,
    /// Its size, where the simple type does not give it.
    pub bytes: Option<u64>,
    pub family: Family,
}

/// What direct code can do with a type, without its codec.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    /// One of Rust's integers or floats.
    Primitive,
    Bool,
    /// It dereferences to a `str`.
    Text,
    /// It can be sliced to a `[u8]`.
    Bytes,
    /// `rust_decimal`'s type.
    Decimal,
    Other,
}

/// The simple type of one of `i8` to `i64` and `u8` to `u64`.
pub fn sized_integer(name: &str) -> Option<SimpleType> {
    Some(match name {
        "i8" => Byte,
        "i16" => Short,
        "i32" => Int,
        "i64" => Long,
        "u8" => UnsignedByte,
        "u16" => UnsignedShort,
        "u32" => UnsignedInt,
        "u64" => UnsignedLong,
        _ => return None,
    })
}

/// A type without the brackets that macros and people may put around it.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

/// The last name in a type's path, and its first type argument.
pub fn spelling(ty: &Type) -> Option<(std::string::String, Option<&Type>)> {
    let Type::Path(path) = bare(ty) else {
        return None;
    };
    let last = path.path.segments.last()?;
    let argument = match &last.arguments {
        PathArguments::AngleBracketed(list) => {
            list.args.iter().find_map(|argument| match argument {
                GenericArgument::Type(ty) => Some(ty),
                _ => None,
            })
        }
        _ => None,
    };
    Some((last.ident.to_string(), argument))
}

pub fn is_named(ty: &Type, name: &str) -> bool {
    matches!(bare(ty), Type::Path(path) if path.path.segments.last().is_some_and(|last| last.ident == name))
}

/// The length of an array, if it is a literal.
pub fn literal_length(array: &syn::TypeArray) -> Option<u64> {
    let length = &array.len;
    syn::parse2::<syn::LitInt>(quote!(#length))
        .ok()?
        .base10_parse()
        .ok()
}

impl Native {
    pub fn of(ty: &Type) -> Option<Self> {
        let of_family = |ty, family| Self {
            ty,
            bytes: None,
            family,
        };
        let plain = |ty| {
            of_family(
                ty,
                match ty {
                    String => Family::Text,
                    HexBinary => Family::Bytes,
                    Boolean => Family::Bool,
                    _ => Family::Other,
                },
            )
        };
        let primitive = |ty, bytes| Self {
            ty,
            bytes,
            family: Family::Primitive,
        };
        let unsized_type = |ty: &Type| match bare(ty) {
            Type::Slice(slice) => is_named(&slice.elem, "u8").then(|| plain(HexBinary)),
            other => is_named(other, "str").then(|| plain(String)),
        };
        match bare(ty) {
            Type::Reference(reference) if reference.mutability.is_none() => {
                return unsized_type(&reference.elem);
            }
            Type::Array(array) if is_named(&array.elem, "u8") => {
                return Some(Self {
                    bytes: literal_length(array),
                    ..plain(HexBinary)
                });
            }
            _ => {}
        }
        let (name, argument) = spelling(ty)?;
        Some(match (name.as_str(), argument) {
            ("Cow" | "Box", Some(inner)) => unsized_type(inner)?,
            ("Vec", Some(item)) if is_named(item, "u8") => plain(HexBinary),
            ("DateTime", _) | ("NaiveDateTime", None) => plain(DateTime),
            (_, Some(_)) => return None,
            ("String", _) => plain(String),
            ("char", _) => of_family(String, Family::Other),
            ("bool", _) => plain(Boolean),
            ("f32", _) => primitive(Float, None),
            ("f64", _) => primitive(Double, None),
            ("isize", _) => primitive(Long, None),
            ("usize", _) => primitive(UnsignedLong, None),
            ("i128", _) => primitive(Integer, Some(16)),
            ("u128", _) => primitive(NonNegativeInteger, Some(16)),
            ("BigInt", _) => plain(Integer),
            ("Decimal", _) => of_family(Decimal, Family::Decimal),
            ("BigDecimal", _) => plain(Decimal),
            ("Date" | "NaiveDate", _) => plain(Date),
            ("Time" | "NaiveTime", _) => plain(Time),
            (name, _) => primitive(sized_integer(name)?, None),
        })
    }

    /// Whether it can stand for the simple type `ty`.
    pub fn holds(self, ty: SimpleType) -> bool {
        self.ty == ty || ty.is_integer() && (self.ty.is_integer() || self.ty == Decimal)
    }
}

/// The Rust type that a type of the user's converts to and from, unless `via` names another.
pub fn carrier(ty: SimpleType) -> TokenStream {
    match ty {
        String => quote!(__d::String),
        HexBinary => quote!(__d::Vec<__d::u8>),
        Boolean => quote!(__d::bool),
        Float => quote!(__d::f32),
        Double => quote!(__d::f64),
        Decimal => quote!(__d::BigDecimal),
        Integer | NonNegativeInteger => quote!(__d::BigInt),
        Long => quote!(__d::i64),
        Int => quote!(__d::i32),
        Short => quote!(__d::i16),
        Byte => quote!(__d::i8),
        UnsignedLong => quote!(__d::u64),
        UnsignedInt => quote!(__d::u32),
        UnsignedShort => quote!(__d::u16),
        UnsignedByte => quote!(__d::u8),
        DateTime => quote!(__d::DateTime),
        Date => quote!(__d::Date),
        Time => quote!(__d::Time),
    }
}
