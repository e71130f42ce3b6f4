use dfdl_core::prelude::*;

#[derive(DfdlEnum)]
enum Kind {
    Five = 5,
    #[dfdl(rep_value_ranges = "1 9")]
    Small,
    #[dfdl(rep_value_ranges = "20 10")]
    Backwards,
}

fn main() {}
