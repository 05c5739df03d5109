//! The hierarchies of roles and of attributes. One model can refute many inclusions at once, so the candidates for a
//! role's subsumers are tested together, and halved only while some of them hold.

use std::cell::OnceCell;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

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
    /// Those with only their stated subsumers, of which a removal outside the role hierarchy takes none away.
    as_stated: FxHashSet<RoleId>,
    /// Those of them that have lost their trace to such a removal.
    bounded: Vec<RoleId>,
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
        (self.subsumers, self.as_stated, self.bounded, self.taxonomy) = Default::default();
    }

    pub(super) fn doubt(&mut self, role: RoleId, keeps_bounds: bool) {
        if keeps_bounds && self.as_stated.contains(&role) {
            self.bounded.push(role);
        } else if self.subsumers.remove(&role).is_some() {
            self.as_stated.remove(&role);
            self.taxonomy = None;
        }
    }

    /// Must come before an axiom is added.
    pub(super) fn drop_bounds(&mut self) {
        std::mem::take(&mut self.bounded).into_iter().for_each(|role| self.doubt(role, false));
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
        let Properties { subsumers: known, as_stated, .. } =
            if kind == Kind::Role { &mut self.roles } else { &mut self.attributes };
        let (rules, mut candidates) = (&self.shared.rules, None);
        let is_pruning = self.shared.optimisations.pruning_roles && kind == Kind::Role && !of_identity;
        let mut prover = Prover::new(&self.shared, &mut self.workbench, budget);
        for (role, start) in subjects {
            let Entry::Vacant(slot) = known.entry(role) else { continue };
            slot.insert(if prover.is_satisfiable(&[start], &[])? {
                let candidates = candidates.get_or_insert_with(|| Candidates::new(rules, &roles, end));
                let (stated, possible) = candidates.above(role, is_pruning && !prover.notes.footprint.has_individuals);
                let count = stated.len();
                let found = subsumers(&mut prover, start, &reaches, stated, &possible)?;
                as_stated.extend((found.len() == count).then_some(role));
                Some(found)
            } else {
                None
            });
            prover.finish_trace(Owner::Property(role));
        }
        Ok((names, roles))
    }
}

/// The roles that can be above another, by their positions.
struct Candidates<'a> {
    rules: &'a Rules,
    end: Term,
    positions: FxHashMap<RoleId, usize>,
    /// For a role, those that a chain with it as a step is stated to imply.
    implied: FxHashMap<RoleId, Vec<RoleId>>,
    inhabitable: OnceCell<BTreeSet<usize>>,
}

impl<'a> Candidates<'a> {
    fn new(rules: &'a Rules, roles: &[RoleId], end: Term) -> Self {
        let mut implied: FxHashMap<RoleId, Vec<RoleId>> = FxHashMap::default();
        for inclusion in rules.roles.inclusions().iter().filter(|inclusion| inclusion.chain.len() > 1) {
            inclusion.chain.iter().for_each(|&step| implied.entry(step).or_default().push(inclusion.sup));
        }
        Self { rules, end, positions: roles.iter().copied().zip(0..).collect(), implied, inhabitable: OnceCell::new() }
    }

    /// Those that are stated to be above the role, and the others that may be. `has_tree_model` says that an edge of the
    /// role has a model that reaches no individual.
    fn above(&self, role: RoleId, has_tree_model: bool) -> (Vec<usize>, Vec<usize>) {
        let supers = |role| self.rules.roles.supers(role).iter().filter_map(|sup| self.positions.get(sup).copied());
        let stated: BTreeSet<usize> = supers(role).collect();
        let possible = match has_tree_model.then(|| self.rules.sharing_an_edge_with(role)).flatten() {
            Some(edge) => self.across(edge),
            None => self.inhabitable().iter().copied().chain(supers(role.inverse())).collect(),
        };
        let possible = possible.difference(&stated).copied().collect();
        (stated.into_iter().collect(), possible)
    }

    /// In a tree, every path from a node to its child takes the edge between them. So only a role that one of the edge's
    /// roles helps to imply can join the two.
    fn across(&self, mut edge: Vec<RoleId>) -> BTreeSet<usize> {
        let mut reached = FxHashSet::default();
        while let Some(role) = edge.pop() {
            let new = self.rules.roles.supers(role).iter().filter(|&&sup| reached.insert(sup));
            edge.extend(new.filter_map(|sup| self.implied.get(sup)).flatten());
        }
        reached.iter().filter_map(|role| self.positions.get(role).copied()).collect()
    }

    /// A model has no pair in a simple role unless something makes an edge of a role below it, so thousands of roles that
    /// are merely declared need no test.
    fn inhabitable(&self) -> &BTreeSet<usize> {
        self.inhabitable.get_or_init(|| {
            let roles = &self.rules.roles;
            let edges = self.rules.edge_roles(self.end).into_iter().flat_map(|role| [role, role.inverse()]);
            let chained = self.positions.keys().filter(|&&role| !roles.is_simple(role));
            let inhabitable = edges.flat_map(|role| roles.supers(role)).chain(chained);
            inhabitable.filter_map(|role| self.positions.get(role).copied()).collect()
        })
    }
}

/// Adds to `found` the candidates whose term in `reaches` follows from `start`.
fn subsumers(
    prover: &mut Prover<'_>,
    start: Term,
    reaches: &[Term],
    mut found: Vec<usize>,
    candidates: &[usize],
) -> Result<Vec<usize>, Interrupt> {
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
    Ok(found)
}
