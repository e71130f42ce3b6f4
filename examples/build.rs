//! Imports the packet's schema on each build in which it has changed.

use dfdl_xsd_import::{Error, Importer};

fn main() -> Result<(), Error> {
    Importer::new("schemas/packet.dfdl.xsd")
        .function("crc:ccitt", "ccitt")
        .borrow(true)
        .build("packet.rs")?;
    Ok(())
}
