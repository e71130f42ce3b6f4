//! Telling that a component is not there without parsing it.
//!
//! Section 9.5.1 lets a discriminator be evaluated first where the component cannot change it, which
//! spares parsing a whole message in vain.

use super::Parser;
use crate::plan::{Expression, Group, Member};
use crate::reflect::Frame;
use crate::run::Site;

impl Parser<'_, '_> {
    /// Whether a complex element has a discriminator that is false whatever the element holds.
    pub(super) fn is_discriminated_against(&self, frame: &Frame<'_>, member: &Member) -> bool {
        self.is_false(frame, member.early_discriminator()) && !member.discriminates_inside()
    }

    /// The same for a sequence.
    pub(super) fn is_group_discriminated_against(&self, frame: &Frame<'_>, group: &Group) -> bool {
        self.is_false(frame, group.early_discriminator()) && !group.discriminates_inside()
    }

    fn is_false(&self, frame: &Frame<'_>, test: Option<&Expression>) -> bool {
        let site = Site {
            run: &self.run,
            frame,
            ahead: self.ahead(),
        };
        test.is_some_and(|test| matches!(site.discriminates(test), Ok(false)))
    }
}
