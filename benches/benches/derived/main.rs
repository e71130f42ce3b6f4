//! Hand-written formats beside hand-written code and other crates.

#![forbid(unsafe_code)]

mod binary;
mod shapes;
mod text;

use dfdl_benches::formats::{csv, fixed, ipv4, mainframe, nested, tagged};
use dfdl_benches::race::Races;
use dfdl_benches::selection::Selection;
use dfdl_benches::table::Table;
use dfdl_benches::{INPUT, Workload, growth};

const HAND: &str = "hand-written";

macro_rules! each_workload {
    ($function:ident $arguments:tt) => {[
        growth::$function::<fixed::File> $arguments,
        growth::$function::<ipv4::File> $arguments,
        growth::$function::<tagged::File> $arguments,
        growth::$function::<csv::File> $arguments,
        growth::$function::<mainframe::File> $arguments,
        growth::$function::<nested::File<nested::Calculated>> $arguments,
    ]};
}

fn main() {
    each_workload!(serve());
    let selection = &Selection::from_arguments();

    let races = &mut Races::new("Derived types", selection);
    binary::fixed_records(races);
    binary::bit_fields(races);
    binary::tagged_messages(races);
    text::typed_csv(races);
    text::mainframe_records(races);
    shapes::nested_lengths(races);
    shapes::initiated_choice(races);

    let mut table = Table::new("Derived types, at ten times the input", growth::COLUMNS);
    each_workload!(run(selection))
        .iter()
        .flatten()
        .for_each(|line| table.line(line));
}

/// The input, if any of the workload's rows is selected.
fn input<W: Workload>(races: &Races<'_>) -> Option<Vec<u8>> {
    let rows = ["parse/file", "parse/each", "unparse/file", "unparse/each"];
    races
        .selection
        .has_any(W::NAME, &rows)
        .then(|| W::documents(INPUT).concat())
}

/// A side that writes to a buffer of its own, which it keeps between rounds. Checks the output first.
fn writing(expected: &[u8], mut write: impl FnMut(&mut Vec<u8>)) -> impl FnMut() {
    let mut out = Vec::new();
    write(&mut out);
    assert!(out == expected, "the outputs differ");
    move || {
        out.clear();
        write(std::hint::black_box(&mut out));
    }
}
