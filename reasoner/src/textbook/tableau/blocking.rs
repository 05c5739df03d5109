//! The rules that make nodes, ∃ and ≥, and the blocking that keeps them from going on for ever.

use super::branch::{Claim, TOP, Term};
use super::{Aim, Tableau};
use crate::textbook::{Inference, Node, Rule};
use crate::{Bound, Concept, Order, Role};

/// `node : ≥number role.filler`, or the existential, where the node lacks such neighbours.
struct Demand {
    node: Node,
    term: Term,
    role: Role,
    filler: Term,
    /// None for an existential.
    number: Option<usize>,
}

impl Tableau<'_> {
    /// Applies the ∃ or ≥ rule once: at the newest node that needs it, or in a proof at the oldest. False if none does.
    pub(super) fn generate(&mut self, allowed: usize) -> bool {
        // A node can lose its neighbours or its blocker, so all facts are looked at before giving up.
        for first in [self.listed, 0] {
            let mut found: Vec<usize> = (first..self.branch.len()).filter(|&at| self.demand(at).is_some()).collect();
            self.listed = self.branch.len();
            found.order_by_key(|&at| {
                (self.demand(at).map(|it| it.node).filter(|it| self.branch.parents.contains_key(it)), !at)
            });
            self.agenda.extend(found);
            if self.aim == Aim::Prove {
                self.agenda.order_by_key(|&at| !at);
            }
            while let Some(at) = self.agenda.pop() {
                let Some((demand, (_, step))) = self.demand(at).zip(self.branch.get(at)) else { continue };
                let Some((node, by)) = self.blocking(demand.node) else {
                    self.serve(demand, step, allowed);
                    return true;
                };
                if !self.branch.has(Claim::Blocked(node)) {
                    self.take_step(Rule::Blocked { node, by }.into(), &[], vec![Claim::Blocked(node)]);
                }
            }
        }
        false
    }

    fn demand(&self, at: usize) -> Option<Demand> {
        let (Claim::Member(node, term), _) = self.branch.get(at)? else { return None };
        self.demand_of(node, term)
    }

    fn demand_of(&self, node: Node, term: Term) -> Option<Demand> {
        let (concept, operands) = self.terms.get(term);
        let (role, number) = match *concept {
            Concept::Exists(role, _) => (role, None),
            Concept::Count(Bound::AtLeast, number, role, _) => (role, Some(number as usize)),
            _ => return None,
        };
        let have = self.pairwise_different(&self.neighbours_in(node, role, operands[0])).len();
        let is_unmet = have < number.unwrap_or(1) && !self.branch.has(Claim::Served(node, term));
        (is_unmet && self.branch.is_live(node)).then(|| Demand { node, term, role, filler: operands[0], number })
    }

    fn serve(&mut self, Demand { node, term, role, filler, number }: Demand, step: usize, allowed: usize) {
        let count = number.unwrap_or(1);
        if count.saturating_mul(count) > allowed {
            // So many differences cannot be written down.
            return self.branch.spend(usize::MAX / 2);
        }
        let new: Vec<Node> = (self.variables..self.variables + count).map(Node::Variable).collect();
        self.variables += count;
        self.branch.parents.extend(new.iter().map(|&child| (child, node)));
        let mut claims = Vec::new();
        for &child in &new {
            claims.extend([Claim::edge(node, role, child), Claim::Born(child)]);
            claims.extend((filler != TOP || number.is_none()).then_some(Claim::Member(child, filler)));
        }
        for (at, &child) in new.iter().enumerate() {
            claims.extend(new[at + 1..].iter().map(|&other| Claim::different(child, other)));
        }
        claims.extend(number.map(|_| Claim::Served(node, term)));
        self.take_step(if number.is_some() { Inference::AtLeast } else { Rule::Exists.into() }, &[step], claims);
    }

    pub(super) fn needs_nodes(&self, node: Node) -> bool {
        self.branch.label(node).any(|(term, _)| self.demand_of(node, term).is_some())
    }

    /// The node, or with inverse roles its oldest ancestor, that an ancestor blocks; and that blocker.
    pub(super) fn blocking(&self, node: Node) -> Option<(Node, Node)> {
        let mut lineage: Vec<Node> = self.branch.lineage(node).collect();
        lineage.reverse();
        let first = if self.problem.has_inverses { 0 } else { lineage.len() - 1 };
        (first.max(self.unblocked_depth)..lineage.len()).find_map(|at| {
            let blocker = (0..at).find(|&above| self.blocks(&lineage[..=above], &lineage[..=at]))?;
            Some((lineage[at], lineage[blocker]))
        })
    }

    /// For the last nodes of two paths from the root. The blocker has all the concepts of the node. With inverse roles
    /// it has no others; with counting too, the same goes for their parents and the edges from those.
    fn blocks(&self, upper: &[Node], lower: &[Node]) -> bool {
        let includes = |all, some| self.branch.label(some).all(|(term, _)| self.branch.has(Claim::Member(all, term)));
        let are_alike = |one, other| includes(one, other) && includes(other, one);
        match (upper, lower) {
            ([.., by], [.., node]) if !self.problem.has_inverses => includes(*by, *node),
            ([.., by @ Node::Variable(_)], [.., node]) if !self.problem.has_counting => are_alike(*by, *node),
            ([.., above, by], [.., parent, node]) => {
                are_alike(*by, *node)
                    && are_alike(*above, *parent)
                    && self.roles(*above, *by) == self.roles(*parent, *node)
            }
            _ => false,
        }
    }

    fn roles(&self, parent: Node, child: Node) -> Vec<Role> {
        let role = |(claim, _)| match claim {
            Claim::Edge(from, name, _) if from == parent => Some(Role::named(name)),
            Claim::Edge(_, name, to) if to == parent => Some(Role::named(name).inverse()),
            _ => None,
        };
        let mut roles: Vec<Role> = self.branch.about(child).filter_map(role).collect();
        roles.sort_unstable();
        roles
    }
}
