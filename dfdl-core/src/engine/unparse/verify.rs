//! Reading back a written document, and comparing it with the value that it was written from.
//!
//! The data is parsed to a generic value, since the user's type may borrow for longer than the data lives.

use dfdl_model::value::{Value, compare};

use super::document::Document;
use crate::base::error::{Error, ErrorKind, quote};
use crate::engine::parse::{Extent, parse_root};
use crate::engine::reflect::{GenericField, Target};
use crate::plan::{Arena, Group, GroupKind, Link, Member};
use crate::state::options::Options;
use crate::state::run::{path_of, root_member};
use crate::state::view::{Content, Frame, Scope, View};

/// Fails unless the first `bits` bits of `data` parse to `written`.
#[inline(never)]
pub(crate) fn verify(
    written: Content<'_>,
    data: &[u8],
    bits: u64,
    options: &Options,
) -> Result<(), Error> {
    let options = Options {
        validate: false,
        tracer: None,
        bit_len: Some(bits),
        ..options.clone()
    };
    let arena = Arena::new();
    let group = fully_linked(&[written], &arena).unwrap_or(written.group);
    let holder = root_member(group);
    let mut read = GenericField::new(&holder, 0);
    parse_root(data, Some(data), &options, Extent::Whole, group, &mut read).map_err(unreadable)?;
    Document(written).show(|root| same_occurrence(root, View::Complex(written), read.view()))
}

/// A copy of the plan of these values, if it or a plan inside it lacks a link. A member whose type
/// depends on a type parameter has none, and only its values know its plan.
fn fully_linked<'p>(values: &[Content<'p>], arena: &'p Arena) -> Option<&'p Group<'p>> {
    let (group, mut members) = (values.first()?.group, None);
    for (position, member) in group.members.iter().enumerate() {
        if member
            .element
            .is_some_and(|element| element.simple.is_some())
        {
            continue;
        }
        let views = values.iter().flat_map(|value| {
            (0..value.count(position)).map(move |index| value.get(position, index))
        });
        let inner: Vec<_> = views
            .filter_map(|view| match view {
                View::Complex(content) => Some(content),
                _ => None,
            })
            .collect();
        let own = inner.first().filter(|_| member.content.group().is_none());
        if let Some(plan) = fully_linked(&inner, arena).or(own.map(|content| content.group)) {
            let members = members.get_or_insert_with(|| arena.alloc_slice_copy(group.members));
            members[position].content = Link::Loaded(plan);
        }
    }
    let (members, cache) = (members?, arena.cache());
    Some(arena.alloc(Group {
        members,
        cache,
        ..*group
    }))
}

fn unreadable(cause: Error) -> Error {
    let kind = match cause.kind() {
        ErrorKind::Parse => ErrorKind::Unparse,
        other => other,
    };
    let mut error = Error::new(kind, "what was written does not read back")
        .at(cause.path().to_owned(), cause.bit_offset());
    error.add_cause("parsing it failed".to_owned(), cause);
    error
}

fn differs(frame: &Frame<'_>, message: String) -> Error {
    Error::new(ErrorKind::Unparse, message).at(path_of(frame), None)
}

fn same_occurrence(frame: &Frame<'_>, written: View<'_>, read: View<'_>) -> Result<(), Error> {
    match (&written, &read) {
        // Nothing is stored where the default is written.
        (View::Blank, _) | (View::Nil, View::Nil) => Ok(()),
        (&View::Complex(written), &View::Complex(read)) => same_content(frame, written, read),
        (View::Simple(written), View::Simple(read)) if is_same_value(frame, written, read) => {
            Ok(())
        }
        _ => Err(differs(
            frame,
            format!("{} reads back as {}", show(&written), show(&read)),
        )),
    }
}

fn is_same_value(frame: &Frame<'_>, written: &Value<'_>, read: &Value<'_>) -> bool {
    // An enumeration whose conversion the plan lacks is read as its integer in the data.
    if let (Value::Str(_), &Value::Int(number), Scope::Member { owner, .. }) =
        (written, read, frame.scope)
    {
        return owner.and_then(|(owner, at)| owner.rep_value(at, written)) == Some(number);
    }
    let is_nan = |value| compare(value, value).is_none();
    compare(written, read).map_or_else(|| is_nan(written) && is_nan(read), |order| order.is_eq())
}

fn same_content(frame: &Frame<'_>, written: Content<'_>, read: Content<'_>) -> Result<(), Error> {
    let members = written.group.members;
    let positions = match (written.group.kind, written.branch(), read.branch()) {
        (GroupKind::Sequence { .. }, ..) => 0..members.len(),
        (_, branch, same) if branch == same => branch..branch + 1,
        (_, branch, other) => {
            let (branch, other) = (members[branch].name.local, members[other].name.local);
            let message = format!("the branch `{branch}` reads back as the branch `{other}`");
            return Err(differs(frame, message));
        }
    };
    for position in positions.filter(|&position| is_written_as_stored(&members[position])) {
        let member = &members[position];
        // Required occurrences that are missing are written as defaults.
        let least = member
            .element
            .map_or(0, |element| element.defaulted_count());
        let counts = [written.count(position).max(least), read.count(position)];
        for index in 0..counts[0].max(counts[1]) {
            let frame = Frame {
                parent: Some(frame),
                scope: Scope::Member {
                    member,
                    index,
                    owner: Some((written, position)),
                },
            };
            let (written, read) = (written.get(position, index), read.get(position, index));
            if index >= counts[0] {
                let message = format!("an absent element reads back as {}", show(&read));
                return Err(differs(&frame, message));
            }
            same_occurrence(&frame, written, read)?;
        }
    }
    Ok(())
}

fn is_written_as_stored(member: &Member<'_>) -> bool {
    !member.hidden
        && member.element.is_none_or(|element| {
            element.input_value().is_none()
                && element.simple.is_none_or(|simple| !simple.is_computed())
        })
}

fn show(view: &View<'_>) -> String {
    match view {
        View::Blank | View::Invalid(_) => "absent".to_owned(),
        View::Nil => "nil".to_owned(),
        View::Simple(value) => quote(&value.to_string()),
        View::Complex(_) => "an element with content".to_owned(),
    }
}
