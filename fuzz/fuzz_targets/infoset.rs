//! The XML and JSON readers. The first byte picks a type, in upper case for XML, and the second
//! says where the stream is cut.

#![no_main]

use dfdl_core::infoset::Format;

use dfdl_fuzz::laws;
use dfdl_fuzz::types::*;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let &[ty, cut, ref text @ ..] = input else {
        return;
    };
    let format = if ty.is_ascii_uppercase() {
        Format::Xml
    } else {
        Format::Json
    };
    match ty.to_ascii_lowercase() {
        b'b' => laws::infoset::<Binary>(text, format, cut, Binary::has_its_keys),
        b'r' => laws::infoset::<Records>(text, format, cut, |_| false),
        b't' => laws::infoset::<Table>(text, format, cut, |_| false),
        b'n' => laws::infoset::<Narrow>(text, format, cut, |_| false),
        b'e' => laws::infoset::<Tree>(text, format, cut, |_| true),

        _ => {}
    }
});
