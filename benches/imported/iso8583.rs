//! The corpus's ISO 8583 schema, on variants of its three samples. Each message is a document.

#![forbid(unsafe_code)]

use dfdl_benches::random::Rng;
use dfdl_benches::{Workload, imported, variants};

dfdl_benches::include_schema!("iso8583");

struct Imported;

impl Workload for Imported {
    const NAME: &'static str = "imported/iso8583";
    type Document<'a> = schema::Iso8583_1987;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        let variants = variants::of::<Self>("ISO8583/1987/TestData_1987", SAMPLES, variants::alike);
        let (mut rng, mut documents, mut total) = (Rng::with_seed(1), Vec::new(), 0);
        while total < bytes {
            let message = &variants[rng.usize(..variants.len())];
            total += message.len();
            documents.push(message.clone());
        }
        documents
    }
}

const SAMPLES: &[&str] = &[
    "ISO8583_1987_Test_Data_1.txt",
    "ISO8583_1987_Test_Data_2.txt",
    "ISO8583_1987_Test_Data_3.txt",
];

fn main() {
    imported::main::<Imported, general::Iso8583_1987>();
}
