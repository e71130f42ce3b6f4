use dfdl_core::prelude::*;

#[derive(Dfdl)]
enum Value {
    #[dfdl(preceded_by(initiator = "n"))]
    Number(u8),
}

fn main() {}
