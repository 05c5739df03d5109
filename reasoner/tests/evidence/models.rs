//! Each "no" comes with an interpretation, in which the axioms hold and the question fails.

use std::fmt::Write;
use std::time::Duration;

use dlsp_reasoner::vocabulary::TOP_ROLE;
use dlsp_reasoner::{Axiom, Concept, Excerpt, Interpretation, ModelChecker};

use crate::case::{Case, Problem};
use crate::exhaustive::finders;
use crate::generator::Logic;
use crate::harness::{Outcome, Trial, check, check_logics, require};

#[test]
fn every_no_has_a_counter_model() {
    check(150, property);
    // The whole model of an anatomy is too large to build node by node.
    check_logics(&[Logic::Puzzle, Logic::Records], 50, property);
}

#[test]
fn the_model_that_is_shown_is_one_and_its_excerpt_is_part_of_it() {
    check_logics(&Logic::ALL, 30, |case, trial| {
        let problem = case.read().unwrap();
        let mut reasoner = problem.reasoner();
        for (text, question) in problem.all_questions() {
            // Where there is no finite model, the search for one would take seconds.
            let model =
                reasoner.counter_model(&question, &trial.budget.clone().with_timeout(Duration::from_millis(100)));
            let Some(model) = model.ok().flatten().filter(|it| it.is_model && it.unchecked.is_empty()) else {
                continue;
            };
            let (whole, shown) = (&model.interpretation, show(&problem, &model.interpretation));
            let flaw = flaw(&problem, whole, &question).filter(|_| !matches!(*question, Axiom::Key(..)));
            require!(flaw.is_none(), "the model is wrong", "{text}: {flaw:?}\n{shown}");
            trial.count(if model.direct_edges.is_some() { "grown" } else { "not grown" });
            let Some(focus) = &model.focus else { continue };
            let is_part = |Excerpt { index, facts, lacks, .. }: &Excerpt| {
                let element = &whole.elements[*index];
                facts.concepts.iter().all(|name| element.concepts.contains(name))
                    && lacks.iter().all(|name| !element.concepts.contains(name))
                    && facts.successors.iter().all(|edge| element.successors.contains(edge) || edge.0 == TOP_ROLE)
                    && facts.values.iter().all(|value| element.values.contains(value))
            };
            require!(focus.elements.iter().all(is_part), "the excerpt is false", "{text}: {focus:?}\n{shown}");
            require!(focus.elements.iter().any(|it| it.is_culprit), "nothing is marked", "{text}\n{shown}");
        }
        Ok(())
    });
}

#[test]
fn where_the_axioms_leave_no_choice_the_witness_is_only_in_what_follows() {
    check_logics(&[Logic::El], 100, |case, trial| {
        let problem = case.read().unwrap();
        let mut reasoner = problem.reasoner();
        for (text, question) in problem.all_questions() {
            let Axiom::SubConcept(sub @ Concept::Named(_), Concept::Named(_)) = &*question else { continue };
            let Some(model) = reasoner.counter_model(&question, &trial.budget)? else { continue };
            for &name in &model.interpretation.elements[model.interpretation.witness].concepts {
                let is_forced = reasoner.entails(&Axiom::SubConcept(sub.clone(), Concept::Named(name)), &trial.budget);
                require!(is_forced.decided()?, "a guess", "{text}\n{}", show(&problem, &model.interpretation));
                trial.count("forced");
            }
        }
        Ok(())
    });
}

pub(crate) fn property(case: &Case, trial: &mut Trial) -> Outcome {
    let problem = case.read().unwrap();
    let mut reasoner = problem.reasoner();
    let exclusions = reasoner.exclusions();
    require!(exclusions.is_empty(), "an axiom of OWL 2 DL is left out", "{exclusions:?}");
    for (text, question) in problem.all_questions() {
        let entailed = reasoner.entails(&question, &trial.budget).decided()?;
        let model = reasoner.refute(&question, &trial.budget)?;
        require!(entailed == model.is_none(), "`entails` and `refute` disagree", "{text}: entailed is {entailed}");
        let Some(model) = model else {
            trial.count("entailed");
            continue;
        };
        let Some(flaw) = flaw(&problem, &model, &question) else {
            trial.count("refuted by the reasoner's model");
            continue;
        };
        require!(
            folding_may_break(case, &question),
            "the counter-model is wrong",
            "refuting {text}: {flaw}\n{}",
            show(&problem, &model)
        );
        let mut found = false;
        for finder in finders(&problem, 4, trial) {
            found = finder?.refute(&question, &trial.budget)?.is_some();
            if found {
                break;
            }
        }
        trial.count(if found { "folding broke the model, search found another" } else { "folding broke the model" });
    }
    Ok(())
}

/// Why the interpretation is no counter-model.
pub(crate) fn flaw(problem: &Problem, model: &Interpretation, question: &Axiom) -> Option<String> {
    let checker = ModelChecker::new(model, problem.axioms());
    match problem.axioms.iter().find(|(_, axiom)| checker.holds(axiom) != Some(true)) {
        Some((text, axiom)) => Some(format!("{text} evaluates to {:?}", checker.holds(axiom))),
        None => Some(checker.holds(question))
            .filter(|holds| *holds != Some(false))
            .map(|holds| format!("the question evaluates to {holds:?}")),
    }
}

/// An edge back to a blocker gives that node a new neighbour, and may be a loop or run beside another edge.
fn folding_may_break(case: &Case, question: &Axiom) -> bool {
    let counts = case.mentions(&["ObjectMin", "ObjectMax", "ObjectExact", "FunctionalObject"]);
    let looks_back = case.mentions(&["Inverse", "Symmetric", "ObjectOneOf", "ObjectHasValue"]);
    let forbids_edges = case.mentions(&["DisjointObject", "Asymmetric", "Irreflexive", "HasSelf"]);
    // A key fails on two individuals that are new, and so have no name in the interpretation.
    counts && looks_back || forbids_edges || matches!(question, Axiom::Key(..))
}

pub(crate) fn show(problem: &Problem, model: &Interpretation) -> String {
    let (mut text, name) = (String::new(), |name| problem.reader.show(name));
    for (at, element) in model.elements.iter().enumerate() {
        let facts: Vec<String> = (element.individuals.iter().map(|individual| name(individual.name())))
            .chain(element.concepts.iter().map(|&concept| name(concept)))
            .chain(element.successors.iter().map(|&(role, successor)| format!("{}→{successor}", name(role))))
            .chain(element.values.iter().map(|(attribute, value)| format!("{}={:?}", name(*attribute), value.lexical)))
            .collect();
        writeln!(text, "  {at}{} {}", if at == model.witness { "*" } else { " " }, facts.join(" ")).unwrap();
    }
    text
}
