//! Works back from a goal, through definitions and restrictions, to the axioms that would make it follow. What it gives
//! is not verified.

mod concepts;
mod nearby;
mod profile;
mod restrictions;
mod roles;
mod rules;

use std::rc::Rc;

use dlsp_reasoner::{Axiom, Bound, Concept, Name, Realisation, Taxonomy};
use rustc_hash::FxHashMap;

use self::profile::Profile;
use super::candidate::{Candidate, both, detour, likeliest};
use super::goal::{Inclusion, all_of, demanded, inclusions, individual, nominal};
use super::knowledge::Knowledge;
use crate::ontology::snapshot::Snapshot;

/// How many definitions and restrictions deep the goal is taken apart.
const DEPTH: u8 = 6;
/// Only so many subgoals are taken apart along a choice. The parts that the goal itself has always are.
const MOST_SUBGOALS: usize = 400;
/// Of more parts that are missing, each is not mended by itself.
const MOST_PARTS: usize = 6;

pub(super) struct Search<'a> {
    pub(super) known: Knowledge<'a>,
    snapshot: &'a Snapshot,
    taxonomy: &'a Taxonomy,
    types: Option<&'a Realisation>,
    profiles: FxHashMap<Concept, Rc<Profile>>,
    words: FxHashMap<Name, Rc<[String]>>,
    /// With the depth that was left. A subgoal that is being worked on has no candidates, which ends cycles.
    solved: FxHashMap<Inclusion, (u8, Vec<Candidate>)>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        known: Knowledge<'a>,
        snapshot: &'a Snapshot,
        taxonomy: &'a Taxonomy,
        types: Option<&'a Realisation>,
    ) -> Self {
        let (profiles, words, solved) = Default::default();
        Self { known, snapshot, taxonomy, types, profiles, words, solved }
    }

    /// The likeliest first.
    pub(super) fn candidates(&mut self, goal: &Axiom) -> Vec<Candidate> {
        let parts = inclusions(goal);
        let mut found = match *goal {
            Axiom::SubRole(sub, sup) => self.role_bridges(sub, sup),
            _ => self.ways_to_all(parts.into_iter().map(|it| (it.sub, it.sup)).collect(), DEPTH),
        };
        found.extend(self.nearby_guesses(goal));
        found.retain(|candidate| !candidate.pieces.is_empty());
        likeliest(found)
    }

    fn holds(&mut self, sub: &Concept, sup: &Concept) -> bool {
        match (sub, sup) {
            (&Concept::Named(sub), &Concept::Named(sup)) => self.taxonomy.is_subsumed(sub, sup),
            _ => self.known.follows(sub, sup),
        }
    }

    /// The candidates for `sub ⊑ sup`.
    fn ways(&mut self, sub: &Concept, sup: &Concept, depth: u8) -> Vec<Candidate> {
        self.known.interrupt = self.known.interrupt.or(self.known.budget.check().err());
        if self.known.interrupt.is_some() {
            return Vec::new();
        } else if self.holds(sub, sup) {
            return vec![Candidate::default()];
        }
        let goal = Inclusion { sub: sub.clone(), sup: sup.clone() };
        if let Some((_, found)) = self.solved.get(&goal).filter(|(earlier, _)| *earlier >= depth) {
            return found.clone();
        }
        self.solved.insert(goal.clone(), (u8::MAX, Vec::new()));
        let mut found = if matches!(sup, Concept::And(_)) { Vec::new() } else { self.statements(sub, sup) };
        if let Some(depth) = depth.checked_sub(1) {
            found.extend(self.by_parts(sub, sup, depth));
            found.extend(self.by_cases(sub, sup, depth));
            found.extend(individual(sub).into_iter().flat_map(|subject| self.by_rules(subject, sup, depth)));
        }
        let found = likeliest(found);
        self.solved.insert(goal, (depth, found.clone()));
        found
    }

    /// [`Self::ways`] for one of several choices, which costs something, and is left out once the search has grown large.
    fn ways_by_choice(&mut self, sub: &Concept, sup: &Concept, depth: u8, cost: f32) -> Vec<Candidate> {
        if self.solved.len() > MOST_SUBGOALS { Vec::new() } else { detour(self.ways(sub, sup, depth), cost) }
    }

    fn ways_to_all(&mut self, mut goals: Vec<(Concept, Concept)>, depth: u8) -> Vec<Candidate> {
        goals.retain(|(sub, sup)| !self.holds(sub, sup));
        if goals.len() > MOST_PARTS {
            return Vec::new();
        }
        goals.iter().fold(vec![Candidate::default()], |so_far, (sub, sup)| both(&so_far, &self.ways(sub, sup, depth)))
    }

    /// Takes `sup` apart.
    fn by_parts(&mut self, sub: &Concept, sup: &Concept, depth: u8) -> Vec<Candidate> {
        match sup {
            _ if *sup == Concept::BOTTOM => self.ways_to_empty(sub, depth),
            &Concept::Named(name) => self.ways_into(sub, name, depth),
            Concept::And(_) => {
                let missing: Vec<Concept> = sup.conjuncts().filter(|it| !self.holds(sub, it)).cloned().collect();
                // A conjunction is no step down.
                let mut found =
                    self.ways_to_all(missing.iter().map(|it| (sub.clone(), it.clone())).collect(), depth + 1);
                if missing.len() > 2 {
                    found.extend(self.own_statement(sub, &all_of(missing), 12.0));
                }
                found
            }
            Concept::Or(_) => {
                let mut found = self.coverings(sub, sup);
                let choice = 1.5 * (sup.disjuncts().count() as f32).ln();
                sup.disjuncts().for_each(|it| found.extend(self.ways_by_choice(sub, it, depth, choice)));
                found
            }
            Concept::Not(other) => self.ways_out_of(sub, other, depth),
            Concept::ForAll(role, filler) => self.ways_to_only(sub, *role, filler, depth),
            Concept::Count(Bound::Exactly, number, role, filler) => {
                let half = |bound| (sub.clone(), Concept::Count(bound, *number, *role, filler.clone()));
                self.ways_to_all(vec![half(Bound::AtLeast), half(Bound::AtMost)], depth)
            }
            Concept::Count(Bound::AtMost, number, role, filler) => self.ways_to_few(sub, *number, *role, filler, depth),
            Concept::Count(_, number @ 2.., role, filler) => self.ways_to_many(sub, *number, *role, filler, depth),
            _ => demanded(sup).map(|(role, filler)| self.ways_to_some(sub, role, &filler, depth)).unwrap_or_default(),
        }
    }

    /// Takes `sub` apart: it is a disjunction, or is under one of which some case already holds.
    fn by_cases(&mut self, sub: &Concept, sup: &Concept, depth: u8) -> Vec<Candidate> {
        let goals = |union: &Concept| -> Vec<(Concept, Concept)> {
            match union {
                Concept::Or(_) => union.disjuncts().map(|case| (case.clone(), sup.clone())).collect(),
                Concept::OneOf(all) if all.len() > 1 => all.iter().map(|&it| (nominal(it), sup.clone())).collect(),
                _ => Vec::new(),
            }
        };
        if !goals(sub).is_empty() {
            return self.ways_to_all(goals(sub), depth + 1);
        }
        let mut found = Vec::new();
        for cases in self.profile(sub).restrictions.iter().map(|(restriction, _)| goals(restriction)) {
            if self.solved.len() <= MOST_SUBGOALS && cases.iter().any(|(case, sup)| self.holds(case, sup)) {
                found.extend(detour(self.ways_to_all(cases, depth.min(1)), 0.5));
            }
        }
        found
    }
}
