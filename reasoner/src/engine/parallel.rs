//! Shares numbered jobs among the cores, but only once they prove to take long enough.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// Waking the other threads costs about as much.
const TIME_ALONE: Duration = Duration::from_micros(400);

#[derive(Clone, Copy)]
pub(super) enum Order {
    /// Each job starts after all earlier ones have.
    Ascending,
    /// Each thread keeps to its own stretch for as long as it can, since nearby jobs share work.
    InStretches,
}

/// The jobs that one thread is to do.
pub(super) struct Jobs<'a> {
    stretches: &'a [(AtomicUsize, usize)],
    first: usize,
    batch: Range<usize>,
    batch_size: usize,
    /// When to call in the other threads, and how.
    help: Option<(Instant, &'a dyn Fn())>,
}

impl Iterator for Jobs<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        if self.batch.is_empty() {
            if let Some((_, call)) = self.help.take_if(|(when, _)| Instant::now() >= *when) {
                call();
            }
            let (before, after) = self.stretches.split_at(self.first);
            self.batch = after.iter().chain(before).find_map(|(next, end)| {
                let start = next.fetch_add(self.batch_size, Ordering::Relaxed);
                (start < *end).then(|| start..(start + self.batch_size).min(*end))
            })?;
        }
        self.batch.next()
    }
}

/// Runs `work` here with `own`, and on other threads with a new state each. Every job goes to one of them.
pub(super) fn share<S: Default>(count: usize, order: Order, own: &mut S, work: impl Fn(&mut S, Jobs<'_>) + Sync) {
    const STRETCHES: usize = 16;
    let (stretch_count, batch_size) = match order {
        Order::InStretches if count > 16 * STRETCHES => (STRETCHES, 8),
        _ => (1, 1),
    };
    let bound = |number: usize| count * number / stretch_count;
    let stretches: Vec<_> =
        (0..stretch_count).map(|number| (AtomicUsize::new(bound(number)), bound(number + 1))).collect();
    let jobs = |first| Jobs { stretches: &stretches, first, batch: 0..0, batch_size, help: None };
    if count < 8 {
        return work(own, jobs(0));
    }
    let (jobs, work) = (&jobs, &work);
    std::thread::scope(|scope| {
        let call = || {
            let threads = std::thread::available_parallelism().map_or(1, usize::from);
            for thread in 1..threads {
                let help = move || work(&mut S::default(), jobs(thread * stretch_count / threads));
                // A thread that cannot start leaves its share to the others.
                drop(std::thread::Builder::new().spawn_scoped(scope, help));
            }
        };
        work(own, Jobs { help: Some((Instant::now() + TIME_ALONE, &call)), ..jobs(0) });
    });
}
