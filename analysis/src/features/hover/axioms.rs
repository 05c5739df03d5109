//! The axioms about a name in DL notation, for those that their files have in another.

use dlsp_owl::Content;
use dlsp_reasoner::{Axiom, Concept, Name, Order};
use rustc_hash::FxHashSet;

use super::{Facts, LISTED};
use crate::ontology::snapshot::Snapshot;
use crate::output::Inline;
use crate::output::phrases::shorten;

impl Snapshot {
    /// Each leads to its place. Disjointness among named concepts is one list, since there can be much of it.
    pub(super) fn add_axioms(&self, name: Name, facts: &mut Facts) {
        let (mut disjoint, mut others, own) = (Vec::new(), Vec::new(), Concept::Named(name));
        let reads_otherwise = |statement| self.conventions_of(statement).is_some_and(|it| !it.is_textbook_notation);
        for (statement, meaning) in self.statements_mentioning(name).filter(|&(it, _)| reads_otherwise(it)) {
            let Some(axiom) = meaning.axioms().first().filter(|axiom| axiom.is_logical()) else { continue };
            let is_about = match &**axiom {
                Axiom::DisjointConcepts(all) if all.iter().all(|it| it.as_name().is_some()) => {
                    disjoint.extend(all.iter().filter_map(Concept::as_name).filter(|&other| other != name));
                    false
                }
                Axiom::EquivalentConcepts(all) | Axiom::DisjointConcepts(all) => all.contains(&own),
                _ => dlsp_owl::Statement::from(Content::Axiom(axiom.clone())).subject() == Some(name),
            };
            others.extend(is_about.then(|| Some((self.locate(statement)?, axiom))).flatten());
        }
        disjoint.sort_unstable();
        disjoint.dedup();
        facts.names(self, "Disjoint with", disjoint, |_| true);

        others.order_by_cached_key(|(it, _)| (it.file != *self.file(), it.file.clone(), it.range.start));
        let mut seen = FxHashSet::default();
        others.retain(|(_, axiom)| seen.insert(axiom.unordered()));
        let rest = (others.len() > LISTED).then(|| format!("and {} more", others.len() - LISTED).into());
        let code = |(location, axiom): (_, &std::sync::Arc<Axiom>)| {
            Inline::Code(shorten(self.display_axiom(axiom)), Some(location))
        };
        facts.inlines("Axioms", others.into_iter().take(LISTED).map(code).chain(rest).collect());
    }
}
