use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(simple_type = "xs:decimal")] u32);

fn main() {}
