//! Shares a list of independent jobs among threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// `job` applied to every item, with the results in the items' order.
pub fn map<T: Sync, R: Send>(items: &[T], threads: usize, job: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let take_turns = |(): &mut ()| {
        let mut done = Vec::new();
        loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(item) = items.get(index) else {
                return done;
            };
            done.push((index, job(item)));
        }
    };
    let mut workers = vec![(); threads.min(items.len())];
    let mut results: Vec<_> = each(&mut workers, take_turns)
        .into_iter()
        .flatten()
        .collect();
    results.sort_by_key(|&(i, _)| i);
    results.into_iter().map(|(_, result)| result).collect()
}

/// `job` applied to every worker at once, the first on the calling thread.
pub fn each<W: Send, R: Send>(workers: &mut [W], job: impl Fn(&mut W) -> R + Sync) -> Vec<R> {
    let Some((first, others)) = workers.split_first_mut() else {
        return Vec::new();
    };
    std::thread::scope(|scope| {
        let others: Vec<_> = others
            .iter_mut()
            .map(|worker| scope.spawn(|| job(worker)))
            .collect();
        let first = job(first);
        let others = others.into_iter().map(|thread| {
            thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        std::iter::once(first).chain(others).collect()
    })
}
