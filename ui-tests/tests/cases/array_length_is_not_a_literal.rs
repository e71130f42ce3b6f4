use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record([u32; 2 + 1]);

fn main() {}
