//! What the readers share that leave the parsing to Oxigraph. The graphs of a dataset are read as one.

use oxrdf::{BlankNode, NamedOrBlankNode, Quad, Term};
use rustc_hash::FxHashMap;

use super::graph::Node;
use crate::prefixes;
use crate::rdf::words::Word;
use crate::reading::Reading;
use crate::span::Span;

/// The one unit of a text, unless it has been read.
pub(super) fn whole_text(reading: &mut Reading, at: usize) -> Option<Span> {
    reading.look(reading.text.len());
    (at == 0 && !reading.text.is_empty()).then(|| (0..reading.text.len()).into())
}

/// Numbers blank nodes as they come, since the parsers label them at random.
#[derive(Default)]
pub(super) struct Blanks(FxHashMap<BlankNode, Node>);

impl Blanks {
    fn node(&mut self, blank: &BlankNode, reading: &mut Reading) -> Node {
        let next = self.0.len() + 1;
        *self.0.entry(blank.clone()).or_insert_with(|| reading.blank_node(&format!("b{next}")))
    }

    pub(super) fn triple(&mut self, quad: &Quad, reading: &mut Reading) -> [Node; 3] {
        let subject = match &quad.subject {
            NamedOrBlankNode::NamedNode(iri) => reading.iri_node(iri.as_str(), None),
            NamedOrBlankNode::BlankNode(blank) => self.node(blank, reading),
        };
        let object = match &quad.object {
            Term::NamedNode(iri) => reading.iri_node(iri.as_str(), None),
            Term::BlankNode(blank) => self.node(blank, reading),
            Term::Literal(literal) => {
                let datatype = reading.run.names.intern(literal.datatype().as_str());
                reading.literal_node(literal.value(), Some(datatype), literal.language())
            }
        };
        [subject, reading.iri_node(quad.predicate.as_str(), None), object]
    }
}

pub(super) fn declare<'p>(declared: impl Iterator<Item = (&'p str, &'p str)>, reading: &mut Reading) {
    for (prefix, namespace) in declared.filter(|(_, namespace)| prefixes::check_length(namespace).is_ok()) {
        reading.scope_mut().declare(prefix, namespace);
    }
}

/// The parsers do not say what a token stands for. One that seems to stand for an IRI of the text is taken to.
pub(super) fn mention(iri: Option<&str>, span: Span, reading: &mut Reading) -> Option<Node> {
    let iri = iri.filter(|iri| Word::parse(iri).is_some() || reading.run.names.get(iri).is_some())?;
    Some(reading.iri_node(iri, Some(span)))
}
