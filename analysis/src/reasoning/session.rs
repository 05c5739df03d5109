//! A snapshot with a reasoner that holds its axioms.

use std::cell::OnceCell;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use dlsp_reasoner::{Answer, Axiom, AxiomId, Budget, Interrupt, Names, Reasoner};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::salvage::Salvage;
use crate::ontology::closure::Closure;
use crate::ontology::snapshot::{Results, Snapshot};
use crate::output::{FileId, LoadError, StatementId};
use crate::source::settings::{Options, Settings};
use crate::source::{Buffer, Buffers, Search};

/// The most time for classifying the saved text only to compare the edited one with it.
const SAVED_TEXT_TIME: Duration = Duration::from_secs(10);

/// A snapshot with a reasoner that holds its axioms: the command's whole state, and what a job gets in the editor.
pub struct Session {
    /// With the results of the last [`Self::check`].
    pub snapshot: Snapshot,
    /// For questions. Adding or removing an axiom would put it out of step with the snapshot.
    pub reasoner: Reasoner,
    /// From the settings; its clock starts at loading, or with the job.
    pub budget: Budget,
    /// By axiom id.
    sources: Vec<StatementId>,
    /// By statement id. Built before the first edit, or on first use.
    axioms: OnceCell<Vec<SmallVec<[AxiomId; 2]>>>,
    pub(super) salvage: Salvage,
    /// The last saved text, with its results once they are known.
    pub(crate) saved: Option<Snapshot>,
}

impl Session {
    pub(crate) fn new(snapshot: Snapshot, budget: Budget) -> Self {
        let (mut reasoner, mut sources) = (Reasoner::default(), Vec::with_capacity(snapshot.closure.id_count()));
        for (statement, meaning) in snapshot.statements() {
            for axiom in meaning.axioms() {
                // A new reasoner numbers its axioms in order.
                reasoner.add(axiom.clone());
                sources.push(statement);
            }
        }
        let salvage = Salvage::default();
        let mut session = Self { snapshot, reasoner, budget, sources, axioms: OnceCell::new(), salvage, saved: None };
        session.salvage();
        session
    }

    /// Reads a file of any format with its imports. Does no reasoning. Refuses an OWL file whose structure is broken.
    pub fn load(path: &Path, options: &Options) -> Result<Self, LoadError> {
        Self::load_as_it_is(path, options)?.unless_broken()
    }

    /// As [`Self::load`], but of a broken OWL file it reads what it can, as the editor does.
    pub fn load_as_it_is(path: &Path, options: &Options) -> Result<Self, LoadError> {
        let file = FileId::from_path(path);
        Self::open(&file, &Buffers::new(), Settings::for_file(&file, options)?, Names::default())
    }

    /// Loads another ontology, in which each name of this one is the same [`Name`](dlsp_reasoner::Name).
    pub fn load_beside(&self, path: &Path) -> Result<Self, LoadError> {
        let settings = Settings::clone(&self.snapshot.settings);
        Self::open(&FileId::from_path(path), &Buffers::new(), settings, self.snapshot.names.clone())?.unless_broken()
    }

    /// Why [`Self::load`] refuses this file.
    pub fn breakage(&self) -> Option<LoadError> {
        let (message, line) = self.snapshot.own_source().refusal()?;
        Some(LoadError { line, ..LoadError::new(self.snapshot.file(), message) })
    }

    fn unless_broken(self) -> Result<Self, LoadError> {
        self.breakage().map_or(Ok(self), Err)
    }

    /// A `.dl` text with no file.
    pub fn from_text(text: &str, options: &Options) -> Self {
        let file = FileId::untitled("untitled");
        let buffers = Buffers::from([(file.clone(), Buffer::of_dl(text))]);
        Self::open(&file, &buffers, Settings::default().with(options), Names::default())
            .expect("a buffer is always read")
    }

    fn open(file: &FileId, buffers: &Buffers, settings: Settings, names: Names) -> Result<Self, LoadError> {
        let budget = settings.budget();
        // The folder in which the command runs stands for the editor's workspace.
        let workspace = std::env::current_dir().ok().filter(|it| file.path().is_some_and(|path| path.starts_with(it)));
        let mut search = Search::under(workspace.into_iter().filter(|folder| folder.parent().is_some()).collect());
        let closure = Closure::load(file, buffers, &mut search, names)?;
        Ok(Self::new(Snapshot::new(closure, settings), budget))
    }

    /// The statement that gave an axiom.
    pub fn source(&self, axiom: AxiomId) -> StatementId {
        self.sources[axiom.index()]
    }

    pub(crate) fn axioms_of(&self, statement: StatementId) -> &[AxiomId] {
        self.axioms.get_or_init(|| self.index_axioms()).get(statement.index()).map_or(&[], |axioms| axioms)
    }

    /// With what is kept of those outside OWL 2 DL.
    pub(crate) fn all_axioms_of(&self, statement: StatementId) -> impl Iterator<Item = AxiomId> {
        self.axioms_of(statement).iter().copied().chain(self.salvaged().filter(move |&it| self.source(it) == statement))
    }

    fn index_axioms(&self) -> Vec<SmallVec<[AxiomId; 2]>> {
        let mut axioms = vec![SmallVec::new(); self.snapshot.closure.id_count()];
        for (axiom, _) in self.reasoner.ontology().iter().filter(|&(axiom, _)| !self.is_salvaged(axiom)) {
            axioms[self.source(axiom).index()].push(axiom);
        }
        axioms
    }

    /// Frees the text and the statements, so that reasoning reuses their memory. The axioms, names and prefixes stay,
    /// but no axiom has a [source](Self::source) any more, so nothing can be checked or explained.
    pub fn drop_text(&mut self) {
        self.snapshot.closure = Closure::emptied(self.snapshot.closure.root()).into();
        (self.sources, self.axioms) = Default::default();
    }

    pub(crate) fn sources(&self, axioms: &[AxiomId]) -> Vec<StatementId> {
        let mut seen = FxHashSet::default();
        axioms.iter().map(|&axiom| self.source(axiom)).filter(|&statement| seen.insert(statement)).collect()
    }

    /// The statements of one minimal justification, or none if the axiom does not follow.
    pub(crate) fn justify(&mut self, axiom: &Axiom) -> Result<Option<Vec<StatementId>>, Interrupt> {
        Ok(self.reasoner.justify(axiom, &self.budget)?.map(|axioms| self.sources(&axioms)))
    }

    /// Runs a piece of work with less time than the session has.
    pub(crate) fn within<T>(&mut self, patience: Duration, work: impl FnOnce(&mut Self) -> T) -> T {
        let shorter = self.budget.clone().with_timeout(patience);
        let whole = std::mem::replace(&mut self.budget, shorter);
        let result = work(self);
        self.budget = whole;
        result
    }

    /// The last saved text with its classification, while the editor's text differs from it. Its names are these.
    pub(crate) fn saved(&mut self) -> Result<Option<Snapshot>, Interrupt> {
        let Some(mut saved) = self.saved.clone().filter(|it| it.closure.revision != self.snapshot.closure.revision)
        else {
            return Ok(None);
        };
        if saved.results().classification.is_none() && !saved.results().is_inconsistent {
            Arc::make_mut(&mut saved.outcome).results = self.classify_saved(&saved)?;
            self.saved = Some(saved.clone());
        }
        Ok(Some(saved))
    }

    /// For when the first edit came before the saved text was classified. That text may be too hard, and must not use
    /// up the budget of the present one. So this may give an unfinished classification, and fails only if cancelled.
    fn classify_saved(&mut self, saved: &Snapshot) -> Result<Results, Interrupt> {
        let current = self.snapshot.clone();
        let patience = current.settings.timeout.map_or(SAVED_TEXT_TIME, |timeout| SAVED_TEXT_TIME.min(timeout / 4));
        self.advance(saved.clone());
        let classification = self.reasoner.classify(&self.budget.clone().with_timeout(patience));
        self.advance(current);
        if classification.interrupt == Some(Interrupt::Cancelled) {
            return Err(Interrupt::Cancelled);
        }
        let is_inconsistent = classification.consistent == Answer::No;
        Ok(Results {
            classification: (!is_inconsistent).then_some(classification),
            is_inconsistent,
            ..Results::default()
        })
    }

    /// For a check that leaves results for hovers and hints.
    pub(crate) fn results_mut(&mut self) -> &mut Results {
        &mut Arc::make_mut(&mut self.snapshot.outcome).results
    }

    /// Moves to another text of the same lineage, and keeps the results so far.
    pub(crate) fn advance(&mut self, snapshot: Snapshot) {
        let changes = snapshot.changes_since(&self.snapshot);
        let mut axioms = self.axioms.take().unwrap_or_else(|| self.index_axioms());
        axioms.resize(axioms.len().max(snapshot.closure.id_count()), SmallVec::new());
        for statement in changes.removed {
            axioms[statement.index()].drain(..).for_each(|axiom| self.reasoner.remove(axiom));
        }
        for statement in changes.added {
            for axiom in snapshot.meaning(statement).into_iter().flat_map(|meaning| meaning.axioms()) {
                axioms[statement.index()].push(self.hold(axiom.clone(), statement));
            }
        }
        self.axioms = axioms.into();
        self.snapshot = Snapshot { outcome: self.snapshot.outcome.clone(), ..snapshot };
        self.salvage();
    }

    /// Gives the reasoner an axiom of a statement.
    pub(super) fn hold(&mut self, axiom: Arc<Axiom>, statement: StatementId) -> AxiomId {
        let id = self.reasoner.add(axiom);
        self.sources.resize(self.sources.len().max(id.index() + 1), statement);
        self.sources[id.index()] = statement;
        id
    }
}
