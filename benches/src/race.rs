//! Timing our code beside its peers.

use std::time::Duration;

use cpu_time::ThreadTime;

use crate::selection::Selection;
use crate::table::{self, Table};

const FEWEST_ROUNDS: usize = 5;
const LEAST_TIME: Duration = Duration::from_millis(1000);
/// A slow row stops at this, after fewer rounds.
const MOST_TIME: Duration = Duration::from_secs(5);
/// A row with no peer has no close ratio to settle, and takes this part of those times.
const ALONE: f64 = 0.4;
const PROFILING_TIME: Duration = Duration::from_secs(4);

/// The processor time that `work` takes, in the kernel too.
pub fn time(work: impl FnOnce()) -> Duration {
    let start = ThreadTime::now();
    work();
    start.elapsed()
}

/// Another way to do a row's work.
pub struct Peer<'w> {
    name: &'static str,
    /// The target: the most time that we may take, as a multiple of this peer's.
    most: Option<f64>,
    work: Box<dyn FnMut() + 'w>,
}

impl<'w> Peer<'w> {
    pub fn new(name: &'static str, most: Option<f64>, work: impl FnMut() + 'w) -> Self {
        Self {
            name,
            most,
            work: Box::new(work),
        }
    }
}

/// The headings for the lines of [`run`].
pub const COLUMNS: &[&str] = &["MB/s", "Time, as a multiple of", "Target"];

/// Runs the sides in turn, round after round, and compares the best time of each. Gives a table's
/// line, if the row is selected.
pub fn run(
    selection: &Selection,
    name: &str,
    bytes: usize,
    ours: &mut dyn FnMut(),
    mut peers: Vec<Peer<'_>>,
) -> Option<String> {
    if !selection.has(name) {
        return None;
    }
    let share = if peers.is_empty() { ALONE } else { 1.0 };
    let (mut least_time, most_time) = (LEAST_TIME.mul_f64(share), MOST_TIME.mul_f64(share));
    if selection.profiling {
        peers.clear();
        least_time = PROFILING_TIME;
    }
    let (mut best, mut theirs) = (Duration::MAX, vec![Duration::MAX; peers.len()]);
    let (start, mut rounds) = (ThreadTime::now(), 0);
    while start.elapsed()
        < if rounds < FEWEST_ROUNDS {
            most_time.max(least_time)
        } else {
            least_time
        }
    {
        best = best.min(time(&mut *ours));
        for (peer, best) in peers.iter_mut().zip(&mut theirs) {
            // A peer that is far behind would leave the others few rounds.
            if rounds < 2 || *best < least_time / 10 || peer.most.is_some() {
                *best = time(&mut peer.work).min(*best);
            }
        }
        rounds += 1;
    }

    let (mut ratios, mut targets, mut is_met) = (Vec::new(), Vec::new(), None);
    for (peer, theirs) in peers.iter().zip(theirs) {
        let ratio = best.div_duration_f64(theirs);
        ratios.push(format!(
            "{}: {ratio:.*}",
            peer.name,
            if ratio < 0.1 { 3 } else { 2 }
        ));
        if let Some(most) = peer.most {
            targets.push(format!("{most:.2}"));
            is_met = Some(is_met.unwrap_or(true) && ratio <= most);
        }
    }
    targets.dedup();
    Some(table::line(
        name,
        &[
            table::speed(bytes, best),
            ratios.join(", "),
            targets.join(", "),
        ],
        is_met,
    ))
}

/// A table of races.
pub struct Races<'s> {
    pub selection: &'s Selection,
    table: Table,
}

impl<'s> Races<'s> {
    pub fn new(title: &'static str, selection: &'s Selection) -> Self {
        Self {
            selection,
            table: Table::new(title, COLUMNS),
        }
    }

    pub fn row(&mut self, name: &str, bytes: usize, mut ours: impl FnMut(), peers: Vec<Peer<'_>>) {
        if let Some(line) = run(self.selection, name, bytes, &mut ours, peers) {
            self.table.line(&line);
        }
    }
}
