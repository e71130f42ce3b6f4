use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(simple_type = "xs:unsignedint")] u32);

fn main() {}
