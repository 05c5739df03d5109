//! Problems that are huge if taken naively need little memory, and a budget that runs out says what it left open.

use std::sync::Arc;

use dlsp_reasoner::{
    Answer, Axiom, Bound, Budget, Cancellation, Concept, DataRange, Individual, Interrupt, Literal, Name, Names,
    Reason, Reasoner, Role, RoleProperty, vocabulary,
};

fn little_memory() -> Budget {
    Budget::default().with_memory(32 << 20)
}

struct Vocabulary(Names);

impl Vocabulary {
    fn name(&mut self, local: impl std::fmt::Display) -> Name {
        self.0.intern(&format!("urn:test:{local}"))
    }

    fn concept(&mut self, local: impl std::fmt::Display) -> Concept {
        Concept::Named(self.name(local))
    }

    fn several(&mut self, count: usize) -> Vec<Name> {
        (0..count).map(|number| self.name(number)).collect()
    }
}

#[test]
fn a_million_successors_are_counted_without_being_made() {
    let mut names = Vocabulary(Names::default());
    let (role, attribute, a, b) =
        (Role::named(names.name("r")), names.name("d"), names.concept("A"), names.concept("B"));
    let count = |bound, count, filler: &Concept| Concept::Count(bound, count, role, Box::new(filler.clone()));
    let values =
        |count, datatype| Concept::DataCount(Bound::AtLeast, count, attribute, Box::new(DataRange::Datatype(datatype)));
    let million = count(Bound::AtLeast, 1_000_000, &a);
    let mut reasoner: Reasoner = [Arc::new(Axiom::SubConcept(a.clone(), b.clone()))].into_iter().collect();
    for (concept, expected) in [
        (million.clone(), Answer::Yes),
        (count(Bound::Exactly, 1_000_000, &Concept::or([a.clone(), b.clone().negated()])), Answer::Yes),
        (Concept::and([million.clone(), count(Bound::AtMost, 999_999, &Concept::TOP)]), Answer::No),
        (Concept::and([million, count(Bound::AtMost, 5, &b)]), Answer::No),
        (values(1_000_000, vocabulary::INT), Answer::Yes),
        (values(65_536, vocabulary::SHORT), Answer::Yes),
        (values(65_537, vocabulary::SHORT), Answer::No),
    ] {
        assert_eq!(reasoner.is_satisfiable(&concept, &little_memory()), expected, "{concept:?}");
    }
}

#[test]
fn a_model_of_exponential_size_is_not_built() {
    let mut names = Vocabulary(Names::default());
    let role = Role::named(names.name("r"));
    let branches = [Concept::exists(role, names.concept("Left")), Concept::exists(role, names.concept("Right"))];
    let level = |depth: u32| {
        let below = Concept::for_all(role, names.concept(depth - 1));
        let definition = Concept::and(branches.iter().cloned().chain([below]));
        Arc::new(Axiom::EquivalentConcepts([names.concept(depth), definition].into()))
    };
    let mut reasoner: Reasoner = (1..=40).map(level).collect();
    assert_eq!(reasoner.is_satisfiable(&names.concept(40), &little_memory()), Answer::Yes);
}

#[test]
fn ten_thousand_individuals_become_one_in_little_memory() {
    let mut names = Vocabulary(Names::default());
    let (role, hub) = (Role::named(names.name("r")), Individual::Named(names.name("hub")));
    let all: Vec<Individual> = names.several(10_000).into_iter().map(Individual::Named).collect();
    let chain: Vec<Axiom> = all.windows(2).map(|pair| Axiom::SameIndividuals(pair.into())).collect();
    let star = all.iter().map(|&spoke| Axiom::RoleAssertion(role, hub, spoke));
    for axioms in [chain, star.chain([Axiom::RoleProperty(RoleProperty::Functional, role)]).collect()] {
        let mut reasoner: Reasoner = axioms.into_iter().map(Arc::new).collect();
        let same = |other| Axiom::SameIndividuals([all[0], other].into());
        let budget = Budget::default().with_memory(64 << 20);
        assert_eq!(reasoner.entails(&same(all[9_999]), &budget), Answer::Yes);
        assert_eq!(reasoner.entails(&same(hub), &budget), Answer::No);
    }
}

#[test]
fn long_lists_of_disjoint_names_are_not_spelt_out_in_pairs() {
    let mut names = Vocabulary(Names::default());
    let (all, other) = (names.several(100_000), Role::named(names.name("other")));
    let roles: Box<[Role]> = all.iter().copied().map(Role::named).collect();
    let mut reasoner = Reasoner::from_iter([Arc::new(Axiom::DisjointRoles(roles.clone()))]);
    for (question, expected) in [
        (Axiom::DisjointRoles([roles[7].inverse(), roles[99_999].inverse()].into()), Answer::Yes),
        (Axiom::DisjointRoles([roles[7], roles[99_999].inverse()].into()), Answer::No),
        (Axiom::DisjointRoles([roles[7], other].into()), Answer::No),
        (Axiom::DisjointConcepts(all.into_iter().map(Concept::Named).collect()), Answer::No),
    ] {
        assert_eq!(reasoner.entails(&question, &little_memory()), expected);
    }
}

#[test]
fn a_role_hierarchy_too_deep_to_close_is_undecided() {
    let roles: Vec<Role> = Vocabulary(Names::default()).several(20_000).into_iter().map(Role::named).collect();
    for (depth, expected) in [(1_000, Answer::Yes), (19_999, Answer::Unknown(Interrupt::Memory))] {
        let chain = roles[..=depth].windows(2).map(|pair| Arc::new(Axiom::SubRole(pair[0], pair[1])));
        let question = Axiom::SubRole(roles[0], roles[depth]);
        assert_eq!(chain.collect::<Reasoner>().entails(&question, &Budget::default()), expected);
    }
}

#[test]
fn datatypes_are_defined_through_any_number_of_others() {
    let mut names = Vocabulary(Names::default());
    let (attribute, mut chain) = (names.name("d"), names.several(20_000));
    chain.push(vocabulary::BOOLEAN);
    let twice = |name| DataRange::Or([DataRange::Datatype(name), DataRange::Datatype(name)].into());
    let definitions = chain.windows(2).map(|pair| Arc::new(Axiom::DatatypeDefinition(pair[0], twice(pair[1]))));
    let mut reasoner: Reasoner = definitions.collect();
    for (count, expected) in [(2, Answer::Yes), (3, Answer::No)] {
        let values = Concept::DataCount(Bound::AtLeast, count, attribute, DataRange::Datatype(chain[0]).into());
        assert_eq!(reasoner.is_satisfiable(&values, &little_memory()), expected);
    }
}

#[test]
fn a_number_with_too_many_digits_is_reported_and_stays_in_its_datatype() {
    let mut names = Vocabulary(Names::default());
    let (attribute, subject) = (names.name("d"), Individual::Named(names.name("a")));
    for (digits, expected) in [(10_000, None), (10_001, Some(Reason::OversizedLiteral(vocabulary::INTEGER)))] {
        let literal = Literal::typed("7".repeat(digits), vocabulary::INTEGER);
        let mut reasoner =
            Reasoner::from_iter([Arc::new(Axiom::AttributeAssertion(attribute, subject, literal.into()))]);
        assert_eq!(reasoner.exclusions().pop().map(|exclusion| exclusion.reason), expected);
        let has_integer = Concept::DataExists(attribute, DataRange::Datatype(vocabulary::INTEGER).into());
        assert_eq!(reasoner.entails(&Axiom::ConceptAssertion(has_integer, subject), &little_memory()), Answer::Yes);
    }
}

#[test]
fn definitions_without_a_genus_do_not_make_every_element_guess() {
    let mut names = Vocabulary(Names::default());
    let (role, leaf) = (Role::named(names.name("r")), names.concept("Leaf"));
    let alternation = (0..500).fold(leaf.clone(), |inner, _| Concept::exists(role, inner).negated());
    let mut axioms = vec![Axiom::EquivalentConcepts([names.concept("Deep"), alternation].into())];
    for name in names.several(100) {
        let only_leaves = Concept::for_all(Role::named(name), leaf.clone());
        axioms.push(Axiom::EquivalentConcepts([Concept::Named(name), only_leaves].into()));
    }
    let barren = Concept::for_all(Role::named(names.name(7)), Concept::BOTTOM);
    axioms.push(Axiom::SubConcept(names.concept("Barren"), barren));
    let classification = axioms.into_iter().map(Arc::new).collect::<Reasoner>().classify(&little_memory());
    assert_eq!(classification.interrupt, None);
    assert_eq!(classification.taxonomy.parents(names.name("Barren")), [names.name(7)]);
    assert_eq!(classification.taxonomy.parents(names.name("Leaf")), [vocabulary::THING]);
}

/// `Counter` starts a chain of successors that counts to 2³⁰ in binary. `Sub ⊑ Super` is apart from that.
fn counter(names: &mut Vocabulary) -> Reasoner {
    let role = Role::named(names.name("next"));
    let (ones, zeros): (Vec<_>, Vec<_>) =
        (0..30).map(|bit| (names.concept(format!("One{bit}")), names.concept(format!("Zero{bit}")))).unzip();
    let counting = names.concept("Counting");
    let mut axioms = vec![
        Axiom::SubConcept(names.concept("Sub"), names.concept("Super")),
        Axiom::SubConcept(names.concept("Counter"), Concept::and(zeros.iter().cloned().chain([counting.clone()]))),
        Axiom::SubConcept(counting.clone(), Concept::exists(role, counting)),
    ];
    for bit in 0..ones.len() {
        axioms.push(Axiom::DisjointConcepts([ones[bit].clone(), zeros[bit].clone()].into()));
        let (carry, no_carry) = (Concept::and(ones[..bit].to_vec()), Concept::or(zeros[..bit].to_vec()));
        for (now, flipped) in [(&ones[bit], &zeros[bit]), (&zeros[bit], &ones[bit])] {
            for (condition, next) in [(&carry, flipped), (&no_carry, now)] {
                let state = Concept::and([condition.clone(), now.clone()]);
                axioms.push(Axiom::SubConcept(state, Concept::for_all(role, next.clone())));
            }
        }
    }
    axioms.into_iter().map(Arc::new).collect()
}

#[test]
fn running_out_of_memory_names_the_open_concepts_and_keeps_the_rest() {
    let mut names = Vocabulary(Names::default());
    let classification = counter(&mut names).classify(&Budget::default().with_memory(4 << 20));
    assert_eq!(classification.interrupt, Some(Interrupt::Memory));
    assert_eq!(classification.undecided, [names.name("Counter")]);
    assert_eq!(classification.taxonomy.parents(names.name("Sub")), [names.name("Super")]);
}

#[test]
fn what_el_takes_from_the_assertions_is_known_without_their_model() {
    let mut names = Vocabulary(Names::default());
    let mut reasoner = counter(&mut names);
    let (role, [a, b]) = (Role::named(names.name("r")), ["a", "b"].map(|it| Individual::Named(names.name(it))));
    for axiom in [
        Axiom::ConceptAssertion(names.concept("Counter"), Individual::Named(names.name("hard"))),
        Axiom::SubConcept(names.concept("A"), Concept::HasValue(role, a)),
        Axiom::RoleAssertion(role, a, b),
        Axiom::ConceptAssertion(names.concept("B"), b),
        Axiom::SubConcept(Concept::exists(role, Concept::exists(role, names.concept("B"))), names.concept("C")),
    ] {
        reasoner.add(Arc::new(axiom));
    }
    let budget = Budget::default().with_memory(4 << 20);
    for classification in [reasoner.classify_by_saturation(&budget), reasoner.classify(&budget)] {
        assert!(matches!(classification.consistent, Answer::Unknown(_)));
        assert_eq!(classification.taxonomy.parents(names.name("A")), [names.name("C")]);
        assert!(classification.undecided.contains(&names.name("A")));
    }
}

#[test]
fn a_cancelled_question_is_unknown() {
    let (mut names, cancellation) = (Vocabulary(Names::default()), Cancellation::default());
    let (mut reasoner, budget) = (counter(&mut names), Budget::default().with_cancellation(cancellation.clone()));
    assert_eq!(reasoner.is_consistent(&budget), Answer::Yes);
    let concept = names.concept("Counter");
    let asking = std::thread::spawn(move || reasoner.is_satisfiable(&concept, &budget));
    cancellation.cancel();
    assert_eq!(asking.join().unwrap(), Answer::Unknown(Interrupt::Cancelled));
}
