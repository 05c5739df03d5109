//! The classic tableau. It assumes that the question fails, and tries to build a model of that.
//!
//! The rules are those of ALC, with those for counting, role inclusions, inverses, transitivity and nominals (Horrocks
//! and Sattler, *A Tableau Decision Procedure for SHOIQ*). The search is depth first, and goes back past a choice that
//! a clash does not depend on. A closed tableau is always a proof. An open branch need not be a model where there are
//! role chains, or nominals together with inverses and counting.

mod blocking;
mod branch;
mod choices;
mod model;
mod record;
mod rules;
mod values;

use branch::{Branch, Claim, Terms};
use choices::Choice;
use record::Record;
use rustc_hash::FxHashSet;

use super::problem::Problem;
use super::{Assertion, FullStep, FullTrace, Inference, Node, Refusal, Rule, Step, Trace};
use crate::{Axiom, AxiomId, Budget, Concept, Interrupt, Ontology, Reasoner};

/// How many facts may be looked at, for each step that is allowed.
const EFFORT_A_STEP: usize = 100;
/// Where a chain reaches below a blocked node, a proof is looked for again with no blocking down to these depths.
const UNBLOCKED_DEPTHS: [usize; 4] = [0, 4, 8, 16];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// Every step, in the textbook's order, with the axioms in ALC alone.
    Alc,
    /// Every step, in the textbook's order: choices come before new nodes.
    Explore,
    /// For a question that is known to follow. Choices are put off, and only the steps that lead to a clash are given.
    Prove,
}

/// Decides whether the question follows from the ALC ones among `axioms`, and records the first `recorded` steps.
/// The search can take very long, so it gives up after about `allowed` steps.
pub fn trace(
    ontology: &Ontology,
    axioms: &[AxiomId],
    question: &Axiom,
    recorded: usize,
    allowed: usize,
    budget: &Budget,
) -> Result<Trace, Refusal> {
    let Trace { steps, step_count, is_closed, left_out, model } =
        full_trace(ontology, axioms, question, Aim::Alc, recorded, allowed, budget)?;
    let basic = |Step { rule, premises, facts, previous, choices, is_idle }: FullStep| {
        let Inference::Basic(rule) = rule else { return None };
        let facts = facts.into_iter().map(|fact| if let Assertion::Basic(fact) = fact { Some(fact) } else { None });
        Some(Step { rule, premises, facts: facts.collect::<Option<_>>()?, previous, choices, is_idle })
    };
    let steps = steps.into_iter().map(basic).collect::<Option<_>>().ok_or(Refusal::Question)?;
    Ok(Trace { steps, step_count, is_closed, left_out, model })
}

/// As [`trace`], for all of OWL 2 DL but keys, SWRL rules, and the top and bottom roles.
pub fn full_trace(
    ontology: &Ontology,
    axioms: &[AxiomId],
    question: &Axiom,
    aim: Aim,
    recorded: usize,
    allowed: usize,
    budget: &Budget,
) -> Result<FullTrace, Refusal> {
    let problem = Problem::new(ontology, axioms, question, aim == Aim::Alc)?;
    let mut depths = UNBLOCKED_DEPTHS.into_iter();
    loop {
        let mut tableau = Tableau::new(&problem, aim, depths.next().unwrap_or_default(), budget);
        let end = tableau.search(allowed)?;
        let was_blocked = || tableau.steps.iter().any(|it| matches!(it.rule, Inference::Basic(Rule::Blocked { .. })));
        if aim == Aim::Prove && end == End::Open && depths.len() > 0 && was_blocked() {
            continue;
        }
        let used = axioms.iter().filter(|id| !problem.left_out.contains(id));
        let used: Vec<&Axiom> = used.filter_map(|&id| Some(&**ontology.get(id)?)).collect();
        let model = (end == End::Open).then(|| tableau.read_model(&used, question)).flatten();
        let is_closed = (end != End::TooLong).then_some(end != End::Open);
        if let (End::Closed(proof), Aim::Prove) = (&end, aim) {
            tableau.keep_only(proof);
        }
        let (steps, step_count) = (tableau.first_steps(recorded), tableau.steps.len());
        return Ok(Trace { steps, step_count, is_closed, left_out: problem.left_out.clone(), model });
    }
}

/// The steps on which the closing of a branch rests.
type Proof = FxHashSet<usize>;

#[derive(PartialEq, Eq)]
enum End {
    Open,
    Closed(Proof),
    TooLong,
}

/// How far the current branch has come.
#[derive(Clone, Copy, Default)]
struct Progress {
    last_step: Option<usize>,
    choices: usize,
    /// The rules that make no choice and no node have been applied to the facts before this.
    applied: usize,
    /// The disjunctions before this fact are met.
    settled: usize,
}

struct Tableau<'a> {
    problem: &'a Problem,
    aim: Aim,
    budget: &'a Budget,
    unblocked_depth: usize,
    terms: Terms,
    branch: Branch,
    progress: Progress,
    steps: Vec<Record>,
    /// The step that closed the branch.
    clash: Option<usize>,
    variables: usize,
    /// Facts that may need new nodes, the next one last. Those from `listed` on have not been considered for it.
    agenda: Vec<usize>,
    listed: usize,
    /// The places of the facts `x : ≤n r.C`.
    limits: Vec<usize>,
    /// Whether transitivity adds edges, as a chain does. If not, it passes universal restrictions on.
    composes: bool,
    /// Holds the axioms between attributes.
    data: Option<Reasoner>,
}

impl<'a> Tableau<'a> {
    fn new(problem: &'a Problem, aim: Aim, unblocked_depth: usize, budget: &'a Budget) -> Self {
        let facts = problem.given.iter().map(|(_, fact)| fact).chain(problem.cases.iter().flatten());
        let needs_edges = facts.into_iter().any(|fact| matches!(fact, Assertion::NoRole(..)))
            || problem.role_inclusions.iter().any(|(_, it)| it.chain.len() > 1 && !rules::is_transitivity(it));
        Self {
            problem,
            aim,
            budget,
            unblocked_depth,
            terms: Terms::new(),
            branch: Branch::default(),
            progress: Progress::default(),
            steps: Vec::new(),
            clash: None,
            variables: 1,
            agenda: Vec::new(),
            listed: 0,
            limits: Vec::new(),
            composes: needs_edges || aim == Aim::Prove,
            data: None,
        }
    }

    /// Adds what is given. The result is the choice among the ways in which the question can fail, if there are several.
    fn start(&mut self) -> Option<Choice> {
        let problem = self.problem;
        let mut nodes = Vec::new();
        for (rule, fact) in &problem.given {
            let claim = self.terms.claim(fact);
            self.add(*rule, &[], [claim]);
            nodes.extend(claim.nodes());
        }
        for &individual in &problem.nominals {
            let claim = Claim::Member(individual.into(), self.terms.intern(&Concept::OneOf([individual].into())));
            self.add(Inference::Nominal, &[], [claim]);
            nodes.push(individual.into());
        }
        let cases: Vec<Vec<Claim>> =
            problem.cases.iter().map(|case| case.iter().map(|fact| self.terms.claim(fact)).collect()).collect();
        nodes.extend(cases.iter().flatten().flat_map(|claim| claim.nodes()));
        for node in nodes {
            if let Node::Variable(number) = node {
                self.variables = self.variables.max(number + 1);
            }
            self.enter(node, None);
        }
        (!cases.is_empty()).then(|| Choice::between(cases, Vec::new()))
    }

    fn search(&mut self, allowed: usize) -> Result<End, Interrupt> {
        let (mut stack, mut cases) = (Vec::new(), self.start());
        loop {
            self.budget.check()?;
            if self.steps.len() > allowed || self.branch.effort.get() > allowed.saturating_mul(EFFORT_A_STEP) {
                return Ok(End::TooLong);
            }
            if let Some(clash) = self.clash.take() {
                if let Some(proof) = self.go_back(clash, &mut stack) {
                    return Ok(End::Closed(proof));
                }
            } else if let Some((claim, step)) = self.branch.get(self.progress.applied) {
                self.progress.applied += 1;
                self.apply_without_choice(claim, step)?;
            } else if let Some(choice) = cases.take().or_else(|| self.urgent_choice()) {
                stack.push(self.open(choice));
            } else if self.clash.is_none() && !self.generate(allowed) {
                let Some(choice) = self.any_choice() else { return Ok(End::Open) };
                stack.push(self.open(choice));
            }
        }
    }
}
