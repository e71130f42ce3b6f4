//! Plans as the initializer of a static.
//!
//! A plan has no spans worth keeping, so it is written as text for the compiler's own lexer, which
//! is many times quicker than building tokens in a macro that runs unoptimized.

use std::collections::HashMap;
use std::fmt::Write;

use dfdl_model::constant::{Const, ToConst};
use dfdl_model::plan::{Element, Framing, Occurs};

/// Encloses the index of a node in the text of another. No literal holds it unescaped.
const NODE: char = '\0';
/// Stands for a cache of its own.
const CACHE: char = '\x01';

/// A value behind a reference, which equal values share.
struct Node {
    ty: &'static str,
    text: String,
    /// How many different nodes refer to it.
    uses: usize,
}

/// What only the derive can name in the plan of one group.
pub struct Names<'n> {
    /// The expression for each member's link, in order.
    pub links: &'n mut dyn Iterator<Item = String>,
    /// The expression for an item of the user's, as the plan names it.
    pub user_item: &'n dyn Fn(&str) -> String,
}

pub struct Constants {
    nodes: Vec<Node>,
    by_text: HashMap<String, usize>,
    /// Constants of the plan's types, from which a value need only say how it differs.
    bases: [(&'static str, Const); 3],
    caches: usize,
}

impl Constants {
    pub fn new() -> Self {
        let bases = [
            ("Framing::NONE", Framing::NONE.to_const()),
            ("Element::PLAIN", Element::PLAIN.to_const()),
            ("Occurs::ONCE", Occurs::ONCE.to_const()),
        ];
        Self {
            nodes: Vec::new(),
            by_text: HashMap::new(),
            bases,
            caches: 0,
        }
    }

    pub fn write(&mut self, value: &Const, names: &mut Names<'_>, out: &mut String) {
        match value {
            Const::Bool(truth) => out.push_str(if *truth { "true" } else { "false" }),
            Const::Char(character) => _ = write!(out, "{character:?}"),
            Const::Int(integer) => _ = write!(out, "{integer}"),
            Const::Str(text) => _ = write!(out, "{text:?}"),
            Const::None => out.push_str("None"),
            Const::Some(inner) => self.list("Some(", std::slice::from_ref(inner), ")", names, out),
            Const::Slice(items) => self.list("&[", items, "]", names, out),
            Const::Tuple(items) => self.list("(", items, ")", names, out),
            Const::Call(function, arguments) => {
                let mut text = (*function).to_owned();
                self.list("(", arguments, ")", names, &mut text);
                // An argument's temporaries end with the call, so what it refers to must be a static.
                self.count_uses(&text);
                out.push_str(&text);
            }
            Const::Ref(inner) => self.reference(inner, names, out),
            Const::Struct(ty, fields) => self.structure(ty, fields, names, out),
            Const::Variant(ty, variant, fields) => {
                out.extend([*ty, "::", *variant]);
                if let Some((name, _)) = fields.first() {
                    out.push(if name.is_empty() { '(' } else { '{' });
                    fields
                        .iter()
                        .for_each(|field| self.field(field, names, out));
                    out.push(if name.is_empty() { ')' } else { '}' });
                }
            }
            Const::Cache => out.push(CACHE),
            Const::Link => out.extend(names.links.next()),
            Const::UserItem(item) => out.push_str(&(names.user_item)(item)),
        }
    }

    fn list(
        &mut self,
        open: &str,
        items: &[Const],
        close: &str,
        names: &mut Names<'_>,
        out: &mut String,
    ) {
        out.push_str(open);
        for item in items {
            self.write(item, names, out);
            out.push(',');
        }
        out.push_str(close);
    }

    fn field(&mut self, (name, value): &(&str, Const), names: &mut Names<'_>, out: &mut String) {
        if !name.is_empty() {
            out.push_str(name);
            out.push_str(": ");
        }
        self.write(value, names, out);
        out.push(',');
    }

    fn structure(
        &mut self,
        ty: &str,
        fields: &[(&'static str, Const)],
        names: &mut Names<'_>,
        out: &mut String,
    ) {
        let base = self.bases.iter().find_map(|(name, base)| match base {
            Const::Struct(base_type, usual) if *base_type == ty => {
                let differing = fields
                    .iter()
                    .zip(usual)
                    .filter(|(field, usual)| field.1 != usual.1);
                Some((*name, differing.map(|pair| pair.0).collect::<Vec<_>>()))
            }
            _ => None,
        });
        let (base, written) = base.unwrap_or_else(|| ("", fields.iter().collect()));
        if written.is_empty() && !base.is_empty() {
            return out.push_str(base);
        }
        out.extend([ty, "{"]);
        written
            .iter()
            .for_each(|field| self.field(field, names, out));
        if written.len() < fields.len() {
            out.extend(["..", base]);
        }
        out.push('}');
    }

    fn reference(&mut self, inner: &Const, names: &mut Names<'_>, out: &mut String) {
        out.push('&');
        let ty = match inner {
            Const::Struct(ty, _) => *ty,
            // `Prop` has a type parameter, which a static would have to name.
            Const::Variant(ty, ..) if *ty != "Prop" => *ty,
            _ => return self.write(inner, names, out),
        };
        let mut text = String::new();
        self.write(inner, names, &mut text);
        if text.len() < 24 && !text.contains([NODE, CACHE]) {
            return out.push_str(&text);
        }
        let index = self.by_text.get(&text).copied().unwrap_or_else(|| {
            self.count_uses(&text);
            self.by_text.insert(text.clone(), self.nodes.len());
            self.nodes.push(Node { ty, text, uses: 0 });
            self.nodes.len() - 1
        });
        _ = write!(out, "{NODE}{index}{NODE}");
    }

    fn count_uses(&mut self, text: &str) {
        for index in text
            .split(NODE)
            .skip(1)
            .step_by(2)
            .flat_map(str::parse::<usize>)
        {
            self.nodes[index].uses += 1;
        }
    }

    /// A block whose value is `text`, with a static for each node that is shared.
    pub fn finish(mut self, text: &str) -> String {
        self.count_uses(text);
        let mut out = String::from("{ use __d::plan::*;");
        for index in 0..self.nodes.len() {
            if self.nodes[index].uses > 1 {
                _ = write!(out, "static N{index}: {} = ", self.nodes[index].ty);
                self.expand_node(index, &mut out);
                out.push(';');
            }
        }
        let mut value = String::new();
        self.expand(text, &mut value);
        if self.caches > 0 {
            _ = write!(
                out,
                "static CACHES: [Cache; {0}] = [const {{ Cache::new() }}; {0}];",
                self.caches
            );
        }
        out + &value + "}"
    }

    fn expand_node(&mut self, index: usize, out: &mut String) {
        let text = std::mem::take(&mut self.nodes[index].text);
        self.expand(&text, out);
    }

    fn expand(&mut self, text: &str, out: &mut String) {
        let mut parts = text.split(NODE);
        while let Some(plain) = parts.next() {
            for (number, piece) in plain.split(CACHE).enumerate() {
                if number > 0 {
                    _ = write!(out, "&CACHES[{}]", self.caches);
                    self.caches += 1;
                }
                out.push_str(piece);
            }
            match parts.next().and_then(|index| index.parse::<usize>().ok()) {
                Some(index) if self.nodes[index].uses > 1 => _ = write!(out, "N{index}"),
                Some(index) => self.expand_node(index, out),
                None => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_of(value: &Const) -> String {
        let (mut constants, mut text) = (Constants::new(), String::new());
        let mut names = Names {
            links: &mut std::iter::empty(),
            user_item: &str::to_owned,
        };
        constants.write(value, &mut names, &mut text);
        constants.finish(&text)
    }

    fn regex(text: &str) -> Const {
        Const::Ref(Box::new(Const::Struct(
            "Regex",
            vec![("text", Const::Str(text.into())), ("cache", Const::Cache)],
        )))
    }

    #[test]
    fn equal_nodes_share_a_static_and_its_cache() {
        let text = text_of(&Const::Slice(vec![regex("a"), regex("b\0"), regex("a")]));
        assert!(
            text.contains(r#"static N0: Regex = Regex{text: "a",cache: &CACHES[0],};"#),
            "{text}"
        );
        assert!(
            text.ends_with(r#"&[&N0,&Regex{text: "b\0",cache: &CACHES[1],},&N0,]}"#),
            "{text}"
        );
    }

    #[test]
    fn a_struct_names_only_what_differs_from_its_base() {
        let text = text_of(
            &Framing {
                alignment: 8,
                ..Framing::NONE
            }
            .to_const(),
        );
        assert!(
            text.ends_with("Framing{alignment: 8,..Framing::NONE}}"),
            "{text}"
        );
    }
}
