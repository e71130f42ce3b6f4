//! In strict unparsing, the branch of a choice must be the one that its `choiceDispatchKey` selects.

use super::Unparser;
use super::group::OpenGroup;
use crate::base::error::quote;
use crate::base::fault::{FaultKind, Res};
use crate::plan::Dispatch;
use crate::state::view::{Content, Fields, View};

/// A choice that has this branch, and nothing stored in it.
pub(super) struct EmptyBranch(usize);

impl Fields for EmptyBranch {
    fn count(&self, _member: usize) -> usize {
        0
    }

    fn get(&self, _member: usize, _index: usize) -> View<'_> {
        View::Blank
    }

    fn branch(&self) -> usize {
        self.0
    }
}

impl Unparser {
    /// Refuses a branch that the key does not select, or gives the one to write in its place.
    ///
    /// An infoset cannot tell apart the branches that have no element in it, so there the key
    /// chooses among them. A program's own value names its variant, which is never replaced.
    #[inline(never)]
    pub(super) fn check_dispatch(
        &mut self,
        group: &OpenGroup<'_>,
        dispatch: &Dispatch,
    ) -> Res<Option<EmptyBranch>> {
        let OpenGroup { frame, content, .. } = *group;
        let objection = self.at(frame, |site| {
            let key = match site.dispatch_key(dispatch.key) {
                Ok(key) => key,
                Err(fault) if fault.kind == FaultKind::Pending => return Err(fault),
                // The key may need what only a parser has, such as the data ahead.
                Err(_) => return Ok(None),
            };
            let selected = dispatch.branch_of(&key);
            Ok((selected != Some(content.branch())).then(|| (key.to_string(), selected)))
        })?;
        let Some((key, selected)) = objection.flatten() else {
            return Ok(None);
        };
        let is_infoset = self.run.options.is_infoset;
        if let Some(branch) =
            selected.filter(|_| is_infoset && shows_nothing(content, content.branch()))
        {
            let (empty, element) = (EmptyBranch(branch), content.group.members[branch].element);
            let in_its_place = Content {
                fields: Some(&empty),
                ..content
            };
            if element.map_or_else(
                || shows_nothing(in_its_place, branch),
                |own| own.occurs.min == 0,
            ) {
                return Ok(Some(empty));
            }
        }
        let name = |branch: usize| match content.group.members[branch].name.local {
            "" => format!("number {}", branch + 1),
            name => format!("`{name}`"),
        };
        let message = format!(
            "the branch is {}, and the key {} from `{}` selects {}",
            name(content.branch()),
            quote(&key),
            dispatch.key.text,
            selected.map_or("no branch".to_owned(), name),
        );
        Err(self.fail(frame, message))
    }
}

/// Whether a member has no element in the infoset.
fn shows_nothing(content: Content<'_>, position: usize) -> bool {
    let member = &content.group.members[position];
    match (member.element, content.augmented(position, 0)) {
        _ if member.hidden => true,
        (Some(_), _) => content.augmented_count(position) == 0,
        (None, View::Complex(inner)) => inner.present().all(|at| shows_nothing(inner, at)),
        (None, _) => false,
    }
}
