//! The rules that cross from a node of the sketch to its neighbours.

use smallvec::{SmallVec, smallvec};

use super::label::Reason;
use super::nodes::{Key, SketchId, Status};
use super::visit::{Choice, Flow, Layer, Stop, Visit};
use crate::rules::{RoleId, Rules, Term};

/// The position of the link to the predecessor.
pub(super) const PREDECESSOR: usize = 0;

/// `weight` like neighbours, which count towards each of the demands.
#[derive(Clone)]
pub(super) struct Link {
    pub(super) demands: SmallVec<[Term; 2]>,
    pub(super) roles: SmallVec<[RoleId; 2]>,
    pub(super) fillers: SmallVec<[(Term, Reason); 2]>,
    /// Zero once it is merged into another.
    pub(super) weight: u64,
    pub(super) reason: Reason,
    pub(super) target: Option<SketchId>,
    /// How many pushes there were when the target was found; none if the link itself has changed since.
    pub(super) pushes_seen: Option<usize>,
    /// The reason for all that is in the target's seed.
    seed_reason: Reason,
}

impl Link {
    pub(super) fn new(demand: Term, role: RoleId, filler: Term, weight: u64, reason: Reason) -> Self {
        let (demands, roles, fillers) = (smallvec![demand], smallvec![role], smallvec![(filler, reason)]);
        Self { demands, roles, fillers, weight, reason, target: None, pushes_seen: None, seed_reason: reason }
    }

    pub(super) fn to_predecessor(roles: &[RoleId]) -> Self {
        let link = Self::new(Term::TOP, RoleId::TOP, Term::TOP, u64::from(!roles.is_empty()), Reason::CERTAIN);
        Self { roles: roles.iter().map(|role| role.inverse()).collect(), fillers: SmallVec::new(), ..link }
    }

    pub(super) fn has_role(&self, role: RoleId, rules: &Rules) -> bool {
        self.roles.iter().any(|&own| rules.roles.is_sub(own, role))
    }
}

/// What a node pushes. Its links have few different roles, so the pushes are sorted out once for each.
#[derive(Default)]
pub(super) struct Pushes {
    all: Vec<(RoleId, Term, Reason)>,
    by_role: Vec<Along>,
}

struct Along {
    role: RoleId,
    seen: usize,
    terms: Vec<(Term, Reason)>,
}

impl Pushes {
    pub(super) fn add(&mut self, role: RoleId, term: Term, reason: Reason) {
        self.all.push((role, term, reason));
    }

    pub(super) fn along(&mut self, role: RoleId, rules: &Rules) -> &[(Term, Reason)] {
        let at = self.by_role.iter().position(|along| along.role == role).unwrap_or_else(|| {
            self.by_role.push(Along { role, seen: 0, terms: Vec::new() });
            self.by_role.len() - 1
        });
        let (along, mask) = (&mut self.by_role[at], rules.roles.mask(role));
        let new = self.all[std::mem::replace(&mut along.seen, self.all.len())..].iter();
        let matching = new.filter(|&&(wide, ..)| mask & wide.bit() != 0 && rules.roles.is_sub(role, wide));
        along.terms.extend(matching.map(|&(_, term, reason)| (term, reason)));
        &along.terms
    }

    fn count(&mut self, roles: &[RoleId], rules: &Rules) -> usize {
        roles.iter().map(|&role| self.along(role, rules).len()).sum()
    }
}

impl Visit<'_> {
    /// Applies all rules that need no choice. New nodes are made last, when their seeds have stopped growing.
    pub(super) fn settle(&mut self) -> Flow {
        loop {
            self.close()?;
            self.join_functional_neighbours()?;
            let (mut missing, mut has_new_roles) = (Vec::new(), false);
            for at in PREDECESSOR + 1..self.links.len() {
                let Some((key, seen)) = self.key_if_changed(at)? else { continue };
                match self.nodes.find(&key).filter(|&id| self.nodes[id].status != Status::New) {
                    Some(target) => {
                        let link = &mut self.links[at];
                        link.pushes_seen = Some(seen);
                        if link.target.replace(target) != Some(target) {
                            has_new_roles |= self.read(at, target)?;
                        }
                    }
                    None => missing.push(key),
                }
            }
            if self.fired == self.label.len() && !has_new_roles {
                let id = |key| self.nodes.find(&key).unwrap_or_else(|| self.nodes.add(key));
                let new: Vec<SketchId> = missing.into_iter().map(id).collect();
                self.targets.extend(&new);
                return if new.is_empty() { Ok(()) } else { Err(Stop::Waiting(new)) };
            }
        }
    }

    /// Takes what the successors of the first layer suggest.
    pub(super) fn reconsider_links(&mut self) -> Flow {
        for at in PREDECESSOR + 1..self.links.len() {
            let link = &self.links[at];
            match link.target.filter(|_| link.weight > 0) {
                Some(_) if self.refusals(link).next().is_some() => {
                    (self.links[at].target, self.links[at].pushes_seen) = (None, None);
                }
                Some(target) => self.take_suggestions(at, target)?,
                None => {}
            }
        }
        Ok(())
    }

    /// The key of the link's target and the number of pushes, unless neither the link nor those have changed.
    fn key_if_changed(&mut self, at: usize) -> Flow<Option<(Key, usize)>> {
        let (rules, link) = (self.rules, &self.links[at]);
        let seen = self.pushes.count(&link.roles, rules);
        if link.weight == 0 || link.pushes_seen == Some(seen) {
            return Ok(None);
        }
        let (relevant, is_data) = (self.nodes.relevant(link.demands[0]), rules.roles.is_data(link.roles[0]));
        if link.pushes_seen.is_some() && relevant.is_none() && !is_data {
            self.links[at].pushes_seen = Some(seen);
            return Ok(None);
        }
        if link.roles.iter().any(|&a| link.roles.iter().any(|&b| rules.roles.are_disjoint(a, b))) {
            return Err(Stop::Clash(link.reason));
        }
        let mut key = Key { demand: Some(link.demands[0]), roles: link.roles.clone(), ..Key::default() };
        key.seed.extend(link.fillers.iter().map(|&(filler, _)| filler));
        key.refused.extend(self.refusals(link));
        let mut seed_reason = link.fillers.iter().map(|&(_, reason)| reason).fold(link.reason, Reason::max);
        for &role in link.roles.iter().filter(|_| is_data || relevant.is_some()) {
            for &(term, reason) in self.pushes.along(role, rules) {
                if !is_data && !relevant.is_some_and(|relevant| relevant.contains(&term)) || key.seed.contains(&term) {
                    continue;
                }
                // What all predecessors push together would make a seed that stands for none of them.
                if reason.as_carried().is_some() && !is_data {
                    self.noticed.push(reason);
                } else {
                    key.seed.push(term);
                    seed_reason = seed_reason.max(reason);
                }
            }
        }
        key.normalise();
        self.links[at].seed_reason = seed_reason;
        Ok(Some((key, seen)))
    }

    fn refusals(&self, link: &Link) -> impl Iterator<Item = Term> {
        let bans = self.nodes[self.id].bans.iter().filter(|_| self.layer != Layer::Certain);
        bans.filter_map(|&(choice, _)| match choice {
            Choice::Accept { link: demand, term } if demand == link.demands[0] => Some(term),
            _ => None,
        })
    }

    /// Says whether the link has gained a role.
    ///
    /// ```text
    /// ∃r.C    ∀r.D₁ … ∀r.Dₙ    C ⊓ D₁ ⊓ … ⊓ Dₙ ⊑ ∀r⁻.E        the Dᵢ are the relevant ones
    /// ───────────────────────────────────────────────
    ///                        E
    /// ```
    fn read(&mut self, at: usize, target: SketchId) -> Flow<bool> {
        self.targets.push(target);
        let reason = self.links[at].seed_reason;
        if self.nodes[target].status == Status::Unsatisfiable {
            return Err(Stop::Clash(reason));
        }
        for number in 0..self.nodes[target].gives.len() {
            self.add(self.nodes[target].gives[number], reason)?;
        }
        let wanted = self.nodes[target].wanted_roles.clone();
        for &role in &wanted {
            let link = &mut self.links[at];
            link.roles.push(role);
            (link.reason, link.pushes_seen) = (reason, None);
            self.add_ranges(role.inverse(), reason)?;
        }
        if self.layer != Layer::Certain && wanted.is_empty() {
            self.take_suggestions(at, target)?;
        }
        Ok(!wanted.is_empty())
    }

    fn take_suggestions(&mut self, at: usize, target: SketchId) -> Flow {
        let (link, occasion) = (self.links[at].demands[0], self.links[at].seed_reason);
        if self.nodes[target].status == Status::Failed {
            let is_own_doing = !self.nodes[target].key.refused.is_empty();
            return Err(if is_own_doing { Stop::Exhausted(occasion) } else { Stop::Obstacle(occasion) });
        }
        for number in 0..self.nodes[target].suggests.len() {
            let term = self.nodes[target].suggests[number];
            if self.reason(term).is_none() {
                let reason = self.choose(Choice::Accept { link, term }, occasion);
                self.add(term, reason)?;
            }
        }
        Ok(())
    }

    pub(super) fn asked_of_predecessor(&mut self) -> Vec<(Term, Reason)> {
        let link = &self.links[PREDECESSOR];
        let mut asked = link.fillers.to_vec();
        link.roles.iter().for_each(|&role| asked.extend(self.pushes.along(role, self.rules)));
        asked.retain(|&(term, _)| term != Term::TOP);
        asked
    }

    /// Has each successor carry what is not in its seed.
    pub(super) fn offer_pushes(&mut self) {
        for link in self.links.iter().filter(|link| link.weight > 0) {
            for (&role, target) in link.roles.iter().filter_map(|role| Some((role, link.target?))) {
                let pushed = self.pushes.along(role, self.rules);
                if !pushed.is_empty() {
                    self.nodes.offer(target, pushed.iter().map(|&(term, _)| term));
                }
            }
        }
    }
}
