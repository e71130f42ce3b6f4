use dfdl_core::prelude::*;

#[derive(DfdlFormat)]
struct Mainframe(u8);

fn main() {}
