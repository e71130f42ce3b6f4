//! The named format that stands for the `dfdl:format` of a schema document.

use std::collections::{BTreeMap, HashMap};

use dfdl_model::naming::Convention;
use dfdl_model::property::{Properties, Property};

use super::draft::Draft;
use super::names::{self, Members, upper};
use super::properties::{self, Component, is_general, is_inferred, set, value};
use super::syntax::{Item, Kind, Meta, Value};
use super::{Generator, commonest};
use crate::schema::model::{FormatId, Term};

/// What the types of one or more schema documents take from their `format(...)`.
#[derive(Default)]
pub(super) struct Defaults<'p> {
    pub properties: Properties<'p>,
    pub namespace: &'p str,
    pub convention: Option<Convention>,
    /// What each of those types says to get them.
    pub attributes: Vec<Meta>,
}

/// Documents whose formats agree wherever both are used.
struct Cluster<'d, 'p> {
    document: Option<FormatId>,
    values: BTreeMap<Property, &'p str>,
    drafts: Vec<&'d Draft<'p>>,
}

impl<'p> Generator<'_, 'p> {
    /// The defaults, and the index among them for each schema document.
    pub(super) fn defaults(
        &mut self,
        drafts: &[Draft<'p>],
    ) -> (Vec<Defaults<'p>>, HashMap<Option<FormatId>, usize>) {
        let mut documents: Vec<(Option<FormatId>, Vec<&Draft<'p>>)> = Vec::new();
        // The root's document comes first, and so names the format.
        for draft in drafts.iter().rev() {
            match documents.iter_mut().find(|known| known.0 == draft.document) {
                Some(known) => known.1.push(draft),
                None => documents.push((draft.document, vec![draft])),
            }
        }
        let (mut clusters, mut indexes) = (Vec::<Cluster<'_, 'p>>::new(), HashMap::new());
        for (document, drafts) in documents {
            let values = defaulted_values(&drafts);
            let agrees = |cluster: &Cluster<'_, '_>| {
                values
                    .iter()
                    .all(|(key, value)| cluster.values.get(key).is_none_or(|other| other == value))
            };
            let index = clusters.iter().position(agrees).unwrap_or(clusters.len());
            indexes.insert(document, index);
            match clusters.get_mut(index) {
                Some(cluster) => {
                    cluster.values.extend(values);
                    cluster.drafts.extend(drafts);
                }
                None => clusters.push(Cluster {
                    document,
                    values,
                    drafts,
                }),
            }
        }
        (
            clusters
                .iter()
                .map(|cluster| self.cluster_defaults(cluster))
                .collect(),
            indexes,
        )
    }

    fn cluster_defaults(&mut self, cluster: &Cluster<'_, 'p>) -> Defaults<'p> {
        let mut spellings = Vec::new();
        for draft in &cluster.drafts {
            let mut members = Members::new(self.schema[draft.group].is_choice);
            for slot in &draft.slots {
                if let Term::Element(id) = slot.member.term {
                    spellings.push((members.name(&slot.name), self.schema[id].name));
                }
            }
        }
        let pairs: Vec<_> = spellings
            .iter()
            .map(|(rust, name)| (rust.as_str(), name.local))
            .collect();
        let mut defaults = Defaults {
            properties: self.worth_stating(cluster),
            namespace: commonest(spellings.iter().map(|(_, name)| name.namespace)).unwrap_or(""),
            convention: names::convention(&pairs, None),
            attributes: Vec::new(),
        };

        let mut attributes = self.functions();
        if !defaults.namespace.is_empty() {
            attributes.push(Meta::text("namespace", defaults.namespace));
        }
        attributes.extend(defaults.convention.map(names::rename_all));
        let properties = properties::attributes(&defaults.properties);
        let format = if cluster.drafts.len() == 1 || properties.is_empty() && attributes.len() < 2 {
            properties
        } else {
            attributes.extend(properties);
            let format = self.format_item(cluster.document, std::mem::take(&mut attributes));
            vec![Meta::reference(self.intern(format))]
        };
        attributes.extend((!format.is_empty()).then_some(Meta::List("format", format)));
        defaults.attributes = attributes;
        defaults
    }

    /// The defaults that save more attributes than they cost.
    fn worth_stating(&self, cluster: &Cluster<'_, 'p>) -> Properties<'p> {
        let mut gains: BTreeMap<Property, isize> = BTreeMap::new();
        let mut all = Properties::new();
        for (&property, &default) in &cluster.values {
            if is_inferred(property) || property.info().base != Some(default) {
                set(&mut all, property, default);
            }
        }
        let none = Properties::new();
        for component in cluster.drafts.iter().flat_map(|draft| draft.components()) {
            let mut others = component.wanted.clone();
            for (property, _) in all.iter() {
                let Some(wanted) = others.remove(property) else {
                    continue;
                };
                let gets = |defaults| component.gets(property, &[&others, defaults], self.arena);
                *gains.entry(property).or_default() +=
                    isize::from(gets(&all)) - isize::from(gets(&none));
                set(&mut others, property, wanted.value);
            }
        }
        // A stated alignment also makes bytes its units, where the derive would pack bits.
        let in_bytes = cluster.values.get(&Property::AlignmentUnits) == Some(&"bytes");
        for (property, gain) in gains {
            if gain <= 0 && !(property == Property::Alignment && in_bytes) {
                all.remove(property);
            }
        }
        all
    }

    fn format_item(&self, document: Option<FormatId>, attributes: Vec<Meta>) -> Item {
        let file_name = document.map_or("", |id| self.schema[id].file_name);
        let stem = file_name.split('.').next().unwrap_or_default();
        let base = document.and_then(|id| self.schema[self.schema[id].base?].name);
        let base = base.map(|name| upper(name.local));
        // Most schemas start from a general format, whose name says nothing of them.
        let name = base.filter(|name| {
            name.ends_with("Format")
                && !["General", "Base", "Default"]
                    .iter()
                    .any(|word| name.starts_with(word))
        });
        let name = name.unwrap_or_else(|| {
            upper(&format!(
                "{} format",
                upper(stem).trim_end_matches("Format")
            ))
        });
        Item {
            documentation: format!("The defaults of {file_name}."),
            ..Item::new(Kind::Format, name, attributes)
        }
    }

    /// Lets a type's expressions call the user's functions.
    pub(super) fn functions(&self) -> Vec<Meta> {
        let function = |(name, path): &(String, String)| {
            let with = Meta::Pair("with", Value::Path(path.clone()));
            Meta::List("function", vec![Meta::text("name", name), with])
        };
        self.schema.functions.iter().map(function).collect()
    }
}

/// The commonest value that each property has by default.
fn defaulted_values<'p>(drafts: &[&Draft<'p>]) -> BTreeMap<Property, &'p str> {
    let mut values: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for Component {
        wanted, defaulted, ..
    } in drafts.iter().flat_map(|draft| draft.components())
    {
        for property in defaulted.iter().filter(|&property| is_general(property)) {
            values
                .entry(property)
                .or_default()
                .extend(value(wanted, property));
        }
    }
    let values = values.into_iter();
    values
        .filter_map(|(property, values)| Some((property, commonest(values)?)))
        .collect()
}
