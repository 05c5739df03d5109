//! A run of the textbook tableau as a table of steps, and as a tree of branches.

use super::{TraceReport, TraceStep};
use crate::ontology::snapshot::Citation;
use crate::output::phrases::{counted, with_code};
use crate::output::{Block, Edge, Graph, Inline, Page, Text, Tone, View};

/// Branches deeper than this are not indented further.
const DEEPEST_INDENT: usize = 12;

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
            let from = Text::default().then_all(premises.chain(step.axiom.iter().map(|it| self.reference(it))), ", ");
            vec![Text::new(number.to_string()), facts, Text::new(&step.reason), from]
        };
        let header = ["Step", "Facts", "Rule", "From"].map(Text::new).into();
        let mut page = Page::default();
        let assumption = if self.is_about_concept { "has an instance" } else { "fails" };
        page.paragraph(with_code(&format!(
            "Assume that `{}` {assumption}, and try to build a model of that.",
            self.question
        )));
        if !self.justification.is_empty() {
            page.push(Block::Heading(Text::new("Justification")));
            let item = |it: &Citation| Text::new(Inline::code(&it.shown)).then("  (").then(it.link()).then(")").into();
            page.push(Block::Numbered(self.justification.iter().map(item).collect()));
            page.push(Block::Heading(Text::new("The steps that lead to a clash")));
        }
        page.push(Block::Table { header, rows: (1..).zip(&self.steps).map(row).collect() });
        page.0.extend(self.cut().map(|note| Block::Paragraph(Text::new(note))));
        page.paragraph(with_code(&self.conclusion()));
        if let Some(model) = &self.model {
            page.push(Block::Heading(Text::new("The model read off the open branch")));
            page.0.extend(model.page().0);
        } else if self.is_finished && !self.follows {
            let note = "The main reasoner confirms it. No small model can be read off this branch; ask for a model to see one.";
            page.paragraph(Text::new(note));
        }
        page
    }

    /// An axiom of the justification goes by its number there.
    fn reference(&self, axiom: &Citation) -> Inline {
        match self.justification.iter().position(|listed| listed.statement == axiom.statement) {
            Some(at) => Inline::Link(format!("axiom {}", at + 1), axiom.location.clone()),
            None => axiom.code(),
        }
    }

    /// The tree of branches. Steps with no choice between them share a node.
    fn graph(&self) -> Graph {
        let (mut graph, mut node_of_step) = (Graph::default(), Vec::new());
        for (number, step) in (1..).zip(&self.steps) {
            let from = step.previous.map(|previous| node_of_step[previous - 1]);
            let is_choice = step.previous.is_some_and(|previous| self.steps[previous - 1].depth < step.depth);
            let node = from.filter(|_| !is_choice).unwrap_or_else(|| {
                let (to, title) = (graph.nodes.len(), if step.depth > 0 { &step.reason } else { "start" });
                graph.edges.extend(from.map(|from| Edge { from, to, label: step.facts.join(", "), dashed: false }));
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
        let reach = if self.is_alc { "ALC" } else { "its rules" };
        format!(
            "{conclusion} This leaves out {left_out} beyond {reach}, which the branch may break. The main reasoner confirms the answer."
        )
    }
}
