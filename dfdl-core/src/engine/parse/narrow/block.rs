//! Reading a block of fixed records one column at a time, with no value of a whole record between.
//!
//! The commonest conversions have a loop for each length. What that declines, be it a nil or an
//! error, goes to the general routine for that one element. If it fails too, the block ends before
//! that record, and the parser comes to the error in its usual way.

use super::layout::{ColumnForm, Digits, FixedContent, FixedField, FixedLayout, FixedMember};
use crate::engine::parse::element::{Occurrence, Place, Rep};
use crate::engine::parse::framing::Initiated;
use crate::engine::parse::{Inside, Parser};
use crate::engine::reflect::{GenericField, Target};
use crate::plan::{BitOrder, ByteOrder};
use crate::state::view::{Frame, View};
use crate::value::byte_order::read_integer;
use crate::value::delimiter::InScope;
use crate::value::number::direct::{read_packed, read_zoned};
use crate::value::span::Span;

/// A block is read once for each column, so it must stay in the processor's nearest cache.
const BLOCK_BYTES: usize = 24 << 10;

/// Where the values of one simple element go. Each method tells whether it took the value.
pub trait Cells {
    /// Takes `unscaled` times ten to the power of minus `scale`.
    fn number(&mut self, unscaled: i64, scale: i32) -> bool;

    /// Takes the UTF-8 that `append` adds to a buffer, unless that gives `false` and adds nothing.
    fn text(&mut self, append: impl FnOnce(&mut Vec<u8>) -> bool) -> bool;

    /// Takes any simple value, or nil.
    fn any(&mut self, view: View<'_>) -> bool;
}

/// Some records that lie end to end.
pub struct Block<'b, 'a, 'd> {
    parser: &'b mut Parser<'a, 'd>,
    /// The frame of the sequence that holds the array.
    frame: &'b Frame<'b>,
    layout: &'b FixedLayout<'a>,
    /// The index of the first byte in the parser's data.
    start: usize,
    rows: usize,
}

/// Evaluates `$body` with `$len` as the constant `$name`, if it is one of those listed.
macro_rules! with_constant {
    ($len:expr, $name:ident in [$($each:literal)*], $body:expr, $otherwise:expr) => {
        match $len {
            $($each => {
                const $name: usize = $each;
                $body
            })*
            _ => $otherwise,
        }
    };
}

impl<'b, 'a> Block<'b, 'a, '_> {
    /// The layout of each record.
    pub fn record(&self) -> &'b FixedMember<'a> {
        &self.layout.record
    }

    /// How many records are good so far. Reading a field may lower it, and the cells that were
    /// given for later records must then be dropped.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// Gives `cells` every occurrence of a field, in order.
    pub fn read<C: Cells>(&mut self, field: &FixedField<'a>, cells: &mut C) {
        let (run, never) = (&self.parser.run, |_: &[u8], _: &mut C| false);
        let narrow = (field.step.narrow.as_ref()).filter(|own| run.reads_defaults(own.assumed));
        let (Some(narrow), Some(form)) = (narrow, field.form) else {
            return self.each(field, cells, never);
        };
        let (digits, scale, (least, most)) = match form {
            ColumnForm::Text(table) => {
                return self.each(field, cells, |content, cells| {
                    (narrow.value_in(content)).is_some_and(|value| {
                        cells.text(|text| table.append_utf8(&content[value], text))
                    })
                });
            }
            ColumnForm::Number {
                digits,
                scale,
                range,
            } => (digits, scale, range),
        };
        let put = |content: &[u8], number: Option<i64>, cells: &mut C| {
            narrow.value_in(content) == Some(0..content.len())
                && number.is_some_and(|it| least <= it && it <= most && cells.number(it, scale))
        };
        match digits {
            Digits::Packed { format, signed } => with_constant!(
                field.len,
                LEN in [1 2 3 4 5 6 7 8 9 10],
                self.each(field, cells, |content, cells| {
                    put(content, read_packed(&content[..LEN], format, signed), cells)
                }),
                self.each(field, cells, never)
            ),
            Digits::Zoned(layout) => with_constant!(
                field.len,
                LEN in [1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18],
                self.each(field, cells, |content, cells| {
                    put(content, read_zoned(&content[..LEN], layout), cells)
                }),
                self.each(field, cells, never)
            ),
            Digits::Base2 { order, signed } => with_constant!(
                field.len,
                LEN in [1 2 3 4 5 6 7 8],
                self.each(field, cells, |content, cells| {
                    put(content, read_base2(&content[..LEN], order, signed), cells)
                }),
                self.each(field, cells, never)
            ),
        }
    }

    /// Parses a member whose values nobody wants, such as a hidden one.
    pub fn check(&mut self, member: &FixedMember<'a>) {
        match &member.content {
            FixedContent::Members(members) => members.iter().for_each(|inner| self.check(inner)),
            FixedContent::Field(field) => {
                let (start, size, rows) = (self.start, self.layout.size, self.rows);
                let is_bad = |row: &usize| {
                    let mut starts = field.offsets.iter().map(|at| start + row * size + at);
                    !starts.all(|at| self.general(field, at, &mut |_| true))
                };
                self.rows = (0..rows).find(is_bad).unwrap_or(rows);
            }
        }
    }

    /// Has `quick` take the content of each occurrence, or else the general routine.
    #[inline(never)]
    fn each<C: Cells>(
        &mut self,
        field: &FixedField<'a>,
        cells: &mut C,
        quick: impl Fn(&[u8], &mut C) -> bool,
    ) {
        let (data, size, len) = (self.parser.data, self.layout.size, field.len);
        // The contents that have turned out to be nil. Few formats have more than two.
        let mut nils = [&[][..]; 2];
        let records = data[self.start..].chunks_exact(size).take(self.rows);
        for (row, record) in records.enumerate() {
            for &offset in &field.offsets {
                let (content, at) = (&record[offset..offset + len], row * size + offset);
                if !quick(content, cells)
                    && !self.slowly(field, (content, at), &mut nils, &mut |view| cells.any(view))
                {
                    self.rows = row;
                    return;
                }
            }
        }
    }

    /// Reads content that is so many bytes into the block.
    fn slowly<'c>(
        &mut self,
        field: &FixedField<'a>,
        (content, at): (&'c [u8], usize),
        nils: &mut [&'c [u8]; 2],
        take: &mut dyn FnMut(View<'_>) -> bool,
    ) -> bool {
        if nils.contains(&content) {
            return take(View::Nil);
        }
        self.general(field, self.start + at, &mut |view| {
            if matches!(view, View::Nil) {
                *nils = [content, nils[0]];
            }
            take(view)
        })
    }

    /// Parses the occurrence at a byte of the data. One with a finding counts as a failure.
    fn general(
        &mut self,
        field: &FixedField<'a>,
        at: usize,
        take: &mut dyn FnMut(View<'_>) -> bool,
    ) -> bool {
        let (parser, member) = (&mut *self.parser, &field.group.members[field.position]);
        let Some(element) = member.element else {
            return false;
        };
        let occurrence = Occurrence {
            frame: &Frame::of_member(Some(self.frame), member, 0),
            group: field.group,
            member,
            element,
            step: field.step,
            scope: InScope::NONE,
            place: Place::only(field.position, Initiated::default()),
        };
        let (mut target, findings) = (
            GenericField::new(member, field.position),
            parser.run.findings.len(),
        );
        parser.pos = 8 * at as u64;
        let rep = parser.term(&occurrence, &mut target);
        let is_sound = matches!(rep, Ok(Rep::Normal | Rep::Nil))
            && parser.pos == 8 * (at + field.len) as u64
            && parser.run.findings.len() == findings;
        parser.run.findings.truncate(findings);
        is_sound && take(target.view())
    }
}

/// Reads a byte of each cache line, in order, so that the processor fetches many at once. A column's
/// loop would wait for each in turn, which is slow when another core has just written them.
fn bring_into_cache(data: &[u8]) {
    const CACHE_LINE: usize = 64;
    std::hint::black_box((data.iter().step_by(CACHE_LINE)).fold(0, |all, byte| all | byte));
}

#[inline(always)]
fn read_base2(bytes: &[u8], order: ByteOrder, signed: bool) -> Option<i64> {
    let (start, end) = (0, 8 * bytes.len() as u64);
    let bits = BitOrder::MostSignificantBitFirst;
    (read_integer(bytes, Span { start, end }, signed, order, bits).try_into()).ok()
}

impl<'a> Parser<'a, '_> {
    /// Has `take` read the items that start before the bit `until`, a block at a time, as far as
    /// they are good and whole.
    pub(crate) fn blocks(
        &mut self,
        frame: &Frame<'_>,
        layout: &FixedLayout<'a>,
        inside: &mut Inside,
        until: u64,
        take: &mut dyn for<'p> FnMut(&mut Block<'_, 'p, '_>),
    ) {
        let stride = 8 * layout.size as u64;
        while self.pos.is_multiple_of(8) {
            let (pos, most) = (self.pos, (BLOCK_BYTES / layout.size).max(1));
            let at_hand =
                ((self.end - pos) / stride).min(until.saturating_sub(pos).div_ceil(stride));
            let rows = most.min(inside.room()).min(at_hand as usize);
            if rows == 0 {
                return;
            }
            let start = (pos / 8) as usize;
            bring_into_cache(&self.data[start..][..rows * layout.size]);
            let mut block = Block {
                parser: self,
                frame,
                layout,
                start,
                rows,
            };
            take(&mut block);
            let good = block.rows;
            self.pos = pos + good as u64 * stride;
            inside.progress.keep(good);
            if good < rows {
                return;
            }
        }
    }
}
