//! The hierarchies of roles and of attributes. One model can refute many inclusions at once, so the candidates for a
//! role's subsumers are tested together, and halved only while some of them hold.

use super::Engine;
use super::hierarchy::{Hierarchy, Member, Subsumers, TOP};
use super::prover::Prover;
use crate::rules::{RoleId, Term};
use crate::{Budget, Interrupt, Kind, Name, Role, Taxonomy, vocabulary};

impl Engine {
    /// `universal` are those of the names that hold between all elements. The ontology must be consistent.
    pub(crate) fn classify_properties(
        &mut self,
        kind: Kind,
        names: &[Name],
        universal: &[Name],
        budget: &Budget,
    ) -> Result<Taxonomy, Interrupt> {
        let rules = &mut self.shared.rules;
        let (mut hierarchy, end, roles): (_, _, Vec<RoleId>) = if kind == Kind::Role {
            let roles = names.iter().map(|&name| rules.roles.role(Role::named(name))).collect();
            (Hierarchy::new(vocabulary::TOP_ROLE, vocabulary::BOTTOM_ROLE), rules.fresh_concept(), roles)
        } else {
            let roles = names.iter().map(|&name| rules.roles.attribute(name)).collect();
            (Hierarchy::new(vocabulary::TOP_ATTRIBUTE, vocabulary::BOTTOM_ATTRIBUTE), rules.fresh_values(), roles)
        };
        let reaches: Vec<Term> = roles.iter().map(|&role| rules.terms.exists(role, end)).collect();
        self.define(&reaches.iter().flat_map(|&term| [term, !term]).collect::<Vec<_>>());
        self.is_consistent(budget)?;
        let members: Vec<Member> = names.iter().map(|&name| hierarchy.add(name)).collect();
        let is_universal = |at: usize| universal.contains(&names[at]);
        let top: Vec<Member> =
            std::iter::once(TOP).chain((0..names.len()).filter(|&at| is_universal(at)).map(|at| members[at])).collect();
        let mut prover = Prover::new(&self.shared, &mut self.workbench, budget);
        for (at, &role) in roles.iter().enumerate() {
            if !prover.is_satisfiable(&[reaches[at]], &[])? {
                hierarchy.set(members[at], Subsumers::Unsatisfiable);
                continue;
            }
            let is_stated = |&other: &usize| self.shared.rules.roles.is_sub(role, roles[other]) || is_universal(other);
            let (mut found, candidates): (Vec<usize>, Vec<usize>) = (0..roles.len()).partition(is_stated);
            let mut groups = vec![&candidates[..]];
            while let Some(group) = groups.pop().filter(|group| !group.is_empty()) {
                let case: Vec<Term> = group.iter().map(|&other| !reaches[other]).chain([reaches[at]]).collect();
                match group {
                    _ if prover.find_model(&case, &[], |_, _| ())?.is_some() => {}
                    &[subsumer] => found.push(subsumer),
                    _ => groups.extend(group.chunks(group.len().div_ceil(2))),
                }
            }
            found.sort_unstable();
            let subsumers = std::iter::once(TOP).chain(found.into_iter().map(|other| members[other]));
            hierarchy.set(members[at], Subsumers::All(subsumers.collect()));
        }
        hierarchy.set(TOP, Subsumers::All(top.into()));
        Ok(hierarchy.taxonomy().clone())
    }
}
