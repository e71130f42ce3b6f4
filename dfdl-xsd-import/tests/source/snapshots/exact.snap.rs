// Imported from exact.xsd by dfdl-xsd-import.
// It needs the serde feature of dfdl-core.

use dfdl_core::prelude::*;
use dfdl_core::serde::{Deserialize, Serialize};

#[derive(Dfdl, Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(crate = "dfdl_core::serde")]
#[dfdl(
    name = "entry",
    format(
        encoding = "US-ASCII",
        encoding_error_policy = "replace",
        alignment = 1,
        fill_byte = "%#r20;",
        text_number_pattern = "0.##########",
        text_number_rounding_mode = "roundHalfEven",
        text_number_check_policy = "lax",
        calendar_fraction_digits = 9
    ),
    separator = ";",
    skip_byte_order_mark = false,
    strict_unparse = false
)]
pub struct Entry {
    #[dfdl(calendar_pattern = "HH:mm:ss.SSSSSS")]
    pub at: NaiveTime,
    #[serde(with = "dfdl_core::exact_number")]
    pub serial: BigInt,
    #[dfdl(length = 4)]
    #[serde(with = "dfdl_core::exact_number")]
    pub price: Decimal,
    #[serde(with = "dfdl_core::exact_number")]
    pub pair: [BigInt; 2],
    #[dfdl(
        min_occurs = 2,
        max_occurs = 3,
        initiator = "r",
        nil_value = "-",
        nil_value_delimiter_policy = "initiator"
    )]
    #[serde(with = "dfdl_core::exact_number")]
    pub rate: Vec<Nillable<BigDecimal>>,
    #[serde(default, with = "dfdl_core::exact_number")]
    pub extra: Option<BigInt>,
}
