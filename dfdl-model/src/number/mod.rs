//! Numbers (sections 13.5 to 13.8).

mod binary;
mod direct;
mod layout;
mod pattern;
pub mod plan;
mod symbols;
mod text;

pub use binary::{plan_binary, plan_sign_codes};
pub use symbols::{parse_decimal_separators, parse_grouping_separator};
pub use text::plan_text;

use crate::diagnostic::Checked;
use crate::property::keywords::YesNo;
use crate::property::{Lookup, Property};
use crate::value::SimpleType;

/// Whether the data may hold a negative number (section 13.5).
fn is_signed(lookup: &mut Lookup<'_, '_>, ty: SimpleType) -> Checked<bool> {
    match ty {
        SimpleType::Decimal => {
            Ok(lookup.keyword_or(Property::DecimalSigned, YesNo::Yes)? == YesNo::Yes)
        }
        _ => Ok(ty.is_signed()),
    }
}
