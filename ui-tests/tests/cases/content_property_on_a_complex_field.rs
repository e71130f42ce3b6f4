use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Inner(u8);

#[derive(Dfdl)]
struct Outer(#[dfdl(representation = "binary")] Inner);

fn main() {}
