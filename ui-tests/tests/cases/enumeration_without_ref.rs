use dfdl_core::prelude::*;

#[derive(DfdlEnum)]
enum Color {
    Red,
    Green,
}

#[derive(Dfdl)]
struct Pixel {
    color: Color,
}

fn main() {}
