//! The hierarchies of roles and of attributes. One model can refute many inclusions at once, so the candidates for a
//! role's subsumers are tested together, and halved only while some of them hold.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::Engine;
use super::hierarchy::{Hierarchy, Member, Subsumers, TOP};
use super::prover::Prover;
use crate::rules::{RoleId, Rules, Term};
use crate::traces::Owner;
use crate::{Budget, Interrupt, Kind, Name, Role, Taxonomy, vocabulary};

/// The roles, or the attributes, and what is known of their hierarchy.
#[derive(Default)]
pub(super) struct Properties {
    /// Without the top and the bottom.
    mentions: BTreeMap<Name, u32>,
    /// The positions of each one's subsumers among the names; none if it is empty.
    subsumers: FxHashMap<RoleId, Option<Vec<usize>>>,
    /// With the universal roles that it was built for.
    taxonomy: Option<(Vec<Name>, Taxonomy)>,
}

/// Stands for the identity relation, whose subsumers are the reflexive roles.
const IDENTITY: RoleId = RoleId::TO_HUB;

impl Properties {
    pub(super) fn count_mention(&mut self, name: Name, change: i32) {
        use vocabulary::{BOTTOM_ATTRIBUTE, BOTTOM_ROLE, TOP_ATTRIBUTE, TOP_ROLE};
        if [TOP_ROLE, BOTTOM_ROLE, TOP_ATTRIBUTE, BOTTOM_ATTRIBUTE].contains(&name) {
            return;
        }
        let count = self.mentions.entry(name).or_default();
        let before = std::mem::replace(count, count.saturating_add_signed(change));
        if *count == 0 {
            self.mentions.remove(&name);
        } else if before > 0 {
            return;
        }
        self.doubt_all();
    }

    pub(super) fn doubt_all(&mut self) {
        (self.subsumers, self.taxonomy) = Default::default();
    }

    pub(super) fn doubt(&mut self, role: RoleId) {
        if self.subsumers.remove(&role).is_some() {
            self.taxonomy = None;
        }
    }
}

impl Engine {
    /// The roles that may hold between all elements.
    pub(crate) fn candidates_for_top_role(&mut self, budget: &Budget) -> Result<Vec<Name>, Interrupt> {
        // Without nominals two copies of a model are a model too, and no role leads from one to the other.
        if !self.is_consistent(budget)? || !self.shared.rules.has_nominals {
            return Ok(Vec::new());
        }
        let (names, _) = self.find_subsumers(Kind::Role, true, budget)?;
        Ok(self.roles.subsumers[&IDENTITY].iter().flatten().map(|&at| names[at]).collect())
    }

    /// `universal` are those of the names that hold between all elements.
    pub(crate) fn classify_properties(
        &mut self,
        kind: Kind,
        universal: Vec<Name>,
        budget: &Budget,
    ) -> Result<Taxonomy, Interrupt> {
        let (top, bottom) = match kind {
            Kind::Role => (vocabulary::TOP_ROLE, vocabulary::BOTTOM_ROLE),
            _ => (vocabulary::TOP_ATTRIBUTE, vocabulary::BOTTOM_ATTRIBUTE),
        };
        if !self.is_consistent(budget)? {
            return Ok(Taxonomy::new(top, bottom));
        }
        if let Some((_, taxonomy)) = self.properties(kind).taxonomy.as_ref().filter(|(then, _)| *then == universal) {
            return Ok(taxonomy.clone());
        }
        let (names, roles) = self.find_subsumers(kind, false, budget)?;
        let (mut hierarchy, properties) = (Hierarchy::new(top, bottom), self.properties(kind));
        let members: Vec<Member> = names.iter().map(|&name| hierarchy.add(name)).collect();
        let everywhere = names.iter().zip(&members).filter(|(name, _)| universal.contains(name)).map(|(_, &m)| m);
        hierarchy.set(TOP, Subsumers::All(std::iter::once(TOP).chain(everywhere).collect()));
        for (role, &member) in roles.iter().zip(&members) {
            let listed = |found: &Vec<usize>| std::iter::once(TOP).chain(found.iter().map(|&at| members[at])).collect();
            hierarchy.set(
                member,
                properties.subsumers[role].as_ref().map(listed).map_or(Subsumers::Unsatisfiable, Subsumers::All),
            );
        }
        Ok(properties.taxonomy.insert((universal, hierarchy.taxonomy().clone())).1.clone())
    }

    fn properties(&mut self, kind: Kind) -> &mut Properties {
        if kind == Kind::Role { &mut self.roles } else { &mut self.attributes }
    }

    /// Finds the subsumers that are not known, of the identity or else of every name. Returns the names and their ids.
    fn find_subsumers(
        &mut self,
        kind: Kind,
        of_identity: bool,
        budget: &Budget,
    ) -> Result<(Vec<Name>, Vec<RoleId>), Interrupt> {
        let names: Vec<Name> = self.properties(kind).mentions.keys().copied().collect();
        let rules = &mut self.shared.rules;
        let (end, roles): (Term, Vec<RoleId>) = match kind {
            Kind::Role => {
                (rules.fresh_concept(), names.iter().map(|&name| rules.roles.role(Role::named(name))).collect())
            }
            _ => (rules.fresh_values(), names.iter().map(|&name| rules.roles.attribute(name)).collect()),
        };
        let reaches: Vec<Term> = roles.iter().map(|&role| rules.terms.exists(role, end)).collect();
        self.define(&reaches.iter().flat_map(|&term| [term, !term]).collect::<Vec<_>>());
        let subjects =
            if of_identity { vec![(IDENTITY, end)] } else { roles.iter().copied().zip(reaches.clone()).collect() };
        let known = if kind == Kind::Role { &mut self.roles.subsumers } else { &mut self.attributes.subsumers };
        let (rules, mut candidates) = (&self.shared.rules, None);
        let mut prover = Prover::new(&self.shared, &mut self.workbench, budget);
        for (role, start) in subjects {
            if let Entry::Vacant(slot) = known.entry(role) {
                let candidates = candidates.get_or_insert_with(|| Candidates::new(rules, &roles, end));
                let (stated, possible) = candidates.above(role, rules);
                slot.insert(subsumers(&mut prover, start, &reaches, stated, &possible)?);
                prover.finish_trace(Owner::Property(role));
            }
        }
        Ok((names, roles))
    }
}

/// The roles that can be above another, by their positions. A model has no pair in a simple role unless something makes
/// an edge of a role below it, so thousands of roles that are merely declared need no test.
struct Candidates {
    positions: FxHashMap<RoleId, usize>,
    inhabitable: BTreeSet<usize>,
}

impl Candidates {
    fn new(rules: &Rules, roles: &[RoleId], end: Term) -> Self {
        let positions: FxHashMap<RoleId, usize> = roles.iter().copied().zip(0..).collect();
        let edges = rules.edge_roles(end).into_iter().flat_map(|role| [role, role.inverse()]);
        let chained = roles.iter().filter(|&&role| !rules.roles.is_simple(role));
        let inhabitable = edges.flat_map(|role| rules.roles.supers(role)).chain(chained);
        Self { inhabitable: inhabitable.filter_map(|role| positions.get(role).copied()).collect(), positions }
    }

    /// Those that are stated to be above the role, and the others that may be.
    fn above(&self, role: RoleId, rules: &Rules) -> (Vec<usize>, Vec<usize>) {
        let supers = |role| rules.roles.supers(role).iter().filter_map(|sup| self.positions.get(sup).copied());
        let stated: BTreeSet<usize> = supers(role).collect();
        let by_inverse = supers(role.inverse()).filter(|at| !self.inhabitable.contains(at));
        let possible = self.inhabitable.iter().copied().chain(by_inverse).filter(|at| !stated.contains(at)).collect();
        (stated.into_iter().collect(), possible)
    }
}

/// Adds to `found` the candidates whose term in `reaches` follows from `start`. None if `start` is unsatisfiable.
fn subsumers(
    prover: &mut Prover<'_>,
    start: Term,
    reaches: &[Term],
    mut found: Vec<usize>,
    candidates: &[usize],
) -> Result<Option<Vec<usize>>, Interrupt> {
    if !prover.is_satisfiable(&[start], &[])? {
        return Ok(None);
    }
    let mut groups = vec![candidates];
    while let Some(group) = groups.pop().filter(|group| !group.is_empty()) {
        let case: Vec<Term> = group.iter().map(|&other| !reaches[other]).chain([start]).collect();
        match group {
            _ if prover.find_model(&case, &[], |_, _| ())?.is_some() => {}
            &[subsumer] => found.push(subsumer),
            _ => groups.extend(group.chunks(group.len().div_ceil(2))),
        }
    }
    found.sort_unstable();
    Ok(Some(found))
}
