//! Trimming a pad character that is one byte (section 13.2, `textTrimKind`).

use std::ops::Range;

use crate::plan::Justification;

impl Sides {
    #[inline(always)]
    pub const fn of(justification: Justification) -> Self {
        Self {
            left: !matches!(justification, Justification::Left),
            right: !matches!(justification, Justification::Right),
        }
    }
}

/// The sides of a value that have padding.
#[derive(Clone, Copy)]
pub(crate) struct Sides {
    pub left: bool,
    pub right: bool,
}

/// The part of `content` that is not padding.
#[inline(always)]
pub(crate) fn trimmed(content: &[u8], pad: u8, sides: Sides) -> Range<usize> {
    let (mut start, mut end) = (0, content.len());
    while sides.left && start < end && content[start] == pad {
        start += 1;
    }
    if sides.right {
        // Fixed-width text is often mostly padding.
        while end - start >= 8 && content[end - 8..end] == [pad; 8] {
            end -= 8;
        }
        while end > start && content[end - 1] == pad {
            end -= 1;
        }
    }
    start..end
}
