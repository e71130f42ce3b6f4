//! The DFDL schema of a file of records.

mod choices;
mod conditions;
mod elements;
mod format;
mod records;
mod types;
mod xml;

use std::collections::{BTreeSet, HashMap, HashSet};

use dfdl_model::plan::Encoding;

use crate::Options;
use crate::error::{Result, Warnings};
use crate::items::Id;
use crate::options::characters;
use crate::shape::Shape;
pub(crate) use records::record_path;
use xml::Node;

struct Writer<'w> {
    shape: &'w Shape,
    options: &'w Options,
    encoding: Encoding,
    /// The character of each byte.
    page: Vec<char>,
    warnings: &'w mut Warnings,
    /// The text items that a line may end in or before.
    trailing: HashSet<Id>,
    /// The tables in use that each item holds the count of.
    counted: HashMap<Id, Vec<Id>>,
    /// The simple types, under the name that each would like.
    types: Vec<(String, Vec<Node>)>,
    nulls: BTreeSet<format::Null>,
    /// Global definitions other than those.
    globals: Vec<Node>,
}

pub(crate) fn write(
    shape: &Shape,
    options: &Options,
    encoding: Encoding,
    warnings: &mut Warnings,
) -> Result<String> {
    let mut writer = Writer {
        shape,
        options,
        encoding,
        page: characters(encoding),
        warnings,
        trailing: HashSet::new(),
        counted: HashMap::new(),
        types: Vec::new(),
        nulls: BTreeSet::new(),
        globals: Vec::new(),
    };
    for &table in shape.names.keys() {
        if let Some(counter) = shape.items[table].counter {
            writer.counted.entry(counter).or_default().push(table);
        }
    }
    let root = writer.root()?;
    let schema = Node::new("xs:schema")
        .set("xmlns:xs", "http://www.w3.org/2001/XMLSchema")
        .set("xmlns:dfdl", "http://www.ogf.org/dfdl/dfdl-1.0/")
        .set("xmlns:fn", "http://www.w3.org/2005/xpath-functions")
        .with(writer.formats())
        .with(root)
        .all(writer.simple_types())
        .all(writer.globals);
    let mut text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
    schema.write(0, &mut text);
    Ok(text)
}
