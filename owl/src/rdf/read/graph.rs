//! A set of triples, each with its place, that can be searched by subject.

use std::hash::BuildHasher;
use std::ops::{Range, RangeInclusive};

use dlsp_reasoner::{Literal, Name, Names};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::rdf::words::Word;
use crate::reading::Reading;
use crate::span::Span;
use crate::term;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Node {
    Word(Word),
    Iri(Name),
    /// A blank node without a label, which belongs to one unit. They are numbered as they come.
    Inline(u32),
    /// A blank node, by its label in [`Triples::labels`].
    Labelled(Name),
    /// An index into [`Graph::literals`].
    Literal(u32),
}

impl Node {
    pub(crate) fn is_blank(self) -> bool {
        matches!(self, Self::Inline(_) | Self::Labelled(_))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Triple {
    pub(crate) subject: Node,
    pub(crate) predicate: Node,
    pub(crate) object: Node,
    /// In the file. It ends with the object, and holds the predicate unless an earlier triple shares that.
    pub(crate) span: Span,
}

/// A unit that has blank nodes without labels.
#[derive(Clone, Copy)]
pub(super) struct Holder {
    /// The number of the first.
    pub(super) first: u32,
    pub(super) span: Span,
    /// Of its text. Units that agree in it say the same, so they may as well say it of the same individuals.
    pub(super) hash: u64,
}

/// Collects the triples as a parser finds them.
pub(crate) struct Triples {
    list: Vec<Triple>,
    literals: FxHashMap<Literal, u32>,
    /// Apart from the names of the ontology, since few blank nodes are individuals.
    pub(crate) labels: Names,
    inline_count: u32,
    holders: Vec<Holder>,
}

/// How far the collecting had come.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    triples: usize,
    inline_count: u32,
}

impl Triples {
    pub(crate) fn new(labels: Names) -> Self {
        Self { list: Vec::new(), literals: FxHashMap::default(), labels, inline_count: 0, holders: Vec::new() }
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark { triples: self.list.len(), inline_count: self.inline_count }
    }

    pub(crate) fn since(&self, mark: Mark) -> &[Triple] {
        &self.list[mark.triples..]
    }

    pub(crate) fn take_back(&mut self, mark: Mark) {
        self.list.truncate(mark.triples);
    }

    /// Leaves none behind.
    pub(super) fn take_graph(&mut self) -> Graph {
        let (mut triples, mut repeats) = (std::mem::take(&mut self.list), FxHashMap::<_, Vec<_>>::default());
        triples.sort_unstable_by_key(|it| (it.subject, it.predicate, it.object, it.span));
        triples.dedup_by(|later, first| {
            let is_repeat = later.fact() == first.fact();
            if is_repeat {
                repeats.entry(first.fact()).or_default().push(later.span);
            }
            is_repeat
        });
        let mut literals: Vec<_> = std::mem::take(&mut self.literals).into_iter().collect();
        literals.sort_unstable_by_key(|&(_, number)| number);
        let (mut subjects, mut start) = (FxHashMap::default(), 0);
        for run in triples.chunk_by(|one, other| one.subject == other.subject) {
            subjects.insert(run[0].subject, start..start + run.len() as u32);
            start += run.len() as u32;
        }
        let literals = literals.into_iter().map(|(literal, _)| literal).collect();
        Graph { triples, repeats, literals, subjects, holders: std::mem::take(&mut self.holders) }
    }
}

/// A subject, predicate and object.
pub(super) type Fact = [Node; 3];

impl Triple {
    pub(super) fn fact(&self) -> Fact {
        [self.subject, self.predicate, self.object]
    }
}

impl Reading<'_, '_> {
    /// `written` is where it is mentioned.
    pub(crate) fn iri_node(&mut self, iri: &str, written: Option<Span>) -> Node {
        Word::parse(iri).map_or_else(
            || {
                let name = self.run.names.intern(iri);
                Node::Iri(written.map_or(name, |span| self.mention(name, span)))
            },
            Node::Word,
        )
    }

    pub(crate) fn fresh_node(&mut self) -> Node {
        self.run.triples.inline_count += 1;
        Node::Inline(self.run.triples.inline_count - 1)
    }

    pub(crate) fn blank_node(&mut self, label: &str) -> Node {
        Node::Labelled(self.run.triples.labels.intern(label))
    }

    pub(crate) fn literal_node(&mut self, lexical: &str, datatype: Option<Name>, language: Option<&str>) -> Node {
        let literals = &mut self.run.triples.literals;
        let next = literals.len() as u32;
        Node::Literal(*literals.entry(term::literal(lexical, datatype, language)).or_insert(next))
    }

    pub(crate) fn triple(&mut self, subject: Node, predicate: Node, object: Node, span: Span) {
        self.run.triples.list.push(Triple { subject, predicate, object, span: span.after(self.origin).into() });
    }

    /// Ends the unit that began at a mark.
    pub(crate) fn end_triples(&mut self, start: Mark, unit: Span) {
        if self.run.triples.inline_count > start.inline_count {
            let text = if self.run.setup.is_final { "" } else { unit.of(self.text) };
            let (hash, span) = (FxBuildHasher.hash_one((text, self.scope.redefinitions)), unit.after(self.origin));
            self.run.triples.holders.push(Holder { first: start.inline_count, span: span.into(), hash });
        }
    }
}

pub(super) struct Graph {
    /// Sorted by subject, predicate and object. Each is there once, at its first place.
    pub(super) triples: Vec<Triple>,
    /// The further places of the triples that are written more than once.
    repeats: FxHashMap<Fact, Vec<Span>>,
    pub(super) literals: Vec<Literal>,
    subjects: FxHashMap<Node, Range<u32>>,
    holders: Vec<Holder>,
}

impl Graph {
    /// Each place where a triple is written.
    pub(super) fn places(&self, triple: &Triple) -> impl Iterator<Item = Span> {
        let repeats = if self.repeats.is_empty() { None } else { self.repeats.get(&triple.fact()) };
        std::iter::once(triple.span).chain(repeats.into_iter().flatten().copied())
    }

    /// The unit of the inline node with this number.
    pub(super) fn holder(&self, number: u32) -> Holder {
        self.holders[self.holders.partition_point(|holder| holder.first <= number) - 1]
    }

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
