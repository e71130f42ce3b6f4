//! Writes each step of the walk as XML.

use dfdl_model::value::{SimpleType, Value};
use quick_xml::escape::escape;
use rustc_hash::FxHashSet;

use super::{XSI, characters};
use crate::infoset::walk::{Output, Syntax};
use crate::plan::{Group, Name};
use crate::reflect::Content;

const XSD: &str = "http://www.w3.org/2001/XMLSchema";

struct Binding {
    namespace: String,
    prefix: String,
    /// The depth of the element that declares it.
    depth: usize,
}

#[derive(Default)]
pub(crate) struct XmlSyntax {
    typed: bool,
    /// The prefixes in scope, outermost first.
    bindings: Vec<Binding>,
    /// How many of the bindings have been written.
    declared: usize,
    depth: usize,
    /// Whether the open element has no child yet.
    childless: bool,
}

impl XmlSyntax {
    pub fn new(typed: bool) -> Self {
        Self {
            typed,
            ..Self::default()
        }
    }

    /// The index of the namespace's binding, which the next start tag declares if it is new.
    fn bind(&mut self, namespace: &str) -> usize {
        let bindings = &self.bindings;
        let same = |binding: &Binding| binding.namespace == namespace;
        bindings.iter().position(same).unwrap_or_else(|| {
            let prefix = match (namespace, self.bindings.len()) {
                (XSI, _) => "xsi".to_owned(),
                (XSD, _) => "xs".to_owned(),
                (_, 0) => "tns".to_owned(),
                (_, count) => format!("ns{count}"),
            };
            let depth = self.depth;
            self.bindings.push(Binding {
                namespace: namespace.to_owned(),
                prefix,
                depth,
            });
            self.bindings.len() - 1
        })
    }

    /// Binds what the plan can need at the root, so that it is not declared again for each item.
    fn bind_all(&mut self, root: &Group) {
        let mut seen = FxHashSet::default();
        let mut waiting = vec![root];
        let mut nillable = false;
        while let Some(group) = waiting.pop() {
            for member in group.members.iter().filter(|member| !member.hidden) {
                if let Some(element) = member.element {
                    nillable |= element.nil.is_some();
                    if !member.name.namespace.is_empty() {
                        self.bind(member.name.namespace);
                    }
                }
                let nested = member.content.group();
                waiting.extend(nested.filter(|&plan| seen.insert(std::ptr::from_ref(plan))));
            }
        }
        if nillable || self.typed {
            self.bind(XSI);
        }
        if self.typed {
            self.bind(XSD);
        }
    }

    #[inline]
    fn name(&mut self, text: &mut String, name: &Name) {
        if !name.namespace.is_empty() {
            let binding = self.bind(name.namespace);
            text.push_str(&self.bindings[binding].prefix);
            text.push(':');
        }
        text.push_str(name.local);
    }

    /// Writes a start tag as far as its own attributes.
    #[inline]
    fn start_tag(&mut self, out: &mut Output<'_>, name: &Name) {
        out.new_line(self.depth);
        out.text.push('<');
        self.name(&mut out.text, name);
        if self.declared < self.bindings.len() {
            self.declare(&mut out.text);
        }
    }

    #[cold]
    fn declare(&mut self, text: &mut String) {
        for binding in &self.bindings[self.declared..] {
            let namespace = escape(&binding.namespace);
            text.extend([" xmlns:", &binding.prefix, "=\"", &namespace, "\""]);
        }
        self.declared = self.bindings.len();
    }

    #[inline]
    fn end_tag(&mut self, text: &mut String, name: &Name) {
        text.push_str("</");
        self.name(text, name);
        text.push('>');
        self.childless = false;
        while self
            .bindings
            .pop_if(|binding| binding.depth == self.depth)
            .is_some()
        {
            self.declared -= 1;
        }
    }
}

impl Syntax for XmlSyntax {
    fn start_document(&mut self, out: &mut Output<'_>, root: Content<'_>) {
        out.text
            .push_str(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
        if let Some(name) = root
            .group
            .root
            .name
            .filter(|name| !name.namespace.is_empty())
        {
            self.bind(name.namespace);
        }
        self.bind_all(root.group);
    }

    fn end_document(&mut self, out: &mut Output<'_>) {
        out.text.push('\n');
    }

    fn start_complex(&mut self, out: &mut Output<'_>, name: &Name) {
        self.start_tag(out, name);
        out.text.push('>');
        self.depth += 1;
        self.childless = true;
    }

    fn end_complex(&mut self, out: &mut Output<'_>, name: &Name) {
        self.depth -= 1;
        if !self.childless {
            out.new_line(self.depth);
        }
        self.end_tag(&mut out.text, name);
    }

    fn nil(&mut self, out: &mut Output<'_>, name: &Name) {
        self.bind(XSI);
        self.start_tag(out, name);
        out.text.push_str(r#" xsi:nil="true">"#);
        self.end_tag(&mut out.text, name);
    }

    fn simple(&mut self, out: &mut Output<'_>, name: &Name, ty: SimpleType, value: &Value<'_>) {
        self.start_tag(out, name);
        if self.typed {
            out.text.extend([" xsi:type=\"", &ty.to_string(), "\""]);
        }
        out.text.push('>');
        match value {
            Value::Str(text) => characters::escape(text, &mut out.text),
            _ => out.lexical(value),
        }
        self.end_tag(&mut out.text, name);
    }
}
