//! How a narrow routine finds its content.

use super::Narrow;
use crate::engine::parse::Parser;
use crate::plan::{Element, Length};
use crate::value::delimiter::InScope;
use crate::value::regex;

pub(super) trait Extent {
    /// The content at the start of `rest`, which is all the data in view.
    fn content<'d>(
        parser: &Parser<'_, '_>,
        narrow: &Narrow,
        element: &Element,
        scope: &InScope<'_>,
        rest: &'d [u8],
    ) -> Option<&'d [u8]>;
}

/// A constant length.
pub(super) struct Fixed;

impl Extent for Fixed {
    #[inline(always)]
    fn content<'d>(
        _: &Parser<'_, '_>,
        narrow: &Narrow,
        _: &Element,
        _: &InScope<'_>,
        rest: &'d [u8],
    ) -> Option<&'d [u8]> {
        rest.get(..usize::try_from(narrow.bits / 8).ok()?)
    }
}

/// A length from an expression or a prefix, to which the caller has narrowed the data.
pub(super) struct Given;

impl Extent for Given {
    #[inline(always)]
    fn content<'d>(
        _: &Parser<'_, '_>,
        _: &Narrow,
        _: &Element,
        _: &InScope<'_>,
        rest: &'d [u8],
    ) -> Option<&'d [u8]> {
        Some(rest)
    }
}

/// Up to a delimiter.
pub(super) struct Delimited;

impl Extent for Delimited {
    #[inline(always)]
    fn content<'d>(
        parser: &Parser<'_, '_>,
        _: &Narrow,
        _: &Element,
        scope: &InScope<'_>,
        rest: &'d [u8],
    ) -> Option<&'d [u8]> {
        let length = if scope.is_empty() {
            rest.len()
        } else {
            scope.span(rest)
        };
        before_delimiter(parser, scope, rest, length)
    }
}

/// Up to a delimiter, where no escape character comes first.
pub(super) struct Escapable;

impl Extent for Escapable {
    #[inline(always)]
    fn content<'d>(
        parser: &Parser<'_, '_>,
        narrow: &Narrow,
        _: &Element,
        scope: &InScope<'_>,
        rest: &'d [u8],
    ) -> Option<&'d [u8]> {
        let mut stops = *scope.stops();
        // No delimiter may begin with either character.
        let known = |own| {
            parser
                .run
                .known_ascii(own)
                .filter(|&own| !scope.stops().contains(own))
        };
        stops.insert(known(narrow.escape?)?);
        if let Some(other) = narrow.escape_escape {
            known(other)?;
        }
        before_delimiter(parser, scope, rest, stops.span_before(rest))
    }
}

/// The first `length` bytes, if a delimiter or the end of the data follows them.
#[inline(always)]
fn before_delimiter<'d>(
    parser: &Parser<'_, '_>,
    scope: &InScope<'_>,
    rest: &'d [u8],
    length: usize,
) -> Option<&'d [u8]> {
    let (content, after) = rest.split_at_checked(length)?;
    let is_end = match after.first() {
        Some(&byte) => {
            scope.is_sure(byte) || is_delimiter(parser, scope, parser.pos + 8 * length as u64)
        }
        None => !parser.open,
    };
    is_end.then_some(content)
}

#[inline(never)]
fn is_delimiter(parser: &Parser<'_, '_>, scope: &InScope<'_>, at: u64) -> bool {
    scope.is_at(parser.window(), at) && !(parser.open && parser.run.starved.get())
}

/// What a `lengthPattern` matches.
pub(super) struct Matched;

impl Extent for Matched {
    #[inline(always)]
    fn content<'d>(
        parser: &Parser<'_, '_>,
        narrow: &Narrow,
        element: &Element,
        _: &InScope<'_>,
        rest: &'d [u8],
    ) -> Option<&'d [u8]> {
        let Length::Pattern(pattern) = element.length else {
            return None;
        };
        let limits = &parser.run.options.limits;
        let matched = regex::match_length(
            pattern,
            narrow.codec,
            parser.data,
            parser.pos,
            parser.end,
            limits,
        )
        .ok()?;
        parser.run.budget.spend(matched.work).ok()?;
        let bits = matched.bits.filter(|_| !(matched.hit_end && parser.open))?;
        rest.get(..(bits / 8) as usize)
    }
}
