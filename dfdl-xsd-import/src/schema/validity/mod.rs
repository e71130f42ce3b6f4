//! The rules of XSD itself, of its DFDL subset and of the syntax of annotations.
//!
//! Every component is checked. Where no root reaches it, a fault in its annotations or a name with
//! no definition is only a warning.

mod annotations;
mod grammar;

pub(super) use annotations::{applies_to, dfdl_annotations, property_named};
pub(super) use grammar::is_qualified_name;

use dfdl_model::diagnostic::{Origin, did_you_mean};
use dfdl_model::property::{Property, Setting};

use super::definitions::{Definitions, Space};
use super::read::{Node, Vocabulary};
use super::report::{Repair, Report};
use grammar::{Kind, OUTSIDE_SUBSET};

/// Checks every document.
pub(super) fn check(definitions: &Definitions<'_, '_>, report: &mut Report) {
    let mut validator = Validator {
        definitions,
        report,
        annotated: None,
    };
    let roots = definitions.sources.roots();
    let mut pending: Vec<_> = roots.map(|root| (root, Kind::Schema)).collect();
    while let Some((node, kind)) = pending.pop() {
        let (required, optional) = kind.attributes();
        validator.attributes(node, required, optional);
        validator.annotations(node);
        validator.constraints(node, kind);
        validator.references(node, kind);
        validator.children(node, kind, &mut pending);
    }
}

struct Validator<'v, 'p> {
    definitions: &'v Definitions<'v, 'p>,
    report: &'v mut Report,
    /// The component whose annotations are being checked, unless they are the schema's own.
    annotated: Option<Origin>,
}

impl<'p> Validator<'_, 'p> {
    fn error(&mut self, origin: Origin, message: String) {
        match self.annotated {
            Some(component) => self.report.error_if_reached(component, origin, message),
            None => _ = self.report.error(origin, message),
        }
    }

    /// A breach that changes no data.
    fn tolerate(&mut self, origin: Origin, message: String) {
        match self.report.is_strict() {
            true => self.error(origin, message),
            false => self.report.warn(origin, message),
        }
    }

    /// Checks the attributes with no prefix. `optional` has their names, separated by spaces.
    fn attributes(&mut self, node: &Node<'p>, required: Option<&str>, optional: &str) {
        let allowed = || {
            required
                .into_iter()
                .chain(optional.split(' '))
                .chain(["id"])
        };
        for attribute in node.attributes {
            let (name, Setting { value, origin }) = (attribute.name, attribute.setting);
            let message = match attribute.vocabulary {
                Vocabulary::Xsd => format!("the attribute `{name}` must have no prefix"),
                Vocabulary::Unqualified if allowed().any(|allowed| allowed == name) => {
                    let Some(expected) = grammar::expected_value(name, value) else {
                        continue;
                    };
                    format!("`{name}` must be {expected}, not `{value}`")
                }
                Vocabulary::Unqualified if OUTSIDE_SUBSET.contains(&name) => outside_subset(name),
                Vocabulary::Unqualified => {
                    let property =
                        Property::from_name(name).filter(|_| node.vocabulary == Vocabulary::Xsd);
                    let meant = property.map(|_| format!("dfdl:{name}"));
                    let meant = meant.or_else(|| did_you_mean(name, allowed()).map(str::to_owned));
                    let hint =
                        meant.map_or(String::new(), |meant| format!("; did you mean `{meant}`?"));
                    format!("this `{node}` cannot have the attribute `{name}`{hint}")
                }
                _ => continue,
            };
            self.error(origin, message);
        }
        if let Some(name) = required.filter(|name| node.attribute(name).is_none()) {
            self.error(
                node.origin,
                format!("this `{node}` needs the attribute `{name}`"),
            );
        }
    }

    fn children(&mut self, node: &Node<'p>, kind: Kind, pending: &mut Vec<(&'p Node<'p>, Kind)>) {
        if node.body().is_some() {
            self.report
                .error(node.origin, format!("`{node}` cannot hold text"));
        }
        let mut content = None;
        for (position, child) in node.children.iter().enumerate() {
            if child.is("annotation") {
                if position > 0 && kind != Kind::Schema {
                    let message = format!("`{child}` must be the first child of `{node}`");
                    let repair = Repair {
                        fault: message.clone(),
                        remedy: "it is read where it stands".to_owned(),
                    };
                    if !self.report.repair(child.origin, repair) {
                        self.report.error(child.origin, message);
                    }
                }
                continue;
            }
            if kind == Kind::Restriction
                && child.is("whiteSpace")
                && child.token("value") == Some("preserve")
            {
                self.tolerate(child.origin, outside_subset(&child.to_string()));
                continue;
            }
            match kind.of_child(child) {
                Some(Kind::IdentityConstraint) => {
                    let message = format!("`{child}` is ignored: DFDL has no identity constraints");
                    self.report.warn(child.origin, message);
                }
                Some(inner) => {
                    if inner.is_sole_content_of(kind)
                        && let Some(first) = content.replace(child)
                    {
                        let message =
                            format!("`{node}` cannot hold `{child}` as well as `{first}`");
                        self.report.error(child.origin, message);
                    }
                    pending.push((child, inner));
                }
                None => self.misplaced(node, child),
            }
        }
    }

    fn misplaced(&mut self, parent: &Node<'p>, child: &Node<'p>) {
        let message = match child.vocabulary {
            Vocabulary::Xsd if OUTSIDE_SUBSET.contains(&child.name) => {
                outside_subset(&child.to_string())
            }
            Vocabulary::Unqualified => {
                format!("`{child}`, which is in no namespace, cannot stand in `{parent}`")
            }
            _ => format!("`{child}` cannot stand in this `{parent}`"),
        };
        self.error(child.origin, message);
    }

    /// The rules that tie attributes and children together.
    fn constraints(&mut self, node: &Node<'p>, kind: Kind) {
        let has = |name| node.attribute(name).is_some();
        let count = |name| {
            node.token(name)
                .map_or(Some(1), |text| text.parse::<u64>().ok())
        };
        let (min, max) = (count("minOccurs"), count("maxOccurs"));
        let has_own_type = node.child(&["simpleType", "complexType"]).is_some();
        let is_empty = node.content().next().is_none();
        let message = match kind {
            Kind::ModelGroup | Kind::GroupReference if (min, max) != (Some(1), Some(1)) => {
                "a group must occur exactly once in DFDL; put `minOccurs` and `maxOccurs` on an element around it"
            }
            _ if max.is_some() && min > max => "`minOccurs` is greater than `maxOccurs`",

            Kind::GlobalElement | Kind::LocalElement if has("type") && has_own_type => {
                "an element cannot have both a `type` and a type of its own"
            }
            Kind::Restriction if has("base") == has_own_type => {
                "a restriction needs either a `base` or an `xs:simpleType`"
            }
            Kind::GlobalSimpleType | Kind::LocalSimpleType if is_empty => {
                "a simple type needs an `xs:restriction` or an `xs:union`"
            }
            Kind::GroupDefinition if is_empty => "a group needs an `xs:sequence` or an `xs:choice`",
            Kind::Union if is_empty && node.token("memberTypes").is_none_or(str::is_empty) => {
                "a union needs at least one member"
            }
            _ => return,
        };
        self.report.error(node.origin, message);
    }

    /// A name with no definition becomes an error when it is followed from a root.
    fn references(&mut self, node: &Node<'p>, kind: Kind) {
        let (name, space) = match kind {
            Kind::GlobalElement | Kind::LocalElement => ("type", Space::Type),
            Kind::Restriction => ("base", Space::Type),
            Kind::ElementReference => ("ref", Space::Element),
            Kind::GroupReference => ("ref", Space::Group),
            _ => return,
        };
        let Some(written) = node
            .attribute(name)
            .filter(|name| is_qualified_name(name.value))
        else {
            return;
        };
        let found = match space {
            Space::Type => self.definitions.find_type(written, self.report).map(drop),
            _ => self.definitions.find(space, written, self.report).map(drop),
        };
        if let Err(message) = found {
            self.report.warn(written.origin, message);
        }
    }
}

/// The message for a part of XSD that DFDL does not have.
pub(super) fn outside_subset(name: &str) -> String {
    format!("`{name}` is not in the subset of XML Schema that DFDL allows (section 5.2)")
}
