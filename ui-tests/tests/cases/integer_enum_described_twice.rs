use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(initiator = "#", assert = "{ . ne 2 }")]
#[repr(u8)]
enum Kind {
    Data = 1,
    Ack = 2,
}

#[derive(Dfdl)]
struct Length(#[dfdl(length = 4, length_units = "bits")] Kind);

#[derive(Dfdl)]
struct Framing(#[dfdl(terminator = ";")] Kind);

#[derive(Dfdl)]
struct Statements(#[dfdl(assert = "{ . eq 1 }")] Kind);

#[derive(Dfdl)]
struct Nil(Nillable<Kind>);

fn main() {}
