//! The textbook tableau, step by step.

use dlsp_reasoner::textbook::{self, Fact, Node, Refusal, Rule, Step};

use super::{Method, NoReport};
use crate::features::model::{Picture, USUAL_SIZE};
use crate::ontology::snapshot::Citation;
use crate::output::phrases::{counted, with_code};
use crate::output::{Block, Edge, Graph, Inline, Page, Text, Tone, View};
use crate::reasoning::session::Session;
use crate::source::resolve::Query;

const METHOD: Method = Method {
    name: "the textbook tableau",
    questions: "questions about concepts and their instances in ALC",
    axioms: "ALC axioms about concepts, and assertions",
    concepts: "ALC concepts: `⊓`, `⊔`, `¬`, `∃r.C` and `∀r.C`, on named roles",
};

const MOST_STEPS: usize = 200_000;
const STEPS_IN_A_VIEW: usize = 200;
/// Branches deeper than this are not indented further.
const DEEPEST_INDENT: usize = 12;

/// A run of the textbook tableau. Every string in it is literal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceReport {
    /// The axiom, or the concept.
    question: String,
    /// Whether the question is a concept. If so, `follows` says that it is unsatisfiable.
    is_about_concept: bool,
    pub follows: bool,
    /// The first steps. Their numbers count from one.
    pub steps: Vec<TraceStep>,
    /// How many steps were taken.
    pub step_count: usize,
    /// Whether the tableau came to an end. If not, the answer is the main reasoner's.
    pub is_finished: bool,
    /// How many axioms beyond ALC it did without. The main reasoner has confirmed that the answer is the same with them.
    pub left_out: usize,
    /// Read off the open branch.
    pub model: Option<Picture>,
}

/// One application of a rule. Other steps go by their numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceStep {
    /// `assumption`, `assertion`, `and`, `or`, `exists`, `forall`, `inclusion`, `unfolding`, `clash` or `blocked`.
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
    /// For a concept, the tableau that tests whether it is satisfiable. Keeps the first `most` steps.
    pub fn trace(&mut self, query: &Query, most: usize) -> Result<TraceReport, NoReport> {
        let question = query.as_question();
        let axioms = textbook::relevant_axioms(&mut self.reasoner, &question, &self.budget)?;
        let trace = textbook::trace(self.reasoner.ontology(), &axioms, &question, most, MOST_STEPS, &self.budget);
        let trace = trace.map_err(|refusal| self.refusal(&METHOD, refusal))?;
        let follows = match trace.is_closed {
            Some(is_closed) if is_closed || trace.left_out.is_empty() => is_closed,
            _ => self.reasoner.entails(&question, &self.budget).decided()?,
        };
        if follows && trace.is_closed == Some(false) {
            let needed = self.reasoner.justify(&question, &self.budget)?.unwrap_or_default();
            let culprit = needed.into_iter().find(|axiom| trace.left_out.contains(axiom));
            return Err(self.refusal(&METHOD, culprit.map_or(Refusal::Question, Refusal::Axiom)));
        }
        let model = trace.model.map(|(model, nodes)| {
            let number = |node: &Node| if let Node::Variable(number) = node { *number } else { 0 };
            let numbers: Vec<usize> = nodes.iter().map(number).collect();
            Picture::new(&self.snapshot, &model, &question, USUAL_SIZE, Some(&numbers))
        });
        Ok(TraceReport {
            question: match query {
                Query::Axiom(axiom) => self.snapshot.display_axiom(axiom),
                Query::Concept(concept) => self.snapshot.display_concept(concept),
            },
            is_about_concept: matches!(query, Query::Concept(_)),
            follows,
            steps: trace.steps.iter().map(|step| self.describe_step(step)).collect(),
            step_count: trace.step_count,
            is_finished: trace.is_closed.is_some(),
            left_out: trace.left_out.len(),
            model,
        })
    }

    pub(crate) fn tableau_view(&mut self, query: &Query) -> Result<View, String> {
        self.trace(query, STEPS_IN_A_VIEW).map(|trace| trace.view()).map_err(NoReport::sentence)
    }

    fn describe_step(&self, step: &Step) -> TraceStep {
        let snapshot = &self.snapshot;
        let name = |node: &Node| match node {
            Node::Individual(individual) => snapshot.display(individual.name()),
            Node::Variable(number) => format!("x{number}"),
        };
        let fact = |fact: &Fact| match fact {
            Fact::Concept(node, concept) => format!("{} : {}", name(node), snapshot.display_concept(concept)),
            Fact::Role(from, role, to) => format!("{}({}, {})", snapshot.display(*role), name(from), name(to)),
        };
        let (rule, reason, axiom) = match step.rule {
            Rule::Assumption => ("assumption", "assumed".into(), None),
            Rule::Assertion(axiom) => ("assertion", "stated".into(), Some(axiom)),
            Rule::And => ("and", "⊓ rule".into(), None),
            Rule::Or { alternative, of } => ("or", format!("⊔ rule, branch {alternative} of {of}"), None),
            Rule::Exists => ("exists", "∃ rule".into(), None),
            Rule::ForAll => ("forall", "∀ rule".into(), None),
            Rule::Inclusion(axiom) => ("inclusion", "⊑ rule".into(), Some(axiom)),
            Rule::Unfolding(axiom) => ("unfolding", "unfolding".into(), Some(axiom)),
            Rule::Clash => ("clash", "clash".into(), None),
            Rule::Blocked { node, by } => ("blocked", format!("{} is blocked by {}", name(&node), name(&by)), None),
        };
        TraceStep {
            rule,
            reason,
            premises: step.premises.iter().map(|index| index + 1).collect(),
            axiom: axiom.and_then(|axiom| self.citation(axiom)),
            facts: step.facts.iter().map(fact).collect(),
            previous: step.previous.map(|index| index + 1),
            depth: step.choices,
        }
    }
}

impl TraceReport {
    /// A table of the steps, and the tree of branches.
    pub fn view(&self) -> View {
        let title = format!("The tableau for {}", self.question);
        View { title, page: self.page(), graph: Some(self.graph()), ..View::default() }
    }

    fn page(&self) -> Page {
        let row = |(number, step): (usize, &TraceStep)| {
            let bars = "│ ".repeat(step.depth.min(DEEPEST_INDENT));
            let facts = Text::new(bars).then_all(step.facts.iter().map(Inline::code), ", ");
            let premises = step.premises.iter().map(|premise| premise.to_string().into());
            let from = Text::default().then_all(premises.chain(step.axiom.iter().map(Citation::code)), ", ");
            vec![Text::new(number.to_string()), facts, Text::new(&step.reason), from]
        };
        let header = ["Step", "Facts", "Rule", "From"].map(Text::new).into();
        let mut page = Page::default();
        let assumption = if self.is_about_concept { "has an instance" } else { "fails" };
        page.paragraph(with_code(&format!(
            "Assume that `{}` {assumption}, and try to build a model of that.",
            self.question
        )));
        page.push(Block::Table { header, rows: (1..).zip(&self.steps).map(row).collect() });
        page.0.extend(self.cut().map(|note| Block::Paragraph(Text::new(note))));
        page.paragraph(with_code(&self.conclusion()));
        if let Some(model) = &self.model {
            page.push(Block::Heading(Text::new("The model read off the open branch")));
            page.0.extend(model.page().0);
        }
        page
    }

    /// The tree of branches. Steps with no choice between them share a node.
    fn graph(&self) -> Graph {
        let (mut graph, mut node_of_step) = (Graph::default(), Vec::new());
        for (number, step) in (1..).zip(&self.steps) {
            let from = step.previous.map(|previous| node_of_step[previous - 1]);
            let node = from.filter(|_| step.rule != "or").unwrap_or_else(|| {
                let (to, title) = (graph.nodes.len(), if from.is_some() { &step.reason } else { "start" });
                graph.edges.extend(from.map(|from| Edge { from, to, label: step.facts.concat(), dashed: false }));
                graph.nodes.push(crate::Node { title: title.into(), ..crate::Node::default() });
                to
            });
            node_of_step.push(node);
            let line = match step.rule {
                "clash" => format!("clash of {}", step.facts.join(" and ")),
                "blocked" => step.reason.clone(),
                _ => step.facts.join(", "),
            };
            graph.nodes[node].details.push(format!("{number}. {line}"));
            graph.nodes[node].tone = if step.rule == "clash" { Tone::Error } else { Tone::Plain };
        }
        if let Some(&from) = node_of_step.last().filter(|_| !self.follows || self.cut().is_some()) {
            let (title, tone) = self.cut().map_or(("open".into(), Tone::Focus), |note| (note, Tone::Muted));
            graph.edges.push(Edge { from, to: graph.nodes.len(), label: String::new(), dashed: true });
            graph.nodes.push(crate::Node { title, tone, ..crate::Node::default() });
        }
        graph
    }

    fn cut(&self) -> Option<String> {
        let rest = counted(self.step_count - self.steps.len(), "more step");
        (self.step_count > self.steps.len()).then(|| format!("The trace is cut here: {rest} not shown."))
    }

    /// The answer and what it rests on, in sentences with code between backticks.
    pub fn conclusion(&self) -> String {
        let verdict = match (self.is_about_concept, self.follows) {
            (true, true) => "is unsatisfiable",
            (true, false) => "is satisfiable",
            (false, true) => "follows",
            (false, false) => "does not follow",
        };
        let verdict = format!("`{}` {verdict}", self.question);
        let conclusion = match (self.is_finished, self.follows) {
            (false, _) => format!("The textbook tableau gave up, unfinished. The main reasoner finds that {verdict}."),
            (true, true) => format!("Every branch has a clash, so {verdict}."),
            (true, false) => format!("No rule applies and this branch has no clash, so {verdict}."),
        };
        if self.left_out == 0 || self.follows {
            return conclusion;
        }
        let left_out = counted(self.left_out, "axiom");
        format!(
            "{conclusion} This leaves out {left_out} beyond ALC, which the branch may break. The main reasoner confirms the answer."
        )
    }
}
