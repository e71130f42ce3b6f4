use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(max_length = 3)] u8, #[dfdl(pattern = "[a")] String);

fn main() {}
