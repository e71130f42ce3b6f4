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
    // The counts in a ledger and an order are calculated, whatever was read.
    match format % 4 {
        0 => {
            laws::cut_short::<Ledger>(data, cut);
            laws::messages::<Ledger>(data, cut);
            if let Some(mut ledger) = laws::parse::<Ledger>(data) {
                ledger.trailer.count = ledger.account.len() as i32;
                laws::reads_back(&ledger);
            }
        }
        1 => {
            laws::cut_short::<Order>(data, cut);
            laws::messages::<Order>(data, cut);

            if let Some(mut order) = laws::parse::<Order>(data) {
                order.line_count = order.line.len() as u16;
                laws::reads_back(&order);
            }
        }
        2 => borrowing!(Packet, data, cut),
        _ => borrowing!(Stock, data, cut),
    }
});
