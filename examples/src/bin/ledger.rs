//! Reads a mainframe file of EBCDIC text and packed decimals, pays into one account, and writes it back.
//!
//! `cargo run --bin ledger [INPUT [OUTPUT]]`

use std::process::ExitCode;
use std::{env, fs, path::PathBuf};

use dfdl_core::{Decimal, Dfdl};
use dfdl_examples::ledger::Ledger;

fn main() -> ExitCode {
    dfdl_examples::run(|| {
        let data = fs::read(dfdl_examples::input("ledger.dat"))?;
        let mut ledger = Ledger::from_dfdl(&data)?;

        println!(
            "{} branch, {}",
            ledger.header.branch, ledger.header.run_date
        );
        for account in &ledger.account {
            let (number, holder) = (account.number, &account.holder);
            println!(
                "{number}  {holder:24}  {}  {:>12}",
                account.opened, account.balance
            );
        }

        let payment = Decimal::new(250_000, 2);
        let account = ledger.account.first_mut().ok_or("there is no account")?;
        account.balance += payment;
        ledger.trailer.total += payment;
        println!(
            "\nPaid {payment} to {}, who now has {}.",
            account.holder, account.balance
        );

        let output = env::args_os().nth(2);
        let output = output.map_or_else(|| env::temp_dir().join("ledger.dat"), PathBuf::from);
        fs::write(&output, ledger.to_dfdl()?)?;
        println!("Wrote {}.", output.display());
        Ok(())
    })
}
