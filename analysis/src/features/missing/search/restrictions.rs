//! Ways to meet a restriction, from the successors that the subject is known to have.

use dlsp_reasoner::{Axiom, Bound, Concept, Order, Role, RoleProperty};
use indexmap::IndexSet;

use super::Search;
use super::profile::Profile;
use crate::features::missing::candidate::{Candidate, Cause, both, detour};
use crate::features::missing::goal::{any_of, complement, demanded, individual, pairs, statement};

/// How many successors along one role are tried, closed over or told apart.
const MOST_SUCCESSORS: usize = 12;

impl Search<'_> {
    /// The fillers of the successors along a role, without those that only repeat another less exactly.
    fn fillers(&mut self, profile: &Profile, role: Role) -> Vec<Concept> {
        let along = profile.successors().filter(|(own, _)| self.known.is_subrole(*own, role));
        let all: IndexSet<Concept> = along.map(|(_, filler)| filler).take(4 * MOST_SUCCESSORS).collect();
        let mut kept: Vec<Concept> = Vec::new();
        for filler in all {
            let is_individual = individual(&filler).is_some();
            if is_individual || !kept.iter().any(|other| self.holds(other, &filler)) {
                kept.retain(|other| individual(other).is_some() || !self.holds(&filler, other));
                kept.push(filler);
            }
        }
        kept
    }

    /// The fillers of the universal restrictions that bind the successors along a role.
    pub(super) fn allowed(&mut self, profile: &Profile, role: Role) -> Vec<Concept> {
        let filler = |(restriction, _): &(Concept, _)| match restriction {
            Concept::ForAll(own, filler) if self.known.is_subrole(role, *own) => Some((**filler).clone()),
            _ => None,
        };
        profile.restrictions.iter().filter_map(filler).collect()
    }

    /// The candidates for `sub ⊑ ∃role.filler`.
    pub(super) fn ways_to_some(&mut self, sub: &Concept, role: Role, filler: &Concept, depth: u8) -> Vec<Candidate> {
        let profile = self.profile(sub);
        let successors = self.fillers(&profile, role);
        let mut found = self.missing_links(sub, role, filler);
        // The more successors there are, the less likely is each to be the one that was meant.
        let choice = 1.0 + (successors.len() as f32).ln_1p();
        for successor in successors.iter().take(MOST_SUCCESSORS).filter(|_| individual(filler).is_none()) {
            found.extend(self.ways_by_choice(successor, filler, depth, choice));
        }
        found.extend(self.through_chains(&profile, role, filler, depth));
        found.extend(
            filler
                .as_name()
                .filter(|_| !successors.is_empty())
                .and_then(|it| self.first_domain(role.inverse(), it, 4.0)),
        );
        // `only` without `some`: what a closure axiom lists was meant to be there.
        for allowed in self.allowed(&profile, role) {
            for case in allowed.disjuncts().take(MOST_SUCCESSORS) {
                if self.holds(case, filler) {
                    let restriction = self.own_statement(sub, &Concept::exists(role, case.clone()), -3.0);
                    found.extend(detour(Vec::from_iter(restriction), 0.0));
                }
            }
        }
        found
    }

    /// Where the subject has the first link of a stated chain of two, its successor may lack the second.
    fn through_chains(&mut self, profile: &Profile, role: Role, filler: &Concept, depth: u8) -> Vec<Candidate> {
        let mut found = Vec::new();
        for chain in &self.known.role(role.name).chains {
            let (&[first, second], false) = (&chain[..], role.is_inverse) else { continue };
            let rest = Concept::exists(second, filler.clone());
            for successor in self.fillers(profile, first).iter().take(MOST_SUCCESSORS / 4) {
                found.extend(self.ways_by_choice(successor, &rest, depth.min(1), 2.0));
            }
        }
        found
    }

    /// That `sub` has no other successors than these. A concept that gives it all of them is closed in its place.
    fn closures(&mut self, sub: &Concept, role: Role, fillers: &[Concept]) -> Vec<Candidate> {
        if fillers.is_empty() || fillers.len() > MOST_SUCCESSORS || fillers.contains(&Concept::TOP) {
            return Vec::new();
        }
        let (profile, only) = (self.profile(sub), Concept::for_all(role, any_of(fillers.to_vec())));
        let gives = |(restriction, _): &&(Concept, _)| demanded(restriction).is_some_and(|it| fillers.contains(&it.1));
        let origins: IndexSet<_> = profile.restrictions.iter().filter(gives).map(|(_, origin)| *origin).collect();
        let origin = origins.first().copied().flatten().filter(|_| origins.len() == 1).map(Concept::Named);
        let is_statable = sub.as_name().is_some() || individual(sub).is_some();
        let subjects = is_statable.then(|| sub.clone()).into_iter().chain(origin.filter(|it| it != sub));
        subjects.map(|subject| Candidate::guess(statement(&subject, &only), Cause::Closure, 0.0)).collect()
    }

    /// The candidates for `sub ⊑ ∀role.filler`.
    pub(super) fn ways_to_only(&mut self, sub: &Concept, role: Role, filler: &Concept, depth: u8) -> Vec<Candidate> {
        let profile = self.profile(sub);
        let (successors, allowed) = (self.fillers(&profile, role), self.allowed(&profile, role));
        let mut found = Vec::new();
        for allowed in allowed.iter().take(MOST_SUCCESSORS) {
            found.extend(self.ways_by_choice(allowed, filler, depth, 0.0));
        }
        let mut closures = self.closures(sub, role, &successors);
        if successors.len() == 1 {
            closures.extend(detour(vec![functional(role)], 5.0));
        }
        if !closures.is_empty() {
            let fitting = self.ways_to_all(successors.into_iter().map(|it| (it, filler.clone())).collect(), depth);
            found.extend(both(&closures, &fitting));
        }
        found.extend(filler.as_name().and_then(|it| self.first_domain(role.inverse(), it, 3.0)));
        found
    }

    /// The candidates for `sub ⊑ ≤number role.filler`.
    pub(super) fn ways_to_few(
        &mut self,
        sub: &Concept,
        number: u32,
        role: Role,
        filler: &Concept,
        depth: u8,
    ) -> Vec<Candidate> {
        if number == 0 {
            return self.ways_to_only(sub, role, &complement(filler), depth);
        }
        let profile = self.profile(sub);
        let mut successors = self.fillers(&profile, role);
        successors.retain(|it| individual(it).is_some());
        let mut found = self.closures(sub, role, &successors);
        found.extend((number == 1).then(|| functional(role)));
        found
    }

    /// The candidates for `sub ⊑ ≥number role.filler`, where the number is at least two.
    pub(super) fn ways_to_many(
        &mut self,
        sub: &Concept,
        number: u32,
        role: Role,
        filler: &Concept,
        depth: u8,
    ) -> Vec<Candidate> {
        let (profile, mut found) = (self.profile(sub), Vec::new());
        for (restriction, _) in &profile.restrictions {
            if let Concept::Count(Bound::AtLeast | Bound::Exactly, stated, own, kind) = restriction
                && *stated >= number
                && self.known.is_subrole(*own, role)
            {
                found.extend(self.ways_by_choice(kind, filler, depth, 0.5));
            }
        }
        let mut chosen = self.fillers(&profile, role);
        chosen.order_by_cached_key(|it| (!self.holds(it, filler), individual(it).is_none()));
        if chosen.len() < number as usize {
            return found;
        }
        chosen.truncate(number as usize);
        let apart = match chosen.iter().map(individual).collect() {
            Some(all) => vec![Candidate::guess(Axiom::DifferentIndividuals(all), Cause::Difference, 0.0)],
            None => self.ways_to_all(pairs(&chosen).map(|(one, two)| (one.clone(), complement(two))).collect(), 1),
        };
        let fitting = self.ways_to_all(chosen.into_iter().map(|it| (it, filler.clone())).collect(), depth);
        found.extend(detour(both(&apart, &fitting), 0.0));
        found
    }
}

pub(super) fn functional(role: Role) -> Candidate {
    let property = if role.is_inverse { RoleProperty::InverseFunctional } else { RoleProperty::Functional };
    Candidate::guess(Axiom::RoleProperty(property, Role::named(role.name)), Cause::Functionality, 0.0)
}
