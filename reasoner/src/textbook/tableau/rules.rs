//! The rules that make no choice and no node. Each is tried when the last of its premises comes up.

use super::Tableau;
use super::branch::{Claim, Term};
use crate::model::RoleInclusion;
use crate::textbook::{Inference, Node, Rule};
use crate::{Bound, Concept, Interrupt, Order, Role};

pub(super) fn is_transitivity(inclusion: &RoleInclusion) -> bool {
    inclusion.chain == [inclusion.role; 2]
}

impl Tableau<'_> {
    pub(super) fn apply_without_choice(&mut self, claim: Claim, step: usize) -> Result<(), Interrupt> {
        match claim {
            Claim::Same(gone, kept) => self.merge(gone, kept, step),
            _ if !claim.nodes().all(|node| self.branch.is_live(node)) => {}
            Claim::Born(node) => self.enter(node, Some(step)),
            Claim::Member(node, term) => return self.apply_to_concept(node, term, step),
            Claim::Edge(from, name, to) => {
                self.apply_to_edge(from, Role::named(name), to, step);
                self.apply_to_edge(to, Role::named(name).inverse(), from, step);
            }
            _ => {}
        }
        Ok(())
    }

    /// The inclusion rule in its general form, which applies to every node.
    pub(super) fn enter(&mut self, node: Node, birth: Option<usize>) {
        for (axiom, concept) in &self.problem.universal {
            if let Some(step) = self.conclude(Rule::Inclusion(*axiom), &[], node, concept) {
                self.steps[step].birth = birth;
            }
        }
    }

    fn conclude(
        &mut self,
        rule: impl Into<Inference>,
        premises: &[usize],
        node: Node,
        concept: &Concept,
    ) -> Option<usize> {
        let term = self.terms.intern(concept);
        self.add(rule, premises, [Claim::Member(node, term)])
    }

    fn apply_to_concept(&mut self, node: Node, term: Term, step: usize) -> Result<(), Interrupt> {
        let (concept, operands) = self.terms.get(term);
        let mut premises = vec![step];
        match &*concept {
            Concept::And(_) => _ = self.add(Rule::And, &premises, operands.iter().map(|&it| Claim::Member(node, it))),
            Concept::ForAll(role, _) => {
                for (neighbour, edge) in self.branch.neighbours(node, *role) {
                    self.pass_on(node, term, step, neighbour, edge);
                }
            }
            Concept::Count(Bound::AtMost, ..) => self.limits.push(self.progress.applied - 1),
            Concept::OneOf(all) => {
                let named = self.branch.survivor(all[0].into(), &mut premises);
                self.add(Inference::Nominal, &premises, (named != node).then_some(Claim::Same(node, named)));
            }
            Concept::HasValue(role, individual) => {
                let named = self.branch.survivor((*individual).into(), &mut premises);
                self.add(Inference::Nominal, &premises, [Claim::edge(node, *role, named)]);
            }
            Concept::HasSelf(role) => _ = self.add(Inference::Loop, &premises, [Claim::edge(node, *role, node)]),
            Concept::Not(operand) if let Concept::HasSelf(role) = **operand => {
                self.add(Inference::Loop, &premises, [Claim::NoEdge(node, role.name, node)]);
            }
            Concept::Named(_) | Concept::Not(_) => {
                for (axiom, consequence) in self.problem.unfoldings.get(&*concept).into_iter().flatten() {
                    self.conclude(Rule::Unfolding(*axiom), &premises, node, consequence);
                }
            }
            _ => return self.apply_to_values(node, &concept, step),
        }
        Ok(())
    }

    /// The ∀ rule for one neighbour, and its form for transitive roles.
    fn pass_on(&mut self, node: Node, universal: Term, step: usize, neighbour: Node, edge: usize) {
        let (concept, operands) = self.terms.get(universal);
        let Concept::ForAll(role, filler) = &*concept else { return };
        self.add(Rule::ForAll, &[step, edge], [Claim::Member(neighbour, operands[0])]);
        let transitive = self.problem.role_inclusions.iter().filter(|(_, it)| is_transitivity(it));
        for (axiom, inclusion) in transitive.filter(|_| !self.composes).collect::<Vec<_>>() {
            for sub in [inclusion.role, inclusion.role.inverse()] {
                if let Some(link) = self.branch.step_of(Claim::edge(node, sub, neighbour))
                    && self.is_below(sub, *role)
                {
                    let passed = Concept::ForAll(sub, filler.clone());
                    self.conclude(Inference::Transitive(*axiom), &[step, link, edge], neighbour, &passed);
                }
            }
        }
    }

    fn is_below(&self, sub: Role, sup: Role) -> bool {
        let (mut reached, mut next) = (vec![sub], 0);
        while let Some(&role) = reached.get(next).filter(|_| !reached.contains(&sup)) {
            self.branch.spend(self.problem.role_inclusions.len());
            for (_, RoleInclusion { chain, role: above, is_negative }) in &self.problem.role_inclusions {
                let turned = if chain[0] == role { *above } else { above.inverse() };
                if !is_negative && chain.len() == 1 && chain[0].name == role.name && !reached.contains(&turned) {
                    reached.push(turned);
                }
            }
            next += 1;
        }
        reached.contains(&sup)
    }

    /// For an edge as seen from one of its ends.
    fn apply_to_edge(&mut self, from: Node, role: Role, to: Node, step: usize) {
        let is_on_role = |term| matches!(*self.terms.get(term).0, Concept::ForAll(other, _) if other == role);
        for (term, premise) in Vec::from_iter(self.branch.label(from).filter(|&(term, _)| is_on_role(term))) {
            self.pass_on(from, term, premise, to, step);
        }
        self.apply_domains(from, role, step);
        self.branch.spend(self.problem.role_inclusions.len() / 8);
        for (axiom, inclusion) in &self.problem.role_inclusions {
            let RoleInclusion { chain, role: sup, is_negative } = inclusion;
            if *is_negative {
                let both = [Claim::edge(from, chain[0], to), Claim::edge(from, *sup, to)];
                if self.clash.is_none() && both.iter().all(|&edge| self.branch.has(edge)) {
                    self.close(Inference::Forbidden(*axiom), both.into());
                }
                continue;
            }
            for at in (0..chain.len()).filter(|&at| chain[at] == role) {
                if is_transitivity(inclusion) && !self.composes {
                    break;
                }
                let ends = self.paths(to, chain[at + 1..].iter().copied());
                for (start, before) in self.paths(from, chain[..at].iter().rev().map(|role| role.inverse())) {
                    for (end, after) in &ends {
                        let premises = Vec::from_iter(before.iter().rev().chain([&step]).chain(after).copied());
                        self.branch.spend(1);
                        self.add(Inference::RoleInclusion(*axiom), &premises, [Claim::edge(start, *sup, *end)]);
                    }
                }
            }
        }
    }

    /// For a node that has a neighbour or a value on the role.
    pub(super) fn apply_domains(&mut self, node: Node, role: Role, step: usize) {
        for (axiom, concept, is_range) in self.problem.domains.get(&role).into_iter().flatten() {
            let rule = if *is_range { Inference::Range(*axiom) } else { Inference::Domain(*axiom) };
            self.conclude(rule, &[step], node, concept);
        }
    }

    /// Each node that the roles lead to, with the steps of one path there.
    fn paths(&self, start: Node, roles: impl Iterator<Item = Role>) -> Vec<(Node, Vec<usize>)> {
        roles.fold(vec![(start, Vec::new())], |here, role| {
            let onward = |(node, steps): &(Node, Vec<usize>)| {
                let longer = |(next, edge)| (next, [&steps[..], &[edge]].concat());
                self.branch.neighbours(*node, role).into_iter().map(longer).collect::<Vec<_>>()
            };
            let mut next: Vec<_> = here.iter().flat_map(onward).collect();
            next.order_by_key(|(node, _)| *node);
            next.dedup_by_key(|(node, _)| *node);
            next
        })
    }

    /// One node takes over the facts of another, which goes with all that was made below it.
    fn merge(&mut self, gone: Node, kept: Node, step: usize) {
        let mut premises = vec![step];
        let ends = [gone, kept].map(|node| self.branch.survivor(node, &mut premises));
        if ends[0] == ends[1] || !ends.iter().all(|&node| self.branch.is_live(node)) {
            return;
        }
        if ends != [gone, kept] {
            // An individual is less than any variable, and an older variable than a newer.
            self.add(Inference::Merge, &premises, [Claim::Same(ends[0].max(ends[1]), ends[0].min(ends[1]))]);
            return;
        }
        self.branch.merge(gone, kept, step);
        for (claim, premise) in Vec::from_iter(self.branch.about(gone)) {
            let moved = claim.renamed(|node| if node == gone { kept } else { node });
            if !matches!(claim, Claim::Same(..)) && moved.nodes().all(|node| self.branch.is_live(node)) {
                self.add(Inference::Merge, &[premise, step], [moved]);
            }
        }
    }
}
