//! The corpus's NACHA schema, on PPD and CCD batches in which one entry in four has an addendum.

#![forbid(unsafe_code)]

use Field::{Digits, Is, Text};
use dfdl_benches::random::{self, Rng};
use dfdl_benches::{Workload, imported};

dfdl_benches::include_schema!("nacha");

struct Imported;

impl Workload for Imported {
    const NAME: &'static str = "imported/nacha";
    type Document<'a> = schema::AchFile;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        let (rng, mut header) = (&mut Rng::with_seed(1), Vec::new());
        record(
            rng,
            &mut header,
            &[
                Is("101"),
                Digits(10),
                Digits(10),
                Is("2406252030A094101"),
                Text(23),
                Text(23),
                Text(8),
            ],
        );
        let mut file = random::fill(header, bytes, batch);
        record(
            rng,
            &mut file,
            &[
                Is("9"),
                Digits(6),
                Digits(6),
                Digits(8),
                Digits(10),
                Digits(12),
                Digits(12),
                Text(39),
            ],
        );
        vec![file]
    }
}

/// Writes a line of fields, each of which is a constant or else `Digits` or `Text` of some width.
fn record(rng: &mut Rng, out: &mut Vec<u8>, fields: &[Field<'_>]) {
    for field in fields {
        let text = match *field {
            Is(text) => text.to_owned(),
            Digits(width) => format!("{:0width$}", random::number(rng, width as u32)),
            Text(width) => format!("{:width$}", random::words(rng, width)),
        };
        out.extend(text.bytes());
    }
    out.push(b'\n');
}

enum Field<'t> {
    Is(&'t str),
    Digits(usize),
    Text(usize),
}

fn batch(rng: &mut Rng, out: &mut Vec<u8>) {
    let class = Is(if rng.bool() { "PPD" } else { "CCD" });
    record(
        rng,
        out,
        &[
            Is("5200"),
            Text(16),
            Text(20),
            Digits(10),
            class,
            Text(10),
            Digits(6),
            Digits(6),
            Digits(3),
            Is("1"),
            Digits(8),
            Digits(7),
        ],
    );
    for _ in 0..rng.u8(1..=40) {
        let has_addendum = rng.u8(..4) == 0;
        let flag = Is(if has_addendum { "  1" } else { "  0" });
        record(
            rng,
            out,
            &[
                Is("622"),
                Digits(8),
                Digits(1),
                Text(17),
                Digits(10),
                Text(15),
                Text(22),
                flag,
                Digits(15),
            ],
        );
        if has_addendum {
            record(rng, out, &[Is("705"), Text(80), Is("0001"), Digits(7)]);
        }
    }
    record(
        rng,
        out,
        &[
            Is("8200"),
            Digits(6),
            Digits(10),
            Digits(12),
            Digits(12),
            Digits(10),
            Text(19),
            Text(6),
            Digits(8),
            Digits(7),
        ],
    );
}

fn main() {
    imported::main::<Imported, general::AchFile>();
}
