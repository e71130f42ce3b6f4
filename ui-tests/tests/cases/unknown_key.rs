use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record {
    #[dfdl(lenght = 4)]
    name: String,
}

fn main() {}
