//! The file as a whole: where each record and each block begins and ends.

use super::{Node, Writer};
use crate::descriptor::Shape as Word;
use crate::error::{Error, Result};
use crate::items::Id;
use crate::options::is_single_byte;
use crate::shape::{REST, Shape};
use crate::{Descriptor, Options, RecordFormat};

const ROOT: &str = "records";
const BLOCK: &str = "block";
/// Inside a block whose length is not a prefix.
const BLOCK_CONTENT: &str = "content";
const ZEROS: &str = "%#r00;%#r00;";
/// These have a hyphen, which the name of an item cannot.
const LENGTH: &str = "descriptor-length";
const END: &str = "left-over";

/// The names from the root's child down to the element of one record.
pub(crate) fn record_path(shape: &Shape, options: &Options) -> String {
    let record = &shape.names[&shape.record];
    match (options.record_format, prefix_size(options.descriptor)) {
        (RecordFormat::Blocked, Some(_)) => format!("{BLOCK}/{record}"),
        (RecordFormat::Blocked, None) => format!("{BLOCK}/{BLOCK_CONTENT}/{record}"),
        _ => record.clone(),
    }
}

/// The size of the DFDL length prefix that a descriptor word can be read as. A prefix counts what
/// follows it and perhaps itself, so two bytes of zero must be counted if they follow the length,
/// and not if they come before it, unless they can be taken for its high bytes.
fn prefix_size(word: Descriptor) -> Option<u8> {
    match (word.shape, word.is_little_endian, word.is_exclusive) {
        (Word::TwoBytes, ..) | (Word::LengthFirst, _, false) | (Word::LengthLast, _, true) => {
            Some(2)
        }
        (Word::FourBytes, ..) | (Word::LengthFirst, true, _) | (Word::LengthLast, false, _) => {
            Some(4)
        }
        _ => None,
    }
}

fn repeated(name: &str) -> Node {
    Node::element(name)
        .set("minOccurs", 0)
        .set("maxOccurs", "unbounded")
}

impl Writer<'_> {
    pub fn root(&mut self) -> Result<Node> {
        let (shape, format) = (self.shape, self.options.record_format);
        let is_text_line = format.is_lines() && shape.is_display();
        if is_text_line && is_single_byte(self.encoding) {
            // COBOL leaves out the spaces at the end of a line.
            shape.trailing_text(shape.record, &mut self.trailing);
        }
        let mut members = self.members(shape.record)?;
        let mut record = repeated(&shape.names[&shape.record]);
        if format == RecordFormat::Fixed {
            if shape.is_open {
                record = record.length(shape.size);
                members.push(self.rest().set("dfdl:lengthKind", "delimited"));
            }
        } else if format.is_lines() {
            record = record.set("dfdl:terminator", "%NL;");
            if is_text_line {
                record = record
                    .set("dfdl:lengthKind", "pattern")
                    .set("dfdl:lengthPattern", ".*");
            }
            members.extend((is_text_line || shape.is_open).then(|| self.record_end()));
        } else if let Some(size) = prefix_size(self.options.descriptor) {
            members.push(self.record_end());
            record = self.prefixed(record, size, &mut members);
        } else {
            self.measured(&mut members)?;
        }
        if format == RecordFormat::Blocked {
            // Without this, a bad record would end the block's array, and the error would not name it.
            let exists = Node::new("dfdl:discriminator").set("test", "{ fn:true() }");
            members.insert(
                usize::from(prefix_size(self.options.descriptor).is_none()),
                Node::statement(exists),
            );
        }
        let record = record
            .holding(members)
            .documented(self.describe(shape.record));
        let item = if format == RecordFormat::Blocked {
            self.block(record)
        } else {
            record
        };
        Ok(Node::element(ROOT).holding([item]))
    }

    fn block(&mut self, record: Node) -> Node {
        let end = self.nothing_more(
            "blockEnd",
            "the block has bytes that are not a whole record",
        );
        let mut members = vec![record, end];
        match prefix_size(self.options.descriptor) {
            Some(size) => self
                .prefixed(repeated(BLOCK), size, &mut members)
                .holding(members),
            None => {
                let size = format!("dfdl:valueLength(../{BLOCK_CONTENT}, 'bytes')");
                let (word, length) = self.length_element("blockWord", &size);
                let content = Node::element(BLOCK_CONTENT).length(format!("{{ {length} }}"));
                repeated(BLOCK).holding([word, content.holding(members)])
            }
        }
    }

    fn length_type(&mut self, size: u8) -> String {
        let base = if size == 2 {
            "xs:unsignedShort"
        } else {
            "xs:unsignedInt"
        };
        let length = Node::new("xs:simpleType")
            .length(size)
            .set("dfdl:representation", "binary")
            .set_if(
                self.options.descriptor.is_little_endian,
                "dfdl:byteOrder",
                "littleEndian",
            )
            .with(Node::new("xs:restriction").set("base", base));
        self.define("DescriptorLength".to_owned(), length)
    }

    fn prefixed(&mut self, element: Node, size: u8, members: &mut Vec<Node>) -> Node {
        let word = self.options.descriptor;
        if (word.shape, size) == (Word::LengthFirst, 2) {
            members.insert(0, Node::sequence([]).set("dfdl:initiator", ZEROS));
        }
        element
            .set_if(
                (word.shape, size) == (Word::LengthLast, 2),
                "dfdl:initiator",
                ZEROS,
            )
            .set("dfdl:lengthKind", "prefixed")
            .set("dfdl:prefixLengthType", self.length_type(size))
            .set(
                "dfdl:prefixIncludesPrefixLength",
                if word.is_exclusive { "no" } else { "yes" },
            )
    }

    /// A descriptor word as a hidden element, and the length of the data as a sibling reads it.
    /// The word is written from `size`.
    fn length_element(&mut self, group: &str, size: &str) -> (Node, String) {
        let word = self.options.descriptor;
        let (more, less) = if word.is_exclusive {
            ("", "")
        } else {
            (" + 4", " - 4")
        };
        let zeros = if word.shape == Word::LengthFirst {
            "dfdl:terminator"
        } else {
            "dfdl:initiator"
        };
        let length = Node::element(LENGTH)
            .set("type", self.length_type(2))
            .set(zeros, ZEROS)
            .set("dfdl:outputValueCalc", format!("{{ {size}{more} }}"));
        (self.hidden(group, length), format!("../{LENGTH}{less}"))
    }

    /// Frames a record whose length cannot be a prefix. An explicit length would need a further
    /// element around the items, so they are read first, and their size is then compared.
    fn measured(&mut self, members: &mut Vec<Node>) -> Result<()> {
        let is_open = self.shape.is_open;
        let size = self.size_of(self.shape.record)?;
        let rest =
            format!(" + (if (fn:exists(../{REST})) then fn:string-length(../{REST}) else 0)");
        let (word, length) = self.length_element(
            "recordWord",
            &format!("{size}{}", if is_open { &rest } else { "" }),
        );
        let (relation, message) = match is_open {
            true => ("ge", "the record is shorter than the copybook"),
            false => ("eq", "the record's length is not that of the copybook"),
        };
        // The context of an assert on a sequence is the record itself.
        let test = format!("{length} {relation} {size}").replace("../", "./");
        members.insert(0, word);
        members.push(Node::statement(Node::assert(&test, message)));
        members.extend(is_open.then(|| self.rest().length(format!("{{ {length} - ({size}) }}"))));
        Ok(())
    }

    /// The size of one occurrence of an item, as an expression on a member of the record.
    fn size_of(&self, id: Id) -> Result<String> {
        let (shape, record) = (self.shape, self.shape.record);
        let Some(parts) = shape.parts.get(&id) else {
            return Ok(shape.items[id].size.to_string());
        };
        let mut terms = vec![
            parts
                .iter()
                .filter_map(|part| part.size)
                .sum::<u64>()
                .to_string(),
        ];
        for part in parts.iter().filter(|part| part.size.is_none()) {
            let mut term = String::new();
            for (at, branch) in part.branches.iter().enumerate() {
                let item = &shape.items[branch.item];
                let mut size = self.size_of(branch.item)?;
                if let Some(counter) = item.counter {
                    let count = shape
                        .path_through_choices(record, counter)
                        .map_err(|cause| {
                            Error::unsupported(
                                item.entry.place,
                                format_args!("{cause}, which with this --descriptor"),
                            )
                        })?;
                    size = format!(".{count} * ({size})");
                } else if let Some(occurs) = &item.entry.occurs {
                    size = format!("{} * ({size})", occurs.max);
                }
                term += &match at + 1 < part.branches.len() {
                    true => format!(
                        "if (fn:exists(.{})) then {size} else ",
                        shape.steps(record, branch.item)
                    ),
                    false => size,
                };
            }
            terms.push(if part.branches.len() > 1 {
                format!("({term})")
            } else {
                term
            });
        }
        Ok(terms.join(" + "))
    }

    /// Any bytes after the items. Only in a fixed record can their padding be restored once trimmed.
    fn rest(&self) -> Node {
        let rest = Node::element(REST)
            .set("type", "xs:string")
            .set("minOccurs", 0);
        let is_fixed = self.options.record_format == RecordFormat::Fixed;
        (self
            .of_any_bytes(rest)
            .set_if(!is_fixed, "dfdl:textTrimKind", "none"))
        .documented("What the record has after its last item".to_owned())
    }

    fn record_end(&mut self) -> Node {
        match self.shape.is_open {
            true => self.rest().set("dfdl:lengthKind", "delimited"),
            false => self.nothing_more("recordEnd", "the record is longer than the copybook"),
        }
    }

    /// Refuses bytes that are left of a length, which DFDL would pass over.
    fn nothing_more(&mut self, group: &str, message: &str) -> Node {
        let end = Node::element(END)
            .set("type", "xs:string")
            .set("dfdl:lengthKind", "delimited")
            .set("dfdl:textTrimKind", "none")
            .set("dfdl:outputValueCalc", "{ '' }")
            .with(Node::annotation([Node::assert(". eq ''", message)]));
        self.hidden(group, self.of_any_bytes(end))
    }

    fn hidden(&mut self, group: &str, element: Node) -> Node {
        self.globals.push(
            Node::new("xs:group")
                .named(group)
                .with(Node::sequence([element])),
        );
        Node::sequence([]).set("dfdl:hiddenGroupRef", group)
    }
}
