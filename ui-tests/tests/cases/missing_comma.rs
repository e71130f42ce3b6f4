use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(length = 4 encoding = "ASCII")] String);

fn main() {}
