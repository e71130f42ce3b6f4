//! Separator suppression when parsing (section 14.2.2): which separators are due, and whether an
//! occurrence that gave nothing still has a place in its sequence.

use crate::plan::{SeparatorPosition, SeparatorSuppressionPolicy};

/// How far a sequence has come.
#[derive(Clone, Copy)]
pub struct Places {
    /// `None` where the sequence has no separator.
    position: Option<SeparatorPosition>,
    suppression: SeparatorSuppressionPolicy,
    /// Whether a separator comes before the next occurrence.
    is_due: bool,
    /// Whether the last separator was for something of zero length that could have been left out.
    dangling: bool,
    /// Whether an absent occurrence may take a place that a required member could need.
    allows_contested: bool,
    took_contested: bool,
}

/// What the data shows at the cursor.
pub(crate) trait Look {
    type Stop;

    fn separator_is_next(&mut self) -> Result<bool, Self::Stop>;

    /// Whether any delimiter in scope or the end of the data is next.
    fn delimiter_is_next(&mut self) -> Result<bool, Self::Stop>;

    /// Whether the separator before the cursor is better taken for the sequence's terminator,
    /// which is spelt the same (section 12.3.2, rule 3).
    fn separator_was_terminator(&mut self) -> Result<bool, Self::Stop>;
}

/// How an attempt at an optional occurrence gave nothing for the infoset.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Nothing {
    /// It failed, and the cursor is back where it began.
    Failed,
    /// It has zero length, and any separator after it is read.
    ZeroLength,
    /// The same, and that is a value of its type. So it is known to exist, and has its place for good.
    EmptyValue,
    /// It has delimiters, but no value.
    Delimiters,
}

impl Places {
    pub const UNSEPARATED: Self = Self {
        position: None,
        suppression: SeparatorSuppressionPolicy::AnyEmpty,
        is_due: false,
        dangling: false,
        allows_contested: true,
        took_contested: false,
    };

    #[inline(always)]
    pub const fn new(position: SeparatorPosition, suppression: SeparatorSuppressionPolicy) -> Self {
        Self {
            position: Some(position),
            suppression,
            is_due: matches!(position, SeparatorPosition::Prefix),
            ..Self::UNSEPARATED
        }
    }

    #[inline(always)]
    pub(crate) fn is_separated(&self) -> bool {
        self.position.is_some()
    }

    #[inline(always)]
    pub(crate) fn is_due_before(&self) -> bool {
        self.is_due
    }

    #[inline(always)]
    pub(crate) fn is_due_after(&self) -> bool {
        matches!(self.position, Some(SeparatorPosition::Postfix))
    }

    /// Whether members are known by their place, as the standard's "positional" says.
    #[inline(always)]
    pub(crate) fn is_positional(&self) -> bool {
        self.suppression != SeparatorSuppressionPolicy::AnyEmpty
    }

    /// Whether every place has its separator, so that none may be left out.
    #[inline(always)]
    pub(crate) fn is_never_suppressed(&self) -> bool {
        self.suppression == SeparatorSuppressionPolicy::Never
    }

    /// Notes that an occurrence took a place. It `dangles` if it is optional and has zero length.
    #[inline(always)]
    pub(crate) fn advance(&mut self, dangles: bool) {
        self.dangling = dangles && (self.is_due || self.is_due_after());
        self.is_due = matches!(
            self.position,
            Some(SeparatorPosition::Prefix | SeparatorPosition::Infix)
        );
    }

    /// Notes that an infix separator was read ahead of the occurrence that it precedes.
    pub(crate) fn skip_next_separator(&mut self) {
        self.is_due = false;
    }

    pub(crate) fn position(&self) -> Option<SeparatorPosition> {
        self.position
    }

    /// Whether the sequence ends with a separator that its policy forbids.
    #[inline(always)]
    pub(crate) fn ends_badly(&self) -> bool {
        self.dangling && self.is_strict()
    }

    #[inline(always)]
    pub(crate) fn is_strict(&self) -> bool {
        self.suppression == SeparatorSuppressionPolicy::TrailingEmptyStrict
    }

    /// Under `anyEmpty`, an empty place before a required member is that of an absent occurrence,
    /// or the member's own (Table 47 lets M be 0). The first is tried first. This tells whether a
    /// sequence that then failed has the second reading left.
    #[inline(always)]
    pub(crate) fn has_second_reading(&self) -> bool {
        self.took_contested
    }

    /// The start of a sequence, for that second reading.
    pub(crate) fn for_second_reading(self) -> Self {
        Self {
            allows_contested: false,
            ..self
        }
    }

    /// Whether the data shows a place of zero length at the cursor: the absent representation
    /// (section 9.2.4), rather than no representation at all.
    #[inline(always)]
    pub(crate) fn holds_place<L: Look>(
        &self,
        look: &mut L,
        precedes_required: bool,
    ) -> Result<bool, L::Stop> {
        if !self.is_separated() {
            return Ok(false);
        }
        // What is not potentially trailing keeps its place even at the start of a sequence.
        let is_kept = precedes_required && self.is_positional() && !self.is_due_after();
        match self.is_due || is_kept {
            true => look.delimiter_is_next(),
            false => look.separator_is_next(),
        }
    }

    /// Whether an absent occurrence may have the place at the cursor.
    #[inline(always)]
    pub(crate) fn grants_place(&mut self, precedes_required: bool) -> bool {
        if !precedes_required || self.is_positional() || !self.is_separated() {
            return true;
        }
        self.took_contested = self.allows_contested;
        self.allows_contested
    }

    /// Whether an optional occurrence that gave nothing is absent, and so has a place. If it is
    /// not, the cursor must go back to before its separator.
    #[inline(always)]
    pub(crate) fn is_absent<L: Look>(
        &mut self,
        look: &mut L,
        nothing: Nothing,
        precedes_required: bool,
    ) -> Result<bool, L::Stop> {
        let is_shown = match nothing {
            Nothing::Delimiters => true,
            Nothing::ZeroLength | Nothing::EmptyValue if self.is_due_after() => true,
            Nothing::ZeroLength | Nothing::EmptyValue | Nothing::Failed => {
                self.holds_place(look, precedes_required)?
                    && !(self.is_due && look.separator_was_terminator()?)
            }
        };
        Ok(is_shown && self.grants_place(precedes_required && nothing != Nothing::EmptyValue))
    }
}
