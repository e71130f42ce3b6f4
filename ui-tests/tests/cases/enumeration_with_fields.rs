use dfdl_core::prelude::*;

#[derive(DfdlEnum)]
enum Kind {
    Plain,
    Tagged(u8),
}

fn main() {}
