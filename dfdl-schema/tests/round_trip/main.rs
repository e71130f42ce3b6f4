//! What strict unparsing writes reads back equal, unless the standard makes it ambiguous.
//!
//! `ROUND_TRIP_FORMATS` sets how many formats are tried. Each is made from its own number as a seed.

mod format;
mod infoset;

use dfdl_schema::{ErrorKind, Importer, Options, Schema};
use fastrand::Rng;

use format::Sequence;
use infoset::Infoset;

const FORMATS: u64 = 150;
const INFOSETS: usize = 40;

#[derive(Default, Debug)]
struct Tally {
    refused: usize,
    ambiguous: usize,
    equal: usize,
    /// A report on the first infoset of each format that reads back as another.
    faults: Vec<String>,
}

fn try_format(seed: u64, tally: &mut Tally) {
    let mut rng = Rng::with_seed(seed);
    let format = Sequence::random(&mut rng, 0);
    let text = format.schema();
    let schema = Schema::load(Importer::from_text(text.clone(), "format.xsd"))
        .unwrap_or_else(|error| panic!("{error}\n{text}"));
    let strict = Options::new().strict_unparse(true);
    for _ in 0..INFOSETS {
        let infoset = Infoset::random(&mut rng, &format);
        let written = schema.read_xml(&infoset.xml).unwrap();
        let data = match written.unparse(&strict) {
            Ok(unparsed) => unparsed.bytes,
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Unparse, "{error}");
                tally.refused += 1;
                continue;
            }
        };
        let read = schema
            .parse(&data, &Options::new())
            .and_then(|read| read.value.to_json());
        let is_equal = read.as_ref().ok() == Some(&written.to_json().unwrap());
        let verified = written.unparse(&strict.clone().verify(true));
        assert_eq!(
            verified.is_ok(),
            is_equal,
            "seed {seed}: {verified:?}\n{}",
            infoset.xml
        );
        match (is_equal, infoset.is_ambiguous) {
            (true, _) => tally.equal += 1,
            (false, true) => tally.ambiguous += 1,
            (false, false) => {
                let (root, data) = (
                    &text[text.find("<xs:element").unwrap()..],
                    data.escape_ascii(),
                );
                let (xml, error) = (infoset.xml, verified.unwrap_err());
                return tally.faults.push(format!(
                    "seed {seed}\n{root}\n{xml}\nis written as `{data}`\n{error}"
                ));
            }
        }
    }
}

#[test]
fn what_strict_unparsing_writes_reads_back_equal() {
    let formats =
        std::env::var("ROUND_TRIP_FORMATS").map_or(FORMATS, |count| count.parse().unwrap());
    let mut tally = Tally::default();
    (0..formats).for_each(|seed| try_format(seed, &mut tally));
    let mut faults = std::mem::take(&mut tally.faults);
    faults.sort_by_key(String::len);
    let shortest = faults[..faults.len().min(8)].join("\n\n");
    assert!(
        faults.is_empty(),
        "{} formats have faults, {tally:?}:\n{shortest}",
        faults.len()
    );
    // Refusing everything, or calling it all ambiguous, would pass too.
    assert!(tally.equal > tally.refused + tally.ambiguous, "{tally:?}");
}
