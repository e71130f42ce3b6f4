use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(representation = "binary")]
struct Header {
    length: u8,
}

#[derive(Dfdl)]
#[dfdl(representation = "binary")]
struct Message {
    header: Header,
    #[dfdl(length = "{ ../header }")]
    body: Vec<u8>,
}

// To ask whether it is there is no mistake.
#[derive(Dfdl)]
#[dfdl(representation = "binary")]
struct Checked {
    header: Option<Header>,
    #[dfdl(assert = "{ ../header and fn:exists(../header) }")]
    last: u8,
}

fn main() {}
