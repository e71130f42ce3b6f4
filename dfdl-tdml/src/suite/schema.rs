//! Turns a `defineSchema` into a schema document.

use std::collections::BTreeMap;

use dfdl_model::xml::roxmltree::Node;

use crate::tree::escape;

const TARGET: &str = "http://example.com";
const XSD: &str = "http://www.w3.org/2001/XMLSchema";
const DFDL: &str = "http://www.ogf.org/dfdl/dfdl-1.0/";
const DFDLX: &str = "http://www.ogf.org/dfdl/dfdl-1.0/extensions";

/// Each component stays on its line, so that the importer's messages point into the TDML file.
pub(super) fn embedded(definition: Node<'_, '_>) -> String {
    let source = definition.document().input_text();
    let mut text = doctype(definition).replace('\n', " ");
    let form = definition
        .attribute("elementFormDefault")
        .unwrap_or("qualified");
    text += &format!(
        "<xs:schema targetNamespace=\"{TARGET}\" elementFormDefault=\"{}\"",
        escape(form)
    );
    for (prefix, namespace) in bindings(definition) {
        let colon = if prefix.is_empty() { "" } else { ":" };
        text += &format!(" xmlns{colon}{prefix}=\"{}\"", escape(namespace));
    }
    text.push('>');

    let mut copied = 0;
    for component in definition.children().filter(Node::is_element) {
        let range = component.range();
        let gap = source.get(copied..range.start).unwrap_or_default();
        text += &"\n".repeat(gap.matches('\n').count());
        text += &" ".repeat(gap.rsplit('\n').next().unwrap_or_default().chars().count());
        copied = range.end;
        if component.tag_name().namespace() == Some(XSD) {
            text += &source[range];
        } else {
            let open = "<xs:annotation><xs:appinfo source=\"http://www.ogf.org/dfdl/\">";
            text.extend([open, &source[range], "</xs:appinfo></xs:annotation>"]);
        }
    }
    text + "</xs:schema>"
}

/// The suite's `DOCTYPE`, whose entities the schema may use.
fn doctype<'x>(definition: Node<'_, 'x>) -> &'x str {
    let document = definition.document();
    let prolog = &document.input_text()[..document.root_element().range().start];
    prolog
        .find("<!DOCTYPE")
        .map_or("", |start| &prolog[start..])
}

/// The prefixes in scope in the suite, and those that TDML adds.
fn bindings<'a>(definition: Node<'a, '_>) -> BTreeMap<&'a str, &'a str> {
    let inherited = definition
        .namespaces()
        .map(|binding| (binding.name().unwrap_or_default(), binding.uri()));
    let mut bindings: BTreeMap<_, _> = inherited.collect();
    bindings.extend([
        ("ex", TARGET),
        ("tns", TARGET),
        ("xs", XSD),
        ("dfdlx", DFDLX),
    ]);
    let default = bindings.get("").copied();
    // Where the schema's own elements are written with no prefix, the default must stay.
    if !matches!(default, Some(XSD | DFDL)) {
        if !matches!(
            definition.attribute("useDefaultNamespace"),
            Some("false" | "0")
        ) {
            bindings.insert("", TARGET);
        } else if default == definition.tag_name().namespace() {
            bindings.remove("");
        }
    }
    bindings
}

#[cfg(test)]
mod tests {
    use dfdl_model::xml::roxmltree::Document;

    use super::*;

    fn schema(attributes: &str) -> String {
        let suite = format!(
            "<testSuite xmlns='urn:tdml' xmlns:x='{XSD}' xmlns:d='{DFDL}'>\n<defineSchema {attributes}>\n<d:format/>\n<x:element/></defineSchema></testSuite>"
        );
        embedded(
            Document::parse(&suite)
                .unwrap()
                .root_element()
                .first_element_child()
                .unwrap(),
        )
    }

    #[test]
    fn annotations_are_wrapped_and_lines_are_kept() {
        let text = schema("");
        let document = Document::parse(&text).unwrap();
        let find = |name| {
            document
                .descendants()
                .find(|node| node.has_tag_name(name))
                .unwrap()
        };
        assert!(
            find((DFDL, "format"))
                .parent()
                .unwrap()
                .has_tag_name((XSD, "appinfo"))
        );
        assert_eq!(
            document
                .text_pos_at(find((XSD, "element")).range().start)
                .row,
            4
        );
        assert_eq!(document.root_element().default_namespace(), Some(TARGET));
    }

    #[test]
    fn the_default_namespace_can_be_left_out() {
        let text = schema("useDefaultNamespace='false'");
        assert_eq!(
            Document::parse(&text)
                .unwrap()
                .root_element()
                .default_namespace(),
            None
        );
    }
}
