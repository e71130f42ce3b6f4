//! Initiators, terminators and separators (sections 12.2 and 14.2).

use super::charset;
use super::facts::Scanning;
use crate::diagnostic::Checked;
use crate::literal::{self, Piece, Role};
use crate::plan::*;
use crate::property::{Lookup, Property, is_expression};

/// The delimiter in `property`, or `None` if that is empty.
pub(super) fn plan<'p>(
    lookup: &mut Lookup<'_, 'p>,
    property: Property,
    role: Role,
) -> Checked<Option<&'p Delimiter<'p>>> {
    let is_computed = is_expression(lookup.text(property)?);
    let literals = lookup.computable(property, SimpleType::String, |text| {
        let list = literal::parse_list(text)?;
        if is_computed && list.is_empty() {
            return Err("an expression cannot give an empty delimiter; use `%ES;`".to_owned());
        }
        literal::check_delimiter(&list, role).map(|()| text)
    })?;
    match literals {
        Prop::Const("") => Ok(None),
        _ => from_literals(lookup, literals).map(Some),
    }
}

/// A list of literals, known to be valid, with the properties that matching and writing it need.
pub(super) fn from_literals<'p>(
    lookup: &mut Lookup<'_, 'p>,
    literals: Prop<'p, &'p str>,
) -> Checked<&'p Delimiter<'p>> {
    let charset = charset::plan(lookup);
    let ignore_case = lookup.yes(Property::IgnoreCase);
    let writes_new_line = match literals {
        Prop::Const(_) => {
            (constant_list(literals).first()).is_some_and(|first| first.contains(&Piece::NewLine))
        }
        Prop::Computed(_) => lookup.optional(Property::OutputNewLine).is_some(),
    };
    let new_line = writes_new_line.then(|| new_line(lookup)).transpose();
    Ok(lookup.alloc(Delimiter {
        literals,
        charset: charset?,
        ignore_case: ignore_case?,
        new_line: new_line?,
        cache: lookup.cache(),
    }))
}

fn new_line<'p>(lookup: &mut Lookup<'_, 'p>) -> Checked<Prop<'p, &'p str>> {
    lookup.computable(Property::OutputNewLine, SimpleType::String, |text| {
        literal::parse_new_line(text).map(|_| text)
    })
}

/// Reports an `outputNewLine` that could never be written, even where no delimiter needs it.
pub(super) fn check_new_line(lookup: &mut Lookup<'_, '_>) {
    if let Some(found) = lookup.peek(Property::OutputNewLine)
        && found.value.is_empty()
        && let Err(cause) = literal::parse_new_line(found.value)
    {
        lookup.invalid(Property::OutputNewLine, cause);
    }
}

/// The literals of a constant delimiter, and none of a computed one.
fn constant_list(literals: Prop<'_, &str>) -> Vec<Vec<Piece>> {
    match literals {
        Prop::Const(text) => literal::parse_list(text).unwrap_or_default(),
        Prop::Computed(_) => Vec::new(),
    }
}

/// Checks a group's separator or terminator against the delimited elements that look for it.
pub(super) fn check_scanned(
    lookup: &mut Lookup<'_, '_>,
    property: Property,
    delimiter: Option<&Delimiter<'_>>,
    scanning: Scanning,
) {
    if let Some(message) = escape_conflict(lookup, property, delimiter, scanning) {
        lookup.error(property, message);
    }
}

/// The same for an element's terminator, where Daffodil lets a conflict pass.
pub(super) fn check_own_terminator(
    lookup: &mut Lookup<'_, '_>,
    terminator: Option<&Delimiter<'_>>,
    scanning: Scanning,
) {
    if let Some(message) = escape_conflict(lookup, Property::Terminator, terminator, scanning) {
        lookup.tolerate(lookup.origin_of(Property::Terminator), message);
    }
}

/// Reports a delimiter that scanning would find everywhere, and describes one that it could take
/// for an escape (section 13.2.1, as corrected).
fn escape_conflict(
    lookup: &mut Lookup<'_, '_>,
    property: Property,
    delimiter: Option<&Delimiter<'_>>,
    scanning: Scanning,
) -> Option<String> {
    let delimiter = delimiter.filter(|_| scanning.active)?;
    let (name, list) = (property.name(), constant_list(delimiter.literals));
    if literal::check_delimiter(&list, Role::ScannedTerminator).is_err() {
        let message = format!(
            "`{name}` can match zero-length data, so a delimited element inside cannot look for it"
        );
        lookup.tolerate(lookup.origin_of(property), message);
    }
    let begins_one =
        |escape: &char| (list.iter()).any(|pieces| pieces.first() == Some(&Piece::Char(*escape)));
    let escape = scanning.escapes().find(begins_one)?;
    Some(format!(
        "`{name}` cannot begin with {escape:?}, which is an escape or escape-escape character of \
         an element that it delimits"
    ))
}

/// `emptyValueDelimiterPolicy` or `nilValueDelimiterPolicy`, which only delimiters give a meaning.
pub(super) fn policy(
    lookup: &mut Lookup<'_, '_>,
    property: Property,
    framing: &Framing<'_>,
) -> Checked<DelimiterPolicy> {
    if framing.initiator.is_none() && framing.terminator.is_none() {
        return Ok(DelimiterPolicy::Both);
    }
    let policy = lookup.keyword(property)?;
    let is_missing = match policy {
        DelimiterPolicy::Initiator => framing.initiator.is_none(),
        DelimiterPolicy::Terminator => framing.terminator.is_none(),
        DelimiterPolicy::None | DelimiterPolicy::Both => false,
    };
    if is_missing {
        let (name, word) = (property.name(), policy.word());
        let message = format!("`{name}` is `{word}`, but the element has no {word}");
        lookup.tolerate(lookup.origin_of(property), message);
    }
    Ok(policy)
}
