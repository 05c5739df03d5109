//! A few kilobytes of whole units with all that was read from them. Versions of a text share their blocks.

use std::ops::Range;
use std::sync::Arc;

use dlsp_reasoner::{Entity, Name, Names};

use super::version::IdRun;
use crate::entities::{visit_annotations, visit_statement};
use crate::problem::Fault;
use crate::rdf::{self, Tie};
use crate::reading::{Heading, Parts, Reading};
use crate::scope::Scope;
use crate::span::Span;
use crate::term::kinds::{Evidence, Kinds};

/// Spans count from its start, so it is the same wherever an edit moves it.
pub(super) struct Block {
    /// It keeps this when it is read again.
    pub(super) id: u32,
    pub(super) text: Excerpt,
    /// How much text from its start has had a bearing on it.
    pub(super) reach: usize,
    pub(super) sets_scope: bool,
    /// Whether it does so before or in a unit with triples. The end tag of the root does not.
    pub(super) rescopes_triples: bool,
    /// Whether it goes on to the end of the file.
    pub(super) is_last: bool,
    /// Whether its statements still wait for their kinds and their ids.
    pub(super) is_open: bool,
    pub(super) units: Vec<Span>,
    /// By unit.
    pub(super) ties: Vec<Tie>,
    pub(super) parts: Parts,
    /// In a format without kinds: the entities that it declares, and what it shows of the undeclared properties.
    pub(super) entities: Option<Vec<Entity>>,
    pub(super) evidence: Vec<(Name, Evidence)>,
    pub(super) runs: Vec<IdRun>,
}

/// A block in one version of a text.
#[derive(Clone)]
pub(super) struct Placed {
    pub(super) start: usize,
    /// At its start.
    pub(super) scope: Arc<Scope>,
    pub(super) block: Arc<Block>,
}

/// A part of a text. The blocks of a file as it was loaded share its one copy.
#[derive(Clone, Default)]
pub(super) struct Excerpt {
    pub(super) whole: Arc<String>,
    pub(super) range: Range<usize>,
}

impl std::ops::Deref for Excerpt {
    type Target = str;

    fn deref(&self) -> &str {
        &self.whole[self.range.clone()]
    }
}

impl Block {
    /// Reads units until `ends_at` says so of a length. Gives the block, still without its text, with its length and
    /// the scope after it.
    pub(super) fn read(mut reading: Reading, ends_at: impl Fn(usize) -> bool) -> (Self, usize, Arc<Scope>) {
        let (mut units, mut ties, mut length, mut rescopes_triples) = (Vec::new(), Vec::new(), 0, false);
        let is_last = loop {
            let mark = reading.run.triples.mark();
            let Some(unit) = reading.unit(length) else { break true };
            let triples = reading.run.triples.since(mark);
            reading.parts.has_schema = reading.parts.has_schema || triples.iter().any(rdf::is_schema);
            if !triples.is_empty() && !reading.run.setup.is_final {
                rdf::ties(triples, units.len() as u16, reading.run.names, &mut ties);
            }
            rescopes_triples |= reading.sets_scope && !triples.is_empty();
            units.push(unit);
            length = unit.end();
            if ends_at(length) {
                break false;
            }
        };
        let Reading { text, mut parts, scope, reach, sets_scope, .. } = reading;
        parts.mentions.sort_by_key(|&(_, span)| span);
        parts.mentions.dedup();
        parts.mentions.shrink_to_fit();
        parts.statements.shrink_to_fit();
        units.shrink_to_fit();
        let length = if is_last { text.len() } else { length };
        let (id, text, entities, evidence, runs) = Default::default();
        let block = Self {
            id,
            text,
            reach,
            sets_scope,
            rescopes_triples,
            is_last,
            is_open: true,
            units,
            ties,
            parts,
            entities,
            evidence,
            runs,
        };
        (block, length, scope)
    }

    pub(super) fn note_entities(&mut self) {
        let mut entities = Vec::new();
        self.parts.untyped.iter().for_each(|(axiom, _)| axiom.for_each_entity(&mut |entity| entities.push(entity)));
        self.entities = Some(entities);
    }

    /// The entities whose kind it settles, with repeats.
    pub(super) fn for_each_entity(&self, visit: &mut impl FnMut(Entity)) {
        if let Some(entities) = &self.entities {
            return entities.iter().copied().for_each(visit);
        }
        self.parts.statements.iter().for_each(|stated| visit_statement(&stated.statement, visit));
        for (heading, _) in &self.parts.heading {
            if let Heading::Annotation(annotation) = heading {
                visit_annotations(std::slice::from_ref(annotation), visit);
            }
        }
    }

    /// Gives each construct the form that its properties call for.
    pub(super) fn settle(&mut self, kinds: &Kinds, names: &Names) {
        let untyped = std::mem::take(&mut self.parts.untyped);
        self.parts.statements.reserve_exact(untyped.len());
        for (mut axiom, span) in untyped {
            let settled = kinds.settle(&mut axiom);
            if let Some(property) = kinds.misfit(&axiom) {
                let topic = "read as an annotation, since the value does not suit the property";
                self.parts.faults.push(Fault::assumed(span, topic, format_args!("<{}>", names.iri(property))));
            }
            match settled {
                Ok(()) => self.parts.add(axiom, span, Some(names)),
                Err(reason) => self.parts.faults.push(Fault::left_out(span, reason)),
            }
        }
        if !self.parts.statements.is_sorted_by_key(|stated| stated.span.start) {
            self.parts.statements.sort_by_key(|stated| stated.span.start);
        }
        self.parts.faults.sort_by_key(|fault| fault.span);
    }

    /// The position of the last unit that starts at or before an offset.
    pub(super) fn unit_from(&self, offset: usize) -> Option<usize> {
        self.units.partition_point(|unit| unit.start() <= offset).checked_sub(1)
    }

    pub(super) fn ties_of(&self, unit: usize) -> &[Tie] {
        let before = |unit: usize| self.ties.partition_point(|tie| usize::from(tie.unit) < unit);
        &self.ties[before(unit)..before(unit + 1)]
    }

    pub(super) fn mentions_in(&self, span: Span) -> &[(Name, Span)] {
        let before = |offset: u32| self.parts.mentions.partition_point(|(_, mention)| mention.start < offset);
        &self.parts.mentions[before(span.start)..before(span.end)]
    }
}

impl Placed {
    pub(super) fn end(&self) -> usize {
        self.start + self.block.text.len()
    }

    /// The block, while it is open and so in no other version.
    pub(super) fn open(&mut self) -> Option<&mut Block> {
        self.block.is_open.then(|| Arc::get_mut(&mut self.block).expect("an open block is not shared"))
    }
}
