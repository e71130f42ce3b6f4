use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(assert = "{ my:check(.) }")] u8);

fn main() {}
