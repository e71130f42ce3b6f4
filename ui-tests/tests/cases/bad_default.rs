use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(default = 300)] u8);

fn main() {}
