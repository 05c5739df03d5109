//! The hover on an individual: its most specific types, and what is stated of it.

use dlsp_reasoner::{Axiom, Concept, Name, vocabulary};

use super::inferred::Inferred;
use super::{Facts, LISTED, members};
use crate::ontology::snapshot::Snapshot;
use crate::output::Inline;
use crate::output::phrases::shorten;

impl Snapshot {
    pub(super) fn individual_facts(&self, name: Name, inferred: &Inferred) -> Facts {
        let (mut facts, mut stated, mut assertions) = (Facts::default(), Vec::new(), Vec::new());
        for axiom in self.axioms_about(name) {
            match axiom {
                Axiom::ConceptAssertion(concept, it) if it.name() == name => {
                    stated.extend(concept.conjuncts().filter_map(Concept::as_name));
                }
                Axiom::RoleAssertion(_, it, _) | Axiom::AttributeAssertion(_, it, _) if it.name() == name => {
                    assertions.push(axiom);
                }
                _ => {}
            }
        }
        stated.sort_unstable();
        stated.dedup();
        let types = self.results().realisation.as_ref().map(|it| it.types(name)).filter(|types| !types.is_empty());
        match types.zip(self.taxonomy()) {
            Some((types, taxonomy)) => {
                facts.names(self, "Types", members(taxonomy, types), |it| {
                    it == vocabulary::THING || stated.contains(&it)
                });
            }
            None => facts.names(self, "Stated types", stated, |_| true),
        }
        let shown = assertions.iter().take(LISTED).map(|axiom| Inline::code(shorten(self.display_axiom(axiom))));
        let more = (assertions.len() > LISTED).then(|| format!("and {} more", assertions.len() - LISTED).into());
        facts.inlines("Stated", shown.chain(more).collect());
        self.add_inferred(name, inferred, &mut facts);
        facts
    }
}
