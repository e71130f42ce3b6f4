//! What makes a type the root of a document.

use dfdl_model::property::{Properties, Property};

use super::Generator;
use super::fields::Placed;
use super::names::{Members, upper};
use super::properties::{Component, attributes, set, value};
use super::statements::variable;
use super::syntax::{Field, Item, ItemId, Kind, Meta, Value};
use crate::schema::model::{ElementId, Member, Term};

impl<'p> Generator<'_, 'p> {
    /// The keys that every root has.
    pub(super) fn root_attributes(&mut self) -> Vec<Meta> {
        let options = [
            (
                Property::SkipByteOrderMark,
                self.style.skips_byte_order_mark(),
            ),
            (Property::StrictUnparse, self.style.unparses_strictly()),
        ];
        let off = options.into_iter().filter(|&(_, is_on)| !is_on);
        let mut entries: Vec<_> = off
            .map(|(property, _)| Meta::Pair(property.key(), Value::Bool(false)))
            .collect();
        let variables = &self.schema.variables;
        let is_named = self.variables.is_some() || self.schema.roots.len() > 1;
        if is_named && !variables.is_empty() {
            entries.insert(0, self.variables_format());
        } else {
            entries.extend(variables.iter().map(variable));
        }
        entries
    }

    /// A reference to the format that defines every variable.
    pub(super) fn variables_format(&mut self) -> Meta {
        let id = self.variables.unwrap_or_else(|| {
            let variables = self.schema.variables.iter().map(variable).collect();
            self.items.push(Item {
                documentation: "The variables of the schema.".to_owned(),
                ..Item::new(Kind::Format, "Variables".to_owned(), variables)
            })
        });
        Meta::reference(*self.variables.insert(id))
    }

    /// Makes the type of a root element's group the root. `namespace` is that of its fields.
    pub(super) fn crown(&mut self, id: ItemId, root: ElementId, namespace: &str, is_shared: bool) {
        let (element, item) = (&self.schema[root], &mut self.items[id]);
        if !is_shared {
            item.name = upper(element.name.local);
        }
        if !element.documentation.is_empty() && element.documentation != item.documentation {
            item.documentation = format!("{}\n\n{}", element.documentation, item.documentation);
        }
        let mut entries = vec![Meta::text("name", element.name.local)];
        if element.name.namespace != namespace {
            item.attributes.retain(|entry| entry.key() != "namespace");
            entries.push(Meta::text("namespace", element.name.namespace));
            entries.push(Meta::text("field_namespace", namespace));
        }
        item.attributes
            .retain(|entry| !matches!(entry.key(), "define_variable" | "ref"));
        item.attributes.splice(0..0, entries);
        // Its `ref` may be needed for the variables.
        item.family = None;
    }

    /// A struct whose one field is the root element.
    pub(super) fn document(
        &mut self,
        root: ElementId,
        component: &Component<'p>,
        content: Option<ItemId>,
    ) -> ItemId {
        let element = &self.schema[root];
        // The type's own group follows these too.
        let mut shared = Properties::new();
        for property in [Property::BitOrder, Property::ParseUnparsePolicy] {
            if let Some(value) =
                value(&component.wanted, property).filter(|&v| Some(v) != property.info().base)
            {
                set(&mut shared, property, value);
            }
        }
        let own = component.complete(Properties::new(), [&shared, &Properties::new()], self.arena);
        let member = Member {
            term: Term::Element(root),
            hidden: false,
            branch_keys: None,
            branch_ranges: None,
        };
        let placed = Placed {
            properties: attributes(&own),
            content,
            may_enumerate: true,
        };
        let mut field = Field {
            name: Members::new(false).name(element.name.local),
            ..self.field(member, placed)
        };
        if field.name.trim_start_matches("r#") != element.name.local {
            field
                .attributes
                .insert(0, Meta::text("name", element.name.local));
        }

        let mut entries = vec![Meta::Flag("document")];
        if !element.name.namespace.is_empty() {
            entries.push(Meta::text("namespace", element.name.namespace));
        }
        entries.extend(attributes(&shared));
        entries.extend(self.functions());
        let name = upper(element.name.local);
        if let Some(content) = content.filter(|&content| self.items[content].name == name) {
            self.items[content].name += "Content";
        }
        let item = Item {
            documentation: std::mem::take(&mut field.documentation),
            ..Item::new(Kind::Sequence, name, entries)
        };
        self.items.push(self.with_fields(item, vec![field]))
    }
}
