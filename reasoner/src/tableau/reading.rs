//! What a finished graph says of the individuals. A fact that rests on no guess is *certain*. Any other that is read is
//! possible, and one that is not read does not follow.

use super::graph::{Graph, NodeId};
use super::node::Life;
use super::steps::{Conclusion, StepId};
use crate::Individual;
use crate::datatypes::Value;
use crate::rules::{Nominal, RoleId, Rules, Term};

/// With more values to choose from than this, and than its siblings take, a data node can avoid any one.
const FEW_VALUES: u64 = 64;

impl Graph {
    fn is_certain(&self, step: StepId) -> bool {
        self.steps[step].level == 0
    }

    /// The live node of an individual, and whether it is certain to be.
    fn place(&self, nominal: Term) -> Option<(NodeId, bool)> {
        let (mut node, mut is_certain) = (self.node_of(nominal)?, true);
        while let Life::MergedInto(other, equality) = self[node].state.life {
            (node, is_certain) = (other, is_certain && self.is_certain(equality));
        }
        Some((node, is_certain))
    }

    fn individuals_at(&self, node: NodeId, is_certain: bool, rules: &Rules, found: &mut Vec<(Individual, bool)>) {
        for &(term, step) in self[node].label.iter().take_while(|_| self[node].is_root()) {
            if let Some(Nominal::Stated(individual)) = rules.terms.nominal(term) {
                found.push((individual, is_certain && self.is_certain(step)));
            }
        }
    }

    /// None if the individual lacks the atom, and otherwise whether it is certain.
    pub(crate) fn membership(&self, nominal: Term, atom: Term) -> Option<bool> {
        let (node, is_certain) = self.place(nominal)?;
        Some(self.is_certain(self.fact(node, atom)?) && is_certain)
    }

    pub(crate) fn equals(&self, nominal: Term, rules: &Rules) -> Vec<(Individual, bool)> {
        let mut found = Vec::new();
        self.place(nominal).into_iter().for_each(|(node, is)| self.individuals_at(node, is, rules, &mut found));
        found
    }

    /// By a simple role. An individual may come twice.
    pub(crate) fn successors(&self, nominal: Term, role: RoleId, rules: &Rules) -> Vec<(Individual, bool)> {
        let mut found = Vec::new();
        let Some((node, is_certain)) = self.place(nominal) else { return found };
        for edge in self.live_edges(node).filter(|edge| rules.roles.is_sub(edge.role, role)) {
            self.individuals_at(edge.to, is_certain && self.is_certain(edge.step), rules, &mut found);
        }
        found
    }

    /// The individuals that have gained the term since the node of the question was made.
    pub(crate) fn gainers(&self, question: NodeId, term: Term, rules: &Rules) -> Vec<(Individual, bool)> {
        let (mut found, first) = (Vec::new(), self[question].label.first().map_or(0, |&(_, step)| step.0));
        for step in (first..self.steps.len() as u32).map(StepId) {
            if let Conclusion::Fact(node, gained) = self.steps[step].conclusion
                && gained == term
                && self[node].is_alive()
            {
                self.individuals_at(node, self.is_certain(step), rules, &mut found);
            }
        }
        found
    }

    /// The values of an attribute, and the opaque terms of literals with no known value. A value may come twice.
    pub(crate) fn values(&self, nominal: Term, attribute: RoleId, rules: &Rules) -> Vec<(Result<Value, Term>, bool)> {
        let Some((node, is_certain)) = self.place(nominal) else { return Vec::new() };
        let Rules { data, terms, roles, .. } = rules;
        let mut found = Vec::new();
        let mut read = |label: &[(Term, StepId)], link: StepId, count: u64| {
            let literal = |&(term, step): &(Term, StepId)| {
                let value = data.value(terms, term).cloned().map(Ok);
                Some((value.or_else(|| data.opaque_literal(terms, term).map(|_| Err(term)))?, step))
            };
            if let Some((value, step)) = label.iter().find_map(literal) {
                return found.push((value, is_certain && self.is_certain(link) && self.is_certain(step)));
            }
            let set = data.intersection(terms, &label.iter().map(|&(term, _)| term).collect::<Vec<_>>());
            let most = FEW_VALUES.max(count.saturating_add(self[node].demands.len() as u64));
            if set.count_up_to(most + 1) <= most {
                found.extend(set.values(most as usize).into_iter().map(|value| (Ok(value), false)));
            }
        };
        // A successor may have been left unbuilt, and one that was built may have been merged with others.
        for demand in self[node].demands.iter().filter(|demand| roles.is_sub(demand.restriction.role, attribute)) {
            let role = demand.restriction.role;
            let pushes = self[node].pushes.iter().filter(|push| roles.is_sub(role, push.role));
            let ranges = rules.ranges(role).iter().map(|&(range, _)| (range, StepId::GIVEN));
            let given =
                [(demand.restriction.filler, demand.step)].into_iter().chain(pushes.map(|it| (it.term, it.step)));
            let label = given.chain(ranges).flat_map(|(term, step)| terms.conjuncts(term).map(move |it| (it, step)));
            read(&label.collect::<Vec<_>>(), demand.step, demand.restriction.count);
        }
        for edge in self.live_edges(node).filter(|edge| roles.is_sub(edge.role, attribute)) {
            read(&self[edge.to].label, edge.step, self[edge.to].state.weight);
        }
        found
    }
}
