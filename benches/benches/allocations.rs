//! Counts of allocations. The counting allocator is slow, so nothing is timed in this program.

#![forbid(unsafe_code)]

use std::borrow::Cow;
use std::io::Write;

use dfdl_benches::formats::{commands, csv, fixed, ipv4};
use dfdl_benches::selection::Selection;
use dfdl_benches::table::Table;
use dfdl_benches::{INPUT, Workload, consume, parse_each, random};
use dfdl_core::{Dfdl, DfdlParse};

#[derive(Dfdl)]
#[dfdl(representation = "binary")]
struct Frame<'a> {
    #[dfdl(length = 4, length_units = "bits", assert = "{ . eq 1 }")]
    version: u8,
    #[dfdl(
        length = 12,
        length_units = "bits",
        output_value_calc = "{ dfdl:valueLength(../body, 'bytes') }"
    )]
    len: u16,
    #[dfdl(length = "{ ../len }")]
    body: &'a str,
}

/// Each line fails three branches, each in another way, before the last takes it.
#[derive(Dfdl)]
#[dfdl(terminator = "%LF;")]
enum Line<'a> {
    Number(i64),
    #[dfdl(separator = ",")]
    Pair {
        name: &'a str,
        count: u32,
    },
    #[dfdl(assert = "{ . eq 'end' }")]
    End(&'a str),
    Text(&'a str),
}

/// Parses every message, and counts the allocations that `needed` does not account for.
fn count<'a, T: DfdlParse<'a> + Dfdl>(data: &'a [u8], needed: impl Fn(&T) -> u64) -> (u64, u64) {
    // What a type prepares once, at its first use, is not counted.
    parse_each::<T>(data, consume);
    let (mut messages, mut excused) = (0, 0);
    let counted = allocation_counter::measure(|| {
        parse_each(data, |message| {
            messages += 1;
            excused += needed(&message);
            consume(message);
        });
    });
    (messages, counted.count_total - excused)
}

fn main() {
    let selection = Selection::from_arguments();
    let mut table = Table::new(
        "Allocations while parsing",
        &["Messages", "Allocations", "Target"],
    );
    let mut row = |name, count: &dyn Fn() -> (u64, u64)| {
        if selection.has(name) {
            let (messages, allocations) = count();
            table.row(
                name,
                &[messages, allocations, 0].map(|count| count.to_string()),
                Some(allocations == 0),
            );
        }
    };
    let frames = || {
        random::fill(Vec::new(), INPUT, |rng, out| {
            let body = random::words(rng, 60);
            out.extend([0x10, body.len() as u8].into_iter().chain(body.bytes()));
        })
    };
    let lines = || {
        random::fill(Vec::new(), INPUT, |rng, out| {
            writeln!(out, "{},{}", random::words(rng, 20), random::words(rng, 20))
                .expect("a vector takes all");
        })
    };
    // A doubled quote has to be taken out of a copy.
    let unescaped =
        |row: &csv::Row<'_>| u64::from(matches!(&row.name, Cow::Owned(name) if name.contains('"')));

    row("fixed/allocations", &|| {
        count::<fixed::Record>(&fixed::File::documents(INPUT)[0], |_| 0)
    });
    row("ipv4/allocations", &|| {
        count::<ipv4::Header>(&ipv4::File::documents(INPUT)[0], |_| 0)
    });
    row("borrowed/allocations", &|| count::<Frame>(&frames(), |_| 0));
    row("csv/allocations", &|| {
        count(&csv::File::documents(INPUT)[0], unescaped)
    });
    row("choice/allocations", &|| {
        count::<commands::Command>(&commands::sample(INPUT, "STOU"), |_| 0)
    });
    row("failed-branches/allocations", &|| {
        count::<Line>(&lines(), |_| 0)
    });
}
