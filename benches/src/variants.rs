//! Messages made from the corpus's sample files, for formats that have no generator.

use dfdl_core::{Dfdl, Options};

use crate::random::Rng;
use crate::{Workload, corpus};

/// Gives another value for the byte at an index of a message.
pub type Change = fn(&mut Rng, &[u8], usize) -> u8;

/// Changes one byte after another, and keeps each change after which the message still parses and
/// unparses, and is no less valid.
pub fn of<W: Workload>(directory: &str, samples: &[&str], change: Change) -> Vec<Vec<u8>> {
    const EACH: usize = 500;
    const CHANGES: usize = 3;
    let directory = corpus::formats().expect("the corpus").join(directory);
    let (mut rng, mut variants) = (Rng::with_seed(2045), Vec::new());
    for sample in samples {
        let mut message = std::fs::read(directory.join(sample)).expect("a sample");
        let most = findings::<W>(&message).expect("the sample parses and unparses");
        for _ in 0..EACH {
            for _ in 0..CHANGES {
                let at = rng.usize(..message.len());
                let before = message[at];
                message[at] = change(&mut rng, &message, at);
                if message[at] != before && findings::<W>(&message).is_none_or(|count| count > most)
                {
                    message[at] = before;
                }
            }
            variants.push(message.clone());
        }
    }
    variants
}

/// How many validation errors a message has, if it parses, unparses and parses again.
fn findings<W: Workload>(message: &[u8]) -> Option<usize> {
    let parsed = W::Document::from_dfdl_with(message, &Options::new().validate(true)).ok()?;
    W::Document::from_dfdl(&parsed.value.to_dfdl().ok()?).ok()?;
    Some(parsed.findings.len())
}

/// A digit for a digit and a letter for a letter. Any other byte has one bit flipped.
pub fn alike(rng: &mut Rng, message: &[u8], at: usize) -> u8 {
    match message[at] {
        b'0'..=b'9' => rng.u8(b'0'..=b'9'),
        b'A'..=b'Z' => rng.u8(b'A'..=b'Z'),
        b'a'..=b'z' => rng.u8(b'a'..=b'z'),
        byte => byte ^ 1 << rng.u8(..7),
    }
}
