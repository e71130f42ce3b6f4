#![deny(deprecated)]

use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Point {
    x: u16,
    y: u16,
}

#[derive(Dfdl)]
struct Name(String);

#[derive(Dfdl)]
#[repr(u16)]
enum Kind {
    Line = 1,
    Arc = 2,
}

#[derive(Dfdl)]
#[dfdl(representation = "binary", byte_order = "littleEndian")]
struct Shape {
    kind: Kind,
    points: Vec<Point>,
    name: Name,
}

fn main() {}
