use dfdl_core::prelude::*;

fn digest(bytes: &[u8]) -> [u8; 1] {
    [bytes.len() as u8]
}

#[derive(Dfdl)]
#[dfdl(representation = "binary")]
struct Record {
    first: u8,
    second: u8,
    #[dfdl(checksum(algorithm = "sum8", from = "frist"))]
    unknown: u8,
    #[dfdl(checksum(algorithm = "crc32"))]
    narrow: u16,
    #[dfdl(checksum(algorithm = "sum8", from = "second", to = "first"))]
    backwards: u8,
    #[dfdl(checksum(algorithm = "sum8", from = "alone", to = "alone"))]
    alone: u8,
    #[dfdl(checksum(algorithm = "sum8"))]
    optional: Option<u8>,
    #[dfdl(checksum(algorithm = "sum8"), output_value_calc = "{ 1 }")]
    calculated: u8,
    #[dfdl(checksum(with = digest, from = "last"))]
    early: [u8; 1],
    #[dfdl(checksum(algorithm = "sum8"), representation = "text")]
    varying: u8,
    #[dfdl(checksum(algorithm = "sum8", blank = 1))]
    last: u8,
}

#[derive(Dfdl)]
#[dfdl(separator = ",")]
struct Separated(u8, #[dfdl(length = 3, checksum(algorithm = "sum8", to = "field1"))] u8);

#[derive(Dfdl)]
#[dfdl(representation = "binary")]
struct Mutual(
    #[dfdl(checksum(algorithm = "sum8", from = "field1"))] u8,
    #[dfdl(checksum(algorithm = "sum8"))] u8,
);

#[derive(Dfdl)]
enum Branch {
    Sum(#[dfdl(checksum(algorithm = "sum8"))] u8),
}

fn main() {}
