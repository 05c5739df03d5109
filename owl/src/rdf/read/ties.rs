//! Which units of an RDF text must be read together.
//!
//! Most triples make an axiom by themselves. The others reach across units through a node: a blank one with a label, a
//! named one that is part of a construct, or the source of an annotated triple. Each unit says what *part* it plays for
//! each such node, and two units are tied if their parts for one node fit:
//!
//! ```text
//! :A rdfs:subClassOf :B .                     :A is a subject
//! [] owl:annotatedSource :A ; … .             :A is a source, which ties this unit to all with :A as a subject
//! ```
//!
//! Units give the same axioms with all that are tied to them, directly or not, as in the whole graph.

use dlsp_reasoner::{Names, vocabulary};

use super::graph::{Node, Triple};
use crate::rdf::words::{self, Word as W};

const SUBJECT: u8 = 1;
/// It stands where a list, an atom or a facet is looked up.
const MEMBER: u8 = 2;
/// What it is has a bearing on other triples.
const STRUCTURE: u8 = 4;
const SOURCE: u8 = 8;

/// The nodes that stand for many.
const HEADER: u32 = 2;
const ANY_BLANK: u32 = 5;
const ANY_WORD: u32 = 8;

/// The parts that a unit plays for a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tie {
    pub(crate) node: u32,
    /// Its position in its block.
    pub(crate) unit: u16,
    pub(crate) parts: u8,
}

impl Tie {
    /// Whether its node is a blank one with a label.
    pub(crate) fn is_label(self) -> bool {
        self.node % 3 == 1
    }

    pub(crate) fn is_subject(self) -> bool {
        self.parts & SUBJECT != 0
    }

    /// The parts that are tied to this one, given all that some unit plays for the node.
    pub(crate) fn partners(self, played: u8) -> u8 {
        let groups = [(STRUCTURE, STRUCTURE | SUBJECT | MEMBER), (SOURCE, SOURCE | SUBJECT)];
        let active = groups.into_iter().filter(|&(cause, group)| played & cause != 0 && self.parts & group != 0);
        active.fold(0, |partners, (_, group)| partners | group)
    }
}

/// Adds the ties of the unit that has these triples.
pub(crate) fn ties(triples: &[Triple], unit: u16, names: &Names, all: &mut Vec<Tie>) {
    let mut own = Vec::new();
    let mut play = |node: u32, parts: u8| own.push(Tie { node, unit, parts });
    for &Triple { subject, predicate, object, .. } in triples {
        let (is_structure, word) = match predicate {
            Node::Word(W::Type) => (matches!(object, Node::Word(class) if !states_axiom(class)), Some(W::Type)),
            Node::Word(word) => (!states_axiom(word), Some(word)),
            Node::Iri(name) => (name == vocabulary::LANG_RANGE || names.iri(name).starts_with(vocabulary::XSD), None),
            _ => (false, None),
        };
        if let Some(node) = key(subject) {
            play(node, SUBJECT | if is_structure || subject.is_blank() { STRUCTURE } else { 0 });
        }
        // An annotating node may repeat a blank subject, and is then matched by what the two stand for.
        if subject.is_blank() && word.is_some_and(|word| word != W::Type && states_axiom(word) || is_trait(object)) {
            play(ANY_BLANK, SUBJECT);
        }
        match (word, key(object)) {
            (Some(W::AnnotatedSource), _) if object.is_blank() => play(ANY_BLANK, SOURCE),
            (Some(W::AnnotatedSource), Some(node)) => play(node, SOURCE),
            (Some(word), Some(node)) if looks_up_object(word) && object != Node::Word(W::Nil) => play(node, MEMBER),
            _ => {}
        }
        if let (Node::Labelled(_), Some(node)) = (object, key(object)) {
            play(node, STRUCTURE);
        }
        if word == Some(W::Imports) || (word, object) == (Some(W::Type), Node::Word(W::Ontology)) {
            play(HEADER, STRUCTURE);
        }
    }
    own.sort_unstable();
    all.extend(
        own.chunk_by(|one, other| one.node == other.node)
            .map(|same| Tie { parts: same.iter().fold(0, |parts, tie| parts | tie.parts), ..same[0] }),
    );
}

/// Names and labels are numbered densely, and so are these.
fn key(node: Node) -> Option<u32> {
    match node {
        Node::Iri(name) => Some(3 * name.index() as u32),
        Node::Labelled(label) => Some(3 * label.index() as u32 + 1),
        Node::Word(_) => Some(ANY_WORD),
        Node::Inline(_) | Node::Literal(_) => None,
    }
}

/// Whether a triple with this predicate, or this type, is an axiom and no part of anything else.
fn states_axiom(word: W) -> bool {
    matches!(word, W::DisjointUnionOf | W::PropertyChainAxiom | W::HasKey)
        || matches!(word, W::Property | W::DeprecatedClass | W::DeprecatedProperty)
        || word.meaning(&words::PAIRS).or(word.meaning(&words::CHARACTERISTICS)).is_some()
        || word.meaning(&words::DECLARATIONS).is_some() && !matches!(word, W::Datatype | W::DataRange)
}

fn is_trait(class: Node) -> bool {
    matches!(class, Node::Word(word) if word.meaning(&words::CHARACTERISTICS).is_some())
}

fn looks_up_object(word: W) -> bool {
    matches!(word, W::First | W::Rest | W::Members | W::DistinctMembers | W::WithRestrictions | W::AnnotatedTarget)
        || matches!(word, W::DisjointUnionOf | W::PropertyChainAxiom | W::HasKey)
        || matches!(word, W::Body | W::Head | W::Arguments | W::Argument1 | W::Argument2)
        || word.meaning(&words::BOOLEANS).is_some()
}

/// Whether a triple belongs in an ontology, rather than in mere data.
pub(crate) fn is_schema(triple: &Triple) -> bool {
    match (triple.predicate, triple.object) {
        (Node::Word(W::Type), Node::Word(class)) => class != W::List,
        (Node::Word(word), _) => !matches!(word, W::Type | W::First | W::Rest | W::SameAs | W::DifferentFrom),
        _ => false,
    }
}
