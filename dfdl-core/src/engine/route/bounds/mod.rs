//! What a format shows of where each record ends, whether or not the record's values are right.
//!
//! This much is settled from the plan. The parser applies it to data, in `parse/recovery.rs`.

mod ending;
mod size;

pub(crate) use ending::{Ending, EscapedField};
pub(crate) use size::{Size, Sizes, has_own_length};

use crate::plan::{BitOrder, Member, Separator};

/// The ways to find the end of a record: an item of an array, or a whole message.
pub(crate) struct RecordBounds<'p> {
    /// The size of one record, where constants or the lengths in the record give it.
    pub size: Option<Size>,
    /// The sizes of its parts.
    pub parts: Sizes,
    /// The delimiter to scan for where the size is unknown, or does not lead to a delimiter.
    pub ending: Option<Ending<'p>>,
    /// A field whose escapes can hide that delimiter.
    pub escaped: Option<EscapedField<'p>>,
}

impl<'p> RecordBounds<'p> {
    /// The bounds of the occurrences of `record`, which may have a separator with a bit order.
    pub fn of(
        record: &Member<'p>,
        separator: Option<(&'p Separator<'p>, BitOrder)>,
    ) -> Option<Self> {
        let parts = Sizes::within(record);
        let (size, ending) = (parts.of_occurrence(record), Ending::of(record, separator));
        (size.is_some() || ending.is_some()).then(|| Self {
            size,
            parts,
            ending,
            escaped: EscapedField::first_in(record),
        })
    }

    /// Whether what follows a found end may be more of the same record.
    pub fn can_end_early(&self) -> bool {
        self.size.is_none() && self.ending.is_some_and(|ending| ending.is_shared)
    }

    /// How the next record is found, for people.
    #[cfg(feature = "converter")]
    pub fn describe(&self) -> String {
        use crate::plan::Prop;
        match (
            self.size,
            self.ending.map(|ending| ending.delimiter.literals),
        ) {
            (Some(Size::Fixed { bits, .. }), _) => {
                format!("their size of {}", crate::base::error::size(bits))
            }
            (_, Some(Prop::Const(literals))) => format!("the delimiter `{literals}`"),
            (_, Some(Prop::Computed(expression))) => format!("the delimiter `{}`", expression.text),
            (_, None) => "the lengths in them".to_owned(),
        }
    }
}
