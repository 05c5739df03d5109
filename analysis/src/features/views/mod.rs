//! Finds what a request for a view is about, and has the feature for its kind answer it.

mod neighbourhood;
mod offers;

pub use offers::ViewOffer;

use crate::ontology::snapshot::{Caveat, Snapshot};
use crate::output::{View, ViewKind, ViewRequest};
use crate::reasoning::session::Session;
use crate::source::resolve::Query;

impl Snapshot {
    /// The view, or why there is nothing to show. None for a kind that needs the reasoner: see [`Session::view`].
    pub fn view(&self, request: &ViewRequest) -> Option<Result<View, String>> {
        (request.kind == ViewKind::Neighbourhood).then(|| self.clone().neighbourhood(request))
    }

    fn subject(&mut self, request: &ViewRequest) -> Result<Query, String> {
        if let Some(question) = &request.question {
            return self.parse_query(question);
        }
        let cursor = request.offset..request.offset;
        let statement = self.statements_in(cursor.clone()).first().and_then(|&statement| self.meaning(statement));
        // A finding on another line is meant only by a request to explain.
        let is_explanation = matches!(request.kind, ViewKind::Explanation | ViewKind::Proof);
        let findings = if is_explanation { self.findings_at(&cursor) } else { self.diagnostics_at(&cursor) };
        let finding = || findings.into_iter().find_map(|diagnostic| diagnostic.claim).map(Query::Axiom);
        let test = || statement?.question();
        let concept = || self.concept_at(cursor.clone()).map(|(concept, _)| Query::Concept(concept));
        let axiom = || statement?.axioms().iter().find(|axiom| axiom.is_logical()).map(|a| Query::Axiom((**a).clone()));
        let subject = finding().or_else(test).or_else(concept).or_else(axiom);
        subject.ok_or_else(|| "Put the cursor on a finding, a test, a concept or an axiom.".to_owned())
    }
}

impl Session {
    /// The view, or why there is nothing to show.
    pub fn view(&mut self, request: &ViewRequest) -> Result<View, String> {
        let subject = self.snapshot.subject(request)?;
        let caveats = self.caveats(Some(&subject));
        let view = match request.kind {
            ViewKind::Explanation | ViewKind::Proof => self.explanation_view(subject, request.kind),
            ViewKind::Neighbourhood => return self.snapshot.neighbourhood(request),
            ViewKind::Model => self.model_view(&subject),
            ViewKind::Tableau => self.tableau_view(&subject),
        };
        let mut view = view.map_err(|reason| caveats.iter().fold(reason, |all, it| all + " " + &it.message))?;
        view.page.0.splice(..0, caveats.iter().map(Caveat::block));
        Ok(view)
    }
}
