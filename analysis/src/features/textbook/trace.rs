//! The textbook tableau, step by step.

use dlsp_reasoner::textbook::{self, Aim, Assertion, Fact, FullStep, FullTrace, Inference, Node, Refusal, Rule};
use dlsp_reasoner::{Axiom, AxiomId, Name};

use super::{Method, NoReport};
use crate::features::model::Picture;
use crate::ontology::snapshot::Citation;
use crate::output::View;
use crate::reasoning::session::Session;
use crate::source::resolve::Query;

const METHOD: Method = Method {
    name: "the textbook tableau",
    questions: "questions about concepts, roles and individuals, without the top and bottom roles",
    axioms: "axioms other than keys and SWRL rules, without the top and bottom roles",
    concepts: "concepts without the top and bottom roles",
};

const MOST_STEPS: usize = 200_000;
const STEPS_IN_A_VIEW: usize = 200;

/// A run of the textbook tableau. Every string in it is literal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceReport {
    /// The axiom, or the concept.
    pub(super) question: String,
    /// Whether the question is a concept. If so, `follows` says that it is unsatisfiable.
    pub(super) is_about_concept: bool,
    pub follows: bool,
    /// The statements that it is traced from, if it follows from any. The steps are then those that lead to a clash.
    pub justification: Vec<Citation>,
    /// The first steps. Their numbers count from one.
    pub steps: Vec<TraceStep>,
    /// How many steps were taken.
    pub step_count: usize,
    /// Whether the tableau came to an end. If not, the answer is the main reasoner's.
    pub is_finished: bool,
    /// How many axioms it did without. The main reasoner has confirmed that the answer is the same with them.
    pub left_out: usize,
    /// Whether it took only the axioms in ALC.
    pub(super) is_alc: bool,
    /// Read off the open branch.
    pub model: Option<Picture>,
}

/// One application of a rule. Other steps go by their numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceStep {
    /// `assumption`, `assertion`, `and`, `or`, `exists`, `forall`, `inclusion`, `unfolding`, `clash` or `blocked`; and
    /// beyond ALC `at-least`, `at-most`, `choose`, `merge`, `nominal`, `self`, `role`, `transitive`, `domain` or `range`.
    pub rule: &'static str,
    /// The rule in words.
    pub reason: String,
    pub premises: Vec<usize>,
    pub axiom: Option<Citation>,
    /// What it adds; for a clash, the facts that conflict.
    pub facts: Vec<String>,
    /// The step before it on its branch.
    pub previous: Option<usize>,
    /// How many choices lie on its branch.
    pub depth: usize,
}

impl Session {
    /// For a concept, the tableau that tests whether it is satisfiable. Keeps the first `most` steps. What follows is
    /// traced from one justification.
    pub fn trace(&mut self, query: &Query, most: usize) -> Result<TraceReport, NoReport> {
        let question = query.as_question();
        let justification = self.reasoner.justify(&question, &self.budget)?;
        let follows = justification.is_some();
        let mut basis = justification.clone().unwrap_or_default();
        basis.sort_unstable();
        let aim = if basis.is_empty() { Aim::Explore } else { Aim::Prove };
        let proof = follows.then(|| self.run_tableau(&basis, &question, aim, most)).transpose()?;
        let (trace, aim) = match proof {
            Some(trace) if trace.is_closed != Some(false) => (trace, aim),
            _ => self.explore(&question, most)?,
        };
        if follows && trace.is_closed == Some(false) {
            let culprit = basis.into_iter().find(|axiom| trace.left_out.contains(axiom));
            let unfound =
                || NoReport::Refused("it follows, but the rules of the textbook tableau do not show it".into());
            return Err(culprit.map_or_else(unfound, |axiom| self.refusal(&METHOD, Refusal::Axiom(axiom))));
        }
        let model = trace.model.map(|(model, nodes)| {
            let number = |node: &Node| if let Node::Variable(number) = node { *number } else { 0 };
            Picture::of_branch(&self.snapshot, &model, &question, &Vec::from_iter(nodes.iter().map(number)))
        });
        let statements = self.sources(&justification.filter(|_| aim == Aim::Prove).unwrap_or_default());
        Ok(TraceReport {
            question: match query {
                Query::Axiom(axiom) => self.snapshot.display_axiom(axiom),
                Query::Concept(concept) => self.snapshot.display_concept(concept),
            },
            is_about_concept: matches!(query, Query::Concept(_)),
            follows,
            justification: statements.into_iter().filter_map(|statement| self.snapshot.cite(statement)).collect(),
            steps: trace.steps.iter().map(|step| self.describe_step(step)).collect(),
            step_count: trace.step_count,
            is_finished: trace.is_closed.is_some(),
            left_out: trace.left_out.len(),
            is_alc: aim == Aim::Alc,
            model,
        })
    }

    /// With all the axioms that can bear on the question; or if that does not finish, with those in ALC.
    fn explore(&mut self, question: &Axiom, most: usize) -> Result<(FullTrace, Aim), NoReport> {
        let axioms = textbook::relevant_axioms(&mut self.reasoner, question, &self.budget)?;
        let trace = self.run_tableau(&axioms, question, Aim::Explore, most)?;
        let is_basic = trace.steps.iter().all(|step| matches!(step.rule, Inference::Basic(_)));
        if trace.is_closed.is_none()
            && !is_basic
            && let Ok(plain) = self.run_tableau(&axioms, question, Aim::Alc, most)
            && plain.is_closed.is_some()
        {
            return Ok((plain, Aim::Alc));
        }
        Ok((trace, Aim::Explore))
    }

    fn run_tableau(&self, axioms: &[AxiomId], question: &Axiom, aim: Aim, most: usize) -> Result<FullTrace, NoReport> {
        let trace =
            textbook::full_trace(self.reasoner.ontology(), axioms, question, aim, most, MOST_STEPS, &self.budget);
        trace.map_err(|refusal| self.refusal(&METHOD, refusal))
    }

    pub(crate) fn tableau_view(&mut self, query: &Query) -> Result<View, String> {
        self.trace(query, STEPS_IN_A_VIEW).map(|trace| trace.view()).map_err(NoReport::sentence)
    }

    fn describe_step(&self, step: &FullStep) -> TraceStep {
        let (rule, mut reason, axiom) = self.describe_rule(step.rule);
        if step.is_idle {
            reason += "; the others would close alike";
        }
        TraceStep {
            rule,
            reason,
            premises: step.premises.iter().map(|index| index + 1).collect(),
            axiom: axiom.and_then(|axiom| self.citation(axiom)),
            facts: step.facts.iter().map(|fact| self.describe_fact(fact)).collect(),
            previous: step.previous.map(|index| index + 1),
            depth: step.choices,
        }
    }

    fn describe_node(&self, node: Node) -> String {
        match node {
            Node::Individual(individual) => self.snapshot.display(individual.name()),
            Node::Variable(number) => format!("x{number}"),
        }
    }

    fn describe_fact(&self, fact: &Assertion) -> String {
        let (snapshot, name) = (&self.snapshot, |node: &Node| self.describe_node(*node));
        let edge = |from, role: &Name, to| format!("{}({}, {})", snapshot.display(*role), name(from), name(to));
        match fact {
            Assertion::Basic(Fact::Concept(node, it)) => format!("{} : {}", name(node), snapshot.display_concept(it)),
            Assertion::Basic(Fact::Role(from, role, to)) => edge(from, role, to),
            Assertion::NoRole(from, role, to) => format!("¬{}", edge(from, role, to)),
            Assertion::Same(gone, kept) => format!("{} = {}", name(gone), name(kept)),
            Assertion::Different(one, other) => format!("{} ≠ {}", name(one), name(other)),
        }
    }

    /// Its name in JSON, its words, and its axiom.
    fn describe_rule(&self, rule: Inference) -> (&'static str, String, Option<AxiomId>) {
        let plain = |name, words: &str| (name, words.to_owned(), None);
        let by = |name, words: &str, axiom| (name, words.to_owned(), Some(axiom));
        let branch = |name, words: &str, at, of| (name, format!("{words}, branch {at} of {of}"), None);
        match rule {
            Inference::Basic(Rule::Assumption) => plain("assumption", "assumed"),
            Inference::Basic(Rule::Assertion(axiom)) => by("assertion", "stated", axiom),
            Inference::Basic(Rule::And) => plain("and", "⊓ rule"),
            Inference::Basic(Rule::Or { alternative, of }) => branch("or", "⊔ rule", alternative, of),
            Inference::Basic(Rule::Exists) => plain("exists", "∃ rule"),
            Inference::Basic(Rule::ForAll) => plain("forall", "∀ rule"),
            Inference::Basic(Rule::Inclusion(axiom)) => by("inclusion", "⊑ rule", axiom),
            Inference::Basic(Rule::Unfolding(axiom)) => by("unfolding", "unfolding", axiom),
            Inference::Basic(Rule::Clash) => plain("clash", "clash"),
            Inference::Basic(Rule::Blocked { node, by }) => {
                plain("blocked", &format!("{} is blocked by {}", self.describe_node(node), self.describe_node(by)))
            }
            Inference::AtLeast => plain("at-least", "≥ rule"),
            Inference::AtMost { of: 1, .. } => plain("at-most", "≤ rule"),
            Inference::AtMost { alternative, of } => branch("at-most", "≤ rule", alternative, of),
            Inference::Choose { alternative } => branch("choose", "choose rule", alternative, 2),
            Inference::Merge => plain("merge", "merging"),
            Inference::Nominal => plain("nominal", "nominal rule"),
            Inference::Loop => plain("self", "Self rule"),
            Inference::RoleInclusion(axiom) => by("role", "role rule", axiom),
            Inference::Transitive(axiom) => by("transitive", "∀₊ rule", axiom),
            Inference::Domain(axiom) => by("domain", "domain", axiom),
            Inference::Range(axiom) => by("range", "range", axiom),
            Inference::Forbidden(axiom) => by("clash", "clash", axiom),
        }
    }
}
