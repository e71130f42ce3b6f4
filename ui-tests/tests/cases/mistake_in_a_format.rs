use dfdl_core::prelude::*;

#[derive(DfdlFormat)]
#[dfdl(encodng = "IBM037")]
struct Mainframe;

#[derive(Dfdl)]
struct Record(#[dfdl(ref = Mainframe)] String);

fn main() {}
