use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(layer = "gz:gzp")]
struct Record(u8);

fn main() {}
