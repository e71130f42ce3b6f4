//! Parsing a whole document: the root element, the passes, and what is left over.

use super::Parser;
use super::element::{Occurrence, Rep};
use super::validity::is_surely_valid;
use crate::base::bits::read_bits;
use crate::base::error::{Error, ErrorKind, Finding, size};
use crate::base::fault::{Halt, Res};
use crate::engine::direct::read_document;
use crate::engine::reflect::{Complex, DfdlParse, DfdlUnparse, One, Target};
use crate::plan::{Element, Group, ParseUnparsePolicy};
use crate::state::options::{DEFAULT, Options, Parsed};
use crate::state::position::{self, Locator};
use crate::state::run::{Run, root_member};
use crate::state::view::{Content, Frame, View};
use crate::value::delimiter::InScope;

/// How much of the data the document must take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// All of it.
    Whole,
    /// Its start.
    Prefix,
    /// A prefix of data that is still arriving.
    Partial,
}

/// What is known to follow the data of a stream that the parser has in view.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Unseen {
    pub bits: u64,
    /// Whether that is all.
    pub is_whole: bool,
}

impl Unseen {
    pub const NOTHING: Self = Self {
        bits: 0,
        is_whole: true,
    };
}

#[inline]
pub(crate) fn parse_document<'a, T: DfdlParse<'a>>(
    data: &'a [u8],
    options: &Options,
    extent: Extent,
) -> Result<Parsed<T>, Error> {
    let parsed = match read_document(data, Some(options), extent) {
        Ok(parsed) if options.validate => if_valid(parsed, options),
        outcome => outcome.ok(),
    };
    match parsed {
        Some((value, rest)) => Ok(Parsed {
            value,
            findings: Vec::new(),
            len: data.len() - rest.len(),
        }),
        None => parse_by_plan(data, options, extent),
    }
}

/// It takes the value, which can otherwise stay in registers.
#[inline(never)]
fn if_valid<T: DfdlUnparse, R>(parsed: (T, R), options: &Options) -> Option<(T, R)> {
    is_surely_valid(&View::Complex(Content::of(&parsed.0)), &options.limits).then_some(parsed)
}

/// The same with the default options, for a caller that wants no findings.
#[inline(always)]
pub(crate) fn parse_plainly<'a, T: DfdlParse<'a>>(
    data: &'a [u8],
    extent: Extent,
) -> Result<(T, &'a [u8]), Error> {
    match read_document(data, None, extent) {
        Ok(parsed) => Ok(parsed),
        Err(_) => {
            parse_by_plan(data, &DEFAULT, extent).map(|parsed| (parsed.value, &data[parsed.len..]))
        }
    }
}

#[cold]
#[inline(never)]
fn parse_by_plan<'a, T: DfdlParse<'a>>(
    data: &'a [u8],
    options: &Options,
    extent: Extent,
) -> Result<Parsed<T>, Error> {
    let () = T::PATHS_LEAD_SOMEWHERE;
    let mut root = One::<T, Complex>::empty();
    let (len, findings) = parse_root(data, Some(data), options, extent, T::plan(), &mut root)?;
    match root.value {
        Some(value) => Ok(Parsed {
            value,
            findings,
            len,
        }),
        None => Err(Error::new(ErrorKind::Parse, "the root element is empty")),
    }
}

/// Parses into `target`, and gives the length in bytes and the findings.
#[inline(never)]
pub(crate) fn parse_root<'a>(
    data: &[u8],
    lent: Option<&'a [u8]>,
    options: &Options,
    extent: Extent,
    group: &Group,
    target: &mut dyn Target<'a>,
) -> Result<(usize, Vec<Finding>), Error> {
    let mut parser = Parser::for_document(data, lent, options, extent, group)?;
    parser.passes(group, |parser| {
        target.clear();
        parser.root(group, target)?;
        parser.finish(group, extent)
    })?;
    parser.run.check_bindings()?;
    Ok((parser.pos.div_ceil(8) as usize, parser.take_findings(group)))
}

impl<'a, 'd> Parser<'a, 'd> {
    pub(crate) fn for_document(
        data: &'d [u8],
        lent: Option<&'a [u8]>,
        options: &Options,
        extent: Extent,
        group: &Group,
    ) -> Result<Self, Error> {
        if group.root.direction == ParseUnparsePolicy::UnparseOnly {
            return Err(Error::new(
                ErrorKind::SchemaDefinition,
                "the format's `parseUnparsePolicy` is `unparseOnly`",
            ));
        }
        let mut parser = Parser::new(data, lent, Run::new(options, false));
        parser.open = extent == Extent::Partial;
        parser.run.lengths.expect_in_parsing(group);
        parser
            .run
            .options
            .strict_parse
            .get_or_insert(group.root.strict_parse);
        if let Some(bits) = options.bit_len {
            if bits > parser.end {
                return Err(Error::new(
                    ErrorKind::Parse,
                    format!(
                        "expected {} of data, found only {}",
                        size(bits),
                        size(parser.end)
                    ),
                ));
            }
            parser.end = bits;
        }
        if group.root.skip_byte_order_mark {
            match position::byte_order_mark(group, data) {
                Some(mark) if mark <= data.len() => parser.pos = parser.end.min(8 * mark as u64),
                Some(_) if parser.open => {
                    return Err(Error::new(ErrorKind::Incomplete, "more data is needed"));
                }
                _ => {}
            }
        }
        Ok(parser)
    }
}

impl<'a> Parser<'a, '_> {
    /// Runs `parse` until it succeeds or its failure is explained.
    ///
    /// The first pass notes nothing. Another follows when an expression wants a length that was not
    /// being recorded, and a last one, which explains, when the data is wrong.
    pub(crate) fn passes<T>(
        &mut self,
        group: &Group,
        mut parse: impl FnMut(&mut Self) -> Res<T>,
    ) -> Result<T, Error> {
        let (checkpoint, budget, empties, decoded) = (
            self.checkpoint(),
            self.run.budget.clone(),
            self.empties,
            self.run.decoded,
        );
        self.explaining = self.run.options.tracer.is_some();
        loop {
            let wanted = self.run.lengths.wanted();
            let outcome = parse(self);
            match outcome.and_then(|value| {
                if self.has_refusals {
                    self.refuse_strictly().map(|()| value)
                } else {
                    Ok(value)
                }
            }) {
                Ok(value) => return Ok(value),
                Err(_) if self.run.lengths.wanted() > wanted => {}
                Err(Halt::Failed) if !self.explaining => self.explaining = true,
                Err(_) => {
                    let mut error = self.take_error();
                    Locator::default().place(&mut error, group, self.data);
                    self.reset(checkpoint);
                    return Err(error);
                }
            }
            self.reset(checkpoint);
            (self.run.budget, self.empties, self.run.decoded) = (budget.clone(), empties, decoded);
            (self.uncertain, self.examined, self.failure, self.farthest) = (0, false, None, None);
        }
    }

    pub(crate) fn root(&mut self, group: &Group, target: &mut dyn Target<'a>) -> Res<()> {
        let member = root_member(group);
        let frame = Frame::of_member(None, &member, 0);
        let root = Occurrence {
            member: &member,
            ..Occurrence::apart(&frame, &Element::PLAIN, InScope::NONE)
        };
        self.term(&root, target).map(|_: Rep| ())
    }

    /// Refuses left-over data. The zero bits that fill the last byte of a document are not that.
    pub(super) fn finish(&mut self, group: &Group, extent: Extent) -> Res<()> {
        let left = self.end - self.pos;
        let is_fill = || {
            left < 8
                && self.run.options.bit_len.is_none()
                && read_bits(self.data, self.pos, left as u32, self.bit_order) == 0
        };
        if extent != Extent::Whole || left == 0 || is_fill() {
            return Ok(());
        }
        if self.explaining {
            let found = self
                .rest(position::first_codec(group))
                .map(|found| self.show(found));
            let message = format!(
                "left-over data: expected the end of the data, but {} remain",
                self.remainder()
            );
            // Hidden filler at the end may have taken the start of what failed.
            let filler = if self.hidden.end == self.pos {
                self.hidden.bits()
            } else {
                0
            };
            self.failure = Some(
                Error::left_over(message, filler)
                    .at(String::new(), Some(self.pos))
                    .finding(found),
            );
        }
        Err(Halt::Failed)
    }

    /// How much of the whole input lies after the cursor, in words.
    fn remainder(&self) -> String {
        let left = self.end - self.pos + self.unseen.bits;
        if self.unseen.is_whole {
            format!("{} of {}", size(left), size(self.origin + self.pos + left))
        } else {
            format!("at least {}", size(left))
        }
    }

    pub(crate) fn take_findings(&mut self, group: &Group) -> Vec<Finding> {
        let mut findings = std::mem::take(&mut self.run.findings);
        findings
            .iter_mut()
            .for_each(|finding| Locator::default().place_finding(finding, group, self.data));
        findings
    }
}
