//! The backend that takes cases through import, build and trial, doing each piece of work once.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use crate::backend::{Backend, Open, Progress, Settings};
use crate::cache::{Built, Runtime};
use crate::import::{Module, import};
use crate::judge::{self, Trial, Verdict};
use crate::suite::Test;
use crate::worker::Worker;
use crate::{Arguments, Reason, parallel};

/// How many bytes of source one program takes at most, and how few are worth a program of their own.
/// Each program costs a start of the compiler and a link, but a compile error costs its whole program again.
const LARGEST_BATCH: usize = 160 << 10;
const SMALLEST_BATCH: usize = 8 << 10;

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

/// Runs the cases on imported and compiled source, with the derive's direct code or without.
pub fn run_compiled(arguments: &Arguments, direct: bool) -> ExitCode {
    arguments.run(&Compiled { direct })
}

struct Compiled {
    direct: bool,
}

impl Backend for Compiled {
    fn judge(&self, groups: Vec<Vec<Open<'_>>>, settings: &Settings<'_>) {
        let units = import_all(groups, settings);
        if settings.import_only {
            units
                .iter()
                .for_each(|unit| unit.decide(settings, |test| judge::imported(test.expectation)));
        } else if !units.is_empty()
            && let Err(reason) = build_and_try(&units, self.direct, settings)
        {
            eprintln!("error: {reason}");
            let summary = reason.lines().next().unwrap_or_default();
            units
                .iter()
                .for_each(|unit| unit.decide(settings, |_| Err(summary.to_owned())));
        }
    }
}

/// Judges the cases that end at import, and gathers the others by module.
fn import_all<'c>(groups: Vec<Vec<Open<'c>>>, settings: &Settings<'_>) -> Vec<Unit<'c>> {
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

fn build_and_try(units: &[Unit<'_>], direct: bool, settings: &Settings<'_>) -> Result<(), Reason> {
    let runtime = Runtime::prepare(direct)?;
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
