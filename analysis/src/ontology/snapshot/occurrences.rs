//! The places where names and concepts are written.

use std::ops::Range;

use dlsp_reasoner::{Concept, Entity, Kind, Name, Order};

use crate::ontology::closure::Key;
use crate::ontology::snapshot::Snapshot;
use crate::output::{Location, StatementId};
use crate::source::resolve::{Meaning, Mention, Query, Usage};
use crate::source::{Placed, SourceFile};

/// One place where a name is written. If it is written apart from its statement, as a blank node of RDF
/// allows, the place may be the whole statement.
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
        self.occurrences_within(offset..offset).filter(|it| it.location.touches(&(offset..offset))).last()
    }

    /// The names that a range of this file touches, in order, and perhaps others of the same statements.
    pub(crate) fn occurrences_within(&self, range: Range<usize>) -> impl Iterator<Item = Occurrence> {
        let file = self.own_file();
        file.source.mentions_in(range, self.closure.mentions_by_index(file)).filter_map(move |it| self.placed(file, it))
    }

    /// Every place where a name is written, by file and position. It looks through all of each OWL file, and so finds
    /// more than [`Self::occurrences_of`]: names in broken units and in the annotations of axioms, and closing tags.
    pub(crate) fn references_to(&self, name: Name) -> Vec<Occurrence> {
        let mut keys: Vec<_> = self.keys_mentioning(name).collect();
        keys.sort_unstable();
        let mut all = Vec::new();
        for file in self.closure.files() {
            let own = keys[keys.partition_point(|key| key.file < file.number)..]
                .iter()
                .take_while(|key| key.file == file.number);
            let statements = own.map(|&key| self.closure.written(key)).collect();
            let mut found = file.source.mentions_of(name, statements, self.closure.mentions_by_index(file));
            found.order_by_key(|it| it.range.start);
            all.extend(found.into_iter().filter_map(|it| self.placed(file, it)));
        }
        all
    }

    fn placed(&self, file: &SourceFile, Placed { statement, mention, range }: Placed) -> Option<Occurrence> {
        self.occurrence(Key { file: file.number, index: statement }, mention, Some(range))
    }

    /// The names written in a statement, in order.
    pub(crate) fn occurrences_in(&self, statement: StatementId) -> Vec<Occurrence> {
        self.closure.key(statement).map_or(Vec::new(), |key| self.occurrences(key, |_| true).collect())
    }

    /// In the statements of the import closure, by file and position. Those of one frame share their subject.
    pub(crate) fn occurrences_of(&self, name: Name) -> Vec<Occurrence> {
        let mut keys: Vec<_> = self.keys_mentioning(name).collect();
        keys.order_by_cached_key(|&key| self.closure.position(key));
        let all = keys.into_iter().flat_map(|key| self.occurrences(key, move |mention| mention.name == name));
        let mut seen = rustc_hash::FxHashSet::default();
        all.filter(|it| seen.insert((it.location.clone(), it.kind, it.is_declaration))).collect()
    }

    /// Where a statement first has a name, or else the statement.
    pub(crate) fn locate_name(&self, statement: StatementId, name: Name) -> Option<Location> {
        let key = self.closure.key(statement)?;
        let (whole, first) = (self.closure.written(key).range(), self.first_occurrence(key, name));
        // The subject of a frame may be far above.
        let within = first.map(|it| it.location).filter(|it| whole.start <= it.range.start);
        Some(within.unwrap_or_else(|| self.locate_key(key)))
    }

    pub(crate) fn first_occurrence(&self, key: Key, name: Name) -> Option<Occurrence> {
        let (mention, range) = self.closure.first_mention(key, name)?;
        self.occurrence(key, mention, range)
    }

    pub(crate) fn occurrences(&self, key: Key, wanted: impl Fn(Mention) -> bool) -> impl Iterator<Item = Occurrence> {
        let mentions = self.closure.placed_mentions(key).filter(move |&(mention, _)| wanted(mention));
        mentions.filter_map(move |(mention, range)| self.occurrence(key, mention, range))
    }

    fn occurrence(&self, key: Key, mention: Mention, range: Option<Range<usize>>) -> Option<Occurrence> {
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
        let file = &self.closure.numbered(key.file).id;
        let location = range.map_or_else(|| self.locate_key(key), |range| Location::new(file, range));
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
        let statement = self.own_file().document()?.statement_at(range.start)?;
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
