//! Which values are boxed, so that deep nesting cannot fill the stack and enums stay even.

use std::cmp::Reverse;

use super::syntax::{Field, Items, Kind, Type, Wrapper};
use crate::importer::Style;

/// The largest value that is not boxed, in bytes.
const MAX_INLINE: u64 = 2048;
/// The same for a value that takes its room even when it is absent.
const MAX_INLINE_OPTIONAL: u64 = 512;
/// By how many bytes clippy's `large_enum_variant` lets the largest variant exceed the next.
const MAX_VARIANT_LEAD: u64 = 200;
/// The largest value in an enum of one variant, which therefore never needs a box itself.
const MAX_LONE_VARIANT: u64 = 192;

pub(super) fn box_large(fields: &mut [Field], are_variants: bool, items: &Items, style: &Style) {
    let is_lone = style.has_edition_2() && are_variants && fields.len() == 1;
    let stays = |ty: &Type| {
        let item = ty.item().map(|id| &items[id]);
        style.has_edition_2()
            && item.is_some_and(|it| {
                it.kind == Kind::Enumeration || it.kind == Kind::Choice && it.fields.len() == 1
            })
    };
    let mut types: Vec<_> = fields.iter_mut().map(|field| &mut field.ty).collect();
    types.sort_by_key(|ty| Reverse(ty.size(items)));
    let mut is_largest = are_variants;
    for index in 0..types.len() {
        let size = types[index].size(items);
        // Sizes are bounds, so the next may be somewhat smaller than it seems.
        let next = types.get(index + 1).map(|next| next.size(items) * 2 / 3);
        let stands_out = match next {
            Some(next) => size > next + MAX_VARIANT_LEAD,
            None => index > 0 && size > MAX_VARIANT_LEAD,
        };
        let is_optional = are_variants || matches!(types[index], Type::Wrapped(Wrapper::Option, _));
        let limit = if is_lone {
            MAX_LONE_VARIANT
        } else if is_optional {
            MAX_INLINE_OPTIONAL
        } else {
            MAX_INLINE
        };
        if (size > limit || is_largest && stands_out) && !stays(types[index]) {
            box_value(types[index]);
        } else {
            is_largest = false;
        }
    }
}

fn box_value(ty: &mut Type) {
    match ty {
        Type::Wrapped(_, inner) => box_value(inner),
        Type::Item(_) => *ty = std::mem::take(ty).wrap(Wrapper::Box),
        _ => {}
    }
}
