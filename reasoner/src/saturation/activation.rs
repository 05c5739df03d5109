//! The rules that stay within one context.

use std::sync::OnceLock;

use smallvec::SmallVec;

use super::linking::Successor;
use super::{ContextId, Limit, Link, Summary, Verdict};
use crate::rules::{Effect, Restriction, RoleId, Rules, Term};

/// A context while its rules run. A term is in its label if the term's stamp is the activation's.
#[derive(Default)]
pub(super) struct Activation {
    pub(super) id: ContextId,
    stamp: u32,
    pub(super) label: Vec<Term>,
    /// How many terms of the label have fired their rules.
    fired: usize,
    /// Joins that lack their other term, each with its result.
    waiting: Vec<(Term, Term)>,
    pub(super) pushes: Vec<(RoleId, Term)>,
    /// The role bits of the pushes that the successors have not been offered yet.
    pub(super) new_pushes: u64,
    pub(super) all_pushes: u64,
    pub(super) successors: Vec<Successor>,
    /// The demands that have no successor of their own.
    pub(super) served: Vec<Restriction>,
    pub(super) limits: Vec<Restriction>,
    disjunctions: Vec<Term>,
    loops: Vec<RoleId>,
    values: Vec<Term>,
    /// Those whose assertions have yet to be read.
    pub(super) nominals: Vec<Term>,
    pub(super) links: Vec<Link>,
    pub(super) has_clash: bool,
    /// Whether something here is beyond the saturation for good.
    needs_tableau: bool,
    is_intricate: bool,
    pub(super) reads_drafts: bool,
}

impl Activation {
    /// Starts from what an earlier activation of the context derived.
    pub(super) fn begin(&mut self, id: ContextId, stamp: u32, earlier: &Summary, stamps: &mut [u32]) {
        (self.id, self.stamp, self.fired, self.new_pushes, self.all_pushes) = (id, stamp, 0, 0, 0);
        (self.needs_tableau, self.is_intricate, self.reads_drafts) = (false, false, false);
        self.has_clash = earlier.verdict == Verdict::Unsatisfiable;
        self.waiting.clear();
        self.pushes.clear();
        self.successors.clear();
        self.served.clear();
        self.limits.clear();
        self.disjunctions.clear();
        self.loops.clear();
        self.values.clear();
        self.nominals.clear();
        earlier.links[..].clone_into(&mut self.links);
        earlier.label[..].clone_into(&mut self.label);
        self.restamp(stamps);
    }

    /// Takes the stamps back after another activation has used them.
    pub(super) fn restamp(&self, stamps: &mut [u32]) {
        stamps[Term::TOP.index()] = self.stamp;
        self.label.iter().for_each(|term| stamps[term.index()] = self.stamp);
    }

    #[inline]
    fn has(&self, term: Term, stamps: &[u32]) -> bool {
        stamps[term.index()] == self.stamp
    }

    #[inline]
    pub(super) fn add(&mut self, term: Term, stamps: &mut [u32]) {
        if !self.has(term, stamps) {
            self.has_clash |= self.has(!term, stamps);
            stamps[term.index()] = self.stamp;
            self.label.push(term);
        }
    }

    /// Applies the rules until nothing new follows within the context.
    pub(super) fn close(&mut self, rules: &Rules, stamps: &mut [u32]) {
        while self.fired < self.label.len() && !self.has_clash {
            while let Some(&term) = self.label.get(self.fired) {
                self.fired += 1;
                rules.of(term).iter().for_each(|rule| self.fire(term, rule.effect, rules, stamps));
            }
            self.resume_joins(stamps);
            if !self.disjunctions.is_empty() {
                self.resolve_disjunctions(rules, stamps);
            }
            if !self.loops.is_empty() {
                self.follow_loops(rules, stamps);
            }
        }
        if !self.values.is_empty() {
            let values = rules.data.intersection(&rules.terms, &self.values);
            self.has_clash |= values.is_empty();
            self.needs_tableau |= values.is_oversized();
        }
    }

    #[inline]
    fn fire(&mut self, term: Term, effect: Effect, rules: &Rules, stamps: &mut [u32]) {
        match effect {
            Effect::Implies(result) => self.add(result, stamps),
            Effect::Join { other, result } if self.has(other, stamps) => self.add(result, stamps),
            Effect::Join { other, result } => self.waiting.push((other, result)),
            Effect::Excludes(other) => self.has_clash |= self.has(other, stamps),
            Effect::Push(role, pushed) => {
                self.pushes.push((role, pushed));
                self.new_pushes |= role.bit();
                self.all_pushes |= role.bit();
            }
            Effect::Exists(role, filler) => self.demand(Restriction { count: 1, role, filler }, rules, stamps),
            Effect::AtLeast => self.demand(rules.restriction(term), rules, stamps),
            Effect::AtMost => self.limits.push(rules.restriction(term)),
            Effect::Or => {
                self.is_intricate = true;
                self.disjunctions.push(term);
            }
            Effect::Loop(role) => {
                self.loops.extend([role, role.inverse()]);
                self.links.extend([role, role.inverse()].map(|role| Link { context: self.id, role }));
                self.needs_tableau |= rules.roles.has_disjoint(role);
                self.add_ranges(role, rules, stamps);
                self.add_ranges(role.inverse(), rules, stamps);
                rules.loops(role).for_each(|looping| self.add(looping, stamps));
            }
            Effect::Values => self.values.push(term),
            Effect::Nominal => {
                self.needs_tableau = true;
                self.nominals.push(term);
            }
            Effect::Opaque => self.needs_tableau = true,
        }
    }

    #[inline]
    pub(super) fn demand(&mut self, demand: Restriction, rules: &Rules, stamps: &mut [u32]) {
        self.add_ranges(demand.role.inverse(), rules, stamps);
        // Whether there are enough distinct values is for the tableau to say.
        self.needs_tableau |=
            rules.roles.is_data(demand.role) && (demand.count > 1 || rules.roles.has_disjoint(demand.role));
        self.successors.push(Successor::new(demand));
    }

    #[inline]
    pub(super) fn add_ranges(&mut self, role: RoleId, rules: &Rules, stamps: &mut [u32]) {
        rules.ranges(role).iter().for_each(|&(range, _)| self.add(range, stamps));
    }

    fn resume_joins(&mut self, stamps: &mut [u32]) {
        let mut at = 0;
        while let Some(&(other, result)) = self.waiting.get(at) {
            if self.has(other, stamps) {
                self.waiting.swap_remove(at);
                self.add(result, stamps);
            } else {
                at += 1;
            }
        }
    }

    /// Drops the disjunctions that hold, and derives the last disjunct of one whose others are refuted.
    fn resolve_disjunctions(&mut self, rules: &Rules, stamps: &mut [u32]) {
        let mut disjunctions = std::mem::take(&mut self.disjunctions);
        disjunctions.retain(|&disjunction| {
            let negated = rules.terms.operands(disjunction);
            if negated.iter().any(|&operand| self.has(!operand, stamps)) {
                return false;
            }
            let mut left = negated.iter().filter(|&&operand| !self.has(operand, stamps));
            match (left.next(), left.next()) {
                (Some(_), Some(_)) => return true,
                (Some(&only), None) => self.add(!only, stamps),
                (None, _) => self.has_clash = true,
            }
            false
        });
        self.disjunctions = disjunctions;
    }

    fn follow_loops(&mut self, rules: &Rules, stamps: &mut [u32]) {
        for at in 0..self.pushes.len() {
            let (role, pushed) = self.pushes[at];
            if self.loops.iter().any(|&looping| rules.roles.is_sub(looping, role)) {
                self.add(pushed, stamps);
            }
        }
    }

    pub(super) fn successors(&self) -> impl Iterator<Item = ContextId> {
        self.successors.iter().filter_map(|successor| successor.context)
    }

    /// The verdict leaves out the successors that are drafts.
    pub(super) fn summarise(&mut self, rules: &Rules) -> Summary {
        let mut label: Box<[Term]> = self.label[..].into();
        label.sort_unstable();
        self.links.sort_unstable();
        self.links.dedup();
        let has = |term: &Term| label.binary_search(term).is_ok();
        let holds_by_default = |&disjunction: &Term| {
            rules.terms.operands(disjunction).iter().any(|operand| rules.terms.is_atom(*operand) && !has(operand))
        };
        self.disjunctions.retain(|disjunction| !holds_by_default(disjunction));
        let mut is_settled = !self.needs_tableau
            && self.disjunctions.iter().all(|&disjunction| rules.has_idle_name(disjunction, |term| has(&term)))
            && self.successors.iter().all(|successor| successor.is_settled);
        let limit = |&restriction: &Restriction| {
            let counts = |roles: &[RoleId]| roles.iter().any(|&role| rules.roles.is_sub(role, restriction.role));
            let counted = self.successors.iter().filter(|successor| counts(&successor.roles));
            let count: u64 = counted.clone().map(|successor| successor.count).sum();
            is_settled &= count <= restriction.count && !counts(&self.loops);
            let joined = counted.filter(|_| restriction.is_functional());
            let roles =
                joined.clone().flat_map(|successor| &successor.roles).flat_map(|&role| rules.roles.supers(role));
            let fillers = joined.flat_map(|successor| &successor.fillers);
            (count >= restriction.count).then(|| Limit { restriction, roles: sorted(roles), fillers: sorted(fillers) })
        };
        let mut limits: Box<[Limit]> = self.limits.iter().filter_map(limit).collect();
        limits
            .sort_unstable_by_key(|limit| (limit.restriction.role, limit.restriction.filler, limit.restriction.count));
        let verdict = match (self.has_clash, is_settled) {
            (true, _) => Verdict::Unsatisfiable,
            (false, true) => Verdict::Settled,
            (false, false) => Verdict::Unsettled,
        };
        let has_idle_name = !self.disjunctions.is_empty();
        let is_intricate = self.is_intricate
            || self.limits.len() + self.loops.len() > 0
            || self.successors.iter().any(|successor| successor.count > 1);
        Summary {
            label,
            links: self.links[..].into(),
            limits,
            verdict,
            has_idle_name,
            is_intricate,
            pushes: OnceLock::new(),
        }
    }

    /// The bits of the roles along which a neighbour would notice the difference.
    pub(super) fn news_since(&self, earlier: &Summary, now: &Summary, rules: &Rules) -> u64 {
        if self.has_clash {
            return if earlier.verdict == Verdict::Unsatisfiable { 0 } else { u64::MAX };
        }
        let limited = now.limits.iter().fold(0, |bits, limit| bits | limit.restriction.role.bit());
        let effects = self.label[earlier.label.len()..].iter().flat_map(|&term| rules.of(term));
        let bits = |effect| if let Effect::Push(role, _) = effect { role.bit() } else { 0 };
        effects.fold(if earlier.limits == now.limits { 0 } else { limited }, |news, rule| news | bits(rule.effect))
    }
}

fn sorted<'a, T: Copy + Ord + 'a>(items: impl Iterator<Item = &'a T>) -> SmallVec<[T; 4]> {
    let mut items: SmallVec<_> = items.copied().collect();
    items.sort_unstable();
    items.dedup();
    items
}
