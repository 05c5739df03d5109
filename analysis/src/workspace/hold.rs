//! Keeps new diagnostics back while a line is being typed. Those that are shown stay for as long as they are true.

use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::typing::Wait;
use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, Diagnostic};

#[derive(Default)]
pub(super) struct Hold {
    until: Option<Instant>,
    /// The line being typed.
    line: Option<usize>,
    /// The line that the typist left for this one without a pause. Its diagnostics are due.
    left: Option<usize>,
    /// What was last published, by line, which a key does not change.
    shown: FxHashSet<(usize, Code, String)>,
}

impl Hold {
    pub(super) fn is_on(&self) -> bool {
        self.until.is_some()
    }

    pub(super) fn time_left(&self) -> Option<Duration> {
        self.until.map(|until| until.saturating_duration_since(Instant::now()))
    }

    /// Starts, renews or ends it.
    pub(super) fn set(&mut self, wait: Option<Wait>) {
        let line = wait.and_then(|wait| wait.line);
        self.left = std::mem::replace(&mut self.line, line).filter(|&earlier| Some(earlier) != line);
        self.until = wait.and_then(|wait| Instant::now().checked_add(wait.duration));
    }

    /// The diagnostics to publish. None if it is on and they are those that are shown.
    pub(super) fn admit(&mut self, snapshot: &Snapshot, diagnostics: Vec<Diagnostic>) -> Option<Vec<Diagnostic>> {
        let text = snapshot.text(snapshot.file());
        let keyed = diagnostics.into_iter().map(|it| {
            let line = text.and_then(|text| text.try_byte_to_line(it.location.range.start).ok()).unwrap_or(0);
            ((line, it.code, it.message.clone()), it)
        });
        let (shown, admitted): (FxHashSet<_>, Vec<_>) =
            keyed.filter(|(key, _)| !self.is_on() || Some(key.0) == self.left || self.shown.contains(key)).unzip();
        let is_news = !self.is_on() || shown != self.shown;
        self.shown = shown;
        is_news.then_some(admitted)
    }
}
