use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(representation = binary)]
struct Record(u8);

fn main() {}
