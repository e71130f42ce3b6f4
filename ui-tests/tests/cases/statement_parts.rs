use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record {
    #[dfdl(assert(tset = "{ . eq 1 }"))]
    first: u8,
    #[dfdl(set_variable(name = "v"))]
    second: u8,
    #[dfdl(assert(test = "{ . eq 1 }", failure_type = "recoverable"))]
    third: u8,
}

fn main() {}
