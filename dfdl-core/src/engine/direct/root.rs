//! Direct code for a whole document. With constant options, all that it sets up is folded away.

use smallvec::SmallVec;

use super::links::Top;
use super::nesting::{MEDIUM, read_apart, write_apart};
use super::reader::{Partial, Place};
use super::{
    ByteLiterals, Defaults, Delimiters, Instance, Kept, Names, Outer, Reader, Step, Variables,
    Writer, defer_if, known,
};
use crate::base::limits::Limits;
use crate::engine::parse::{Extent, parse_plainly};
use crate::engine::reflect::{DfdlParse, DfdlUnparse};
use crate::plan::Variable;
use crate::state::options::Options;
use crate::value::budget::Budget;

/// The most digits that a quick conversion reads or writes.
pub(super) const QUICK_DIGITS: usize = 64;
/// How many global variables need no allocation.
const GLOBALS: usize = 8;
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
    pub strict_parse: bool,
    /// Whether a byte order mark might have to be skipped.
    pub may_skip_mark: bool,
    pub defines_variables: bool,
    /// The names of the elements in it and in its nested groups.
    pub names: Names,
    /// Roughly how much code it has, with what is inlined in it. A binary number is 1.
    pub weight: usize,
    /// How far its paths are known to lead: 1 is to the members of the nearest element, 2 to those of
    /// its parent.
    pub reach: u8,
    /// Whether its code reads or sets a variable, which is quickest through typed links.
    pub has_variables: bool,
    /// Whether it has an `outputValueCalc`.
    pub calculates: bool,
    /// Whether it holds types in a `Box` or a `Vec`, which none of these constants count.
    pub holds_unknown: bool,
    /// Whether its code is mostly for text, and so gains nothing from being inlined.
    pub is_mostly_text: bool,
    /// Whether it has no direct code, or always holds a type that has none.
    pub defers: bool,
    /// Whether it may start and end inside a byte.
    pub is_bitwise: bool,
    /// Whether the general routines process it, seeing nothing around it.
    pub is_planned: bool,
    pub lead: Option<&'static Lead>,
    /// Its length in bytes, if any so many bytes are a value of it.
    pub size: Option<usize>,
}

/// The initiator that a type starts with, before anything else can happen.
pub struct Lead {
    pub delimiter: &'static ByteLiterals,
    /// The defaults that its bytes depend on.
    pub assumed: Defaults,
}

impl Direct {
    pub const NONE: Self = Self {
        reads: false,
        writes: false,
        root: None,
        strict_unparse: false,
        strict_parse: false,
        may_skip_mark: false,
        defines_variables: false,
        names: Names::ALL,
        weight: 0,
        reach: 0,
        calculates: false,

        has_variables: false,
        holds_unknown: false,
        is_mostly_text: false,
        defers: true,
        is_bitwise: false,
        is_planned: false,
        lead: None,
        size: None,
    };

    /// A type that direct code has the general routines process.
    pub const PLANNED: Self = Self {
        is_mostly_text: true,
        is_bitwise: true,
        is_planned: true,
        defers: false,
        ..Self::NONE
    };

    /// Whether it is worth a copy in a loop, or in the caller of a root, where its delimiters are constant.
    pub(super) const fn is_worth_a_copy(self) -> bool {
        self.weight <= MEDIUM
    }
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
        self.variables.is_empty() && self.tracer.is_none() && self.limits.allow_direct()
    }
}

#[inline(always)]
fn in_root<T: DfdlUnparse, R>(run: impl FnOnce(&Outer<'_>) -> Step<R>) -> Step<R> {
    if const { !T::DIRECT.defines_variables } {
        return among::<T, R>(&[Instance::byte_order()], run);
    }
    let variables = T::plan().variables;
    let places = variables.iter().map(|_| [Kept::new(), Kept::new()]);
    let kept: SmallVec<[_; GLOBALS]> = places.collect();
    among::<T, R>(&known(globals(variables, &kept))?, run)
}

#[inline(always)]
fn among<T: DfdlUnparse, R>(
    instances: &[Instance<'_>],
    run: impl FnOnce(&Outer<'_>) -> Step<R>,
) -> Step<R> {
    let variables = Variables::of_document(instances);
    let document = Outer::new(&Top, &variables);
    let root = document.element(T::DIRECT.root.unwrap_or(0));
    let may_be_named =
        const { T::DIRECT.root.is_some() && (T::DIRECT.reach > 1 || T::DIRECT.holds_unknown) };
    run(&if may_be_named {
        root.erased()
    } else {
        document
    })
}

fn globals<'k>(
    variables: &'static [Variable],
    kept: &'k [[Kept; 2]],
) -> Option<SmallVec<[Instance<'k>; GLOBALS]>> {
    let defined = variables
        .iter()
        .zip(kept)
        .map(|(variable, kept)| Instance::global(variable, kept));
    [Some(Instance::byte_order())]
        .into_iter()
        .chain(defined)
        .collect()
}

/// The value, which is not validated, and the rest of the data. With no options, findings are dropped.
#[inline(always)]
pub(crate) fn read_document<'a, T: DfdlParse<'a>>(
    data: &'a [u8],
    options: Option<&Options>,
    extent: Extent,
) -> Step<(T, &'a [u8])> {
    defer_if(
        !T::DIRECT.reads
            || T::DIRECT.strict_parse
            || T::DIRECT.may_skip_mark && data.first() == Some(&MARK),
    )?;
    defer_if(options.is_some_and(|options| {
        !options.allow_direct()
            || options.strict_findings
            || options.strict_parse == Some(true)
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
            partial: Partial::NONE,
        },
        data,
        ascii: Default::default(),
        uncertain: 0,
        work: Budget::for_input(data.len(), limits).work(),
        assignments: 0,
        keeps_findings: options.is_some(),
        limits,
    };
    let value = in_root::<T, T>(
        #[inline(always)]
        |scope| match const { T::DIRECT.is_worth_a_copy() } {
            true => T::read_direct(&mut reader, scope, Delimiters::NONE),
            false => read_apart(&mut reader, scope, Delimiters::NONE),
        },
    )?;
    if extent == Extent::Whole {
        defer_if(reader.left() > 0 || !reader.has_only_fill())?;
        if options.is_some_and(|options| options.bit_len.is_some()) {
            reader.whole()?;
        }
    }
    Ok((value, reader.place.rest))
}

/// Appends the document and gives its length in bits, or leaves `out` as it was.
#[inline(always)]
pub(crate) fn write_document<T: DfdlUnparse>(
    value: &T,
    out: &mut Vec<u8>,
    options: Option<&Options>,
) -> Option<u64> {
    if !T::DIRECT.writes
        || options.is_some_and(|options| options.validate || !options.allow_direct())
    {
        return None;
    }
    let (start, limits) = (
        out.len(),
        options.map_or(&Limits::DEFAULT, |options| &options.limits),
    );
    let mut writer = Writer {
        out,
        partial: Partial::NONE,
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
        |scope| match const { T::DIRECT.is_worth_a_copy() && !T::DIRECT.is_mostly_text } {
            true => T::write_direct(Some(value), &mut writer, scope, Delimiters::NONE),
            false => write_apart(Some(value), &mut writer, scope, Delimiters::NONE),
        },
    );
    let may_be_marked = T::DIRECT.may_skip_mark && writer.out.get(start) == Some(&MARK);
    writer.finish(start, outcome.and(defer_if(may_be_marked)))
}

impl Writer<'_> {
    /// The bits that were written from `start` on, if they are complete. If not, they are taken back.
    #[inline(always)]
    pub(super) fn finish(self, start: usize, outcome: Step<()>) -> Option<u64> {
        let is_complete = outcome.is_ok() && self.pending == 0 && self.position() <= self.most;
        if !is_complete {
            self.out.truncate(start);
            return None;
        }
        Some(self.bit_position() - 8 * start as u64)
    }
}

/// Whether direct code alone parses all of `data`, and whether it alone writes that value back. The
/// outcome is the same either way, so tests and benchmarks have no other way to tell.
pub fn handles<'a, T: DfdlParse<'a>>(data: &'a [u8]) -> (bool, bool) {
    let is_read = read_document::<T>(data, None, Extent::Whole).is_ok();
    let value = parse_plainly::<T>(data, Extent::Whole);
    (
        is_read,
        value.is_ok_and(|(value, _)| write_document(&value, &mut Vec::new(), None).is_some()),
    )
}
