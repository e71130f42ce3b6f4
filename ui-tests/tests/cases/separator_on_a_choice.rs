use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(separator = ",")]
enum Choice {
    Number(u8),
}

fn main() {}
