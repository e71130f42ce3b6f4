//! Calculated values that each need the one before or after, over long arrays.

use dfdl_core::{ErrorKind, Hidden};

tiers! {
    /// Each total is read twice by the next.
    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, separator = ";")]
    pub struct Ledger {
        pub entry: Vec<Entry>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, separator = ",")]
    pub struct Entry {
        pub amount: i64,
        #[dfdl(output_value_calc = "{ if (dfdl:occursIndex() eq 1) then ../amount
            else if (../../entry[dfdl:occursIndex() - 1]/total lt 0) then 0
            else ../../entry[dfdl:occursIndex() - 1]/total + ../amount }")]
        pub total: Hidden<i64>,
    }

    /// The size, which comes first, asks for the last offset, and each offset for a length ahead.
    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, representation = "binary")]
    pub struct Archive {
        #[dfdl(output_value_calc = "{ ../place[fn:count(../place)]/end }")]
        pub size: u32,
        #[dfdl(occurs_count = "{ fn:count(../file) }")]
        pub place: Vec<Place>,
        pub file: Vec<File>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary")]
    pub struct Place {
        #[dfdl(output_value_calc = "{ if (dfdl:occursIndex() eq 1) then 0
                                      else ../../place[dfdl:occursIndex() - 1]/end }")]
        pub offset: u32,
        #[dfdl(input_value_calc = "{ ../offset
            + dfdl:contentLength(../../file[dfdl:occursIndex()], 'bytes') }")]
        pub end: Hidden<u32>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner)]
    pub struct File {
        #[dfdl(terminator = ";")]
        pub text: String,
    }

    /// The length of a line depends on the digits of its own offset.
    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, separator = ";")]
    pub struct Listing {
        #[dfdl(length = 9, text_number_pattern = "000000000",
               output_value_calc = "{ ../line[fn:count(../line)]/offset }")]
        pub last: u32,
        pub line: Vec<Line>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner)]
    pub struct Line {
        #[dfdl(output_value_calc = "{ if (dfdl:occursIndex() eq 1) then 0
            else ../../line[dfdl:occursIndex() - 1]/offset
                + dfdl:valueLength(../../line[dfdl:occursIndex() - 1], 'bytes') + 1 }")]
        pub offset: u32,
    }

    /// Each needs the next. With `wraps`, the last needs the first.
    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, separator = ",", define_variable(name = "by", type = "int", default_value = "2"))]
    pub struct Countdown {
        pub wraps: u8,
        pub step: Vec<Remaining>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, separator = "/")]
    pub struct Remaining {
        #[dfdl(output_value_calc = "{ if (dfdl:occursIndex() lt fn:count(..))
            then ../../step[dfdl:occursIndex() + 1]/left + 1
            else if (../../wraps eq 1) then ../../step[1]/left else 0 }")]
        pub left: u32,
        #[dfdl(output_value_calc = "{ if (dfdl:occursIndex() lt fn:count(..))
            then ../../step[dfdl:occursIndex() + 1]/scaled + $by
            else if (../../wraps eq 2) then ../../step[1]/scaled else 0 }")]
        pub scaled: u32,
    }
}

/// Far beyond what the stack would hold, and what a quadratic method would finish.
const COUNT: u32 = if cfg!(debug_assertions) {
    10_000
} else {
    100_000
};

fn joined(parts: impl Iterator<Item = String>, separator: &str) -> Vec<u8> {
    parts.collect::<Vec<_>>().join(separator).into_bytes()
}

macro_rules! in_each_tier {
    ($($test:ident $body:block)*) => {$(
        #[test]
        fn $test() {
            use dfdl_core::Dfdl;
            { use direct::*; $body }
            { use mixed::*; $body }
            { use general::*; $body }
        }
    )*};
}

in_each_tier! {
    a_running_total_reads_the_one_before {
        let amounts = 1..=i64::from(COUNT);
        let entry = amounts.clone().map(|amount| Entry { amount, total: Hidden::new() });
        let expected = joined(amounts.map(|n| format!("{n},{}", n * (n + 1) / 2)), ";");
        assert!(Ledger { entry: entry.collect() }.to_dfdl().unwrap() == expected);
    }

    offsets_run_through_hidden_elements_and_lengths_that_lie_ahead {
        let texts = || (0..COUNT).map(|n| n.to_string());
        let (mut table, mut size) = (Vec::new(), 0_u32);
        for text in texts() {
            table.extend(size.to_be_bytes());
            size += text.len() as u32 + 1;
        }
        let archive = Archive {
            size: 0,
            place: texts().map(|_| Place { offset: 7, end: Hidden::new() }).collect(),
            file: texts().map(|text| File { text }).collect(),
        };
        let files = joined(texts().map(|text| text + ";"), "");
        assert!(archive.to_dfdl().unwrap() == [&size.to_be_bytes()[..], &table, &files].concat());
    }

    offsets_of_varying_width_count_themselves {
        let offsets = std::iter::successors(Some(0), |n: &usize| Some(n + n.to_string().len() + 1));
        let offsets: Vec<_> = offsets.take(COUNT as usize).collect();
        let line = offsets.iter().map(|_| Line { offset: 7 }).collect();
        let last = format!("{:09}", offsets[offsets.len() - 1]);
        let expected = joined([last].into_iter().chain(offsets.iter().map(usize::to_string)), ";");
        assert!(Listing { last: 0, line }.to_dfdl().unwrap() == expected);
    }

    a_chain_may_lead_forward_and_read_variables {
        let step = (0..COUNT).map(|_| Remaining { left: 9, scaled: 9 }).collect();
        let steps = (0..COUNT).rev().map(|n| format!("{n}/{}", 2 * n));
        let expected = joined(["0".to_owned()].into_iter().chain(steps), ",");
        assert!(Countdown { wraps: 0, step }.to_dfdl().unwrap() == expected);
    }

    a_cycle_of_any_length_is_an_error {
        for (count, wraps) in (1..50).chain([2000]).flat_map(|count| [(count, 1), (count, 2)]) {
            let step = (0..count).map(|_| Remaining { left: 9, scaled: 9 }).collect();
            let error = Countdown { wraps, step }.to_dfdl().unwrap_err();
            assert_eq!(error.kind(), ErrorKind::SchemaDefinition, "{error}");
            assert!(error.message().contains("circular"), "{error}");
        }
    }
}
