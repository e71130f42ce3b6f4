//! The element of each item.

use super::format::Null;
use super::xml::is_printable;
use super::{Node, Writer};
use crate::error::{Error, Result};
use crate::items::Id;
use crate::literal::{Literal, Values, decimal};
use crate::options::bytewise;
use crate::storage::{Form, Storage};

/// The longest text whose `VALUE` becomes a default.
const LONGEST_DEFAULT: usize = 4096;

impl Writer<'_> {
    /// The content of a group.
    pub fn members(&mut self, group: Id) -> Result<Vec<Node>> {
        let mut members = Vec::new();
        for part in &self.shape.parts[&group] {
            match &part.branches[..] {
                [only] if only.conditions.is_empty() => members.extend(self.item(only.item, None)?),
                branches => members.push(self.choice(group, branches)?),
            }
        }
        Ok(members)
    }

    /// An item's element, with any check of its count before it and any filler after it. `first`
    /// goes before the members of a group.
    pub fn item(&mut self, id: Id, first: Option<Node>) -> Result<Vec<Node>> {
        let shape = self.shape;
        let (item, mut nodes) = (&shape.items[id], Vec::new());
        let mut element = Node::element(&shape.names[&id]);
        element = match &item.storage {
            Some(storage) => self.elementary(element, id, storage),
            None => element.holding(first.into_iter().chain(self.members(id)?)),
        };
        if let Some(occurs) = &item.entry.occurs {
            // DFDL ignores the count of an element that must occur once.
            let min = match item.counter {
                Some(_) if occurs.max == 1 => 0,
                Some(_) => occurs.min,
                None => occurs.max,
            };
            element = element.set("minOccurs", min).set("maxOccurs", occurs.max);
            if let Some((counter, group)) = item.counter.zip(item.parent) {
                let path = shape.path(group, counter).map_err(|cause| {
                    Error::invalid(
                        item.entry.place,
                        format!("the count of this table cannot be used: {cause}"),
                    )
                })?;
                // DFDL leaves `maxOccurs` to validation, but a wrong count shifts all that follows.
                let test = format!("{path} ge 0 and {path} le {}", occurs.max);
                let message = format!("{} must be from 0 to {}", shape.names[&counter], occurs.max);
                nodes.push(Node::statement(Node::assert(&test, &message)));
                let count = format!("{{ {} }}", shape.steps(id, counter));
                element = element
                    .set("dfdl:occursCountKind", "expression")
                    .set("dfdl:occursCount", count);
            } else {
                element = element.set_if(occurs.max > 1, "dfdl:occursCountKind", "fixed");
            }
        }
        nodes.push(element.documented(self.describe(id)));
        if let Some(&pad) = shape.pads.get(&id) {
            nodes.extend(self.item(pad, None)?);
        }
        Ok(nodes)
    }

    fn elementary(&mut self, element: Node, id: Id, storage: &Storage) -> Node {
        let is_filler = self.shape.items[id].entry.name.is_none();
        // A filler holds anything, whatever its picture says.
        let element = match storage.form {
            Form::Text { is_justified } => self.text(element, id, storage, is_justified),
            _ if is_filler && storage.is_display() => self.text(element, id, storage, false),
            _ if is_filler || storage.form == Form::Bytes => {
                let element = element.set("type", "xs:hexBinary").length(storage.size);
                // Strict unparsing does not fill bytes that are too few.
                let zeros = "00".repeat(storage.length().min(LONGEST_DEFAULT));
                return element
                    .set_if(is_filler, "default", zeros)
                    .set("dfdl:fillByte", "%#r00;");
            }
            _ if self.counted.contains_key(&id) => return self.counter(element, id, storage),
            _ => self.number(element, storage),
        };
        match self.default(id, storage) {
            // A line that ends early has spaces there, not the default.
            Some(default) if !self.trailing.contains(&id) => element.set("default", default),
            _ => element,
        }
    }

    fn text(&mut self, element: Node, id: Id, storage: &Storage, is_justified: bool) -> Node {
        let element = if self.trailing.contains(&id) {
            // `minLength` is what text of such a length is padded to.
            let size = storage.size;
            let restriction = Node::new("xs:restriction").set("base", "xs:string");
            let text = Node::new("xs:simpleType")
                .set("dfdl:lengthKind", "pattern")
                .set("dfdl:lengthPattern", format!(".{{0,{size}}}"))
                .with(
                    restriction.all(
                        ["xs:minLength", "xs:maxLength"]
                            .map(|facet| Node::new(facet).set("value", size)),
                    ),
                );
            element.set("type", self.define(format!("UpTo{size}"), text))
        } else {
            element.set("type", "xs:string").sized(storage)
        };
        let element = element.set_if(is_justified, "dfdl:textStringJustification", "right");
        match (storage.is_national, &self.shape.items[id].entry.name) {
            (false, None) => self.of_any_bytes(element),
            _ => element,
        }
    }

    /// Gives a component an encoding in which no byte is an error.
    pub fn of_any_bytes(&self, node: Node) -> Node {
        let encoding = bytewise(self.encoding);
        node.set_if(encoding != self.encoding, "dfdl:encoding", encoding.name())
    }

    fn number(&mut self, element: Node, storage: &Storage) -> Node {
        let element = element.set("type", self.number_type(storage));
        let null = Null {
            is_packed: matches!(storage.form, Form::Packed(_)),
            is_blank_when_zero: matches!(&storage.form, Form::Edited(edited) if edited.zero.as_deref() == Some("")),
            length: storage.length(),
        };
        // Any bytes are a binary number or a float.
        if matches!(storage.form, Form::Binary { .. } | Form::Float)
            || null.fills(&self.options.nulls).count() == 0
        {
            return element;
        }
        self.nulls.insert(null);
        element.set("nillable", "true").set("dfdl:ref", null.name())
    }

    /// A count is never null. Where it plainly belongs to one table, it is written from that table.
    fn counter(&mut self, element: Node, id: Id, storage: &Storage) -> Node {
        let (shape, element) = (self.shape, element.set("type", self.number_type(storage)));
        match self.counted[&id][..] {
            [table]
                if !shape.alternatives.contains(&table)
                    && shape.items[table]
                        .parent
                        .is_some_and(|group| shape.path(id, group).is_ok()) =>
            {
                let count = format!("fn:count({})", shape.steps(id, table));
                let max = shape.items[table]
                    .entry
                    .occurs
                    .as_ref()
                    .map_or(0, |occurs| occurs.max);
                let error = format!(
                    "fn:error('count', '{} may occur at most {max} times', {count})",
                    shape.names[&table]
                );
                element.set(
                    "dfdl:outputValueCalc",
                    format!("{{ if ({count} le {max}) then {count} else {error} }}"),
                )
            }
            _ => element,
        }
    }

    /// What is written for an item that an infoset leaves out.
    fn default(&mut self, id: Id, storage: &Storage) -> Option<String> {
        let entry = &self.shape.items[id].entry;
        let is_filler = entry.name.is_none();
        let Some((value, _)) = entry
            .values
            .first()
            .filter(|_| storage.length() <= LONGEST_DEFAULT)
        else {
            return is_filler.then(String::new);
        };
        let text = value.text(storage.length(), &self.page);
        let default = match (&storage.form, storage.digits()) {
            (Form::Text { .. }, _) if text.chars().count() <= storage.length() => {
                let text = text.trim_end_matches(self.options.text_padding.character());
                // XML cannot hold low values.
                return text
                    .chars()
                    .all(is_printable)
                    .then(|| text.to_owned())
                    .or(is_filler.then(String::new));
            }
            (Form::Zoned(..), _)
                if is_filler
                    && text.len() <= storage.length()
                    && text.bytes().all(|byte| byte.is_ascii_digit()) =>
            {
                Some(format!("{text:0>0$}", storage.length()))
            }
            _ if is_filler => return Some(String::new()),
            (Form::Float, _) if *value == Literal::Zeros => Some("0".to_owned()),
            (Form::Float, _) => Some(text.replace(',', ".")).filter(|text| {
                matches!(value, Literal::Number(_)) && text.parse().is_ok_and(f32::is_finite)
            }),
            (_, Some(digits)) => {
                let fits = |units: &i128| {
                    units.unsigned_abs() < 10_u128.pow(digits.count)
                        && (digits.is_signed || *units >= 0)
                };
                value
                    .scaled(digits.scale)
                    .filter(fits)
                    .map(|units| decimal(units, digits.scale))
            }
            _ => None,
        };
        if default.is_none() {
            self.warnings.push((
                entry.place,
                "the `VALUE` does not fit the picture, so the item has no default".to_owned(),
            ));
        }
        default
    }

    /// What the copybook says of an item, as far as the element does not.
    pub fn describe(&self, id: Id) -> String {
        let (items, mut facts) = (&self.shape.items, Vec::new());
        let item = &items[id];
        if let Some(storage) = &item.storage {
            let usage = match storage.form {
                Form::Packed(_) => " COMP-3",
                Form::Binary {
                    is_native: true, ..
                } => " COMP-5",
                Form::Binary { .. } => " COMP",
                _ => "",
            };
            let what = match &item.entry.picture {
                Some((picture, _)) => format!("PIC {picture}{usage}"),
                None => format!("{} bytes", item.size),
            };
            facts.push(if item.shifts == 0 {
                format!("{what} at offset {}", item.offset)
            } else {
                what
            });
        }
        facts.extend(
            item.entry
                .redefines
                .iter()
                .map(|other| format!("REDEFINES {other}")),
        );
        for condition in &item.conditions {
            let name = condition.name.as_deref().unwrap_or("FILLER");
            facts.push(format!("88 {name}: {}", list(&condition.values)));
        }
        for (_, entry) in items.renamings.iter().filter(|renaming| renaming.0 == id) {
            let ends: Vec<_> = entry
                .renames
                .iter()
                .map(|reference| &*reference[0])
                .collect();
            facts.push(format!(
                "66 {} RENAMES {}",
                entry.name.as_deref().unwrap_or("FILLER"),
                ends.join(" THRU ")
            ));
        }
        facts.join("; ")
    }
}

fn list(values: &[Values]) -> String {
    let show = |(first, last): &Values| match last {
        Some(last) => format!("{first} THRU {last}"),
        None => first.to_string(),
    };
    values.iter().map(show).collect::<Vec<_>>().join(", ")
}
