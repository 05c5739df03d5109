//! Data nodes: each is a variable over a set of values, and some must differ (Motik and Horrocks, "OWL datatypes: design
//! and implementation", 2008). Data nodes are never merged for having equal values.

use rustc_hash::FxHashMap;

use super::graph::NodeId;
use super::node::Counted;
use super::steps::{Cause, Conclusion, StepId};
use super::{Flow, Search};
use crate::datatypes::distinct::{Problem, Solution, Variable};
use crate::datatypes::{Value, ValueSet};
use crate::rules::{Shape, Term};

/// Data nodes as variables, with the steps that each variable's constraints rest on.
struct Encoding {
    problem: Problem,
    nodes: Vec<Vec<NodeId>>,
    premises: Vec<Vec<StepId>>,
}

impl Search<'_, '_> {
    /// Clashes if no value is in all the sets of the node's label.
    pub(super) fn check_values(&mut self, node: NodeId) -> Flow {
        let mut facts = self.value_facts(node);
        let set = self.values_of(&facts);
        self.has_oversized_values |= set.is_oversized();
        if !set.is_empty() {
            return Ok(());
        }
        for at in (0..facts.len()).rev() {
            let dropped = facts.remove(at);
            if !self.values_of(&facts).is_empty() {
                facts.insert(at, dropped);
            }
        }
        self.clash(facts.into_iter().map(|(_, step)| step))
    }

    /// Clashes if the successors of `≥n d.R` have fewer than `n` values to choose from, without making any of them.
    pub(super) fn check_enough_values(&mut self, node: NodeId, demand: Counted) -> Flow {
        let role = demand.restriction.role;
        let pushes = self.graph[node].pushes.iter().filter(|push| self.rules.roles.is_sub(role, push.role));
        let mut facts: Vec<_> = pushes.map(|push| (push.term, push.step)).collect();
        facts.push((demand.restriction.filler, demand.step));
        for &(range, source) in self.rules.ranges(role) {
            let cause = Cause::of(demand.step).by(source);
            facts.push((range, self.graph.steps.infer(Conclusion::Other, cause)));
        }
        if self.values_of(&facts).count_up_to(demand.restriction.count) >= demand.restriction.count {
            return Ok(());
        }
        self.clash(facts.into_iter().map(|(_, step)| step))
    }

    /// Whether the data node may have to differ from a sibling.
    pub(super) fn needs_distinct_values(&self, node: NodeId) -> bool {
        let node = &self.graph[node];
        !node.groups.is_empty()
            || node.edges.iter().any(|edge| self.rules.roles.has_disjoint(edge.role))
            || node.label.iter().any(|&(term, _)| self.is_opaque(term))
    }

    pub(super) fn check_distinct_values(&mut self, parent: NodeId) -> Flow {
        let mut children = self.data_children(parent);
        children.retain(|&child| self.needs_distinct_values(child));
        if children.is_empty() { Ok(()) } else { self.solve_values(&children, false).map(drop) }
    }

    /// Clashes if the nodes cannot have values that differ where they must. Says whether it had to split a node first.
    ///
    /// With `is_across_individuals`, nodes that keys found equal, or that have one opaque literal, share a variable.
    pub(super) fn solve_values(&mut self, nodes: &[NodeId], is_across_individuals: bool) -> Flow<bool> {
        let encoding = self.encode(nodes, is_across_individuals)?;
        match encoding.problem.solve(self.budget)? {
            Solution::Exists => Ok(false),
            Solution::TooHeavy(variable) => self.single_out(encoding.nodes[variable][0]).map(|()| true),
            Solution::Impossible(variables) => {
                self.clash(variables.into_iter().flat_map(|variable| encoding.premises[variable].iter().copied()))
            }
        }
    }

    /// Values for the data nodes of a finished graph: for each node as many as its weight, up to `most`.
    pub(super) fn assign_values(&mut self, nodes: &[NodeId], most: usize) -> Flow<FxHashMap<NodeId, Vec<Value>>> {
        let mut encoding = self.encode(nodes, true)?;
        for (variable, nodes) in encoding.problem.variables.iter_mut().zip(&encoding.nodes) {
            if let Some(values) = self.values_beyond_rules(nodes) {
                *variable = Variable::new(values, self.graph[nodes[0]].state.weight);
            }
        }
        let assigned = encoding.nodes.into_iter().zip(encoding.problem.assign(most, self.budget)?);
        Ok(assigned.flat_map(|(nodes, values)| nodes.into_iter().map(move |node| (node, values.clone()))).collect())
    }

    pub(super) fn data_children(&self, parent: NodeId) -> Vec<NodeId> {
        let mut children: Vec<_> =
            self.graph.live_edges(parent).map(|edge| edge.to).filter(|&to| self.graph[to].is_data).collect();
        children.sort_unstable();
        children.dedup();
        children
    }

    pub(super) fn value_set(&self, node: NodeId) -> ValueSet {
        self.values_of(&self.graph[node].label)
    }

    /// Records that two data nodes of different individuals have one value.
    pub(super) fn equate_values(&mut self, first: NodeId, second: NodeId, step: StepId) {
        self.graph.equal_values.push((first, second, step));
    }

    fn encode(&mut self, nodes: &[NodeId], is_across_individuals: bool) -> Flow<Encoding> {
        let (classes, equalities) = self.equal_classes(nodes, is_across_individuals);
        let mut encoding = Encoding { problem: Problem::default(), nodes: classes, premises: equalities };
        let mut variable_of = FxHashMap::default();
        for (variable, class) in encoding.nodes.iter().enumerate() {
            let facts: Vec<_> = class.iter().flat_map(|&node| self.graph[node].label.iter().copied()).collect();
            let births = class.iter().map(|&node| self.graph[node].birth());
            encoding.premises[variable].extend(facts.iter().map(|&(_, step)| step).chain(births));
            let values = self.values_of(&facts);
            self.has_oversized_values |= values.is_oversized();
            encoding.problem.variables.push(Variable::new(values, self.graph[class[0]].state.weight));
            variable_of.extend(class.iter().map(|&node| (node, variable)));
        }
        let mut by_group: FxHashMap<StepId, Vec<usize>> = FxHashMap::default();
        let mut by_parent: FxHashMap<Option<NodeId>, Vec<NodeId>> = FxHashMap::default();
        for &node in nodes {
            by_parent.entry(self.graph[node].parent()).or_default().push(node);
            for membership in &self.graph[node].groups {
                by_group.entry(membership.group).or_default().push(variable_of[&node]);
                encoding.premises[variable_of[&node]].push(membership.step);
            }
        }
        for variables in by_group.values() {
            self.check_budget()?;
            encoding.problem.keep_apart(variables);
        }
        for siblings in by_parent.values() {
            for (at, &first) in
                siblings.iter().enumerate().filter(|&(_, &node)| self.can_oppose(node)).collect::<Vec<_>>()
            {
                self.tick()?;
                for (_, &second) in siblings.iter().enumerate().filter(|&(other, _)| other != at) {
                    if let Some(premises) = self.opposition(first, second) {
                        encoding.problem.keep_apart(&[variable_of[&first], variable_of[&second]]);
                        encoding.premises[variable_of[&first]].extend(premises);
                    }
                }
            }
        }
        Ok(encoding)
    }

    /// The nodes in classes of equal value, each class with the steps that make it one.
    pub(super) fn equal_classes(
        &self,
        nodes: &[NodeId],
        is_across_individuals: bool,
    ) -> (Vec<Vec<NodeId>>, Vec<Vec<StepId>>) {
        let mut classes: Vec<(Vec<NodeId>, Vec<StepId>)> = nodes.iter().map(|&node| (vec![node], Vec::new())).collect();
        if is_across_individuals {
            let mut class_of: FxHashMap<NodeId, usize> = nodes.iter().copied().zip(0..).collect();
            for (first, second, premises) in self.equalities(nodes) {
                let (Some(&into), Some(&from)) = (class_of.get(&first), class_of.get(&second)) else { continue };
                if into != from {
                    let (members, steps) = std::mem::take(&mut classes[from]);
                    class_of.extend(members.iter().map(|&node| (node, into)));
                    classes[into].0.extend(members);
                    classes[into].1.extend(steps.into_iter().chain(premises));
                }
            }
        }
        classes.into_iter().filter(|(members, _)| !members.is_empty()).unzip()
    }

    fn equalities(&self, nodes: &[NodeId]) -> Vec<(NodeId, NodeId, [StepId; 2])> {
        let found = self.graph.equal_values.iter();
        let mut equalities: Vec<_> = found.map(|&(first, second, step)| (first, second, [step; 2])).collect();
        let mut first_with = FxHashMap::default();
        for &node in nodes {
            for &(term, step) in &self.graph[node].label {
                if self.rules.data.opaque_literal(&self.rules.terms, term).is_some() {
                    let (first, earlier) = *first_with.entry(term).or_insert((node, step));
                    equalities.push((first, node, [earlier, step]));
                }
            }
        }
        equalities
    }

    fn can_oppose(&self, node: NodeId) -> bool {
        let node = &self.graph[node];
        node.edges.iter().any(|edge| self.rules.roles.has_disjoint(edge.role))
            || node.label.iter().any(|&(term, _)| term.is_negated() && self.is_opaque(term))
    }

    /// Why two siblings differ, groups aside: their attributes are disjoint, or an opaque set has only one of them.
    fn opposition(&self, first: NodeId, second: NodeId) -> Option<[StepId; 2]> {
        let by_attribute = self.graph[first].edges.iter().find_map(|ours| {
            let theirs =
                self.graph[second].edges.iter().find(|theirs| self.rules.roles.are_disjoint(ours.role, theirs.role))?;
            Some([ours.step, theirs.step])
        });
        let mut opaque = self.graph[first].label.iter().filter(|&&(term, _)| self.is_opaque(term));
        by_attribute.or_else(|| opaque.find_map(|&(term, step)| Some([step, self.graph.fact(second, !term)?])))
    }

    fn is_opaque(&self, term: Term) -> bool {
        matches!(self.rules.terms.shape(term), Shape::Opaque(_))
    }

    fn value_facts(&self, node: NodeId) -> Vec<(Term, StepId)> {
        let label = self.graph[node].label.iter().copied();
        label.filter(|&(term, _)| matches!(self.rules.terms.shape(term), Shape::Values(_))).collect()
    }

    fn values_of(&self, facts: &[(Term, StepId)]) -> ValueSet {
        let terms: Vec<Term> = facts.iter().map(|&(term, _)| term).collect();
        self.rules.data.intersection(&self.rules.terms, &terms)
    }
}
