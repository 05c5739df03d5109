//! A proof as steps, as a tree of text and as a graph.

use std::collections::VecDeque;

use dlsp_reasoner::{Axiom, Interrupt, Rule};

use super::Explanation;
use crate::ontology::snapshot::{Citation, Snapshot};
use crate::output::{Block, Edge, Graph, Inline, Item, Node, Page, Text, Tone};
use crate::reasoning::session::Session;

/// A deeper branch is continued as a tree of its own.
const DEEPEST_BRANCH: usize = 10;

/// A step of a proof. The reasoner has checked that its conclusion follows from those of its premises.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub conclusion: Axiom,
    /// The stable name of its rule.
    pub rule: &'static str,
    /// Indices of earlier steps.
    pub premises: Vec<usize>,
    /// Set for a stated axiom.
    pub citation: Option<Citation>,
    reason: &'static str,
}

fn name_and_reason(rule: Rule) -> (&'static str, &'static str) {
    match rule {
        Rule::Stated(_) => ("stated", "stated"),
        Rule::Part => ("part", "part of what is stated"),
        Rule::Transitivity => ("transitivity", "one inclusion after the other"),
        Rule::Conjunct => ("conjunct", "one of the conjuncts"),
        Rule::Conjunction => ("conjunction", "each conjunct holds"),
        Rule::Disjunction => ("disjunction", "one of the disjuncts holds"),
        Rule::Existential => ("existential", "the successor is in the wider concept too"),
        Rule::Universal => ("universal", "what holds of all successors holds of this one"),
        Rule::EmptyFiller => ("empty-filler", "it needs a successor that cannot exist"),
        Rule::Clash => ("clash", "nothing can be in both"),
        Rule::Domain => ("domain", "by the domain"),
        Rule::Range => ("range", "by the range"),
        Rule::RoleInclusion => ("role-inclusion", "one role implies the other"),
        Rule::RoleChain => ("role-chain", "the two links make one"),
        Rule::Contradiction => ("contradiction", "anything follows from a contradiction"),
        Rule::Firing => ("firing", "by the rule"),
        _ => ("lemma", "follows from these together"),
    }
}

impl Session {
    /// A proof from the first justification. Its last step concludes the claim.
    pub fn prove(&self, explanation: &Explanation) -> Result<Vec<Step>, Interrupt> {
        let ids: Vec<_> = explanation.justifications.iter().take(1).flatten().map(|premise| premise.id).collect();
        let steps = self.reasoner.prove(&explanation.claim, &ids, &self.budget)?.into_iter().map(|step| {
            let (rule, reason) = name_and_reason(step.rule);
            let citation = if let Rule::Stated(id) = step.rule { Some(self.premise(id).citation) } else { None };
            let reason = if citation.is_none() && step.premises.is_empty() { "always true" } else { reason };
            Step { conclusion: step.conclusion, rule, premises: step.premises, citation, reason }
        });
        Ok(steps.collect())
    }
}

impl Snapshot {
    /// Each conclusion, with its premises under it.
    pub fn proof_page(&self, steps: &[Step]) -> Page {
        let mut tree = Tree { snapshot: self, steps, is_shown: vec![false; steps.len()], postponed: VecDeque::new() };
        tree.postponed.extend(steps.len().checked_sub(1));
        let mut tops = Vec::new();
        while let Some(index) = tree.postponed.pop_front() {
            if !tree.is_shown[index] {
                tops.push(tree.item(index, 0));
            }
        }
        Page(vec![Block::Heading(Text::new("Proof")), Block::Bullets(tops)])
    }

    pub(super) fn proof_graph(&self, steps: &[Step]) -> Graph {
        let mut graph = Graph { upward: true, ..Graph::default() };
        for (index, step) in steps.iter().enumerate() {
            let (tone, detail) = match &step.citation {
                Some(citation) => (Tone::Plain, citation.place()),
                None => (if index + 1 == steps.len() { Tone::Focus } else { Tone::Inferred }, step.reason.to_owned()),
            };
            let location = step.citation.as_ref().map(|citation| citation.location.clone());
            graph.nodes.push(Node {
                title: self.display_axiom(&step.conclusion),
                details: vec![detail],
                tone,
                location,
            });
            graph.edges.extend(step.premises.iter().map(|&from| Edge { from, to: index, ..Edge::default() }));
        }
        graph
    }
}

struct Tree<'a> {
    snapshot: &'a Snapshot,
    steps: &'a [Step],
    is_shown: Vec<bool>,
    postponed: VecDeque<usize>,
}

impl Tree<'_> {
    fn item(&mut self, index: usize, depth: usize) -> Item {
        let step = &self.steps[index];
        let location = step.citation.as_ref().map(|citation| citation.location.clone());
        let text = Text::new(Inline::Code(self.snapshot.display_axiom(&step.conclusion), location)).then("  (");
        let (reason, premises): (Inline, &[usize]) = match &step.citation {
            Some(citation) => (citation.link(), &[]),
            None if self.is_shown[index] => ("proved above".into(), &[]),
            None if depth == DEEPEST_BRANCH => {
                self.postponed.push_back(index);
                ("proved below".into(), &[])
            }
            None => {
                self.is_shown[index] = true;
                (step.reason.into(), &step.premises)
            }
        };
        let children = premises.iter().map(|&premise| self.item(premise, depth + 1)).collect();
        Item { text: text.then(reason).then(")"), children }
    }
}
