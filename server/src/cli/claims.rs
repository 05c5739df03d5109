//! The claim that a command is asked about, and the warning that an inconsistent ontology entails any claim.

use dlsp_analysis::{Query, Session};
use dlsp_reasoner::{Answer, Axiom, Concept};

use super::terminal;

/// Reads an axiom. A concept stands for the claim that it is unsatisfiable.
pub(super) fn parse(text: &str, session: &mut Session) -> Result<Axiom, String> {
    Ok(match session.snapshot.parse_query(text)? {
        Query::Axiom(axiom) => axiom,
        Query::Concept(concept) => Axiom::SubConcept(concept, Concept::BOTTOM),
    })
}

pub(super) fn warn_of_inconsistency() {
    terminal::tell("warning", "the ontology is inconsistent, so it entails every axiom; `dlsp explain` says why");
}

pub(super) fn warn_if_inconsistent(session: &mut Session) {
    if session.reasoner.is_consistent(&session.budget) == Answer::No {
        warn_of_inconsistency();
    }
}

/// Warns if the claim follows for that reason, unless the inconsistency is the claim.
pub(super) fn warn_if_trivial(claim: &Axiom, session: &mut Session) {
    if *claim != Axiom::INCONSISTENCY {
        warn_if_inconsistent(session);
    }
}
