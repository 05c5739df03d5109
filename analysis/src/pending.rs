//! The interface of the parts whose bodies are still to come.
#![allow(unused_variables, dead_code, clippy::unused_self)]

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use dlsp_reasoner::{
    Axiom, AxiomId, Budget, Cancellation, Classification, Concept, Entity, Interrupt, Kind, Name, Names, Realisation,
    Reasoner, Taxonomy,
};
use ropey::Rope;

use crate::{Code, CodeAction, Diagnostic, FileId, Inline, Level, Location, Page, TextEdit};

/// What the editor or the command line says. What is set here wins over `dlsp.toml`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub timeout: Option<Duration>,
    /// In bytes.
    pub memory: Option<usize>,
    /// The preferred language of labels.
    pub language: Option<String>,
}

/// The options and the nearest `dlsp.toml`, merged.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub timeout: Option<Duration>,
    pub memory: usize,
    pub language: String,
    /// Whether the formatter writes ASCII or Unicode; unset, it keeps each spelling.
    pub ascii: Option<bool>,
    pub width: Option<usize>,
}

impl Settings {
    pub fn for_file(file: &FileId, options: &Options) -> Result<Self, LoadError> { unimplemented!() }
    /// None for a code that is turned off.
    pub fn level(&self, code: Code) -> Option<Level> { unimplemented!() }
}

/// A file that cannot be read. `Display` gives `path:line: message`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}: {message}")]
pub struct LoadError {
    pub file: FileId,
    /// From zero.
    pub line: Option<usize>,
    pub message: String,
}

/// Identifies a statement for as long as it means the same: through edits to its layout and comments, and to others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(u64);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Query {
    Axiom(Axiom),
    Concept(Concept),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// A header, an annotation, or a statement with an error.
    Nothing,
    /// Declarations are axioms too.
    Axioms(smallvec::SmallVec<[Arc<Axiom>; 1]>),
    Expect(Arc<Axiom>),
    Forbid(Arc<Axiom>),
    Ask(Arc<Query>),
}

impl Meaning {
    /// What it adds to the ontology.
    pub fn axioms(&self) -> &[Arc<Axiom>] { unimplemented!() }
}

/// A statement as shown to the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Citation {
    pub statement: StatementId,
    /// Without its comments and annotations.
    pub location: Location,
    /// From zero.
    pub line: usize,
    /// As written in a `.dl` file, on one line; printed as `.dl` for an OWL file.
    pub text: String,
    /// False in an OWL file.
    pub is_editable: bool,
}

/// One place where a name is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub name: Name,
    /// Unset where the statement does not tell, as in an annotation's value.
    pub kind: Option<Kind>,
    pub location: Location,
    pub statement: StatementId,
    pub is_declaration: bool,
}

/// The statements that differ between two snapshots of one file.
#[derive(Clone, Debug, Default)]
pub struct Changes {
    pub added: Vec<StatementId>,
    /// Look these up in the earlier snapshot.
    pub removed: Vec<StatementId>,
}

/// What the reasoner last found. Checks may add fields for hovers and hints.
#[derive(Clone, Debug, Default)]
pub struct Results {
    /// Of a consistent part while the ontology is inconsistent.
    pub classification: Option<Classification>,
    pub realisation: Option<Realisation>,
    pub roles: Option<Taxonomy>,
    pub attributes: Option<Taxonomy>,
    pub is_inconsistent: bool,
}

/// One file with its imports at one moment, and the latest results. Immutable, `Send`, and cheap to clone.
#[derive(Clone)]
pub struct Snapshot {}

impl Snapshot {
    pub fn file(&self) -> &FileId { unimplemented!() }
    pub fn version(&self) -> i32 { unimplemented!() }
    pub fn settings(&self) -> &Settings { unimplemented!() }
    /// The import closure, this file first.
    pub fn files(&self) -> impl Iterator<Item = &FileId> { std::iter::empty() }
    /// The text of any file that a [`Location`] of this snapshot names.
    pub fn text(&self, file: &FileId) -> Option<&Rope> { unimplemented!() }
    // Also: document(&FileId) -> Option<&dlsp_syntax::Document>, none for an OWL file;
    // syntax(StatementId) -> Option<(&FileId, offset, &dlsp_syntax::Statement)>.
    /// This file's `import` statements, each with the file that it leads to.
    pub fn imports(&self) -> Vec<(Location, Option<FileId>)> { unimplemented!() }
    /// Whether an import is unresolved, so that results may lack consequences.
    pub fn is_partial(&self) -> bool { unimplemented!() }

    pub fn names(&self) -> &Names { unimplemented!() }
    /// Every entity that some statement mentions.
    pub fn entities(&self) -> impl Iterator<Item = Entity> { std::iter::empty() }
    pub fn has_kind(&self, name: Name, kind: Kind) -> bool { unimplemented!() }
    pub fn is_declared(&self, entity: Entity) -> bool { unimplemented!() }
    pub fn is_deprecated(&self, name: Name) -> bool { unimplemented!() }
    /// In the preferred language, if there is one in it.
    pub fn label(&self, name: Name) -> Option<&str> { unimplemented!() }
    pub fn comment(&self, name: Name) -> Option<String> { unimplemented!() }
    /// The shortest text that stands for the name in that file.
    pub fn spelling(&self, file: &FileId, name: Name) -> String { unimplemented!() }
    /// For messages: the quoted label, or else the spelling.
    pub fn display(&self, name: Name) -> String { unimplemented!() }
    /// [`Self::display`] as code that leads to the definition.
    pub fn link(&self, name: Name) -> Inline { unimplemented!() }
    /// For messages, with labels.
    pub fn display_axiom(&self, axiom: &Axiom) -> String { unimplemented!() }
    pub fn display_concept(&self, concept: &Concept) -> String { unimplemented!() }
    /// As it can be written into that file, in the file's style.
    pub fn spell_axiom(&self, file: &FileId, axiom: &Axiom) -> String { unimplemented!() }
    pub fn spell_concept(&self, file: &FileId, concept: &Concept) -> String { unimplemented!() }

    /// The name at an offset of this file.
    pub fn occurrence_at(&self, offset: usize) -> Option<Occurrence> { unimplemented!() }
    /// The names written in a statement, in order.
    pub fn occurrences_in(&self, statement: StatementId) -> Vec<Occurrence> { unimplemented!() }
    /// Across the import closure.
    pub fn occurrences_of(&self, name: Name) -> Vec<Occurrence> { unimplemented!() }
    /// The name in the axiom that defines it, or else in its declaration or first use.
    pub fn definition(&self, name: Name) -> Option<Occurrence> { unimplemented!() }
    /// The smallest concept expression around a range of this file.
    pub fn concept_at(&self, range: Range<usize>) -> Option<(Concept, Location)> { unimplemented!() }

    /// Those of the whole closure, in no order.
    pub fn statements(&self) -> impl Iterator<Item = (StatementId, &Meaning)> { std::iter::empty() }
    /// The statements of this file that a range touches, in order.
    pub fn statements_in(&self, range: Range<usize>) -> Vec<StatementId> { unimplemented!() }
    pub fn statements_mentioning(&self, name: Name) -> impl Iterator<Item = (StatementId, &Meaning)> { std::iter::empty() }
    /// The `expect`, `forbid` and `ask` statements of the closure.
    pub fn tests(&self) -> impl Iterator<Item = (StatementId, &Meaning)> { std::iter::empty() }
    /// None once the statement is gone.
    pub fn meaning(&self, statement: StatementId) -> Option<&Meaning> { unimplemented!() }
    pub fn locate(&self, statement: StatementId) -> Option<Location> { unimplemented!() }
    pub fn cite(&self, statement: StatementId) -> Option<Citation> { unimplemented!() }
    /// Takes time in step with the change.
    pub fn changes_since(&self, earlier: &Self) -> Changes { unimplemented!() }
    /// Reads an axiom or concept as if it stood in this file. New names go into this snapshot's table.
    pub fn parse_query(&mut self, text: &str) -> Result<Query, String> { unimplemented!() }

    /// Turns a statement into a comment. None in an OWL file.
    pub fn comment_out(&self, statement: StatementId) -> Option<TextEdit> { unimplemented!() }
    /// Adds a line after a statement, or at the end of this file if the statement is not in it. Keeps the line ends.
    pub fn insert_after(&self, statement: Option<StatementId>, line: &str) -> TextEdit { unimplemented!() }
    /// Offers `expect AXIOM`.
    pub(crate) fn mark_as_expected(&self, axiom: &Axiom, after: Option<StatementId>, code: Code) -> CodeAction { unimplemented!() }

    pub fn results(&self) -> &Results { unimplemented!() }
    pub fn taxonomy(&self) -> Option<&Taxonomy> { unimplemented!() }
    /// Whether the results are final for this text. If not, they are of an earlier text.
    pub fn is_current(&self) -> bool { unimplemented!() }
    /// All in this file, by position, with levels, `allow` comments and the limit applied.
    pub fn diagnostics(&self) -> Vec<Diagnostic> { unimplemented!() }
    pub fn hover(&self, offset: usize) -> Option<Hover> { unimplemented!() }
    /// The fixes of the diagnostics that the range touches, and the other actions that need no reasoning.
    pub fn code_actions(&self, range: Range<usize>) -> Vec<CodeAction> { unimplemented!() }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: Range<usize>,
    pub page: Page,
}

/// A snapshot with a reasoner that holds its axioms: the command's whole state, and what a job gets in the editor.
pub struct Session {
    pub snapshot: Snapshot,
    pub reasoner: Reasoner,
    /// From the settings; its clock starts at loading, or with the job.
    pub budget: Budget,
}

impl Session {
    /// Reads a file of any format with its imports. Does no reasoning.
    pub fn load(path: &Path, options: &Options) -> Result<Self, LoadError> { unimplemented!() }
    /// Loads another ontology, in which each name of this one is the same [`Name`].
    pub fn load_beside(&self, path: &Path) -> Result<Self, LoadError> { unimplemented!() }
    /// A `.dl` text with no file.
    pub fn from_text(text: &str, options: &Options) -> Self { unimplemented!() }
    /// What is left out of the reasoning, in any file of the closure: errors of syntax, names and imports,
    /// `not-owl-dl` and `unsupported`. Quick.
    pub fn omissions(&mut self) -> Vec<Diagnostic> { unimplemented!() }
    /// Reasons to the end, as the editor does. Then `snapshot` has its results and diagnostics.
    pub fn check(&mut self) -> State { unimplemented!() }
    /// The statement that gave an axiom.
    pub fn source(&self, axiom: AxiomId) -> StatementId { unimplemented!() }
    pub fn axioms_of(&self, statement: StatementId) -> &[AxiomId] { unimplemented!() }
    /// The statements of one minimal justification, or none if the axiom does not follow.
    pub fn justify(&mut self, axiom: &Axiom) -> Result<Option<Vec<StatementId>>, Interrupt> { unimplemented!() }
    /// The last saved text with its classification, while the editor's text differs from it. Its names are these.
    pub(crate) fn saved(&mut self) -> Result<Option<Snapshot>, Interrupt> { unimplemented!() }
    /// For a check that leaves results for hovers and hints.
    pub(crate) fn results_mut(&mut self) -> &mut Results { unimplemented!() }
}

/// What a check found, in terms that outlast edits to layout and labels. It is worded anew at each publication, and
/// gives nothing once its statements are gone. The location may be in an import; it is then shown on the `import` line.
pub(crate) type Finding = Arc<dyn Fn(&Snapshot) -> Option<Diagnostic> + Send + Sync>;

/// A producer of findings. It runs after classification of a consistent ontology, whenever the meaning changed or the
/// file was saved. It lives as long as its reasoner, so it can keep the last snapshot and taxonomy and do only what
/// [`Snapshot::changes_since`] and [`Taxonomy::changed_since`] call for.
pub(crate) trait Check: Send {
    /// Gives all its findings each time. Those given before the budget ran out are kept.
    fn run(&mut self, session: &mut Session, findings: &mut Vec<Finding>) -> Result<(), Interrupt>;
}

impl Diagnostic {
    /// Sets the claim and relates its justification. None if one of the statements is gone.
    pub(crate) fn justified(self, snapshot: &Snapshot, claim: Axiom, justification: &[StatementId]) -> Option<Self> { unimplemented!() }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Reasoning,
    Ready,
    Undecided,
}

/// Events of one file come in order, from any thread, and never for a version older than one already told.
pub enum Event {
    /// The diagnostics of `snapshot.file()` at `snapshot.version()`, then its state.
    Diagnostics { snapshot: Snapshot, diagnostics: Vec<Diagnostic>, state: State },
    /// Long work only, a few times a second at most. It ends with the next state that is not `Reasoning`.
    Progress { file: FileId, done: usize, total: usize },
    /// A piece of work panicked. The next edit starts afresh.
    Failure { file: FileId, message: String },
}

/// Why a job gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum JobError {
    #[error("the file is not open, or has changed")]
    Outdated,
    #[error("internal error: {0}")]
    Panicked(String),
}

/// The open files, each with its import closure and a background reasoner. `Sync`; only `run` waits for a reasoner.
pub struct Workspace {}

impl Workspace {
    /// `listener` must be quick and must not call the workspace.
    pub fn new(listener: impl Fn(Event) + Send + Sync + 'static) -> Self { unimplemented!() }
    /// The folders searched for an import by IRI.
    pub fn set_roots(&self, roots: Vec<PathBuf>) { unimplemented!() }
    pub fn set_options(&self, options: Options) { unimplemented!() }
    pub fn open(&self, file: FileId, version: i32, text: &str) { unimplemented!() }
    /// Applies edits in turn. `locate` turns each into a range of bytes, given the text as the earlier ones left it,
    /// and its replacement.
    pub fn change<E>(&self, file: &FileId, version: i32, edits: impl IntoIterator<Item = E>, locate: impl Fn(&Rope, E) -> (Range<usize>, String)) { unimplemented!() }
    pub fn save(&self, file: &FileId) { unimplemented!() }
    /// No event for the file follows.
    pub fn close(&self, file: &FileId) { unimplemented!() }
    /// Files were made, changed or deleted: ontologies, `catalog-v001.xml` or `dlsp.toml`.
    pub fn changed_on_disk(&self, files: &[FileId]) { unimplemented!() }
    pub fn snapshot(&self, file: &FileId) -> Option<Snapshot> { unimplemented!() }
    /// One for each open file.
    pub fn snapshots(&self) -> Vec<Snapshot> { unimplemented!() }
    /// The ontologies, open or under the roots, whose closures hold the file. Reads the disk; for references and rename.
    pub fn dependents(&self, file: &FileId) -> Vec<Snapshot> { unimplemented!() }
    /// Runs a job on the reasoner of a snapshot's file once its diagnostics are final, and waits for the result.
    /// `cancellation` is in the session's budget, and an edit raises it too. The job leaves the axioms as it found them.
    pub fn run<T: Send + 'static>(&self, snapshot: &Snapshot, cancellation: Cancellation, job: impl FnOnce(&mut Session) -> T + Send + 'static) -> Result<T, JobError> { unimplemented!() }
}
