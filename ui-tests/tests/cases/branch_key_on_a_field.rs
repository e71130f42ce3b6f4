use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(choice_branch_key = "a")] u8);

fn main() {}
