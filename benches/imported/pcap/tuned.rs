//! The corpus's PCAP schema with `--borrow` and LTO, beside hand-written code for the same types.

#![forbid(unsafe_code)]

mod capture;
mod read;
mod write;

use dfdl_benches::Workload;
use dfdl_benches::imported::{self, Baseline};

mod schema {
    include!(concat!(env!("OUT_DIR"), "/pcap-tuned.rs"));
}

struct Imported;

impl Workload for Imported {
    const NAME: &'static str = "imported/pcap-tuned";
    type Document<'a> = schema::Pcap<'a>;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        vec![capture::generate(bytes)]
    }
}

fn main() {
    imported::beside::<Imported>(&Baseline {
        parse: read::capture,
        unparse: write::capture,
        most: [2.0, 3.0],
    });
}
