//! Locality modules for reuse: the part of a consistent ontology that says all that it says about some names.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::locality::{Locality, Module};
use crate::{Axiom, Bound, Concept, Entity, Kind, Name, Ontology, RoleProperty, vocabulary};

/// Which locality a module is taken by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModuleKind {
    /// Holds what is above the seeds.
    Bottom,
    /// Holds what is below the seeds.
    Top,
    /// Each of the two in turn, until neither takes anything away.
    Star,
}

/// The positions of the module's axioms, in order.
pub fn module(axioms: &[Arc<Axiom>], seeds: &[Entity], kind: ModuleKind) -> Vec<usize> {
    let narrowed = |members: &[usize], locality| narrow(axioms, members, seeds, locality);
    let mut members: Vec<usize> = (0..axioms.len()).collect();
    match kind {
        ModuleKind::Bottom => narrowed(&members, Locality::Bottom),
        ModuleKind::Top => narrowed(&members, Locality::Top),
        ModuleKind::Star => loop {
            let fewer = narrowed(&narrowed(&members, Locality::Bottom), Locality::Top);
            if fewer.len() == members.len() {
                return fewer;
            }
            members = fewer;
        },
    }
}

/// The module within some of the axioms.
fn narrow(axioms: &[Arc<Axiom>], members: &[usize], seeds: &[Entity], locality: Locality) -> Vec<usize> {
    let is_equality = |&at: &usize| matches!(*axioms[at], Axiom::SameIndividuals(_) | Axiom::DifferentIndividuals(_));
    let (equalities, others): (Vec<usize>, Vec<usize>) = members.iter().copied().partition(is_equality);
    let mut ontology = Ontology::default();
    others.iter().for_each(|&at| _ = ontology.add(axioms[at].clone()));
    let found = Module::new(&ontology, locality, seeds.iter().copied(), |_| true);
    let mut kept: Vec<usize> = found.map(|number| others[number]).collect();

    // No equality is local. But those about other individuals matter only by how many elements they need.
    if has_room_for_strangers(kept.iter().map(|&at| &*axioms[at])) {
        let named = kept.iter().flat_map(|&at| axioms[at].individuals()).map(|it| it.name());
        let seeds = seeds.iter().filter(|it| it.kind == Kind::Individual).map(|it| it.name);
        kept.extend(connected(axioms, &equalities, named.chain(seeds).collect()));
    } else {
        kept.extend(equalities);
    }
    kept.sort_unstable();
    kept
}

/// The equalities that have one of the individuals, or one of another such equality.
fn connected(axioms: &[Arc<Axiom>], equalities: &[usize], mut pending: Vec<Name>) -> FxHashSet<usize> {
    let (mut mentions, mut found) = (FxHashMap::<Name, Vec<usize>>::default(), FxHashSet::default());
    for &at in equalities {
        axioms[at].for_each_entity(&mut |entity| mentions.entry(entity.name).or_default().push(at));
    }
    while let Some(individual) = pending.pop() {
        for at in mentions.remove(&individual).into_iter().flatten().filter(|&at| found.insert(at)) {
            axioms[at].for_each_entity(&mut |entity| pending.push(entity.name));
        }
    }
    found
}

/// Whether each model stays one when it gets more named elements. Without nominals they can be in a copy of it, and
/// otherwise the axioms must hold of an element that is in no concept and has no edges.
fn has_room_for_strangers<'a>(mut axioms: impl Iterator<Item = &'a Axiom> + Clone) -> bool {
    let sees_all = |axiom: &Axiom| {
        let has_top_role = axiom.roles().iter().any(|role| role.name == vocabulary::TOP_ROLE);
        has_top_role || matches!(axiom, Axiom::Key(..) | Axiom::UniqueNames)
    };
    let has_nominal = |axiom: &Axiom| {
        let mut concepts = axiom.concepts().into_iter().flat_map(Concept::subconcepts);
        concepts.any(|concept| matches!(concept, Concept::OneOf(_) | Concept::HasValue(..)))
    };
    !axioms.clone().any(sees_all) && (!axioms.clone().any(has_nominal) || axioms.all(holds_of_blank))
}

fn holds_of_blank(axiom: &Axiom) -> bool {
    let count = |concepts: &[Concept]| concepts.iter().filter(|it| has_blank(it)).count();
    match axiom {
        Axiom::SubConcept(sub, sup) => !has_blank(sub) || has_blank(sup),
        Axiom::EquivalentConcepts(all) => [0, all.len()].contains(&count(all)),
        Axiom::DisjointConcepts(all) => count(all) < 2,
        Axiom::Partition(whole, parts) => count(parts) == usize::from(*whole == vocabulary::THING),
        Axiom::RoleProperty(property, _) => *property != RoleProperty::Reflexive,
        _ => true,
    }
}

/// Whether an element that is in no named concept and has no edges is in this one.
fn has_blank(concept: &Concept) -> bool {
    match concept {
        Concept::Named(name) => *name == vocabulary::THING,
        Concept::And(all) => all.iter().all(has_blank),
        Concept::Or(all) => all.iter().any(has_blank),
        Concept::Not(operand) => !has_blank(operand),
        Concept::ForAll(..) | Concept::DataForAll(..) => true,
        Concept::Count(bound, number, ..) | Concept::DataCount(bound, number, ..) => {
            *bound == Bound::AtMost || *number == 0
        }
        _ => false,
    }
}
