//! The results of a query as a table with the ontology's short names.

use dlsp_reasoner::{Literal, Names};
use oxrdf::Term;

use super::Solutions;
use crate::ontology::snapshot::Snapshot;
use crate::output::{Block, Inline, Page, Text};

impl Solutions {
    pub fn page(&self, snapshot: &Snapshot) -> Page {
        let cell = |term: &Option<Term>| {
            let shown = term.as_ref().map(|term| short(term, snapshot).unwrap_or_else(|| term.to_string()));
            Text::new(Inline::code(shown.unwrap_or_default()))
        };
        let header = self.variables.iter().map(|variable| Text::new(variable.to_string())).collect();
        Page(vec![Block::Table { header, rows: self.rows.iter().map(|row| row.iter().map(cell).collect()).collect() }])
    }
}

/// None for what the ontology has no name for.
fn short(term: &Term, snapshot: &Snapshot) -> Option<String> {
    let names: &Names = snapshot.names();
    match term {
        Term::NamedNode(iri) => Some(snapshot.display(names.get(iri.as_str())?)),
        Term::BlankNode(_) => None,
        Term::Literal(literal) => Some(snapshot.display_literal(&match literal.language() {
            Some(tag) => Literal::tagged(literal.value(), tag),
            None => Literal::typed(literal.value(), names.get(literal.datatype().as_str())?),
        })),
    }
}
