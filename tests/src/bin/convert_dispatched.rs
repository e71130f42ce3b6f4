//! A converter for the tests to run: a choice with branches that have no element in the infoset.

#![forbid(unsafe_code)]

use dfdl_core::Dfdl;

#[derive(Dfdl)]
#[dfdl(name = "log")]
struct Log {
    #[dfdl(terminator = ";")]
    message: Vec<Message>,
}

#[derive(Dfdl)]
struct Message {
    #[dfdl(terminator = ":")]
    kind: String,
    #[dfdl(group)]
    body: Body,
}

#[derive(Dfdl)]
#[dfdl(choice_dispatch_key = "{ kind }")]
enum Body {
    #[dfdl(group, choice_branch_key = "a", initiator = "A")]
    Plain,
    #[dfdl(group, choice_branch_key = "b")]
    Noted(Noted),
    #[dfdl(choice_branch_key = "c", name = "count")]
    Count(u8),
}

#[derive(Dfdl)]
#[dfdl(initiator = "B")]
struct Noted {
    #[dfdl(initiator = "=")]
    note: Option<u8>,
}

fn main() -> std::process::ExitCode {
    dfdl_core::converter::run::<Log>()
}
