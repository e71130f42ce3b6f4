#![deny(deprecated)]

use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(rename_all = "lowercase")]
#[repr(u8)]
enum Kind {
    Data = 1,
    Ack = 2,
}

fn main() {}
