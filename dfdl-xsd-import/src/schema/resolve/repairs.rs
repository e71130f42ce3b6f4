//! The repairs of a lenient import that change a component. Those of names are in `prefixes`.

use std::collections::HashMap;

use dfdl_model::plan::Occurs;
use dfdl_model::planner::GroupInput;
use dfdl_model::property::{Properties, Property};

use super::Resolver;
use super::graph::Edge;
use crate::schema::model::Term;
use crate::schema::read::Node;
use crate::schema::report::Repair;

fn value<'p>(properties: &Properties<'p>, property: Property) -> &'p str {
    properties.get(property).map_or("", |setting| setting.value)
}

impl<'p> Resolver<'_, 'p> {
    /// The content of a restriction, less the enumeration values that it has had before.
    pub(super) fn without_repeated_values(&mut self, restriction: &Node<'p>) -> Vec<&'p Node<'p>> {
        // For each value, whether it stands for an integer in the data, as a repetition may too.
        let mut listed = HashMap::new();
        let mut is_dropped = |facet: &Node<'p>| {
            let Some(written) = facet.attribute("value").filter(|_| facet.is("enumeration")) else {
                return false;
            };
            let is_mapped = facet
                .attributes
                .iter()
                .any(|found| found.vocabulary.is_dfdl());
            let repair = || Repair {
                fault: format!("the enumeration already has the value `{}`", written.value),
                remedy: "it counts once".to_owned(),
            };
            listed.insert(written.value, is_mapped) == Some(false)
                && !is_mapped
                && self.report.repair(written.origin, repair())
        };
        restriction
            .content()
            .filter(|facet| !is_dropped(facet))
            .collect()
    }

    /// In a positional sequence, an unbounded array that is not last leaves what follows it without
    /// a position (section 14.2.2). It can only end where the next occurrence does not parse.
    pub(super) fn end_unbounded_arrays(&mut self, group: &GroupInput<'p>, members: &[Edge<'p>]) {
        let get = |property| value(&group.properties, property);
        if group.is_choice
            || get(Property::Separator).is_empty()
            || get(Property::SequenceKind) != "ordered"
            || !matches!(
                get(Property::SeparatorSuppressionPolicy),
                "trailingEmpty" | "trailingEmptyStrict"
            )
        {
            return;
        }
        let graph = &self.resolved.graph;
        let is_calculated =
            |edge: &Edge<'_>| matches!(edge.term, Ok(Term::Element(id)) if graph[id].is_calculated);
        let last = members.iter().rposition(|edge| !is_calculated(edge));
        for edge in &members[..last.unwrap_or(0)] {
            let repair = || Repair {
                fault: "this array needs a bounded `maxOccurs` unless it comes last".to_owned(),
                remedy: "its `occursCountKind` is taken as `parsed`".to_owned(),
            };
            if let Ok(Term::Element(id)) = edge.term
                && let Ok(element) = &mut self.resolved.elements[id.0]
                && element.input.max_occurs == Occurs::UNBOUNDED
                && value(&element.input.properties, Property::OccursCountKind) == "implicit"
                && self.report.repair(edge.origin, repair())
            {
                let properties = &mut element.input.properties;
                properties.set(Property::OccursCountKind, "parsed", edge.origin);
            }
        }
    }
}
