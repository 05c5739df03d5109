//! The textbook methods at work, and why one of them does not apply.

mod structural;
mod trace;
mod trace_page;

use dlsp_reasoner::textbook::Refusal;
use dlsp_reasoner::{Axiom, AxiomId, Concept, Interrupt};
pub use structural::StructuralReport;
pub use trace::{TraceReport, TraceStep};

use crate::ontology::snapshot::Citation;
use crate::output::phrases::why_unknown;
use crate::reasoning::session::Session;
use crate::source::resolve::Query;

/// Why there is no report.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoReport {
    /// The method does not apply, for this reason.
    Refused(String),
    Undecided(Interrupt),
}

impl From<Interrupt> for NoReport {
    fn from(interrupt: Interrupt) -> Self {
        Self::Undecided(interrupt)
    }
}

impl NoReport {
    pub(crate) fn sentence(self) -> String {
        match self {
            Self::Refused(reason) => format!("There is nothing to show: {reason}."),
            Self::Undecided(interrupt) => format!("There is no answer: {}.", why_unknown(interrupt)),
        }
    }
}

impl Query {
    /// A concept stands for the question whether it is unsatisfiable, to which a model of it says no.
    pub(super) fn as_question(&self) -> Axiom {
        match self {
            Self::Axiom(axiom) => axiom.clone(),
            Self::Concept(concept) => Axiom::SubConcept(concept.clone(), Concept::BOTTOM),
        }
    }
}

/// What a method can do, for the words of its refusals.
struct Method {
    name: &'static str,
    questions: &'static str,
    axioms: &'static str,
    concepts: &'static str,
}

impl Session {
    pub(super) fn citation(&self, axiom: AxiomId) -> Option<Citation> {
        self.snapshot.cite(self.source(axiom))
    }

    fn refusal(&self, method: &Method, refusal: Refusal) -> NoReport {
        let Method { name, questions, axioms, concepts } = method;
        NoReport::Refused(match refusal {
            Refusal::Interrupted(interrupt) => return interrupt.into(),
            Refusal::Question => format!("{name} answers only {questions}"),
            Refusal::Axiom(axiom) => {
                let cited =
                    self.citation(axiom).map_or("an axiom".into(), |it| format!("`{}` ({})", it.text, it.place()));
                format!("{name} would be incomplete here: it takes only {axioms}, and {cited} bears on the question")
            }
            Refusal::Concept(concept) => {
                let concept = self.snapshot.display_concept(&concept);
                format!(
                    "{name} would be incomplete here: it takes only {concepts}, and the question comes to `{concept}`"
                )
            }
            Refusal::Cycle(name_in_cycle) => {
                let concept = self.snapshot.display(name_in_cycle);
                format!("{name} would be incomplete here: `{concept}` depends on itself, so unfolding would not end")
            }
            Refusal::TooLarge => format!("{name} does not apply: unfolding the definitions gives too large a concept"),
        })
    }
}
