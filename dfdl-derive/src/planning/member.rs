//! Planning one member of a group.

use dfdl_model::plan;
use dfdl_model::planner::{self, Facts, MemberInput, MemberTerm};
use dfdl_model::property::{Properties, Property, Shape, resolve};

use super::{Planner, element, implied, is_branch_key};
use crate::model::{Content, Member, Repetition};

impl<'p> Planner<'_, 'p> {
    pub(super) fn member(
        &mut self,
        group: usize,
        index: usize,
        defaults: &[Properties<'p>],
        unordered: bool,
    ) -> MemberInput<'p> {
        let member = &self.container.groups[group].members[index];
        let written = |property| {
            member
                .attributes
                .chain()
                .find_map(|layer| layer.properties.get(property))
        };
        let (branch_keys, branch_ranges) = (
            written(Property::ChoiceBranchKey),
            written(Property::ChoiceBranchKeyRanges),
        );
        if let (Some(key), None) = (branch_keys.or(branch_ranges), member.variant) {
            self.reader
                .report
                .error(key.origin, "a branch key goes on a variant of an enum");
        }
        let inner = member
            .inline
            .map(|inline| self.group(inline, !member.is_group, defaults));
        let term = match inner {
            Some(None) if member.is_group => MemberTerm::Failed,
            Some(facts) if member.is_group => MemberTerm::Group(facts),
            None if member.is_group => self.derived_group(member),
            _ => {
                self.elements.at(group, Some(index));
                let planned =
                    element::check_paths(member, &self.container.groups[group], self.reader)
                        .and_then(|()| self.element(member, inner.flatten(), defaults, unordered));
                planned.map_or(MemberTerm::Failed, |(element, facts)| {
                    MemberTerm::Element(element, facts)
                })
            }
        };
        MemberInput {
            origin: member.origin,
            name: member.name,
            term: if member.is_flawed {
                MemberTerm::Failed
            } else {
                term
            },
            hidden: member.storage().is_some_and(|storage| storage.hidden),
            branch_keys,
            branch_ranges,
        }
    }

    /// A `group` member whose type describes it.
    fn derived_group(&mut self, member: &Member<'p>) -> MemberTerm<'p> {
        for (property, setting) in member
            .attributes
            .properties
            .iter()
            .filter(|written| !is_branch_key(written.0))
        {
            let message = format!(
                "a `group` field takes no properties; put `{}` on its type",
                property.key()
            );
            self.reader.report.error(setting.origin, message);
        }
        MemberTerm::Group(None)
    }

    fn element(
        &mut self,
        member: &Member<'p>,
        inner: Option<Facts>,
        defaults: &[Properties<'p>],
        unordered: bool,
    ) -> Option<(&'p plan::Element<'p>, Facts)> {
        let (attributes, storage) = (&*member.attributes, member.storage());
        let bounds = element::bounds(member, self.reader);
        let (simple, content) = match storage.map(|storage| &storage.content) {
            Some(Content::Unknown) => return None,
            Some(Content::Simple(ty, _)) => (Some(*ty), element::simple_content(*ty, attributes)),
            _ => (None, planner::Content::Complex(inner)),
        };
        let shape = Shape {
            simple,
            bytes: storage.and_then(|storage| storage.bytes()),
            fixed_count: storage
                .is_some_and(|storage| matches!(storage.repetition, Repetition::Array(_))),
            unordered,
            positional: false,
        };
        let mut layers: Vec<_> = attributes.chain().map(|layer| &layer.properties).collect();
        let over_defaults = implied::over_defaults(member, &layers, defaults, self.reader);
        layers.extend(std::iter::once(&over_defaults).chain(defaults));
        let over_base = implied::over_base(member, &layers, self.reader);
        layers.push(&over_base);
        let properties = resolve(&layers, shape, member.origin, self.reader.arena);
        let errors = self.reader.report.errors();
        let mut input = element::input(member.origin, properties, content, attributes, self.reader);
        (input.min_occurs, input.max_occurs) =
            bounds.filter(|_| self.reader.report.errors() == errors)?;
        input.nillable = storage.is_some_and(|storage| storage.is_nillable());
        let outcome = planner::plan_element(self.reader.arena, &input, &mut self.elements);
        self.take(outcome.diagnostics, member.origin);
        self.read = self.read.union(element::read_by(&input));
        if storage.is_some() {
            element::check_own(
                &attributes.properties,
                &input,
                outcome.plan.is_some(),
                self.reader,
            );
        }
        outcome.plan
    }
}
