// Imported from four_numbers.xsd by dfdl-xsd-import.

use dfdl_core::prelude::*;

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(
    name = "binary",
    format(ref = FourNumbersFormat),
    representation = "binary",
    skip_byte_order_mark = false,
    strict_unparse = false
)]
pub struct Binary {
    pub w: i32,
    pub x: i32,
    pub y: f64,
    pub z: f32,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(
    name = "text",
    format(ref = FourNumbersFormat),
    separator = ",",
    skip_byte_order_mark = false,
    strict_unparse = false
)]
pub struct Text {
    #[dfdl(text_number_pattern = "0")]
    pub w: i32,
    #[dfdl(text_number_pattern = "0")]
    pub x: i32,
    #[dfdl(text_number_pattern = "0.0E+000")]
    pub y: f64,
    #[dfdl(text_number_pattern = "0.0E0")]
    pub z: f32,
}

/// The defaults of four_numbers.xsd.
#[derive(DfdlFormat)]
#[dfdl(
    encoding = "US-ASCII",
    encoding_error_policy = "replace",
    alignment = 1,
    fill_byte = "%#r20;",
    text_number_rounding_mode = "roundHalfEven",
    text_number_check_policy = "lax"
)]
pub struct FourNumbersFormat;
