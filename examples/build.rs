//! Imports the packet's schema on each build in which it has changed.

use dfdl_xsd_import::{Edition, Error, Importer};

fn main() -> Result<(), Error> {
    Importer::new("schemas/packet.dfdl.xsd")
        .edition(Edition::Two)
        .function("crc:ccitt", "ccitt")
        .borrow(true)
        .build("packet.rs")?;
    Ok(())
}
