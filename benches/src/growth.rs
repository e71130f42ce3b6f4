//! How time and memory grow with the input.
//!
//! Each size is measured in a process of its own, so that all start with a cold heap.

use std::process::Command;
use std::time::Duration;

use crate::selection::Selection;
use crate::{Workload, race, table, unparse_each};

/// In a child process: the workload's name and the input's size.
const JOB: &str = "DFDL_BENCH_GROWTH";
const SMALL: usize = 2_000_000;
const MOST: f64 = 12.0;

/// The headings for the lines of [`run`].
pub const COLUMNS: &[&str] = &["Parse time", "Unparse time", "Memory", "Target"];

/// The most memory that this process has had resident, in bytes, where the system tells.
pub fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(1024 * line.trim_end_matches("kB").trim().parse::<u64>().ok()?)
}

/// Does a child's work and ends the process, if this is a child for `W`.
pub fn serve<W: Workload>() {
    let job = std::env::var(JOB).unwrap_or_default();
    let Some((_, bytes)) = job.split_once(' ').filter(|(name, _)| *name == W::NAME) else {
        return;
    };
    let documents = W::documents(bytes.parse().expect("a size"));
    let (mut values, mut out) = (Vec::new(), Vec::new());
    let parse = race::time(|| values.extend(documents.iter().map(|data| W::parse(data))));
    let unparse = race::time(|| unparse_each(&values, &mut out));
    println!(
        "{} {} {}",
        parse.as_nanos(),
        unparse.as_nanos(),
        peak_memory().unwrap_or(0)
    );
    std::process::exit(0);
}

/// Nanoseconds to parse and to unparse, and bytes of memory.
fn measure(name: &str, bytes: usize) -> [f64; 3] {
    let program = std::env::current_exe().expect("the program's path");
    let output = Command::new(program)
        .env(JOB, format!("{name} {bytes}"))
        .output()
        .expect("a child process");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let text = String::from_utf8_lossy(&output.stdout);
    let mut figures = text
        .split_whitespace()
        .map(|figure| figure.parse().expect("a number"));
    [(); 3].map(|()| figures.next().expect("three figures"))
}

/// The line that compares ten times an input with that input, if it is selected. The program must
/// begin with [`serve`].
pub fn run<W: Workload>(selection: &Selection) -> Option<String> {
    let name = format!("{}/growth", W::NAME);
    if !selection.has(&name) || selection.profiling {
        return None;
    }
    let (mut small, mut large) = ([f64::MAX; 3], [f64::MAX; 3]);
    let start = std::time::Instant::now();
    for round in 0..9 {
        if start.elapsed() > Duration::from_secs(if round < 5 { 20 } else { 3 }) {
            break;
        }
        for (best, bytes) in [(&mut small, SMALL), (&mut large, 10 * SMALL)] {
            let figures = measure(W::NAME, bytes);
            *best = [0, 1, 2].map(|index| best[index].min(figures[index]));
        }
    }
    // What the process needs for next to no input would flatter the ratio.
    let idle = measure(W::NAME, 1)[2];
    let ratios = [
        large[0] / small[0],
        large[1] / small[1],
        (large[2] - idle) / (small[2] - idle),
    ];
    let cell = |ratio: f64| {
        if ratio.is_nan() {
            "unknown".into()
        } else {
            format!("{ratio:.1}")
        }
    };
    let cells = [
        cell(ratios[0]),
        cell(ratios[1]),
        cell(ratios[2]),
        MOST.to_string(),
    ];
    Some(table::line(
        &name,
        &cells,
        Some(!ratios.iter().any(|ratio| *ratio > MOST)),
    ))
}
