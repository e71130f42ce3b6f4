//! A program that was written against release 0.1.0, with the files that it stored.
//!
//! It must go on compiling and passing as it is. Add to it for a later release, but do not adapt it.

mod attributes;
mod functions;
mod importer;
mod properties;

use std::fmt::Debug;

use dfdl_core::{Dfdl, DfdlParse, DfdlUnparse};

// What that release's importer wrote for the schemas in `examples/schemas`.
mod ledger {
    include!("imported/ledger.rs");
}
mod order {
    include!("imported/order.rs");
}
mod stock {
    include!("imported/stock.rs");
}
mod packet {
    include!("imported/packet.rs");

    pub fn ccitt(payload: &[u8]) -> u16 {
        let shift = |crc: u16, _| (crc << 1) ^ if crc & 0x8000 == 0 { 0 } else { 0x1021 };
        payload.iter().fold(0xffff, |crc, &byte| {
            (0..8).fold(crc ^ (u16::from(byte) << 8), shift)
        })
    }
}

/// Checks a sample against the two infosets and the data that the release wrote for it.
#[track_caller]
fn still_reads<'a, T>(data: &'a [u8], xml: &'a str, json: &'a str, written: &[u8])
where
    T: DfdlParse<'a> + DfdlUnparse + Debug + PartialEq,
{
    let parsed = T::from_dfdl(data).unwrap();
    assert_eq!(parsed.to_xml().unwrap(), xml);
    assert_eq!(parsed.to_json().unwrap(), json);
    for value in [
        T::from_xml(xml).unwrap(),
        T::from_json(json).unwrap(),
        parsed,
    ] {
        assert_eq!(value.to_dfdl().unwrap(), written);
    }
}

macro_rules! stored {
    ($name:ident: $root:ty, $data:literal) => {
        stored!($name: $root, $data => $data);
    };
    ($name:ident: $root:ty, $data:literal => $written:literal) => {
        #[test]
        fn $name() {
            let data = include_bytes!(concat!("stored/", $data));
            let xml = include_str!(concat!("stored/", $data, ".xml"));
            let json = include_str!(concat!("stored/", $data, ".json"));
            let written = include_bytes!(concat!("stored/", $written));
            still_reads::<$root>(data, xml, json, written);
        }
    };
}

stored!(the_stored_ledger_still_reads: ledger::Ledger, "ledger.dat");
stored!(the_stored_order_still_reads: order::Order, "order.edi");
stored!(the_stored_stock_still_reads: stock::Stock<'_>, "stock.csv" => "stock_written.csv");
stored!(the_stored_packet_still_reads: packet::Packet<'_>, "packet.bin");
