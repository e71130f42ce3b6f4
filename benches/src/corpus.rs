//! Where the schemas are: published ones in the corpus, and our own in `schemas/`.

use std::path::{Path, PathBuf};

use dfdl_xsd_import::{Importer, UnqualifiedPathStepPolicy};

/// The environment variable that names the corpus's directory.
pub const VARIABLE: &str = "DFDL_CORPUS";

/// A schema to import.
pub struct Schema {
    /// The name of its rows, and of its bench target after `imported-`.
    pub name: &'static str,
    /// Its main file, below [`formats`] or else below `schemas/`.
    pub path: &'static str,
    pub root: &'static str,
    is_published: bool,
    /// Whether it is imported with `--borrow` and built with LTO, and not with the defaults.
    pub is_tuned: bool,
}

impl Schema {
    const fn published(name: &'static str, path: &'static str, root: &'static str) -> Self {
        Self {
            name,
            path,
            root,
            is_published: true,
            is_tuned: false,
        }
    }

    const fn own(name: &'static str, path: &'static str, root: &'static str) -> Self {
        Self {
            is_published: false,
            ..Self::published(name, path, root)
        }
    }

    /// Its main file, unless that is in a corpus which is not at hand.
    pub fn file(&self) -> Option<PathBuf> {
        let directory = match self.is_published {
            true => formats()?,
            false => Path::new(env!("CARGO_MANIFEST_DIR")).join("schemas"),
        };
        Some(directory.join(self.path))
    }

    /// The options with which it is imported, and loaded.
    pub fn importer(&self) -> Option<Importer> {
        let mut importer = Importer::new(self.file()?)
            .root(self.root)
            .borrow(self.is_tuned);
        if let Some(formats) = formats() {
            importer = importer.include_dir(formats.join("ethernetIP/src/main/resources"));
        }
        if self.name == "nacha" {
            importer = importer.unqualified_path_steps(UnqualifiedPathStepPolicy::DefaultNamespace);
        }
        Some(importer)
    }
}

pub const EDIFACT: Schema = Schema::published(
    "edifact",
    "EDIFACT/EDIFACT-SupplyChain-D03B/EDIFACT-SupplyChain-Messages-D.03B.xsd",
    "Interchange",
);

const PCAP: Schema = Schema::published(
    "pcap",
    "PCAP/src/main/resources/com/tresys/pcap/xsd/pcap.dfdl.xsd",
    "PCAP",
);

pub const SCHEMAS: [Schema; 12] = [
    Schema::published("csv", "CSV/src/csv.dfdl.xsd", "file"),
    EDIFACT,
    Schema::published("iso8583", "ISO8583/1987/ISO8583_1987.xsd", "ISO8583_1987"),
    Schema::published(
        "jpeg",
        "JPEG/src/main/resources/com/mitre/jpeg/xsd/jpeg.dfdl.xsd",
        "JFIF",
    ),
    Schema::own("log", "log.dfdl.xsd", "log"),
    Schema::own("meter", "meter.dfdl.xsd", "reports"),
    Schema::published(
        "mil2045",
        "mil-std-2045/src/test/resources/com/owlcyberdefense/mil-std-2045/xsd/milstd2045_hdr_test.dfdl.xsd",
        "milstd2045_messages",
    ),
    Schema::published("nacha", "NACHA/2013/nacha_file.xsd", "ACHFile"),
    PCAP,
    Schema::published("tlog", "IBM4690-TLOG/ACE/TlogAce.xsd", "Transactions"),
    Schema::published("vcard", "vCard/2.1/vCard_2.1.xsd", "vCards"),
    Schema {
        name: "pcap-tuned",
        is_tuned: true,
        ..PCAP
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
