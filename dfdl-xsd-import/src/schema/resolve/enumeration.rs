//! The enumerations that `dfdlx:repType` maps to integers.

use dfdl_model::diagnostic::{Checked, Origin};
use dfdl_model::plan::SimpleType;
use dfdl_model::planner::{find_overlap, parse_ranges};
use dfdl_model::property::{Property, Setting};

use super::annotations::Annotations;
use super::simple::Derivation;
use crate::schema::model::Enumerator;
use crate::schema::report::Report;

/// The values of a type whose `repType`, of type `rep`, is named at `origin`.
pub(super) fn enumerators<'p>(
    derivation: &Derivation<'p>,
    rep: SimpleType,
    origin: Origin,
    report: &mut Report,
) -> Checked<Vec<Enumerator<'p>>> {
    let restrictions = derivation
        .steps
        .iter()
        .rev()
        .flat_map(|step| step.all("restriction"));
    let mut lists =
        restrictions.map(|restriction| restriction.all("enumeration").collect::<Vec<_>>());
    let facets = lists.find(|list| !list.is_empty());
    let Some(facets) = facets.filter(|_| derivation.ty == SimpleType::String) else {
        let message = "`repType` needs a restriction of `xs:string` with at least one enumeration";
        return Err(report.error(origin, message));
    };
    let (mut enumerators, mut taken) = (Vec::new(), Vec::new());
    for facet in facets {
        let written = Annotations::of_component(facet, report).properties;
        let values = written.get(Property::RepValues);
        let ranges = written.get(Property::RepValueRanges);
        if values.or(ranges).is_none() {
            let message =
                "with a `repType`, each enumeration needs `repValues` or `repValueRanges`";
            report.error(facet.origin, message);
        }
        for (setting, parse) in [(values, parse_values as Parse), (ranges, parse_ranges)] {
            let Some(Setting { value, origin }) = setting else {
                continue;
            };
            match parse(value).and_then(|ranges| within(ranges, rep)) {
                Ok(ranges) => taken.extend(ranges.into_iter().map(|range| (range, origin))),
                Err(cause) => _ = report.error(origin, format!("`{value}` is not valid: {cause}")),
            }
        }
        enumerators.push(Enumerator {
            value: facet.attribute("value").map_or("", |value| value.value),
            documentation: facet.documentation(),
            values: values.map_or("", |values| values.value),
            ranges: ranges.map_or("", |ranges| ranges.value),
            origin: facet.origin,
        });
    }
    if let Some((integer, origin)) = find_overlap(&mut taken) {
        report.error(
            origin,
            format!("{integer} is given twice in this enumeration"),
        );
    }
    Ok(enumerators)
}

type Ranges = Vec<(i128, i128)>;
type Parse = fn(&str) -> Result<Ranges, String>;

fn parse_values(text: &str) -> Result<Ranges, String> {
    let words = text.split_ascii_whitespace();
    let values: Result<Ranges, _> = words.map(|word| word.parse().map(|n| (n, n))).collect();
    let values = values.ok().filter(|values| !values.is_empty());
    values.ok_or_else(|| "it must list integers of at most 128 bits".to_owned())
}

/// Unparsing writes the start of a range, so the type must hold that.
fn within(ranges: Ranges, rep: SimpleType) -> Result<Ranges, String> {
    match ranges
        .iter()
        .find(|range| rep.is_integer() && !rep.holds_int(range.0))
    {
        Some((low, _)) => Err(format!("`{rep}` cannot hold {low}")),
        None => Ok(ranges),
    }
}
