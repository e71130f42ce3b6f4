//! Copybooks, through the schemas that they give.

mod readings;
mod records;
mod values;

use dfdl_model::plan::Encoding;
use dfdl_schema::copybook::{self, Copybook};
use dfdl_schema::infoset::{Format, Writer};
use dfdl_schema::{Importer, Options, Schema};

struct Loaded(Schema);

/// `flags` is a list such as `encoding=ascii when=B:KIND=1`.
fn read(source: &str, flags: &str) -> Result<Copybook, copybook::Error> {
    let mut options = copybook::Options::new();
    for flag in flags.split_whitespace() {
        let (name, value) = flag.split_once('=').unwrap();
        options.set(name, value)?;
    }
    Copybook::from_bytes(source.as_bytes(), &options)
}

/// The schema must be free of warnings, and of any breach of the standard.
#[track_caller]
fn load(source: &str, flags: &str) -> Loaded {
    let copybook = read(source, flags).unwrap_or_else(|error| panic!("{error}"));
    let importer = Importer::from_text(copybook.schema(), "copybook.xsd");
    let schema = Schema::load(importer.strict(true).strict_unparse(true)).unwrap();
    assert!(schema.warnings().is_empty(), "{}", schema.warnings()[0]);
    Loaded(schema)
}

/// Text in code page 037, with other bytes as `<00 1F>`.
fn ebcdic(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (at, part) in text.split(['<', '>']).enumerate() {
        if at % 2 == 0 {
            bytes.extend(part.chars().map(|c| Encoding::Ibm037.byte_of(c).unwrap()));
        } else {
            bytes.extend(
                part.split(' ')
                    .map(|hex| u8::from_str_radix(hex, 16).unwrap()),
            );
        }
    }
    bytes
}

impl Loaded {
    fn json(&self, data: &[u8]) -> Result<String, String> {
        let parsed = self.0.parse(data, &Options::new());
        let (document, mut json) = (parsed.map_err(|error| error.to_string())?.value, Vec::new());
        let writer = Writer::new(Format::Json).indented(false);
        document.write_infoset(&writer, &mut json).unwrap();
        Ok(String::from_utf8(json).unwrap())
    }

    fn write(&self, json: &str) -> Result<Vec<u8>, String> {
        let document = self.0.read_json(json).map_err(|error| error.to_string())?;
        let written = document.unparse(&Options::new());
        written
            .map(|written| written.bytes)
            .map_err(|error| error.to_string())
    }

    /// Checks the items of the root's array, which are JSON without quotes, and gives their bytes.
    #[track_caller]
    fn reads(&self, data: &[u8], items: &str) -> Vec<u8> {
        let json = self.json(data).unwrap_or_else(|error| panic!("{error}"));
        let found = &json[json.find('[').unwrap() + 1..json.rfind(']').unwrap()];
        assert_eq!(found.replace("\": ", ":").replace('"', ""), items);
        self.write(&json).unwrap_or_else(|error| panic!("{error}"))
    }

    #[track_caller]
    fn both_ways(&self, data: &[u8], items: &str) {
        assert_eq!(self.reads(data, items), data, "{items}");
    }

    #[track_caller]
    fn refuses(&self, data: &[u8], cause: &str) {
        let error = self.json(data).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}
