//! Takes steps, and cuts a closed tableau down to those that its clashes rest on.

use rustc_hash::FxHashMap;

use super::branch::Claim;
use super::{Proof, Tableau};
use crate::textbook::{FullStep, Inference, Node, Rule, Step};
use crate::{Concept, vocabulary};

pub(super) struct Record {
    pub(super) rule: Inference,
    pub(super) premises: Vec<usize>,
    /// For what holds of every node, the step that made this one.
    pub(super) birth: Option<usize>,
    pub(super) claims: Vec<Claim>,
    pub(super) previous: Option<usize>,
    pub(super) choices: usize,
    pub(super) is_idle: bool,
}

impl Tableau<'_> {
    /// One step, unless it would add nothing or the branch is closed.
    pub(super) fn add(
        &mut self,
        rule: impl Into<Inference>,
        premises: &[usize],
        claims: impl IntoIterator<Item = Claim>,
    ) -> Option<usize> {
        let new: Vec<Claim> = claims.into_iter().filter(|&claim| !self.branch.has(claim)).collect();
        (!new.is_empty() && self.clash.is_none()).then(|| self.take_step(rule.into(), premises, new))
    }

    pub(super) fn take_step(&mut self, rule: Inference, premises: &[usize], claims: Vec<Claim>) -> usize {
        let step = self.record(rule, premises, claims.clone());
        for claim in claims {
            self.branch.insert(claim, step);
            if let Some(conflict) = self.conflict(claim).filter(|_| self.clash.is_none()) {
                self.close(Rule::Clash.into(), conflict);
            }
        }
        step
    }

    /// Closes the branch on facts that cannot hold together.
    pub(super) fn close(&mut self, rule: Inference, claims: Vec<Claim>) {
        let premises: Vec<usize> = claims.iter().filter_map(|&claim| self.branch.step_of(claim)).collect();
        self.clash = Some(self.record(rule, &premises, claims));
    }

    /// The fact with its opposite, or alone if it is absurd.
    fn conflict(&self, claim: Claim) -> Option<Vec<Claim>> {
        let opposite = match claim {
            Claim::Member(node, term) => match self.terms.get(term) {
                (concept, _) if *concept == Concept::BOTTOM || *concept == Concept::or([]) => return Some(vec![claim]),
                (concept, operands) if matches!(*concept, Concept::Not(_)) => Claim::Member(node, operands[0]),
                (concept, _) if matches!(*concept, Concept::Named(_) | Concept::OneOf(_)) => {
                    let is_top = concept.as_name() == Some(vocabulary::THING);
                    Claim::Member(node, self.terms.find(&(*concept).clone().negated()).filter(|_| !is_top)?)
                }
                _ => return None,
            },
            Claim::Edge(from, role, to) => Claim::NoEdge(from, role, to),
            Claim::NoEdge(from, role, to) => Claim::Edge(from, role, to),
            Claim::Different(one, other) if one == other => return Some(vec![claim]),
            Claim::Same(one, other) => Claim::different(one, other),
            _ => return None,
        };
        self.branch.has(opposite).then(|| vec![opposite, claim])
    }

    pub(super) fn record(&mut self, rule: Inference, premises: &[usize], claims: Vec<Claim>) -> usize {
        let mut distinct = Vec::new();
        premises.iter().for_each(|premise| distinct.extend((!distinct.contains(premise)).then_some(*premise)));
        let (previous, choices) = (self.progress.last_step.replace(self.steps.len()), self.progress.choices);
        self.steps.push(Record { rule, premises: distinct, birth: None, claims, previous, choices, is_idle: false });
        self.steps.len() - 1
    }

    /// The step with all that it rests on.
    pub(super) fn support(&self, step: usize) -> Proof {
        let (mut proof, mut pending) = (Proof::from_iter([step]), vec![step]);
        while let Some(step) = pending.pop() {
            let Record { premises, birth, .. } = &self.steps[step];
            pending.extend(premises.iter().chain(birth).filter(|&&premise| proof.insert(premise)));
        }
        self.branch.spend(proof.len());
        proof
    }

    /// Drops the other steps, and numbers the steps and the variables afresh.
    pub(super) fn keep_only(&mut self, proof: &Proof) {
        let all = std::mem::take(&mut self.steps);
        // For each step, the last one on its branch that is kept, by its new number.
        let mut latest: Vec<Option<usize>> = Vec::with_capacity(all.len());
        let mut numbers = FxHashMap::from_iter([(0, 0)]);
        let mut renumber = |node| match (node, numbers.len()) {
            (Node::Variable(old), next) => Node::Variable(*numbers.entry(old).or_insert(next)),
            _ => node,
        };
        let depths: Vec<usize> = all.iter().map(|record| record.choices).collect();
        for (step, record) in all.into_iter().enumerate() {
            let previous = record.previous.and_then(|previous| latest[previous]);
            latest.push(if proof.contains(&step) { Some(self.steps.len()) } else { previous });
            if proof.contains(&step) {
                let branches = record.choices - record.previous.map_or(0, |previous| depths[previous]);
                self.steps.push(Record {
                    premises: record.premises.iter().filter_map(|&premise| latest[premise]).collect(),
                    claims: record.claims.iter().map(|claim| claim.renamed(&mut renumber)).collect(),
                    choices: previous.map_or(0, |previous| self.steps[previous].choices) + branches,
                    previous,
                    ..record
                });
            }
        }
    }

    pub(super) fn first_steps(&self, count: usize) -> Vec<FullStep> {
        let step = |record: &Record| Step {
            rule: record.rule,
            premises: record.premises.clone(),
            facts: record.claims.iter().filter_map(|&claim| self.terms.assertion(claim)).collect(),
            previous: record.previous,
            choices: record.choices,
            is_idle: record.is_idle,
        };
        self.steps.iter().take(count).map(step).collect()
    }
}
