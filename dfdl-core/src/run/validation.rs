//! Validation (section 9.6).

use dfdl_model::value::Value;

use super::{Run, path_of};
use crate::error::{Finding, FindingKind, quote};
use crate::facets;
use crate::fault::Fault;
use crate::plan::{Member, Occurs, Simple};
use crate::reflect::Frame;

impl Run {
    pub fn validate_value(
        &mut self,
        simple: &Simple,
        value: &Value<'_>,
        element: &Frame<'_>,
        bit_offset: u64,
    ) -> Result<(), Fault> {
        if let Some(facet) = facets::check(simple.facets, value, simple.ty, &self.options.limits)? {
            let message = format!(
                "{} does not satisfy {}",
                quote(&value.to_string()),
                facets::describe(facet)
            );
            self.findings.push(Finding {
                kind: FindingKind::Validation,
                path: path_of(element),
                message,
                bit_offset,
            });
        }
        Ok(())
    }

    /// Checks how often a member of the group at `parent` occurred.
    pub fn validate_count(
        &mut self,
        member: &Member,
        count: usize,
        parent: &Frame<'_>,
        bit_offset: u64,
    ) {
        let Occurs { min, max, .. } = *member
            .element
            .map_or(&Occurs::ONCE, |element| element.occurs);
        let bound = match count as u64 {
            count if count < min => format!("`minOccurs` is {min}"),
            count if count > max => format!("`maxOccurs` is {max}"),
            _ => return,
        };
        let path = format!("{}/{}", path_of(parent), member.name.local);
        let message = format!("it occurs {count} times, and {bound}");
        self.findings.push(Finding {
            kind: FindingKind::Validation,
            path,
            message,
            bit_offset,
        });
    }
}
