//! Structural subsumption, the classic tableau and the fast reasoner agree, wherever each applies.

use dlsp_reasoner::textbook::{self, Comparison, Refusal};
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
