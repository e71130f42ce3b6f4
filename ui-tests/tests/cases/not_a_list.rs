use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl = "binary"]
struct Record(u8);

fn main() {}
