//! The hover on a concept: its place in the hierarchy, and its instances.

use dlsp_reasoner::{Axiom, Concept, Name, Taxonomy};
use rustc_hash::FxHashSet;

use super::{Facts, equivalents, members};
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::shorten;
use crate::output::{Inline, Text};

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

    fn definitions(&self, name: Name) -> Vec<Inline> {
        let equivalences = self.axioms_about(name).filter_map(|axiom| match axiom {
            Axiom::EquivalentConcepts(concepts) if concepts.contains(&Concept::Named(name)) => Some(concepts),
            _ => None,
        });
        let compound = equivalences.flatten().filter(|concept| concept.as_name().is_none());
        compound.take(super::LISTED).map(|concept| Inline::code(shorten(self.display_concept(concept)))).collect()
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
