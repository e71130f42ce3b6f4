use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(group)] Option<()>, #[dfdl(group)] u8);

fn main() {}
