//! For a role that chains imply, the automaton of the paths that imply it (Horrocks and Sattler, "Decidability of SHIQ
//! with complex role inclusion axioms", 2004). A transition on a role is taken along an edge of any of its sub-roles.
//! Every state costs one term for each filler, so automata are minimised, and made deterministic where that is smaller.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::regularity::{Recursion, inner_roles};
use super::roles::{RoleId, Roles};

/// Nested chains can double an automaton at each level.
const MAX_STATES: usize = 20_000;
const MAX_DEPTH: usize = 400;

/// State 0 is the initial one, and is never final.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Automaton {
    pub(super) states: Vec<State>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct State {
    pub(super) is_final: bool,
    pub(super) transitions: Vec<(RoleId, u32)>,
}

#[derive(Default)]
pub(super) struct Automata(FxHashMap<RoleId, Option<Arc<Automaton>>>);

impl Automata {
    /// None if it would be too large.
    pub(super) fn of(&mut self, roles: &Roles, role: RoleId) -> Option<Arc<Automaton>> {
        self.nested(roles, role, 0)
    }

    /// Forgets the automata of these roles, and returns them.
    pub(super) fn take(&mut self, roles: &FxHashSet<RoleId>) -> FxHashMap<RoleId, Option<Arc<Automaton>>> {
        self.0.extract_if(|role, _| roles.contains(role)).collect()
    }

    fn nested(&mut self, roles: &Roles, role: RoleId, depth: usize) -> Option<Arc<Automaton>> {
        if let Some(known) = self.0.get(&role) {
            return known.clone();
        }
        let draft = if depth < MAX_DEPTH { self.draft(roles, role, depth + 1) } else { None };
        let automaton = draft.map(|draft| Arc::new(draft.finish(roles)));
        self.0.insert(role, automaton.clone());
        automaton
    }

    fn draft(&mut self, roles: &Roles, role: RoleId, depth: usize) -> Option<Draft> {
        const START: u32 = 0;
        const END: u32 = 1;
        let mut draft = Draft { moves: vec![vec![(Some(role), END)], Vec::new()] };
        for sub in subs_to_embed(roles, role) {
            draft.embed(&*self.nested(roles, sub, depth)?, START, END);
        }
        for &sub in roles.subs(role).iter().filter(|&&sub| roles.is_sub(role, sub)) {
            for inclusion in roles.chains(sub) {
                let (recursion, inner) = inner_roles(roles, inclusion);
                let (mut from, to) = match recursion {
                    Recursion::None => (START, END),
                    Recursion::Left => (END, END),
                    Recursion::Right => (START, START),
                    Recursion::Transitive => (END, START),
                };
                for &step in inner {
                    let next = draft.add_state();
                    draft.embed(&*self.nested(roles, step, depth)?, from, next);
                    from = next;
                }
                draft.moves[from as usize].push((None, to));
                if draft.moves.len() > MAX_STATES {
                    return None;
                }
            }
        }
        Some(draft)
    }
}

/// The strict sub-roles whose chains give the role paths that it would not have otherwise.
fn subs_to_embed(roles: &Roles, role: RoleId) -> Vec<RoleId> {
    let (equivalent, strict): (Vec<RoleId>, Vec<RoleId>) =
        roles.subs(role).iter().partition(|&&sub| roles.is_sub(role, sub));
    let mut own_chains = equivalent.iter().flat_map(|&same| roles.chains(same));
    let is_transitive = own_chains.any(|inclusion| matches!(inner_roles(roles, inclusion).0, Recursion::Transitive));
    let is_implied = |chain: &[RoleId]| is_transitive && chain.iter().all(|&step| roles.is_sub(step, role));
    let adds_paths = |sub: &RoleId| roles.chains(*sub).any(|inclusion| !is_implied(&inclusion.chain));
    let wanted: Vec<RoleId> = strict.into_iter().filter(adds_paths).collect();
    let covers = |wide: RoleId, sub: RoleId| roles.is_sub(sub, wide) && (wide < sub || !roles.is_sub(wide, sub));
    wanted.iter().copied().filter(|&sub| !wanted.iter().any(|&wide| covers(wide, sub))).collect()
}

/// An automaton with empty moves, whose only final state is 1.
struct Draft {
    moves: Vec<Vec<(Option<RoleId>, u32)>>,
}

impl Draft {
    fn add_state(&mut self) -> u32 {
        self.moves.push(Vec::new());
        self.moves.len() as u32 - 1
    }

    fn embed(&mut self, inner: &Automaton, from: u32, to: u32) {
        let offset = self.moves.len() as u32;
        self.moves[from as usize].push((None, offset));
        for state in &inner.states {
            let moves = state.transitions.iter().map(|&(role, target)| (Some(role), offset + target));
            self.moves.push(moves.chain(state.is_final.then_some((None, to))).collect());
        }
    }

    fn finish(&self, roles: &Roles) -> Automaton {
        let apart = self.explore(usize::MAX, |all| all.iter().map(|&(role, to)| (role, vec![to])).collect());
        let apart = minimise(apart.unwrap_or_default(), roles);
        let together = self.explore(2 * apart.len() + 16, |transitions| {
            let mut labels: Vec<RoleId> = transitions.iter().map(|&(role, _)| role).collect();
            labels.sort_unstable();
            labels.dedup();
            let targets =
                |label| transitions.iter().filter(|&&(role, _)| roles.is_sub(label, role)).map(|&(_, to)| to).collect();
            labels.into_iter().map(|label| (label, targets(label))).collect()
        });
        let together = together.map(|states| minimise(states, roles));
        Automaton { states: together.filter(|states| states.len() <= apart.len()).unwrap_or(apart) }
    }

    /// The subset construction, with `group` deciding which targets of a set's transitions form the next sets.
    fn explore(
        &self,
        max_states: usize,
        group: impl Fn(&[(RoleId, u32)]) -> Vec<(RoleId, Vec<u32>)>,
    ) -> Option<Vec<State>> {
        let mut sets: IndexSet<Vec<u32>, FxBuildHasher> = [self.closure(vec![0])].into_iter().collect();
        let mut states = Vec::new();
        while let Some(set) = sets.get_index(states.len()) {
            let moves = set.iter().flat_map(|&state| &self.moves[state as usize]);
            let outgoing: Vec<_> = moves.filter_map(|&(role, to)| Some((role?, to))).collect();
            let is_final = set.contains(&1);
            let number = |(role, targets)| (role, sets.insert_full(self.closure(targets)).0 as u32);
            states.push(State { is_final, transitions: group(&outgoing).into_iter().map(number).collect() });
            if sets.len() > max_states {
                return None;
            }
        }
        Some(states)
    }

    fn closure(&self, states: Vec<u32>) -> Vec<u32> {
        let mut reached: IndexSet<u32, FxBuildHasher> = states.into_iter().collect();
        let mut next = 0;
        while let Some(&state) = reached.get_index(next) {
            reached.extend(self.moves[state as usize].iter().filter(|(role, _)| role.is_none()).map(|&(_, to)| to));
            next += 1;
        }
        let mut closure: Vec<u32> = reached.into_iter().collect();
        closure.sort_unstable();
        closure
    }
}

/// Merges the states that behave alike, and drops each transition that one on a super-role covers.
fn minimise(states: Vec<State>, roles: &Roles) -> Vec<State> {
    let mut class: Vec<u32> = states.iter().map(|state| u32::from(state.is_final)).collect();
    let mut count = 0;
    loop {
        let mut behaviours: IndexSet<(u32, Vec<(RoleId, u32)>), FxBuildHasher> = IndexSet::default();
        let refine = |(at, state): (usize, &State)| {
            let all: Vec<_> = state.transitions.iter().map(|&(role, to)| (role, class[to as usize])).collect();
            let covers = |(wide, wide_to): (RoleId, u32), (role, to): (RoleId, u32)| {
                wide_to == to && roles.is_sub(role, wide) && (wide < role || !roles.is_sub(wide, role))
            };
            let mut needed: Vec<_> =
                all.iter().copied().filter(|&t| !all.iter().any(|&wide| covers(wide, t))).collect();
            needed.sort_unstable();
            needed.dedup();
            behaviours.insert_full((class[at], needed)).0 as u32
        };
        let refined: Vec<u32> = states.iter().enumerate().map(refine).collect();
        // Classes are numbered by their first state, so once they are stable the numbers are too.
        if behaviours.len() == count {
            let mut merged: Vec<State> =
                behaviours.into_iter().map(|(_, transitions)| State { is_final: false, transitions }).collect();
            states.iter().zip(refined).for_each(|(state, class)| merged[class as usize].is_final = state.is_final);
            return merged;
        }
        (count, class) = (behaviours.len(), refined);
    }
}
