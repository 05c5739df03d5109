//! The places where names and concepts are written.

use std::ops::Range;

use dlsp_reasoner::{Concept, Entity, Kind, Name};
use dlsp_syntax::Span;

use crate::ontology::closure::{Closure, Key, Written};
use crate::source::resolve::{Mention, Usage};
use crate::{Location, Meaning, Query, Snapshot, StatementId};

/// One place where a name is written. In an OWL file the place is the statement's line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub name: Name,
    /// Unset where the statement does not tell, as in an annotation's value.
    pub kind: Option<Kind>,
    pub location: Location,
    pub statement: StatementId,
    pub is_declaration: bool,
}

impl Snapshot {
    /// The name at an offset of this file.
    pub(crate) fn occurrence_at(&self, offset: usize) -> Option<Occurrence> {
        let root = self.closure.root();
        let statement = root.document()?.statement_at(offset)?;
        // Where two names meet, the cursor is on the later.
        let cursor = (offset - statement.range().start) as u32;
        let is_touched = |span: Span| span.start <= cursor && cursor <= span.end;
        let (at, name) = statement.names().enumerate().filter(|(_, name)| is_touched(name.span())).last()?;
        let key = Closure::key_of(root, statement);
        self.occurrence(key, self.closure.entry(key).mentions[at], Some(name.span()))
    }

    /// The names written in a statement, in order.
    pub(crate) fn occurrences_in(&self, statement: StatementId) -> Vec<Occurrence> {
        self.closure.key(statement).map_or(Vec::new(), |key| self.occurrences(key, |_| true).collect())
    }

    /// Across the import closure, by file and position.
    pub(crate) fn occurrences_of(&self, name: Name) -> Vec<Occurrence> {
        let mut keys: Vec<_> = self.keys_mentioning(name).collect();
        keys.sort_by_cached_key(|&key| self.closure.position(key));
        keys.into_iter().flat_map(|key| self.occurrences(key, move |mention| mention.name == name)).collect()
    }

    /// Where a statement first has a name, or else the statement.
    pub(crate) fn locate_name(&self, statement: StatementId, name: Name) -> Option<Location> {
        let key = self.closure.key(statement)?;
        Some(self.first_occurrence(key, name).map_or_else(|| self.locate_key(key), |occurrence| occurrence.location))
    }

    pub(crate) fn first_occurrence(&self, key: Key, name: Name) -> Option<Occurrence> {
        let (mention, span) = self.closure.first_mention(key, name)?;
        self.occurrence(key, mention, span)
    }

    pub(crate) fn occurrences(&self, key: Key, wanted: impl Fn(Mention) -> bool) -> impl Iterator<Item = Occurrence> {
        let mentions = self.closure.placed_mentions(key).filter(move |&(mention, _)| wanted(mention));
        mentions.filter_map(move |(mention, span)| self.occurrence(key, mention, span))
    }

    fn occurrence(&self, key: Key, mention: Mention, span: Option<Span>) -> Option<Occurrence> {
        let (name, entry) = (mention.resolved()?, self.closure.entry(key));
        let among = |kinds: &[Kind]| {
            let mut possible = kinds.iter().copied().filter(|&kind| self.has_kind(name, kind));
            let first = possible.next()?;
            // Under punning the statement's meaning tells.
            possible.next().and_then(|_| kind_in(&entry.meaning, name, kinds)).or(Some(first))
        };
        let kind = match mention.usage {
            Usage::Declared(kind) | Usage::Used(kind) => Some(kind),
            Usage::Property => among(&[Kind::Role, Kind::Attribute]),
            Usage::Filler => among(&[Kind::Concept, Kind::Datatype]),
            Usage::Linked => among(&[Kind::Concept, Kind::Role, Kind::Attribute, Kind::Datatype]),
            Usage::Equated => Some(Kind::Individual),
            Usage::Annotated | Usage::Other | Usage::Unresolved => None,
        };
        let location = match (self.closure.written(key), span) {
            (Written::Dl(statement), Some(span)) => {
                Location::new(&self.closure.numbered(key.file).id, statement.locate(span))
            }
            _ => self.locate_key(key),
        };
        Some(Occurrence {
            name,
            kind,
            location,
            statement: entry.id,
            is_declaration: matches!(mention.usage, Usage::Declared(_)),
        })
    }

    /// The name in the axiom that defines it, or else in its declaration or first use.
    pub fn definition(&self, name: Name) -> Option<Occurrence> {
        self.first_occurrence(self.closure.defining_statement(name)?, name)
    }

    /// The smallest concept expression around a range of this file.
    pub(crate) fn concept_at(&self, range: Range<usize>) -> Option<(Concept, Location)> {
        let statement = self.closure.root().document()?.statement_at(range.start)?;
        let meaning = self.meaning(self.statement_id(self.file(), statement)?)?;
        let resolver = self.resolver(self.file(), statement).filter(|_| *meaning != Meaning::Nothing)?;
        let covers = |span| statement.locate(span).start <= range.start && range.end <= statement.locate(span).end;
        let around: Vec<_> = statement.expressions().filter(|expr| covers(expr.outer_span())).collect();
        around.into_iter().rev().find_map(|expr| {
            let concept = resolver.concept(expr).ok()?;
            // A role or a datatype reads as a concept too, but the statement does not have it as one.
            let mut is_concept = true;
            concept
                .for_each_entity(&mut |it| is_concept &= it.kind != Kind::Concept || self.has_kind(it.name, it.kind));
            let is_punned = expr.as_name().and_then(|it| self.occurrence_at(statement.locate(it.span()).start));
            (is_concept && is_punned.is_none_or(|occurrence| occurrence.kind == Some(Kind::Concept)))
                .then(|| (concept, Location::new(self.file(), statement.locate(expr.span()))))
        })
    }

    pub(crate) fn kind_at(&self, occurrence: &Occurrence) -> Option<Kind> {
        occurrence.kind.or_else(|| self.kinds(occurrence.name).next())
    }
}

fn kind_in(meaning: &Meaning, name: Name, kinds: &[Kind]) -> Option<Kind> {
    let mut found = None;
    let mut visit = |entity: Entity| {
        found = found.or((entity.name == name && kinds.contains(&entity.kind)).then_some(entity.kind));
    };
    match meaning {
        Meaning::Expect(axiom) | Meaning::Forbid(axiom) => axiom.for_each_entity(&mut visit),
        Meaning::Query(_, atoms) => atoms.iter().for_each(|atom| atom.for_each_entity(&mut visit)),
        Meaning::Ask(query) => match &**query {
            Query::Axiom(axiom) => axiom.for_each_entity(&mut visit),
            Query::Concept(concept) => concept.for_each_entity(&mut visit),
        },
        _ => meaning.axioms().iter().for_each(|axiom| axiom.for_each_entity(&mut visit)),
    }
    found
}
