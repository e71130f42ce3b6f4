// Imported from shapes.xsd by dfdl-xsd-import.

use dfdl_core::prelude::*;

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(
    name = "drawing",
    format(ref = ShapesFormat),
    ref = Variables,
    skip_byte_order_mark = false,
    strict_unparse = false
)]
pub struct Drawing<'a> {
    #[dfdl(output_value_calc = "{ if (fn:exists(../shape/circle)) then 1 else 2 }")]
    pub tag: Hidden<u8>,
    pub shape: Shape,
    #[dfdl(ref = Colour)]
    pub colour: Colour,
    #[dfdl(ref = Label)]
    pub title: &'a str,
    #[dfdl(ref = Label, occurs_count = "{ if (../title eq '') then 0 else 1 }")]
    pub author: Option<&'a str>,
    #[dfdl(simple_type = "xs:integer", length = 2)]
    pub small: i64,
    #[dfdl(length = 9)]
    pub large: u128,
    #[dfdl(input_value_calc = "{ ../small * $scale + $offset }")]
    pub scaled: BigInt,
    #[dfdl(length = 2)]
    pub rest: &'a [u8],
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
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

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = ShapesFormat))]
pub struct Point {
    #[dfdl(simple_type = "xs:unsignedByte")]
    pub xy: [u8; 2],
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = ShapesFormat))]
pub struct FromGroup {
    pub from: Point,
    pub to: Point,
}

#[derive(DfdlEnum, Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[dfdl(rep_type = Byte)]
pub enum Colour {
    #[dfdl(name = "deep red", rep_values = "1 2")]
    DeepRed,
    #[dfdl(name = "50% grey", rep_value_ranges = "10 19")]
    Value50Grey,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(
    document,
    ref = Variables,
    skip_byte_order_mark = false,
    strict_unparse = false
)]
pub struct Address {
    #[dfdl(
        simple_type = "xs:unsignedInt",
        representation = "binary",
        encoding = "US-ASCII",
        initiator = "@",
        alignment_units = "bytes",
        fill_byte = "%#r20;"
    )]
    pub address: std::net::Ipv4Addr,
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

/// The variables of the schema.
#[derive(DfdlFormat)]
#[allow(clippy::duplicated_attributes)]
#[dfdl(
    define_variable(name = "scale", type = "xs:int", default_value = "10", external),
    define_variable(name = "offset", type = "xs:int", default_value = "0", external)
)]
pub struct Variables;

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
