//! What is written on one component, whichever of the three syntaxes it is in (section 7).

use dfdl_model::diagnostic::{Checked, Reported};
use dfdl_model::plan::FailureType;
use dfdl_model::planner::{AssertInput, Statement};
use dfdl_model::property::keywords::Keyword;
use dfdl_model::property::{Properties, Setting, is_expression};

use crate::ErrorKind;
use crate::schema::read::{Node, Vocabulary, split_name};
use crate::schema::report::{Repair, Report};
use crate::schema::validity::{applies_to, dfdl_annotations, property_named};

/// The properties and statements of one component or format.
#[derive(Debug, Default)]
pub(super) struct Annotations<'p> {
    pub properties: Properties<'p>,
    /// `dfdl:ref`
    pub reference: Option<Setting<'p>>,
    pub statements: Vec<Statement<'p>>,
}

impl<'p> Annotations<'p> {
    /// Reads an XSD element. What is wrong is reported and left out.
    pub fn of_component(component: &Node<'p>, report: &mut Report) -> Self {
        report.reach(component.origin);
        let mut annotations = Self::default();
        for attribute in component.attributes {
            if attribute.vocabulary.is_dfdl() {
                annotations.bind(component, attribute.name, attribute.setting, report);
            }
        }
        let mut has_format = false;
        for annotation in dfdl_annotations(component) {
            if !matches!(
                annotation.name,
                "element" | "simpleType" | "sequence" | "choice" | "group"
            ) {
                annotations.statements.extend(statement(annotation, report));
            } else if annotation.name != component.name {
                let expected = component.name;
                let message = format!("`{component}` takes `dfdl:{expected}`, not `{annotation}`");
                report.error(annotation.origin, message);
            } else if std::mem::replace(&mut has_format, true) {
                let message = format!("a component can have only one `{annotation}`");
                report.error(annotation.origin, message);
            } else {
                annotations.add_long_form(annotation, report);
            }
        }
        annotations
    }

    /// Reads a `dfdl:format` or a `dfdl:escapeScheme`.
    pub fn of_format(annotation: &Node<'p>, report: &mut Report) -> Self {
        let mut annotations = Self::default();
        annotations.add_long_form(annotation, report);
        annotations
    }

    fn add_long_form(&mut self, annotation: &Node<'p>, report: &mut Report) {
        for attribute in annotation.attributes {
            if matches!(
                attribute.vocabulary,
                Vocabulary::Unqualified | Vocabulary::Extension
            ) {
                self.bind(annotation, attribute.name, attribute.setting, report);
            }
        }
        for child in annotation.children {
            if let Some(name) = child.token("name") {
                let (value, origin) = (child.text, child.origin);
                self.bind(
                    annotation,
                    split_name(name).local,
                    Setting { value, origin },
                    report,
                );
            }
        }
    }

    fn bind(&mut self, holder: &Node<'p>, name: &str, setting: Setting<'p>, report: &mut Report) {
        let earlier = match property_named(name) {
            Some(property) if !applies_to(property, holder) => None,
            Some(property) => self.properties.set(property, setting.value, setting.origin),
            None if name == "ref" => self.reference.replace(setting),
            // Without its layer, the data would be read wrongly and not refused.
            None if name == "layerTransform" && !setting.value.is_empty() => {
                let message =
                    "`layerTransform` is not supported; name the layer with `dfdlx:layer`";
                report.fail(ErrorKind::Unsupported, Some(setting.origin), message);
                None
            }
            None => None,
        };
        if let Some(earlier) = earlier
            && !repair_repetition(name, earlier, setting, report)
        {
            let message = format!("`{name}` is given twice; no form takes priority over another");
            report.error(setting.origin, message);
        }
    }
}

/// Whether a property that is given twice has the same value both times, and may stand.
pub(super) fn repair_repetition(
    name: &str,
    first: Setting<'_>,
    second: Setting<'_>,
    report: &mut Report,
) -> bool {
    // A prefix may mean something else in each place.
    let is_same = first.value == second.value && !first.value.contains(':');
    let repair = Repair {
        fault: format!("`{name}` is given twice"),
        remedy: "it counts once, since the values are the same".to_owned(),
    };
    is_same && report.repair(second.origin, repair)
}

/// A value that may be an attribute or the text of the annotation, but not both.
pub(crate) fn attribute_or_body<'p>(
    annotation: &Node<'p>,
    name: &str,
    report: &mut Report,
) -> Checked<Option<Setting<'p>>> {
    match (annotation.attribute(name), annotation.body()) {
        (Some(attribute), Some(_)) => {
            let message = format!("`{annotation}` cannot have both `{name}` and text inside it");
            Err(report.error(attribute.origin, message))
        }
        (None, Some(body)) => Ok(Some(Setting {
            value: body.value.trim_ascii(),
            ..body
        })),
        (attribute, None) => Ok(attribute),
    }
}

fn required<'p>(annotation: &Node<'p>, name: &str, report: &mut Report) -> Checked<Setting<'p>> {
    attribute_or_body(annotation, name, report)?.ok_or_else(|| {
        let message = format!("`{annotation}` needs `{name}`, as an attribute or as its text");
        report.error(annotation.origin, message)
    })
}

fn statement<'p>(annotation: &Node<'p>, report: &mut Report) -> Checked<Statement<'p>> {
    let name = annotation.attribute("ref").ok_or(Reported);
    Ok(match annotation.name {
        "assert" => Statement::Assert(test(annotation, report)?),
        "discriminator" => Statement::Discriminator(test(annotation, report)?),
        "setVariable" => Statement::SetVariable {
            name: name?,
            value: required(annotation, "value", report)?,
        },
        "newVariableInstance" => Statement::NewVariableInstance {
            name: name?,
            default: attribute_or_body(annotation, "defaultValue", report)?,
        },
        _ => return Err(Reported),
    })
}

fn test<'p>(annotation: &Node<'p>, report: &mut Report) -> Checked<AssertInput<'p>> {
    let is_pattern = annotation.token("testKind") == Some("pattern");
    let (wanted, other, kind) = match is_pattern {
        true => ("testPattern", "test", "expression"),
        false => ("test", "testPattern", "pattern"),
    };
    if let Some(unwanted) = annotation.attribute(other) {
        let message = format!("`{other}` needs `testKind=\"{kind}\"`, and rules out `{wanted}`");
        return Err(report.error(unwanted.origin, message));
    }
    let test = required(annotation, wanted, report)?;
    if !is_pattern && !is_expression(test.value) {
        return Err(report.error(test.origin, "a `test` must be an expression in braces"));
    }
    let failure = annotation
        .token("failureType")
        .and_then(FailureType::from_word);
    Ok(AssertInput {
        test,
        is_pattern,
        message: annotation.attribute("message"),
        failure: failure.unwrap_or(FailureType::ProcessingError),
    })
}
