//! Naming and identifying the element that a frame stands for.

use std::fmt::Write;

use crate::plan::{Element, Name};
use crate::state::view::{Frame, Scope};

/// The elements from this frame up to the root, with their indexes.
fn elements<'f>(
    frame: &'f Frame<'f>,
) -> impl Iterator<Item = (Name<'f>, &'f Element<'f>, usize)> + 'f {
    frame.chain().filter_map(|frame| match frame.scope {
        Scope::Member { member, index, .. } => Some((member.name, member.element?, index)),
        Scope::Partial(_) => None,
    })
}

/// The path of the nearest element, such as `/file/record[2]/price`.
pub(crate) fn path_of(frame: &Frame<'_>) -> String {
    let steps: Vec<_> = elements(frame).collect();
    let mut path = String::new();
    for (name, element, index) in steps.into_iter().rev() {
        let _ = match element.occurs.max {
            0 | 1 => write!(path, "/{}", name.local),
            _ => write!(path, "/{}[{}]", name.local, index + 1),
        };
    }
    path
}

/// Identifies the nearest element's declaration, closely enough to tell which lengths to record.
#[inline]
pub(super) fn declaration_of(frame: &Frame<'_>) -> u64 {
    elements(frame).next().map_or(0, |(name, ..)| name.key)
}

/// Tells one occurrence of an element from the others in its document: a hash of its path.
pub(crate) type Identity = u128;

pub(crate) fn identity_of(frame: &Frame<'_>) -> Identity {
    const MULTIPLIER: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;
    elements(frame).fold(1, |hash: u128, (name, element, index)| {
        let declaration = std::ptr::from_ref(element).addr() as u64 ^ name.key;
        let step = u128::from(declaration) << 64 | index as u128;
        (hash.rotate_left(64) ^ step).wrapping_mul(MULTIPLIER)
    })
}
