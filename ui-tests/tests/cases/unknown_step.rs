use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record {
    len: u8,
    #[dfdl(length = "{ ../lenn }")]
    body: String,
}

fn main() {}
