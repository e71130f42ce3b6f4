use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(min_occurs = 1)]
struct Record(#[dfdl(rename_all = "camelCase")] String);

fn main() {}
