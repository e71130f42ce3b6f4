//! The cursor of direct unparsing.

use super::reader::Partial;
use super::{ByteLiterals, Delimiters, Step, Stop, defer_if, known};
use crate::base::limits::Limits;
use crate::engine::unparse::vacancy;
use crate::plan::Group;
use crate::value::padding;

/// How many times over the output may be written again for the sake of late lengths.
const REWRITES: usize = 8;

/// The output.
pub struct Writer<'w> {
    pub(super) out: &'w mut Vec<u8>,
    /// Its last byte.
    pub(super) partial: Partial,
    /// The length of `out` from which alignment counts.
    pub(super) origin: usize,
    /// The greatest length of `out` within `Limits::output_size`.
    pub(super) most: usize,
    /// Whether to refuse what would read back as another value.
    pub strict: bool,
    /// How many more levels of groups may nest.
    pub(super) depth: usize,
    /// How many placeholders are in the output.
    pub(super) pending: usize,
    /// How many bytes have been written twice.
    pub(super) rewritten: usize,
    pub limits: &'w Limits,
}

/// Where a member was written, and how many placeholders it left.
#[derive(Clone, Copy)]
pub struct Late {
    start: usize,
    end: usize,
    pending: usize,
    /// Whether it starts and ends on a byte.
    is_whole: bool,
}

impl Late {
    pub const NEVER: Self = Self {
        start: 0,
        end: 0,
        pending: 0,
        is_whole: true,
    };
}

impl Writer<'_> {
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.out.len()
    }

    /// Enters a group that holds others, and leaves room for one that holds none.
    #[inline(always)]
    pub fn descend(&mut self) -> Step<()> {
        defer_if(self.depth < 2)?;
        self.depth -= 1;
        Ok(())
    }

    #[inline(always)]
    pub fn ascend(&mut self) {
        self.depth += 1;
    }

    /// Makes room before the fields of a run are loaded, so that no call keeps them from registers.
    #[inline(always)]
    pub fn reserve(&mut self, count: usize) -> Step<()> {
        self.out.reserve(count);
        defer_if(self.out.capacity() - self.out.len() < count)
    }

    #[inline(always)]
    pub fn put(&mut self, bytes: &[u8]) {
        self.out.extend_from_slice(bytes);
    }

    #[inline(always)]
    pub fn delimiter(&mut self, delimiter: &ByteLiterals) {
        match *delimiter.output {
            [byte] => self.out.push(byte),
            _ => self.put(delimiter.output),
        }
    }

    #[inline(always)]
    pub fn fill(&mut self, count: usize, byte: u8) -> Step<()> {
        if count > 0 {
            self.whole()?;
            defer_if(count > self.most.saturating_sub(self.position()))?;
            self.out.resize(self.position() + count, byte);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn align(&mut self, bytes: usize, byte: u8) -> Step<()> {
        self.fill(
            (bytes - self.position().wrapping_sub(self.origin) % bytes) % bytes,
            byte,
        )
    }

    /// Fills what began at `start` to `length` bytes. If the fill `would_be_read` as data, strict
    /// unparsing refuses it.
    #[inline(always)]
    pub fn complete(
        &mut self,
        start: usize,
        length: usize,
        byte: u8,
        would_be_read: impl FnOnce() -> bool,
    ) -> Step<()> {
        let taken = (self.position() - start) as u64;
        let is_exact = self.strict && taken < length as u64 && would_be_read();
        let unused = padding::unused(taken, length as u64, is_exact);
        self.fill(known(unused)? as usize, byte)
    }

    /// Refuses, in strict unparsing, content from `start` on in which a parser would find a delimiter.
    #[inline]
    pub fn check_reads_whole(&self, start: usize, delimiters: &Delimiters<'_>) -> Step<()> {
        defer_if(self.strict && delimiters.occur_in(&self.out[start..], true)?)
    }

    /// Refuses content from the bit `start` on that a parser would take for the absent member at `position`.
    #[inline(never)]
    pub fn check_vacancy(&self, group: &Group<'_>, position: usize, start: u64) -> Step<()> {
        let data = self.out.get((start / 8) as usize..).unwrap_or_default();
        defer_if(
            start.is_multiple_of(8)
                && vacancy::Beginnings::of(group).may_take(position, data)
                && (self.pending > 0
                    || vacancy::takes(group, position, data, self.bit_position() - start)),
        )
    }

    /// Defers unless what was written from `start` on has one byte for each character.
    #[inline]
    pub fn check_ascii(&self, start: usize) -> Step<()> {
        defer_if(!self.out[start..].is_ascii())
    }

    /// Replaces as many bytes, from `start` on.
    #[inline(always)]
    pub fn patch(&mut self, start: usize, bytes: &[u8]) {
        self.out[start..start + bytes.len()].copy_from_slice(bytes);
    }

    /// Writes a run, or a placeholder whose position it gives.
    #[inline(always)]
    pub fn run_or_placeholder<const N: usize>(
        &mut self,
        run: Step<[u8; N]>,
    ) -> Step<Option<usize>> {
        let start = self.position();
        match run {
            Ok(bytes) => self.put(&bytes),
            Err(Stop::Pending) => {
                self.put(&[0; N]);
                return Ok(Some(start));
            }
            Err(stop) => return Err(stop),
        }
        Ok(None)
    }

    /// Replaces a placeholder, unless it waits for something beyond its group.
    #[inline(always)]
    pub fn settle<const N: usize>(&mut self, start: usize, run: Step<[u8; N]>) -> Step<()> {
        match run {
            Ok(bytes) => self.patch(start, &bytes),
            Err(Stop::Pending) => self.pending += 1,
            Err(stop) => return Err(stop),
        }
        Ok(())
    }

    /// Writes a member, and notes where.
    #[inline(always)]
    pub fn member(&mut self, write: impl Fn(&mut Self) -> Step<()>) -> Step<Late> {
        let (start, pending, spare) = (self.position(), self.pending, self.partial.spare);
        write(self)?;
        Ok(Late {
            start,
            end: self.position(),
            pending: self.pending - pending,
            is_whole: spare | self.partial.spare == 0,
        })
    }

    /// Writes a member again if it left placeholders, and something that its group now knows
    /// `was_awaited`. A placeholder has the size of its value, so the member's size stays the same.
    #[inline(always)]
    pub fn again(
        &mut self,
        late: Late,
        was_awaited: bool,
        write: impl Fn(&mut Self) -> Step<()>,
    ) -> Step<()> {
        if late.pending == 0 || !was_awaited {
            return Ok(());
        }
        defer_if(!late.is_whole || self.partial.spare != 0)?;
        let (end, origin) = (self.position(), self.origin);
        self.rewritten += late.end - late.start;
        defer_if(self.rewritten / REWRITES > end)?;
        self.pending -= late.pending;
        self.origin = origin.wrapping_add(end - late.start);
        write(self)?;
        self.origin = origin;
        defer_if(self.position() - end != late.end - late.start)?;
        self.move_back(end, late.start);
        Ok(())
    }

    /// The same, where it is rare.
    #[inline(always)]
    pub fn seldom_again(&mut self, late: Late, write: impl Fn(&mut Self) -> Step<()>) -> Step<()> {
        #[cold]
        #[inline(never)]
        fn apart<'w>(
            writer: &mut Writer<'w>,
            late: Late,
            write: impl Fn(&mut Writer<'w>) -> Step<()>,
        ) -> Step<()> {
            writer.again(late, true, write)
        }
        if late.pending == 0 {
            Ok(())
        } else {
            apart(self, late, write)
        }
    }

    /// Moves what was written from `from` on to `start`, over as many bytes.
    #[inline]
    pub fn move_back(&mut self, from: usize, start: usize) {
        self.out.copy_within(from.., start);
        self.out.truncate(from);
    }
}

/// Gives a closure its signature, and a place where it may have `#[inline(always)]`.
#[inline(always)]
pub fn rewritable<F: Copy + Fn(&mut Writer<'_>) -> Step<()>>(write: F) -> F {
    write
}
