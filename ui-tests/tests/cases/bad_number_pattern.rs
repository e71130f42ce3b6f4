use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record(#[dfdl(text_number_pattern = "0.0.0")] f64);

fn main() {}
