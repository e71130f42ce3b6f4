use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(assert = "{ . eq 'one' }")] u8);

fn main() {}
