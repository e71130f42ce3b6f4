use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Record {
    #[dfdl(min_occurs = 0)]
    once: String,
    #[dfdl(max_occurs = 4)]
    three: [String; 3],
    #[dfdl(max_occurs = "many")]
    any: Vec<String>,
}

fn main() {}
