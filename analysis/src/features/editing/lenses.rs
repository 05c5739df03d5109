//! A line above the definition of each concept that sums up where it stands.

use std::ops::Range;

use dlsp_reasoner::{Kind, Name, Taxonomy, vocabulary};
use rustc_hash::FxHashMap;

use super::symbols::MOST_DEFINITIONS;
use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::phrases::counted;
use crate::output::{ViewKind, ViewRequest};
use crate::source::resolve::Usage;

/// In bytes, at most.
const LINE_END: usize = 2;

/// A title to show above the name in a range.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lens {
    pub range: Range<usize>,
    pub title: String,
    /// What a click shows.
    pub view: ViewRequest,
}

impl Snapshot {
    /// For the concepts that this file defines, in order. If the list is cut, the last one says so.
    pub fn lenses(&self) -> Vec<Lens> {
        self.lenses_in(0..usize::MAX)
    }

    /// As [`Self::lenses`], for the statements that a range touches. A concept with nothing to count has none.
    pub fn lenses_in(&self, range: Range<usize>) -> Vec<Lens> {
        let mut instances: FxHashMap<Name, usize> = FxHashMap::default();
        if let Some(realisation) = &self.results().realisation {
            let types = realisation.individuals().flat_map(|individual| realisation.types(individual));
            types.for_each(|&leader| *instances.entry(leader).or_default() += 1);
        }
        // Being out of date passes in a moment, and saying so would make every lens flicker with each key.
        let is_incomplete = self.is_current() && self.hierarchy_caveat().is_some();
        let summary = |definition: &Occurrence| {
            let name = definition.name;
            let taxonomy = self.taxonomy().filter(|taxonomy| taxonomy.contains(name));
            let mut parts = taxonomy.map(|taxonomy| self.standing(name, taxonomy, &instances)).unwrap_or_default();
            parts.extend(is_incomplete.then(|| "hierarchy incomplete".into()));
            let mentions = self.closure.uses(name).chunk_by(|first, second| first.key == second.key);
            let others = mentions.filter(|uses| self.closure.entry(uses[0].key).id != definition.statement);
            let uses = others.filter(|uses| !matches!(uses[0].usage, Usage::Declared(_))).count();
            parts.extend((uses > 0).then(|| counted(uses, "use")));
            (!parts.is_empty()).then(|| parts.join(" · "))
        };
        let mut definitions = self.defining_occurrences(range);
        let concepts = definitions.by_ref().take(MOST_DEFINITIONS).filter(|it| self.kind_at(it) == Some(Kind::Concept));
        let mut lenses: Vec<_> =
            concepts.filter(|it| self.is_subject(it)).filter_map(|it| Some(self.lens(&it, summary(&it)?))).collect();
        let cut = format!("no more lenses: only the first {MOST_DEFINITIONS} names have them");
        lenses.extend(definitions.next().map(|next| self.lens(&next, cut)));
        lenses
    }

    fn lens(&self, definition: &Occurrence, title: String) -> Lens {
        let range = self.declaration_above(definition).unwrap_or_else(|| definition.location.range.clone());
        let kind = if self.is_unsatisfiable(definition.name) { ViewKind::Explanation } else { ViewKind::Neighbourhood };
        Lens { view: ViewRequest { kind, offset: range.start, question: None }, range, title }
    }

    /// The name in its own declaration, if that comes just before: a lens between the two would split the paragraph.
    fn declaration_above(&self, definition: &Occurrence) -> Option<Range<usize>> {
        let document = self.own_document()?;
        let start = document.statement_at(definition.location.range.start)?.range().start;
        let above = document.statements_in(start.saturating_sub(LINE_END)..start).find(|it| it.range().end < start)?;
        let occurrences = self.occurrences_in(self.statement_id(self.file(), above)?);
        let mut declared = occurrences.into_iter().filter(|it| it.is_declaration);
        let only = declared.next().filter(|it| it.name == definition.name && declared.next().is_none())?;
        Some(only.location.range)
    }

    fn standing(&self, name: Name, taxonomy: &Taxonomy, instances: &FxHashMap<Name, usize>) -> Vec<String> {
        if taxonomy.is_unsatisfiable(name) {
            return vec!["unsatisfiable".into()];
        }
        let parents = taxonomy.parents(name).iter().filter(|&&parent| parent != vocabulary::THING).count();
        let counts = [
            (parents, "parent"),
            (taxonomy.group(name).len() - 1, "equivalent"),
            (taxonomy.children(name).len(), "child"),
            (instances.get(&taxonomy.leader(name)).copied().unwrap_or(0), "direct instance"),
        ];
        counts.into_iter().filter(|&(count, _)| count > 0).map(|(count, noun)| counted(count, noun)).collect()
    }
}
