//! Threads for work that may wait, so that it stalls no other message.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Beyond this many tasks at once, the next waits its turn.
const MOST_THREADS: usize = 512;

type Task = Box<dyn FnOnce() + Send>;

/// With a stack that takes the deepest expression.
pub(super) fn spawn(task: Task) -> io::Result<()> {
    std::thread::Builder::new().stack_size(crate::STACK_SIZE).spawn(task).map(drop)
}

#[derive(Clone, Default)]
pub(super) struct Pool(Arc<Mutex<Queue>>);

#[derive(Default)]
struct Queue {
    tasks: VecDeque<Task>,
    threads: usize,
}

impl Pool {
    /// The task must not panic. Fails if no thread can be had for it.
    pub(super) fn run(&self, task: Task) -> io::Result<()> {
        let (mut queue, pool) = (self.queue(), self.clone());
        if queue.threads < MOST_THREADS {
            spawn(Box::new(move || std::iter::from_fn(|| pool.next_task()).for_each(|task| task())))?;
            queue.threads += 1;
        }
        queue.tasks.push_back(task);
        Ok(())
    }

    /// A thread that gets none has ended.
    fn next_task(&self) -> Option<Task> {
        let mut queue = self.queue();
        let task = queue.tasks.pop_front();
        queue.threads -= usize::from(task.is_none());
        task
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
