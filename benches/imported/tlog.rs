//! The corpus's IBM4690-TLOG schema for ACE, on variants of its four samples.

#![forbid(unsafe_code)]

use dfdl_benches::random::{self, Rng};
use dfdl_benches::{Workload, imported, variants};

dfdl_benches::include_schema!("tlog");

struct Imported;

impl Workload for Imported {
    const NAME: &'static str = "imported/tlog";
    type Document<'a> = schema::Transactions;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        let variants = variants::of::<Self>("IBM4690-TLOG/ACE/TestData_ACE", SAMPLES, other_digits);
        vec![random::fill(Vec::new(), bytes, |rng, out| {
            out.extend(&variants[rng.usize(..variants.len())])
        })]
    }
}

const SAMPLES: &[&str] = &[
    "ace_00_01.dat",
    "ace_02_03_07.dat",
    "ace_05_97-05.dat",
    "ace_80-01_98_13_97-13.dat",
];

/// Changes two packed digits, but no delimiter and no record's type, which follows a quote.
fn other_digits(rng: &mut Rng, message: &[u8], at: usize) -> u8 {
    let is_digits = |byte: u8| byte >> 4 < 10 && byte & 15 < 10 && byte != b'"';
    let digits = rng.u8(..10) << 4 | rng.u8(..10);
    let is_type = message[..at].ends_with(b"\"");
    if is_digits(message[at]) && is_digits(digits) && !is_type {
        digits
    } else {
        message[at]
    }
}

fn main() {
    imported::main::<Imported, general::Transactions>();
}
