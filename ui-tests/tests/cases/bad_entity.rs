use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(separator = "%NEWLINE;")]
struct Record(u8, u8);

fn main() {}
