//! Envelopes inside envelopes, each with a length that unparsing must find.

use dfdl_core::Dfdl;

use crate::Workload;
use crate::random::{self, Rng};

#[derive(Dfdl, Debug, PartialEq)]
pub struct File<T> {
    pub envelopes: Vec<T>,
}

/// The length is a calculated field.
#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(representation = "binary")]
pub struct Calculated {
    #[dfdl(output_value_calc = "{ dfdl:valueLength(../letter, 'bytes') }")]
    pub len: u32,
    #[dfdl(length = "{ ../len }")]
    pub letter: Letter<Calculated>,
}

/// The length is a prefix.
#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(representation = "binary")]
pub struct Prefixed {
    #[dfdl(prefix_length_type = u32)]
    pub letter: Letter<Prefixed>,
}

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(representation = "binary")]
pub struct Letter<T> {
    pub id: u64,
    #[dfdl(prefix_length_type = u8)]
    pub text: String,
    pub enclosure: Option<Box<T>>,
}

/// Envelopes that are each `depth` deep, which both types read.
pub fn sample(bytes: usize, depth: usize) -> Vec<u8> {
    fn envelope(rng: &mut Rng, depth: usize, out: &mut Vec<u8>) {
        let (start, text) = (out.len(), random::words(rng, 40));
        out.extend([0; 4]);
        out.extend(rng.u64(..).to_be_bytes());
        out.push(text.len() as u8);
        out.extend(text.bytes());
        if depth > 1 {
            envelope(rng, depth - 1, out);
        }
        let len = (out.len() - start - 4) as u32;
        out[start..][..4].copy_from_slice(&len.to_be_bytes());
    }
    random::fill(Vec::new(), bytes, |rng, out| envelope(rng, depth, out))
}

impl Workload for File<Calculated> {
    const NAME: &'static str = "nested";
    type Document<'a> = Self;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        vec![sample(bytes, 30)]
    }
}
