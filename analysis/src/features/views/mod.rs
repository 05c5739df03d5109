//! Finds what a request for a view is about, and has the feature for its kind answer it.

mod neighbourhood;
mod offers;

use dlsp_reasoner::Answer;
pub use offers::ViewOffer;

use crate::ontology::snapshot::{Caveat, Snapshot};
use crate::output::{Block, Text, View, ViewKind, ViewRequest};
use crate::reasoning::session::Session;
use crate::source::resolve::Query;

/// A view of kind [`ViewKind::Model`] that another view leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sequel {
    pub title: &'static str,
    pub question: String,
    pub is_whole: bool,
}

impl Snapshot {
    fn sequel(&self, subject: &Query, is_whole: bool) -> Sequel {
        let question = match subject {
            Query::Axiom(axiom) => self.spell_axiom(self.file(), axiom),
            Query::Concept(concept) => self.spell_concept(self.file(), concept),
        };
        let title = if is_whole { "Show only what matters" } else { "Show the whole model" };
        Sequel { title, question, is_whole: !is_whole }
    }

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
        self.view_with_sequel(request, false).map(|(view, _)| view)
    }

    /// As [`Self::view`], with the view to go on to. `is_whole` asks for all of a model.
    pub fn view_with_sequel(
        &mut self,
        request: &ViewRequest,
        is_whole: bool,
    ) -> Result<(View, Option<Sequel>), String> {
        let subject = self.snapshot.subject(request)?;
        let caveats = self.caveats(Some(&subject));
        let view = match request.kind {
            ViewKind::Explanation | ViewKind::Proof => self.explanation_view(subject.clone(), request.kind),
            ViewKind::Neighbourhood => return Ok((self.snapshot.neighbourhood(request)?, None)),
            ViewKind::Model => self.model_view(&subject, is_whole),
            ViewKind::Tableau => self.tableau_view(&subject),
        };
        let mut view = view.map_err(|reason| caveats.iter().fold(reason, |all, it| all + " " + &it.message))?;
        if let (ViewKind::Model, Query::Axiom(axiom)) = (request.kind, &subject) {
            view.page.0.splice(..0, self.what_is_missing(axiom).map(|sentence| Block::Paragraph(Text::new(sentence))));
        }
        view.page.0.splice(..0, caveats.iter().map(Caveat::block));
        let shows_model = match (request.kind, &subject) {
            (ViewKind::Model, _) => true,
            (ViewKind::Explanation, Query::Axiom(axiom)) => self.reasoner.entails(axiom, &self.budget) == Answer::No,
            _ => false,
        };
        Ok((view, shows_model.then(|| self.snapshot.sequel(&subject, request.kind == ViewKind::Model && is_whole))))
    }
}
