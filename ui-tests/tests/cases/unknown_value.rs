use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(representation = "binary", byte_order = "bigendian")]
struct Record(u16);

fn main() {}
