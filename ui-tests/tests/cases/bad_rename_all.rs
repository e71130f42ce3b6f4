use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(rename_all = "camelcase")]
struct Record(u8);

fn main() {}
