//! Refusing a schema in which a few lines stand for more members than any value could hold.
//!
//! A type that uses another twice, which uses a third twice, and so on, doubles with each step.

use crate::schema::model::{Content, Group, Schema, Term};
use crate::{Error, ErrorKind};

const MOST_MEMBERS: u64 = 4_000_000;

/// The members of a group, counted in three ways.
#[derive(Clone, Copy, Default)]
struct Size {
    /// Its own and those of its nested groups.
    own: u64,
    /// Those in one occurrence of each required element too, in the largest branch of a choice.
    required: u64,
    /// The same with every required occurrence, all of which are written if the group is hidden.
    written: u64,
}

pub(super) fn check(schema: &Schema<'_>) -> Result<(), Error> {
    let mut sizes = Vec::with_capacity(schema.groups.len());
    for group in &schema.groups {
        let size = of_group(schema, group, &sizes);
        if size.own.max(size.required) > MOST_MEMBERS {
            let message = format!(
                "the schema is too large to load: with the types and groups that it uses, one group needs over {MOST_MEMBERS} members"
            );
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        sizes.push(size);
    }
    Ok(())
}

/// `sizes` has those of the groups inside this one.
fn of_group(schema: &Schema<'_>, group: &Group<'_>, sizes: &[Size]) -> Size {
    let join = if group.is_choice {
        u64::max
    } else {
        u64::saturating_add
    };
    group.members.iter().fold(Size::default(), |sum, member| {
        let (inner, times) = match member.term {
            Term::Group(id) => (sizes[id.0], 1),
            Term::Element(id) => match schema[id].content {
                Content::Complex { group, .. } => (
                    Size {
                        own: 0,
                        ..sizes[group.0]
                    },
                    schema[id].min_occurs,
                ),
                Content::Simple(_) => (Size::default(), schema[id].min_occurs),
            },
        };
        let written = inner.written.saturating_add(1).saturating_mul(times);
        let required = match member.hidden {
            true => written,
            false => 1 + inner.required * times.min(1),
        };
        Size {
            own: sum.own + 1 + inner.own,
            required: join(sum.required, required),
            written: join(sum.written, written),
        }
    })
}
