//! The simple types of numbers.

use super::{Node, Writer};
use crate::Overpunch;
use crate::entry::Sign;
use crate::picture::Digits;
use crate::storage::{Form, Storage};

impl Node {
    /// Sets the length of an item, and the encoding of a national one.
    pub fn sized(self, storage: &Storage) -> Self {
        self.length(storage.length())
            .set_if(storage.is_national, "dfdl:lengthUnits", "characters")
            .set_if(storage.is_national, "dfdl:encoding", "UTF-16BE")
    }
}

impl Writer<'_> {
    /// The name of a number's type, which is defined if it is new.
    pub fn number_type(&mut self, storage: &Storage) -> String {
        let node = Node::new("xs:simpleType").sized(storage);
        let binary = |node: Node| node.set("dfdl:representation", "binary");
        let text = |node: Node| node.set("dfdl:textTrimKind", "none");
        let native = |node: Node, is_native| {
            node.set_if(
                is_native && self.options.little_endian,
                "dfdl:byteOrder",
                "littleEndian",
            )
        };
        let scaled = |node: Node, digits: Digits| {
            binary(node).set_if(
                digits.scale != 0,
                "dfdl:binaryDecimalVirtualPoint",
                digits.scale,
            )
        };
        let (kind, node, digits) = match storage.form {
            Form::Packed(digits) => (
                "Packed",
                scaled(node, digits).set("dfdl:binaryNumberRep", "packed"),
                digits,
            ),
            Form::Binary { digits, is_native } => {
                let kind = if is_native { "Native" } else { "Binary" };
                (kind, native(scaled(node, digits), is_native), digits)
            }
            Form::Zoned(digits, sign) => (
                "Display",
                self.zoned(text(node), digits, sign, storage.is_national),
                digits,
            ),
            Form::Edited(ref edited) => {
                // Programs are careless with the spaces and signs of numbers that they edit by hand.
                let node = text(node)
                    .set("dfdl:textNumberPattern", &edited.pattern)
                    .set("dfdl:textNumberCheckPolicy", "lax");
                let node = match edited.zero.as_deref() {
                    None => node,
                    Some("") => node.set("dfdl:textStandardZeroRep", "%WSP+;"),
                    Some(zero) if self.options.decimal_comma => {
                        node.set("dfdl:textStandardZeroRep", zero.replace('.', ","))
                    }
                    Some(zero) => node.set("dfdl:textStandardZeroRep", zero),
                };
                ("Edited", node, edited.digits)
            }
            Form::Float | Form::Text { .. } | Form::Bytes => {
                let (name, base) = if storage.size == 4 {
                    ("Comp1", "xs:float")
                } else {
                    ("Comp2", "xs:double")
                };
                let node = native(binary(Node::new("xs:simpleType")), true);
                return self.define(
                    name.to_owned(),
                    node.with(Node::new("xs:restriction").set("base", base)),
                );
            }
        };
        let base = base(storage, digits);
        let node = node.set_if(
            base == "xs:decimal" && !digits.is_signed,
            "dfdl:decimalSigned",
            "no",
        );
        let facet = |name, value| Node::new(name).set("value", value);
        let restriction = Node::new("xs:restriction")
            .set("base", base)
            .with(facet(
                "xs:totalDigits",
                capacity(storage, digits).precision(),
            ))
            .all(
                (base == "xs:decimal")
                    .then(|| facet("xs:fractionDigits", digits.scale.max(0).unsigned_abs())),
            );
        self.define(type_name(kind, digits), node.with(restriction))
    }

    fn zoned(&self, node: Node, digits: Digits, sign: Sign, is_national: bool) -> Node {
        let number = digits.pattern();
        let pattern = match (digits.is_signed && sign.is_separate, sign.is_leading) {
            (true, true) => format!("+{number};-{number}"),
            (true, false) => format!("{number}+;{number}-"),
            _ if is_national => number,
            (false, is_leading) => {
                // Tandem's signs are not ASCII.
                let is_tandem = self.options.overpunch == Overpunch::Tandem;
                let node = node.set("dfdl:textNumberRep", "zoned").set_if(
                    is_tandem,
                    "dfdl:encoding",
                    "ISO-8859-1",
                );
                // An unsigned number is read with a positive sign too, and is written with none.
                let pattern = if is_leading && digits.is_signed {
                    format!("+{number}")
                } else {
                    format!("{number}+")
                };
                return node.set("dfdl:textNumberPattern", pattern);
            }
        };
        node.set("dfdl:textNumberPattern", pattern)
    }

    /// Types that differ but want one name are numbered.
    pub fn define(&mut self, name: String, node: Node) -> String {
        let at = self
            .types
            .iter()
            .position(|known| known.0 == name)
            .unwrap_or_else(|| {
                self.types.push((name.clone(), Vec::new()));
                self.types.len() - 1
            });
        let variants = &mut self.types[at].1;
        let variant = variants
            .iter()
            .position(|known| *known == node)
            .unwrap_or_else(|| {
                variants.push(node);
                variants.len() - 1
            });
        numbered(&name, variant)
    }

    pub fn simple_types(&self) -> Vec<Node> {
        let types = self.types.iter().flat_map(|(name, variants)| {
            let variants = variants.iter().cloned().enumerate();
            variants.map(move |(variant, node)| node.named(&numbered(name, variant)))
        });
        types.collect()
    }
}

fn numbered(name: &str, variant: usize) -> String {
    match variant {
        0 => name.to_owned(),
        _ => format!("{name}_{}", variant + 1),
    }
}

/// Such as `PackedS7V2` for `S9(7)V99 COMP-3`.
fn type_name(kind: &str, digits: Digits) -> String {
    let (sign, places) = (
        if digits.is_signed { "S" } else { "" },
        digits.scale.unsigned_abs(),
    );
    match digits.scale {
        0 => format!("{kind}{sign}{}", digits.count),
        ..0 => format!("{kind}{sign}{}P{places}", digits.count),
        _ if places > digits.count => {
            format!("{kind}{sign}P{}V{}", places - digits.count, digits.count)
        }
        _ => format!("{kind}{sign}{}V{places}", digits.count - places),
    }
}

/// The digits that a value may have, which for `COMP-5` are more than its picture's.
fn capacity(storage: &Storage, digits: Digits) -> Digits {
    match storage.form {
        Form::Binary {
            is_native: true, ..
        } => {
            let bits = 8 * storage.size as u32 - u32::from(digits.is_signed);
            let count = (u128::MAX >> (128 - bits)).ilog10() + 1;
            Digits { count, ..digits }
        }
        _ => digits,
    }
}

fn base(storage: &Storage, digits: Digits) -> &'static str {
    let bytes = match storage.form {
        Form::Binary { .. } => storage.size,
        _ if digits.count <= 9 => 4,
        _ if digits.count <= 18 => 8,
        _ => 0,
    };
    match (digits.scale, bytes, digits.is_signed) {
        (0, 2, true) => "xs:short",
        (0, 2, false) => "xs:unsignedShort",
        (0, 4, true) => "xs:int",
        (0, 4, false) => "xs:unsignedInt",
        (0, 8, true) => "xs:long",
        (0, 8, false) => "xs:unsignedLong",
        _ => "xs:decimal",
    }
}
