//! Work shared among a few threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// Enough for the deepest document that the XML limits allow, in a build that is not optimised.
pub const STACK: usize = 256 << 20;

/// The result of `work` for each item, in the order of the items.
pub fn map<'i, T: Sync, R: Send>(
    items: &'i [T],
    jobs: usize,
    work: impl Fn(&'i T) -> R + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let share = || {
        let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let done = indexes.map_while(|index| Some((index, work(items.get(index)?))));
        done.collect::<Vec<_>>()
    };
    let mut results: Vec<_> = thread::scope(|scope| {
        let spawn = |_| {
            thread::Builder::new()
                .stack_size(STACK)
                .spawn_scoped(scope, share)
                .expect("a thread starts")
        };
        let threads: Vec<_> = (0..jobs.min(items.len())).map(spawn).collect();
        let joined = threads.into_iter().map(|thread| thread.join());
        joined
            .flat_map(|done| done.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
