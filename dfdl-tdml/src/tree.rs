//! An infoset as a tree, for comparing.

use std::fmt::Write;

use dfdl_model::xml::roxmltree::Node;

use crate::Reason;

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

#[derive(Clone, Debug)]
pub struct Element {
    pub name: String,
    pub namespace: String,
    /// `xsi:nil`, as written.
    pub nil: Option<String>,
    /// `xsi:type`, without its prefix.
    pub ty: Option<String>,
    pub text: String,
    pub children: Vec<Element>,
}

impl Element {
    pub fn from_node(node: Node<'_, '_>) -> Self {
        let texts = node.children().filter(Node::is_text);
        let ty = node
            .attribute((XSI, "type"))
            .and_then(|name| name.rsplit(':').next());
        Self {
            name: node.tag_name().name().to_owned(),
            namespace: node.tag_name().namespace().unwrap_or_default().to_owned(),
            nil: node.attribute((XSI, "nil")).map(str::to_owned),
            ty: ty.map(str::to_owned),
            text: texts.filter_map(|text| text.text()).collect(),
            children: node
                .children()
                .filter(Node::is_element)
                .map(Self::from_node)
                .collect(),
        }
    }

    pub fn parse(xml: &[u8]) -> Result<Self, Reason> {
        with_root(xml, |root| Ok(Self::from_node(root)))
    }

    pub fn is_nil(&self) -> bool {
        matches!(self.nil.as_deref().map(str::trim), Some("true" | "1"))
    }

    /// Appends the element as XML that needs no declarations from outside.
    pub fn write(&self, xml: &mut String) {
        let mut add =
            |text: std::fmt::Arguments<'_>| xml.write_fmt(text).expect("a string takes any text");
        add(format_args!(
            "<{} xmlns=\"{}\"",
            self.name,
            escape(&self.namespace)
        ));
        if let Some(nil) = &self.nil {
            add(format_args!(
                " xmlns:xsi=\"{XSI}\" xsi:nil=\"{}\"",
                escape(nil)
            ));
        }
        add(format_args!(">{}", escape(&self.text)));
        self.children.iter().for_each(|child| child.write(xml));
        xml.extend(["</", &self.name, ">"]);
    }
}

/// Decodes and parses an XML document, and hands its root element to `read`.
pub fn with_root<T>(
    xml: &[u8],
    read: impl FnOnce(Node<'_, '_>) -> Result<T, Reason>,
) -> Result<T, Reason> {
    use dfdl_model::xml::{XmlLimits, decode, parse};
    let text = decode(xml).map_err(|error| error.to_string())?;
    let document = parse(&text, XmlLimits::DEFAULT).map_err(|error| error.to_string())?;
    read(document.root_element())
}

/// The text, fit for content or an attribute.
pub fn escape(text: &str) -> String {
    let markup = text
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    markup.replace('"', "&quot;").replace('\r', "&#xD;")
}
