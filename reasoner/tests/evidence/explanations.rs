//! Justifications, repairs, roots, laconic forms and proofs, against the enumeration of all subsets.

use std::collections::BTreeSet;
use std::sync::Arc;

use dlsp_reasoner::{
    Axiom, AxiomId, Budget, Discovery, Entity, Interrupt, Kind, Method, Name, Reasoner, RootFinder, Rule, vocabulary,
};

use crate::case::{Case, Labelled, Problem};
use crate::harness::{Outcome, Trial, check, require};
use crate::random::Random;
use crate::term::Term;

const MOST_AXIOMS: usize = 7;

/// A set of axioms, one bit for each.
type Subset = usize;

fn subset(ids: &[AxiomId]) -> Subset {
    ids.iter().map(|id| 1 << id.index()).sum()
}

fn minimal(count: usize, holds: impl Fn(Subset) -> bool) -> BTreeSet<Subset> {
    (0..1 << count)
        .filter(|&set| holds(set) && (0..count).all(|bit| set >> bit & 1 == 0 || !holds(set ^ 1 << bit)))
        .collect()
}

/// The case, cut down to a size at which all subsets can be tried.
fn small(case: &Case) -> Problem {
    let mut problem = case.read().unwrap();
    let is_kept = |index: usize, axiom: &Axiom| index < MOST_AXIOMS || !axiom.is_logical();
    problem.axioms =
        problem.axioms.into_iter().enumerate().filter(|(index, it)| is_kept(*index, &it.1)).map(|it| it.1).collect();
    problem
}

/// The goal's named individuals count as part of every set of axioms.
fn follows(
    axioms: impl Iterator<Item = Arc<Axiom>>,
    goal: &Axiom,
    problem: &Problem,
    budget: &Budget,
) -> Result<bool, Interrupt> {
    let mut reasoner: Reasoner = axioms.collect();
    goal.for_each_entity(&mut |entity: Entity| {
        if entity.kind == Kind::Individual && problem.reader.names.iri(entity.name).starts_with(':') {
            reasoner.add(Arc::new(Axiom::Declaration(entity)));
        }
    });
    reasoner.entails(goal, budget).decided()
}

/// Whether each subset entails the goal. Axioms that the whole ontology excludes count for nothing.
fn entailing(problem: &Problem, goal: &Axiom, budget: &Budget) -> Result<Vec<bool>, Interrupt> {
    let exclusions = problem.reasoner().exclusions();
    let dropped = exclusions.iter().filter(|exclusion| exclusion.reason.drops_axiom());
    let legal = dropped.fold(Subset::MAX, |legal, exclusion| legal & !(1 << exclusion.axiom.index()));
    let members = |set: Subset| {
        (0..).zip(&problem.axioms).filter(move |(bit, _)| set >> bit & 1 == 1).map(|(_, it)| it.1.clone())
    };
    (0..1 << problem.axioms.len()).map(|set| follows(members(set & legal), goal, problem, budget)).collect()
}

fn entailed_questions(problem: &Problem, budget: &Budget) -> Vec<Labelled> {
    let mut reasoner = problem.reasoner();
    let mut questions = problem.all_questions();
    questions.retain(|(_, goal)| reasoner.entails(goal, budget).decided() == Ok(true));
    questions
}

fn searches_find_every_minimal_set(case: &Case, trial: &mut Trial) -> Outcome {
    let (problem, budget) = (small(case), trial.budget.clone());
    let count = problem.axioms.len();
    for (text, goal) in entailed_questions(&problem, &budget).into_iter().take(3) {
        let entails = entailing(&problem, &goal, &budget)?;
        let justifications = minimal(count, |set| entails[set]);
        let repairs = minimal(count, |set| !entails[(entails.len() - 1) ^ set]);
        trial.count(if justifications.len() > 1 { "several justifications" } else { "one justification" });
        let mut reasoner = problem.reasoner();
        for (method, fixed) in
            [(Method::HittingSetTree, 0), (Method::Sat, 0), (Method::HittingSetTree, 5), (Method::Sat, 5)]
        {
            let (mut found, mut mended) = (Vec::new(), Vec::new());
            for discovery in reasoner.search(&goal, method, &budget)?.unwrap().keeping(|id| subset(&[id]) & fixed != 0)
            {
                match discovery? {
                    Discovery::Justification(ids) => found.push(subset(&ids)),
                    Discovery::Repair(ids) => mended.push(subset(&ids)),
                }
            }
            found.sort_unstable();
            mended.sort_unstable();
            let allowed = repairs.iter().filter(|&repair| repair & fixed == 0);
            require!(mended.iter().eq(allowed), "wrong repairs", "{text} by {method:?}: {mended:?} of {repairs:?}");
            require!(
                fixed != 0 || found.iter().eq(&justifications),
                "wrong justifications",
                "{text} by {method:?}: {found:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn both_methods_find_all_justifications_and_repairs() {
    check(25, searches_find_every_minimal_set);
}

fn forms_hold(case: &Case, trial: &mut Trial) -> Outcome {
    let (problem, budget) = (case.read().unwrap(), trial.budget.clone());
    let mut reasoner = problem.reasoner();
    for (text, goal) in entailed_questions(&problem, &budget) {
        let justification = reasoner.justify(&goal, &budget)?.unwrap();
        let stated = |id: &AxiomId| problem.axioms[id.index()].1.clone();
        for spared in &justification {
            let others = justification.iter().filter(|&id| id != spared).map(stated);
            require!(!follows(others, &goal, &problem, &budget)?, "not minimal", "{text}: {spared:?}");
        }
        let forms = reasoner.laconic(&goal, &justification, &budget)?;
        let parts = forms.iter().flat_map(|form| form.parts()).cloned().map(Arc::new);
        require!(follows(parts, &goal, &problem, &budget)?, "laconic form too weak", "{text}: {forms:?}");
        for (id, form) in justification.iter().zip(&forms).filter(|(id, _)| stated(id).is_logical()) {
            for weaker in form.parts().cloned().chain(form.weakenings().into_iter().map(|(_, weaker)| weaker)) {
                require!(follows([stated(id)].into_iter(), &weaker, &problem, &budget)?, "not weaker", "{weaker:?}");
            }
        }
        let proof = reasoner.prove(&goal, &justification, &budget)?;
        require!(proof.last().unwrap().conclusion == *goal, "proves something else", "{text}");
        for (index, step) in proof.iter().enumerate() {
            let is_grounded = match step.rule {
                Rule::Stated(id) => justification.contains(&id) && *stated(&id) == step.conclusion,
                _ => step.premises.iter().all(|&premise| premise < index),
            };
            require!(is_grounded, "ungrounded step", "{text}: {step:?}");
            trial.count(if step.rule == Rule::Lemma { "lemmas" } else { "other steps" });
        }
    }
    Ok(())
}

#[test]
fn laconic_forms_and_proofs_follow_from_a_minimal_justification() {
    check(20, forms_hold);
}

fn roots_hold(case: &Case, trial: &mut Trial) -> Outcome {
    let (problem, budget) = (small(case), trial.budget.clone());
    let (mut reasoner, mut finder) = (problem.reasoner(), RootFinder::default());
    if !reasoner.is_consistent(&budget).decided()? {
        let (mut part, left_out) = reasoner.consistent_part(&budget)?;
        require!(part.is_consistent(&budget).decided()? && !left_out.is_empty(), "inconsistent part", "{left_out:?}");
        return Ok(());
    }
    let ids: Vec<AxiomId> = reasoner.ontology().iter().map(|(id, _)| id).collect();
    // The second round reuses the finder after the last axiom is deleted.
    for count in [ids.len(), ids.len().saturating_sub(1)] {
        ids[count..].iter().for_each(|&id| reasoner.remove(id));
        let unsatisfiable = reasoner.classify(&budget).taxonomy.unsatisfiable().to_vec();
        let found = finder.separate(&mut reasoner, &unsatisfiable, &budget);
        found.interrupt.map_or(Ok(()), Err)?;
        let mut listed: Vec<Name> =
            found.roots.iter().map(|it| it.concept).chain(found.derived.iter().map(|it| it.concept)).collect();
        listed.sort_unstable();
        require!(listed == unsatisfiable, "not a partition", "{found:?}");
        let empty_in = |name: Name, set: Subset| {
            let axioms = (0..count).filter(|bit| set >> bit & 1 == 1).map(|bit| problem.axioms[bit].1.clone());
            follows(axioms, &Axiom::subsumption(name, vocabulary::NOTHING), &problem, &budget)
        };
        for root in &found.roots {
            trial.count("roots");
            let set = subset(&root.justification);
            require!(empty_in(root.concept, set)?, "not a justification", "{root:?}");
            for (id, &other) in root.justification.iter().flat_map(|id| unsatisfiable.iter().map(move |it| (id, it))) {
                require!(!empty_in(other, set ^ subset(&[*id]))?, "not a root", "{root:?} holds {other:?}");
            }
        }
        for derived in &found.derived {
            trial.count("derived");
            require!(
                found.roots.iter().any(|it| it.concept == derived.root && it.dragged > 0),
                "no root",
                "{derived:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn a_root_holds_no_smaller_justification() {
    check(80, roots_hold);
}

/// The names of the roots, or none if the axioms are inconsistent.
fn roots(
    problem: &Problem,
    reasoner: &mut Reasoner,
    finder: &mut RootFinder,
    budget: &Budget,
) -> Result<BTreeSet<String>, Interrupt> {
    let classification = reasoner.classify(budget);
    let found = finder.separate(reasoner, classification.taxonomy.unsatisfiable(), budget);
    classification.interrupt.or(found.interrupt).map_or(Ok(()), Err)?;
    Ok(found.roots.iter().map(|root| problem.reader.show(root.concept)).collect())
}

fn roots_ignore_history(case: &Case, trial: &mut Trial) -> Outcome {
    let problem = case.read().unwrap();
    let expected = roots(&problem, &mut problem.reasoner(), &mut RootFinder::default(), &trial.budget)?;
    trial.count(if expected.is_empty() { "no roots" } else { "roots" });
    let mut shuffled = case.clone();
    Random(case.seed).shuffle(&mut shuffled.axioms);
    let typed = shuffled.read().unwrap();
    let (mut reasoner, mut finder, mut found) = (Reasoner::default(), RootFinder::default(), BTreeSet::new());
    for (_, axiom) in &typed.axioms {
        reasoner.add(axiom.clone());
        found = roots(&typed, &mut reasoner, &mut finder, &trial.budget)?;
    }
    require!(found == expected, "the order of edits changes the roots", "{found:?}, not {expected:?}");
    Ok(())
}

#[test]
fn roots_do_not_depend_on_the_order_of_edits() {
    check(80, roots_ignore_history);
}

#[test]
fn a_fault_of_its_own_makes_a_root_whichever_justification_comes_first() {
    let mut axioms = Term::parse_all(
        "SubClassOf(:B owl:Nothing) ObjectPropertyRange(:r :B) SubClassOf(:A ObjectSomeValuesFrom(:r owl:Thing))
        SubClassOf(:C ObjectSomeValuesFrom(:r owl:Thing)) SubClassOf(:A :D) DisjointClasses(:A :D)",
    );
    for _ in 0..axioms.len() {
        axioms.rotate_left(1);
        let problem = Case { seed: 0, axioms: axioms.clone(), questions: Vec::new() }.read().unwrap();
        let (mut reasoner, mut finder, mut found) = (Reasoner::default(), RootFinder::default(), BTreeSet::new());
        for (_, axiom) in &problem.axioms {
            reasoner.add(axiom.clone());
            found = roots(&problem, &mut reasoner, &mut finder, &Budget::default()).unwrap();
        }
        assert_eq!(Vec::from_iter(found), [":A", ":B"]);
    }
}
