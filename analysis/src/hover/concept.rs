//! The hover on a concept: its place in the hierarchy, and its instances.

use dlsp_reasoner::{Axiom, Concept, Name, Taxonomy, vocabulary};
use rustc_hash::FxHashSet;

use super::{Facts, equivalents, members};
use crate::diagnostic::shorten;
use crate::resolve::Usage;
use crate::{Inline, Snapshot, Text};

/// How many steps of the path to `⊤` are shown.
const PATH_LENGTH: usize = 30;

impl Snapshot {
    pub(super) fn concept_facts(&self, name: Name) -> Facts {
        let mut facts = Facts::default();
        facts.inlines("Defined as", self.definitions(name));
        let stated = self.stated_superclasses(name);
        let Some(taxonomy) = self.taxonomy().filter(|taxonomy| taxonomy.contains(name)) else {
            facts.names(self, "Stated superclasses", stated, |_| true);
            return facts;
        };
        if taxonomy.is_unsatisfiable(name) {
            facts.text(
                "Unsatisfiable",
                Text::new("it is equivalent to ").then(Inline::code("⊥")).then(" and can have no instances"),
            );
            facts.names(self, "Stated superclasses", stated, |_| true);
            return facts;
        }
        facts.names(self, "Equivalent to", equivalents(taxonomy, name), |other| stated.contains(&other));
        let inferred = self.inferred_superclasses(name);
        facts.names(self, "Superclasses", members(taxonomy, taxonomy.parents(name)), |it| {
            !inferred.contains(&taxonomy.leader(it))
        });
        if !taxonomy.parents(name).is_empty() {
            facts.text("Path", self.path_to_top(taxonomy, name));
        }
        facts.names(self, "Subclasses", members(taxonomy, taxonomy.children(name)), |_| true);
        facts.names(self, "Instances", self.known_instances(taxonomy, name), |_| true);
        facts
    }

    /// The axioms in which a name is no filler. Only they can say something of it directly.
    pub(crate) fn axioms_about(&self, name: Name) -> impl Iterator<Item = &Axiom> {
        let uses = self.closure.uses(name).chunk_by(|first, second| first.key == second.key);
        let direct = uses.filter(|uses| uses.iter().any(|it| !matches!(it.usage, Usage::Filler | Usage::Declared(_))));
        direct.flat_map(|uses| self.closure.entry(uses[0].key).meaning.axioms()).map(|axiom| &**axiom)
    }

    fn definitions(&self, name: Name) -> Vec<Inline> {
        let equivalences = self.axioms_about(name).filter_map(|axiom| match axiom {
            Axiom::EquivalentConcepts(concepts) if concepts.contains(&Concept::Named(name)) => Some(concepts),
            _ => None,
        });
        let compound = equivalences.flatten().filter(|concept| concept.as_name().is_none());
        compound.take(super::LISTED).map(|concept| Inline::code(shorten(self.display_concept(concept)))).collect()
    }

    /// The names that an axiom puts right above a concept, alone or as a conjunct.
    pub(crate) fn stated_superclasses(&self, name: Name) -> Vec<Name> {
        let (mut found, own) = (Vec::new(), Concept::Named(name));
        for axiom in self.axioms_about(name) {
            match axiom {
                Axiom::SubConcept(sub, sup) if *sub == own => named_conjuncts(sup, &mut found),
                Axiom::EquivalentConcepts(concepts) if concepts.contains(&own) => {
                    concepts.iter().for_each(|concept| named_conjuncts(concept, &mut found));
                }
                Axiom::Partition(whole, parts) if parts.contains(&own) => found.push(*whole),
                _ => {}
            }
        }
        found.sort_unstable();
        found.dedup();
        found.retain(|&other| other != name);
        found
    }

    /// The leaders right above a concept that no axiom puts there.
    pub(crate) fn inferred_superclasses(&self, name: Name) -> Vec<Name> {
        let Some(taxonomy) = self.taxonomy() else { return Vec::new() };
        let stated: FxHashSet<_> = self.stated_superclasses(name).into_iter().map(|it| taxonomy.leader(it)).collect();
        taxonomy.parents(name).iter().copied().filter(|it| *it != vocabulary::THING && !stated.contains(it)).collect()
    }

    fn path_to_top(&self, taxonomy: &Taxonomy, name: Name) -> Text {
        let first_parent = |&name: &Name| taxonomy.parents(name).iter().copied().min_by_key(|&it| self.names.iri(it));
        let mut path = std::iter::successors(Some(name), first_parent);
        let shown: Vec<_> = path.by_ref().take(PATH_LENGTH).map(|step| self.link(step)).collect();
        let rest = path.next().map(|_| ["…".into(), Inline::code("⊤")]);
        Text::default().then_all(shown.into_iter().chain(rest.into_iter().flatten()), " ⊑ ")
    }

    fn known_instances(&self, taxonomy: &Taxonomy, name: Name) -> Vec<Name> {
        let realisation = self.results().realisation.as_ref().filter(|it| it.individuals().next().is_some());
        let Some(realisation) = realisation else { return Vec::new() };
        let below: FxHashSet<_> = taxonomy.descendants(name).into_iter().chain([taxonomy.leader(name)]).collect();
        realisation.individuals().filter(|&it| realisation.types(it).iter().any(|kind| below.contains(kind))).collect()
    }
}

pub(super) fn named_conjuncts(concept: &Concept, found: &mut Vec<Name>) {
    match concept {
        Concept::Named(name) => found.push(*name),
        Concept::And(conjuncts) => conjuncts.iter().for_each(|conjunct| named_conjuncts(conjunct, found)),
        _ => {}
    }
}
