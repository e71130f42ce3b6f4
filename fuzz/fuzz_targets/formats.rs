//! The example formats. The first byte picks one, and the second says where streams are cut.

#![no_main]

use dfdl_core::Dfdl;
use dfdl_examples::{ledger::Ledger, order::Order, packet::Packet, stock::Stock};
use dfdl_fuzz::laws;

/// The laws for a type that borrows from its data.
macro_rules! borrowing {
    ($ty:ident, $data:ident, $cut:ident) => {{
        laws::cut_short::<$ty>($data, $cut);
        if let Some(value) = laws::parse::<$ty>($data)
            && let Some(bytes) = laws::unparse(&value)
        {
            assert_eq!($ty::from_dfdl(&bytes).unwrap(), value);
        }
    }};
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let &[format, cut, ref data @ ..] = input else {
        return;
    };
    match format % 4 {
        0 => laws::all::<Ledger>(data, cut),
        1 => {
            laws::cut_short::<Order>(data, cut);
            laws::messages::<Order>(data, cut);
            // The count is calculated, whatever was read.
            if let Some(mut order) = laws::parse::<Order>(data) {
                order.line_count = order.line.len() as u16;
                laws::reads_back(&order);
            }
        }
        2 => borrowing!(Packet, data, cut),
        _ => borrowing!(Stock, data, cut),
    }
});
