use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(default = b"x")] String);

fn main() {}
