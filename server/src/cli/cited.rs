//! An axiom with its place, as `explain` and `repair` write it in JSON.

use dlsp_analysis::{Citation, Query, Session, Snapshot};
use dlsp_reasoner::{Axiom, Concept};

use super::terminal;

#[derive(serde::Serialize)]
pub(super) struct Written {
    text: String,
    ofn: String,
}

impl Written {
    pub(super) fn new(axiom: &Axiom, snapshot: &Snapshot) -> Self {
        Self { text: snapshot.spell_axiom(snapshot.file(), axiom), ofn: snapshot.functional_syntax(axiom) }
    }
}

#[derive(serde::Serialize)]
pub(super) struct Cited {
    file: String,
    line: usize,
    #[serde(flatten)]
    axiom: Written,
}

impl Cited {
    pub(super) fn new(axiom: &Axiom, citation: &Citation, snapshot: &Snapshot) -> Self {
        let axiom = Written { text: citation.text.clone(), ofn: snapshot.functional_syntax(axiom) };
        Self { file: terminal::path(&citation.location.file), line: citation.line + 1, axiom }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
}

/// Reads an axiom. A concept stands for the claim that it is unsatisfiable.
pub(super) fn claim(text: &str, session: &mut Session) -> Result<Axiom, String> {
    Ok(match session.snapshot.parse_query(text)? {
        Query::Axiom(axiom) => axiom,
        Query::Concept(concept) => Axiom::SubConcept(concept, Concept::BOTTOM),
    })
}
