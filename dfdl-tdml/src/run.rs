//! Takes cases through import, build and trial, doing each distinct piece of work once.

use std::collections::{BTreeMap, HashMap};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use dfdl_xsd_import::Dialect;

use crate::cache::{Built, Runtime};
use crate::import::{Module, import};
use crate::judge::{self, Trial, Verdict};
use crate::suite::{Case, Test};
use crate::worker::Worker;
use crate::{Reason, parallel};

/// How many bytes of source one program takes at most, and how few are worth a program of their own.
/// Each program costs a start of the compiler and a link, but a compile error costs its whole program again.
const LARGEST_BATCH: usize = 160 << 10;
const SMALLEST_BATCH: usize = 8 << 10;

pub struct Settings<'s> {
    pub include_dirs: &'s [PathBuf],
    pub jobs: usize,
    pub timeout: Duration,
    pub direct: bool,
    pub dialect: Dialect,
    pub lenient: bool,
    pub import_only: bool,
    pub verbose: bool,
}

/// A case that is still to be judged.
struct Open<'c> {
    test: &'c Test,
    verdict: &'c OnceLock<Verdict>,
}

/// A module and the cases that use it.
struct Unit<'c> {
    module: Module,
    cases: Vec<Open<'c>>,
}

impl Unit<'_> {
    fn decide(&self, settings: &Settings<'_>, mut judge: impl FnMut(&Test) -> Verdict) {
        for case in &self.cases {
            case.verdict.get_or_init(|| match judge(case.test) {
                Err(reason) if settings.verbose => {
                    Err(format!("{reason}\n\n{}", self.module.source))
                }
                verdict => verdict,
            });
        }
    }
}

/// The verdict on each case.
pub fn cases(cases: &[Case], settings: &Settings<'_>) -> Vec<Verdict> {
    let verdicts: Vec<_> = cases.iter().map(|_| OnceLock::new()).collect();
    let units = import_all(cases, &verdicts, settings);
    if settings.import_only {
        units
            .iter()
            .for_each(|unit| unit.decide(settings, |test| judge::imported(test.expectation)));
    } else if !units.is_empty()
        && let Err(reason) = build_and_try(&units, settings)
    {
        eprintln!("error: {reason}");
        let summary = reason.lines().next().unwrap_or_default();
        units
            .iter()
            .for_each(|unit| unit.decide(settings, |_| Err(summary.to_owned())));
    }
    verdicts
        .into_iter()
        .map(|verdict| verdict.into_inner().expect("each case is judged"))
        .collect()
}

/// Judges the cases that end at import, and gathers the others by module.
fn import_all<'c>(
    cases: &'c [Case],
    verdicts: &'c [OnceLock<Verdict>],
    settings: &Settings<'_>,
) -> Vec<Unit<'c>> {
    let mut groups: Vec<Vec<Open<'_>>> = Vec::new();
    let mut by_target = HashMap::new();
    for (case, verdict) in cases.iter().zip(verdicts) {
        match &case.test {
            Err(reason) => drop(verdict.set(Err(reason.clone()))),
            Ok(test) => {
                let target = &test.target;
                let key = (
                    Arc::as_ptr(&target.schema),
                    &target.root,
                    target.path_steps.map(|policy| policy as u8),
                );
                let at = *by_target.entry(key).or_insert(groups.len());
                groups.resize_with(groups.len().max(at + 1), Vec::new);
                groups[at].push(Open { test, verdict });
            }
        }
    }
    let progress = Progress::new("imported", groups.len());
    let imports = parallel::map(&groups, settings.jobs, |group| {
        let imported = import(&group[0].test.target, settings);
        progress.advance(1);
        imported
    });

    let mut units: Vec<Unit<'_>> = Vec::new();
    let mut by_name = HashMap::new();
    for (cases, imported) in groups.into_iter().zip(imports) {
        match imported {
            Ok(module) => match *by_name.entry(module.name.clone()).or_insert(units.len()) {
                at if at < units.len() => units[at].cases.extend(cases),
                _ => units.push(Unit { module, cases }),
            },
            Err(stop) => {
                for case in cases {
                    case.verdict
                        .get_or_init(|| stop.clone().verdict(case.test.expectation, "import"));
                }
            }
        }
    }
    units
}

fn build_and_try(units: &[Unit<'_>], settings: &Settings<'_>) -> Result<(), Reason> {
    let runtime = Runtime::prepare(settings.direct)?;
    let (mut known, mut unknown) = (Vec::new(), Vec::new());
    for unit in units {
        match runtime.find(&unit.module) {
            Some(built) => known.push((unit, built)),
            None => unknown.push(unit),
        }
    }
    let progress = Progress::new("run", units.iter().map(|unit| unit.cases.len()).sum());
    let try_program = |(program, units): &(PathBuf, Vec<&Unit<'_>>)| {
        try_units(program, units, settings, &progress)
    };
    let batches = batches(&unknown, settings.jobs);
    let threads = settings.jobs.div_ceil(batches.len().max(1));
    parallel::map(&batches, settings.jobs, |batch| {
        let modules: Vec<_> = batch.iter().map(|unit| &unit.module).collect();
        let built = runtime.build(&modules, threads);
        by_program(batch.iter().copied().zip(built), settings)
            .iter()
            .for_each(try_program);
    });
    parallel::map(&by_program(known, settings), settings.jobs, try_program);
    Ok(())
}

/// Divides the units into programs, the largest first so that no build is left running alone.
fn batches<'u, 'c>(units: &'u [&'u Unit<'c>], jobs: usize) -> Vec<&'u [&'u Unit<'c>]> {
    let size = |units: &[&Unit<'_>]| {
        units
            .iter()
            .map(|unit| unit.module.source.len())
            .sum::<usize>()
    };
    let count = size(units)
        .div_ceil(LARGEST_BATCH)
        .next_multiple_of(jobs)
        .max(1);
    let share = size(units).div_ceil(count).max(SMALLEST_BATCH);
    let mut filled = 0;
    let full = move |unit: &&Unit<'_>| {
        filled += unit.module.source.len();
        let full = filled >= share;
        if full {
            filled = 0;
        }
        full
    };
    let mut batches: Vec<_> = units.split_inclusive(full).collect();
    batches.sort_by_cached_key(|batch| std::cmp::Reverse(size(batch)));
    batches
}

/// Judges the units that did not compile, and gathers the others by program.
fn by_program<'u, 'c>(
    built: impl IntoIterator<Item = (&'u Unit<'c>, Built)>,
    settings: &Settings<'_>,
) -> Vec<(PathBuf, Vec<&'u Unit<'c>>)> {
    let mut programs = BTreeMap::<_, Vec<_>>::new();
    for (unit, built) in built {
        match built {
            Ok(program) => programs.entry(program).or_default().push(unit),
            Err(reason) => unit.decide(settings, |_| Err(reason.clone())),
        }
    }
    programs.into_iter().collect()
}

fn try_units(program: &Path, units: &[&Unit<'_>], settings: &Settings<'_>, progress: &Progress) {
    let worker = &mut Worker::new(program, settings.timeout);
    for unit in units {
        let module = &unit.module.name;
        unit.decide(settings, |test| {
            Trial {
                test,
                module,
                worker,
            }
            .verdict()
        });
        progress.advance(unit.cases.len());
    }
}

/// A count on the last line of a terminal.
struct Progress {
    verb: &'static str,
    done: AtomicUsize,
    total: usize,
}

impl Progress {
    fn new(verb: &'static str, total: usize) -> Self {
        let progress = Self {
            verb,
            done: AtomicUsize::new(0),
            total,
        };
        progress.advance(0);
        progress
    }

    fn advance(&self, count: usize) {
        let done = self.done.fetch_add(count, Ordering::Relaxed) + count;
        show(&format!("{done} of {} {}", self.total, self.verb));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        show("");
    }
}

fn show(line: &str) {
    if std::io::stderr().is_terminal() {
        eprint!("\r{line:40}\r");
    }
}
