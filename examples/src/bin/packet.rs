//! Reads a bit-packed packet, and writes another whose length and checksum are computed.
//!
//! `cargo run --bin packet [INPUT]`

use std::process::ExitCode;

use dfdl_core::Dfdl;
use dfdl_examples::packet::{Kind, Packet};

fn main() -> ExitCode {
    dfdl_examples::run(|| {
        let data = std::fs::read(dfdl_examples::input("packet.bin"))?;
        let mut packet = Packet::from_dfdl(&data)?;
        println!("{packet:?}");

        packet.kind = Kind::Alarm;
        packet.payload = b"FROST".as_slice().into();
        println!("{:02x?}", packet.to_dfdl()?);
        Ok(())
    })
}
