//! The rules that branch, ⊔, choose and ≤, and the way back from a clash.

use super::branch::{Claim, TOP, Term};
use super::{Aim, Progress, Proof, Tableau};
use crate::textbook::problem::normal_negation;
use crate::textbook::{Inference, Node, Rule};
use crate::{Bound, Concept, Role};

/// How far [`Tableau::is_doomed`] looks, in constructors and unfoldings.
const FORESIGHT: usize = 12;

pub(super) struct Choice {
    /// The rule of an alternative, from its number and the number of all.
    rule: fn(usize, usize) -> Inference,
    premises: Vec<usize>,
    alternatives: Vec<Vec<Claim>>,
}

impl Choice {
    pub(super) fn between(alternatives: Vec<Vec<Claim>>, premises: Vec<usize>) -> Self {
        Self { rule: |alternative, of| Rule::Or { alternative, of }.into(), premises, alternatives }
    }
}

/// A choice on the current branch.
pub(super) struct Fork {
    choice: Choice,
    taken: usize,
    /// The step of the alternative that is being tried.
    step: usize,
    /// The branch before it.
    progress: Progress,
    facts: usize,
    /// Of the alternatives that are closed.
    proof: Proof,
}

/// `node : ≤number role.filler`
struct Limit {
    claim: Claim,
    node: Node,
    number: usize,
    role: Role,
    filler: Term,
}

impl Tableau<'_> {
    pub(super) fn open(&mut self, choice: Choice) -> Fork {
        let (progress, facts) = (self.progress, self.branch.len());
        self.try_next(Fork { choice, taken: 0, step: 0, progress, facts, proof: Proof::default() })
    }

    fn try_next(&mut self, fork: Fork) -> Fork {
        let Choice { rule, premises, alternatives } = &fork.choice;
        // To merge the only two that can be merged is no choice.
        let is_forced = alternatives.len() == 1 && matches!(alternatives[0][..], [Claim::Same(..)]);
        self.progress = Progress { choices: fork.progress.choices + usize::from(!is_forced), ..fork.progress };
        let step = self.take_step(rule(fork.taken + 1, alternatives.len()), premises, alternatives[fork.taken].clone());
        Fork { taken: fork.taken + 1, step, ..fork }
    }

    /// Takes the next alternative of the latest choice that the clash depends on. If none is left, gives the proof.
    pub(super) fn go_back(&mut self, clash: usize, stack: &mut Vec<Fork>) -> Option<Proof> {
        let mut proof = self.support(clash);
        while let Some(mut fork) = stack.pop() {
            let has_more = fork.taken < fork.choice.alternatives.len();
            if !proof.contains(&fork.step) {
                self.steps[fork.step].is_idle = has_more;
                continue;
            }
            if proof.len() < fork.proof.len() {
                std::mem::swap(&mut proof, &mut fork.proof);
            }
            proof.extend(std::mem::take(&mut fork.proof));
            if has_more {
                self.branch.cut(fork.facts, fork.step);
                self.limits.retain(|&at| at < fork.facts);
                (self.agenda, self.listed) = (Vec::new(), fork.facts);
                stack.push(self.try_next(Fork { proof, ..fork }));
                return None;
            }
        }
        Some(proof)
    }

    /// A choice to make before any new node. Finding that there is none may close the branch.
    pub(super) fn urgent_choice(&mut self) -> Option<Choice> {
        let first = if self.aim == Aim::Prove { self.forced_disjunction() } else { self.any_choice() };
        first.or_else(|| self.surplus())
    }

    pub(super) fn any_choice(&mut self) -> Option<Choice> {
        while let Some((claim, step)) = self.branch.get(self.progress.settled) {
            if let Some(alternatives) = self.open_disjunction(claim) {
                return Some(Choice::between(alternatives.into_iter().map(|it| vec![it]).collect(), vec![step]));
            }
            self.progress.settled += 1;
        }
        self.undecided_neighbour()
    }

    fn open_disjunction(&self, claim: Claim) -> Option<Vec<Claim>> {
        let Claim::Member(node, term) = claim else { return None };
        let (concept, operands) = self.terms.get(term);
        (matches!(*concept, Concept::Or(_)) && self.branch.is_live(node) && !self.is_met(node, term)).then_some(())?;
        // In a proof, `¬A ⊔ ¬B ⊔ C` is one choice, however it is bracketed.
        let flat = || concept.disjuncts().filter_map(|disjunct| self.terms.find(disjunct)).collect();
        let terms: Vec<Term> =
            Some(flat()).filter(|it: &Vec<_>| self.aim == Aim::Prove && !it.is_empty()).unwrap_or(operands.to_vec());
        Some(terms.into_iter().map(|term| Claim::Member(node, term)).collect())
    }

    fn is_met(&self, node: Node, disjunction: Term) -> bool {
        self.terms.get(disjunction).1.iter().any(|&operand| {
            self.branch.has(Claim::Member(node, operand))
                || self.aim == Aim::Prove
                    && matches!(*self.terms.get(operand).0, Concept::Or(_))
                    && self.is_met(node, operand)
        })
    }

    /// A disjunction of which at most one alternative can last. That one comes last, so that the others close at once.
    fn forced_disjunction(&mut self) -> Option<Choice> {
        (self.progress.settled..self.branch.len()).find_map(|at| {
            let (claim, step) = self.branch.get(at)?;
            let is_doomed = |it: &Claim| matches!(*it, Claim::Member(node, term) if self.is_doomed(node, &self.terms.get(term).0, FORESIGHT));
            let (doomed, rest): (Vec<_>, Vec<_>) = self.open_disjunction(claim)?.into_iter().partition(is_doomed);
            (rest.len() < 2).then(|| Choice::between(doomed.into_iter().chain(rest).map(|it| vec![it]).collect(), vec![step]))
        })
    }

    /// Whether the facts of the branch plainly contradict the concept at the node. It only steers the search.
    fn is_doomed(&self, node: Node, concept: &Concept, foresight: usize) -> bool {
        let has =
            |concept: &Concept| self.terms.find(concept).is_some_and(|it| self.branch.has(Claim::Member(node, it)));
        let fails = |node, concept| foresight > 0 && self.is_doomed(node, concept, foresight - 1);
        let unfolded = || self.problem.unfoldings.get(concept).into_iter().flatten().any(|(_, it)| fails(node, it));
        self.branch.spend(4);
        match concept {
            Concept::Named(_) => *concept == Concept::BOTTOM || has(&concept.clone().negated()),
            Concept::Not(operand) => has(operand) || unfolded(),
            Concept::And(all) => all.iter().any(|operand| fails(node, operand)),
            Concept::Or(all) => all.iter().all(|operand| fails(node, operand)),
            Concept::ForAll(role, filler) => {
                self.branch.neighbours(node, *role).iter().any(|&(to, _)| fails(to, filler))
            }
            _ => has(&normal_negation(concept)),
        }
    }

    fn limits(&self) -> Vec<Limit> {
        let limit = |&at: &usize| {
            let (claim @ Claim::Member(node, term), _) = self.branch.get(at)? else { return None };
            let (concept, operands) = self.terms.get(term);
            let Concept::Count(Bound::AtMost, number, role, _) = *concept else { return None };
            self.branch.is_live(node).then(|| Limit { claim, node, number: number as usize, role, filler: operands[0] })
        };
        self.limits.iter().filter_map(limit).collect()
    }

    /// The choose rule: to be counted, each neighbour must be known to be in the filler or not.
    fn undecided_neighbour(&mut self) -> Option<Choice> {
        self.limits().into_iter().filter(|limit| limit.filler != TOP).find_map(|limit| {
            let negation = self.terms.intern(&normal_negation(&self.terms.get(limit.filler).0));
            let sides = |node| [negation, limit.filler].map(|term| Claim::Member(node, term));
            let neighbours = self.branch.neighbours(limit.node, limit.role).into_iter();
            let (node, edge) =
                neighbours.into_iter().find(|&(node, _)| !sides(node).iter().any(|&it| self.branch.has(it)))?;
            Some(Choice {
                rule: |alternative, _| Inference::Choose { alternative },
                premises: vec![self.branch.step_of(limit.claim)?, edge],
                alternatives: sides(node).map(|side| vec![side]).into(),
            })
        })
    }

    /// The ≤ rule, on one neighbour more than are allowed. If all those differ, it closes the branch instead.
    fn surplus(&mut self) -> Option<Choice> {
        for Limit { claim, node, number, role, filler } in self.limits() {
            let mut counted = self.neighbours_in(node, role, filler);
            if counted.len() <= number {
                continue;
            }
            let apart = self.pairwise_different(&counted);
            if apart.len() > number {
                counted = apart;
            }
            counted.truncate(number + 1);
            counted.sort_unstable();
            let (mut grounds, mut alternatives) = (vec![claim], Vec::new());
            for (at, &kept) in counted.iter().enumerate() {
                grounds.push(Claim::edge(node, role, kept));
                grounds.extend((filler != TOP).then_some(Claim::Member(kept, filler)));
                self.branch.spend(counted.len());
                alternatives.extend(counted[at + 1..].iter().map(|&gone| (gone, kept)));
            }
            let (apart, open): (Vec<_>, Vec<_>) =
                alternatives.into_iter().partition(|&(one, other)| self.branch.has(Claim::different(one, other)));
            grounds.extend(apart.into_iter().map(|(one, other)| Claim::different(one, other)));
            if open.is_empty() {
                self.close(Rule::Clash.into(), grounds);
                return None;
            }
            return Some(Choice {
                rule: |alternative, of| Inference::AtMost { alternative, of },
                premises: grounds.into_iter().filter_map(|claim| self.branch.step_of(claim)).collect(),
                alternatives: open.into_iter().map(|(gone, kept)| vec![Claim::Same(gone, kept)]).collect(),
            });
        }
        None
    }

    pub(super) fn neighbours_in(&self, node: Node, role: Role, filler: Term) -> Vec<Node> {
        let neighbours = self.branch.neighbours(node, role).into_iter().map(|(neighbour, _)| neighbour);
        neighbours.filter(|&neighbour| self.branch.has(Claim::Member(neighbour, filler))).collect()
    }

    /// Some of the nodes that all differ, gathered greedily from the newest.
    pub(super) fn pairwise_different(&self, nodes: &[Node]) -> Vec<Node> {
        let mut apart = Vec::new();
        for &node in nodes.iter().rev() {
            self.branch.spend(apart.len());
            if apart.iter().all(|&other| self.branch.has(Claim::different(node, other))) {
                apart.push(node);
            }
        }
        apart
    }
}
