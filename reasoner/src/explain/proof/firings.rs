//! Proofs with SWRL rules. The rules are run forwards on what the other premises entail, a step for each head.

use std::sync::Arc;

use super::{Rule, Steps};
use crate::explain::excerpt::Excerpt;
use crate::explain::justify::Goal;
use crate::{Axiom, Interrupt, Reasoner};

/// Nobody would read more.
const MOST_FIRINGS: usize = 200;

impl Steps {
    /// The step that concludes the goal. None if no premise is a rule, or if one must fire by cases.
    pub(super) fn by_firings(&mut self, goal: &Goal, premises: &Excerpt) -> Result<Option<usize>, Interrupt> {
        let rules: Vec<_> = premises.iter().filter_map(|(id, axiom)| Some((id.index(), axiom.as_rule()?))).collect();
        if rules.is_empty() {
            return Ok(None);
        }
        let mut facts: Vec<usize> = premises.iter().filter(|(_, it)| !it.is_rule()).map(|(id, _)| id.index()).collect();
        let mut reasoner: Reasoner = goal.reasoner(self.excerpt(facts.clone()).axioms());
        while !reasoner.entails(&goal.axiom, &goal.budget).decided()? {
            let count = facts.len();
            for (step, rule) in &rules {
                let answers = reasoner.answers(&rule.body, &goal.budget);
                goal.budget.check()?;
                for row in &answers.rows {
                    let value = |name: &str| Some(row[answers.variables.iter().position(|it| **it == *name)?].clone());
                    let heads = rule.head.iter().filter_map(|atom| atom.assertion(value));
                    for head in heads.chain(rule.head.is_empty().then_some(Axiom::INCONSISTENCY)) {
                        if facts.len() > premises.len() + MOST_FIRINGS {
                            return Ok(None);
                        } else if reasoner.entails(&head, &goal.budget).decided()? {
                            continue;
                        }
                        let mut body = Vec::new();
                        for condition in rule.body.iter().filter_map(|atom| atom.assertion(value)) {
                            body.push(self.prove_from(&Goal::new(condition, &goal.budget), &facts)?);
                        }
                        reasoner.add(Arc::new(head.clone()));
                        facts.push(self.add(head, Rule::Firing, [body, vec![*step]].concat()));
                    }
                }
            }
            if facts.len() == count {
                return Ok(None);
            }
        }
        self.prove_from(goal, &facts).map(Some)
    }

    /// From those of the steps that it needs.
    fn prove_from(&mut self, goal: &Goal, steps: &[usize]) -> Result<usize, Interrupt> {
        self.prove(goal, goal.minimise(self.excerpt(steps.iter().copied()))?)
    }
}
