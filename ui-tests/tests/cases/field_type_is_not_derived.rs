use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(std::time::Duration);

fn main() {}
