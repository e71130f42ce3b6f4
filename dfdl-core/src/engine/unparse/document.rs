//! Unparsing a whole document, in as many passes as its calculated values need.

use super::table::Table;
use super::verify::verify;
use super::{Unparser, too_large};
use crate::base::bits::BitBuffer;
use crate::base::error::{Error, ErrorKind, Finding};
use crate::base::fault::Res;
use crate::engine::direct::write_document;
use crate::engine::reflect::DfdlUnparse;
use crate::plan::{BitOrder, Group, ParseUnparsePolicy};
use crate::state::options::{DEFAULT, Options};
use crate::state::position::byte_order_mark;
use crate::state::run::{DOCUMENT, Run, root_member};
use crate::state::view::{Content, Fields, Frame, Scope, View};
use crate::value::budget::Budget;
use crate::value::delimiter::InScope;

/// How many passes may correct lengths that were already known.
const CORRECTIONS: usize = 16;

/// The holder of the root element.
pub(crate) struct Document<'v>(pub Content<'v>);

impl Fields for Document<'_> {
    fn count(&self, _member: usize) -> usize {
        1
    }

    fn get(&self, _member: usize, _index: usize) -> View<'_> {
        View::Complex(self.0)
    }
}

impl Document<'_> {
    /// Calls `write` with the frame of the root.
    pub fn show<T>(&self, write: impl FnOnce(&Frame<'_>) -> T) -> T {
        let member = root_member(self.0.group);
        let owner = Some((
            Content {
                group: &DOCUMENT,
                fields: Some(self),
                base: 0,
            },
            0,
        ));
        write(&Frame {
            parent: None,
            scope: Scope::Member {
                member: &member,
                index: 0,
                owner,
            },
        })
    }
}

/// Appends a value by its direct code, or else by its plan.
#[inline(always)]
pub(crate) fn unparse_value<T: DfdlUnparse>(
    value: &T,
    buffer: &mut Vec<u8>,
    options: Option<&Options>,
) -> Result<(u64, Vec<Finding>), Error> {
    let () = T::PATHS_LEAD_SOMEWHERE;
    let before = buffer.len();
    if let Some(bits) = write_document(value, buffer, options) {
        if let Some(options) = options.filter(|options| options.verify) {
            verify(Content::of(value), &buffer[before..], bits, options)
                .inspect_err(|_| buffer.truncate(before))?;
        }
        return Ok((bits, Vec::new()));
    }
    unparse_document(Content::of(value), buffer, options.unwrap_or(&DEFAULT))
}

/// Appends the document to `buffer`, and gives its length in bits and the findings.
#[inline(never)]
pub(crate) fn unparse_document(
    content: Content<'_>,
    buffer: &mut Vec<u8>,
    options: &Options,
) -> Result<(u64, Vec<Finding>), Error> {
    let before = buffer.len();
    let mut unparser = Unparser::new(content.group, buffer, options)?;
    let outcome = unparser.document(content);
    let bits = unparser.pos() - 8 * before as u64;
    *buffer = std::mem::take(&mut unparser.out).into_vec();
    let mut outcome = outcome.and_then(|()| unparser.run.check_bindings());
    if unparser.strict {
        outcome = outcome.and_then(|()| refuse_mark(content.group, &buffer[before..]));
    }
    if options.verify {
        outcome = outcome.and_then(|()| verify(content, &buffer[before..], bits, options));
    }
    if let Err(error) = outcome {
        buffer.truncate(before);
        return Err(error);
    }
    Ok((bits, unparser.run.findings))
}

/// Refuses data whose start a parser would skip.
fn refuse_mark(group: &Group, data: &[u8]) -> Result<(), Error> {
    match byte_order_mark(group, data) {
        Some(mark) if group.root.skip_byte_order_mark && mark <= data.len() => Err(Error::new(
            ErrorKind::Unparse,
            "the data begins with U+FEFF, which would be skipped as a byte order mark",
        )),
        _ => Ok(()),
    }
}

impl Unparser {
    /// Takes the buffer, to write a document at its end.
    pub(crate) fn new(
        group: &Group,
        buffer: &mut Vec<u8>,
        options: &Options,
    ) -> Result<Self, Error> {
        if group.root.direction == ParseUnparsePolicy::ParseOnly {
            return Err(Error::new(
                ErrorKind::SchemaDefinition,
                "the format's `parseUnparsePolicy` is `parseOnly`",
            ));
        }
        let (start, mut run) = (8 * buffer.len() as u64, Run::new(options, true));
        run.lengths.expect_in_unparsing(group);
        Ok(Self {
            out: BitBuffer::from_vec(std::mem::take(buffer)),
            origin: start.wrapping_neg(),
            most: (options.limits.output_size as u64)
                .saturating_mul(8)
                .saturating_add(start),
            bit_order: BitOrder::MostSignificantBitFirst,
            strict: options.strict_unparse.unwrap_or(group.root.strict_unparse),
            pending: 0,
            waiting: None,
            doubts: 0,
            grain: 0,
            widest: 1,
            box_end: None,
            in_prefix: false,
            scanned: None,
            vacancies: Vec::new(),
            placeholders: Vec::new(),
            assignments: 0,
            has_ascii_delimiters: true,
            spare: BitBuffer::new(),
            text: String::new(),
            bytes: Vec::new(),
            failure: None,
            run,
        })
    }

    pub(crate) fn document(&mut self, content: Content<'_>) -> Result<(), Error> {
        let table = Table::of(content.group);
        Document(content).show(|frame| {
            self.passes(|unparser| unparser.group_apart(frame, InScope::NONE, content, table))
        })
    }

    /// Runs `write` from the same place until it leaves no placeholder.
    pub(crate) fn passes<T>(
        &mut self,
        mut write: impl FnMut(&mut Self) -> Res<T>,
    ) -> Result<T, Error> {
        let (start, order, findings) = (self.pos(), self.bit_order, self.run.findings.len());
        let (variables, mut corrections) = (self.run.variables.checkpoint(), 0);
        loop {
            let progress = self.progress();
            (self.pending, self.doubts, self.grain) = (0, 0, 0);
            self.placeholders.clear();
            self.run.calculations.clear();
            self.run.budget = Budget::with_space(self.run.options.limits.computed_size);
            let Ok(written) = write(self) else {
                return Err(self.failure.take().unwrap_or_else(|| {
                    Error::new(ErrorKind::Unparse, "the value cannot be written")
                }));
            };
            let corrected =
                self.run.lengths.take_corrected() | self.run.calculations.take_corrected();
            corrections += usize::from(corrected);
            if self.pending == 0 && !corrected {
                self.waiting = None;
                if self.pos() > self.most {
                    return Err(Error::from_fault(too_large(), ErrorKind::Unparse));
                }
                return Ok(written);
            }
            if corrections > CORRECTIONS {
                return Err(Error::new(
                    ErrorKind::Unparse,
                    "calculated lengths change each other without end",
                ));
            }
            if self.progress() == progress
                && let Some(waiting) = self.waiting.replace(Vec::new())
            {
                let message = format!(
                    "these wait in a cycle for lengths or variables that cannot be known: {}",
                    waiting.join(", ")
                );
                return Err(Error::new(ErrorKind::SchemaDefinition, message));
            }
            self.out.truncate(start, order);
            self.bit_order = order;
            self.run.variables.restore(variables);
            self.run.findings.truncate(findings);
        }
    }

    /// A number that grows whenever another try at a pending value would know more.
    pub(super) fn progress(&self) -> u64 {
        let run = &self.run;
        run.lengths.progress() + run.calculations.progress() + run.variables.known() as u64
    }
}
