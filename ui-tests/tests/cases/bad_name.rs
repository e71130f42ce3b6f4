use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(name = "first name")] String);

fn main() {}
