//! Edits to densely cyclic ontologies, where consequences hold each other up and a deletion must still remove them.

use std::sync::Arc;

use dlsp_reasoner::{Axiom, AxiomId, Bound, Budget, Concept, Individual, Name, Names, Reasoner, Role, RoleProperty};

use crate::case::optimisations;
use crate::harness::seeds;
use crate::random::Random;

fn hierarchy(reasoner: &mut Reasoner) -> Vec<(Name, Name, Vec<Name>)> {
    let classification = reasoner.classify(&Budget::default());
    assert_eq!(classification.interrupt, None);
    let taxonomy = classification.taxonomy;
    let realisation = reasoner.realise(&Budget::default());
    let types = realisation.individuals().map(|name| (name, name, realisation.types(name).to_vec()));
    let parents = taxonomy.names().map(|name| (name, taxonomy.leader(name), taxonomy.parents(name).to_vec()));
    let mut all: Vec<_> = parents.chain(types).collect();
    all.sort_unstable();
    all
}

fn names<const N: usize>() -> [Name; N] {
    let mut names = Names::default();
    std::array::from_fn(|number| names.intern(&format!("urn:test:{number}")))
}

#[test]
fn concepts_on_a_cycle_recover_when_the_cause_of_their_clash_goes() {
    let [a, b, c, r] = names();
    let needs =
        |sub, filler| Axiom::SubConcept(Concept::Named(sub), Concept::exists(Role::named(r), Concept::Named(filler)));
    for axioms in [[needs(a, b), needs(b, a), needs(a, c)], [needs(a, c), needs(a, b), needs(b, a)]] {
        let mut reasoner: Reasoner = axioms.into_iter().map(Arc::new).collect();
        let before = hierarchy(&mut reasoner);
        let cause = reasoner.add(Arc::new(Axiom::SubConcept(Concept::Named(c), Concept::BOTTOM)));
        assert_eq!(reasoner.classify(&Budget::default()).taxonomy.unsatisfiable(), [a, b, c]);
        reasoner.remove(cause);
        assert_eq!(hierarchy(&mut reasoner), before);
    }
}

/// With `is_light`, only what EL has.
fn axiom(random: &mut Random, concepts: &[Name], roles: &[Name], is_light: bool) -> Axiom {
    let [a, b, c] = [(); 3].map(|()| Concept::Named(concepts[random.below(concepts.len())]));
    let role = Role { name: roles[random.below(roles.len())], is_inverse: !is_light && random.below(3) == 0 };
    if random.below(8) == 0 {
        // Inclusions only go up in the order of the roles, which keeps the chains regular.
        let (lower, upper) = (Role { name: roles[random.between(1, 2)], ..role }, Role::named(roles[0]));
        return match random.below(6) {
            5 => Axiom::SubRoleChain([upper, lower].into(), upper),
            0 => Axiom::SubRole(lower, upper),
            1 => Axiom::SubRole(Role { name: roles[2], ..role }, Role::named(roles[1])),
            2 => Axiom::SubRoleChain([lower, upper].into(), upper),
            3 => Axiom::SubRoleChain([lower, lower].into(), upper),
            _ => Axiom::RoleProperty(RoleProperty::Transitive, upper),
        };
    }
    match random.below(if is_light { 20 } else { 26 }) {
        0..=6 => Axiom::SubConcept(a, Concept::exists(role, b)),
        7..=10 => Axiom::SubConcept(Concept::exists(role, a), b),
        11..=13 => Axiom::EquivalentConcepts([a, Concept::and([b, Concept::exists(role, c)])].into()),
        14..=15 => Axiom::SubConcept(a, b),
        16..=17 => Axiom::SubConcept(Concept::and([a, b]), c),
        18 => Axiom::DisjointConcepts([a, b].into()),
        19 => Axiom::RoleRange(role, a),
        20..=22 => Axiom::SubConcept(a, Concept::for_all(role, b)),
        23 => Axiom::SubConcept(a, Concept::or([b, c])),
        _ => Axiom::SubConcept(
            a,
            Concept::Count(Bound::AtMost, 1, Role { name: roles[2], ..role }, Box::new(Concept::TOP)),
        ),
    }
}

/// An assertion, or now and then an axiom that leads to an individual.
fn fact(random: &mut Random, concepts: &[Name], roles: &[Name], individuals: &[Name]) -> Axiom {
    let [a, b] = [(); 2].map(|()| Individual::Named(individuals[random.below(individuals.len())]));
    let concept = Concept::Named(concepts[random.below(concepts.len())]);
    let role = Role::named(roles[random.below(roles.len())]);
    match random.below(12) {
        0 => Axiom::SubConcept(concept, Concept::HasValue(role, a)),
        1..=6 => Axiom::ConceptAssertion(concept, a),
        _ => Axiom::RoleAssertion(role, a, b),
    }
}

#[test]
fn a_new_range_reaches_the_predecessor_that_a_functional_role_makes_the_successor() {
    let [a, b, c, r, s, t] = names();
    let needs = |sub, role, filler| Axiom::SubConcept(Concept::Named(sub), Concept::exists(Role::named(role), filler));
    let axioms = [
        needs(a, r, Concept::Named(b)),
        needs(b, s, Concept::TOP),
        Axiom::SubRole(Role::named(r).inverse(), Role::named(t)),
        Axiom::SubRole(Role::named(s), Role::named(t)),
        Axiom::RoleProperty(RoleProperty::Functional, Role::named(t)),
    ];
    let mut reasoner: Reasoner = axioms.into_iter().map(Arc::new).collect();
    let before = hierarchy(&mut reasoner);
    let range = reasoner.add(Arc::new(Axiom::RoleRange(Role::named(s), Concept::Named(c))));
    assert_eq!(reasoner.classify(&Budget::default()).taxonomy.parents(a), [c]);
    reasoner.remove(range);
    assert_eq!(hierarchy(&mut reasoner), before);
}

#[test]
fn a_range_that_comes_back_after_its_role_has_changed_applies_again() {
    let [a, b, c, d, r, s, t, u, others @ ..] = names::<30>();
    let (role, named) = (Role::named, Concept::Named);
    let chain = |first, second| Axiom::SubRoleChain([role(first), role(second)].into(), role(r));
    let axioms = [
        Axiom::SubConcept(named(a), Concept::exists(role(r), named(b))),
        Axiom::SubConcept(Concept::exists(role(r), named(c)), named(d)),
        chain(s, s),
        chain(r, t),
    ];
    // In a tiny ontology, what an edit leaves behind is dropped at once.
    let bulk =
        others.windows(2).map(|pair| Axiom::SubConcept(named(pair[0]), Concept::exists(role(t), named(pair[1]))));
    let mut reasoner: Reasoner = axioms.into_iter().chain(bulk).map(Arc::new).collect();
    let range = Arc::new(Axiom::RoleRange(role(r), named(c)));
    let is_below = |reasoner: &mut Reasoner| reasoner.classify(&Budget::default()).taxonomy.is_subsumed(a, d);
    let first = reasoner.add(range.clone());
    assert!(is_below(&mut reasoner));
    reasoner.remove(first);
    assert!(!is_below(&mut reasoner));
    reasoner.add(Arc::new(Axiom::SubRole(role(u), role(r))));
    assert!(!is_below(&mut reasoner));
    reasoner.add(range);
    assert!(is_below(&mut reasoner));
}

#[test]
fn edits_to_cyclic_ontologies_give_a_fresh_reasoners_hierarchy() {
    let all: [Name; 20] = names();
    let (roles, concepts, individuals) = (&all[..3], &all[3..15], &all[15..]);
    for seed in seeds(60) {
        let mut optimisations = optimisations(seed / 2);
        (optimisations.revising, optimisations.late_mending) = (seed % 7 > 0, seed % 11 == 0);
        let (mut random, mut reasoner) = (Random(seed), Reasoner::with_optimisations(optimisations));
        let transitive = Axiom::RoleProperty(RoleProperty::Transitive, Role::named(roles[0]));
        let mut present: Vec<AxiomId> = vec![reasoner.add(Arc::new(transitive))];
        let has_facts = seed % 3 == 0;
        for step in 0..60 {
            for _ in 0..random.between(1, 2) {
                if random.below(if has_facts { 45 } else { 30 }) < present.len() {
                    reasoner.remove(present.swap_remove(random.below(present.len())));
                } else if has_facts && random.below(3) == 0 {
                    present.push(reasoner.add(Arc::new(fact(&mut random, concepts, roles, individuals))));
                } else {
                    present.push(reasoner.add(Arc::new(axiom(&mut random, concepts, roles, seed % 2 == 0))));
                }
            }
            let mut fresh: Reasoner = reasoner.ontology().iter().map(|(_, axiom)| axiom.clone()).collect();
            assert_eq!(hierarchy(&mut reasoner), hierarchy(&mut fresh), "seed {seed}, step {step}");
        }
    }
}

/// A few concepts on a ring pass a few others around, so that most consequences have a second derivation through it.
#[test]
fn edits_to_a_ring_give_a_fresh_reasoners_hierarchy() {
    let all: [Name; 9] = names();
    let (roles, places, tokens) = (&all[..3], &all[3..6], &all[6..]);
    for seed in seeds(60) {
        let (mut random, mut reasoner) = (Random(seed), Reasoner::with_optimisations(optimisations(seed / 8)));
        let mut present: Vec<AxiomId> = Vec::new();
        for (from, to) in [(0, 1), (1, 0)] {
            let successor = Concept::exists(Role::named(roles[from]), Concept::Named(places[to]));
            reasoner.add(Arc::new(Axiom::SubConcept(Concept::Named(places[from]), successor)));
        }
        for step in 0..100 {
            let [place, other] = [(); 2].map(|()| Concept::Named(places[random.below(3)]));
            let [token, result] = [(); 2].map(|()| Concept::Named(tokens[random.below(3)]));
            let role = Role { name: roles[random.below(3)], is_inverse: random.below(8) == 0 };
            let axiom = match random.below(24) {
                0..=8 => Axiom::SubConcept(Concept::exists(role, token), result),
                9..=10 => Axiom::SubConcept(place, Concept::exists(role, other)),
                11..=12 => Axiom::SubConcept(place, Concept::exists(role, token)),
                13..=15 => Axiom::SubConcept(place, Concept::for_all(role, token)),
                16 => Axiom::SubConcept(token, Concept::for_all(role, result)),
                17 => Axiom::RoleRange(role, token),
                18 => Axiom::SubConcept(place, token),
                19 => Axiom::SubConcept(Concept::and([place, token]), result),
                20..=21 => Axiom::DisjointConcepts([place, token].into()),
                22 => Axiom::SubRole(role, Role::named(roles[random.below(3)])),
                _ => Axiom::RoleProperty([RoleProperty::Transitive, RoleProperty::Functional][seed as usize % 2], role),
            };
            if random.below(20) < present.len() {
                reasoner.remove(present.swap_remove(random.below(present.len())));
            } else {
                present.push(reasoner.add(Arc::new(axiom)));
            }
            let mut fresh: Reasoner = reasoner.ontology().iter().map(|(_, axiom)| axiom.clone()).collect();
            assert_eq!(hierarchy(&mut reasoner), hierarchy(&mut fresh), "seed {seed}, step {step}");
        }
    }
}
