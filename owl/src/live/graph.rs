//! Turns the triples of some blocks into axioms, together with those of the units that they are [tied](crate::rdf::Tie)
//! to.

use std::collections::BTreeSet;
use std::sync::Arc;

use dlsp_reasoner::SharedVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::block::{Block, Placed};
use super::parse::Splice;
use super::version::Version;
use crate::rdf::{self, Tie};
use crate::reading::{Reading, Run};
use crate::span::Span;

const BUCKETS: usize = 1 << 16;

/// The ties of all units by their node, each with the id of its block.
#[derive(Clone, Default)]
pub(super) struct Ties(SharedVec<Vec<(Tie, u32)>>);

/// The position of a block, and that of a unit in it.
pub(super) type UnitPosition = (usize, usize);

fn bucket(node: u32) -> usize {
    node as usize / 4 % BUCKETS
}

impl Ties {
    pub(super) fn follow(&mut self, gone: &[&Placed], new: &[&Placed]) {
        let ids: FxHashSet<_> = gone.iter().map(|placed| placed.block.id).collect();
        let buckets: FxHashSet<_> = gone.iter().flat_map(|it| &it.block.ties).map(|tie| bucket(tie.node)).collect();
        buckets.into_iter().for_each(|bucket| self.0.get_mut(bucket).retain(|(_, block)| !ids.contains(block)));
        for Placed { block, .. } in new {
            block.ties.iter().for_each(|&tie| self.0.get_mut(bucket(tie.node)).push((tie, block.id)));
        }
    }

    pub(super) fn at(&self, node: u32) -> impl Iterator<Item = (Tie, u32)> + Clone {
        self.0.get(bucket(node)).into_iter().flatten().copied().filter(move |(tie, _)| tie.node == node)
    }
}

impl Version {
    /// The position of each block by its id.
    pub(super) fn positions(&self) -> FxHashMap<u32, usize> {
        self.blocks.iter().enumerate().map(|(position, placed)| (placed.block.id, position)).collect()
    }

    /// The units that these ties lead to, directly or not.
    pub(super) fn tied(&self, mut pending: Vec<Tie>) -> BTreeSet<UnitPosition> {
        let (mut found, mut followed) = (BTreeSet::new(), FxHashSet::default());
        let positions = std::cell::LazyCell::new(|| self.positions());
        while let Some(tie) = pending.pop() {
            if !followed.insert((tie.node, tie.parts)) {
                continue;
            }
            let others = self.ties.at(tie.node);
            let partners = tie.partners(others.clone().fold(tie.parts, |played, (other, _)| played | other.parts));
            for (other, block) in others.filter(|(other, _)| other.parts & partners != 0) {
                let (position, unit) = (positions[&block], usize::from(other.unit));
                if found.insert((position, unit)) {
                    pending.extend(self.blocks[position].block.ties_of(unit));
                }
            }
        }
        found
    }

    /// Once the blocks of an edit are read, reads those that are tied to the units which it has changed.
    pub(super) fn follow_ties(&mut self, old: &Self, splice: &Splice, run: &mut Run) {
        let mut ties = self.ties.clone();
        let (new, gone) = self.unshared(old);
        ties.follow(&gone, &new);
        // A unit is the same as before if the edit was elsewhere, and it has the same extent and the same scope.
        let mut earlier = FxHashMap::default();
        let mut changed = Vec::new();
        for (placed, unit, span) in gone.iter().flat_map(|placed| tied_units(placed)) {
            match splice.moved(span.after(placed.start)).filter(|_| !placed.block.rescopes_triples) {
                Some(start) => _ = earlier.insert((start, span.range().len()), (placed, unit)),
                None => changed.extend(placed.block.ties_of(unit)),
            }
        }
        let mut are_equal = FxHashMap::default();
        for (placed, unit, span) in new.iter().flat_map(|placed| tied_units(placed)) {
            let key = (placed.start + span.start(), span.range().len());
            let is_same = earlier.get(&key).is_some_and(|(then, _)| {
                let scopes = (Arc::as_ptr(&then.scope), Arc::as_ptr(&placed.scope));
                !placed.block.rescopes_triples && *are_equal.entry(scopes).or_insert_with(|| then.scope == placed.scope)
            });
            if is_same { _ = earlier.remove(&key) } else { changed.extend(placed.block.ties_of(unit)) }
        }
        changed.extend(earlier.into_values().flat_map(|(placed, unit)| placed.block.ties_of(unit)));
        self.ties = ties;

        let mut open: Vec<_> = (0..self.blocks.len()).filter(|&at| self.blocks[at].block.is_open).collect();
        open.extend(self.reopen_all(self.tied(changed), run));
        open.sort_unstable();
        self.interpret(&open, run);
    }

    /// Reads the blocks of these units again, but for those that are open. Gives their positions.
    pub(super) fn reopen_all(&mut self, units: BTreeSet<UnitPosition>, run: &mut Run) -> Vec<usize> {
        let mut positions: Vec<_> = units.into_iter().map(|(position, _)| position).collect();
        positions.dedup();
        positions.retain(|&position| !self.blocks[position].block.is_open);
        positions.iter().for_each(|&position| self.reopen(position, run));
        positions
    }

    /// Finishes the reading of the blocks at these positions, which ascend. The run holds their triples.
    pub(super) fn interpret(&mut self, positions: &[usize], run: &mut Run) {
        if self.setup.format.is_rdf() && !positions.is_empty() {
            if positions.len() < self.blocks.len() {
                let ties = positions.iter().flat_map(|&position| &self.blocks[position].block.ties);
                let mut others = self.tied(ties.copied().collect());
                others.retain(|(position, _)| positions.binary_search(position).is_err());
                let others = Vec::from_iter(others);
                others.chunk_by(|one, other| one.0 == other.0).for_each(|units| self.read_triples(units, run));
            }
            let parts = rdf::read_axioms(run);
            self.deal(positions, parts.untyped, |it| &mut it.1, |block, it| block.parts.untyped.push(it));
            self.deal(positions, parts.heading, |it| &mut it.1, |block, it| block.parts.heading.push(it));
            self.deal(positions, parts.faults, |it| &mut it.span, |block, it| block.parts.faults.push(it));
        }
        if self.setup.format.is_untyped() {
            positions.iter().for_each(|&at| self.blocks[at].open().into_iter().for_each(Block::note_entities));
        }
    }

    /// Adds the triples of some units of one block to the run.
    fn read_triples(&self, units: &[UnitPosition], run: &mut Run) {
        let placed @ Placed { start, scope, block } = &self.blocks[units[0].0];
        let text = self.text_for(placed);
        run.unclosed = Default::default();
        let mut reading = Reading::new(&text, *start, scope.clone(), run);
        for unit in 0..=units[units.len() - 1].1 {
            let (is_wanted, mark) = (units.binary_search(&(units[0].0, unit)).is_ok(), reading.run.triples.mark());
            if is_wanted || block.sets_scope {
                reading.unit(unit.checked_sub(1).map_or(0, |before| block.units[before].end()));
            }
            if !is_wanted {
                reading.run.triples.take_back(mark);
            }
        }
    }

    /// Gives each item to the block that it is written in, if that is at one of the positions.
    fn deal<T>(&mut self, positions: &[usize], items: Vec<T>, span: fn(&mut T) -> &mut Span, give: fn(&mut Block, T)) {
        for mut item in items {
            let position = self.block_at(span(&mut item).start());
            if positions.binary_search(&position).is_ok() {
                let placed = &mut self.blocks[position];
                *span(&mut item) = span(&mut item).within(placed.start);
                give(placed.open().expect("these blocks were just read"), item);
            }
        }
    }
}

/// The units of a block that have ties, each with its position and its span.
fn tied_units(placed: &Placed) -> impl Iterator<Item = (&Placed, usize, Span)> {
    let units = placed.block.ties.chunk_by(|one, other| one.unit == other.unit).map(|ties| usize::from(ties[0].unit));
    units.map(move |unit| (placed, unit, placed.block.units[unit]))
}
