//! Expressions, literals, number and calendar patterns and regular expressions: each is planned,
//! and then run on data. The input is a description, a blank line, and the data.

#![no_main]

use dfdl_core::Dfdl;
use dfdl_fuzz::described::{Described, describe};
use dfdl_fuzz::laws;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some(end) = input.windows(2).position(|pair| pair == b"\n\n") else {
        return;
    };
    let data = &input[end + 2..];
    if !str::from_utf8(&input[..end]).is_ok_and(describe) {
        return;
    }
    laws::cut_short::<Described>(data, end as u8 % 8);
    if let Some(value) = laws::parse::<Described>(data) {
        drop(value.to_xml());
        if let Some(bytes) = laws::unparse(&value) {
            laws::parse::<Described>(&bytes);
        }
    }
});
