use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(little, magic = b"PK")]
struct Header {
    #[dfdl(bits = 4)]
    n: u8,
    #[dfdl(count = 2 * n)]
    items: Vec<u16>,
    #[dfdl(if(n > 0), pad_before = 2)]
    extra: Option<u8>,
    #[dfdl(map = |x: u8| x + 1)]
    mapped: u8,
}

fn main() {}
