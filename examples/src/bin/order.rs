//! Reads an EDI-style order, adds a line, and prints the message with its new count of lines.
//!
//! `cargo run --bin order [INPUT]`

use std::io::{self, Write};
use std::process::ExitCode;

use dfdl_core::Dfdl;
use dfdl_examples::order::{Line, Order};

fn main() -> ExitCode {
    dfdl_examples::run(|| {
        let data = std::fs::read(dfdl_examples::input("order.edi"))?;
        let mut order = Order::from_dfdl(&data)?;
        println!("Order {} from {}", order.header.reference, order.buyer.name);
        for line in &order.line {
            match line {
                Line::Goods(goods) => println!("  {} of {}", goods.quantity.amount, goods.article),
                Line::Note(note) => println!("  ({note})"),
            }
        }

        order.line.push(Line::Note("Isn't urgent".to_owned()));
        io::stdout().write_all(&order.to_dfdl()?)?;
        Ok(())
    })
}
