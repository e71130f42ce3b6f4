//! One run of `parse` or `unparse`: its inputs, its outputs, and what it says at the end.

use std::cell::RefCell;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use dfdl_model::output::{self, Destination};

use super::job::{Direction, InfosetType, Job, OnError, named};
use super::terminal::Watched;
use super::{Defaults, Stop, Tally, parse, unparse};
use crate::engine::reflect::DocumentType;
use crate::io::convert::{Conversion, RecordPath};
use crate::{Error, Options};

pub(super) struct Session<'s> {
    pub job: &'s Job,
    pub ty: InfosetType,
    pub options: &'s Options,
    pub records: &'s RecordPath<'s>,
    root: &'s dyn DocumentType,
    output: &'s RefCell<Destination>,
}

pub(super) fn run(
    mut job: Job,
    direction: Direction,
    root: &dyn DocumentType,
    defaults: &Defaults,
) -> Result<(), Stop> {
    let options = &(job.settings.options(&mut job.inputs, defaults)?).verify(job.verify);
    let ty = job.infoset_type(direction, defaults);
    job.check(direction, ty, defaults)?;
    let records = &job.record_path(root.plan(), defaults)?;
    let target = named(job.output.as_deref());
    let output = RefCell::new(target.map_or_else(|| Ok(Destination::standard_output()), create)?);
    let mut tally = Tally::new(job.rejects.as_deref().map(create).transpose()?);
    let session = Session {
        job: &job,
        ty,
        options,
        records,
        root,
        output: &output,
    };
    let converted = match direction {
        Direction::Parse => parse::run(&session, defaults, &mut tally),
        Direction::Unparse => unparse::run(&session, &mut tally),
    };
    tally.sum_up_warnings();
    let skips = job.on_error == OnError::Skip;
    match converted.and_then(|()| Stop::unless_valid(tally.invalid, target)) {
        Err(Stop::Failure(message)) if skips && tally.has_skipped() => {
            let unwritten = [target, job.rejects.as_deref()].into_iter().flatten();
            let notes = unwritten.map(|path| format!("\nnote: {} was not written", path.display()));
            let (summary, notes) = (tally.summary(), notes.collect::<String>());
            Err(Stop::Failure(format!(
                "{message}\nnote: before that, {summary}{notes}"
            )))
        }
        Err(stop) => Err(stop),
        Ok(()) => {
            // The skipped bytes are kept first, so that no output can stand without them.
            tally.commit_rejects()?;
            output.into_inner().commit()?;
            if skips {
                tally.report(job.rejects.as_deref())
            } else {
                Ok(())
            }
        }
    }
}

fn create(path: &Path) -> Result<Destination, Stop> {
    output::clean_up_on_signals();
    let failure = |error| Stop::Failure(format!("cannot write {}: {error}", path.display()));
    Destination::file(path).map_err(failure)
}

type Convert<'f, 's> =
    &'f mut dyn FnMut(&mut Conversion<'_, 's>, &mut dyn Read) -> Result<(), Error>;

impl<'s> Session<'s> {
    pub fn output(&self) -> impl Write + 's {
        Shared(self.output)
    }

    pub fn writes_to_terminal(&self) -> bool {
        named(self.job.output.as_deref()).is_none()
            && io::stdout().is_terminal()
            && self.ty != InfosetType::Null
    }

    pub fn each_input(&self, tally: &mut Tally, convert: Convert<'_, 's>) -> Result<(), Stop> {
        let (job, standard_input) = (self.job, ["-".into()]);
        let on_terminal = self.writes_to_terminal();
        let inputs = if job.inputs.is_empty() {
            &standard_input[..]
        } else {
            &job.inputs
        };
        for path in inputs {
            let input = &mut Watched::open(Some(path), on_terminal)?;
            tally.file = (inputs.len() > 1).then(|| path.display().to_string());
            let mut conversion = Conversion {
                root: self.root,
                options: self.options,
                records: self.records,
                skips_errors: job.on_error == OnError::Skip,
                notify: &mut |notice| tally.add(notice),
            };
            let converted = match job.stream {
                true => convert(&mut conversion, &mut FlushFirst(input, self.output)),
                false => convert(&mut conversion, input),
            };
            converted.map_err(|error| tally.failure(error))?;
        }
        Ok(())
    }
}

struct Shared<'s>(&'s RefCell<Destination>);

impl Write for Shared<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.borrow_mut().flush()
    }
}

/// An input that flushes the output before it waits, so that a live source is converted as it comes.
struct FlushFirst<'f>(&'f mut dyn Read, &'f RefCell<Destination>);

impl Read for FlushFirst<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.1.borrow_mut().flush()?;
        self.0.read(into)
    }
}
