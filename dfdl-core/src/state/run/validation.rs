//! Validation (section 9.6).

use dfdl_model::value::Value;

use super::{Run, path_of};
use crate::base::error::{Finding, FindingKind, quote};
use crate::base::fault::Fault;
use crate::plan::{Member, Occurs, Simple};
use crate::state::view::Frame;
use crate::value::facets;

impl Run {
    #[inline]
    pub fn validate_value(
        &mut self,
        simple: &Simple,
        value: &Value<'_>,
        element: &Frame<'_>,
        bit_offset: u64,
    ) -> Result<(), Fault> {
        if let Some(facet) = facets::check(simple.facets, value, simple.ty, &self.options.limits)? {
            self.report(bit_offset, || {
                let (value, facet) = (quote(&value.to_string()), facets::describe(facet));
                (
                    path_of(element),
                    format!("{value} does not satisfy {facet}"),
                )
            });
        }
        Ok(())
    }

    /// Checks how often a member of the group at `parent` occurred.
    #[inline]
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
        let (property, bound) = match count as u64 {
            count if count < min => ("minOccurs", min),
            count if count > max => ("maxOccurs", max),
            _ => return,
        };
        self.report(bit_offset, move || {
            let path = format!("{}/{}", path_of(parent), member.name.local);
            (
                path,
                format!("it occurs {count} times, and `{property}` is {bound}"),
            )
        });
    }

    /// `describe` gives the path and the message.
    #[cold]
    #[inline(never)]
    fn report(&mut self, bit_offset: u64, describe: impl FnOnce() -> (String, String)) {
        let (path, message) = describe();
        self.findings.push(Finding {
            kind: FindingKind::Validation,
            path,
            message,
            bit_offset,
        });
    }
}
