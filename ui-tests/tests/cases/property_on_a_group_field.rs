use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Inner(u8);

#[derive(Dfdl)]
struct Outer(#[dfdl(group, terminator = ";")] Inner);

fn main() {}
