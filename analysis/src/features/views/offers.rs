//! The views that are worth offering at a place in the text.

use std::ops::Range;

use dlsp_reasoner::{Axiom, Kind};

use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, ViewKind, ViewRequest};
use crate::source::resolve::{Meaning, Query};

/// More would bury the fixes in the editor's menu.
const MOST_PARENTS: usize = 5;
const MOST_FINDINGS: usize = 5;

/// An entry for the menu of actions that shows a view, and edits nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ViewOffer {
    /// Literal text, which may hold the user's labels.
    pub title: String,
    pub request: ViewRequest,
    /// The code of the diagnostic that it explains.
    pub explains: Option<Code>,
}

impl Snapshot {
    /// For the findings and tests of the statement at the range, and the inferred parents of the concept at its start.
    pub fn view_offers(&self, range: Range<usize>) -> Vec<ViewOffer> {
        let mut offers: Vec<ViewOffer> = Vec::new();
        let mut offer = |title: String, kind, question, explains| {
            let request = ViewRequest { kind, offset: range.start, question: Some(question) };
            if offers.iter().all(|earlier| earlier.request != request) {
                offers.push(ViewOffer { title, request, explains });
            }
        };
        let spelled = |axiom: &Axiom| self.spell_axiom(self.file(), axiom);
        let why = |axiom: &Axiom| format!("Explain why {}", self.display_axiom(axiom));

        let findings = self.findings_at(&range).into_iter().filter_map(|it| Some((it.code, it.claim?)));
        // An `ask` answered no has the offers of a failed `expect`.
        let denied = self.denied_at(&range).map(|claim| (Code::ExpectFailed, claim));
        for (code, claim) in denied.into_iter().chain(findings.take(MOST_FINDINGS)) {
            let (is_wanted, claim, code) = (code.has_wanted_claim(), &claim, Some(code));
            if is_wanted {
                offer(why(claim) + " does not follow", ViewKind::Explanation, spelled(claim), code);
                let title = format!("Show a counter-model of {}", self.display_axiom(claim));
                offer(title, ViewKind::Model, spelled(claim), code);
            } else {
                offer(why(claim), ViewKind::Explanation, spelled(claim), code);
                offer(format!("Show a proof of {}", self.display_axiom(claim)), ViewKind::Proof, spelled(claim), code);
            }
        }
        let concept = self.occurrence_at(range.start).filter(|occurrence| occurrence.kind == Some(Kind::Concept));
        if let Some(concept) = concept.map(|occurrence| occurrence.name) {
            for parent in self.inferred_superclasses(concept).into_iter().take(MOST_PARENTS) {
                let claim = Axiom::subsumption(concept, parent);
                offer(why(&claim), ViewKind::Explanation, spelled(&claim), None);
            }
        }
        let statement = self.statements_in(range.start..range.start).first().and_then(|&id| self.meaning(id));
        if let Some(question) = statement.and_then(Meaning::question) {
            let question = match &question {
                Query::Axiom(axiom) => spelled(axiom),
                Query::Concept(concept) => self.spell_concept(self.file(), concept),
            };
            offer("Show tableau".to_owned(), ViewKind::Tableau, question, None);
        }
        offers
    }
}
