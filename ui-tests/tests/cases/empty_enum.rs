use dfdl_core::prelude::*;

#[derive(Dfdl)]
enum Nothing {}

fn main() {}
