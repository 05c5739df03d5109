//! The axioms that one proof of an entailment uses.

use rustc_hash::FxHashSet;

use super::Engine;
use super::prover::Prover;
use super::questions::Question;
use crate::rules::RoleId;
use crate::tableau::{Graph, Outcome};
use crate::{Axiom, AxiomId, Budget, Kind, Ontology, Role, RoleProperty};

/// A traced search cannot take consequences from the saturation, so it may grow far past an ordinary one.
const MAX_BYTES: usize = 96 << 20;

impl Engine {
    pub(crate) fn support(&mut self, ontology: &Ontology, axiom: &Axiom, budget: &Budget) -> Option<Vec<AxiomId>> {
        let mut question = self.question(axiom).ok()?;
        let is_consistent = self.is_consistent(budget).ok()?;
        let needs_individuals = !is_consistent || self.shared.rules.has_nominals || !question.nominals.is_empty();
        let individuals = if needs_individuals { self.nominals() } else { Vec::new() };
        if !is_consistent {
            question = Question::consistency();
        }
        let budget = &budget.clone().with_memory_at_most(MAX_BYTES);
        let mut prover = Prover::new(&self.shared, &mut self.workbench, budget);
        prover.notes.support = Some(FxHashSet::default());
        for case in question.cases.iter(&self.shared.rules.terms) {
            let mut graph = Graph::default();
            let mut search = prover.search_in(&mut graph, true);
            let outcome = search.satisfy_beside(&individuals, &case, &question.nominals).ok()?.0;
            if outcome != Outcome::Unsatisfiable {
                return None;
            }
        }
        let mut support = prover.notes.support.take()?;
        drop(prover);
        self.add_schema(ontology, axiom, &mut support);
        let mut support: Vec<AxiomId> = support.into_iter().collect();
        support.sort_unstable();
        Some(support)
    }

    /// Rules have the schema built in and do not say what they owe to it. So this adds all of it that the roles and
    /// datatypes of the support can set off.
    fn add_schema(&mut self, ontology: &Ontology, axiom: &Axiom, support: &mut FxHashSet<AxiomId>) {
        let rules = &mut self.shared.rules;
        let (mut roles, mut has_datatypes) = (FxHashSet::from_iter([RoleId::TO_HUB]), false);
        for axiom in support.iter().filter_map(|&id| Some(&**ontology.get(id)?)).chain([axiom]) {
            axiom.for_each_entity(&mut |entity| match entity.kind {
                Kind::Role => _ = roles.insert(rules.roles.role(Role::named(entity.name))),
                Kind::Attribute => _ = roles.insert(rules.roles.attribute(entity.name)),
                kind => has_datatypes |= kind == Kind::Datatype,
            });
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for inclusion in rules.roles.inclusions() {
                if inclusion.chain.iter().all(|role| roles.contains(&role.forward())) {
                    support.extend(inclusion.source);
                    has_grown |= roles.insert(inclusion.sup.forward());
                }
            }
        }
        let names: FxHashSet<_> = roles.into_iter().filter_map(|role| rules.roles.name(role)).collect();
        let is_relevant = |id: &&AxiomId| match ontology.get(**id).map(|axiom| &**axiom) {
            Some(Axiom::DatatypeDefinition(..)) => has_datatypes,
            Some(Axiom::DisjointRoles(all)) => all.iter().any(|role| names.contains(&role.name)),
            Some(Axiom::DisjointAttributes(all)) => all.iter().any(|name| names.contains(name)),
            Some(Axiom::RoleProperty(RoleProperty::Asymmetric, role)) => names.contains(&role.name),
            _ => false,
        };
        support.extend(rules.schema.iter().filter(is_relevant).filter(|&&id| !rules.is_dropped(id)));
    }
}
