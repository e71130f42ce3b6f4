use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(length = 1, name = "a", length = 2, name = "b")] String);

fn main() {}
