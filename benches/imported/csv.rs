//! The corpus's CSV schema, on lines of six fields.

#![forbid(unsafe_code)]

use dfdl_benches::{Workload, imported, random};

dfdl_benches::include_schema!("csv");

struct Imported;

impl Workload for Imported {
    const NAME: &'static str = "imported/csv";
    type Document<'a> = schema::File;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        let header = b"id,last,first,city,born,balance\n".to_vec();
        vec![random::fill(header, bytes, |rng, out| {
            let [last, first, city] = [12, 10, 16].map(|most| random::words(rng, most));
            let (id, (year, month, day), balance) = (
                random::number(rng, 8),
                random::date(rng),
                random::number(rng, 6),
            );
            out.extend(
                format!("{id},{last},{first},{city},{year}-{month:02}-{day:02},{balance}\n")
                    .bytes(),
            );
        })]
    }
}

fn main() {
    imported::main::<Imported, general::File>();
}
