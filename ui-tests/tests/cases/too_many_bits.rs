use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(representation = "binary", length_units = "bits")]
struct Record(#[dfdl(length = 9)] u8);

fn main() {}
