use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(prefix_length_type(length = 2))] String);

fn main() {}
