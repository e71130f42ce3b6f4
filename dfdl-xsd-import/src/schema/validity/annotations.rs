//! The syntax of DFDL annotations (sections 6.2 and 7).

use dfdl_model::property::{Applies, Class, Property, Setting, Source, ValueKind};

use super::Validator;
use crate::schema::read::{Node, Vocabulary, split_name};

/// Properties of drafts and of the first edition, which no longer have any effect.
const WITHDRAWN: [&str; 7] = [
    "documentFinalSeparatorCanBeMissing",
    "textBidiNumeralShapes",
    "textBidiOrdering",
    "textBidiOrientation",
    "textBidiSymmetric",
    "textBidiTextOrdering",
    "textBidiTextShaped",
];

fn is_for_dfdl(appinfo: &Node<'_>) -> bool {
    let source = appinfo.token("source");
    source.is_some_and(|source| source.starts_with("http://www.ogf.org/dfdl"))
}

/// The DFDL annotation elements of a component.
pub(crate) fn dfdl_annotations<'p>(
    component: &Node<'p>,
) -> impl Iterator<Item = &'p Node<'p>> + use<'p> {
    let infos = component
        .all("annotation")
        .flat_map(|note| note.all("appinfo"));
    let annotations = infos
        .filter(|info| is_for_dfdl(info))
        .flat_map(|info| info.children);
    annotations.filter(|annotation| annotation.vocabulary == Vocabulary::Dfdl)
}

/// The property that a schema means by a name.
pub(crate) fn property_named(name: &str) -> Option<Property> {
    let property = Property::from_name(name).filter(|_| !name.contains('_'))?;
    (property.info().source != Source::Own).then_some(property)
}

/// Whether a property applies to an annotation or, in short form, to an XSD element.
pub(crate) fn applies_to(property: Property, holder: &Node<'_>) -> bool {
    kinds(holder).is_none_or(|kinds| kinds.meets(property.info().applies))
}

fn kinds(node: &Node<'_>) -> Option<Applies> {
    match node.name {
        "element" => Some(Applies::ELEMENT),
        "simpleType" => Some(Applies::SIMPLE),
        "sequence" => Some(Applies::SEQUENCE),
        "choice" => Some(Applies::CHOICE),
        "group" => Some(Applies::GROUP),
        "escapeScheme" => Some(Applies::ESCAPE_SCHEME),
        "enumeration" => Some(Applies::ENUMERATION),
        _ => None,
    }
}

/// Whether a component can have properties and statements.
fn is_annotation_point(node: &Node<'_>) -> bool {
    match node.name {
        "group" => node.attribute("name").is_none(),
        name => matches!(name, "element" | "simpleType" | "sequence" | "choice"),
    }
}

impl<'p> Validator<'_, 'p> {
    /// Checks all that annotates an XSD element.
    pub(super) fn annotations(&mut self, component: &Node<'p>) {
        self.annotated = is_annotation_point(component).then_some(component.origin);
        self.short_form(component);
        for annotation in component.all("annotation") {
            self.annotation(component, annotation);
        }
        self.annotated = None;
    }

    fn short_form(&mut self, component: &Node<'p>) {
        for attribute in component.attributes {
            let (name, setting) = (attribute.name, attribute.setting);
            if !attribute.vocabulary.is_dfdl() {
                continue;
            }
            let is_known = name == "ref" || property_named(name).is_some();
            if is_known && !is_annotation_point(component) && !component.is("enumeration") {
                let message = format!("`{name}` cannot be written on this `{component}`");
                self.misplaced_property(name, setting, message);
            } else if name != "ref" {
                self.property(component, attribute.vocabulary, name, setting);
            }
        }
    }

    fn annotation(&mut self, component: &Node<'p>, annotation: &Node<'p>) {
        for child in annotation.children {
            if !child.is("appinfo") && !child.is("documentation") {
                self.misplaced(annotation, child);
            }
        }
        for info in annotation.all("appinfo") {
            let is_read = is_for_dfdl(info);
            for child in info.children {
                match (child.vocabulary, is_read) {
                    (Vocabulary::Dfdl, true) => self.dfdl_annotation(component, child),
                    (Vocabulary::Dfdl, false) => self.report.warn(
                        child.origin,
                        format!("`{child}` is ignored, because the `source` of its `xs:appinfo` is not `http://www.ogf.org/dfdl/`"),
                    ),
                    (Vocabulary::Xsd | Vocabulary::Unqualified, true) => {
                        let message = format!("`{child}` is not a DFDL annotation; is the prefix `dfdl` missing?");
                        self.error(child.origin, message);
                    }
                    _ => {}
                }
            }
        }
    }

    fn dfdl_annotation(&mut self, component: &Node<'p>, annotation: &Node<'p>) {
        let is_definition = annotation.name == "format" || annotation.name.starts_with("define");
        if !component.is("schema") && !is_annotation_point(component) {
            let message =
                format!("`{annotation}` is not allowed on this `{component}`, and has no effect");
            return self.report.tolerate(annotation.origin, message);
        }
        if is_definition != component.is("schema") {
            return self.misplaced(component, annotation);
        }
        let (required, optional) = match annotation.name {
            "format" | "element" | "simpleType" | "sequence" | "choice" | "group" => {
                return self.format_annotation(annotation);
            }
            "defineFormat" => return self.definition(annotation, "format"),
            "defineEscapeScheme" => return self.definition(annotation, "escapeScheme"),
            "defineVariable" => (Some("name"), "type defaultValue external"),
            "newVariableInstance" => (Some("ref"), "defaultValue"),
            "setVariable" => (Some("ref"), "value"),
            "assert" => (None, "test testKind testPattern message failureType"),
            "discriminator" => (None, "test testKind testPattern message"),
            _ => return self.misplaced(component, annotation),
        };
        self.attributes(annotation, required, optional);
        for child in annotation.children {
            self.misplaced(annotation, child);
        }
    }

    /// Checks a named format or escape scheme, whose one child is called `inner`.
    fn definition(&mut self, definition: &Node<'p>, inner: &str) {
        self.attributes(definition, Some("name"), "");
        match definition.children {
            [child] if child.vocabulary == Vocabulary::Dfdl && child.name == inner => {
                self.format_annotation(child);
            }
            _ => {
                let message = format!("`{definition}` must hold exactly one `dfdl:{inner}`");
                self.error(definition.origin, message);
            }
        }
    }

    /// Checks the properties in attribute form and in element form.
    fn format_annotation(&mut self, annotation: &Node<'p>) {
        for attribute in annotation.attributes {
            let (name, setting) = (attribute.name, attribute.setting);
            match attribute.vocabulary {
                Vocabulary::Dfdl => {
                    let message = format!("on `{annotation}`, write `{name}` with no prefix");
                    self.error(setting.origin, message);
                }
                Vocabulary::Unqualified if name == "ref" => {}
                Vocabulary::Unqualified | Vocabulary::Extension => {
                    self.property(annotation, attribute.vocabulary, name, setting);
                }
                Vocabulary::Xsd | Vocabulary::Foreign => {}
            }
        }
        for child in annotation.children {
            let name = child.token("name").filter(|_| child.name == "property");
            match name.map(|name| split_name(name).local) {
                Some(
                    name @ ("ref" | "escapeSchemeRef" | "hiddenGroupRef" | "prefixLengthType"),
                ) => {
                    let message = format!("`{name}` must be an attribute, not a `dfdl:property`");
                    self.error(child.origin, message);
                }
                Some(name) if child.vocabulary.is_dfdl() && child.children.is_empty() => {
                    let (value, origin) = (child.text, child.origin);
                    self.property(
                        annotation,
                        Vocabulary::Dfdl,
                        name,
                        Setting { value, origin },
                    );
                }
                _ => self.misplaced(annotation, child),
            }
        }
    }

    fn property(
        &mut self,
        holder: &Node<'p>,
        vocabulary: Vocabulary,
        name: &str,
        setting: Setting<'p>,
    ) {
        let Some(property) = property_named(name) else {
            return self.unknown_property(vocabulary, name, setting);
        };
        if !applies_to(property, holder) {
            let message = format!("`{name}` does not apply to `{holder}`");
            self.misplaced_property(name, setting, message);
        } else if let Err(message) = property.check_value(setting.value) {
            match property.info().kind {
                // The planner refuses these where they are used.
                ValueKind::Literal | ValueKind::Literals => {
                    self.report.warn(setting.origin, message)
                }
                _ => self.error(setting.origin, message),
            }
        }
    }

    /// Most properties do nothing where they do not apply. To pass over a calculation, a layer or a
    /// hidden group would leave out part of the format.
    fn misplaced_property(&mut self, name: &str, setting: Setting<'p>, message: String) {
        match property_named(name).map(|property| property.info().class) {
            Some(Class::Local) => self.error(setting.origin, message),
            _ => self.tolerate(setting.origin, format!("{message}, and has no effect")),
        }
    }

    fn unknown_property(&mut self, vocabulary: Vocabulary, name: &str, setting: Setting<'p>) {
        let says_nothing_of_data = name.starts_with("suppress") || name == "runtimeProperties";
        if WITHDRAWN.contains(&name)
            || (vocabulary == Vocabulary::Extension && says_nothing_of_data)
        {
            return;
        }
        let meant =
            Property::did_you_mean(name).map(|meant| format!("; did you mean `{}`?", meant.name()));
        let message = format!(
            "the unknown property `{name}` is ignored{}",
            meant.unwrap_or_default()
        );
        self.report.warn(setting.origin, message);
    }
}
