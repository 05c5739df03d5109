//! The thread that owns one ontology's reasoner.
//!
//! Every event is sent under the lock that guards the latest snapshot, and is about that snapshot. So events never
//! overtake each other, and diagnostics are always located in the text of the version that they are published for.

use std::collections::{BTreeMap, VecDeque};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use dlsp_reasoner::{Budget, Cancellation};

use super::typing::Wait;
use super::window::Window;
use super::{Event, JobError, Listener, contain, lock};
use crate::findings::{self, Checks};
use crate::limits::STACK_SIZE;
use crate::ontology::closure::Closure;
use crate::ontology::snapshot::{Outcome, Snapshot, State, Wording};
use crate::output::FileId;
use crate::reasoning::session::Session;

/// The least time before and between reports of progress.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(250);

/// How often a caller that waits for a job looks whether it was cancelled.
const CANCELLATION_INTERVAL: Duration = Duration::from_millis(20);

/// A long list is not published before a run that is over within this time.
const QUICK_RUN: Duration = Duration::from_millis(50);

pub(super) struct Worker {
    desk: Mutex<Desk>,
    /// Wakes the reasoner's thread, the timer and the callers that wait for a lull.
    has_changed: Condvar,
    listener: Listener,
}

/// What the worker's thread shares with the others.
struct Desk {
    snapshot: Snapshot,
    /// Unset while the snapshot stands in for a text that could not be analysed.
    saved: Option<Arc<Closure>>,
    jobs: VecDeque<Job>,
    running: Option<Running>,
    /// The open files of the ontology.
    windows: Vec<Window>,
    last_run: Duration,
    last_key: Option<Instant>,
    is_closed: bool,
}

/// The task under way.
struct Running {
    cancellation: Cancellation,
    is_job: bool,
}

/// A job, or else a run of the checks.
struct Task {
    snapshot: Snapshot,
    saved: Arc<Closure>,
    cancellation: Cancellation,
    job: Option<Job>,
}

struct Job {
    cancellation: Cancellation,
    work: Work,
}

/// Returns the message of its panic, if it had one.
type Work = Box<dyn FnOnce(&mut Session) -> Result<(), String> + Send>;

/// What lives as long as one reasoner.
struct Bench {
    session: Session,
    checks: Checks,
}

impl Worker {
    pub(super) fn start(snapshot: Snapshot, listener: Listener) -> Arc<Self> {
        let desk = Desk {
            snapshot,
            saved: None,
            jobs: VecDeque::new(),
            running: None,
            windows: Vec::new(),
            last_run: Duration::MAX,
            last_key: None,
            is_closed: false,
        };
        let worker = Arc::new(Self { desk: Mutex::new(desk), has_changed: Condvar::new(), listener });
        let own = worker.clone();
        let thread = std::thread::Builder::new().name("reasoner".into()).stack_size(STACK_SIZE);
        thread.spawn(move || own.work()).expect("a thread for the reasoner");
        let own = worker.clone();
        let thread = std::thread::Builder::new().name("timer".into()).stack_size(STACK_SIZE);
        thread.spawn(move || own.end_holds()).expect("a thread for the timer");
        worker
    }

    /// As one of its open files sees it.
    pub(super) fn snapshot(&self, file: &FileId) -> Option<Snapshot> {
        let desk = lock(&self.desk);
        desk.window(file).map(|window| window.view(&desk.snapshot))
    }

    pub(super) fn has_failed(&self) -> bool {
        lock(&self.desk).snapshot.outcome.has_failed
    }

    /// Makes a text the latest, and publishes what is known of it without the reasoner, unless it is to wait. `open`
    /// has the version of each open file, and `wait` the file in which the typing is.
    pub(super) fn submit(
        &self,
        mut snapshot: Snapshot,
        saved: Arc<Closure>,
        open: &BTreeMap<FileId, i32>,
        wait: Option<(&FileId, Wait)>,
    ) {
        let mut desk = lock(&self.desk);
        if snapshot.closure.is_related_to(&desk.snapshot.closure) && !desk.snapshot.outcome.has_failed {
            snapshot.outcome = desk.snapshot.outcome.clone();
        }
        let is_same_work = snapshot.revision == desk.snapshot.revision;
        desk.interrupt(is_same_work);
        let earlier = std::mem::replace(&mut desk.snapshot, snapshot);
        desk.saved = Some(saved);
        let was_held = desk.is_held();
        desk.show(open);
        let has_other_windows = earlier.shown != desk.snapshot.shown;
        for window in &mut desk.windows {
            // Where a finding stands depends on which files are open.
            if has_other_windows {
                window.wording = Wording::default();
            }
            window
                .hold
                .set(wait.map(|(file, wait)| if *file == window.file { wait } else { Wait { line: None, ..wait } }));
        }
        self.has_changed.notify_all();
        let may_be_overtaken = !was_held && !desk.snapshot.is_current() && desk.last_run < QUICK_RUN;
        let is_overtaken = |window: &Window| {
            let has_only_findings = || [&earlier, &desk.snapshot].iter().all(|it| window.view(it).has_only_findings());
            window.has_long_list() && contain(has_only_findings) == Ok(true)
        };
        if may_be_overtaken && desk.windows.iter().all(is_overtaken) {
            desk.windows.iter().for_each(|window| (self.listener)(window.reasoning()));
        } else {
            self.publish(&mut desk);
        }
    }

    /// Makes a stand-in the latest, for a text that could not be analysed.
    pub(super) fn fail(&self, snapshot: Snapshot, open: &BTreeMap<FileId, i32>, message: String) {
        let mut desk = lock(&self.desk);
        desk.interrupt(false);
        (desk.snapshot, desk.saved) = (snapshot, None);
        desk.show(open);
        desk.release();
        self.report_failure(&mut desk, message);
    }

    /// No event for the file follows.
    pub(super) fn hide(&self, file: &FileId) {
        lock(&self.desk).windows.retain(|window| window.file != *file);
    }

    pub(super) fn close(&self) {
        let mut desk = lock(&self.desk);
        desk.interrupt(false);
        desk.is_closed = true;
        self.has_changed.notify_all();
    }

    pub(super) fn note_key(&self) {
        lock(&self.desk).last_key = Some(Instant::now());
    }

    pub(super) fn wait_for_lull(&self, snapshot: &Snapshot, lull: Duration) -> Result<(), JobError> {
        let mut desk = lock(&self.desk);
        while let Some(left) = desk.last_key.and_then(|key| lull.checked_sub(key.elapsed())) {
            if desk.is_closed || desk.window(snapshot.file()).is_none_or(|it| it.version != snapshot.version()) {
                return Err(JobError::Outdated);
            }
            desk = self.has_changed.wait_timeout(desk, left).unwrap_or_else(PoisonError::into_inner).0;
        }
        Ok(())
    }

    /// On a thread of its own, since the reasoner's may be busy for a long time.
    fn end_holds(&self) {
        let mut desk = lock(&self.desk);
        while !desk.is_closed {
            match desk.windows.iter().find_map(|window| window.hold.time_left()) {
                None => desk = self.has_changed.wait(desk).unwrap_or_else(PoisonError::into_inner),
                Some(Duration::ZERO) => {
                    desk.release();
                    self.publish(&mut desk);
                    self.has_changed.notify_all();
                }
                Some(left) => {
                    desk = self.has_changed.wait_timeout(desk, left).unwrap_or_else(PoisonError::into_inner).0;
                }
            }
        }
    }

    pub(super) fn run<T: Send + 'static>(
        &self,
        snapshot: &Snapshot,
        cancellation: Cancellation,
        job: impl FnOnce(&mut Session) -> T + Send + 'static,
    ) -> Result<T, JobError> {
        let (sender, receiver) = channel();
        let Snapshot { names, focus, version, wording, .. } = snapshot.clone();
        let work = Box::new(move |session: &mut Session| {
            // The caller may have read a query with new names.
            session.snapshot = Snapshot { names, focus, version, wording, ..session.snapshot.clone() };
            let result = contain(|| job(session));
            let panic = result.as_ref().err().cloned();
            _ = sender.send(result.map_err(JobError::Panicked));
            panic.map_or(Ok(()), Err)
        });
        {
            let mut desk = lock(&self.desk);
            if desk.is_closed || desk.saved.is_none() || !Arc::ptr_eq(&desk.snapshot.closure, &snapshot.closure) {
                return Err(JobError::Outdated);
            }
            desk.jobs.push_back(Job { cancellation: cancellation.clone(), work });
            self.has_changed.notify_all();
        }
        loop {
            match receiver.recv_timeout(CANCELLATION_INTERVAL) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Disconnected) => return Err(JobError::Outdated),
                // Taking a job out of the queue hangs up its sender. One that has begun ends by its budget.
                Err(RecvTimeoutError::Timeout) if cancellation.is_cancelled() => {
                    lock(&self.desk).jobs.retain(|job| !job.cancellation.is_cancelled());
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    fn work(self: Arc<Self>) {
        let mut bench = None;
        while let Some(Task { snapshot, saved, cancellation, job }) = self.next() {
            let (revision, is_job, start) = (snapshot.revision, job.is_some(), Instant::now());
            let budget = snapshot.settings.budget().with_cancellation(cancellation);
            let result = contain(|| {
                let Bench { session, checks } = Bench::prepare(&mut bench, snapshot, saved, budget);
                let Some(job) = job else {
                    session.budget = self.with_progress(session.budget.clone(), revision);
                    // What a cancelled run has found so far is still newer than what is shown.
                    _ = checks.run(session, Some(&|stage| self.adopt(stage)));
                    lock(&self.desk).last_run = start.elapsed();
                    self.adopt(&session.snapshot);
                    return Ok(());
                };
                (job.work)(session)
            });
            if let Err(message) = result.flatten() {
                bench = None;
                let mut desk = lock(&self.desk);
                if !is_job && desk.snapshot.revision == revision {
                    self.report_failure(&mut desk, message);
                }
            }
        }
    }

    /// Waits for a text without final results, or else a job.
    fn next(&self) -> Option<Task> {
        let mut desk = lock(&self.desk);
        desk.running = None;
        while !desk.is_closed {
            let is_due = !desk.snapshot.is_current();
            let has_task = if is_due { !desk.is_held() } else { !desk.jobs.is_empty() };
            if let Some(saved) = desk.saved.clone().filter(|_| has_task) {
                let job = if is_due { None } else { desk.jobs.pop_front() };
                let cancellation = job.as_ref().map(|job| job.cancellation.clone()).unwrap_or_default();
                desk.running = Some(Running { cancellation: cancellation.clone(), is_job: job.is_some() });
                return Some(Task { snapshot: desk.snapshot.clone(), saved, cancellation, job });
            }
            desk = self.has_changed.wait(desk).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    /// Gives the latest text the results of a run, and publishes them unless that text needs another run.
    fn adopt(&self, reasoned: &Snapshot) {
        let mut desk = lock(&self.desk);
        if desk.snapshot.closure.is_related_to(&reasoned.closure) {
            desk.snapshot.outcome = reasoned.outcome.clone();
            if desk.snapshot.revision == reasoned.revision {
                self.publish(&mut desk);
            }
        }
    }

    fn publish(&self, desk: &mut Desk) {
        if desk.is_closed {
            return;
        }
        for at in 0..desk.windows.len() {
            let view = desk.windows[at].view(&desk.snapshot);
            match contain(|| view.diagnostics()) {
                Ok(diagnostics) => (self.listener)(desk.windows[at].news(view, diagnostics)),
                Err(message) => return self.report_failure(desk, message),
            }
        }
    }

    fn report_failure(&self, desk: &mut Desk, message: String) {
        desk.snapshot.outcome = Outcome::failure(desk.snapshot.revision, findings::failure(&message)).into();
        for window in desk.windows.iter_mut().filter(|_| !desk.is_closed) {
            (self.listener)(Event::Failure { file: window.file.clone(), message: message.clone() });
            let view = window.view(&desk.snapshot);
            let diagnostics = contain(|| view.diagnostics()).unwrap_or_default();
            (self.listener)(window.news(view, diagnostics));
        }
    }

    fn with_progress(self: &Arc<Self>, budget: Budget, revision: u64) -> Budget {
        let (worker, last) = (Arc::downgrade(self), Mutex::new(Instant::now()));
        budget.with_progress(move |done, total| {
            let Some(mut last) = last.try_lock().ok().filter(|last| last.elapsed() >= PROGRESS_INTERVAL) else {
                return;
            };
            *last = Instant::now();
            let Some(worker) = worker.upgrade() else { return };
            let desk = lock(&worker.desk);
            if !desk.is_closed && desk.snapshot.revision == revision && desk.snapshot.state() == State::Reasoning {
                // One bar is enough for all the open files.
                desk.windows
                    .iter()
                    .take(1)
                    .for_each(|it| (worker.listener)(Event::Progress { file: it.file.clone(), done, total }));
            }
        })
    }
}

impl Desk {
    fn window(&self, file: &FileId) -> Option<&Window> {
        self.windows.iter().find(|window| window.file == *file)
    }

    fn show(&mut self, open: &BTreeMap<FileId, i32>) {
        let mut earlier: BTreeMap<_, _> = self.windows.drain(..).map(|window| (window.file.clone(), window)).collect();
        for (file, &version) in open {
            let mut window = earlier.remove(file).unwrap_or_else(|| Window::new(file.clone()));
            window.version = version;
            self.windows.push(window);
        }
    }

    fn is_held(&self) -> bool {
        self.windows.iter().any(|window| window.hold.is_on())
    }

    fn release(&mut self) {
        self.windows.iter_mut().for_each(|window| window.hold.set(None));
    }

    /// A job is about one text, but reasoning goes on through an edit that leaves the meaning alone.
    fn interrupt(&mut self, is_same_work: bool) {
        self.jobs.clear();
        if let Some(running) = self.running.as_ref().filter(|running| running.is_job || !is_same_work) {
            running.cancellation.cancel();
        }
    }
}

impl Bench {
    /// Brings the reasoner to this text, or starts a new one if the text is of another lineage.
    fn prepare(bench: &mut Option<Self>, snapshot: Snapshot, saved: Arc<Closure>, budget: Budget) -> &mut Self {
        bench.take_if(|it| !it.session.snapshot.closure.is_related_to(&snapshot.closure));
        let fresh = || Self { session: Session::new(snapshot.clone(), Budget::default()), checks: Checks::default() };
        let bench = bench.get_or_insert_with(fresh);
        let session = &mut bench.session;
        if session.saved.as_ref().is_none_or(|known| known.closure.revision != saved.revision) {
            let names = saved.names.clone();
            session.saved = Some(Snapshot { closure: saved, names, outcome: Arc::default(), ..snapshot.clone() });
        }
        session.advance(snapshot);
        session.budget = budget;
        bench
    }
}
