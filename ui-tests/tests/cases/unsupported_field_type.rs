use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record((u8, u8), &'static mut str);

fn main() {}
