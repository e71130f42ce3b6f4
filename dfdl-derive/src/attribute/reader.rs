//! Gives each entry its meaning.

use std::rc::Rc;

use dfdl_model::diagnostic::Origin;
use dfdl_model::plan::Arena;
use dfdl_model::planner::{FacetKind, Restriction};
use dfdl_model::property::keywords::Keyword;
use dfdl_model::property::{Applies, Property, Setting};
use dfdl_model::value::SimpleType;
use heck::ToSnakeCase;
use proc_macro2::TokenStream;

use super::advice::unknown_key;
use super::entry::{Entry, Text, Value};
use super::keys::Form;
use super::{Attributes, Given, Key, Placement, Referent};
use crate::format::Formats;

use crate::report::{Report, suggestion};

pub struct Reader<'p> {
    pub arena: &'p Arena,
    pub formats: &'p Formats,
    pub report: Report,
    /// The attributes of each of the formats, once something has named it.
    named: Vec<Option<Rc<Attributes<'p>>>>,
    /// By the origin of the property that refers to each.
    pub(super) referents: Vec<(Origin, Referent<'p>)>,
    /// Paths to the user's own functions and layers. A plan names each by its index.
    pub user_items: Vec<TokenStream>,
    /// The user item of each `layer(...)`, by the origin of its name.
    pub layers: Vec<(Origin, usize)>,
}

/// Whether an entry with this key may name a format.
pub fn format_key(name: &str) -> bool {
    matches!(
        name,
        "ref"
            | "escape_scheme_ref"
            | "escapeSchemeRef"
            | "prefix_length_type"
            | "prefixLengthType"
            | "rep_type"
            | "repType"
    )
}

impl<'p> Reader<'p> {
    pub fn new(arena: &'p Arena, formats: &'p Formats, report: Report) -> Self {
        let named = vec![None; formats.count()];
        Self {
            arena,
            formats,
            report,
            named,
            referents: Vec::new(),
            user_items: Vec::new(),
            layers: Vec::new(),
        }
    }

    /// Reads entries whose placement is not known yet. [`Self::check_keys`] must follow.
    pub fn read(&mut self, entries: &'p [Entry]) -> Attributes<'p> {
        let mut attributes = Attributes::default();
        let mut facets = Vec::new();
        for entry in entries {
            let name = entry.name.as_str();
            if let Some(key) = Key::from_snake_case(name) {
                self.key(key, entry, &mut attributes, &mut facets);
            } else if let Some(property) = Property::from_name(name) {
                self.property(property, entry, &mut attributes);
            } else {
                match name.to_snake_case().as_str() {
                    "escape_scheme" => {
                        self.property(Property::EscapeSchemeRef, entry, &mut attributes)
                    }
                    snake => match Key::from_snake_case(snake) {
                        Some(key) => self.key(key, entry, &mut attributes, &mut facets),
                        None => self.report.error_at(entry.key.span(), unknown_key(name)),
                    },
                }
            }
        }
        if !facets.is_empty() {
            attributes.restrictions.push(Restriction::Facets(facets));
        }
        attributes
    }

    pub fn read_at(&mut self, entries: &'p [Entry], placement: Placement) -> Attributes<'p> {
        let attributes = self.read(entries);
        self.check_keys(&attributes, placement);
        attributes
    }

    /// Reports each key that does not belong at `placement`.
    pub fn check_keys(&mut self, attributes: &Attributes<'p>, placement: Placement) {
        for (key, origin) in attributes.own_keys() {
            let (placements, place) = key.placements();
            if !placements.meets(placement) {
                self.report.error(
                    origin,
                    format!("`{}` does not belong here: it goes on {place}", key.name()),
                );
            }
        }
    }

    /// Reports each property written here that nothing of the kind `applies` has.
    pub fn check_properties(&mut self, attributes: &Attributes<'p>, applies: Applies, what: &str) {
        for (property, setting) in attributes.properties.iter() {
            if !property.info().applies.meets(applies) {
                self.report.error(
                    setting.origin,
                    format!("`{}` does not apply to {what}", property.key()),
                );
            }
        }
    }

    /// What the property with this setting refers to.
    pub fn referent(&self, setting: Setting<'p>) -> Option<Referent<'p>> {
        let found = self
            .referents
            .binary_search_by_key(&setting.origin, |known| known.0);
        found.ok().map(|index| self.referents[index].1.clone())
    }

    pub(super) fn setting(&mut self, text: &'p Text) -> Setting<'p> {
        Setting {
            value: &text.text,
            origin: self.report.origin(text.span),
        }
    }

    pub(super) fn text(&mut self, entry: &'p Entry) -> Option<Setting<'p>> {
        match &entry.value {
            Value::Text(text) if text.is_bytes => {
                let message = format!(
                    "`{}` takes no bytes: only delimiters and other literals do",
                    entry.name
                );
                self.report.error_at(text.span, message);
                None
            }
            Value::Text(text) => Some(self.setting(text)),
            Value::Code(code) if !format_key(&entry.name) && entry.name != "length" => {
                self.expected(entry, &format!("{} = \"{code}\"", entry.name))
            }
            _ => self.expected(entry, &format!("{} = \"...\"", entry.name)),
        }
    }

    pub(super) fn code(&mut self, entry: &'p Entry) -> Option<TokenStream> {
        match &entry.value {
            Value::Code(code) if syn::parse2::<syn::Type>(code.clone()).is_ok() => {
                Some(code.clone())
            }
            _ => self.expected(entry, &format!("{} = path::to::item", entry.name)),
        }
    }

    pub(super) fn nested(&mut self, entry: &'p Entry) -> Option<&'p [Entry]> {
        match &entry.value {
            Value::Nested(entries) => Some(entries),
            _ => self.expected(entry, &format!("{}(...)", entry.name)),
        }
    }

    pub(super) fn flag(&mut self, entry: &'p Entry) -> Option<bool> {
        match &entry.value {
            Value::Flag => Some(true),
            Value::Text(Text { text, .. }) if text == "true" || text == "false" => {
                Some(text == "true")
            }
            _ => self.expected(entry, &entry.name),
        }
    }

    pub(super) fn expected<T>(&mut self, entry: &Entry, form: &str) -> Option<T> {
        self.report
            .error_at(entry.value_span(), format!("expected `{form}`"));
        None
    }

    pub fn keyword<K: Keyword>(
        &mut self,
        Setting { value, origin }: Setting<'_>,
        what: &str,
    ) -> Option<K> {
        let found = K::from_word(value);
        if found.is_none() {
            self.report.error(
                origin,
                format!("`{value}` is not {what}; {}", suggestion(value, K::WORDS)),
            );
        }
        found
    }

    pub fn simple_type(&mut self, written: Setting<'_>) -> Option<SimpleType> {
        let local = written.value.strip_prefix("xs:").unwrap_or(written.value);
        self.keyword(
            Setting {
                value: local,
                ..written
            },
            "a simple type of DFDL",
        )
    }

    fn texts(&mut self, kind: FacetKind, entry: &'p Entry) -> Vec<(FacetKind, Setting<'p>)> {
        match &entry.value {
            Value::List(texts)
                if matches!(kind, FacetKind::Enumeration | FacetKind::Pattern)
                    && !texts.is_empty() =>
            {
                texts
                    .iter()
                    .map(|text| (kind, self.setting(text)))
                    .collect()
            }
            _ => self
                .text(entry)
                .map(|text| (kind, text))
                .into_iter()
                .collect(),
        }
    }

    fn key(
        &mut self,
        key: Key,
        entry: &'p Entry,
        into: &mut Attributes<'p>,
        facets: &mut Vec<(FacetKind, Setting<'p>)>,
    ) {
        let origin = self.report.origin(entry.key.span());
        if into.own(key).is_some()
            && (key.form() != Form::Special || matches!(key, Key::Ref | Key::Checksum))
        {
            return self
                .report
                .error(origin, format!("`{}` is given twice", key.name()));
        }
        let given = match key.form() {
            Form::Flag => (self.flag(entry) == Some(true)).then_some(Given::Nothing),
            Form::Switch => self.flag(entry).map(|on| {
                Given::Text(Setting {
                    value: if on { "true" } else { "false" },
                    origin,
                })
            }),
            Form::Text => self.text(entry).map(Given::Text),
            Form::Code => self.code(entry).map(Given::Code),
            Form::Attributes(placement) => self
                .nested(entry)
                .map(|entries| Given::Attributes(Rc::new(self.read_at(entries, placement)))),
            Form::Facet(kind) => {
                facets.extend(self.texts(kind, entry));
                Some(Given::Nothing)
            }
            Form::Special => self.special(key, entry, into).map(|()| Given::Nothing),
        };
        into.keys.extend(given.map(|given| (key, origin, given)));
    }

    fn special(&mut self, key: Key, entry: &'p Entry, into: &mut Attributes<'p>) -> Option<()> {
        match key {
            Key::Ref => into.base = Some(self.format(entry, Placement::FORMAT)?),
            Key::Pattern => into
                .restrictions
                .push(Restriction::Facets(self.texts(FacetKind::Pattern, entry))),
            Key::Union => {
                let members = self
                    .nested(entry)?
                    .iter()
                    .filter_map(|member| self.union_member(member));
                into.restrictions
                    .push(Restriction::Union(members.collect()));
            }
            Key::PrecededBy | Key::EndsWith => {
                let (origin, entries) = (self.report.origin(entry.key.span()), self.nested(entry)?);
                let sequence = Rc::new(self.read_at(entries, Placement::GROUP));
                into.empty_sequences.push((key, origin, sequence));
            }
            Key::Checksum => into.checksum = Some(self.checksum(entry)?),
            Key::DefineVariable => into.variables.push(self.variable(entry)?),
            Key::Function => into.functions.push(
                self.user_item(entry)
                    .map(|(name, item)| (name.value, item))?,
            ),
            _ => into.statements.push(self.statement(key, entry)?),
        }
        Some(())
    }

    fn union_member(&mut self, member: &'p Entry) -> Option<Vec<Restriction<'p>>> {
        if member.name != "member" {
            return self.expected(member, "member(...)");
        }
        let entries = self.nested(member)?;
        Some(self.read_at(entries, Placement::SIMPLE_TYPE).restrictions())
    }

    /// The format that an entry names, or holds in place.
    pub(super) fn format(
        &mut self,
        entry: &'p Entry,
        placement: Placement,
    ) -> Option<Rc<Attributes<'p>>> {
        match &entry.value {
            Value::Nested(entries) => Some(Rc::new(
                self.read_at(entries, placement.or(Placement::FORMAT)),
            )),
            Value::Code(path) if self.formats.find(path).is_some() => {
                let (index, entries) = self.formats.find(path)?;
                if self.named[index].is_none() {
                    self.named[index] = Some(Rc::new(self.read(entries)));
                }
                self.named[index].clone()
            }
            _ => self.expected(entry, &format!("{} = NameOfFormat", entry.name)),
        }
    }
}
