//! `BitVec` and `BitArray`, which are strings in an encoding of one bit for each character.

use dfdl_model::plan::BitOrder;
use dfdl_model::property::Property;
use syn::parse::{ParseStream, Parser};
use syn::{GenericArgument, PathArguments, Token, Type};

use super::native::{bare, is_named, literal_length, sized_integer, spelling};
use crate::attribute::Attributes;

#[derive(Clone, Copy)]
pub struct BitString {
    /// The order that the type names, if it does.
    pub order: Option<BitOrder>,
    /// For an array, how many of its bits are in the data.
    pub length: Option<u64>,
}

impl BitString {
    /// `None` for a type that is not one of `bitvec`'s.
    pub fn of(ty: &Type, attributes: &Attributes<'_>) -> Option<Result<Self, String>> {
        if !cfg!(feature = "bitvec") {
            return None;
        }
        let (size, order) = match bare(ty) {
            Type::Macro(call) if call.mac.path.segments.last()?.ident == "BitArr" => {
                macro_arguments
                    .parse2(call.mac.tokens.clone())
                    .unwrap_or_default()
            }
            _ if is_named(ty, "BitVec") => {
                return Some(Ok(Self {
                    order: argument(ty, 1).and_then(order_of),
                    length: None,
                }));
            }
            _ if is_named(ty, "BitArray") => (
                argument(ty, 0).and_then(bits_in),
                argument(ty, 1).and_then(order_of),
            ),
            _ => return None,
        };
        let written = |property| {
            attributes
                .chain()
                .find_map(|layer| layer.properties.get(property))
        };
        let units = written(Property::LengthUnits).map(|units| units.value);
        let length = match (
            written(Property::Length).map(|it| it.value.parse::<u64>()),
            units,
        ) {
            (None, None | Some("bits")) => size,
            (Some(Ok(bits)), Some("bits")) => Some(bits),
            (Some(Ok(bytes)), Some("bytes")) => bytes.checked_mul(8),
            _ => None,
        };
        Some(match (length, size) {
            (None, _) => Err("give this `BitArray` a constant `length` with its `length_units`, or use a `BitVec`".to_owned()),
            (Some(length), Some(size)) if length > size => Err(format!("the length is {length} bits, and this `BitArray` holds {size}")),
            _ => Ok(Self { order, length }),
        })
    }
}

fn argument(ty: &Type, index: usize) -> Option<&Type> {
    let Type::Path(path) = bare(ty) else {
        return None;
    };
    let PathArguments::AngleBracketed(list) = &path.path.segments.last()?.arguments else {
        return None;
    };
    match list.args.iter().nth(index)? {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    }
}

fn order_of(ty: &Type) -> Option<BitOrder> {
    match spelling(ty)?.0.as_str() {
        "Msb0" => Some(BitOrder::MostSignificantBitFirst),
        "Lsb0" => Some(BitOrder::LeastSignificantBitFirst),
        _ => None,
    }
}

/// The size of an integer or an array of them.
fn bits_in(ty: &Type) -> Option<u64> {
    match bare(ty) {
        Type::Array(array) => literal_length(array)?.checked_mul(bits_in(&array.elem)?),
        _ => sized_integer(&spelling(ty)?.0)?.bits().map(u64::from),
    }
}

/// `for 12, in u8, Msb0`
fn macro_arguments(input: ParseStream<'_>) -> syn::Result<(Option<u64>, Option<BitOrder>)> {
    input.parse::<Token![for]>()?;
    let size = match input.parse()? {
        syn::Expr::Lit(syn::ExprLit {
            lit: syn::Lit::Int(size),
            ..
        }) => size.base10_parse().ok(),
        _ => None,
    };
    input.parse::<Option<Token![,]>>()?;
    input.parse::<Option<Token![in]>>()?;
    let types = input.parse_terminated(<Type as syn::parse::Parse>::parse, Token![,])?;
    Ok((size, types.iter().nth(1).and_then(order_of)))
}
