//! After any additions, deletions and cancelled work, a reasoner answers as a fresh one does.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use dlsp_reasoner::{AxiomId, Budget, Cancellation, Classification, Reasoner, Taxonomy};

use crate::answers::{answers, difference};
use crate::case::{Case, Labelled, Problem, optimisations};
use crate::harness::{Outcome, Trial, check_with_shapes, require};
use crate::random::Random;
use crate::term::Term;

#[test]
fn edits_and_cancellations_give_a_fresh_reasoners_answers() {
    check_with_shapes(40, property);
}

#[test]
fn a_defined_name_is_derived_at_successors_once_an_edit_tests_for_it() {
    let definitions = "EquivalentClasses(:Y ObjectAllValuesFrom(:r :B))
        SubClassOf(:C ObjectAllValuesFrom(:r :B))
        SubClassOf(:A ObjectSomeValuesFrom(:s :C))
        SubClassOf(:E ObjectUnionOf(ObjectSomeValuesFrom(:s :C) ObjectSomeValuesFrom(:s :Y)))
        SubClassOf(ObjectSomeValuesFrom(:s :F) :D)";
    for edit in ["SubClassOf(:Y :F)", "SubClassOf(ObjectSomeValuesFrom(:s :Y) :D)"] {
        let case = Case { seed: 0, axioms: Term::parse_all(definitions), questions: Term::parse_all(edit) };
        let mut problem = case.read().unwrap();
        let [a, e, d] = [":A", ":E", ":D"].map(|name| problem.reader.intern(name));
        let are_below_d = |reasoner: &mut Reasoner| {
            let taxonomy = reasoner.classify(&Budget::default()).taxonomy;
            [a, e].map(|name| taxonomy.is_subsumed(name, d))
        };
        let mut reasoner = problem.reasoner();
        assert_eq!(are_below_d(&mut reasoner), [false; 2]);
        reasoner.add(problem.questions[0].1.clone());
        assert_eq!(are_below_d(&mut reasoner), [true; 2], "{edit}");
    }
}

/// The edits are the problem's questions. The function says whether `:A` is below `:B`.
fn with_edits(axioms: &str, edits: &str) -> (Problem, impl Fn(&mut Reasoner) -> bool + use<>) {
    let case = Case { seed: 0, axioms: Term::parse_all(axioms), questions: Term::parse_all(edits) };
    let mut problem = case.read().unwrap();
    let [a, b] = [":A", ":B"].map(|name| problem.reader.intern(name));
    (problem, move |reasoner: &mut Reasoner| reasoner.classify(&Budget::default()).taxonomy.is_subsumed(a, b))
}

/// Whether `:A` is below `:B`: at first, with the edit, and once that is taken back.
fn across_an_edit(axioms: &str, edit: &str) -> [bool; 3] {
    let (problem, is_below) = with_edits(axioms, edit);
    let mut reasoner = problem.reasoner();
    let before = is_below(&mut reasoner);
    let id = reasoner.add(problem.questions[0].1.clone());
    let with = is_below(&mut reasoner);
    reasoner.remove(id);
    [before, with, is_below(&mut reasoner)]
}

#[test]
fn a_concept_follows_the_individuals_that_it_points_to() {
    let points = "SubClassOf(:A ObjectHasValue(:r :a)) SubClassOf(:A ObjectHasValue(:r :b))";
    let below = |condition| format!("SubClassOf({condition} :B)");
    let to_c = below("ObjectSomeValuesFrom(:r :C)");
    for (axioms, edit) in [
        (to_c.clone(), "ClassAssertion(:C :a)"),
        (format!("{to_c} ClassAssertion(ObjectUnionOf(:C :D) :a)"), "ClassAssertion(ObjectComplementOf(:D) :a)"),
        (format!("{to_c} ClassAssertion(ObjectUnionOf(:C :D) :a)"), "ClassAssertion(:C :a)"),
        ("ClassAssertion(:C :a)".into(), &to_c),
        (below("ObjectMinCardinality(2 :r owl:Thing)"), "DifferentIndividuals(:a :b)"),
        // These reach beyond the individual that they point to.
        (
            format!(
                "SubClassOf(:A ObjectAllValuesFrom(:r ObjectAllValuesFrom(:s :C))) ClassAssertion(ObjectHasValue(:t :b) :c)
                 SubClassOf(:C ObjectAllValuesFrom(:t :D)) {}",
                below("ObjectSomeValuesFrom(:r :D)")
            ),
            "ObjectPropertyAssertion(:s :a :c)",
        ),
        (
            "ClassAssertion(ObjectMaxCardinality(1 ObjectInverseOf(:r) owl:Thing) :a) ClassAssertion(:B :c)".into(),
            "ObjectPropertyAssertion(:r :c :a)",
        ),
    ] {
        assert_eq!(across_an_edit(&format!("{points} {axioms}"), edit), [false, true, false], "{axioms} + {edit}");
    }
}

#[test]
fn a_successor_that_is_taken_over_follows_the_individuals_that_it_points_to() {
    let axioms = "SubClassOf(:E ObjectSomeValuesFrom(:s :C)) SubClassOf(:C ObjectHasValue(:r :a))
        SubClassOf(:A ObjectIntersectionOf(:E :F))
        SubClassOf(ObjectIntersectionOf(:F ObjectSomeValuesFrom(:s ObjectSomeValuesFrom(:r :D))) :B)";
    assert_eq!(across_an_edit(axioms, "ClassAssertion(:D :a)"), [false, true, false]);
}

/// Whether `:A` is below `:B`: with the first edit, once that is taken back, and with the second.
fn after_a_removal(axioms: &str, edits: &str) -> [bool; 3] {
    let (problem, is_below) = with_edits(axioms, edits);
    let mut reasoner = problem.reasoner();
    let first = reasoner.add(problem.questions[0].1.clone());
    let with = is_below(&mut reasoner);
    reasoner.remove(first);
    let without = is_below(&mut reasoner);
    reasoner.add(problem.questions[1].1.clone());
    [with, without, is_below(&mut reasoner)]
}

#[test]
fn a_demand_gets_its_own_successor_when_another_no_longer_meets_it() {
    let axioms = "SubClassOf(:A ObjectSomeValuesFrom(:r :C)) SubClassOf(:A ObjectSomeValuesFrom(:r :D))
        SubClassOf(ObjectSomeValuesFrom(:r :E) :B)";
    assert_eq!(after_a_removal(axioms, "SubClassOf(:C :D) SubClassOf(:D :E)"), [false, false, true]);
}

/// Once a cycle gives the same, a context that is derived anew no longer shows what a consequence really rests on.
#[test]
fn a_cycle_does_not_hold_up_what_has_lost_its_ground() {
    let cycle = "SubClassOf(:A ObjectSomeValuesFrom(:r :C)) SubClassOf(ObjectSomeValuesFrom(:t :D) :B)
        SubClassOf(:C ObjectSomeValuesFrom(:s :A)) SubClassOf(ObjectSomeValuesFrom(:s :B) :D)
        SubObjectPropertyOf(:r :t) SubClassOf(:A ObjectAllValuesFrom(:u :D))";
    for ground in [
        "SubClassOf(:A ObjectAllValuesFrom(:r :D))",
        "ObjectPropertyRange(:r :D)",
        "SubObjectPropertyOf(:r :u)",
        "SubClassOf(:A ObjectSomeValuesFrom(:t :D))",
    ] {
        let (problem, is_below) = with_edits(cycle, &format!("{ground} SubClassOf(:A :E)"));
        let mut reasoner = problem.reasoner();
        let id = reasoner.add(problem.questions[0].1.clone());
        assert!(is_below(&mut reasoner), "{ground}");
        reasoner.add(problem.questions[1].1.clone());
        assert!(is_below(&mut reasoner), "{ground}");
        reasoner.remove(id);
        assert!(!is_below(&mut reasoner), "{ground}");
    }
}

#[test]
fn a_clash_that_has_gone_round_a_cycle_goes_with_its_ground() {
    let cycle = "SubClassOf(:A ObjectSomeValuesFrom(:r :C)) SubClassOf(:A ObjectSomeValuesFrom(:t :E))
        SubClassOf(ObjectSomeValuesFrom(:t :F) :B) SubClassOf(:C ObjectSomeValuesFrom(:s :A))
        SubClassOf(ObjectSomeValuesFrom(:s :B) :D)";
    let (problem, _) = with_edits(cycle, "SubClassOf(:E :F) DisjointClasses(:C :D)");
    let unsatisfiable = |reasoner: &mut Reasoner| reasoner.classify(&Budget::default()).taxonomy.unsatisfiable().len();
    let mut reasoner = problem.reasoner();
    let ground = reasoner.add(problem.questions[0].1.clone());
    assert_eq!(unsatisfiable(&mut reasoner), 0);
    reasoner.add(problem.questions[1].1.clone());
    assert_eq!(unsatisfiable(&mut reasoner), 2);
    reasoner.remove(ground);
    assert_eq!(unsatisfiable(&mut reasoner), 0);
}

#[test]
fn a_concept_that_a_removal_left_untested_is_tested_after_an_addition() {
    let axioms = "SubClassOf(:A ObjectUnionOf(:C :D)) SubClassOf(:C :B) SubClassOf(:A :E)";
    assert_eq!(after_a_removal(axioms, "SubClassOf(:D :F) SubClassOf(:D :B)"), [false, false, true]);
}

const ROUNDS: usize = 8;

pub(crate) fn property(case: &Case, trial: &mut Trial) -> Outcome {
    let mut random = Random(case.seed);
    let mut case = case.clone();
    // This puts counting on `:r` outside OWL 2 DL, so that an edit moves other axioms in and out of the reasoning.
    if random.below(4) == 0 && !case.mentions(&["Chain"]) {
        case.axioms.extend(Term::parse_all("TransitiveObjectProperty(:r)"));
    }
    let problem = case.read().unwrap();
    let mut optimisations = optimisations(case.seed);
    (optimisations.reshaping, optimisations.mending) = (case.seed % 16 < 14, case.seed % 16 < 14);
    (optimisations.revising, optimisations.late_mending) = (case.seed % 16 != 13, case.seed % 16 == 12);
    (optimisations.outlines, optimisations.upper_bounds) = (case.seed % 16 != 11, case.seed % 16 != 10);
    let reasoner = Reasoner::with_optimisations(optimisations);
    let mut editor = Editor { reasoner, present: Vec::new(), log: String::new() };
    problem.axioms.iter().filter(|_| random.below(4) > 0).for_each(|axiom| editor.add(axiom));
    let mut earlier: Option<Taxonomy> = None;
    for _ in 0..ROUNDS {
        let interrupted = (random.below(3) == 0).then(|| editor.interrupted_work(&problem, &mut random, &trial.budget));
        if interrupted.as_ref().is_some_and(|partial| partial.interrupt.is_some()) {
            trial.count("interrupted");
        }
        // Half of the interrupted work is followed by an edit at once, as when someone types.
        if interrupted.is_none() || random.below(2) == 0 {
            let mut fresh: Reasoner = editor.present.iter().map(|(_, (_, axiom))| axiom.clone()).collect();
            let expected = answers(&problem, &mut fresh, &trial.budget)?;
            if random.below(2) == 0 {
                editor.log += "classify\n";
                editor.reasoner.classify(&trial.budget);
            }
            editor.log += "ask all\n";
            let found = answers(&problem, &mut editor.reasoner, &trial.budget)?;
            require!(found == expected, "edits change an answer", "{}{}", editor.log, difference(&expected, &found));
            let counts = [editor.reasoner.exclusions().len(), fresh.exclusions().len()];
            require!(counts[0] == counts[1], "edits change the exclusions", "{}{counts:?}", editor.log);

            let complete = editor.reasoner.classify(&trial.budget);
            let is_honest = interrupted.is_none_or(|partial| is_honest(&partial, &complete));
            require!(is_honest, "an interrupted classification claims too much", "{}", editor.log);
            let is_told = earlier.is_none_or(|earlier| reports_changes(&earlier, &complete.taxonomy));
            require!(is_told, "`changed_since` misses a name", "{}", editor.log);
            earlier = Some(complete.taxonomy);
            trial.count("states compared");
        }
        (0..random.between(1, 2)).for_each(|_| editor.edit(&problem, &mut random));
    }
    Ok(())
}

struct Editor {
    reasoner: Reasoner,
    present: Vec<(AxiomId, Labelled)>,
    log: String,
}

impl Editor {
    fn add(&mut self, axiom: &Labelled) {
        self.log += &format!("+ {}\n", axiom.0);
        self.present.push((self.reasoner.add(axiom.1.clone()), axiom.clone()));
    }

    /// Removes an axiom that is there, or adds one that is not; now and then it adds a second copy.
    fn edit(&mut self, problem: &Problem, random: &mut Random) {
        let Some(axiom) = problem.axioms.get(random.below(problem.axioms.len().max(1))) else { return };
        match self.present.iter().position(|(_, present)| present == axiom) {
            Some(at) if random.below(8) > 0 => {
                self.log += &format!("- {}\n", axiom.0);
                self.reasoner.remove(self.present.remove(at).0);
            }
            _ => self.add(axiom),
        }
    }

    /// Stops the work at a report of progress, which is repeatable, or by the clock, which reaches every other moment.
    fn interrupted_work(&mut self, problem: &Problem, random: &mut Random, budget: &Budget) -> Classification {
        let budget = if random.below(2) == 0 {
            let (cancellation, reports, last) = (Cancellation::default(), AtomicUsize::new(0), random.below(5));
            self.log += &format!("work, cancelled after {last} reports\n");
            let cancel_when_due = {
                let cancellation = cancellation.clone();
                move |_, _| {
                    if reports.fetch_add(1, Ordering::Relaxed) == last {
                        cancellation.cancel();
                    }
                }
            };
            cancel_when_due(0, 0);
            budget.clone().with_cancellation(cancellation).with_progress(cancel_when_due)
        } else {
            let time = Duration::from_micros(random.below(300) as u64);
            self.log += &format!("work for {time:?}\n");
            budget.clone().with_timeout(time)
        };
        let partial = self.reasoner.classify(&budget);
        _ = answers(problem, &mut self.reasoner, &budget);
        partial
    }
}

/// All that it shows is true, and it names each concept of which it shows too little.
fn is_honest(partial: &Classification, complete: &Classification) -> bool {
    let consistency_agrees = partial.consistent.decided().is_err() || partial.consistent == complete.consistent;
    let (shown, taxonomy) = (&partial.taxonomy, &complete.taxonomy);
    let agrees = |sub, sup| match (shown.is_subsumed(sub, sup), taxonomy.is_subsumed(sub, sup)) {
        (true, holds) => holds,
        (false, true) => {
            partial.interrupt.is_some()
                && (partial.undecided.contains(&sub) || !shown.contains(sub) || sub == dlsp_reasoner::vocabulary::THING)
        }
        (false, false) => true,
    };
    consistency_agrees
        && (complete.consistent.decided() == Ok(false)
            || taxonomy.names().all(|sub| taxonomy.names().all(|sup| agrees(sub, sup))))
}

fn reports_changes(earlier: &Taxonomy, later: &Taxonomy) -> bool {
    let changed = later.changed_since(earlier);
    earlier.names().chain(later.names()).filter(|name| !changed.contains(name)).all(|name| {
        earlier.contains(name) == later.contains(name)
            && earlier.leader(name) == later.leader(name)
            && (later.leader(name) != name || earlier.parents(name) == later.parents(name))
    })
}
