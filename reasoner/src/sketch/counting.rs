//! At-most restrictions in the sketch. The predecessor counts like any other neighbour.

use super::label::Reason;
use super::links::PREDECESSOR;
use super::visit::{Choice, Flow, Layer, Stop, Visit};
use crate::rules::{Restriction, RoleId, Term};

impl Visit<'_> {
    /// ```text
    /// ∃r.C ⊓ ∃s.D ⊓ ≤1 t     r ⊑ t, s ⊑ t
    /// ──────────────────────────────────
    ///         ∃(r ⊓ s).(C ⊓ D)
    /// ```
    pub(super) fn join_functional_neighbours(&mut self) -> Flow {
        let mut may_join = true;
        while std::mem::take(&mut may_join) {
            for number in 0..self.limits.len() {
                let (limit, reason) = self.limits[number];
                if !limit.is_functional() {
                    continue;
                }
                let neighbours = self.neighbours(limit.role);
                if let Some(&many) = neighbours.iter().find(|&&at| self.links[at].weight > 1) {
                    return Err(Stop::Clash(reason.max(self.links[many].reason)));
                }
                for &other in neighbours.iter().skip(1) {
                    self.merge(neighbours[0], other, 1, reason)?;
                    may_join = true;
                }
            }
        }
        Ok(())
    }

    /// Makes choices towards meeting one restriction, and says whether any was exceeded. A neighbour counts unless it is
    /// made to lack the filler.
    pub(super) fn count(&mut self) -> Flow<bool> {
        for number in 0..self.limits.len() {
            let (Restriction { count, role, filler }, reason) = self.limits[number];
            if let Some(&(_, looping)) = self.loops.iter().find(|(own, _)| self.rules.roles.is_sub(*own, role)) {
                return Err(Stop::Obstacle(reason.max(looping)));
            }
            let mut counted = self.neighbours(role);
            counted.retain(|&at| self.links[at].fillers.iter().all(|&(term, _)| term != !filler));
            let excess = counted.iter().map(|&at| self.links[at].weight).sum::<u64>().saturating_sub(count);
            if excess > 0 {
                let occasion = counted.iter().map(|&at| self.links[at].reason).fold(reason, Reason::max);
                if !self.uncount(&counted, filler, occasion) {
                    self.merge_two(&counted, excess, occasion)?;
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn neighbours(&self, role: RoleId) -> Vec<usize> {
        let is_neighbour = |&at: &usize| self.links[at].weight > 0 && self.links[at].has_role(role, self.rules);
        (0..self.links.len()).filter(is_neighbour).collect()
    }

    fn is_known_to_have(&self, at: usize, term: Term) -> bool {
        let link = &self.links[at];
        term == Term::TOP
            || link.fillers.iter().any(|&(filler, _)| filler == term)
            || link.target.is_some_and(|target| self.nodes[target].certain.binary_search(&term).is_ok())
    }

    /// Gives the negated filler to the successors that may take it, or else to the predecessor.
    fn uncount(&mut self, counted: &[usize], filler: Term, occasion: Reason) -> bool {
        let mut any = false;
        for &at in counted.iter().rev() {
            let choice = Choice::Uncounted { link: self.links[at].demands[0], filler };
            if !(self.is_known_to_have(at, filler) || self.is_banned(choice) || any && at == PREDECESSOR) {
                let reason = self.choose(choice, occasion);
                self.links[at].fillers.push((!filler, reason));
                (self.links[at].pushes_seen, any) = (None, true);
            }
        }
        any
    }

    /// Prefers a pair in which one has all the fillers of the other.
    fn merge_two(&mut self, counted: &[usize], excess: u64, occasion: Reason) -> Flow {
        let links = &self.links;
        let choice = |(first, second): (usize, usize)| Choice::Merge(links[first].demands[0], links[second].demands[0]);
        let is_possible = |&(first, second): &(usize, usize)| {
            !links[first].demands.iter().any(|demand| links[second].demands.contains(demand))
                && !self.is_banned(choice((first, second)))
        };
        let covers = |wide, at: usize| links[at].fillers.iter().all(|&(term, _)| self.is_known_to_have(wide, term));
        let pairs = (0..counted.len()).flat_map(|at| counted[..at].iter().map(move |&first| (first, counted[at])));
        let mut pairs = pairs.filter(is_possible);
        let free = pairs.clone().find(|&(first, second)| covers(first, second) || covers(second, first));
        let (first, second) = free.or_else(|| pairs.next()).ok_or(Stop::Exhausted(occasion))?;
        let weight = excess.min(links[first].weight).min(links[second].weight);
        let reason = self.choose(choice((first, second)), occasion);
        self.merge(first, second, weight, reason)
    }

    /// Makes `weight` neighbours of the earlier link one with as many of the later.
    fn merge(&mut self, into: usize, from: usize, weight: u64, reason: Reason) -> Flow {
        let reason = reason.max(self.links[into].reason).max(self.links[from].reason);
        self.links[from].weight -= weight;
        if self.links[into].weight > weight {
            let mut rest = self.links[into].clone();
            rest.weight -= weight;
            self.links.push(rest);
        }
        let from = self.links[from].clone();
        let link = &mut self.links[into];
        (link.weight, link.reason, link.pushes_seen) = (weight, reason, None);
        link.demands.extend(from.demands);
        link.fillers.extend(from.fillers.iter().map(|&(filler, own)| (filler, own.max(reason))));
        for role in from.roles {
            if self.links[into].has_role(role, self.rules) {
                continue;
            }
            if into == PREDECESSOR {
                if self.layer != Layer::Certain {
                    return Err(Stop::Obstacle(reason));
                }
                let wanted = &mut self.nodes[self.id].wanted_roles;
                if !wanted.contains(&role.inverse()) {
                    wanted.push(role.inverse());
                    self.is_news = true;
                }
            }
            self.links[into].roles.push(role);
        }
        Ok(())
    }
}
