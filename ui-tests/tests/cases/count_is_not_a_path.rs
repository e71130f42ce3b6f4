use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Item(u8);

#[derive(Dfdl)]
struct List {
    n: u8,
    #[dfdl(occurs_count = n)]
    bare: Vec<Item>,
    #[dfdl(occurs_count = { n })]
    braced: Vec<Item>,
    #[dfdl(occurs_count = "n")]
    quoted: Vec<Item>,
    #[dfdl(occurs_count = "{ n }")]
    relative: Vec<Item>,
    #[dfdl(occurs_count = 4)]
    constant: Vec<Item>,
    #[dfdl(length = header.len as usize - 2)]
    sum: String,
}

fn main() {}
