use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(ref = "Mainframe")] u8);

fn main() {}
