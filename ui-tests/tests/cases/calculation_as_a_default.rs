use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(format(output_value_calc = "{ 1 }"))]
struct Record(u8);

fn main() {}
