use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(separator = ",")] Vec<u8>);

fn main() {}
