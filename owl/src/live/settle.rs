//! The second step to a new version: giving its constructs their kinds, and its statements their ids.
//!
//! Besides the blocks of the edit, this reads those again that mention a name whose kinds have changed.

use std::collections::BTreeSet;
use std::sync::Arc;

use dlsp_reasoner::{Name, Names};
use rustc_hash::{FxHashMap, FxHashSet};

use super::block::{Block, Placed};
use super::parse::{Revision, Splice};
use super::version::{IdRun, Version};
use super::{Declared, LiveDocument};
use crate::rdf::Word;
use crate::reading::Run;
use crate::term::kinds::{self, Guesses, Kinds};
use crate::{Annotation, Content, Statement};

/// What a statement says.
type Gist<'a> = (&'a Content, &'a [Annotation]);

/// An annotation can turn a rule off. No other has a bearing.
fn gist(statement: &Statement) -> Gist<'_> {
    (&statement.content, if matches!(statement.content, Content::Rule(_)) { &statement.annotations } else { &[] })
}

impl Revision {
    /// `declared` counts the whole import closure, this version included. It may be left empty if no file of the
    /// closure [needs declarations](Self::needs_declarations).
    pub fn settle(self, declared: &Declared, names: &Names) -> LiveDocument {
        let Self { mut version, earlier } = self;
        if version.setup.format.is_untyped() {
            if let Some((earlier, _)) = &earlier {
                version.reopen_mentioning(&declared.differing(&earlier.declared), names);
            }
            version.guess(declared, names);
        }
        let guesses = version.guesses.clone();
        let kinds = Kinds { names, declared, guesses: &guesses };
        version.blocks.iter_mut().filter_map(Placed::open).for_each(|block| block.settle(&kinds, names));
        version.number_statements(earlier.as_ref().map(|(earlier, splice)| (&*earlier.version, splice)));
        LiveDocument { version: version.into(), declared: declared.clone() }
    }
}

impl LiveDocument {
    /// The same text under other declarations. It is the same version if they have no bearing on it.
    pub fn settled(&self, declared: &Declared, names: &Names) -> Self {
        let changed = if self.needs_declarations() { declared.differing(&self.declared) } else { Default::default() };
        if self.version.units_mentioning(&changed, names).is_empty() {
            return Self { version: self.version.clone(), declared: declared.clone() };
        }
        let version = Version { blocks: self.version.blocks.clone(), ..self.version.successor() };
        Revision { version, earlier: Some((self.clone(), Splice::NONE)) }.settle(declared, names)
    }
}

impl Version {
    fn units_mentioning(&self, changed: &FxHashSet<Name>, names: &Names) -> BTreeSet<(usize, usize)> {
        let mut units = BTreeSet::new();
        if changed.is_empty() {
            return units;
        }
        // The words of RDF are not among the mentions.
        let is_everywhere = changed.iter().any(|&name| Word::parse(names.iri(name)).is_some());
        for (position, Placed { block, .. }) in self.blocks.iter().enumerate() {
            let mentions = block.parts.mentions.iter().filter(|(name, _)| changed.contains(name));
            units.extend(mentions.filter_map(|(_, span)| Some((position, block.unit_from(span.start())?))));
        }
        // A text that was not to be edited has no ties.
        if is_everywhere || self.setup.is_final && !units.is_empty() {
            units.extend((0..self.blocks.len()).map(|position| (position, 0)));
        }
        units
    }

    fn reopen_mentioning(&mut self, changed: &FxHashSet<Name>, names: &Names) {
        let mut units = self.units_mentioning(changed, names);
        if units.is_empty() {
            return;
        }
        let ties = units.iter().flat_map(|&(position, unit)| self.blocks[position].block.ties_of(unit));
        units.append(&mut self.tied(ties.copied().collect()));
        // These blocks have been read before, so they bring no new names.
        let (setup, mut names) = (self.setup.clone(), names.clone());
        let mut run = Run::new(&setup, self.len(), self.labels.clone(), &mut names);
        let positions = self.reopen_all(units, &mut run);
        self.interpret(&positions, &mut run);
    }

    /// Gives a kind to each undeclared property.
    fn guess(&mut self, declared: &Declared, names: &Names) {
        let kinds = Kinds { names, declared, guesses: &Guesses::default() };
        let gather = |block: &mut Block| block.evidence = kinds.evidence(&block.parts.untyped);
        self.blocks.iter_mut().filter_map(Placed::open).for_each(gather);
        let evidence = self.blocks.iter().flat_map(|it| it.block.evidence.iter().map(|part| (it.start, part)));
        let (guesses, faults) = kinds::guess(evidence, names);
        let all = guesses.keys().chain(self.guesses.keys());
        let changed = all.filter(|&name| guesses.get(name) != self.guesses.get(name)).copied().collect();
        (self.guesses, self.guess_faults) = (Arc::new(guesses), faults);
        let closed: Vec<_> = (0..self.blocks.len()).filter(|&at| !self.blocks[at].block.is_open).collect();
        if !closed.is_empty() {
            self.reopen_mentioning(&changed, names);
            closed.into_iter().for_each(|at| self.blocks[at].open().into_iter().for_each(gather));
        }
    }

    /// A statement keeps its id if it stands where it stood. Failing that, it takes the id of one that said the same.
    fn number_statements(&mut self, earlier: Option<(&Self, &Splice)>) {
        const UNNUMBERED: u32 = u32::MAX;
        let (gone, splice) = earlier.map_or((Vec::new(), &Splice::NONE), |(it, splice)| (self.unshared(it).1, splice));
        let mut vacant: FxHashMap<(Option<usize>, Gist), Vec<u32>> = FxHashMap::default();
        for placed in gone.iter().rev() {
            for stated in placed.block.parts.statements.iter().rev() {
                let start = splice.moved(stated.span.after(placed.start));
                vacant.entry((start, gist(&stated.statement))).or_default().push(stated.id);
            }
        }
        let mut ids = Vec::new();
        if !vacant.is_empty() {
            let open = || self.blocks.iter().filter(|placed| placed.block.is_open);
            let statements = || open().flat_map(|it| it.block.parts.statements.iter().map(|stated| (it.start, stated)));
            let keys = statements().map(|(start, it)| (Some(start + it.span.start()), gist(&it.statement)));
            ids.extend(keys.map(|key| vacant.get_mut(&key).and_then(Vec::pop).unwrap_or(UNNUMBERED)));
            let mut by_content: FxHashMap<Gist, Vec<u32>> = FxHashMap::default();
            vacant.into_iter().for_each(|((_, content), ids)| by_content.entry(content).or_default().extend(ids));
            for ((_, stated), id) in statements().zip(&mut ids).filter(|(_, id)| **id == UNNUMBERED) {
                *id = by_content.get_mut(&gist(&stated.statement)).and_then(Vec::pop).unwrap_or(UNNUMBERED);
            }
        }
        let mut ids = ids.into_iter();
        for block in self.blocks.iter_mut().filter_map(Placed::open) {
            for (stated, position) in block.parts.statements.iter_mut().zip(0..) {
                stated.id = ids.next().filter(|&id| id != UNNUMBERED).unwrap_or_else(|| {
                    self.next_statement += 1;
                    self.next_statement - 1
                });
                match block.runs.last_mut() {
                    Some(run) if run.first + run.count == stated.id => run.count += 1,
                    _ => block.runs.push(IdRun { first: stated.id, count: 1, block: 0, position }),
                }
            }
            block.is_open = false;
        }
    }
}
