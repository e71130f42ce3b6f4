//! The corpus's MIL-STD-2045 schema, on variants of a short header and of one with every field.

#![forbid(unsafe_code)]

use dfdl_benches::{Workload, imported, random, variants};

dfdl_benches::include_schema!("mil2045");

struct Imported;

impl Workload for Imported {
    const NAME: &'static str = "imported/mil2045";
    type Document<'a> = schema::Milstd2045Messages;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        let variants = variants::of::<Self>(
            DIRECTORY,
            &["test2045MsgHdr1.dat", "D1_all_fields.dat"],
            variants::alike,
        );
        let document = random::fill(Vec::new(), bytes.min(DOCUMENT), |rng, out| {
            out.extend(&variants[rng.usize(..variants.len())])
        });
        vec![document; bytes.div_ceil(DOCUMENT)]
    }
}

const DIRECTORY: &str = "mil-std-2045/src/test/resources/com/owlcyberdefense/mil-std-2045";
/// The schema allows 10,000 messages in a document.
const DOCUMENT: usize = 500_000;

fn main() {
    imported::main::<Imported, general::Milstd2045Messages>();
}
