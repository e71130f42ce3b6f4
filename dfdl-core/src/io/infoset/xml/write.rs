//! Writes each step of the walk as XML.

use dfdl_model::value::{SimpleType, Value};
use quick_xml::escape::escape;
use rustc_hash::FxHashSet;

use super::{XSI, characters};
use crate::Error;
use crate::io::infoset::output::{Constant, Output};
use crate::io::infoset::walk::{Sink, Syntax};
use crate::plan::{Group, Keyword, Member, Name};

const XSD: &str = "http://www.w3.org/2001/XMLSchema";
/// The prefix of the first namespace.
const FIRST_PREFIX: &str = "tns";

struct Binding {
    namespace: String,
    prefix: String,
    /// The depth of the element that declares it.
    depth: usize,
}

/// An element's tags, for where it has no attribute and is in no namespace or in the first.
pub(crate) struct Tags {
    start: Constant,
    end: Constant,
}

/// What the elements below a root can need, so that it is not declared again for each item.
#[derive(Default)]
struct Needs {
    namespaces: Vec<String>,
    has_nils: bool,
}

impl Needs {
    fn of(root: &Group) -> Self {
        let (mut needs, mut seen) = (Self::default(), FxHashSet::default());
        needs.add(root.root.name.map_or("", |name| name.namespace));
        let mut waiting = vec![root];
        while let Some(group) = waiting.pop() {
            for member in group.members.iter().filter(|member| !member.hidden) {
                if let Some(element) = member.element {
                    needs.has_nils |= element.nil.is_some();
                    needs.add(member.name.namespace);
                }
                let nested = member.content.group();
                waiting.extend(nested.filter(|&plan| seen.insert(std::ptr::from_ref(plan))));
            }
        }
        needs
    }

    fn add(&mut self, namespace: &str) {
        if !namespace.is_empty() && !self.namespaces.iter().any(|known| known == namespace) {
            self.namespaces.push(namespace.to_owned());
        }
    }
}

pub(crate) struct XmlSyntax<'w> {
    out: Output<'w>,
    typed: bool,
    /// The prefixes in scope, outermost first.
    bindings: Vec<Binding>,
    /// How many of the bindings have been written.
    declared: usize,
    depth: usize,
    /// Whether the open element has no child yet.
    childless: bool,
}

impl<'w> XmlSyntax<'w> {
    pub fn new(out: Output<'w>, typed: bool) -> Self {
        Self {
            out,
            typed,
            bindings: Vec::new(),
            declared: 0,
            depth: 0,
            childless: false,
        }
    }

    /// The index of the namespace's binding, which the next start tag declares if it is new.
    fn bind(&mut self, namespace: &str) -> usize {
        let same = |binding: &Binding| binding.namespace == namespace;
        self.bindings.iter().position(same).unwrap_or_else(|| {
            let prefix = match (namespace, self.bindings.len()) {
                (XSI, _) => "xsi".to_owned(),
                (XSD, _) => "xs".to_owned(),
                (_, 0) => FIRST_PREFIX.to_owned(),
                (_, count) => format!("ns{count}"),
            };
            self.bindings.push(Binding {
                namespace: namespace.to_owned(),
                prefix,
                depth: self.depth,
            });
            self.bindings.len() - 1
        })
    }

    /// Whether the element's [`Tags`] are right here.
    #[inline(always)]
    fn has_usual_tags(&self, name: &Name) -> bool {
        let is_first =
            |first: &Binding| first.prefix == FIRST_PREFIX && first.namespace == name.namespace;
        self.declared == self.bindings.len()
            && (name.namespace.is_empty() || self.bindings.first().is_some_and(is_first))
    }

    fn name(&mut self, name: &Name) {
        if !name.namespace.is_empty() {
            let binding = self.bind(name.namespace);
            self.out.push(&self.bindings[binding].prefix);
            self.out.push(":");
        }
        self.out.push(name.local);
    }

    /// Writes a start tag as far as its own attributes.
    fn start_tag(&mut self, name: &Name) {
        self.out.push("<");
        self.name(name);
        for binding in &self.bindings[self.declared..] {
            let namespace = escape(binding.namespace.as_str());
            for text in [" xmlns:", &binding.prefix, "=\"", &namespace, "\""] {
                self.out.push(text);
            }
        }
        self.declared = self.bindings.len();
    }

    fn end_tag(&mut self, name: &Name) {
        self.out.push("</");
        self.name(name);
        self.out.push(">");
        let depth = self.depth;
        while (self.bindings.pop_if(|binding| binding.depth == depth)).is_some() {
            self.declared -= 1;
        }
    }

    #[inline(always)]
    fn value(&mut self, value: &Value<'_>) {
        match value {
            Value::Str(text) => characters::escape(text, &mut self.out),
            _ => self.out.lexical(value),
        }
    }

    /// A simple element for which the prepared tags do not serve.
    fn unusual_simple(&mut self, member: &Member, value: &Value<'_>) {
        self.start_tag(&member.name);
        if self.typed {
            let simple = member.element.and_then(|element| element.simple);
            let ty = simple.map_or(SimpleType::String, |simple| simple.ty);
            for text in [" xsi:type=\"xs:", ty.word(), "\""] {
                self.out.push(text);
            }
        }
        self.out.push(">");
        self.value(value);
        self.end_tag(&member.name);
    }
}

impl<'w> Syntax<'w> for XmlSyntax<'w> {
    fn start_document(&mut self, root: &Group) {
        self.out.push(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
        let needs = root.cache.get(|| Needs::of(root));
        for namespace in &needs.namespaces {
            self.bind(namespace);
        }
        if needs.has_nils || self.typed {
            self.bind(XSI);
        }
        if self.typed {
            self.bind(XSD);
        }
    }

    fn end_document(&mut self) {
        self.out.push("\n");
    }

    fn output(&mut self) -> &mut Output<'w> {
        &mut self.out
    }
}

impl Sink for XmlSyntax<'_> {
    type Label = Tags;

    fn label(name: &Name) -> Tags {
        let (prefix, colon) = match name.namespace {
            "" => ("", ""),
            _ => (FIRST_PREFIX, ":"),
        };
        let tag = |opening| Constant::new(&[opening, prefix, colon, name.local, ">"].concat());
        Tags {
            start: tag("<"),
            end: tag("</"),
        }
    }

    #[inline]
    fn start_complex(&mut self, name: &Name, tags: &Tags) {
        self.out.new_line(self.depth);
        if self.has_usual_tags(name) {
            self.out.constant(&tags.start);
        } else {
            self.start_tag(name);
            self.out.push(">");
        }
        self.depth += 1;
        self.childless = true;
    }

    #[inline]
    fn end_complex(&mut self, name: &Name, tags: &Tags) {
        self.depth -= 1;
        if !std::mem::take(&mut self.childless) {
            self.out.new_line(self.depth);
        }
        let declares = (self.bindings.last()).is_some_and(|binding| binding.depth == self.depth);
        if !declares && self.has_usual_tags(name) {
            self.out.constant(&tags.end);
        } else {
            self.end_tag(name);
        }
    }

    fn nil(&mut self, name: &Name, _tags: &Tags) {
        self.childless = false;
        self.bind(XSI);
        self.out.new_line(self.depth);
        self.start_tag(name);
        self.out.push(r#" xsi:nil="true">"#);
        self.end_tag(name);
    }

    #[inline(always)]
    fn simple(&mut self, member: &Member, tags: &Tags, value: &Value<'_>) {
        self.childless = false;
        self.out.new_line(self.depth);
        if self.typed || !self.has_usual_tags(&member.name) {
            return self.unusual_simple(member, value);
        }
        self.out.constant(&tags.start);
        self.value(value);
        self.out.constant(&tags.end);
    }

    #[inline]
    fn pass_on(&mut self) -> Result<(), Error> {
        self.out.drain_if_full()
    }
}
