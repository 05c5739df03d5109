//! A set of triples, each with its line, that can be searched by subject.

use std::ops::{Range, RangeInclusive};

use dlsp_reasoner::{Literal, Name};
use rustc_hash::FxHashMap;

use crate::draft::Reading;
use crate::rdf::words::Word;
use crate::term;

/// The header is taken to be over after this many triples about other things.
const HEADER_REACH: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Node {
    Word(Word),
    Iri(Name),
    /// Numbered in the order of first appearance.
    Blank(u32),
    /// An index into [`Graph::literals`].
    Literal(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Triple {
    pub(super) subject: Node,
    pub(super) predicate: Node,
    pub(super) object: Node,
    pub(super) line: u32,
}

/// Collects the triples as a parser finds them.
pub(super) struct Builder<'r, 'n> {
    pub(super) reading: &'r mut Reading<'n>,
    triples: Vec<Triple>,
    literals: FxHashMap<Literal, u32>,
    labelled: FxHashMap<String, u32>,
    blank_count: u32,
    pub(super) stops_after_header: bool,
    /// The ontology's node, and how many triples there were when it was last described.
    header: Option<(Node, usize)>,
}

impl<'r, 'n> Builder<'r, 'n> {
    pub(super) fn new(reading: &'r mut Reading<'n>) -> Self {
        let (triples, literals, labelled) = Default::default();
        let stops_after_header = reading.wants_header_only;
        Self { reading, triples, literals, labelled, blank_count: 0, stops_after_header, header: None }
    }

    pub(super) fn iri(&mut self, iri: &str) -> Node {
        Word::parse(iri).map_or_else(|| Node::Iri(self.reading.names.intern(iri)), Node::Word)
    }

    pub(super) fn fresh(&mut self) -> Node {
        self.blank_count += 1;
        Node::Blank(self.blank_count)
    }

    pub(super) fn blank(&mut self, label: &str) -> Node {
        self.labelled.get(label).copied().map(Node::Blank).unwrap_or_else(|| {
            self.labelled.insert(label.to_owned(), self.blank_count + 1);
            self.fresh()
        })
    }

    pub(super) fn literal(&mut self, lexical: &str, datatype: Option<&str>, language: Option<&str>) -> Node {
        let literal = term::literal(lexical, datatype.map(|iri| self.reading.names.intern(iri)), language);
        let next = self.literals.len() as u32;
        Node::Literal(*self.literals.entry(literal).or_insert(next))
    }

    pub(super) fn add(&mut self, subject: Node, predicate: Node, object: Node, line: u32) {
        let opens_header = (predicate, object) == (Node::Word(Word::Type), Node::Word(Word::Ontology));
        if self.header.map_or(opens_header, |(ontology, _)| ontology == subject) {
            self.header = Some((subject, self.triples.len()));
        }
        self.triples.push(Triple { subject, predicate, object, line });
    }

    /// Whether only the header is wanted, and it seems to be over.
    pub(super) fn has_enough(&self) -> bool {
        self.stops_after_header && self.header.is_some_and(|(_, end)| self.triples.len() > end + HEADER_REACH)
    }

    pub(super) fn finish(self) -> Graph {
        let mut triples = self.triples;
        triples.sort_unstable_by_key(|it| (it.subject, it.predicate, it.object, it.line));
        triples.dedup_by_key(|it| (it.subject, it.predicate, it.object));
        let mut literals: Vec<_> = self.literals.into_iter().collect();
        literals.sort_unstable_by_key(|&(_, number)| number);
        let (mut subjects, mut start) = (FxHashMap::default(), 0);
        for run in triples.chunk_by(|one, other| one.subject == other.subject) {
            subjects.insert(run[0].subject, start..start + run.len() as u32);
            start += run.len() as u32;
        }
        Graph { triples, literals: literals.into_iter().map(|(literal, _)| literal).collect(), subjects }
    }
}

pub(super) struct Graph {
    /// Sorted by subject, predicate and object.
    pub(super) triples: Vec<Triple>,
    pub(super) literals: Vec<Literal>,
    subjects: FxHashMap<Node, Range<u32>>,
}

impl Graph {
    /// The positions of the triples that have this subject.
    pub(super) fn about(&self, subject: Node) -> Range<usize> {
        self.subjects.get(&subject).map_or(0..0, |range| range.start as usize..range.end as usize)
    }

    /// The positions of the triples that have this subject and predicate.
    pub(super) fn with(&self, subject: Node, predicate: Word) -> Range<usize> {
        self.with_any(subject, predicate..=predicate)
    }

    /// The positions of the triples that have this subject and one of these predicates.
    pub(super) fn with_any(&self, subject: Node, predicates: RangeInclusive<Word>) -> Range<usize> {
        let about = self.about(subject);
        let triples = &self.triples[about.clone()];
        let start = triples.partition_point(|it| it.predicate < Node::Word(*predicates.start()));
        let end = triples.partition_point(|it| it.predicate <= Node::Word(*predicates.end()));
        about.start + start..about.start + end
    }

    pub(super) fn has(&self, subject: Node, predicate: Word) -> bool {
        !self.with(subject, predicate).is_empty()
    }

    /// The types of a node that are words. They sort before its other types.
    pub(super) fn types(&self, subject: Node) -> impl Iterator<Item = Word> {
        let types = self.triples[self.with(subject, Word::Type)].iter();
        types.map_while(|it| if let Node::Word(word) = it.object { Some(word) } else { None })
    }

    pub(super) fn is_a(&self, subject: Node, class: Word) -> bool {
        self.types(subject).any(|own| own == class)
    }
}
