use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(length =)] String, #[dfdl(terminator)] String);

fn main() {}
