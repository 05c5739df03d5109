//! What the axioms say outright of a concept's place in the hierarchy, and so what is inferred.

use dlsp_reasoner::{Axiom, Concept, Name, vocabulary};
use rustc_hash::FxHashSet;

use crate::ontology::snapshot::Snapshot;
use crate::source::resolve::Usage;

impl Snapshot {
    /// The axioms in which a name is no filler. Only they can say something of it directly.
    pub(crate) fn axioms_about(&self, name: Name) -> impl Iterator<Item = &Axiom> {
        let uses = self.closure.uses(name).chunk_by(|first, second| first.key == second.key);
        let direct = uses.filter(|uses| uses.iter().any(|it| !matches!(it.usage, Usage::Filler | Usage::Declared(_))));
        direct.flat_map(|uses| self.closure.entry(uses[0].key).meaning.axioms()).map(|axiom| &**axiom)
    }

    /// The conjuncts of what an inclusion or equivalence puts directly above a concept.
    pub(crate) fn stated_conjuncts(&self, name: Name) -> Vec<&Concept> {
        let (mut conjuncts, own) = (Vec::new(), Concept::Named(name));
        for axiom in self.axioms_about(name) {
            let above = match axiom {
                Axiom::SubConcept(sub, sup) if *sub == own => std::slice::from_ref(sup),
                Axiom::EquivalentConcepts(sides) if sides.contains(&own) => sides,
                _ => continue,
            };
            conjuncts.extend(above.iter().flat_map(Concept::conjuncts));
        }
        conjuncts
    }

    /// The names that an axiom puts right above a concept, alone or as a conjunct. Sorted.
    pub(crate) fn stated_superclasses(&self, name: Name) -> Vec<Name> {
        let wholes = self.axioms_about(name).filter_map(|axiom| match axiom {
            Axiom::Partition(whole, parts) if parts.contains(&Concept::Named(name)) => Some(*whole),
            _ => None,
        });
        let conjuncts = self.stated_conjuncts(name).into_iter().filter_map(Concept::as_name);
        let mut found: Vec<_> = conjuncts.chain(wholes).filter(|&other| other != name).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The leaders right above a concept that no axiom puts it under. Sorted.
    pub(crate) fn inferred_superclasses(&self, name: Name) -> Vec<Name> {
        self.parents_not_stated_of(name, &[name])
    }

    /// The leaders right above a concept that no axiom puts it, or one of its equivalents, under. Sorted.
    pub(crate) fn inferred_edges_from(&self, name: Name) -> Vec<Name> {
        self.parents_not_stated_of(name, self.taxonomy().map_or(&[], |taxonomy| taxonomy.group(name)))
    }

    /// For several parents of one child, [`Self::inferred_edges_from`] reads the child's axioms only once.
    pub(crate) fn is_inferred_edge(&self, child: Name, parent: Name) -> bool {
        self.taxonomy().is_some_and(|taxonomy| self.inferred_edges_from(child).contains(&taxonomy.leader(parent)))
    }

    fn parents_not_stated_of(&self, name: Name, members: &[Name]) -> Vec<Name> {
        let Some(taxonomy) = self.taxonomy() else { return Vec::new() };
        let mut parents = taxonomy.parents(name).to_vec();
        parents.retain(|&parent| parent != vocabulary::THING);
        if !parents.is_empty() {
            let stated = members.iter().flat_map(|&member| self.stated_superclasses(member));
            let stated: FxHashSet<_> = stated.map(|parent| taxonomy.leader(parent)).collect();
            parents.retain(|parent| !stated.contains(parent));
        }
        parents
    }
}
