//! Reads the CSV that a spreadsheet saves, and prints it again with the most valuable stock first.
//!
//! `cargo run --bin stock [INPUT]`

use std::cmp::Reverse;
use std::io::{self, Write};
use std::process::ExitCode;

use dfdl_core::{Decimal, Dfdl};
use dfdl_examples::stock::Stock;

fn main() -> ExitCode {
    dfdl_examples::run(|| {
        let data = std::fs::read(dfdl_examples::input("stock.csv"))?;
        let mut stock = Stock::from_dfdl(&data)?;
        stock
            .item
            .sort_by_key(|item| Reverse(item.price.saturating_mul(Decimal::from(item.quantity))));
        io::stdout().write_all(&stock.to_dfdl()?)?;
        Ok(())
    })
}
