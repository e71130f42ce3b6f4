//! Which XSD elements and attributes may stand where, within the subset of section 5.2.

use dfdl_model::planner::FacetKind;
use dfdl_model::property::keywords::Keyword;

use crate::schema::read::{Node, Vocabulary};

/// What an XSD element is, given where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Schema,
    Include,
    Import,
    GlobalElement,
    LocalElement,
    ElementReference,
    GlobalComplexType,
    LocalComplexType,
    GlobalSimpleType,
    LocalSimpleType,
    GroupDefinition,
    GroupReference,
    /// A sequence or a choice.
    ModelGroup,
    /// The sequence or choice of a group definition.
    DefinedGroup,
    Restriction,
    Union,
    Facet,
    /// `xs:key`, `xs:keyref` or `xs:unique`, which say nothing about the format.
    IdentityConstraint,
}

use Kind::*;

/// The constructs of XSD that DFDL leaves out.
pub(super) const OUTSIDE_SUBSET: [&str; 13] = [
    "all",
    "any",
    "anyAttribute",
    "attribute",
    "attributeGroup",
    "complexContent",
    "extension",
    "list",
    "notation",
    "redefine",
    "simpleContent",
    "substitutionGroup",
    "whiteSpace",
];

impl Kind {
    /// What `child` is inside an element of this kind, if it may stand there.
    pub fn of_child(self, child: &Node<'_>) -> Option<Self> {
        if child.vocabulary != Vocabulary::Xsd {
            return None;
        }
        Some(match (self, child.name) {
            (Schema, "include") => Include,
            (Schema, "import") => Import,
            (Schema, "element") => GlobalElement,
            (Schema, "complexType") => GlobalComplexType,
            (Schema, "simpleType") => GlobalSimpleType,
            (Schema, "group") => GroupDefinition,
            (GlobalElement | LocalElement, "complexType") => LocalComplexType,
            (GlobalElement | LocalElement, "key" | "keyref" | "unique") => IdentityConstraint,
            (GlobalElement | LocalElement | Restriction | Union, "simpleType") => LocalSimpleType,
            (GroupDefinition, "sequence" | "choice") => DefinedGroup,
            (ModelGroup | DefinedGroup, "element") => match child.attribute("ref") {
                Some(_) => ElementReference,
                None => LocalElement,
            },
            (GlobalComplexType | LocalComplexType | ModelGroup | DefinedGroup, name) => {
                match name {
                    "sequence" | "choice" => ModelGroup,
                    "group" => GroupReference,
                    _ => return None,
                }
            }
            (GlobalSimpleType | LocalSimpleType, "restriction") => Restriction,
            (GlobalSimpleType | LocalSimpleType, "union") => Union,
            (Restriction, name) if FacetKind::from_word(name).is_some() => Facet,
            _ => return None,
        })
    }

    /// The attribute that it must have, and those that it may have beside `id`.
    pub fn attributes(self) -> (Option<&'static str>, &'static str) {
        match self {
            Schema => (
                None,
                "targetNamespace elementFormDefault attributeFormDefault version blockDefault finalDefault",
            ),
            Include => (Some("schemaLocation"), ""),
            Import => (None, "namespace schemaLocation"),
            GlobalElement => (
                Some("name"),
                "type default fixed nillable abstract block final",
            ),
            LocalElement => (
                Some("name"),
                "type default fixed nillable form minOccurs maxOccurs block",
            ),
            ElementReference | GroupReference => (Some("ref"), "minOccurs maxOccurs"),
            GlobalComplexType => (Some("name"), "mixed abstract block final"),
            LocalComplexType => (None, "mixed"),
            GlobalSimpleType => (Some("name"), "final"),
            GroupDefinition => (Some("name"), ""),
            ModelGroup => (None, "minOccurs maxOccurs"),
            LocalSimpleType | DefinedGroup | IdentityConstraint => (None, ""),
            Restriction => (None, "base"),
            Union => (None, "memberTypes"),
            Facet => (Some("value"), "fixed"),
        }
    }

    /// Whether at most one child of this kind may stand in a `parent`, with no other such child.
    pub fn is_sole_content_of(self, parent: Self) -> bool {
        let is_list = matches!(parent, Schema | ModelGroup | DefinedGroup | Union);
        !is_list && !matches!(self, Facet | IdentityConstraint)
    }
}

/// Whether `name` is an XML name with no colon.
pub(crate) fn is_local_name(name: &str) -> bool {
    let starts = |character: char| {
        matches!(character, 'A'..='Z' | 'a'..='z' | '_' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
            | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
            | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
            | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
            | '\u{10000}'..='\u{EFFFF}')
    };
    let continues = |character: char| {
        starts(character)
            || matches!(character, '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}'
                | '\u{203F}'..='\u{2040}')
    };
    name.starts_with(starts) && name.chars().all(continues)
}

/// Whether `name` is an XML name with at most one prefix.
pub(crate) fn is_qualified_name(name: &str) -> bool {
    name.trim_ascii().splitn(2, ':').all(is_local_name)
}

/// What the value of an attribute of XSD or of a DFDL definition should be, if it is not that.
pub(super) fn expected_value(name: &str, value: &str) -> Option<&'static str> {
    let value = value.trim_ascii();
    let is_count = value.parse::<u64>().is_ok();
    let (is_valid, expected) = match name {
        "name" => (is_local_name(value), "an XML name with no prefix"),
        "ref" | "type" | "base" => (is_qualified_name(value), "an XML name"),
        "minOccurs" => (is_count, "an integer from 0 up"),
        "maxOccurs" => (
            is_count || value == "unbounded",
            "an integer from 0 up, or `unbounded`",
        ),
        "nillable" | "external" => (
            ["true", "false", "1", "0"].contains(&value),
            "`true` or `false`",
        ),
        "mixed" | "abstract" => (["false", "0"].contains(&value), "`false` in a DFDL schema"),
        "form" | "elementFormDefault" | "attributeFormDefault" => (
            ["qualified", "unqualified"].contains(&value),
            "`qualified` or `unqualified`",
        ),
        "testKind" => (
            ["expression", "pattern"].contains(&value),
            "`expression` or `pattern`",
        ),
        "failureType" => (
            ["processingError", "recoverableError"].contains(&value),
            "`processingError` or `recoverableError`",
        ),
        _ => return None,
    };
    (!is_valid).then_some(expected)
}
