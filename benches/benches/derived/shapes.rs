//! Rows that compare our code with itself, on data of another shape.

use std::hint::black_box;
use std::slice;

use dfdl_benches::formats::commands::{self, Command, INITIATORS};
use dfdl_benches::formats::nested::{self, Calculated, File, Prefixed};
use dfdl_benches::race::{Peer, Races};
use dfdl_benches::{INPUT, consume, parse_each, unparse_each};
use dfdl_core::{Dfdl, DfdlParse};

use crate::writing;

/// The inputs are of one size, so a cost that is quadratic in the depth would show as 3.
pub fn nested_lengths(races: &mut Races<'_>) {
    fn row<T: for<'a> DfdlParse<'a> + Dfdl>(races: &mut Races<'_>, name: &str) {
        if !races.selection.has(name) {
            return;
        }
        let [deep, shallow] = [90, 30].map(|depth| nested::sample(INPUT, depth));
        let side = |data| {
            let file = T::from_dfdl(data).expect("envelopes");
            writing(data, move |out| unparse_each(slice::from_ref(&file), out))
        };
        races.row(
            name,
            deep.len(),
            side(&deep),
            vec![Peer::new("30 deep, not 90", Some(1.2), side(&shallow))],
        );
    }
    row::<File<Calculated>>(races, "nested/unparse/calculated");
    row::<File<Prefixed>>(races, "nested/unparse/prefixed");
}

pub fn initiated_choice(races: &mut Races<'_>) {
    const NAME: &str = "choice/parse/last";
    if !races.selection.has(NAME) {
        return;
    }
    let [first, last] =
        [0, INITIATORS.len() - 1].map(|branch| commands::sample(INPUT, INITIATORS[branch]));
    parse_each(&first, |command| {
        assert!(matches!(command, Command::Abor(_)))
    });
    parse_each(&last, |command| {
        assert!(matches!(command, Command::Stou(_)))
    });
    let parse = |data: &[u8]| parse_each::<Command>(black_box(data), consume);
    races.row(
        NAME,
        last.len(),
        || parse(&last),
        vec![Peer::new("the first of 40 branches", Some(1.25), || {
            parse(&first)
        })],
    );
}
