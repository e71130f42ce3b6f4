//! Which readings of each `REDEFINES` apply, and when.

use crate::error::{Error, Result};
use crate::items::{Area, Id, Items, TOP, key};
use crate::literal::{Literal, Values};

/// That a field has one of some values.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub field: Id,
    pub values: Vec<Values>,
    /// The option as it was given, for messages.
    pub rule: String,
}

/// A reading that can apply.
#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub item: Id,
    /// Any one is enough. With none, the reading applies where no other does.
    pub conditions: Vec<Condition>,
}

struct Rule {
    text: String,
    reading: Id,
    condition: Option<Condition>,
}

/// The `--when` options.
pub(crate) struct Rules(Vec<Rule>);

pub(crate) fn fault(rule: &str, cause: impl std::fmt::Display) -> Error {
    Error::usage(format!("--when {rule}: {cause}"))
}

/// Reads `GROUP.NAME`.
fn reference(text: &str) -> Vec<String> {
    text.rsplit('.')
        .map(|name| name.trim().to_owned())
        .collect()
}

impl Rules {
    pub fn parse(texts: &[String], items: &Items) -> Result<Self> {
        let rules = texts
            .iter()
            .map(|text| Rule::parse(text, items).map_err(|cause| fault(text, cause)));
        rules.collect::<Result<_>>().map(Self)
    }

    /// The readings of an area that can apply, with any that has no condition last.
    pub fn branches(&self, area: &Area, items: &Items) -> Result<Vec<Branch>> {
        let (mut branches, mut otherwise): (Vec<Branch>, _) = (Vec::new(), None);
        for rule in self
            .0
            .iter()
            .filter(|rule| area.readings.contains(&rule.reading))
        {
            let known = branches
                .iter_mut()
                .find(|branch| branch.item == rule.reading);
            match (rule.condition.clone(), known) {
                (Some(condition), Some(branch)) => branch.conditions.push(condition),
                (Some(condition), None) => branches.push(Branch {
                    item: rule.reading,
                    conditions: vec![condition],
                }),
                (None, _) if otherwise.is_some_and(|other| other != rule.reading) => {
                    return Err(fault(
                        &rule.text,
                        "only one reading of the same bytes can have no condition",
                    ));
                }
                (None, _) => otherwise = Some(rule.reading),
            }
        }
        // An item of level 77 is no record, unless there is nothing else.
        let is_record = |id: &Id| items[*id].entry.level != 77;
        let first = area
            .readings
            .iter()
            .copied()
            .find(is_record)
            .unwrap_or(area.readings[0]);
        let is_free = |id: &Id| branches.iter().all(|branch| branch.item != *id);
        let free: Vec<Id> = area
            .readings
            .iter()
            .copied()
            .filter(is_record)
            .filter(is_free)
            .collect();
        let otherwise = otherwise
            .or(Some(first).filter(is_free))
            .or((free.len() == 1).then(|| free[0]));
        if let Some(item) = otherwise {
            branches.retain(|branch| branch.item != item);
            branches.push(Branch {
                item,
                conditions: Vec::new(),
            });
        }
        Ok(branches)
    }

    pub fn names_any_of(&self, area: &Area) -> bool {
        self.0
            .iter()
            .any(|rule| area.readings.contains(&rule.reading))
    }

    /// Refuses a rule for a reading inside another that never applies.
    pub fn check_used(&self, items: &Items, is_used: impl Fn(Id) -> bool) -> Result<()> {
        for rule in &self.0 {
            let unused = items
                .lineage(rule.reading)
                .filter(|&id| id != TOP && !is_used(id));
            if let Some(outer) = unused.last() {
                let cause = format!(
                    "it is inside `{}`, which no --when chooses",
                    items[outer].name()
                );
                return Err(fault(&rule.text, cause));
            }
        }
        Ok(())
    }
}

impl Rule {
    fn parse(text: &str, items: &Items) -> std::result::Result<Self, String> {
        let (name, condition) = text
            .split_once(':')
            .map_or((text, None), |(name, rest)| (name, Some(rest)));
        if name.contains('=') {
            return Err("expected READING:FIELD=VALUE, READING:CONDITION or READING".to_owned());
        }
        // A reading that is a filler has no name, so any item inside a reading stands for it.
        let named = items.find(&reference(name), TOP)?;
        let is_reading = |&id: &Id| {
            let areas = items[id]
                .parent
                .map_or(&[][..], |parent| &items[parent].areas);
            areas
                .iter()
                .any(|area| area.readings.len() > 1 && area.readings.contains(&id))
        };
        let is_record = items[named].parent == Some(TOP) && condition.is_none();
        let reading = items
            .lineage(named)
            .find(is_reading)
            .or(is_record.then_some(named));
        let reading = reading
            .ok_or_else(|| format!("`{name}` redefines nothing, and nothing redefines it"))?;
        let condition = condition.map(|condition| {
            let (field, values) = match condition.split_once('=') {
                Some((field, list)) => (
                    field_named(items, field, reading)?,
                    list.split(',').map(value).collect(),
                ),
                None => condition_named(items, condition, reading)?,
            };
            let rule = text.to_owned();
            Ok::<_, String>(Condition {
                field,
                values,
                rule,
            })
        });
        Ok(Self {
            text: text.to_owned(),
            reading,
            condition: condition.transpose()?,
        })
    }
}

fn value(text: &str) -> Values {
    let unquoted = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    let text = unquoted('\'').or_else(|| unquoted('"')).unwrap_or(text);
    (Literal::Text(text.to_owned()), None)
}

fn field_named(items: &Items, name: &str, near: Id) -> std::result::Result<Id, String> {
    let mut renamings = items.renamings.iter();
    let renaming = renamings.find(|(_, entry)| entry.name.as_deref().map(key) == Some(key(name)));
    match renaming.map(|(record, entry)| (*record, &entry.renames[..])) {
        Some((record, [only])) => items.find(only, record),
        Some(_) => Err(format!("`{name}` renames several items; name one of them")),
        None => items.find(&reference(name), near),
    }
}

fn condition_named(
    items: &Items,
    name: &str,
    near: Id,
) -> std::result::Result<(Id, Vec<Values>), String> {
    let reference = reference(name);
    let all = items
        .ids()
        .flat_map(|id| items[id].conditions.iter().map(move |entry| (id, entry)));
    let found: Vec<_> = all
        .filter(|(id, entry)| {
            entry.name.as_deref().map(key) == Some(key(&reference[0]))
                && items.is_within(*id, &reference[1..])
        })
        .map(|(id, entry)| (id, (id, entry.values.clone())))
        .collect();
    if found.is_empty() {
        return Err(format!(
            "the copybook has no `{name}` at level 88; a field needs `=` and a value"
        ));
    }
    items.closest(found.into_iter(), near, name)
}
