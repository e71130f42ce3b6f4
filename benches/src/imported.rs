//! The rows of one imported schema. Each schema is a program of its own, which prints bare lines.

use std::hint::black_box;

use dfdl_core::infoset::{Format, Writer};
use dfdl_core::{Dfdl, Options};

use crate::race::{self, Peer};
use crate::random::Rng;
use crate::selection::Selection;
use crate::{INPUT, Workload, consume, corpus, growth, unparse_each};

/// The last parts of the names of a schema's rows.
pub const ROWS: &[&str] = &["parse", "unparse", "xml", "growth"];

/// Hand-written code for the same types.
pub struct Baseline<W: Workload> {
    pub parse: for<'a> fn(&'a [u8]) -> Option<W::Document<'a>>,
    pub unparse: for<'a> fn(&W::Document<'a>, &mut Vec<u8>) -> Option<()>,
    /// The targets for parsing and unparsing.
    pub most: [f64; 2],
}

pub fn main<W: Workload>(baseline: Option<Baseline<W>>) {
    growth::serve::<W>();
    let selection = Selection::from_arguments();
    if selection.has_any(W::NAME, &ROWS[..3]) {
        speeds(&selection, baseline.as_ref());
    }
    growth::run::<W>(&selection).inspect(|line| println!("{line}"));
}

fn speeds<W: Workload>(selection: &Selection, baseline: Option<&Baseline<W>>) {
    check_tiers::<W>();
    let documents = &W::documents(INPUT);
    let values: &Vec<_> = &documents.iter().map(|data| W::parse(data)).collect();
    for (data, value) in documents.iter().zip(values) {
        check(data, value, baseline);
    }
    let bytes = documents.iter().map(Vec::len).sum();
    let row = |row: &str, ours: &mut dyn FnMut(), peer: Option<Peer<'_>>| {
        let name = format!("{}/{row}", W::NAME);
        race::run(selection, &name, bytes, ours, peer.into_iter().collect())
            .inspect(|line| println!("{line}"));
    };

    let peer = baseline.map(|baseline| {
        Peer::new("hand-written", Some(baseline.most[0]), || {
            documents
                .iter()
                .for_each(|data| consume((baseline.parse)(black_box(data))));
        })
    });
    row(
        "parse",
        &mut || {
            documents
                .iter()
                .for_each(|data| consume(W::parse(black_box(data))))
        },
        peer,
    );

    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    let peer = baseline.map(|baseline| {
        Peer::new("hand-written", Some(baseline.most[1]), || {
            theirs.clear();
            values
                .iter()
                .for_each(|value| consume((baseline.unparse)(value, black_box(&mut theirs))));
        })
    });
    row(
        "unparse",
        &mut || unparse_each(values, black_box(&mut ours)),
        peer,
    );

    let writer = Writer::new(Format::Xml);
    let to_xml = |data: &Vec<u8>| writer.write(&W::parse(data), std::io::sink()).expect("XML");
    row("xml", &mut || documents.iter().for_each(to_xml), None);
}

fn check<'a, W: Workload>(data: &'a [u8], value: &W::Document<'a>, baseline: Option<&Baseline<W>>) {
    let written = value
        .to_dfdl()
        .unwrap_or_else(|error| panic!("{}: {error}", W::NAME));
    assert!(
        W::parse(&written)
            .to_dfdl()
            .is_ok_and(|again| again == written),
        "the output reads back as something else"
    );
    if let Some(baseline) = baseline {
        assert!(
            (baseline.parse)(data).as_ref() == Some(value),
            "the values differ"
        );
        let mut theirs = Vec::new();
        assert!(
            (baseline.unparse)(value, &mut theirs).is_some() && theirs == written,
            "the outputs differ"
        );
    }
}

/// Direct code must give what the general routines give, on damaged data too. Validation turns it off.
fn check_tiers<W: Workload>() {
    const COPIES: usize = 3000;
    let (documents, mut rng) = (W::documents(2000), Rng::with_seed(5));
    let (direct, general) = (Options::new(), Options::new().validate(true));
    for _ in 0..COPIES {
        let mut data = documents[rng.usize(..documents.len())].clone();
        let (at, from) = (rng.usize(..data.len()), rng.usize(..data.len()));
        match rng.u8(..4) {
            0 => drop(data.remove(at)),
            1 => data.insert(at, data[from]),
            2 => data[at] = data[from],
            _ => data[at] ^= 1 << rng.u8(..8),
        }
        let outcome = |options| {
            let value = W::Document::from_dfdl_with(&data, options).ok()?.value;
            let written = value
                .to_dfdl_with(options)
                .ok()
                .map(|written| written.bytes);
            Some((value, written))
        };
        assert!(
            outcome(&direct) == outcome(&general),
            "the tiers differ on {}",
            data.escape_ascii()
        );
    }
}

/// Messages made from the corpus's sample files, by changing one byte after another and keeping
/// each change after which the message still parses and unparses.
pub fn variants<W: Workload>(directory: &str, samples: &[&str]) -> Vec<Vec<u8>> {
    const EACH: usize = 500;
    const CHANGES: usize = 3;
    let directory = corpus::formats().expect("the corpus").join(directory);
    let (mut rng, mut variants) = (Rng::with_seed(2045), Vec::new());
    for sample in samples {
        let mut message = std::fs::read(directory.join(sample)).expect("a sample");
        for _ in 0..EACH {
            for _ in 0..CHANGES {
                let at = rng.usize(..message.len());
                let before = message[at];
                message[at] = match before {
                    b'0'..=b'9' => rng.u8(b'0'..=b'9'),
                    b'A'..=b'Z' => rng.u8(b'A'..=b'Z'),
                    b'a'..=b'z' => rng.u8(b'a'..=b'z'),
                    _ => before ^ 1 << rng.u8(..7),
                };
                let written = W::Document::from_dfdl(&message).and_then(|value| value.to_dfdl());
                if !written.is_ok_and(|written| W::Document::from_dfdl(&written).is_ok()) {
                    message[at] = before;
                }
            }
            variants.push(message.clone());
        }
    }
    variants
}
