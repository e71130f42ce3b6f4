//! The importer, on a schema that includes no file.

#![no_main]

use dfdl_xsd_import::Importer;

/// The one location that an input may name, which is built in.
const GENERAL_FORMAT: &str = r#"="org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd""#;

libfuzzer_sys::fuzz_target!(|schema: &str| {
    let mut locations = schema.split("schemaLocation").skip(1);
    if !locations.all(|rest| rest.starts_with(GENERAL_FORMAT)) {
        return;
    }
    let is_odd = schema.len() % 2 == 1;
    let importer = Importer::from_text(schema, "input.xsd").function("crc:ccitt", "ccitt");
    if let Err(error) = importer.borrow(is_odd).serde(is_odd).import() {
        assert_ne!(error.to_string(), "");
    }
});
