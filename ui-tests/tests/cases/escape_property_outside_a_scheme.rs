use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(escape_character = "\\")]
struct Record(#[dfdl(escape_scheme(length = 1))] String);

fn main() {}
