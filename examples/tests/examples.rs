//! The examples do what they say, and their imported source is current.

use std::process::Command;
use std::{env, fs};

use dfdl_core::Dfdl;
use dfdl_examples::ledger::Ledger;
use dfdl_examples::packet::Packet;
use dfdl_examples::stock::Stock;
use dfdl_xsd_import::{Edition, Importer};

fn output(program: &str, arguments: &[&str]) -> Vec<u8> {
    let output = Command::new(program).args(arguments).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert!(output.status.success());
    output.stdout
}

#[test]
fn the_imported_source_is_current() {
    let importer = |name| Importer::new(format!("schemas/{name}.dfdl.xsd")).edition(Edition::Two);
    let stock = importer("stock").borrow(true);
    for (name, importer) in [
        ("ledger", importer("ledger")),
        ("order", importer("order")),
        ("stock", stock),
    ] {
        let (import, path) = (importer.import().unwrap(), format!("src/{name}.rs"));
        assert_eq!(import.warnings, [""; 0]);
        let committed = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        assert_eq!(
            committed, import.source,
            "import {path} again, as README.md here says"
        );
    }
}

#[test]
fn the_ledger_changes_in_two_amounts_only() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/ledger.dat");
    let printed = output(env!("CARGO_BIN_EXE_ledger"), &["data/ledger.dat", path]);
    let printed = String::from_utf8(printed).unwrap();
    assert!(printed.contains("10023980  O'NEILL & DAUGHTERS       2004-09-01      -2310.70\n"));
    assert!(printed.contains("MARGIT SØRENSEN, who now has 15340.55."));

    let (mut expected, written) = (
        fs::read("data/ledger.dat").unwrap(),
        fs::read(path).unwrap(),
    );
    expected[70..76].copy_from_slice(&[0x00, 0x00, 0x15, 0x34, 0x05, 0x5c]);
    expected[230..].copy_from_slice(&[0x00, 0x07, 0x74, 0x12, 0x89, 0x0c]);
    assert_eq!(written, expected);
    assert_eq!(Ledger::from_dfdl(&written).unwrap().trailer.count, 4);
}

#[test]
fn the_packet_gets_a_new_length_and_checksum() {
    let printed = String::from_utf8(output(env!("CARGO_BIN_EXE_packet"), &[])).unwrap();
    assert!(printed.contains("low_battery: true, kind: Reading, station: 9001, length: 6"));
    assert!(
        printed.ends_with("[59, 8c, a4, 05, 46, 52, 4f, 53, 54, 25, b3]\n"),
        "{printed}"
    );
}

#[test]
fn a_damaged_packet_is_refused() {
    let mut data = fs::read("data/packet.bin").unwrap();
    data[5] ^= 1;
    let error = Packet::from_dfdl(&data).unwrap_err().to_string();
    assert!(error.contains("the checksum is wrong"), "{error}");
}

#[test]
fn the_stock_list_is_sorted_and_quoted_again() {
    let expected = "Code,Description,Quantity,Price,Counted\r\n\
        T-210,Café table,4,149.00,2025-01-15\r\n\
        P-075,\"Pipe, 3/4\"\" copper\",36,12.50,2025-01-14\r\n\
        G-009,\"Glue\nKeep from frost\",18,6.95,2025-01-15\r\n\
        B-100,\"Bolt, hex head\",1200,0.08,2025-01-14\r\n";
    let printed = output(env!("CARGO_BIN_EXE_stock"), &[]);
    assert_eq!(String::from_utf8(printed).unwrap(), expected);
}

#[test]
fn the_stock_list_reads_the_same_however_it_was_saved() {
    let saved = fs::read_to_string("data/stock.csv").unwrap();
    let expected = Stock::from_dfdl(saved.as_bytes()).unwrap();
    let variants = [
        saved.replace('\u{feff}', ""),
        saved.replace("\r\n", "\n"),
        saved.replace("\r\n", "\r"),
        saved.replace("1200", "\"1200\""),
        format!("{saved}\r\n"),
        format!("{saved}\r\n,,,,\r\n\r\n"),
    ];
    for variant in variants {
        assert_eq!(Stock::from_dfdl(variant.as_bytes()).unwrap(), expected);
    }
    let error = Stock::from_dfdl(saved.replace(',', ";").as_bytes()).unwrap_err();
    assert!(
        error.to_string().contains("the first line must be"),
        "{error}"
    );
}

#[test]
fn the_order_gains_a_line_and_counts_it() {
    let printed = output(env!("CARGO_BIN_EXE_order"), &[]);
    assert!(printed.starts_with(b"Order PO-2291 from O'Neill + Daughters\n  500 of B-100\n"));
    let original = fs::read("data/order.edi").unwrap();
    let kept = original.strip_suffix(b"END+3'\n").unwrap();
    assert!(printed.ends_with(&[kept, b"TXT+Isn?'t urgent'\nEND+4'\n"].concat()));
}
