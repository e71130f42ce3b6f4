//! Dates and times in text and binary (sections 13.11 to 13.13).

use dfdl_model::value::Value;

use crate::fault::Fault;
use crate::plan::{BinaryCalendar, SimpleType, TextCalendar};
use crate::reflect::Host;

pub(crate) fn parse_text(
    _: &'static TextCalendar,
    _: SimpleType,
    _: &str,
    _: &dyn Host,
) -> Result<Value<'static>, Fault> {
    todo!()
}
pub(crate) fn format_text(
    _: &'static TextCalendar,
    _: SimpleType,
    _: &Value,
    _: &dyn Host,
    _: &mut String,
) -> Result<(), Fault> {
    todo!()
}
pub(crate) fn parse_binary(
    _: &'static BinaryCalendar,
    _: SimpleType,
    _: &[u8],
    _bits: u64,
    _: &dyn Host,
) -> Result<Value<'static>, Fault> {
    todo!()
}
pub(crate) fn format_binary(
    _: &'static BinaryCalendar,
    _: SimpleType,
    _: &Value,
    _bits: Option<u64>,
    _: &dyn Host,
    _: &mut Vec<u8>,
) -> Result<u64, Fault> {
    todo!()
}
