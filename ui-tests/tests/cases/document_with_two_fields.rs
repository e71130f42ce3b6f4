use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(document)]
struct Root(u8, u8);

fn main() {}
