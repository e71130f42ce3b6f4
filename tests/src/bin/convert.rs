//! A converter for the tests to run: a header, a long array inside another element, and a trailer.

#![forbid(unsafe_code)]

use dfdl_core::Dfdl;

#[derive(Dfdl)]
#[dfdl(name = "ledger", namespace = "urn:ledger", field_namespace = "")]
#[dfdl(define_variable(
    name = "mark",
    type = "xs:string",
    default_value = ",",
    external = true
))]
struct Ledger {
    #[dfdl(terminator = "%LF;")]
    width: u8,
    body: Body,
    #[dfdl(initiator = "end=", terminator = "%LF;")]
    clerk: String,
}

#[derive(Dfdl)]
struct Body {
    #[dfdl(initiator = "+", terminator = "%LF;")]
    entry: Vec<Entry>,
}

#[derive(Dfdl)]
#[dfdl(separator = "{ $mark }")]
struct Entry {
    #[dfdl(length = "{ ../../../width }")]
    account: String,
    #[dfdl(min_inclusive = 0)]
    amount: i32,
}

fn main() -> std::process::ExitCode {
    dfdl_core::converter::run::<Ledger>()
}
