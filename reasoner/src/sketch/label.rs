//! The rules that stay within one node of the sketch, each consequence with the reason to blame for it.

use super::links::{Link, PREDECESSOR};
use super::visit::{Choice, Flow, Layer, Stop, Visit};
use crate::rules::{Effect, RoleId, Shape, Term};

/// The latest choice or carried term that a fact rests on. A fact of a later layer has a greater reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reason(u32);

impl Reason {
    pub(super) const ABSENT: Self = Self(0);
    pub(super) const CERTAIN: Self = Self(1);
    const CARRIED: u32 = 1 << 31;

    pub(super) fn choice(position: usize) -> Self {
        Self(2 + position as u32)
    }

    pub(super) fn carried(position: usize) -> Self {
        Self(Self::CARRIED + position as u32)
    }

    pub(super) fn as_choice(self) -> Option<usize> {
        (2..Self::CARRIED).contains(&self.0).then(|| self.0 as usize - 2)
    }

    pub(super) fn as_carried(self) -> Option<usize> {
        self.0.checked_sub(Self::CARRIED).map(|position| position as usize)
    }
}

impl Visit<'_> {
    #[inline]
    pub(super) fn reason(&self, term: Term) -> Option<Reason> {
        Some(self.reasons[term.index()]).filter(|&reason| reason != Reason::ABSENT)
    }

    #[inline]
    pub(super) fn add(&mut self, term: Term, reason: Reason) -> Flow {
        if self.reason(term).is_some() {
            return Ok(());
        }
        self.reasons[term.index()] = reason;
        self.label.push(term);
        self.reason(!term).map_or(Ok(()), |against| Err(Stop::Clash(reason.max(against))))
    }

    pub(super) fn add_ranges(&mut self, role: RoleId, reason: Reason) -> Flow {
        self.rules.ranges(role).iter().try_for_each(|&(range, _)| self.add(range, reason))
    }

    /// Applies the rules until nothing new follows within the node.
    pub(super) fn close(&mut self) -> Flow {
        while self.fired < self.label.len() {
            while let Some(&term) = self.label.get(self.fired) {
                self.fired += 1;
                let reason = self.reasons[term.index()];
                self.rules.of(term).iter().try_for_each(|rule| self.fire(term, rule.effect, reason))?;
            }
            self.resume_joins()?;
            self.resolve_disjunctions()?;
            self.follow_loops()?;
        }
        if let Some(reason) = self.values.iter().filter_map(|&term| self.reason(term)).max() {
            let values = self.rules.data.intersection(&self.rules.terms, &self.values);
            if values.is_empty() {
                return Err(Stop::Clash(reason));
            } else if values.is_oversized() {
                self.give_up(reason)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn fire(&mut self, term: Term, effect: Effect, reason: Reason) -> Flow {
        let rules = self.rules;
        match effect {
            Effect::Implies(result) => self.add(result, reason)?,
            Effect::Join { other, result } => match self.reason(other) {
                Some(partner) => self.add(result, reason.max(partner))?,
                None => self.waiting.push((other, result, reason)),
            },
            Effect::Excludes(other) => {
                if let Some(against) = self.reason(other) {
                    return Err(Stop::Clash(reason.max(against)));
                }
            }
            Effect::Push(role, pushed) => self.pushes.add(role, pushed, reason),
            Effect::Exists(role, filler) => self.demand(term, Link::new(term, role, filler, 1, reason))?,
            Effect::AtLeast => {
                let demand = rules.restriction(term);
                self.demand(term, Link::new(term, demand.role, demand.filler, demand.count, reason))?;
            }
            Effect::AtMost => self.limits.push((rules.restriction(term), reason)),
            Effect::Or => self.disjunctions.push(term),
            Effect::Loop(role) => {
                if rules.roles.has_disjoint(role) {
                    self.give_up(reason)?;
                }
                for role in [role, role.inverse()] {
                    self.loops.push((role, reason));
                    self.add_ranges(role, reason)?;
                }
                rules.loops(role).try_for_each(|looping| self.add(looping, reason))?;
            }
            Effect::Values => self.values.push(term),
            Effect::Nominal | Effect::Opaque => self.give_up(reason)?,
        }
        Ok(())
    }

    fn demand(&mut self, term: Term, link: Link) -> Flow {
        let (roles, role, reason) = (&self.rules.roles, link.roles[0], link.reason);
        // Whether there are enough distinct values is for the tableau to say.
        if roles.is_data(role) && (link.weight > 1 || roles.has_disjoint(role)) {
            self.give_up(reason)?;
        }
        self.used.insert(term);
        if !self.is_covered(&link) {
            self.links.push(link);
        }
        self.add_ranges(role.inverse(), reason)
    }

    /// Whether the successor for an earlier demand meets this one too, as most inherited demands are met.
    fn is_covered(&mut self, new: &Link) -> bool {
        let (rules, role, filler) = (self.rules, new.roles[0], new.fillers[0].0);
        let mut peers =
            self.links[PREDECESSOR + 1..].iter().filter(|link| link.weight > 0 && link.has_role(role, rules));
        new.weight == 1
            && peers
                .any(|link| self.nodes.implied_by(link.fillers[0].0, rules, self.used).binary_search(&filler).is_ok())
    }

    fn resume_joins(&mut self) -> Flow {
        let mut at = 0;
        while let Some(&(other, result, reason)) = self.waiting.get(at) {
            if let Some(partner) = self.reason(other) {
                self.waiting.swap_remove(at);
                self.add(result, reason.max(partner))?;
            } else {
                at += 1;
            }
        }
        Ok(())
    }

    /// Drops the disjunctions that hold, and derives the last disjunct of one whose others are refuted.
    fn resolve_disjunctions(&mut self) -> Flow {
        let mut at = 0;
        while let Some(&disjunction) = self.disjunctions.get(at) {
            let negated = self.rules.terms.operands(disjunction);
            if negated.iter().all(|&operand| self.reason(!operand).is_none()) {
                let mut left = negated.iter().filter(|&&operand| self.reason(operand).is_none());
                match (left.next(), left.next()) {
                    (Some(_), Some(_)) => {
                        at += 1;
                        continue;
                    }
                    (Some(&only), None) => self.add(!only, self.occasion(disjunction))?,
                    (None, _) => return Err(Stop::Clash(self.occasion(disjunction))),
                }
            }
            self.disjunctions.remove(at);
        }
        Ok(())
    }

    /// The reason for the disjunction and for the refutations of its disjuncts.
    fn occasion(&self, disjunction: Term) -> Reason {
        let refutations = self.rules.terms.operands(disjunction).iter().filter_map(|&operand| self.reason(operand));
        refutations.fold(self.reasons[disjunction.index()], Reason::max)
    }

    fn follow_loops(&mut self) -> Flow {
        for at in 0..self.loops.len() {
            let (role, looping) = self.loops[at];
            for (term, reason) in self.pushes.along(role, self.rules).to_vec() {
                self.add(term, reason.max(looping))?;
            }
        }
        Ok(())
    }

    /// Meets one disjunction, and says whether any was open. A disjunct whose marker is there brings nothing new,
    /// and a name is a possible subsumer that takes another test.
    pub(super) fn guess(&mut self) -> Flow<bool> {
        let (rules, has) = (self.rules, |term| self.reason(term).is_some());
        let is_root = self.nodes[self.id].key.demand.is_none();
        let is_open = |&&disjunction: &&Term| {
            let holds_by_default = |&operand: &Term| rules.terms.is_atom(operand) && !has(operand);
            !rules.terms.operands(disjunction).iter().any(holds_by_default)
                && (is_root || !rules.has_idle_name(disjunction, has))
        };
        let Some(&disjunction) = self.disjunctions.iter().find(is_open) else { return Ok(false) };
        let disjuncts = rules.terms.operands(disjunction).iter().map(|&operand| !operand);
        let allowed = disjuncts.filter(|&term| !has(!term) && !self.is_banned(Choice::Disjunct(term)));
        let is_marked = |term| rules.terms.find(&Shape::Marker(term)).is_some_and(has);
        let occasion = self.occasion(disjunction);
        let burden = |&term: &Term| (!is_marked(term), rules.terms.is_name(term), !term.is_negated());
        let term = allowed.min_by_key(burden).ok_or(Stop::Exhausted(occasion))?;
        let reason = self.choose(Choice::Disjunct(term), occasion);
        self.add(term, reason).map(|()| true)
    }

    /// For what only the tableau can model. The first layer goes on, since what it derives holds all the same.
    pub(super) fn give_up(&mut self, reason: Reason) -> Flow {
        self.needs_tableau = true;
        if self.layer == Layer::Certain { Ok(()) } else { Err(Stop::Obstacle(reason)) }
    }
}
