#![deny(deprecated)]

use dfdl_core::prelude::*;

#[derive(Dfdl)]
enum Bare {
    First,
    Second,
}

#[derive(Dfdl)]
enum Command {
    #[dfdl(initiator = "GET")]
    Get,
    #[dfdl(initiator = "GETALL")]
    GetAll,
    #[dfdl(initiator = "PUT")]
    Put(u8),
    #[dfdl(initiator = "PUT")]
    PutText(String),
}

#[derive(Dfdl)]
#[dfdl(representation = "binary")]
enum Number {
    Wide(u32),
    Narrow(u8),
    Pair { x: u8, y: u8 },
}

#[derive(Dfdl)]
enum Cell {
    Flag(bool),
    SameFlag(bool),
    Text(String),
    Count(u32),
}

fn main() {}
