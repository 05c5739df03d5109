//! The usual causes, the sentence, and what every addition must satisfy.

use std::sync::Arc;

use dlsp_reasoner::{Answer, Axiom, Budget, Cancellation, Interrupt, Reasoner};

use super::{Additions, Diligence};
use crate::reasoning::session::Session;
use crate::source::resolve::{Meaning, Query};
use crate::source::settings::Options;

const USUAL: Diligence = Diligence { limit: None, patience: None, haste: None };
const VEGETARIAN: &str = "Vegetarian ≡ Pizza ⊓ ∀hasTopping.¬Meat";
const FUNGHI: &str = "Funghi ⊑ Pizza ⊓ ∃hasTopping.Mushroom ⊓ ∃hasTopping.Cheese";

/// Statements are parted by `; `.
fn load(text: &str, goal: &str) -> (Session, Axiom) {
    let mut session = Session::from_text(&text.replace("; ", "\n"), &Options::default());
    let Ok(Query::Axiom(goal)) = session.snapshot.parse_query(goal) else { panic!("{goal} is no axiom") };
    (session, goal)
}

fn search(text: &str, goal: &str) -> (Session, Additions) {
    let (mut session, goal) = load(text, goal);
    let found = session.additions(&goal, USUAL).unwrap();
    (session, found)
}

/// Each as `cause: axiom; axiom`.
fn proposals(text: &str, goal: &str) -> Vec<String> {
    let (session, found) = search(text, goal);
    let axioms = |it: &super::Addition| it.axioms().map(|it| session.snapshot.display_axiom(it)).collect::<Vec<_>>();
    found.additions.iter().map(|it| format!("{}: {}", it.causes().join(", "), axioms(it).join("; "))).collect()
}

#[test]
fn each_usual_cause_comes_first_and_is_named() {
    let closed = format!("{VEGETARIAN}; disjoint Meat, Mushroom, Cheese; {FUNGHI}");
    let open = format!("{VEGETARIAN}; {FUNGHI}");
    let family = "hasChild(ann, bob); hasChild(bob, cy); hasChild(ann, di); role hasParent, hasGrandchild";
    for (text, goal, first) in [
        (&*closed, "Funghi ⊑ Vegetarian", "a missing closure axiom: Funghi ⊑ ∀hasTopping.(Mushroom ⊔ Cheese)"),
        (
            &open,
            "Funghi ⊑ Vegetarian",
            "a missing closure axiom, a missing disjointness: Funghi ⊑ ∀hasTopping.(Mushroom ⊔ Cheese); \
             disjoint Mushroom, Meat, Cheese",
        ),
        (family, "ann : ≤2 hasChild", "a missing closure axiom: ann : ∀hasChild.{bob, di}"),
        ("Cat ⊑ Pet; Dog ⊑ Pet; Pug ⊑ Dog", "Pug ⊑ ¬Cat", "a missing disjointness: disjoint Dog, Cat"),
        ("Cat ⊑ Pet; Dog ⊑ Pet; Probe ⊑ Cat ⊓ Dog", "Probe ⊑ ⊥", "a missing disjointness: disjoint Cat, Dog"),
        ("Q ⊑ ∃has.Ham ⊓ ∃has.Egg ⊓ ∃has.Leek", "Q ⊑ ≥3 has", "a missing disjointness: disjoint Ham, Egg, Leek"),
        ("Dog ⊑ Mammal; Bird ⊑ Animal", "Dog ⊑ Animal", "a missing parent: Mammal ⊑ Animal"),
        ("RedOak ⊑ ∃has.Leaf; Oak ⊑ Tree; Elm ⊑ Tree", "RedOak ⊑ Tree", "a missing parent: RedOak ⊑ Oak"),
        ("Hot ≡ Dish ⊓ ∃has.Chili; Curry ⊑ Dish", "Curry ⊑ Hot", "a missing restriction: Curry ⊑ ∃has.Chili"),
        ("Ham ⊑ Meat; P ⊑ ∀has.(Ham ⊔ Egg)", "P ⊑ ∃has.Meat", "a missing restriction: P ⊑ ∃has.Ham"),
        ("Parent ⊑ ∃hasChild.⊤; hasChild(a, b)", "a : Parent", "⊑ where ≡ was meant: Parent ≡ ∃hasChild.⊤"),
        (family, "ann : ≥2 hasChild", "individuals not known to differ: bob ≠ di"),
        (family, "hasParent(bob, ann)", "a missing inverse: inverses hasChild, hasParent"),
        ("al : ∀owns.Happy; ownedBy(rex, al)", "rex : Happy", "a missing inverse: inverses owns, ownedBy"),
        (family, "hasGrandchild(ann, cy)", "a missing chain: hasChild ∘ hasChild ⊑ hasGrandchild"),
        ("Toe ⊑ ∃in.Foot; Foot ⊑ ∃in.Leg", "Toe ⊑ ∃in.Leg", "a missing transitivity: transitive in"),
        ("in(a, b); in(b, c); in(c, d); in(d, e)", "in(a, e)", "a missing transitivity: transitive in"),
        (
            "rule has(?p, ?x), has(?p, ?y), ?x ≠ ?y → sibling(?x, ?y); has(p, a); has(p, b)",
            "sibling(a, b)",
            "individuals not known to differ: a ≠ b",
        ),
        ("rule Man(?x), has(?x, ?y) → Father(?x); has(al, bo)", "al : Father", "a missing type: al : Man"),
        ("knows(a, b)", "knows(b, a)", "a missing symmetry: symmetric knows"),
        ("hasSon(a, b); role hasChild", "hasChild(a, b)", "a missing role inclusion: hasSon ⊑ hasChild"),
        ("mother(a, m); mother(a, n)", "m = n", "a role not known to be functional: functional mother"),
        ("Odd ⊑ Int; Even ⊑ Int; n : Int ⊓ ¬Odd", "n : Even", "a missing covering axiom: Int ⊑ Odd ⊔ Even"),
    ] {
        let all = proposals(text, goal);
        assert_eq!(all[0], first, "{all:#?}");
        assert!(all.last().unwrap().starts_with("the goal itself"), "{all:#?}");
    }
}

#[test]
fn the_sentence_says_what_holds_and_what_does_not() {
    for (text, goal, sentence) in [
        (
            &*format!("{VEGETARIAN}; {FUNGHI}"),
            "Funghi ⊑ Vegetarian",
            "Funghi is a Pizza, but nothing keeps it from having a topping that is Meat.",
        ),
        (
            &format!("{VEGETARIAN}; Hawaii ⊑ Pizza ⊓ ∃hasTopping.Meat"),
            "Hawaii ⊑ Vegetarian",
            "Hawaii is a Pizza, but it has a topping that is Meat, which rules this out.",
        ),
        (
            "Herbivore ≡ Animal ⊓ ∀eats.Plant; Cow ⊑ Animal",
            "Cow ⊑ Herbivore",
            "Cow is an Animal, but nothing rules out that it eats something that is not Plant.",
        ),
        (
            "Parent ⊑ ∃hasChild.⊤; hasChild(john, mary)",
            "john : Parent",
            "john has a child, like every Parent, but Parent has no definition (≡) that makes this enough.",
        ),
        (
            "hasChild(ann, bob); hasChild(ann, cy)",
            "ann : ≥2 hasChild",
            "ann has bob as a child and has cy as a child, but nothing says that bob and cy are different, so it is \
             open whether ann has at least 2 children.",
        ),
        (
            "concept Toe, Leg, Bone; role partOf",
            "Toe ⊑ Bone ⊓ ∃partOf.Leg",
            "Nothing says that Toe is a Bone, nor that it is part of some Leg.",
        ),
        ("Cat ⊑ Pet", "Cat ≡ Pet", "Nothing says that Pet is a Cat; the other direction holds."),
        ("disjoint Cat, Dog", "Cat ⊑ Dog", "The opposite follows: Cat is not a Dog."),
    ] {
        let (mut session, goal) = load(text, goal);
        assert_eq!(session.what_is_missing(&goal).unwrap(), sentence);
    }
}

#[test]
fn what_would_do_harm_is_not_proposed() {
    let pets = "Dog ⊑ Mammal; Whale ⊑ Mammal; concept Pet";
    assert_eq!(proposals(pets, "Dog ⊑ Pet")[0], "a missing parent: Mammal ⊑ Pet");
    for guard in ["disjoint Whale, Pet", "forbid Whale ⊑ Pet", "w : Whale ⊓ ¬Pet", "w : Whale; forbid Pet(?x)"] {
        assert_eq!(proposals(&format!("{pets}; {guard}"), "Dog ⊑ Pet"), ["the goal itself: Dog ⊑ Pet"], "{guard}");
    }
    let counted = proposals("in(a, b); in(b, c); Box ⊑ ≤3 in", "in(a, c)");
    assert_eq!(counted, ["the goal itself: in(a, c)"], "a transitive role cannot be counted");
}

#[test]
fn a_goal_that_does_harm_itself_has_no_additions_and_says_why() {
    for (text, why) in [
        ("Pug ⊑ Dog ⊓ ¬Pet", "Pug would be unsatisfiable"),
        ("rex : Dog ⊓ ¬Pet", "the ontology would be inconsistent"),
        ("Pug ⊑ Dog; concept Pet; forbid Pug ⊑ Pet", "forbid Pug ⊑ Pet (untitled:3) would fail"),
    ] {
        let (session, found) = search(text, "Dog ⊑ Pet");
        let [crate::Block::Paragraph(said)] = &found.page(&session.snapshot).0[..] else { panic!("{text}") };
        assert!(said.plain().contains(why), "{}", said.plain());
    }
}

#[test]
fn consequences_are_what_the_goal_alone_would_not_bring() {
    let (session, found) = search("Pug ⊑ Dog; Dog ⊑ Mammal; Cat ⊑ Mammal; tom : Cat; concept Pet", "Dog ⊑ Pet");
    let (examples, count) = found.additions[0].consequences();
    let examples: Vec<String> = examples.iter().map(|it| session.snapshot.display_axiom(it)).collect();
    assert_eq!((examples, count), (vec!["Cat ⊑ Pet".to_owned(), "tom : Pet".to_owned()], 2));
}

#[test]
fn of_two_alike_the_one_that_implies_less_comes_first() {
    let goal = "Dog ⊑ Pet";
    assert_eq!(proposals("Dog ⊑ A ⊓ B; X ⊑ A; Y ⊑ A; concept Pet", goal)[0], "a missing parent: B ⊑ Pet");
    assert_eq!(proposals("Dog ⊑ A ⊓ B; X ⊑ B; Y ⊑ B; concept Pet", goal)[0], "a missing parent: A ⊑ Pet");
}

#[test]
fn a_cancelled_search_proposes_nothing_and_says_so() {
    let (mut session, goal) = load(&format!("{VEGETARIAN}; {FUNGHI}"), "Funghi ⊑ Vegetarian");
    let cancellation = Cancellation::default();
    cancellation.cancel();
    session.budget = Budget::default().with_cancellation(cancellation);
    let found = session.additions(&goal, USUAL).unwrap();
    assert_eq!((found.additions.len(), found.interrupt), (0, Some(Interrupt::Cancelled)));
    assert!(format!("{:?}", found.page(&session.snapshot)).contains("cut short"));
}

const STATEMENTS: &str = "N ⊑ N|N ⊑ C|N ⊑ C ⊓ C|N ≡ C ⊓ C|N ≡ N ⊓ C|disjoint N, N|I : C|R(I, I)|R ⊑ R|range R : N|\
                          transitive R|forbid N ⊑ N";

struct Generator(fastrand::Rng);

impl Generator {
    fn pick(&mut self, choices: &str) -> String {
        self.0.choice(choices.split('|').collect::<Vec<_>>()).unwrap().to_owned()
    }

    /// Fills the holes of one of the templates: `N` a name, `C` a concept, `R` a role and `I` an individual.
    fn fill(&mut self, templates: &str) -> String {
        let template = self.pick(templates);
        let hole = |letter| match letter {
            'N' => self.pick("A|B|D|E|F|G"),
            'R' => self.pick("r|s|t"),
            'I' => self.pick("a|b|c"),
            'C' => self.fill("N|N|N|N|¬N|∃R.C|∃R.N|∃R⁻.N|∀R.C|(C ⊓ C)|(N ⊔ N)|≥2 R.N|≤1 R.N|∃R.{I}"),
            _ => letter.to_string(),
        };
        template.chars().map(hole).collect()
    }
}

/// Each addition is checked by reasoners that start afresh.
#[test]
fn every_addition_makes_its_goal_follow_does_no_harm_and_has_no_axiom_to_spare() {
    let rounds = std::env::var("DLSP_ADDITION_ROUNDS").map_or(300, |rounds| rounds.parse().unwrap());
    let (budget, mut checked, mut several) = (Budget::default(), 0, 0);
    for seed in 0..rounds {
        let mut random = Generator(fastrand::Rng::with_seed(seed));
        let mut text = "concept A, B, D, E, F, G; role r, s, t; individual a, b, c".to_owned();
        for _ in 0..random.0.usize(3..10) {
            text = format!("{text}; {}", random.fill(STATEMENTS));
        }
        let asked = random.fill("N ⊑ N|N ⊑ N|N ⊑ C|N ⊑ C ⊓ C|C ⊑ N|I : C|R(I, I)|disjoint N, N|N ≡ N");
        let (mut session, goal) = load(&text, &asked);
        if session.reasoner.entails(&goal, &budget) != Answer::No {
            continue;
        }
        let stated: Vec<Arc<Axiom>> = session.reasoner.ontology().iter().map(|(_, it)| it.clone()).collect();
        let with = |more: &[&Axiom]| {
            Reasoner::from_iter(stated.iter().cloned().chain(more.iter().map(|&it| it.clone().into())))
        };
        let snapshot = session.snapshot.clone();
        let faults = |reasoner: &mut Reasoner| {
            let is_violated =
                |it: &Meaning| matches!(it, Meaning::Forbid(it) if reasoner.entails(it, &budget) == Answer::Yes);
            let violated = snapshot.tests().map(|(_, test)| test).map(is_violated).collect::<Vec<_>>();
            let classification = reasoner.classify(&budget);
            (
                violated,
                classification.consistent,
                classification.taxonomy.unsatisfiable().to_vec(),
                reasoner.exclusions().len(),
            )
        };
        let (before, found) =
            (faults(&mut with(&[])), session.additions(&goal, Diligence { limit: Some(8), ..USUAL }).unwrap());
        assert!(session.what_is_missing(&goal).is_some_and(|it| it.ends_with('.')), "{text}; ask {asked}");
        for addition in &found.additions {
            let axioms: Vec<&Axiom> = addition.axioms().collect();
            let case = format!(
                "{text}; ask {asked}: {:?}",
                axioms.iter().map(|it| snapshot.display_axiom(it)).collect::<Vec<_>>()
            );
            assert_eq!(with(&axioms).entails(&goal, &budget), Answer::Yes, "{case}");
            assert_eq!(faults(&mut with(&axioms)), before, "{case}");
            for spare in 0..axioms.len() {
                let rest = [&axioms[..spare], &axioms[spare + 1..]].concat();
                assert_eq!(with(&rest).entails(&goal, &budget), Answer::No, "{case}");
            }
            for implied in addition.consequences().0 {
                assert_eq!(with(&axioms).entails(implied, &budget), Answer::Yes, "{case}");
                assert_eq!(with(&[]).entails(implied, &budget), Answer::No, "{case}");
            }
            (checked, several) = (checked + 1, several + u64::from(axioms.len() > 1));
        }
        assert_eq!(session.reasoner.entails(&goal, &budget), Answer::No, "the trials leave nothing behind: {text}");
        assert_eq!(faults(&mut session.reasoner), before, "{text}");
    }
    assert!(checked > rounds && several > rounds / 10, "{checked} additions, {several} of several axioms");
}
