//! The separators of a standard number, once expressions have computed them.

use std::borrow::Cow;

use dfdl_model::literal;
use dfdl_model::number::{parse_decimal_separators, parse_grouping_separator};
use dfdl_model::property::Property;

use crate::base::fault::Fault;
use crate::plan::{NumberSymbols, Prop, StandardNumber};
use crate::value::host::Host;

/// As in [`NumberSymbols`], what does not apply is empty.
pub(super) struct Separators<'s> {
    pub(super) decimal: Cow<'s, str>,
    pub(super) grouping: Cow<'s, str>,
    pub(super) exponent: Cow<'s, str>,
}

impl<'s> Separators<'s> {
    /// `has_point` is the answer of [`computes_point`], for which the planner has made the checks.
    pub(super) fn resolve(
        symbols: &NumberSymbols<'s>,
        has_point: bool,
        host: &dyn Host,
    ) -> Result<Self, Fault> {
        let decimal = if has_point {
            Prop::Const(".")
        } else {
            symbols.decimal
        };
        let mut is_computed = false;
        let mut resolve =
            |mark, property: Property, parse: fn(&str) -> Result<String, String>| match mark {
                Prop::Const(text) => Ok(Cow::Borrowed(text)),
                Prop::Computed(expression) => {
                    is_computed = true;
                    parse(&host.computed(expression)?)
                        .map(Cow::Owned)
                        .map_err(|cause| {
                            Fault::schema(format!("`{}` is not valid: {cause}", property.name()))
                        })
                }
            };
        let found = Self {
            decimal: resolve(
                decimal,
                Property::TextStandardDecimalSeparator,
                parse_decimal_separators,
            )?,
            grouping: resolve(
                symbols.grouping,
                Property::TextStandardGroupingSeparator,
                parse_grouping_separator,
            )?,
            exponent: resolve(
                symbols.exponent,
                Property::TextStandardExponentRep,
                literal::parse_text,
            )?,
        };
        if is_computed {
            symbols
                .check_distinct(&found.decimal, &found.grouping, &found.exponent)
                .map_err(|(_, message)| Fault::schema(message))?;
        }
        Ok(found)
    }
}

/// Whether a number that is [`StandardNumber::affixed`] computes its decimal separator, as the point.
pub(super) fn computes_point(number: &StandardNumber, host: &dyn Host) -> Result<bool, Fault> {
    Ok(match (number.affixed, number.symbols.decimal) {
        (Some(_), Prop::Computed(expression)) => host.computed(expression)? == ".",
        _ => false,
    })
}
