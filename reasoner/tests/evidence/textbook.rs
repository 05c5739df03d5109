//! Structural subsumption, the classic tableau and the fast reasoner agree, wherever each applies.

use dlsp_reasoner::textbook::{self, Aim, Comparison, FullStep, Refusal};
use dlsp_reasoner::{Axiom, Concept, ModelChecker};

use crate::case::Case;
use crate::generator::Logic;
use crate::harness::{Outcome, Trial, check_logics, require};
use crate::models::show;

#[test]
fn the_three_methods_agree() {
    check_logics(&[Logic::Al, Logic::Aln, Logic::Alc], 200, methods_agree);
}

#[test]
fn beyond_its_logic_a_method_refuses_or_is_right() {
    check_logics(&Logic::ALL, 40, methods_agree);
}

#[test]
fn the_full_tableau_agrees_and_proves_what_follows() {
    check_logics(&Logic::ALL, 25, full_tableau_agrees);
}

#[test]
fn negation_normal_form_keeps_the_meaning() {
    check_logics(&[Logic::Sroiq, Logic::SroiqD], 100, |case, trial| {
        let problem = case.read().unwrap();
        for (text, axiom) in problem.axioms.iter().chain(&problem.questions) {
            let Axiom::SubConcept(sub, sup) = &**axiom else { continue };
            let concept = Concept::or([sub.clone().negated(), sup.clone()]).negated();
            let normal = textbook::nnf(&concept);
            let negates_more = |part: &Concept| matches!(part, Concept::Not(inner) if !inner.operands().is_empty());
            require!(!normal.subconcepts().any(negates_more), "not in normal form", "{text}");
            let equivalence = Axiom::EquivalentConcepts([concept, normal].into());
            let holds = problem.reasoner().entails(&equivalence, &trial.budget).decided()?;
            require!(holds, "the normal form means something else", "{text}");
        }
        Ok(())
    });
}

fn methods_agree(case: &Case, trial: &mut Trial) -> Outcome {
    let problem = case.read().unwrap();
    let mut reasoner = problem.reasoner();
    for (text, question) in problem.all_questions() {
        let follows = reasoner.entails(&question, &trial.budget).decided()?;
        let relevant = textbook::relevant_axioms(&mut reasoner, &question, &trial.budget)?;
        let ontology = reasoner.ontology();
        if let Ok(comparisons) = textbook::compare(ontology, &relevant, &question) {
            let holds = comparisons.iter().all(Comparison::holds);
            require!(holds == follows, "structural subsumption differs", "{text}: it says {holds}");
            trial.count(if holds { "structural yes" } else { "structural no" });
        }
        let trace = match textbook::trace(ontology, &relevant, &question, 0, 2_000, &trial.budget) {
            Err(Refusal::Interrupted(interrupt)) => return Err(interrupt.into()),
            Err(_) => continue,
            Ok(trace) => trace,
        };
        let Some(is_closed) = trace.is_closed else {
            trial.count("tableau gave up");
            continue;
        };
        let agrees = if trace.left_out.is_empty() { is_closed == follows } else { is_closed <= follows };
        require!(agrees, "the classic tableau differs", "{text}: it says {is_closed}");
        trial.count(if is_closed { "tableau yes" } else { "tableau no" });
        if let Some((model, _)) = &trace.model {
            let checker = ModelChecker::new(model, []);
            let is_model = relevant
                .iter()
                .filter(|id| !trace.left_out.contains(id))
                .all(|&id| checker.holds(ontology.get(id).unwrap()) != Some(false));
            let refutes = checker.holds(&question) == Some(false);
            require!(is_model && refutes, "an open branch gives no counter-model", "{text}\n{}", show(&problem, model));
        }
    }
    Ok(())
}

fn full_tableau_agrees(case: &Case, trial: &mut Trial) -> Outcome {
    let problem = case.read().unwrap();
    let mut reasoner = problem.reasoner();
    // An open branch is a model only without these.
    let is_complete = !case.mentions(&["ObjectPropertyChain", "ObjectOneOf", "ObjectHasValue", "HasSelf", "eflexive"]);
    for (text, question) in problem.all_questions() {
        let justification = reasoner.justify(&question, &trial.budget)?;
        let follows = justification.is_some();
        let relevant = textbook::relevant_axioms(&mut reasoner, &question, &trial.budget)?;
        for (axioms, aim) in [(Some(relevant), Aim::Explore), (justification, Aim::Prove)] {
            let Some(axioms) = axioms else { continue };
            let trace =
                match textbook::full_trace(reasoner.ontology(), &axioms, &question, aim, 2_000, 2_000, &trial.budget) {
                    Err(Refusal::Interrupted(interrupt)) => return Err(interrupt.into()),
                    Err(_) => continue,
                    Ok(trace) => trace,
                };
            let Some(is_closed) = trace.is_closed else {
                trial.count("gave up");
                continue;
            };
            let agrees =
                if is_complete && trace.left_out.is_empty() { is_closed == follows } else { is_closed <= follows };
            require!(agrees, "the full tableau differs", "{text}: {aim:?} says {is_closed}");
            let lies_on_branch = |(at, step): (usize, &FullStep)| {
                let branch = || std::iter::successors(Some(at), |&at| trace.steps[at].previous).skip(1);
                step.premises.iter().all(|premise| branch().any(|earlier| earlier == *premise))
            };
            require!(trace.steps.iter().enumerate().all(lies_on_branch), "a premise is from another branch", "{text}");
            trial.count(if is_closed {
                "closed"
            } else if follows {
                "open, though it follows"
            } else {
                "open"
            });
        }
    }
    Ok(())
}
