//! Direct code for a whole document. With constant options, all that it sets up is folded away.

use smallvec::SmallVec;

use super::nesting::{LARGE, read_apart, write_apart};
use super::reader::Place;
use super::scope::Link;
use super::{Delimiters, Instance, Names, Reader, Scope, Step, Writer, defer_if, known};
use crate::limits::Limits;
use crate::options::Options;
use crate::parse::Extent;
use crate::reflect::{DfdlParse, DfdlUnparse};
use crate::run::Budget;

/// The most digits that a quick conversion reads or writes.
const QUICK_DIGITS: usize = 64;
/// The first byte of the byte order mark of UTF-8.
const MARK: u8 = 0xef;

/// What the entry points must know of a type's direct code, as constants.
#[derive(Clone, Copy)]
pub struct Direct {
    pub reads: bool,
    pub writes: bool,
    /// The key of the root element's name, where it is around the type's group.
    pub root: Option<u64>,
    pub strict_unparse: bool,
    /// Whether a byte order mark might have to be skipped.
    pub may_skip_mark: bool,
    pub defines_variables: bool,
    /// The names of the elements in it and in its nested groups.
    pub names: Names,
    /// Roughly how much code it has, with what is inlined in it. A binary number is 1.
    pub weight: usize,
    /// Whether a path or a variable leads out of it, so that inlining it saves a search.
    pub looks_outward: bool,
}

impl Direct {
    pub const NONE: Self = Self {
        reads: false,
        writes: false,
        root: None,
        strict_unparse: false,
        may_skip_mark: false,
        defines_variables: false,
        names: Names::ALL,
        weight: 0,
        looks_outward: false,
    };
}

impl Limits {
    /// Whether no value that direct code converts by itself can exceed these.
    #[inline(always)]
    pub(super) fn allow_direct(&self) -> bool {
        self.depth > 0 && self.digits >= QUICK_DIGITS && self.exponent as usize >= QUICK_DIGITS
    }
}

impl Options {
    #[inline(always)]
    fn allow_direct(&self) -> bool {
        self.variables.is_empty()
            && !self.validate
            && self.tracer.is_none()
            && self.limits.allow_direct()
    }
}

#[inline(always)]
fn in_root<T: DfdlUnparse, R>(run: impl FnOnce(&Scope<'_>) -> Step<R>) -> Step<R> {
    let (predefined, mut defined) = ([Instance::byte_order()], None);
    let mut instances = &predefined[..];
    if T::DIRECT.defines_variables {
        let globals = T::plan().variables.iter().map(Instance::global);
        let all: Option<SmallVec<[_; 8]>> = [Some(Instance::byte_order())]
            .into_iter()
            .chain(globals)
            .collect();
        instances = defined.insert(known(all)?);
    }
    let document = Scope {
        outer: None,
        link: Link::Variables(instances),
    };
    let root = document.element(T::DIRECT.root.unwrap_or(0));
    run(if T::DIRECT.root.is_some() {
        &root
    } else {
        &document
    })
}

/// The value and the rest of the data. With no options, findings are dropped.
#[inline(always)]
pub(crate) fn read_document<'a, T: DfdlParse<'a>>(
    data: &'a [u8],
    options: Option<&Options>,
    extent: Extent,
) -> Step<(T, &'a [u8])> {
    defer_if(!T::DIRECT.reads || T::DIRECT.may_skip_mark && data.first() == Some(&MARK))?;
    defer_if(options.is_some_and(|options| {
        !options.allow_direct()
            || options
                .bit_len
                .is_some_and(|bits| bits != 8 * data.len() as u64)
    }))?;
    let limits = options.map_or(&Limits::DEFAULT, |options| &options.limits);
    let mut reader = Reader {
        place: Place {
            rest: data,
            end: data.len(),
            origin: 0,
            open: extent == Extent::Partial,
            depth: limits.depth,
        },
        document_end: data.len(),
        uncertain: 0,
        work: Budget::for_input(data.len(), limits).work(),
        assignments: 0,
        keeps_findings: options.is_some(),
        limits,
    };
    let value = in_root::<T, T>(
        #[inline(always)]
        |scope| match const { T::DIRECT.weight <= LARGE } {
            true => T::read_direct(&mut reader, scope, Delimiters::NONE),
            false => read_apart(&mut reader, scope, Delimiters::NONE),
        },
    )?;
    defer_if(extent == Extent::Whole && reader.left() > 0)?;
    Ok((value, reader.place.rest))
}

/// Appends the document, or leaves `out` as it was and gives `false`.
#[inline(always)]
pub(crate) fn write_document<T: DfdlUnparse>(
    value: &T,
    out: &mut Vec<u8>,
    options: Option<&Options>,
) -> bool {
    if !T::DIRECT.writes || options.is_some_and(|options| !options.allow_direct()) {
        return false;
    }
    let (start, limits) = (
        out.len(),
        options.map_or(&Limits::DEFAULT, |options| &options.limits),
    );
    let mut writer = Writer {
        out,
        origin: start,
        most: start.saturating_add(limits.output_size),
        strict: options
            .and_then(|options| options.strict_unparse)
            .unwrap_or(T::DIRECT.strict_unparse),
        depth: limits.depth,
        pending: 0,
        rewritten: 0,
        limits,
    };
    let outcome = in_root::<T, ()>(
        #[inline(always)]
        |scope| match const { T::DIRECT.weight <= LARGE } {
            true => T::write_direct(Some(value), &mut writer, scope, Delimiters::NONE),
            false => write_apart(Some(value), &mut writer, scope, Delimiters::NONE),
        },
    );
    writer.finish(start, outcome)
}

impl Writer<'_> {
    /// Whether what was written from `start` on is complete. If not, it is taken back.
    #[inline(always)]
    pub(super) fn finish(self, start: usize, outcome: Step<()>) -> bool {
        let is_complete = outcome.is_ok() && self.pending == 0 && self.position() <= self.most;
        if !is_complete {
            self.out.truncate(start);
        }
        is_complete
    }
}

/// Whether direct code alone parses all of `data`, and whether it alone writes that value back. The
/// outcome is the same either way, so tests and benchmarks have no other way to tell.
pub fn handles<'a, T: DfdlParse<'a>>(data: &'a [u8]) -> (bool, bool) {
    let is_read = read_document::<T>(data, None, Extent::Whole).is_ok();
    let value = <T as crate::Dfdl>::from_dfdl(data);
    (
        is_read,
        value.is_ok_and(|value| write_document(&value, &mut Vec::new(), None)),
    )
}
