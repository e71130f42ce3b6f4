//! Binary records of 36 bytes.

use dfdl_core::Dfdl;

use super::wire::{Wire, record};
use crate::{Workload, random};

record!(Record {
    id: u32,
    time: u64,
    price: f64,
    quantity: i32,
    symbol: [u8; 6],
    venue: u16,
    change: i16,
    side: u8,
    flags: u8
});

#[derive(Dfdl, Debug, PartialEq)]
pub struct File {
    pub records: Vec<Record>,
}

impl Workload for File {
    const NAME: &'static str = "fixed";
    type Document<'a> = Self;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        vec![random::fill(Vec::new(), bytes, |rng, out| {
            write(&Record::random(rng), out)
        })]
    }
}

#[inline(always)]
pub fn read(data: &[u8]) -> Option<(Record, &[u8])> {
    let (mut record, rest) = data.split_at_checked(Record::SIZE)?;
    Some((Record::take(&mut record), rest))
}

#[inline]
pub fn read_file(data: &[u8]) -> Option<File> {
    let (records, []) = data.as_chunks::<{ Record::SIZE }>() else {
        return None;
    };
    Some(File {
        records: records
            .iter()
            .map(|record| Record::take(&mut &record[..]))
            .collect(),
    })
}

#[inline(always)]
pub fn write(record: &Record, out: &mut Vec<u8>) {
    let mut bytes = [0; Record::SIZE];
    record.put(&mut &mut bytes[..]);
    out.extend_from_slice(&bytes);
}
