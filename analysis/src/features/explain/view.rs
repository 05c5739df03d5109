//! The explanation and the proof that an editor shows.

use std::time::Duration;

use dlsp_reasoner::{Answer, Axiom, Concept, Interrupt, Method, Order};

use super::{Explanation, Exploration, Outline, Premise};
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::counted;
use crate::output::{Block, Location, Page, Text, View, ViewKind};
use crate::reasoning::session::Session;
use crate::source::resolve::Query;

const MOST_JUSTIFICATIONS: usize = 10;
/// How many superclasses of one concept are explained.
const MOST_CLAIMS: usize = 10;
/// How long the user waits for justifications after the first.
const PATIENCE: Duration = Duration::from_secs(2);

fn stopped(interrupt: Interrupt) -> String {
    match interrupt {
        Interrupt::Time => "The time budget ran out before an explanation was found.",
        Interrupt::Memory => "The memory budget ran out before an explanation was found.",
        Interrupt::Unsupported => "This is outside what OWL 2 DL can decide.",
        _ => "The search was stopped.",
    }
    .to_owned()
}

impl Session {
    /// The justifications of a claim with a proof from the first, or for [`ViewKind::Proof`] just the proof. The
    /// explanation of a claim that does not follow says what is missing.
    pub(crate) fn explanation_view(&mut self, subject: Query, kind: ViewKind) -> Result<View, String> {
        let claims = self.claims_about(subject)?;
        let mut views = claims.iter().take(MOST_CLAIMS).map(|claim| {
            let view = self.claim_view(claim, kind == ViewKind::Proof).map_err(stopped)?;
            match view {
                None if kind == ViewKind::Explanation => Ok(self.missing_view(claim)),
                view => view.ok_or_else(|| format!("{} does not follow.", self.snapshot.display_axiom(claim))),
            }
        });
        let nothing = "This concept is satisfiable and has no parent but ⊤, so there is nothing to explain.";
        let mut first = views.next().ok_or(nothing)??;
        for further in views {
            let further = further?;
            first.page.0.extend([Block::Rule, Block::Heading(Text::new(further.title))]);
            first.page.0.extend(further.page.0);
        }
        if claims.len() > MOST_CLAIMS {
            let rest = counted(claims.len() - MOST_CLAIMS, "other superclass");
            first.page.paragraph(Text::new(format!("Not explained here: {rest}. Ask for each by itself.")));
        }
        Ok(first)
    }

    /// For a concept: that it is unsatisfiable, or else that it lies under its equivalents and parents, inferred ones first.
    fn claims_about(&mut self, subject: Query) -> Result<Vec<Axiom>, String> {
        let concept = match subject {
            Query::Axiom(axiom) => return Ok(vec![axiom]),
            Query::Concept(concept) => concept,
        };
        if !self.reasoner.is_satisfiable(&concept, &self.budget).decided().map_err(stopped)? {
            return Ok(vec![Axiom::SubConcept(concept, Concept::BOTTOM)]);
        }
        let placement = self.reasoner.place(&concept, &self.budget).map_err(stopped)?;
        let mut above = [placement.equivalents, placement.parents].concat();
        let inferred = concept.as_name().map(|name| self.snapshot.inferred_edges_from(name)).unwrap_or_default();
        above.order_by_key(|parent| inferred.binary_search(parent).is_err());
        let above = above.into_iter().map(Concept::Named).filter(|sup| *sup != concept && *sup != Concept::TOP);
        Ok(above.map(|sup| Axiom::SubConcept(concept.clone(), sup)).collect())
    }

    fn claim_view(&mut self, claim: &Axiom, proof_only: bool) -> Result<Option<View>, Interrupt> {
        let exploration = Exploration { method: Method::default(), limit: 1, is_laconic: true };
        let Some(mut explanation) = self.explain(claim, &exploration, |_, _| true)? else { return Ok(None) };
        if !proof_only {
            let exploration = Exploration { limit: MOST_JUSTIFICATIONS, ..exploration };
            let more = self.within(PATIENCE, |session| session.explain(claim, &exploration, |_, _| true));
            explanation = more.ok().flatten().unwrap_or(explanation);
            explanation.justifications.order_by_key(Vec::len);
        }
        let mut page = Page::default();
        if *claim != Axiom::INCONSISTENCY && self.reasoner.is_consistent(&self.budget) == Answer::No {
            page.paragraph(Text::new("The ontology is inconsistent, so every axiom follows from it."));
        }
        let proof = if proof_only {
            Some(self.prove(&explanation)?)
        } else {
            page.0.extend(explanation.page(&self.snapshot).0);
            self.within(PATIENCE, |session| session.prove(&explanation)).ok()
        };
        page.0.extend(proof.iter().flat_map(|steps| self.snapshot.proof_page(steps).0));
        Ok(Some(View {
            title: format!("Why {}", self.snapshot.describe_claim(claim)),
            page,
            graph: proof.filter(|_| proof_only).map(|steps| self.snapshot.proof_graph(&steps)),
            underlined: self.snapshot.essential_places(&explanation),
        }))
    }
}

impl Snapshot {
    /// The text that matters in the first justification.
    fn essential_places(&self, explanation: &Explanation) -> Vec<Location> {
        let places = |Premise { citation, laconic, axiom, .. }: &Premise| {
            self.meaning(citation.statement)?.axioms().contains(axiom).then_some(())?;
            let (file, statement) = self.syntax(citation.statement)?;
            let spans = Outline::of(statement)?.essence(laconic.as_ref()?);
            Some(spans.into_iter().map(|span| Location::new(file, statement.locate(span))).collect::<Vec<_>>())
        };
        explanation.justifications.iter().take(1).flatten().filter_map(places).flatten().collect()
    }
}
