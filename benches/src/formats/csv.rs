//! Typed CSV. One name in eight is quoted, and one in 32 has a quote in it.

use std::io::Write;

use dfdl_core::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{Workload, random};

#[derive(DfdlFormat)]
#[dfdl(
    escape_block_start = "\"",
    escape_block_end = "\"",
    escape_escape_character = "\""
)]
pub struct Quoted;

#[derive(Dfdl, Serialize, Deserialize, Debug, PartialEq)]
#[dfdl(separator = ",", terminator = "%NL;", format(escape_scheme_ref = Quoted))]
pub struct Row<'a> {
    pub id: u64,
    #[serde(borrow)]
    pub name: Cow<'a, str>,
    #[serde(borrow)]
    pub city: Cow<'a, str>,
    pub quantity: i32,
    pub price: f64,
    pub active: bool,
}

#[derive(Dfdl, Debug, PartialEq)]
pub struct File<'a> {
    pub rows: Vec<Row<'a>>,
}

impl Workload for File<'_> {
    const NAME: &'static str = "csv";
    type Document<'a> = File<'a>;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        vec![random::fill(Vec::new(), bytes, |rng, out| {
            let name = match (rng.u8(..32), random::words(rng, 12), random::words(rng, 12)) {
                (0, first, last) => format!("\"{first} \"\"{last}\"\"\""),
                (1..4, first, last) => format!("\"{last}, {first}\""),
                (_, first, last) => format!("{first} {last}"),
            };
            let (id, city) = (random::number(rng, 10), random::words(rng, 14));
            let (quantity, price) = (
                random::number(rng, 5) as i32 - 20,
                random::number(rng, 7) as f64 / 100.0,
            );
            writeln!(out, "{id},{name},{city},{quantity},{price},{}", rng.bool())
                .expect("a vector takes all");
        })]
    }
}
