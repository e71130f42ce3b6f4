use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(with = seconds)] std::time::Duration);

fn main() {}
