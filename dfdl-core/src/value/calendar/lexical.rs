//! The pattern `plain`: the lexical forms of XSD, with a fraction and a zone where there is one.

use std::fmt::Write;

use dfdl_model::value::{Moment, Value, parse_lexical};

use super::{Pattern, moment_at, to_value};
use crate::base::fault::Fault;
use crate::plan::SimpleType;
use crate::value::host::Host;

pub(super) fn read(
    pattern: &Pattern,
    ty: SimpleType,
    text: &str,
    host: &dyn Host,
) -> Result<Moment, Fault> {
    match parse_lexical(ty, text) {
        Ok(Value::Date(moment) | Value::Time(moment) | Value::DateTime(moment)) => {
            let local = moment.local_seconds();
            if moment.offset.is_none() {
                pattern.check_exists(None, local, ty)?;
            }
            moment_at(local, moment.nanosecond, pattern.offset_of(&moment)?)
        }
        Err(expected) if !pattern.plan.lax => Err(Fault::processing(expected)),
        _ => super::read::read(pattern, ty, text, host),
    }
}

/// Leaves out the zone that parsing would assume.
pub(super) fn write(
    pattern: &Pattern,
    ty: SimpleType,
    moment: &Moment,
    out: &mut String,
) -> Result<(), Fault> {
    let assumed = pattern.assumed_offset(moment.local_seconds())?;
    let offset = moment.offset.filter(|&offset| Some(offset) != assumed);
    if let Some(offset) = offset {
        super::zone::check_whole_minutes(offset)?;
    }
    // Writing to a string cannot fail.
    let _ = write!(out, "{}", to_value(Moment { offset, ..*moment }, ty));
    Ok(())
}
