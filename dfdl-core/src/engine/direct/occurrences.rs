//! Parsing separators, optional elements, arrays and choices (sections 14.2, 15 and 16).

use std::sync::OnceLock;

use super::reader::{Place, Progress};
use super::{ByteLiterals, Delimiters, Reader, Step, Stop, defer_if, known};
use crate::plan::{Member, SeparatorPosition, SeparatorSuppressionPolicy};
use crate::state::run::is_potentially_trailing;
use crate::value::delimiter::{Look, Nothing, Places};

/// How many occurrences of one array may consume no data before the general parser, which counts
/// them against its limit, takes over.
const FREE_EMPTIES: usize = 16;

/// Parses the occurrences of a member, and keeps them.
pub(super) trait Gather<'a, 'l> {
    type Item;

    /// It is told whether the occurrence is a point of uncertainty, and how many were kept.
    fn item(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        optional: bool,
        kept: usize,
    ) -> Step<Self::Item>;

    /// It is told how many bytes are left.
    fn keep(&mut self, item: Self::Item, left: usize) -> Step<()>;
}

/// The separator of a sequence that is being parsed.
pub struct Separated<'s> {
    delimiter: Option<&'s ByteLiterals>,
    places: Places,
    /// The delimiters around the sequence.
    outer: &'s Delimiters<'s>,
}

/// The data at the cursor, as the rules of [`Places`] ask about it.
struct AtPlace<'p, 'a, 'l> {
    reader: &'p Reader<'a, 'l>,
    delimiter: Option<&'p ByteLiterals>,
    outer: &'p Delimiters<'p>,
    /// The data from the separator before the cursor on.
    outside: &'p [u8],
}

impl Look for AtPlace<'_, '_, '_> {
    type Stop = Stop;

    #[inline(always)]
    fn separator_is_next(&mut self) -> Step<bool> {
        Ok(self
            .reader
            .find(known(self.delimiter)?, self.outer)?
            .is_some())
    }

    #[inline(always)]
    fn delimiter_is_next(&mut self) -> Step<bool> {
        let Place { rest, open, .. } = self.reader.place;
        Ok(known(self.delimiter)?.find(rest, open)?.is_some()
            || rest.is_empty()
            || self.outer.is_at(rest, open)?)
    }

    #[inline(always)]
    fn separator_was_terminator(&mut self) -> Step<bool> {
        defer_if(self.outer.may_begin(self.outside)).map(|()| false)
    }
}

/// The places before a nested group's separator and, if that was there, after it.
pub struct Opened<'a> {
    outside: Place<'a>,
    inside: Option<Progress>,
}

/// How many occurrences there may be.
#[derive(Clone, Copy)]
pub struct Bounds {
    /// So many are no points of uncertainty.
    pub certain: usize,
    /// So many are kept even if they are empty.
    pub required: usize,
    pub most: usize,
    /// Whether the first that is kept is the last, as for an `Option` that is `parsed`.
    pub single: bool,
    pub is_complex: bool,
    /// Whether a later member may be one that always has a place.
    pub may_precede_required: bool,
    /// What each occurrence starts with, before anything else can happen.
    pub initiator: Option<&'static ByteLiterals>,
}

impl Bounds {
    #[inline(always)]
    pub const fn exactly(count: usize) -> Self {
        Self {
            certain: count,
            required: count,
            most: count,
            single: false,
            is_complex: false,
            may_precede_required: false,
            initiator: None,
        }
    }
}

impl<'s> Separated<'s> {
    pub const NONE: Self = Self {
        delimiter: None,
        places: Places::UNSEPARATED,
        outer: Delimiters::NONE,
    };

    #[inline(always)]
    pub fn new(
        delimiter: &'s ByteLiterals,
        position: SeparatorPosition,
        suppression: SeparatorSuppressionPolicy,
        outer: &'s Delimiters<'s>,
    ) -> Self {
        Self {
            delimiter: Some(delimiter),
            places: Places::new(position, suppression),
            outer,
        }
    }

    #[inline(always)]
    fn leading(&self) -> Option<&'s ByteLiterals> {
        self.delimiter.filter(|_| self.places.is_due_before())
    }

    #[inline(always)]
    fn trailing(&self) -> Option<&'s ByteLiterals> {
        self.delimiter.filter(|_| self.places.is_due_after())
    }

    /// Reads the separator that is due before a required occurrence.
    #[inline(always)]
    pub fn before(&self, reader: &mut Reader<'_, '_>) -> Step<()> {
        match self.leading() {
            Some(delimiter) => reader.expect(delimiter, self.outer),
            None => Ok(()),
        }
    }

    #[inline(always)]
    pub fn after(&mut self, reader: &mut Reader<'_, '_>) -> Step<()> {
        if let Some(delimiter) = self.trailing() {
            reader.expect(delimiter, self.outer)?;
        }
        self.places.advance(false);
        Ok(())
    }

    /// Both, where the separator is not postfix.
    #[inline(always)]
    pub fn lead(&mut self, reader: &mut Reader<'_, '_>) -> Step<()> {
        self.before(reader)?;
        self.places.advance(false);
        Ok(())
    }

    #[inline(always)]
    fn at_place<'p, 'a, 'l>(
        &self,
        reader: &'p Reader<'a, 'l>,
        outside: &'p [u8],
    ) -> AtPlace<'p, 'a, 'l>
    where
        's: 'p,
    {
        AtPlace {
            reader,
            delimiter: self.delimiter,
            outer: self.outer,
            outside,
        }
    }

    /// Reads up to a nested group, whose separator may be left out when it has zero length (section
    /// 14.2.2.3). With none, the group is given no data and no delimiters.
    #[inline(never)]
    pub fn open_group<'a, 'e>(
        &self,
        reader: &mut Reader<'a, '_>,
        member: &Member,
        delimiters: &'e Delimiters<'e>,
    ) -> Step<(Opened<'a>, &'e Delimiters<'e>)> {
        let outside = reader.place;
        match self.before(reader) {
            Err(Stop::Failed) if self.may_suppress(member) => {
                reader.enter(0)?;
                Ok((
                    Opened {
                        outside,
                        inside: None,
                    },
                    Delimiters::NONE,
                ))
            }
            outcome => outcome.map(|()| {
                (
                    Opened {
                        outside,
                        inside: Some(reader.progress()),
                    },
                    delimiters,
                )
            }),
        }
    }

    #[inline(never)]
    pub fn close_group<'a>(
        &mut self,
        reader: &mut Reader<'a, '_>,
        member: &Member,
        opened: &Opened<'a>,
    ) -> Step<()> {
        if let Some(inside) = opened.inside {
            if reader.progress() != inside || !self.may_suppress(member) {
                return self.after(reader);
            }
            if self
                .places
                .holds_place(&mut self.at_place(reader, &[]), false)?
            {
                self.after(reader)?;
                return defer_if(!self.places.is_positional() || self.places.is_strict());
            }
        }
        reader.leave(opened.outside);
        Ok(())
    }

    fn may_suppress(&self, member: &Member) -> bool {
        !self.places.is_never_suppressed() && is_potentially_trailing(member)
    }

    /// Whether the next bytes alone show that a member has no occurrences.
    #[inline(always)]
    pub(super) fn has_none(&self, reader: &Reader<'_, '_>, bounds: &Bounds) -> bool {
        let Place { rest, open, .. } = reader.place;
        let is_ruled_out = || match self.delimiter {
            Some(_) if self.places.is_never_suppressed() => false,
            Some(_) => self
                .leading()
                .is_some_and(|delimiter| delimiter.is_ruled_out(rest, open)),
            None => bounds
                .initiator
                .is_some_and(|delimiter| delimiter.is_not_next(rest, open)),
        };
        bounds.most == 0 || bounds.certain == 0 && is_ruled_out()
    }

    /// Parses the occurrences of one element, and gives how many are kept.
    #[inline(always)]
    pub(super) fn gather<'a, 'l>(
        &mut self,
        reader: &mut Reader<'a, 'l>,
        bounds: Bounds,
        into: &mut impl Gather<'a, 'l>,
    ) -> Step<usize> {
        let (mut places, mut kept) = (0, 0);
        while places < bounds.most && !(bounds.single && kept == 1) {
            let (outside, optional) = (reader.place, places >= bounds.certain);
            match self.before(reader) {
                Err(Stop::Failed) if optional => return self.end_early(kept),
                outcome => outcome?,
            }
            let (inside, before, mut is_empty) = (reader.progress(), self.places, false);
            let outcome = reader.attempt_if(
                optional,
                #[inline(always)]
                |reader| {
                    let value = into.item(reader, optional, kept)?;
                    is_empty = reader.progress() == inside;
                    self.after(reader).map(|()| value)
                },
            )?;
            places += 1;
            match outcome {
                Some(value) if !(is_empty && optional) => {
                    if is_empty && reader.progress() == outside.progress() {
                        defer_if(places > FREE_EMPTIES)?;
                        reader.spend(0)?;
                    }
                    into.keep(value, reader.left())?;
                    kept += 1;
                }
                outcome => {
                    let has_trailing = outcome.is_some() && self.trailing().is_some();
                    let may_be_kept = kept < bounds.required
                        || bounds.is_complex && (has_trailing || self.delimiter.is_none());
                    defer_if(outcome.is_some() && may_be_kept)?;
                    self.places = before;
                    let nothing = outcome.map_or(Nothing::Failed, |_| Nothing::ZeroLength);
                    let look = &mut self.at_place(reader, outside.rest);
                    if kept < bounds.required
                        || !self
                            .places
                            .is_absent(look, nothing, bounds.may_precede_required)?
                    {
                        reader.place = outside;
                        return self.end_early(kept);
                    }
                    // The general routines know what follows, and can read a sequence twice.
                    let is_contested = bounds.may_precede_required
                        && !(before.is_positional() && before.is_due_before());
                    defer_if(is_contested || before.is_strict())?;
                    match has_trailing {
                        true => self.places.advance(false),
                        false => self.after(reader)?,
                    }
                }
            }
        }
        Ok(kept)
    }

    /// Ends an array short of its bound, which needs more separators where they are never suppressed.
    #[inline(always)]
    fn end_early(&self, kept: usize) -> Step<usize> {
        defer_if(self.places.is_never_suppressed())?;
        Ok(kept)
    }
}

/// Tries the branches of a choice in order.
#[inline(always)]
pub fn choose<'a, 'l, T>(
    reader: &mut Reader<'a, 'l>,
    branches: std::ops::Range<usize>,
    mut branch: impl FnMut(&mut Reader<'a, 'l>, usize) -> Step<T>,
) -> Step<T> {
    for index in branches {
        if let Some(value) = reader.attempt_if(
            true,
            #[inline(always)]
            |reader| branch(reader, index),
        )? {
            return Ok(value);
        }
    }
    Err(Stop::Failed)
}

/// Whether a component's discriminator may be evaluated first, which only its whole plan tells.
pub struct EarlyDiscriminator(OnceLock<bool>);

impl EarlyDiscriminator {
    #[expect(clippy::new_without_default, reason = "it is only ever a static")]
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// Fails if the discriminator is false, unless another one `is_inside`.
    #[inline]
    pub fn check(&self, holds: Step<bool>, is_inside: fn() -> bool) -> Step<()> {
        match holds {
            Ok(false) if !*self.0.get_or_init(is_inside) => Err(Stop::Failed),
            _ => Ok(()),
        }
    }
}
