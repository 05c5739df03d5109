//! What the reasoner last found, and how far it can be trusted for the text of a snapshot.

use std::sync::Arc;

use dlsp_reasoner::{Classification, Kind, Name, Realisation, Taxonomy};

use super::Replies;
use crate::ontology::snapshot::Snapshot;
use crate::output::Diagnostic;

/// What a check found, in terms that outlast edits to layout and labels. It is worded for each text that is
/// published, and gives nothing once its statements are gone. If the same finding is given again and has a claim, its
/// wording is kept until an edit touches it. The location may be in an import; it is then shown on the `import` line.
pub(crate) type Finding = Arc<dyn Fn(&Snapshot) -> Option<Diagnostic> + Send + Sync>;

/// What the reasoner last found.
#[derive(Clone, Debug, Default)]
pub struct Results {
    /// Of a consistent part while the ontology is inconsistent.
    pub classification: Option<Classification>,
    /// This and the next two are for hovers, so only the editor has them.
    pub(crate) realisation: Option<Realisation>,
    pub(crate) roles: Option<Taxonomy>,
    pub(crate) attributes: Option<Taxonomy>,
    pub is_inconsistent: bool,
    pub(crate) replies: Replies,
}

/// How far the reasoner has come with a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum State {
    #[default]
    Reasoning,
    Ready,
    /// A budget ran out, or the reasoner failed. What is shown is proved, but there may be more.
    Undecided,
}

/// Each producer's findings are kept apart, so that those of a stage still to come stay in place.
#[derive(Clone, Default)]
pub(crate) struct Outcome {
    pub(crate) results: Results,
    pub(crate) exclusions: Arc<[Finding]>,
    pub(crate) excluded: Arc<[super::caveats::Excluded]>,
    pub(crate) inconsistency: Arc<[Finding]>,
    /// In the order of the checks.
    pub(crate) checked: Vec<Arc<[Finding]>>,
    pub(crate) undecided: Option<Finding>,
    /// That of the snapshot which it is about.
    pub(crate) revision: u64,
    pub(crate) state: State,
    /// Whether a panic ended the work, so that any edit should try again.
    pub(crate) has_failed: bool,
}

impl Outcome {
    pub(crate) fn failure(revision: u64, finding: Finding) -> Self {
        Self { undecided: Some(finding), revision, state: State::Undecided, has_failed: true, ..Self::default() }
    }

    pub(crate) fn findings(&self) -> impl Iterator<Item = &Finding> {
        let lists = [&self.exclusions, &self.inconsistency].into_iter().chain(&self.checked);
        lists.flat_map(|findings| findings.iter()).chain(&self.undecided)
    }
}

impl Snapshot {
    /// They may be of an earlier text: see [`Self::is_current`].
    pub fn results(&self) -> &Results {
        &self.outcome.results
    }

    /// That of the concepts in [`Self::results`].
    pub fn taxonomy(&self) -> Option<&Taxonomy> {
        self.results().classification.as_ref().map(|classification| &classification.taxonomy)
    }

    /// Of this very text, so `Reasoning` while the results are of an earlier one.
    pub fn state(&self) -> State {
        if self.outcome.revision == self.revision { self.outcome.state } else { State::Reasoning }
    }

    /// Whether the results are final for this text. If not, they are of an earlier text or an earlier stage.
    pub fn is_current(&self) -> bool {
        self.state() != State::Reasoning
    }

    pub(crate) fn taxonomy_of(&self, kind: Kind) -> Option<&Taxonomy> {
        match kind {
            Kind::Role => self.results().roles.as_ref(),
            Kind::Attribute => self.results().attributes.as_ref(),
            Kind::Concept => self.taxonomy(),
            Kind::Individual | Kind::Datatype | Kind::AnnotationProperty => None,
        }
    }

    pub(crate) fn is_unsatisfiable(&self, name: Name) -> bool {
        self.taxonomy().is_some_and(|taxonomy| taxonomy.is_unsatisfiable(name))
    }

    /// Why the hierarchy is not the whole truth about this text, if it is not.
    pub fn hierarchy_caveat(&self) -> Option<&'static str> {
        let results = self.results();
        match &results.classification {
            _ if results.is_inconsistent => Some("The ontology is inconsistent. This is from a consistent part of it."),
            None if self.is_current() => Some("The reasoner could not classify the ontology."),
            None => Some("The reasoner has not classified the ontology yet."),
            Some(_) if !self.is_current() => Some("This is from before the last edit."),
            Some(classification) if classification.interrupt.is_some() => {
                Some("The reasoner could not finish, so subsumptions may be missing.")
            }
            Some(_) if self.is_partial() => Some("An import is unresolved, so subsumptions may be missing."),
            Some(_) if self.has_statements_left_out() => {
                Some("Some statements are left out, so subsumptions may be missing.")
            }
            Some(_) => None,
        }
    }
}
