//! Where the published schemas are.

use std::path::{Path, PathBuf};

/// The environment variable that names the corpus's directory.
pub const VARIABLE: &str = "DFDL_CORPUS";

/// A published schema.
pub struct Schema {
    /// The name of its rows, and of its bench target after `imported-`.
    pub name: &'static str,
    /// Its main file, below [`formats`].
    pub path: &'static str,
    pub root: &'static str,
}

pub const EDIFACT: Schema = Schema {
    name: "edifact",
    path: "EDIFACT/EDIFACT-SupplyChain-D03B/EDIFACT-SupplyChain-Messages-D.03B.xsd",
    root: "Interchange",
};

pub const SCHEMAS: [Schema; 6] = [
    Schema {
        name: "csv",
        path: "CSV/src/csv.dfdl.xsd",
        root: "file",
    },
    Schema {
        name: "pcap",
        path: "PCAP/src/main/resources/com/tresys/pcap/xsd/pcap.dfdl.xsd",
        root: "PCAP",
    },
    Schema {
        name: "nacha",
        path: "NACHA/2013/nacha_file.xsd",
        root: "ACHFile",
    },
    Schema {
        name: "iso8583",
        path: "ISO8583/1987/ISO8583_1987.xsd",
        root: "ISO8583_1987",
    },
    EDIFACT,
    Schema {
        name: "mil2045",
        path: "mil-std-2045/src/test/resources/com/owlcyberdefense/mil-std-2045/xsd/milstd2045_hdr_test.dfdl.xsd",
        root: "milstd2045_messages",
    },
];

/// The corpus's `formats` directory. A relative path starts at the workspace's root.
pub fn formats() -> Option<PathBuf> {
    let corpus = std::env::var_os(VARIABLE).filter(|value| !value.is_empty())?;
    let formats = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(corpus)
        .join("formats");
    assert!(
        formats.is_dir(),
        "{VARIABLE} is set, but there is no directory {}",
        formats.display()
    );
    Some(formats)
}
