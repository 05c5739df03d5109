//! Keys: two named individuals of the concept that share a value of each role and attribute are the same. A shared role
//! value must be named too. The rule runs last, when the individuals are otherwise complete.

use rustc_hash::FxHashMap;

use super::counting::Neighbour;
use super::decisions::Guess;
use super::graph::NodeId;
use super::steps::{Cause, Conclusion, StepId};
use super::{Flow, Search};
use crate::datatypes::Value;
use crate::rules::{Key, RoleId, Source, Term};

/// Something that the key's first role or attribute leads to. Individuals that have none in common are not compared.
#[derive(PartialEq, Eq, Hash)]
enum Hint {
    Individual(Term),
    Value(Value),
}

impl Search<'_, '_> {
    /// Takes one step towards meeting the keys, and says whether one was needed.
    pub(super) fn apply_keys(&mut self) -> Flow<bool> {
        if self.rules.keys.is_empty() || !self.notes.footprint.has_individuals {
            return Ok(false);
        }
        let name = |node: NodeId| {
            self.graph[node].label.iter().find(|&&(term, _)| self.is_named(term) || self.rules.guests.contains(&term))
        };
        let roots = self.graph.nodes_from(0).filter(|&node| self.graph[node].is_root());
        let named: Vec<Neighbour> = roots.filter_map(|node| Some(Neighbour { node, edge: name(node)?.1 })).collect();
        let values: Vec<NodeId> = named.iter().flat_map(|individual| self.data_children(individual.node)).collect();
        if self.solve_values(&values, true)? {
            return Ok(true);
        }
        let (classes, premises) = self.equal_classes(&values, true);
        let mut equal = FxHashMap::default();
        for (class, premises) in classes.iter().zip(premises).filter(|(class, _)| class.len() > 1) {
            let step = self.graph.steps.all(premises);
            equal.extend(class.iter().map(|&node| (node, (class[0], step))));
        }
        for (key, id) in &self.rules.keys {
            for (first, second) in self.pairs_to_compare(key, &named)? {
                self.tick()?;
                if self.compare(key, Source::from(*id), [first, second], &equal)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn pairs_to_compare(&mut self, key: &Key, named: &[Neighbour]) -> Flow<Vec<(Neighbour, Neighbour)>> {
        let may_be_member = |individual: &&Neighbour| {
            self.graph.has(individual.node, key.concept)
                || !self.rules.terms.is_atom(key.concept) && !self.graph.has(individual.node, !key.concept)
        };
        let members: Vec<Neighbour> = named.iter().filter(may_be_member).copied().collect();
        let (mut by_hint, mut pairs) = (FxHashMap::<Hint, Vec<Neighbour>>::default(), Vec::new());
        for &member in &members {
            let Some(hints) = self.hints(key, member.node) else {
                pairs.extend(members.iter().filter(|other| other.node != member.node).map(|&other| (member, other)));
                self.budget.check_holding(size_of_val(&pairs[..]))?;
                continue;
            };
            for hint in hints {
                let others = by_hint.entry(hint).or_default();
                pairs.extend(others.iter().filter(|other| other.node != member.node).map(|&other| (other, member)));
                others.push(member);
            }
            self.budget.check_holding(size_of_val(&pairs[..]))?;
        }
        Ok(pairs)
    }

    /// None if the individual has a value that is not fixed, and so might share it with any other.
    fn hints(&self, key: &Key, node: NodeId) -> Option<Vec<Hint>> {
        if let Some(markers) = key.value_markers.first() {
            let values = self.graph[node].label.iter().filter(|(term, _)| markers.contains(term));
            return Some(values.map(|&(term, _)| Hint::Individual(term)).collect());
        }
        let values = self.neighbours(node, *key.attributes.first()?).into_iter();
        values.map(|value| self.only_value(value.node).map(Hint::Value)).collect()
    }

    fn only_value(&self, node: NodeId) -> Option<Value> {
        let mut values = self.value_set(node).values(2);
        values.pop().filter(|_| values.is_empty())
    }

    /// Merges the two if the key says so, or decides something that it depends on. Says whether it did either.
    fn compare(
        &mut self,
        key: &Key,
        source: Source,
        pair: [Neighbour; 2],
        equal: &FxHashMap<NodeId, (NodeId, StepId)>,
    ) -> Flow<bool> {
        let [first, second] = pair.map(|individual| individual.node);
        let mut premises = vec![pair[0].edge, pair[1].edge];
        for markers in &key.value_markers {
            let mut values = self.graph[first].label.iter().filter(|(term, _)| markers.contains(term));
            let Some(shared) = values.find_map(|&(term, step)| Some([step, self.graph.fact(second, term)?])) else {
                return Ok(false);
            };
            premises.extend(shared);
        }
        let mut undecided = None;
        for &attribute in &key.attributes {
            match self.shared_value(first, second, attribute, equal) {
                Sharing::Never => return Ok(false),
                Sharing::Surely(steps) => premises.extend(steps),
                Sharing::Perhaps(values) => undecided = Some(values),
            }
        }
        for individual in pair {
            match self.graph.fact(individual.node, key.concept) {
                Some(step) => premises.push(step),
                None => return self.choose(individual.node, individual, key.concept).map(|()| true),
            }
        }
        if let Some([ours, theirs]) = undecided {
            if let Some(&proxy) = [ours, theirs].iter().find(|value| self.graph[value.node].state.weight > 1) {
                return self.single_out(proxy.node).map(|()| true);
            }
            let occasion = self.graph.steps.all([ours.edge, theirs.edge]);
            return self.decide(Guess::Apart(ours.node, theirs.node), occasion).map(|_| true);
        }
        let shared = self.graph.steps.all(premises);
        let equality = self.graph.steps.infer(Conclusion::Other, Cause::of(shared).by(source));
        self.merge(first, second, equality).map(|()| true)
    }

    fn shared_value(
        &self,
        first: NodeId,
        second: NodeId,
        attribute: RoleId,
        equal: &FxHashMap<NodeId, (NodeId, StepId)>,
    ) -> Sharing {
        let mut sharing = Sharing::Never;
        let their_values = self.neighbours(second, attribute);
        for ours in self.neighbours(first, attribute) {
            for &theirs in &their_values {
                let edges = [ours.edge, theirs.edge].into_iter();
                if let Some((a, b)) = equal.get(&ours.node).zip(equal.get(&theirs.node)).filter(|(a, b)| a.0 == b.0) {
                    return Sharing::Surely(edges.chain([a.1, b.1]).collect());
                }
                let common = self.value_set(ours.node).intersection(&self.value_set(theirs.node));
                if common.is_empty() || self.graph.inequality(ours.node, theirs.node).is_some() {
                    continue;
                }
                if self.only_value(ours.node).is_some() && self.only_value(theirs.node).is_some() {
                    let labels = self.graph[ours.node].label.iter().chain(&self.graph[theirs.node].label);
                    return Sharing::Surely(edges.chain(labels.map(|&(_, step)| step)).collect());
                }
                sharing = Sharing::Perhaps([ours, theirs]);
            }
        }
        sharing
    }
}

/// Whether two individuals have a value of an attribute in common.
enum Sharing {
    Never,
    Perhaps([Neighbour; 2]),
    Surely(Vec<StepId>),
}
