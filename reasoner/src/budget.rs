//! What a piece of reasoning may spend, and answers that admit when it ran out.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why reasoning stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Interrupt {
    Cancelled,
    Time,
    Memory,
    /// The question is outside what can be decided, such as one that counts over a transitive role.
    Unsupported,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub enum Answer {
    Yes,
    No,
    Unknown(Interrupt),
}

impl Answer {
    /// The answer in a form that `?` can pass on.
    pub fn decided(self) -> Result<bool, Interrupt> {
        match self {
            Self::Yes => Ok(true),
            Self::No => Ok(false),
            Self::Unknown(interrupt) => Err(interrupt),
        }
    }
}

impl From<Result<bool, Interrupt>> for Answer {
    fn from(result: Result<bool, Interrupt>) -> Self {
        match result {
            Ok(true) => Self::Yes,
            Ok(false) => Self::No,
            Err(interrupt) => Self::Unknown(interrupt),
        }
    }
}

/// A flag that another thread raises to stop the work. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

type ProgressListener = Arc<dyn Fn(usize, usize) + Send + Sync>;

/// The default has no limits.
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    memory: Option<usize>,
    cancellation: Cancellation,
    progress: Option<ProgressListener>,
}

impl Budget {
    /// Ends `timeout` from now, unless it already ends sooner.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        let deadline = [self.deadline, Instant::now().checked_add(timeout)].into_iter().flatten().min();
        Self { deadline, ..self }
    }

    /// Caps the bytes that a search may hold, beyond the ontology itself.
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    #[must_use]
    pub fn with_cancellation(self, cancellation: Cancellation) -> Self {
        Self { cancellation, ..self }
    }

    /// `listener(done, total)` hears how many concepts or individuals are finished, often and from any thread.
    #[must_use]
    pub fn with_progress(self, listener: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(listener)), ..self }
    }

    pub(crate) fn has_deadline(&self) -> bool {
        self.deadline.is_some()
    }

    pub(crate) fn with_half_the_time(self) -> Self {
        match self.deadline {
            Some(deadline) => self.with_timeout(deadline.saturating_duration_since(Instant::now()) / 2),
            None => self,
        }
    }

    /// Ends `time` from now, even if that is later than it would.
    pub(crate) fn with_grace(self, time: Duration) -> Self {
        Self { deadline: None, ..self }.with_timeout(time)
    }

    /// Caps the bytes further.
    pub(crate) fn with_memory_at_most(self, bytes: usize) -> Self {
        Self { memory: Some(self.memory.map_or(bytes, |limit| limit.min(bytes))), ..self }
    }

    /// Whether work may go on.
    pub fn check(&self) -> Result<(), Interrupt> {
        if self.cancellation.is_cancelled() {
            Err(Interrupt::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Interrupt::Time)
        } else {
            Ok(())
        }
    }

    /// Whether work that holds `bytes` may go on.
    pub fn check_holding(&self, bytes: usize) -> Result<(), Interrupt> {
        if self.memory.is_some_and(|limit| bytes > limit) { Err(Interrupt::Memory) } else { self.check() }
    }

    pub(crate) fn report(&self, done: usize, total: usize) {
        if let Some(listener) = &self.progress {
            listener(done, total);
        }
    }
}
