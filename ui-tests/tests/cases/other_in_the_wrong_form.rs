use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[repr(u8)]
enum Unit {
    Known = 1,
    #[dfdl(other)]
    Unknown,
}

#[derive(Dfdl)]
#[repr(u8)]
enum Text {
    Known = 1,
    #[dfdl(other)]
    Unknown(String),
}

#[derive(DfdlEnum)]
enum Twice {
    Known,
    #[dfdl(other)]
    One(String),
    #[dfdl(other, name = "x")]
    Two(String),
}

#[derive(DfdlEnum)]
enum Named {
    #[dfdl(other, name = "x")]
    Other(String),
}

#[derive(DfdlEnum)]
#[dfdl(simple_type = "xs:int")]
enum Numbered {
    Known,
    #[dfdl(other)]
    Other(String),
}

#[derive(DfdlEnum)]
#[dfdl(rep_type = u8)]
enum Digits {
    #[dfdl(name = "7")]
    Known,
    #[dfdl(other)]
    Other(u8),
}

#[derive(Dfdl)]
enum NotLast {
    #[dfdl(other)]
    Rest(u8),
    #[dfdl(initiator = "#")]
    Comment(String),
}

#[derive(Dfdl)]
struct OnAField(#[dfdl(other)] u8);

fn main() {}
