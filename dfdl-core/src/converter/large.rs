//! Converts a document with one large array in small memory, an item at a time.

use std::io::{Read, Write};

use dfdl_model::value::Value;

use super::Tally;
use crate::fault::{Halt, Res};
use crate::infoset::Reader;
use crate::infoset::build::Make;
use crate::infoset::reader::made;
use crate::infoset::walk::Walker;
use crate::reflect::{Complex, Content, Fields, One, Slot, Target, View};
use crate::stream::{Level, RawItemWriter, RawItems, Route};
use crate::{DfdlParse, Error, ErrorKind, Options};

/// With no walker, nothing is written.
pub(super) fn parse<T: DfdlParse<'static>>(
    route: &Route,
    input: &mut dyn Read,
    mut walker: Option<Walker<'_>>,
    options: &Options,
    tally: &mut Tally,
) -> Result<(), Error> {
    let mut header = One::<T, Complex>::NEW;
    let mut items = RawItems::start(route.clone(), input, options.clone(), &mut header)?;
    let header = content(&header)?;
    if let Some(walker) = &mut walker {
        walker.start_document(header);
        write_header(walker, &route.levels, header)?;
    }

    let array = route.array().member();
    let (mut total, mut more) = (0, true);
    while more {
        with_array::<T>(route, &mut |slot| {
            let read = items.read(input, header, slot);
            tally.add(items.findings.drain(..));
            more = slot.count() > 0;
            if let Some(walker) = walker.as_mut().filter(|_| more) {
                if total == 0 {
                    walker.syntax.start_array(&mut walker.out, &array.name);
                }
                (0..slot.count())
                    .try_for_each(|index| walker.occurrence(array, slot.get(index)))?;
            }
            total += slot.count();
            read
        })?;
    }

    let mut document = One::<T, Complex>::NEW;
    items.finish(input, header, &mut document)?;
    tally.add(items.findings.drain(..));
    let Some(walker) = &mut walker else {
        return Ok(());
    };
    if total > 0 {
        walker.syntax.end_array(&mut walker.out);
    }
    write_trailer(walker, &route.levels, content(&document)?)?;
    walker.end_document(header)
}

fn content<'v>(document: &'v dyn Target<'static>) -> Result<Content<'v>, Error> {
    match document.view() {
        View::Complex(content) => Ok(content),
        _ => Err(Error::new(ErrorKind::Parse, "the document has no content")),
    }
}

fn write_header(
    walker: &mut Walker<'_>,
    levels: &[Level],
    content: Content<'_>,
) -> Result<(), Error> {
    let (level, below) = (&levels[0], &levels[1..]);
    walker.members(content, 0..level.position)?;
    if below.is_empty() {
        return Ok(());
    }
    if level.member().element.is_some() {
        walker
            .syntax
            .start_complex(&mut walker.out, &level.member().name);
    }
    write_header(walker, below, level.inner(content))
}

fn write_trailer(
    walker: &mut Walker<'_>,
    levels: &[Level],
    content: Content<'_>,
) -> Result<(), Error> {
    let (level, below) = (&levels[0], &levels[1..]);
    if !below.is_empty() {
        write_trailer(walker, below, level.inner(content))?;
        if level.member().element.is_some() {
            walker
                .syntax
                .end_complex(&mut walker.out, &level.member().name);
        }
    }
    walker.members(content, level.position + 1..level.group.members.len())
}

pub(super) fn unparse<T: DfdlParse<'static>>(
    route: &Route,
    reader: Reader<'static>,
    input: &mut dyn Read,
    output: &mut dyn Write,
    options: &Options,
    tally: &mut Tally,
) -> Result<(), Error> {
    let (mut builder, mut entered) = (reader.builder(input, &[])?, Vec::new());
    let header: T = made(&mut |make| builder.header(route, make, &mut entered))?;
    let header = Content::of(&header);
    let above = &route.levels[..route.levels.len() - 1];
    let sequence = above
        .iter()
        .fold(header, |content, level| level.inner(content));

    let mut items = RawItemWriter::start(route.clone(), options, header)?;
    with_array::<T>(route, &mut |slot| {
        builder.items(route.array(), slot, &mut |item| {
            tally.add(items.write(output, header, &Item { item, sequence })?);
            Ok(())
        })
    })?;
    let document: T = made(&mut |make| builder.trailer(route, &entered, header, make))?;
    tally.add(items.finish(output, Content::of(&document))?);
    Ok(())
}

/// One item, shown at any index of its array.
struct Item<'i> {
    item: &'i dyn Target<'static>,
    sequence: Content<'i>,
}

impl Fields for Item<'_> {
    fn count(&self, _member: usize) -> usize {
        usize::MAX
    }

    fn get(&self, _member: usize, _index: usize) -> View<'_> {
        self.item.view()
    }

    fn rep_value(&self, member: usize, logical: &Value<'_>) -> Option<i128> {
        self.sequence.rep_value(member, logical)
    }
}

type UseSlot<'u> = &'u mut dyn FnMut(&mut dyn Slot<'static>) -> Result<(), Error>;

/// Lends an empty slot of the array's type, which only the document's type can name: it begins to
/// build a document, goes down the route, and gives up once the slot has served.
fn with_array<T: DfdlParse<'static>>(route: &Route, use_slot: UseSlot<'_>) -> Result<(), Error> {
    fn descend(
        levels: &[Level],
        make: Make<'_, 'static>,
        reached: &mut dyn FnMut(&mut dyn Slot<'static>),
    ) -> Res<()> {
        make(0, &mut |slots| {
            let slot = &mut *slots[levels[0].position];
            if levels.len() == 1 {
                reached(slot);
                return Err(Halt::Failed);
            }
            let target = slot.open().1;
            descend(
                &levels[1..],
                &mut |branch, fill| target.set_content(branch, fill),
                reached,
            )
        })
    }
    let mut outcome = None;
    let _given_up = descend(
        &route.levels,
        &mut |branch, fill| T::build(branch, fill).map(drop),
        &mut |slot| outcome = Some(use_slot(slot)),
    );
    outcome.unwrap_or_else(|| {
        Err(Error::new(
            ErrorKind::SchemaDefinition,
            "the Rust type has no place for the array",
        ))
    })
}
