use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Header {
    length: u8,
}

#[derive(Dfdl)]
struct Body {
    #[dfdl(length = "{ ../../header/lenght }")]
    text: String,
}

#[derive(Dfdl)]
struct Message {
    header: Header,
    body: Body,
}

// Building any call of `from_dfdl` evaluates this, but these cases are only checked.
const _: () = <Message as dfdl_core::DfdlUnparse>::PATHS_LEAD_SOMEWHERE;

fn main() {}
