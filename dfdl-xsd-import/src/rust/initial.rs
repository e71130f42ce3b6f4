//! What `Default` gives a field: the value that the schema names for its element, if there is one.

use dfdl_model::plan::{Comparison, PathStart, SimpleType, Term, Test};

use super::enumerations::canonical;
use super::syntax::{Field, Initial, Item, Items, Kind, Type, Wrapper};
use crate::schema::model::{Element, Simple};

/// The value for a required field of type `ty`, unless that is the type's own default.
pub(super) fn value(
    element: &Element<'_>,
    simple: &Simple<'_>,
    ty: &Type,
    items: &Items,
) -> Option<Initial> {
    let named = simple.fixed.or(simple.default).map(str::to_owned);
    let text = named.or_else(|| asserted(element, simple.ty))?;
    let trimmed = text.trim();
    let is_zero = trimmed.parse::<f64>() == Ok(0.0);
    let code = match (simple.ty, ty) {
        (_, Type::Item(id)) => {
            let (value, variants) = (canonical(simple.ty, &text)?, &items[*id].fields);
            let is_it = |it: &&Field| it.ty == Type::Unit && it.listed_value == value;
            let variant = variants[1..].iter().find(is_it)?;
            return Some(Initial::Variant(variant.name.clone()));
        }
        (_, Type::User(_) | Type::Wrapped(..) | Type::Array(..)) => return None,
        (SimpleType::String | SimpleType::HexBinary, _) if text.is_empty() => return None,
        (SimpleType::String, Type::Borrowed(_)) => format!("{text:?}"),
        (SimpleType::String, _) => format!("{text:?}.into()"),
        (SimpleType::HexBinary, _) => {
            let pairs = trimmed.as_bytes().chunks(2).map(String::from_utf8_lossy);
            let bytes: String = pairs.map(|pair| format!("\\x{pair}")).collect();
            let is_borrowed = matches!(ty, Type::Borrowed(_));
            format!("b\"{bytes}\"{}", if is_borrowed { "" } else { ".into()" })
        }
        (SimpleType::Boolean, _) if matches!(trimmed, "true" | "1") => "true".to_owned(),
        (SimpleType::Boolean, _) => return None,
        _ if is_zero => return None,
        (_, Type::Plain(name, size)) if name.starts_with(['i', 'u']) => {
            let number = trimmed.parse::<i128>().ok()?;
            let bits = 8 * *size as u32 - u32::from(name.starts_with('i'));
            let beyond = number.checked_shr(bits).unwrap_or(0);
            matches!(beyond, 0 | -1).then(|| number.to_string())?
        }
        // These types have no literals, or none for every value.
        _ => format!("{trimmed:?}.parse().unwrap_or_default()"),
    };
    Some(Initial::Code(code))
}

/// The constant in an assert or a discriminator of the form `{ . eq constant }`.
fn asserted(element: &Element<'_>, ty: SimpleType) -> Option<String> {
    let constant = |test: &Test<'_>| match test {
        Test::Expression(test) => match test.term {
            Term::Compare(Comparison::Eq, Term::Path(PathStart::Up(0), []), other) => match other {
                Term::Str(text) if ty == SimpleType::String => Some((*text).to_owned()),
                Term::Int(number) if ty.is_integer() && ty.holds_int((*number).into()) => {
                    Some(number.to_string())
                }
                Term::Bytes(bytes) if ty == SimpleType::HexBinary => {
                    Some(bytes.iter().map(|byte| format!("{byte:02X}")).collect())
                }
                _ => None,
            },
            _ => None,
        },
        Test::Pattern(..) => None,
    };
    let mut asserts = element.plan.statements?.asserts.iter();
    asserts.find_map(|assert| constant(&assert.test))
}

/// Whether a struct or a choice with these fields can have a default. A choice has its first branch.
pub(super) fn is_possible(item: &Item, fields: &[Field], items: &Items) -> bool {
    let mut types = fields.iter().map(|field| has_default(&field.ty, items));
    match item.kind {
        Kind::Choice => types.next() == Some(true),
        _ => types.all(|has| has),
    }
}

/// Nothing is known of a type of the user's own.
fn has_default(ty: &Type, items: &Items) -> bool {
    match ty {
        Type::User(_) => false,
        Type::Item(id) => items[*id].has_default,
        Type::Wrapped(Wrapper::Box, inner) | Type::Array(inner, _) => has_default(inner, items),
        _ => true,
    }
}

/// Whether `#[derive(Default)]` gives the right value.
pub(super) fn is_derived(item: &Item) -> bool {
    item.has_default
        && match item.kind {
            Kind::Sequence => item.fields.iter().all(|field| field.initial.is_none()),
            _ => item.fields[0].ty == Type::Unit,
        }
}
