//! The XML of a schema document, kept in the arena with the place of each part.

use std::ops::Range;

use dfdl_model::diagnostic::Origin;
use dfdl_model::plan::Arena;
use dfdl_model::property::Setting;
use dfdl_model::xml::roxmltree;

use super::sources::{Prefixes, Sources};
use crate::schema::limits::MAX_MEMORY;

pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema";
pub(crate) const DFDL: &str = "http://www.ogf.org/dfdl/dfdl-1.0/";

/// What a namespace is to a DFDL processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Vocabulary {
    Unqualified,
    Xsd,
    Dfdl,
    /// Daffodil's extensions, in their present namespace or an earlier one.
    Extension,
    Foreign,
}

impl Vocabulary {
    pub fn of(namespace: Option<&str>) -> Self {
        match namespace {
            None | Some("") => Self::Unqualified,
            Some(XSD) => Self::Xsd,
            Some(DFDL) => Self::Dfdl,
            Some(
                "http://www.ogf.org/dfdl/dfdl-1.0/extensions"
                | "urn:ogf:dfdl:2013:imp:daffodil.apache.org:2018:ext"
                | "urn:ogf:dfdl:2013:imp:opensource.ncsa.illinois.edu:2012:ext",
            ) => Self::Extension,
            Some(_) => Self::Foreign,
        }
    }

    /// Whether it is that of DFDL or of its extensions.
    pub fn is_dfdl(self) -> bool {
        matches!(self, Self::Dfdl | Self::Extension)
    }

    /// The usual prefix, with its colon.
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Xsd => "xs:",
            Self::Dfdl => "dfdl:",
            Self::Extension => "dfdlx:",
            Self::Unqualified | Self::Foreign => "",
        }
    }
}

/// An XML element. Its origin also tells it from every other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node<'p> {
    pub vocabulary: Vocabulary,
    pub name: &'p str,
    pub attributes: &'p [Attribute<'p>],
    pub children: &'p [Node<'p>],
    /// The text directly inside, or all the text of an `xs:documentation`.
    pub text: &'p str,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Attribute<'p> {
    pub vocabulary: Vocabulary,
    pub name: &'p str,
    pub setting: Setting<'p>,
}

impl<'p> Node<'p> {
    /// Whether this is the XSD element of that name.
    pub fn is(&self, name: &str) -> bool {
        self.vocabulary == Vocabulary::Xsd && self.name == name
    }

    /// The first child that is an XSD element with one of the names.
    pub fn child(&self, names: &[&str]) -> Option<&'p Node<'p>> {
        let mut children = self.children.iter();
        children.find(|child| names.iter().any(|name| child.is(name)))
    }

    /// The children that are the XSD element of that name.
    pub fn all(&self, name: &'static str) -> impl Iterator<Item = &'p Node<'p>> + use<'p> {
        self.children.iter().filter(move |child| child.is(name))
    }

    /// The children that are XSD elements other than annotations.
    pub fn content(&self) -> impl Iterator<Item = &'p Node<'p>> + use<'p> {
        let children = self.children.iter();
        children.filter(|child| child.vocabulary == Vocabulary::Xsd && child.name != "annotation")
    }

    pub fn attribute_in(&self, vocabulary: Vocabulary, name: &str) -> Option<Setting<'p>> {
        let mut attributes = self.attributes.iter();
        let found = attributes.find(|found| found.vocabulary == vocabulary && found.name == name);
        found.map(|found| found.setting)
    }

    /// An attribute with no prefix, as it is written.
    pub fn attribute(&self, name: &str) -> Option<Setting<'p>> {
        self.attribute_in(Vocabulary::Unqualified, name)
    }

    /// An attribute with no prefix, without the whitespace around it.
    pub fn token(&self, name: &str) -> Option<&'p str> {
        Some(self.attribute(name)?.value.trim_ascii())
    }

    /// Whether an attribute of type `xs:boolean` is there and true.
    pub fn flag(&self, name: &str) -> bool {
        matches!(self.token(name), Some("true" | "1"))
    }

    /// The text inside, unless it is only whitespace.
    pub fn body(&self) -> Option<Setting<'p>> {
        let (value, origin) = (self.text, self.origin);
        (!value.trim_ascii().is_empty()).then_some(Setting { value, origin })
    }

    /// The first `xs:documentation` that is not empty.
    pub fn documentation(&self) -> &'p str {
        let notes = self.all("annotation").flat_map(|a| a.all("documentation"));
        let mut texts = notes.filter_map(Node::body);
        texts.next().map_or("", |text| text.value)
    }
}

impl std::fmt::Display for Node<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}{}", self.vocabulary.prefix(), self.name)
    }
}

/// Copies the root of the document that was last added to `sources`. It stops short where memory
/// exceeds its limit, and the caller refuses the document then.
pub(super) fn copy<'p>(
    arena: &'p Arena,
    sources: &mut Sources<'p>,
    root: roxmltree::Node<'_, '_>,
) -> Node<'p> {
    let mut start = |element, outer| {
        let prefixes = prefixes(arena, element, outer);
        Open {
            node: copy_tag(arena, sources, element, prefixes),
            prefixes,
            element,
            next: element.first_element_child(),
            children: Vec::new(),
        }
    };
    let (mut current, mut ancestors) = (start(root, &[]), Vec::new());
    loop {
        let goes_on = !current.node.is("documentation") && arena.allocated_bytes() <= MAX_MEMORY;
        if let Some(child) = current.next.filter(|_| goes_on) {
            current.next = child.next_sibling_element();
            let inner = start(child, current.prefixes);
            ancestors.push(std::mem::replace(&mut current, inner));
            continue;
        }
        let node = current.close(arena);
        match ancestors.pop() {
            Some(parent) => current = parent,
            None => return node,
        }
        current.children.push(node);
    }
}

/// An element whose children are being copied.
struct Open<'p, 'x, 't> {
    node: Node<'p>,
    prefixes: Prefixes<'p>,
    element: roxmltree::Node<'x, 't>,
    next: Option<roxmltree::Node<'x, 't>>,
    children: Vec<Node<'p>>,
}

impl<'p> Open<'p, '_, '_> {
    fn close(self, arena: &'p Arena) -> Node<'p> {
        let text: String = match self.node.is("documentation") {
            true => self.element.descendants().filter_map(text_of).collect(),
            false => self.element.children().filter_map(text_of).collect(),
        };
        let is_indentation = !self.children.is_empty() && text.trim_ascii().is_empty();
        Node {
            children: arena.alloc_slice_copy(&self.children),
            text: if is_indentation {
                ""
            } else {
                arena.alloc_str(&text)
            },
            ..self.node
        }
    }
}

fn text_of<'a>(node: roxmltree::Node<'a, '_>) -> Option<&'a str> {
    node.text().filter(|_| node.is_text())
}

fn copy_tag<'p>(
    arena: &'p Arena,
    sources: &mut Sources<'p>,
    element: roxmltree::Node<'_, '_>,
    prefixes: Prefixes<'p>,
) -> Node<'p> {
    let origin = sources.mark(tag_range(element), prefixes);
    let attributes = element.attributes().map(|attribute| Attribute {
        vocabulary: Vocabulary::of(attribute.namespace()),
        name: arena.alloc_str(attribute.name()),
        setting: Setting {
            value: arena.alloc_str(attribute.value()),
            origin: sources.mark(attribute.range(), prefixes),
        },
    });
    Node {
        vocabulary: Vocabulary::of(element.tag_name().namespace()),
        name: arena.alloc_str(element.tag_name().name()),
        attributes: arena.alloc_slice_fill_iter(attributes),
        children: &[],
        text: "",
        origin,
    }
}

/// The opening bracket and the name.
fn tag_range(element: roxmltree::Node<'_, '_>) -> Range<usize> {
    let start = element.range().start;
    let tag = &element.document().input_text()[start..];
    start..start + tag.find([' ', '\t', '\n', '/', '>']).unwrap_or(0)
}

/// The prefixes in scope, which most elements share with their parent.
fn prefixes<'p>(
    arena: &'p Arena,
    element: roxmltree::Node<'_, '_>,
    outer: Prefixes<'p>,
) -> Prefixes<'p> {
    let bound = || {
        element
            .namespaces()
            .map(|ns| (ns.name().unwrap_or(""), ns.uri()))
    };
    if bound().eq(outer.iter().copied()) {
        return outer;
    }
    let keep = |text: &str| &*arena.alloc_str(text);
    arena.alloc_slice_fill_iter(bound().map(|(prefix, uri)| (keep(prefix), keep(uri))))
}
