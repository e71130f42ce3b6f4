//! From a planned component to its part of the model, with every name in its canonical spelling.

use dfdl_model::diagnostic::Origin;
use dfdl_model::expression::{self, Context, PREDEFINED_VARIABLES};
use dfdl_model::plan;
use dfdl_model::planner::{self, AssertInput, ElementInput, Statement};
use dfdl_model::property::{Properties, Property, Setting, is_expression};

use super::Checker;
use crate::schema::model::{Binding, Bindings, Content, Element, EscapeScheme, GroupId, Simple};
use crate::schema::read::{DFDL, split_name};
use crate::schema::resolve::{Details, Provenance};

impl<'p> Checker<'_, 'p> {
    pub(super) fn assemble(
        &mut self,
        input: ElementInput<'p>,
        details: Details<'p>,
        group: Option<GroupId>,
        plan: &'p plan::Element<'p>,
    ) -> Option<Element<'p>> {
        let definition = details.definition;
        let content = match input.content {
            planner::Content::Complex(_) => Content::Complex {
                group: group?,
                definition,
            },
            planner::Content::Simple(simple) => Content::Simple(Simple {
                ty: simple.ty,
                definition,
                restrictions: simple.restrictions,
                default: simple.default.map(|value| value.value),
                fixed: simple.fixed.map(|value| value.value),
                enumerators: details.enumerators,
                listing: details.listing,
            }),
        };
        let prefix = match (input.prefix.zip(details.prefix), plan.length) {
            (Some((input, details)), plan::Length::Prefixed { prefix, .. }) => {
                self.assemble(*input, *details, None, prefix)
            }
            _ => None,
        };
        let rep = input.rep.zip(details.rep);
        let rep = rep.and_then(|(input, details)| self.assemble(*input, *details, None, plan));
        let scheme = input.escape_scheme.zip(details.escape_scheme);
        let scheme = scheme.filter(|(scheme, _)| scheme.properties.read().iter().next().is_some());
        Some(Element {
            name: details.name,
            documentation: details.documentation,
            content,
            min_occurs: input.min_occurs,
            max_occurs: input.max_occurs,
            nillable: input.nillable,
            properties: self.bindings(&input.properties, &details.provenance),
            statements: self.statements(input.statements),
            escape_scheme: scheme.map(|(scheme, name)| EscapeScheme {
                name,
                properties: self.bindings(&scheme.properties, &Provenance::default()),
            }),
            prefix: prefix.map(Box::new),
            rep: rep.map(Box::new),
            plan,
        })
    }

    pub(super) fn bindings(
        &mut self,
        properties: &Properties<'p>,
        provenance: &Provenance,
    ) -> Bindings<'p> {
        let read = properties.read();
        for property in provenance
            .own()
            .filter(|property| !is_structural(*property))
        {
            if let Some(setting) = properties.get(property) {
                let usage = self
                    .usage
                    .entry(setting.origin)
                    .or_insert((property, false));
                usage.1 |= read.contains(property);
            }
        }
        let values = read.iter().filter_map(|property| {
            let origin = Origin::default();
            let assumed = property.assumed().map(|value| Setting { value, origin });
            let mut setting = properties.get(property).or(assumed)?;
            if property.info().computable {
                setting = self.canonical(setting);
            }
            Some(Binding {
                property,
                value: setting.value,
                source: provenance.source(property, &self.formats),
            })
        });
        Bindings {
            read,
            values: values.collect(),
            defaults: provenance.own_defaults,
        }
    }

    pub(super) fn statements(&mut self, mut statements: Vec<Statement<'p>>) -> Vec<Statement<'p>> {
        for statement in &mut statements {
            match statement {
                Statement::Assert(test) | Statement::Discriminator(test) => self.respell_test(test),
                Statement::SetVariable { name, value } => {
                    (*name, *value) = (self.variable_name(*name), self.canonical(*value));
                }
                Statement::NewVariableInstance { name, default } => {
                    *name = self.variable_name(*name);
                    *default = default.map(|value| self.canonical(value));
                }
            }
        }
        statements
    }

    fn respell_test(&mut self, input: &mut AssertInput<'p>) {
        if !input.is_pattern {
            input.test = self.canonical(input.test);
        }
        input.message = input.message.map(|message| self.canonical(message));
    }

    fn variable_name(&mut self, written: Setting<'p>) -> Setting<'p> {
        let name = split_name(written.value);
        self.context.locate(written.origin);
        let is_standard = self.context.namespace(name.prefix) == Some(DFDL);
        let mut predefined = PREDEFINED_VARIABLES.iter().map(|entry| entry.0);
        let predefined =
            predefined.find(|known| is_standard && split_name(known).local == name.local);
        let own = || {
            Some(
                &*self
                    .arena
                    .alloc_str(&self.context.variable(name).ok()?.name),
            )
        };
        let value = predefined.or_else(own).unwrap_or(written.value);
        Setting { value, ..written }
    }

    /// A value as an attribute must have it. An expression that the planner has not compiled may
    /// not be valid, and stays as it is.
    pub(super) fn canonical(&mut self, written: Setting<'p>) -> Setting<'p> {
        if !is_expression(written.value) {
            return written;
        }
        let family = self.context.family;
        let rewrite = || {
            self.context.locate(written.origin);
            let (text, qualify) = (written.value.trim(), |local: &str| {
                family.is_ambiguous(local)
            });
            let rewritten = expression::canonical(text, &mut self.context, &qualify);
            rewritten.map_or(text, |text| self.arena.alloc_str(&text))
        };
        let value = *self.rewritten.entry(written).or_insert_with(rewrite);
        Setting { value, ..written }
    }
}

/// Whether a property has its effect before the planner sees the component.
fn is_structural(property: Property) -> bool {
    use Property::*;
    matches!(
        property,
        HiddenGroupRef | ChoiceBranchKey | ChoiceBranchKeyRanges | ObjectKind
    )
}
