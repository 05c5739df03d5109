//! The classic tableau for ALC. It assumes that the question fails, and tries to build a model of that.
//!
//! The search is depth first. The named nodes are completed together; then each `∃` gets a successor, which is
//! completed on its own and forgotten, since in ALC nothing in it can bear on its parent or its siblings. Only one path
//! of the model is held at a time: with no TBox, that takes polynomial space. With one, subset blocking ends each path.

use rustc_hash::FxHashMap;

use super::problem::Problem;
use super::{Fact, Node, Refusal, Rule, Step, Trace};
use crate::{Axiom, AxiomId, Budget, Concept, Interrupt, Name, Ontology, vocabulary};

/// The search gives up below this many choices and successors, to spare the stack.
const DEEPEST_SEARCH: usize = 1_000;
/// In facts.
const LARGEST_MODEL: usize = 4_000;

/// Decides whether the question follows from the ALC ones among `axioms`, and records the first `recorded` steps.
/// Backtracking here is chronological and can take very long, so it gives up after about `allowed` steps.
pub fn trace(
    ontology: &Ontology,
    axioms: &[AxiomId],
    question: &Axiom,
    recorded: usize,
    allowed: usize,
    budget: &Budget,
) -> Result<Trace, Refusal> {
    let problem = Problem::new(ontology, axioms, question)?;
    let mut tableau = Tableau {
        problem: &problem,
        budget,
        facts: Vec::new(),
        known: FxHashMap::default(),
        edges: Vec::new(),
        ancestors: Vec::new(),
        variables: 1,
        model: Some(Vec::new()),
        steps: Vec::new(),
        recorded,
        allowed,
        step_count: 0,
        branch: Branch::default(),
    };
    let is_open = match tableau.start() {
        Ok(is_open) => Some(is_open),
        Err(Stop::TooLong) => None,
        Err(Stop::Interrupted(interrupt)) => return Err(interrupt.into()),
    };
    let model = tableau.model.filter(|_| is_open == Some(true)).map(|facts| problem.read_model(&facts));
    Ok(Trace {
        steps: tableau.steps,
        step_count: tableau.step_count,
        is_closed: is_open.map(|open| !open),
        left_out: problem.left_out.clone(),
        model,
    })
}

enum Stop {
    TooLong,
    Interrupted(Interrupt),
}

/// `node : concept`, with the step that gave it.
#[derive(Clone, Copy)]
struct Membership<'a> {
    node: Node,
    concept: &'a Concept,
    step: usize,
}

/// `role(from, to)`, with the step that gave it.
#[derive(Clone, Copy)]
struct Edge {
    from: Node,
    role: Name,
    to: Node,
    step: usize,
}

/// The end of the current branch.
#[derive(Clone, Copy, Default)]
struct Branch {
    last_step: Option<usize>,
    choices: usize,
    has_clash: bool,
}

struct Tableau<'a> {
    problem: &'a Problem,
    budget: &'a Budget,
    /// Those of the named nodes and of the current path, oldest first.
    facts: Vec<Membership<'a>>,
    /// The step that gave each of `facts`.
    known: FxHashMap<(Node, &'a Concept), usize>,
    edges: Vec<Edge>,
    ancestors: Vec<Node>,
    variables: usize,
    /// What the finished nodes of this branch add to the model. Kept for the reader only, and dropped when large.
    model: Option<Vec<Fact>>,
    steps: Vec<Step>,
    recorded: usize,
    allowed: usize,
    step_count: usize,
    branch: Branch,
}

impl<'a> Tableau<'a> {
    fn start(&mut self) -> Result<bool, Stop> {
        let mut nodes = Vec::new();
        for (rule, fact) in &self.problem.given {
            match *fact {
                Fact::Concept(node, ref concept) => {
                    self.add(*rule, &[], node, [concept]);
                    nodes.push(node);
                }
                Fact::Role(from, role, to) => {
                    let step = self.record(*rule, &[], || vec![fact.clone()]);
                    self.edges.push(Edge { from, role, to, step });
                    nodes.extend([from, to]);
                }
            }
        }
        nodes.into_iter().for_each(|node| self.enter(node));
        self.complete(0, 0, 0)
    }

    /// Whether the nodes whose facts begin at `first` can be completed without a clash. The rules that make no choice
    /// have been applied to the facts before `next`.
    fn complete(&mut self, first: usize, mut next: usize, depth: usize) -> Result<bool, Stop> {
        self.budget.check().map_err(Stop::Interrupted)?;
        if self.step_count > self.allowed || depth > DEEPEST_SEARCH {
            return Err(Stop::TooLong);
        }
        while let Some(&fact) = self.facts.get(next).filter(|_| !self.branch.has_clash) {
            self.apply_without_choice(fact);
            next += 1;
        }
        if self.branch.has_clash {
            return Ok(false);
        }
        if let Some(&disjunction) = self.facts[first..].iter().find(|fact| self.is_open_disjunction(fact)) {
            return self.choose(disjunction, first, depth);
        }
        if let Some((node, by)) = self.blocking(first) {
            self.record(Rule::Blocked { node, by }, &[], Vec::new);
            // In the model, the edge to the blocked node leads back to its blocker.
            self.keep_last_edge(by);
            return Ok(true);
        }
        if let Some(&Edge { to, .. }) = self.edges.last().filter(|_| !self.ancestors.is_empty()) {
            self.keep_last_edge(to);
        }
        for at in first..self.facts.len() {
            let fact = self.facts[at];
            match fact.concept {
                Concept::Named(_) => self.keep(Fact::Concept(fact.node, fact.concept.clone())),
                Concept::Exists(role, filler) if !self.visit_successor(fact, role.name, filler, depth)? => {
                    return Ok(false);
                }
                _ => {}
            }
        }
        Ok(true)
    }

    /// The ⊓ rule, the ∀ rule on edges that are already there, and the inclusion rule in its atomic form.
    fn apply_without_choice(&mut self, Membership { node, concept, step }: Membership<'a>) {
        match concept {
            Concept::And(conjuncts) => self.add(Rule::And, &[step], node, conjuncts),
            Concept::ForAll(role, filler) => {
                for edge in self.edges_from(node, role.name) {
                    self.add(Rule::ForAll, &[step, edge.step], edge.to, [&**filler]);
                }
            }
            _ => {
                for (axiom, consequence) in self.problem.unfoldings.get(concept).into_iter().flatten() {
                    self.add(Rule::Unfolding(*axiom), &[step], node, [consequence]);
                }
            }
        }
    }

    fn is_open_disjunction(&self, fact: &Membership) -> bool {
        matches!(fact.concept, Concept::Or(all) if !all.iter().any(|alternative| self.has(fact.node, alternative)))
    }

    /// The ⊔ rule: tries each alternative in turn, and takes back what a closed branch added.
    fn choose(&mut self, disjunction: Membership<'a>, first: usize, depth: usize) -> Result<bool, Stop> {
        let (alternatives, branch) = (disjunction.concept.operands(), self.branch);
        let (fact_count, model_size) = (self.facts.len(), self.model.as_ref().map_or(0, Vec::len));
        for (at, alternative) in alternatives.iter().enumerate() {
            self.branch = Branch { choices: branch.choices + 1, ..branch };
            let rule = Rule::Or { alternative: at + 1, of: alternatives.len() };
            self.add(rule, &[disjunction.step], disjunction.node, [alternative]);
            if self.complete(first, fact_count, depth + 1)? {
                return Ok(true);
            }
            self.forget(fact_count);
            self.model.iter_mut().for_each(|model| model.truncate(model_size));
        }
        Ok(false)
    }

    /// The ∃ rule, then the ∀ rule on the new edge. Whether the successor can be completed.
    fn visit_successor(
        &mut self,
        fact: Membership<'a>,
        role: Name,
        filler: &'a Concept,
        depth: usize,
    ) -> Result<bool, Stop> {
        let from = fact.node;
        if self.edges_from(from, role).iter().any(|edge| self.has(edge.to, filler)) {
            return Ok(true);
        }
        let (first, to) = (self.facts.len(), Node::Variable(self.variables));
        self.variables += 1;
        let step = self
            .record(Rule::Exists, &[fact.step], || vec![Fact::Role(from, role, to), Fact::Concept(to, filler.clone())]);
        self.insert(Membership { node: to, concept: filler, step });
        for at in 0..first {
            if let Membership { node, concept: Concept::ForAll(other, value), step: premise } = self.facts[at]
                && (node, other.name) == (from, role)
            {
                self.add(Rule::ForAll, &[premise, step], to, [&**value]);
            }
        }
        self.enter(to);
        self.edges.push(Edge { from, role, to, step });
        self.ancestors.push(from);
        let is_open = self.complete(first, first, depth + 1)?;
        self.ancestors.pop();
        self.edges.pop();
        self.forget(first);
        Ok(is_open)
    }

    /// The inclusion rule in its general form, which applies to every node.
    fn enter(&mut self, node: Node) {
        for (axiom, concept) in &self.problem.universal {
            self.add(Rule::Inclusion(*axiom), &[], node, [concept]);
        }
    }

    /// The newest node with an ancestor that has all its concepts, if it still needs successors.
    fn blocking(&self, first: usize) -> Option<(Node, Node)> {
        let label = &self.facts[first..];
        let node = label.iter().find(|fact| matches!(fact.concept, Concept::Exists(..)))?.node;
        let blocker =
            self.ancestors.iter().find(|&&ancestor| label.iter().all(|fact| self.has(ancestor, fact.concept)));
        Some((node, *blocker?))
    }

    fn has(&self, node: Node, concept: &Concept) -> bool {
        *concept == Concept::TOP || self.known.contains_key(&(node, concept))
    }

    fn edges_from(&self, node: Node, role: Name) -> Vec<Edge> {
        self.edges.iter().copied().filter(|edge| (edge.from, edge.role) == (node, role)).collect()
    }

    /// One step, unless it would add nothing or the branch is closed.
    fn add(&mut self, rule: Rule, premises: &[usize], node: Node, concepts: impl IntoIterator<Item = &'a Concept>) {
        let new: Vec<&Concept> = concepts.into_iter().filter(|concept| !self.has(node, concept)).collect();
        if !new.is_empty() && !self.branch.has_clash {
            let facts = || new.iter().map(|&concept| Fact::Concept(node, concept.clone())).collect();
            let step = self.record(rule, premises, facts);
            new.into_iter().for_each(|concept| self.insert(Membership { node, concept, step }));
        }
    }

    fn insert(&mut self, fact: Membership<'a>) {
        if self.branch.has_clash || self.has(fact.node, fact.concept) {
            return;
        }
        self.known.insert((fact.node, fact.concept), fact.step);
        self.facts.push(fact);
        let opposite = match fact.concept {
            Concept::Named(vocabulary::NOTHING) => fact.concept,
            Concept::Or(alternatives) if alternatives.is_empty() => fact.concept,
            Concept::Named(_) => &fact.concept.clone().negated(),
            Concept::Not(name) => name,
            _ => return,
        };
        if let Some(&other) = self.known.get(&(fact.node, opposite)) {
            let mut premises = vec![other, fact.step];
            premises.dedup();
            let mut facts =
                vec![Fact::Concept(fact.node, opposite.clone()), Fact::Concept(fact.node, fact.concept.clone())];
            facts.dedup();
            self.record(Rule::Clash, &premises, || facts);
            self.branch.has_clash = true;
        }
    }

    fn forget(&mut self, kept: usize) {
        for fact in self.facts.drain(kept..) {
            self.known.remove(&(fact.node, fact.concept));
        }
    }

    fn record(&mut self, rule: Rule, premises: &[usize], facts: impl FnOnce() -> Vec<Fact>) -> usize {
        let Branch { last_step: previous, choices, has_clash } = self.branch;
        if has_clash {
            return self.step_count;
        }
        if self.steps.len() < self.recorded {
            self.steps.push(Step { rule, premises: premises.to_vec(), facts: facts(), previous, choices });
        }
        self.branch.last_step = Some(self.step_count);
        self.step_count += 1;
        self.step_count - 1
    }

    fn keep_last_edge(&mut self, to: Node) {
        if let Some(&Edge { from, role, .. }) = self.edges.last() {
            self.keep(Fact::Role(from, role, to));
        }
    }

    fn keep(&mut self, fact: Fact) {
        self.model.take_if(|model| model.len() > LARGEST_MODEL);
        self.model.iter_mut().for_each(|model| model.push(fact.clone()));
    }
}
