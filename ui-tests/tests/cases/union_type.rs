use dfdl_core::prelude::*;

#[derive(Dfdl)]
union Bits {
    number: u8,
}

fn main() {}
