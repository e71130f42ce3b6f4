use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record {
    #[dfdl(binary_number_rep = "zigzag")]
    unsigned: u32,
    #[dfdl(binary_number_rep = "leb128")]
    wide: u128,
    #[dfdl(binary_number_rep = "varint")]
    unknown: u32,
}

fn main() {}
