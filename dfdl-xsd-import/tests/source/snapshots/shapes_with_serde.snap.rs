// Imported from shapes.xsd by dfdl-xsd-import.
// It needs the serde feature of dfdl-core.

use dfdl_core::prelude::*;
use dfdl_core::serde::{Deserialize, Serialize};

#[derive(Dfdl, Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(crate = "dfdl_core::serde")]
#[dfdl(
    name = "drawing",
    format(ref = ShapesFormat),
    skip_byte_order_mark = false,
    strict_unparse = false,
    define_variable(name = "scale", type = "xs:int", default_value = "10", external),
    define_variable(name = "offset", type = "xs:int", default_value = "0", external)
)]
pub struct Drawing<'a> {
    #[dfdl(output_value_calc = "{ if (fn:exists(../shape/circle)) then 1 else 2 }")]
    #[serde(skip)]
    pub tag: Hidden<u8>,
    pub shape: Shape,
    #[dfdl(ref = Colour)]
    pub colour: Colour,
    #[dfdl(ref = Label)]
    pub title: Cow<'a, str>,
    #[dfdl(ref = Label, occurs_count = "{ if (../title eq '') then 0 else 1 }")]
    pub author: Option<Cow<'a, str>>,
    #[dfdl(simple_type = "xs:integer", length = 2)]
    pub small: i64,
    #[dfdl(length = 9)]
    pub large: u128,
    #[dfdl(input_value_calc = "{ ../small * $scale + $offset }")]
    #[serde(with = "dfdl_core::exact_number")]
    pub scaled: BigInt,
    #[dfdl(length = 2)]
    pub rest: Cow<'a, [u8]>,
}

#[derive(Dfdl, Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(crate = "dfdl_core::serde")]
#[dfdl(
    format(ref = ShapesFormat),
    choice_dispatch_key = "{ xs:string(../tag) }"
)]
pub enum Shape {
    #[dfdl(name = "circle", choice_branch_key = "1")]
    Circle(Point),
    #[dfdl(group, choice_branch_key = "2 3")]
    FromGroup(FromGroup),
}

#[derive(Dfdl, Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(crate = "dfdl_core::serde")]
#[dfdl(format(ref = ShapesFormat))]
pub struct Point {
    #[dfdl(simple_type = "xs:unsignedByte")]
    pub xy: [u8; 2],
}

#[derive(Dfdl, Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(crate = "dfdl_core::serde")]
#[dfdl(format(ref = ShapesFormat))]
pub struct FromGroup {
    pub from: Point,
    pub to: Point,
}

#[derive(DfdlEnum, Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(crate = "dfdl_core::serde")]
#[dfdl(rep_type = Byte)]
pub enum Colour {
    #[dfdl(name = "deep red", rep_values = "1 2")]
    DeepRed,
    #[dfdl(name = "50% grey", rep_value_ranges = "10 19")]
    Value50Grey,
}

/// The defaults of shapes.xsd.
#[derive(DfdlFormat)]
#[dfdl(
    representation = "binary",
    encoding = "US-ASCII",
    alignment = 1,
    fill_byte = "%#r20;"
)]
pub struct ShapesFormat;

#[derive(DfdlFormat)]
#[dfdl(
    simple_type = "xs:unsignedByte",
    representation = "binary",
    alignment_units = "bytes",
    fill_byte = "%#r20;"
)]
pub struct Byte;

/// A short name.
#[derive(DfdlFormat)]
#[dfdl(prefix_length_type = Byte, max_length = 9, pattern = r"\w*")]
pub struct Label;
