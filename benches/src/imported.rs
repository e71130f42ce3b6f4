//! The rows of one imported schema. Each schema is a program of its own, which prints bare lines.

use std::hint::black_box;
use std::io::Write;
use std::path::Path;

use dfdl_core::infoset::{Format, Reader, Writer};
use dfdl_core::{Dfdl, DfdlParse, Options};
use dfdl_schema::Schema;

use crate::race::{self, Peer};
use crate::random::Rng;
use crate::selection::Selection;
use crate::{Workload, consume, corpus, growth, unparse_each};

/// The last parts of the names of a schema's rows: those of speed, and then two more.
pub const ROWS: &[&str] = &[
    "parse",
    "unparse",
    "general-parse",
    "general-unparse",
    "validate",
    "xml",
    "json",
    "from-xml",
    "loaded-xml",
    "tiers",
    "growth",
];
const SPEEDS: &[&str] = ROWS.split_at(ROWS.len() - 2).0;

/// The size of an input, in bytes. It is small because some rows are slow.
const INPUT: usize = 1_000_000;

/// Declares a schema's types twice: as they were imported in `schema`, and with no direct code in `general`.
#[macro_export]
macro_rules! include_schema {
    ($name:literal) => {
        mod schema {
            include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
        }
        mod general {
            include!(concat!(env!("OUT_DIR"), "/", $name, "-general.rs"));
        }
    };
}

/// `General` is the root type with no direct code.
pub fn main<W: Workload, General: for<'a> DfdlParse<'a> + Dfdl>() {
    growth::serve::<W>();
    let selection = Selection::from_arguments();
    let size = selection.value("--bytes");
    let size = size.map_or(INPUT, |size| size.parse().expect("a number of bytes"));
    if let Some(path) = selection.value("--write-input") {
        return write_input::<W>(Path::new(path), size);
    }
    if selection.has(&format!("{}/tiers", W::NAME)) {
        check_tiers::<W, General>();
    }
    if selection.has_any(W::NAME, SPEEDS) {
        let rows = Rows::new::<W>(&selection, size);
        rows.typed::<W>(None);
        rows.general::<W, General>();
        rows.infosets::<W>();
        rows.loaded::<General>();
    }
    growth::run::<W>(&selection).inspect(|line| println!("{line}"));
}

/// Hand-written code for the same types.
pub struct Baseline<W: Workload> {
    pub parse: for<'a> fn(&'a [u8]) -> Option<W::Document<'a>>,
    pub unparse: for<'a> fn(&W::Document<'a>, &mut Vec<u8>) -> Option<()>,
    /// The targets for parsing and unparsing.
    pub most: [f64; 2],
}

/// The program of a schema that is only parsed and unparsed, beside hand-written code.
pub fn beside<W: Workload>(baseline: &Baseline<W>) {
    let selection = Selection::from_arguments();
    Rows::new::<W>(&selection, crate::INPUT).typed(Some(baseline));
}

/// Writes the documents one after another. If there are several, a second file has their lengths.
fn write_input<W: Workload>(path: &Path, size: usize) {
    let documents = W::documents(size);
    std::fs::write(path, documents.concat()).expect("the input is written");
    if documents.len() > 1 {
        let lengths = documents.iter().map(|data| format!("{}\n", data.len()));
        std::fs::write(path.with_extension("lengths"), lengths.collect::<String>())
            .expect("the lengths are written");
    }
}

struct Rows<'s> {
    selection: &'s Selection,
    group: &'static str,
    documents: Vec<Vec<u8>>,
}

impl<'s> Rows<'s> {
    fn new<W: Workload>(selection: &'s Selection, size: usize) -> Self {
        Self {
            selection,
            group: W::NAME,
            documents: W::documents(size),
        }
    }

    fn row(&self, row: &str, ours: &mut dyn FnMut(), peer: Option<Peer<'_>>) {
        let name = format!("{}/{row}", self.group);
        let bytes = self.documents.iter().map(Vec::len).sum();
        race::run(self.selection, &name, bytes, ours, Vec::from_iter(peer))
            .inspect(|line| println!("{line}"));
    }

    /// A row that does `work` on each document.
    fn each(&self, row: &str, peer: Option<Peer<'_>>, mut work: impl FnMut(&[u8])) {
        let mut all = || self.documents.iter().for_each(|data| work(black_box(data)));
        self.row(row, &mut all, peer);
    }

    fn typed<W: Workload>(&self, baseline: Option<&Baseline<W>>) {
        if !self.selection.has_any(self.group, &["parse", "unparse"]) {
            return;
        }
        let documents = &self.documents;
        let values: &Vec<_> = &documents.iter().map(|data| W::parse(data)).collect();
        for (data, value) in documents.iter().zip(values) {
            check(data, value, baseline);
        }

        let peer = baseline.map(|baseline| {
            Peer::new("hand-written", Some(baseline.most[0]), || {
                documents
                    .iter()
                    .for_each(|data| consume((baseline.parse)(black_box(data))));
            })
        });
        self.each("parse", peer, |data| consume(W::parse(data)));

        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        let peer = baseline.map(|baseline| {
            Peer::new("hand-written", Some(baseline.most[1]), || {
                theirs.clear();
                values
                    .iter()
                    .for_each(|value| consume((baseline.unparse)(value, black_box(&mut theirs))));
            })
        });
        self.row(
            "unparse",
            &mut || unparse_each(values, black_box(&mut ours)),
            peer,
        );
    }

    fn general<W: Workload, General: for<'a> DfdlParse<'a> + Dfdl>(&self) {
        let parse = |data: &[u8]| General::from_dfdl(data).expect("the input parses");
        self.each("general-parse", None, |data| consume(parse(data)));
        if self.selection.has_any(self.group, &["general-unparse"]) {
            let values: Vec<_> = self.documents.iter().map(|data| parse(data)).collect();
            let mut out = Vec::new();
            self.row(
                "general-unparse",
                &mut || unparse_each(&values, black_box(&mut out)),
                None,
            );
            assert!(
                out == self.unparsed::<W>(),
                "the tiers write different data"
            );
        }
        let validating = Options::new().validate(true);
        self.each("validate", None, |data| {
            consume(W::Document::from_dfdl_with(data, &validating).expect("the input parses"));
        });
    }

    fn infosets<W: Workload>(&self) {
        for (row, format) in [("xml", Format::Xml), ("json", Format::Json)] {
            self.each(row, None, |data| {
                let written = Writer::new(format).write(&W::parse(data), std::io::sink());
                written.expect("an infoset");
            });
        }
        if !self.selection.has_any(self.group, &["from-xml"]) {
            return;
        }
        let to_xml = |data: &Vec<u8>| W::parse(data).to_xml().expect("an infoset");
        let infosets: Vec<_> = self.documents.iter().map(to_xml).collect();
        let (reader, mut out) = (Reader::new(Format::Xml), Vec::new());
        let mut from_xml = || {
            out.clear();
            for xml in &infosets {
                let value = reader.read::<W::Document<'_>>(black_box(xml.as_bytes()));
                let written = value.and_then(|value| value.append_dfdl(&mut out));
                written.expect("the infoset unparses");
            }
        };
        self.row("from-xml", &mut from_xml, None);
        assert!(
            out == self.unparsed::<W>(),
            "the infoset unparses to other data"
        );
    }

    /// The schema, loaded at run time, beside its imported types on the same general routines.
    fn loaded<General: for<'a> DfdlParse<'a> + Dfdl>(&self) {
        if !self.selection.has_any(self.group, &["loaded-xml"]) {
            return;
        }
        let mut schemas = corpus::SCHEMAS.iter();
        let own = schemas.find(|schema| self.group.strip_prefix("imported/") == Some(schema.name));
        let importer = own.and_then(corpus::Schema::importer).expect("a schema");
        let schema = Schema::load(importer).expect("the schema loads");
        let (writer, options) = (Writer::new(Format::Xml), Options::new());
        let loaded = |data: &[u8], output: &mut dyn Write| {
            let document = schema
                .parse(data, &options)
                .expect("the input parses")
                .value;
            document.write_infoset(&writer, output).expect("an infoset");
        };
        let compiled = |data: &[u8], output: &mut dyn Write| {
            let document = General::from_dfdl(data).expect("the input parses");
            writer.write(&document, output).expect("an infoset");
        };
        for data in &self.documents {
            let (mut ours, mut theirs) = (Vec::new(), Vec::new());
            loaded(data, &mut ours);
            compiled(data, &mut theirs);
            assert!(ours == theirs, "the loaded schema gives another infoset");
        }
        let peer = Peer::new("compiled general routines", Some(1.5), || {
            (self.documents.iter())
                .for_each(|data| compiled(black_box(data), &mut std::io::sink()));
        });
        self.each("loaded-xml", Some(peer), |data| {
            loaded(data, &mut std::io::sink())
        });
    }

    fn unparsed<W: Workload>(&self) -> Vec<u8> {
        let mut out = Vec::new();
        for data in &self.documents {
            let written = W::parse(data).append_dfdl(&mut out);
            written.expect("the value unparses");
        }
        out
    }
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

/// Direct code must give what the general routines give, on damaged data too.
fn check_tiers<W: Workload, General: for<'a> DfdlParse<'a> + Dfdl>() {
    const BYTES: usize = 3_000_000;
    const MOST_COPIES: usize = 3000;
    fn outcome<'a, T: DfdlParse<'a> + Dfdl>(data: &'a [u8]) -> Option<(String, Option<Vec<u8>>)> {
        let value = T::from_dfdl(data).ok()?;
        Some((value.to_xml().expect("an infoset"), value.to_dfdl().ok()))
    }
    let (documents, mut rng) = (W::documents(2000), Rng::with_seed(5));
    for _ in 0..MOST_COPIES.min(BYTES / documents[0].len()) {
        let mut data = documents[rng.usize(..documents.len())].clone();
        let (at, from) = (rng.usize(..data.len()), rng.usize(..data.len()));
        match rng.u8(..4) {
            0 => drop(data.remove(at)),
            1 => data.insert(at, data[from]),
            2 => data[at] = data[from],
            _ => data[at] ^= 1 << rng.u8(..8),
        }
        assert!(
            outcome::<W::Document<'_>>(&data) == outcome::<General>(&data),
            "the tiers differ on {}",
            data.escape_ascii()
        );
    }
}
