//! The corpus's PCAP schema, on a generated capture.

#![forbid(unsafe_code)]

mod capture;

use dfdl_benches::{Workload, imported};

dfdl_benches::include_schema!("pcap");

struct Imported;

impl Workload for Imported {
    const NAME: &'static str = "imported/pcap";
    type Document<'a> = schema::Pcap;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        vec![capture::generate(bytes)]
    }
}

fn main() {
    imported::main::<Imported, general::Pcap>();
}
