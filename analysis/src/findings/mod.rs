//! Each diagnostic, a file each, and the order in which the reasoner works towards those that need it.

mod absent_name;
mod bare_annotation;
pub(crate) mod baseline;
mod deprecated_term;
mod duplicate_id;
mod echoes;
mod effects;
mod empty_role;
mod exclusions;
mod expectations;
mod imports;
mod inconsistent;
mod kind_conflict;
mod list;
mod misleading_notation;
mod missing_prefix;
mod odd_iri;
mod possible_typo;
mod questions;
mod run;
mod safe_fixes;
mod subsumptions;
mod sums;
mod syntax;
mod undecided;
mod unknown_name;
mod unsatisfiable;
mod version_conflict;

use dlsp_reasoner::{Axiom, Interrupt, Order};

pub(crate) use run::Checks;
pub(crate) use undecided::failure;

use crate::limits::MAX_RELATED;
use crate::ontology::snapshot::{Finding, Snapshot, State};
use crate::output::phrases::shorten;
use crate::output::{Diagnostic, Related, StatementId};
use crate::reasoning::session::Session;

/// The checks of a consistent ontology, the most urgent first. The first also runs on what saturation proves.
fn checks() -> Vec<Box<dyn Check>> {
    vec![
        Box::<unsatisfiable::Unsatisfiable>::default(),
        Box::<expectations::Expectations>::default(),
        Box::new(questions::Questions),
        Box::<subsumptions::Subsumptions>::default(),
        Box::<empty_role::EmptyRoles>::default(),
        Box::<effects::Effects>::default(),
    ]
}

/// A producer of findings. It runs after classification of a consistent ontology, whenever the meaning changed or the
/// file was saved. It lives as long as its reasoner, so it can keep the last snapshot and taxonomy and do only what
/// [`Snapshot::changes_since`] and `Taxonomy::changed_since` call for. The classification may be incomplete.
pub(crate) trait Check: Send {
    /// Gives all its findings each time. Those given before the budget ran out are kept.
    fn run(&mut self, session: &mut Session, findings: &mut Vec<Finding>) -> Result<(), Interrupt>;
}

impl Session {
    /// Reasons as far as diagnostics need. Then `snapshot` has them, and the classification.
    pub fn check(&mut self) -> State {
        Checks::default().run(self, None).unwrap_or(State::Undecided)
    }

    /// What is left out of the reasoning, in any file of the closure: errors of syntax, names and imports,
    /// `not-owl-dl` and `unsupported`. Quick.
    pub fn omissions(&mut self) -> Vec<Diagnostic> {
        let mut omissions = self.snapshot.omissions();
        let exclusions = self.exclusions();
        omissions.extend(exclusions::findings(self, exclusions).iter().filter_map(|finding| finding(&self.snapshot)));
        self.snapshot.apply_settings(&mut omissions);
        let mut omissions = self.snapshot.sum_up(omissions);
        omissions.order_by_key(|omission| (omission.location.file.clone(), omission.location.range.start));
        omissions
    }
}

impl Diagnostic {
    /// Sets the claim and relates its justification. None if one of the statements is gone.
    fn justified(mut self, snapshot: &Snapshot, claim: Axiom, justification: &[StatementId]) -> Option<Self> {
        for (index, &statement) in justification.iter().enumerate() {
            let meaning = snapshot.meaning(statement)?;
            if index < MAX_RELATED {
                let axioms = meaning.axioms().iter().map(|axiom| shorten(snapshot.display_axiom(axiom)));
                let message = axioms.collect::<Vec<_>>().join("; ");
                self.related.push(Related { location: snapshot.locate(statement)?, message });
            }
        }
        Some(Self { claim: Some(claim), justification: justification.to_vec(), ..self })
    }
}

/// Whether all the statements are still there, so that what they entailed still follows.
fn are_present(snapshot: &Snapshot, statements: &[StatementId]) -> bool {
    statements.iter().all(|&statement| snapshot.meaning(statement).is_some())
}
