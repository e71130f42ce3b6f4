use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(representation = "binary")]
struct Record {
    data: u8,
    #[dfdl(checksum(algorithm = "crc33"))]
    unknown: u32,
    #[dfdl(checksum(from = "data"))]
    neither: u32,
    #[dfdl(checksum(algorithm = "crc32", form = "data", until = "data"))]
    misspelt: u32,
    #[dfdl(checksum(algorithm = "crc32", from = data, to = "data", to = "data"))]
    unquoted: u32,
    #[dfdl(checksum(algorithm = "crc32", blank = "none"))]
    blank: u32,
}

fn main() {}
