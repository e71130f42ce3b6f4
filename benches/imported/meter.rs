//! Our schema of binary meter reports, with enumerations by `repType`, BCD times and calculated values.

#![forbid(unsafe_code)]

use dfdl_benches::random::{self, Rng};
use dfdl_benches::{Workload, imported};

dfdl_benches::include_schema!("meter");

struct Imported;

impl Workload for Imported {
    const NAME: &'static str = "imported/meter";
    type Document<'a> = schema::Reports;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        vec![random::fill(Vec::new(), bytes, report)]
    }
}

fn bcd(number: u32) -> u8 {
    (number / 10 * 16 + number % 10) as u8
}

fn clock(rng: &mut Rng) -> [u8; 3] {
    [24, 60, 60].map(|end| bcd(rng.u32(..end)))
}

fn report(rng: &mut Rng, out: &mut Vec<u8>) {
    let (count, (year, month, day)) = (rng.u8(1..=8), random::date(rng));
    out.extend((18 + 6 * u16::from(count)).to_be_bytes());
    out.extend(rng.u32(..).to_be_bytes());
    out.push(rng.u8(..5) << 4 | rng.u8(..5));
    out.extend([year / 100, year % 100, month, day].map(bcd));
    out.extend(clock(rng));
    out.push(rng.u8(20..90));
    out.extend(rng.u16(2500..3700).to_be_bytes());
    out.push(count);
    for _ in 0..count {
        out.extend(clock(rng));
        let quality_and_pulses = rng.u32(..3) << 20 | random::number(rng, 6) as u32;
        out.extend(&quality_and_pulses.to_be_bytes()[1..]);
    }
}

fn main() {
    imported::main::<Imported, general::Reports>();
}
