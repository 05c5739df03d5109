//! The diagnostics that need the reasoner, and the order in which it works towards them.

mod effects;
pub(crate) mod exclusions;
mod expectations;
mod inconsistent;
mod questions;
mod run;
mod subsumptions;
mod undecided;
mod unsatisfiable;

use std::sync::Arc;

use dlsp_reasoner::{Classification, Interrupt, Realisation, Taxonomy};

pub(crate) use run::Checks;

use crate::{Diagnostic, Session, Snapshot};

/// The checks of a consistent ontology, the most urgent first.
fn checks() -> Vec<Box<dyn Check>> {
    vec![
        Box::<unsatisfiable::Unsatisfiable>::default(),
        Box::<expectations::Expectations>::default(),
        Box::new(questions::Questions),
        Box::<subsumptions::Subsumptions>::default(),
        Box::<effects::Effects>::default(),
    ]
}

/// What a check found, in terms that outlast edits to layout and labels. It is worded for each text that is
/// published, and gives nothing once its statements are gone. If the same finding is given again and has a claim, its
/// wording is kept until an edit touches it. The location may be in an import; it is then shown on the `import` line.
pub(crate) type Finding = Arc<dyn Fn(&Snapshot) -> Option<Diagnostic> + Send + Sync>;

/// A producer of findings. It runs after classification of a consistent ontology, whenever the meaning changed or the
/// file was saved. It lives as long as its reasoner, so it can keep the last snapshot and taxonomy and do only what
/// [`Snapshot::changes_since`] and [`Taxonomy::changed_since`] call for. The classification may be incomplete.
pub(crate) trait Check: Send {
    /// Gives all its findings each time. Those given before the budget ran out are kept.
    fn run(&mut self, session: &mut Session, findings: &mut Vec<Finding>) -> Result<(), Interrupt>;
}

/// What the reasoner last found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Results {
    /// Of a consistent part while the ontology is inconsistent.
    pub classification: Option<Classification>,
    /// This and the next two are for hovers, so only the editor has them.
    pub realisation: Option<Realisation>,
    pub roles: Option<Taxonomy>,
    pub attributes: Option<Taxonomy>,
    pub is_inconsistent: bool,
    pub(crate) replies: crate::questions::Replies,
}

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
    exclusions: Arc<[Finding]>,
    inconsistency: Arc<[Finding]>,
    /// In the order of [`checks`].
    checked: Vec<Arc<[Finding]>>,
    undecided: Option<Finding>,
    /// That of the snapshot which it is about.
    pub(crate) revision: u64,
    pub(crate) state: State,
    /// Whether a panic ended the work, so that any edit should try again.
    pub(crate) has_failed: bool,
}

impl Outcome {
    pub(crate) fn failure(revision: u64, message: &str) -> Self {
        let undecided = Some(undecided::failure(message));
        Self { undecided, revision, state: State::Undecided, has_failed: true, ..Self::default() }
    }

    pub(crate) fn findings(&self) -> impl Iterator<Item = &Finding> {
        let lists = [&self.exclusions, &self.inconsistency].into_iter().chain(&self.checked);
        lists.flat_map(|findings| findings.iter()).chain(&self.undecided)
    }
}

/// Whether all the statements are still there, so that what they entailed still follows.
fn are_present(snapshot: &Snapshot, statements: &[crate::StatementId]) -> bool {
    statements.iter().all(|&statement| snapshot.meaning(statement).is_some())
}
