#![deny(deprecated)]

use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(byte_order = "littleEndian")] u16);

fn main() {}
