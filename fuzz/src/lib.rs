//! What the fuzz targets share: the laws that they check, and the formats that they check them on.

pub mod described;
pub mod laws;
pub mod types;

/// Whether the only location that a schema names is that of the general format, which is built in.
pub fn includes_no_file(schema: &str) -> bool {
    const GENERAL_FORMAT: &str = r#"="org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd""#;
    let mut locations = schema.split("schemaLocation").skip(1);
    locations.all(|rest| rest.starts_with(GENERAL_FORMAT))
}
