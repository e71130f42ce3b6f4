use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(Option<Vec<String>>, Vec<Hidden<u8>>);

fn main() {}
