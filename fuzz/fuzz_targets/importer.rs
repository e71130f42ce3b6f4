//! The importer, on a schema that includes no file.

#![no_main]

use dfdl_xsd_import::Importer;

libfuzzer_sys::fuzz_target!(|schema: &str| {
    if !dfdl_fuzz::includes_no_file(schema) {
        return;
    }
    let is_odd = schema.len() % 2 == 1;
    let importer = Importer::from_text(schema, "input.xsd").function("crc:ccitt", "ccitt");
    if let Err(error) = importer.borrow(is_odd).serde(is_odd).import() {
        assert_ne!(error.to_string(), "");
    }
});
