use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record {
    #[dfdl(nillable)]
    first: String,
    #[dfdl(hidden)]
    second: String,
    #[dfdl(hidden_group_ref = "g")]
    third: (),
}

fn main() {}
