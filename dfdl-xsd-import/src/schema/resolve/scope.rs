//! Named formats, defaults, and how the properties of a chain of references combine (section 8.1).

use dfdl_model::diagnostic::{Checked, Origin, Reported};
use dfdl_model::planner::Statement;
use dfdl_model::property::{Class, Properties, Property, Setting};

use super::Resolver;
use super::annotations::{Annotations, repair_repetition};
use crate::Dialect;
use crate::schema::definitions::Space;
use crate::schema::limits::MAX_CHAIN;
use crate::schema::model::{Format, FormatId, Source};
use crate::schema::read::Node;
use crate::schema::validity::dfdl_annotations;

/// What schemas written for Daffodil may leave out, where they mean another value than the base
/// format of attributes has.
const ASSUMED: [(Property, &str); 2] = [
    (Property::EncodingErrorPolicy, "replace"),
    (Property::Utf16Width, "fixed"),
];

/// The resolved annotations of a component.
#[derive(Debug, Default)]
pub(super) struct Scope<'p> {
    pub properties: Properties<'p>,
    pub statements: Vec<Statement<'p>>,
    pub provenance: Provenance,
}

/// Where each property of a component comes from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Provenance {
    explicit: Vec<(Property, Source)>,
    /// The formats of the documents in the chain, innermost first.
    defaults: Vec<FormatId>,
    /// The format of the document that declares the component.
    pub own_defaults: Option<FormatId>,
}

impl Provenance {
    /// `formats` holds the flattened properties of every format.
    pub fn source(&self, property: Property, formats: &[Properties<'_>]) -> Source {
        if let Some(&(_, source)) = self.explicit.iter().find(|entry| entry.0 == property) {
            return source;
        }
        let mut defaults = self.defaults.iter();
        let holder = defaults.find(|id| formats[id.0].get(property).is_some());
        holder
            .or(self.defaults.first())
            .map_or(Source::Own, |&id| Source::Default(id))
    }

    /// The properties written on the component itself.
    pub fn own(&self) -> impl Iterator<Item = Property> {
        let own = self.explicit.iter().filter(|entry| entry.1 == Source::Own);
        own.map(|entry| entry.0)
    }
}

impl<'p> Resolver<'_, 'p> {
    /// Combines the annotations of components that refer to one another, the innermost first.
    pub(super) fn scope(&mut self, chain: &[&Node<'p>]) -> Checked<Scope<'p>> {
        let (mut scope, mut outcome) = (Scope::default(), Ok(()));
        for component in chain {
            outcome = self.add_explicit(&mut scope, component).and(outcome);
        }
        for component in chain {
            let defaults = self.defaults(component.origin)?;
            if let Some(id) = defaults.filter(|id| !scope.provenance.defaults.contains(id)) {
                scope.provenance.defaults.push(id);
                scope.properties.fill_from(&self.resolved.flattened[id.0]);
            }
            if !component.is("simpleType") && component.attribute("ref").is_none()
                || scope.provenance.own_defaults.is_none()
            {
                scope.provenance.own_defaults = defaults;
            }
        }
        let dialect = match self.dialect {
            Dialect::Standard => None,
            Dialect::Daffodil => Some((Property::Dialect, "daffodil")),
        };
        for (property, value) in ASSUMED.into_iter().chain(dialect) {
            if let (None, Some(component)) = (scope.properties.get(property), chain.last()) {
                scope.properties.set(property, value, component.origin);
            }
        }
        outcome.map(|()| scope)
    }

    fn add_explicit(&mut self, scope: &mut Scope<'p>, component: &Node<'p>) -> Checked<()> {
        let mut written = Annotations::of_component(component, self.report);
        scope.statements.append(&mut written.statements);
        if written.properties.get(Property::HiddenGroupRef).is_some() {
            return Ok(());
        }
        let format = written
            .reference
            .map(|name| self.named_format(name, 0))
            .transpose()?;
        let mut explicit = written.properties.clone();
        if let Some(id) = format {
            explicit.fill_from(&self.resolved.flattened[id.0]);
        }
        for (property, setting) in explicit.iter() {
            let source = match format {
                _ if component.is("simpleType") => Source::Type,
                Some(id) if written.properties.get(property).is_none() => Source::Format(id),
                _ => Source::Own,
            };
            match scope
                .properties
                .set(property, setting.value, setting.origin)
            {
                None => scope.provenance.explicit.push((property, source)),
                Some(inner) => {
                    let by_reference = written.properties.get(property).is_none();
                    let place = written
                        .reference
                        .filter(|_| by_reference)
                        .unwrap_or(setting);
                    let outer = Setting {
                        origin: place.origin,
                        ..setting
                    };
                    if !repair_repetition(property.name(), inner, outer, self.report) {
                        self.overlap(component, property, place.origin, inner.origin);
                    }
                }
            }
        }
        Ok(())
    }

    fn overlap(&mut self, component: &Node<'p>, property: Property, outer: Origin, inner: Origin) {
        let (name, other) = (property.name(), self.definitions.sources.describe(inner));
        let message = format!(
            "`{name}` is given both on this `{component}` and on what it refers to\n\
             the other is at {other}, and neither overrides (section 8.1)"
        );
        self.report.error(outer, message);
    }

    /// The `dfdl:format` of the document that holds a place.
    pub(super) fn defaults(&mut self, origin: Origin) -> Checked<Option<FormatId>> {
        let root = self
            .definitions
            .sources
            .document(origin)
            .root
            .ok_or(Reported)?;
        if let Some(&known) = self.document_formats.get(&root.origin) {
            return known;
        }
        let mut formats = dfdl_annotations(root).filter(|node| node.name == "format");
        let first = formats.next();
        for extra in formats {
            self.report.error(
                extra.origin,
                "a schema document can have only one `dfdl:format`",
            );
        }
        let format = first
            .map(|format| self.flatten(format, None, 0))
            .transpose();
        if let Ok(Some(id)) = format {
            let properties = self.resolved.flattened[id.0].iter();
            for (property, setting) in properties.filter(|p| p.0.info().class == Class::Local) {
                let message = format!("`{}` cannot be a default in `dfdl:format`", property.name());
                self.report.error(setting.origin, message);
            }
        }
        self.document_formats.insert(root.origin, format);
        format
    }

    /// The format that a `ref` names, where `depth` others lead to it.
    fn named_format(&mut self, name: Setting<'p>, depth: usize) -> Checked<FormatId> {
        let definition = self.find(Space::Format, name)?;
        if let Some(&known) = self.named_formats.get(&definition.origin) {
            return known;
        }
        self.enter(definition, name.origin, (depth, MAX_CHAIN), "format")?;
        let format = definition.children.first().ok_or(Reported);
        let format = format.and_then(|format| self.flatten(format, Some(definition), depth + 1));
        self.open.remove(&definition.origin);
        self.named_formats.insert(definition.origin, format);
        format
    }

    fn flatten(
        &mut self,
        format: &Node<'p>,
        definition: Option<&Node<'p>>,
        depth: usize,
    ) -> Checked<FormatId> {
        let mut written = Annotations::of_format(format, self.report);
        let base = written
            .reference
            .map(|name| self.named_format(name, depth))
            .transpose()?;
        if let Some(base) = base {
            written
                .properties
                .fill_from(&self.resolved.flattened[base.0]);
        }
        let path = &self.definitions.sources.document(format.origin).path;
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        self.resolved.formats.push(Format {
            name: definition.and_then(|definition| self.definitions.name_of(definition)),
            file_name: self.arena.alloc_str(&file_name),
            base,
        });
        self.resolved.flattened.push(written.properties);
        Ok(FormatId(self.resolved.formats.len() - 1))
    }
}
