use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(u8, #[dfdl(length = { ../field0 })] String);

fn main() {}
