//! XML files as editors save them, read within limits. Schemas, infosets and TDML all come this way.

mod decode;
mod guard;

pub use decode::decode;
pub use roxmltree;

use roxmltree::{Document, Error, ParsingOptions};

/// Bounds on the work and memory that one XML document can cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct XmlLimits {
    /// How many bytes of text there may be.
    pub size: usize,
    /// How deeply elements may nest.
    pub depth: usize,
    /// How many bytes all the references to internal entities may stand for.
    pub entity_expansion: usize,
}

impl XmlLimits {
    /// 256 MiB of text, 1,024 levels and 16 MiB of entities.
    pub const DEFAULT: Self = Self {
        size: 256 << 20,
        depth: 1024,
        entity_expansion: 16 << 20,
    };
}

/// Why bytes or text cannot be read as XML.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct XmlError {
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    pub message: String,
    /// Whether the document may be sound, but exceeds a limit.
    pub exceeds_limit: bool,
}

impl XmlError {
    /// An error just after the text `before`.
    fn after(before: &str, message: impl Into<String>) -> Self {
        let last_line = before.rsplit('\n').next().unwrap_or_default();
        Self {
            line: before.matches('\n').count() + 1,
            column: last_line.chars().count() + 1,
            message: message.into(),
            exceeds_limit: false,
        }
    }

    fn limit(before: &str, message: String) -> Self {
        Self {
            exceeds_limit: true,
            ..Self::after(before, message)
        }
    }
}

impl std::fmt::Display for XmlError {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { line, column, .. } = self;
        write!(out, "{} at line {line}, column {column}", self.message)
    }
}

impl std::error::Error for XmlError {}

/// Parses a document. Internal entities are expanded, and external ones are never loaded.
pub fn parse(text: &str, limits: XmlLimits) -> Result<Document<'_>, XmlError> {
    if text.len() > limits.size {
        let message = format!("the document exceeds the limit of {} bytes", limits.size);
        return Err(XmlError::limit("", message));
    }
    guard::entities(text, limits.entity_expansion)?;
    guard::attributes(text)?;
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    let document =
        Document::parse_with_options(text, options).map_err(|error| explain(text, &error))?;
    guard::depth(&document, limits.depth)?;
    guard::reserved_prefix(&document)?;
    Ok(document)
}

fn explain(text: &str, error: &Error) -> XmlError {
    let position = error.pos();
    let message = match error {
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
            let message = "the XML ends before its root element is closed";
            return XmlError::after(text.trim_end(), message);
        }
        Error::UnknownEntityReference(name, _) => format!(
            "the entity `&{name};` has no value in this file; external entities are never loaded"
        ),
        Error::UnknownNamespace(prefix, _) => format!("the prefix `{prefix}` is not declared"),
        Error::UnexpectedDeclaration(_) => "nothing may come before the XML declaration".to_owned(),
        Error::EntityReferenceLoop(_) => {
            "an entity refers to itself, or to too many other entities".to_owned()
        }
        _ => {
            let cause = error.to_string().replace(&format!(" at {position}"), "");
            format!("the XML is not well-formed: {cause}")
        }
    };
    XmlError {
        line: position.row as usize,
        column: position.col as usize,
        ..XmlError::after("", message)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: &str) -> XmlError {
        parse(text, XmlLimits::DEFAULT).unwrap_err()
    }

    #[test]
    fn internal_entities_are_expanded() {
        let text = "<!DOCTYPE a [<!ENTITY b 'x'><!ENTITY c '&b;&b;'>]><a>&c;</a>";
        let document = parse(text, XmlLimits::DEFAULT).unwrap();
        assert_eq!(document.root_element().text(), Some("xx"));
    }

    #[test]
    fn external_entities_are_not_loaded() {
        let error = refusal("<!DOCTYPE a [<!ENTITY b SYSTEM 'b.txt'>]>\n<a>&b;</a>");
        assert!(error.message.contains("never loaded"), "{error}");
        assert_eq!((error.line, error.column), (2, 4));
    }

    #[test]
    fn many_uses_of_a_large_entity_exceed_the_limit() {
        let (value, uses) = ("x".repeat(100_000), "&c;".repeat(100));
        let text = format!("<!DOCTYPE a [<!ENTITY b '{value}'><!ENTITY c '&b;&b;'>]><a>{uses}</a>");
        assert!(refusal(&text).exceeds_limit);
    }

    #[test]
    fn depth_is_limited() {
        let nest = |depth| "<a>".repeat(depth) + &"</a>".repeat(depth);
        assert!(parse(&nest(1024), XmlLimits::DEFAULT).is_ok());
        assert!(refusal(&nest(1025)).exceeds_limit);
        assert!(refusal(&nest(100_000)).exceeds_limit);
    }

    #[test]
    fn attributes_are_limited() {
        let attributes: String = (0..2000).map(|n| format!(" a{n}=''")).collect();
        assert!(refusal(&format!("<a{attributes}/>")).exceeds_limit);
    }

    #[test]
    fn size_is_limited() {
        let mut limits = XmlLimits::DEFAULT;
        limits.size = 3;
        assert!(parse("<a/>", limits).unwrap_err().exceeds_limit);
    }
}
