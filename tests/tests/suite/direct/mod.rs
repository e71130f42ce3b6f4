//! Direct code agrees with the general routines, on good data and on damaged data.

use std::fmt::Debug;

use dfdl_core::{Dfdl, DfdlParse, Options};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Declares the same types three times: with direct code, with none, and with some in every type
/// but those marked `ref = Outer`.
macro_rules! tiers {
    (@ $name:ident $outer:tt $inner:tt $($item:tt)*) => {
        mod $name {
            use dfdl_core::prelude::*;

            #[derive(DfdlFormat)]
            #[dfdl(direct = $outer)]
            struct Outer;

            #[derive(DfdlFormat)]
            #[dfdl(direct = $inner)]
            struct Inner;

            $($item)*
        }
    };
    ($($item:tt)*) => {
        tiers!(@ direct true true $($item)*);
        tiers!(@ mixed false true $($item)*);
        tiers!(@ general false false $($item)*);
    };
}

/// A test that the tiers of one type agree on each sample, and on changes to it.
macro_rules! agree {
    ($test:ident: $ty:ident, $($sample:expr),+ $(,)?) => {
        agree!($test: $ty is direct true, $($sample),+);
    };
    ($test:ident: $ty:ident is direct $is_direct:literal, $($sample:expr),+ $(,)?) => {
        #[test]
        fn $test() {
            for sample in [$(&$sample[..]),+] {
                let handled = dfdl_core::__private::direct::handles::<direct::$ty>(sample);
                assert_eq!(handled, ($is_direct, $is_direct), "{:?}", super::outcomes::<general::$ty>(sample));
                <direct::$ty as dfdl_core::Dfdl>::from_dfdl(sample).unwrap();
                super::for_variations(sample, |data| {
                    let expected = super::outcomes::<general::$ty>(data);
                    assert_eq!(super::outcomes::<direct::$ty>(data), expected, "{}", data.escape_ascii());
                    assert_eq!(super::outcomes::<mixed::$ty>(data), expected, "{}", data.escape_ascii());
                });
            }
        }
    };
}

mod binary;
mod bitwise;
mod chains;
mod computed;
mod conversions;
mod empty_sequences;
mod everyday;
mod expressions;
mod paths;
mod streams;
mod strict;
mod text;
mod validation;

/// All that a caller can see of parsing `data` in each way, and of unparsing what was parsed.
fn outcomes<'a, T: DfdlParse<'a> + Debug>(data: &'a [u8]) -> [String; 5] {
    let (options, lenient) = (Options::new(), Options::new().strict_unparse(false));
    let prefix = T::from_dfdl_prefix(data);
    let written = prefix
        .as_ref()
        .ok()
        .map(|(value, _)| (value.to_dfdl(), value.to_dfdl_with(&lenient)));
    [
        format!("{:?}", T::from_dfdl_with(data, &options)),
        format!(
            "{:?}",
            T::from_dfdl_with(data, &Options::new().validate(true))
        ),
        format!("{prefix:?}"),
        format!("{:?}", T::from_dfdl_partial(data, &options)),
        format!("{written:?}"),
    ]
}

/// Calls `check` with every truncation of the sample, and with seeded edits of it.
fn for_variations(sample: &[u8], check: impl Fn(&[u8])) {
    (0..=sample.len()).for_each(|length| check(&sample[..length]));
    let byte =
        prop_oneof![2 => prop::sample::select(sample.to_vec()), 1 => 0..4_u8, 1 => any::<u8>()];
    let edits = prop::collection::vec(
        (
            any::<prop::sample::Index>(),
            0..3_usize,
            prop::collection::vec(byte, 0..2),
        ),
        1..4,
    );
    let config = Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&edits, |edits| {
        let mut data = sample.to_vec();
        for (place, removed, added) in edits {
            let start = place.index(data.len() + 1);
            data.splice(start..data.len().min(start + removed), added);
        }
        check(&data);
        Ok(())
    });
    outcome.unwrap();
}
