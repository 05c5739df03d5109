//! What the statements say outright about concept names: their parents, their definitions, and their use as domains.

use std::collections::BTreeMap;

use dlsp_reasoner::{Axiom, Concept, Name, Role, vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::output::StatementId;
use crate::source::resolve::Meaning;

/// What kind of statement gives a parent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// The statement is this subsumption and no more.
    Whole,
    /// An axiom that says more.
    Part,
    Expectation,
}

#[derive(Clone, Copy)]
pub(super) struct Parent {
    pub(super) name: Name,
    pub(super) statement: StatementId,
    pub(super) origin: Origin,
}

/// A conjunct `∀role.filler` in the definition of a concept.
#[derive(Clone, PartialEq)]
pub(super) struct Universal {
    pub(super) defined: Name,
    pub(super) role: Role,
    pub(super) filler: Concept,
    pub(super) definition: StatementId,
    /// Which side of the equivalence it is in.
    pub(super) side: usize,
}

#[derive(Default)]
pub(super) struct Stated {
    /// By the index of the name.
    parents: Vec<SmallVec<[Parent; 1]>>,
    /// How many definitions each name has.
    definitions: FxHashMap<Name, usize>,
    universals: BTreeMap<StatementId, Vec<Universal>>,
    /// The names in each `domain` and `range` statement.
    domains: FxHashMap<StatementId, Vec<Name>>,
}

impl Stated {
    /// `touch` hears of each name whose parents change.
    pub(super) fn add(&mut self, statement: StatementId, meaning: &Meaning, touch: &mut impl FnMut(Name)) {
        for_each_edge(meaning, &mut |sub, name, origin| {
            if self.parents.len() <= sub.index() {
                self.parents.resize(sub.index() + 1, SmallVec::new());
            }
            self.parents[sub.index()].push(Parent { name, statement, origin });
            touch(sub);
        });
        for axiom in meaning.axioms() {
            defined_by(axiom).for_each(|name| *self.definitions.entry(name).or_default() += 1);
            for universal in universals(statement, axiom) {
                self.universals.entry(statement).or_default().push(universal);
            }
            if let Some(concept) = domain_or_range(axiom) {
                self.domains.entry(statement).or_default().extend(concept.subconcepts().filter_map(Concept::as_name));
            }
        }
    }

    pub(super) fn remove(&mut self, statement: StatementId, meaning: &Meaning, touch: &mut impl FnMut(Name)) {
        for_each_edge(meaning, &mut |sub, _, _| {
            self.parents[sub.index()].retain(|parent| parent.statement != statement);
            touch(sub);
        });
        for name in meaning.axioms().iter().flat_map(|axiom| defined_by(axiom)) {
            self.definitions.entry(name).and_modify(|count| *count -= 1);
        }
        self.universals.remove(&statement);
        self.domains.remove(&statement);
    }

    /// Those that an `expect` gives are among them.
    pub(super) fn parents(&self, name: Name) -> &[Parent] {
        self.parents.get(name.index()).map_or(&[], |parents| parents)
    }

    /// The names with all that are stated or expected to be above one of them.
    pub(super) fn with_ancestors(&self, names: &[Name]) -> FxHashSet<Name> {
        let (mut found, mut pending) = (FxHashSet::from_iter(names.iter().copied()), names.to_vec());
        while let Some(name) = pending.pop() {
            pending.extend(self.parents(name).iter().map(|parent| parent.name).filter(|&name| found.insert(name)));
        }
        found
    }

    pub(super) fn is_defined(&self, name: Name) -> bool {
        self.definitions.get(&name).is_some_and(|&count| count > 0)
    }

    pub(super) fn universals(&self) -> impl Iterator<Item = &Universal> {
        self.universals.values().flatten()
    }

    pub(super) fn names_in_domains(&self) -> impl Iterator<Item = Name> {
        self.domains.values().flatten().copied()
    }
}

pub(super) fn domain_or_range(axiom: &Axiom) -> Option<&Concept> {
    match axiom {
        Axiom::RoleDomain(_, concept) | Axiom::RoleRange(_, concept) | Axiom::AttributeDomain(_, concept) => {
            Some(concept)
        }
        _ => None,
    }
}

fn for_each_edge(meaning: &Meaning, visit: &mut impl FnMut(Name, Name, Origin)) {
    let (axioms, part) = match meaning {
        Meaning::Expect(axiom) => (std::slice::from_ref(axiom), Origin::Expectation),
        _ => (meaning.axioms(), Origin::Part),
    };
    let mut include = |sub: &Concept, sup: &Concept, origin| {
        for sub in sub.disjuncts().filter_map(Concept::as_name) {
            let above =
                sup.conjuncts().filter_map(Concept::as_name).filter(|&sup| sup != sub && sup != vocabulary::THING);
            above.for_each(|sup| visit(sub, sup, origin));
        }
    };
    for axiom in axioms {
        match &**axiom {
            Axiom::SubConcept(sub @ Concept::Named(_), sup @ Concept::Named(_)) if part == Origin::Part => {
                include(sub, sup, Origin::Whole);
            }
            Axiom::SubConcept(sub, sup) => include(sub, sup, part),
            Axiom::EquivalentConcepts(sides) => {
                let Some(hub) = sides.iter().find(|side| side.as_name().is_some()).or(sides.first()) else { continue };
                for side in sides {
                    include(hub, side, part);
                    include(side, hub, part);
                }
            }
            Axiom::Partition(whole, parts) => parts.iter().for_each(|sub| include(sub, &Concept::Named(*whole), part)),
            _ => {}
        }
    }
}

/// An equivalence of names alone defines none of them.
fn defined_by(axiom: &Axiom) -> impl Iterator<Item = Name> {
    let (whole, sides) = match axiom {
        Axiom::Partition(whole, _) => (Some(*whole), &[][..]),
        Axiom::EquivalentConcepts(sides) if sides.iter().any(|side| side.as_name().is_none()) => (None, &sides[..]),
        _ => (None, &[][..]),
    };
    whole.into_iter().chain(sides.iter().filter_map(Concept::as_name))
}

fn universals(definition: StatementId, axiom: &Axiom) -> Vec<Universal> {
    let (Axiom::EquivalentConcepts(sides), Some(defined)) = (axiom, defined_by(axiom).next()) else {
        return Vec::new();
    };
    let conjuncts = sides.iter().enumerate().flat_map(|(side, concept)| concept.conjuncts().map(move |it| (side, it)));
    let universal = |(side, conjunct): (usize, &Concept)| match conjunct {
        Concept::ForAll(role, filler) => {
            Some(Universal { defined, role: *role, filler: (**filler).clone(), definition, side })
        }
        _ => None,
    };
    conjuncts.filter_map(universal).collect()
}
