//! Hand-written types. The first byte picks one, and the second says where streams are cut.

#![no_main]

use dfdl_fuzz::laws;
use dfdl_fuzz::types::*;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let &[format, cut, ref data @ ..] = input else {
        return;
    };
    match format {
        b'b' => laws::all::<Binary>(data, cut),
        b'r' => {
            laws::all::<Records>(data, cut);
            laws::items(data, cut, |records: Records| records.records);
        }
        b't' => {
            laws::all::<Table>(data, cut);
            laws::items(data, cut, |table: Table| table.rows);
        }
        b'n' => laws::all::<Narrow>(data, cut),
        b'w' => laws::all::<Wide>(data, cut),
        b's' => laws::all::<Shifted>(data, cut),
        b'e' => laws::all::<Tree>(data, cut),
        b'c' => laws::all::<Computed>(data, cut),
        b'f' => {
            laws::all::<Frames>(data, cut);
            laws::items(data, cut, |all: Frames| all.frames);
        }
        b'l' => laws::all::<Layered>(data, cut),
        _ => {}
    }
});
