//! How direct code has the general routines process a type that has no direct code.
//!
//! Only a type that is closed can be: one that holds no other, and reads nothing outside itself.

use super::reader::Partial;
use super::{Delimiters, Reader, Step, Stop, Writer, defer_if, known};
use crate::base::fault::Halt;
use crate::base::limits::Limits;
use crate::engine::parse::Parser;
use crate::engine::reflect::{Complex, DfdlParse, DfdlUnparse, One, Target};
use crate::engine::unparse::Unparser;
use crate::plan::Group;
use crate::state::options::Options;
use crate::state::run::Run;
use crate::state::view::Content;
use crate::value::budget::Budget;

/// How many occurrences may consume no data. The general routines count any more for the whole document.
const EMPTIES: u64 = 16;

fn options(limits: &Limits, depth: usize) -> Options {
    Options::new().limits(Limits { depth, ..*limits })
}

pub fn read_by_plan<'a, T: DfdlParse<'a>>(
    reader: &mut Reader<'a, '_>,
    delimiters: &Delimiters<'_>,
) -> Step<T> {
    defer_if(!delimiters.is_empty())?;
    let mut place = One::<T, Complex>::empty();
    reader.by_plan(T::plan(), &mut place)?;
    known(place.value)
}

impl<'a> Reader<'a, '_> {
    fn by_plan(&mut self, group: &'static Group<'static>, target: &mut dyn Target<'a>) -> Step<()> {
        let run = Run::new(&options(self.limits, self.place.depth), false);
        let mut parser = Parser::new(self.data, Some(self.data), run);
        (parser.pos, parser.end) = (self.bit_position(), 8 * self.place.end as u64);
        (parser.open, parser.bit_order) = (self.place.open, self.place.partial.order);
        parser.origin = (self.place.origin as i64).wrapping_mul(-8) as u64;
        (parser.uncertain, parser.empties) = (self.uncertain, EMPTIES);
        parser.run.budget = Budget::with_work(self.work);
        let outcome = parser.root(group, target);
        self.work = parser.run.budget.work();
        let has_more_to_tell = parser.run.lengths.wanted() > 0
            || self.keeps_findings && !parser.run.findings.is_empty();
        defer_if(has_more_to_tell || !matches!(outcome, Ok(()) | Err(Halt::Failed)))?;
        self.uncertain = parser.uncertain;
        self.place.rest = known(
            self.data
                .get(parser.pos.div_ceil(8) as usize..self.place.end),
        )?;
        self.place.partial = Partial {
            spare: (parser.pos.wrapping_neg() % 8) as u8,
            order: parser.bit_order,
        };
        outcome.map_err(|_| Stop::Failed)
    }
}

pub fn write_by_plan<T: DfdlUnparse>(
    value: Option<&T>,
    writer: &mut Writer<'_>,
    delimiters: &Delimiters<'_>,
) -> Step<()> {
    defer_if(!delimiters.is_empty())?;
    writer.by_plan(Content::of(known(value)?))
}

impl Writer<'_> {
    fn by_plan(&mut self, content: Content<'_>) -> Step<()> {
        let (start, options) = (self.bit_position(), options(self.limits, self.depth));
        let mut unparser = known(Unparser::new(content.group, self.out, &options).ok())?;
        unparser.out.truncate(start, self.partial.order);
        (unparser.bit_order, unparser.strict) = (self.partial.order, self.strict);
        unparser.origin = (self.origin as i64).wrapping_mul(-8) as u64;
        unparser.most = (self.most as u64).saturating_mul(8);
        let outcome = unparser.document(content);
        self.partial = Partial {
            spare: (unparser.out.len().wrapping_neg() % 8) as u8,
            order: unparser.bit_order,
        };
        *self.out = unparser.out.into_vec();
        known(outcome.ok())
    }
}
