//! Each "no" comes with an interpretation, in which the axioms hold and the question fails.

use std::fmt::Write;

use dlsp_reasoner::{Axiom, Interpretation, ModelChecker};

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
