//! A picture as a page, a graph or a line.

use super::{Picture, PictureElement};
use crate::output::phrases::with_code;
use crate::output::{Block, Edge, Graph, Inline, Item, Node, Page, Text, Tone, View};

const FACTS_IN_A_LINE: usize = 8;

impl Picture {
    /// The page and the graph together.
    pub fn view(&self) -> View {
        View { title: self.title.clone(), page: self.page(), graph: Some(self.graph()), ..View::default() }
    }

    /// A table, then what to look at and why, then the other notes.
    pub fn page(&self) -> Page {
        // The first element is the subject of the sentences below, and needs no mark in the table.
        let is_marked = |at: usize| at > 0 && self.elements[at].breaks;
        let has_marks = (0..self.elements.len()).any(is_marked);
        let listed = |items: Vec<String>| Text::default().then_all(items.into_iter().map(Inline::code), ", ");
        let row = |(at, element): (usize, &PictureElement)| {
            let successors = element.successors.iter().map(|(role, to)| format!("{role} → {}", self.name(*to)));
            let values = element.values.iter().map(|(attribute, value)| format!("{attribute} → {value}"));
            let name = Text::new(Inline::Code(element.name.clone(), element.location.clone()));
            let mark = if is_marked(at) { Text::new(Inline::Strong("← breaks it".into())) } else { Text::default() };
            let cells = [name, listed(element.concepts.clone()), listed(successors.chain(values).collect())];
            cells.into_iter().chain(has_marks.then_some(mark)).collect()
        };
        let header = ["Element", "Concepts", "Successors"].into_iter().chain(has_marks.then_some("")).map(Text::new);
        let table =
            Block::Table { header: header.collect(), rows: self.elements.iter().enumerate().map(row).collect() };
        let mut page = Page(vec![table]);
        for (at, note) in self.notes.iter().enumerate() {
            page.paragraph(with_code(note));
            page.0.extend((at == 0 && !self.reasons.is_empty()).then(|| Block::Bullets(self.reasons.clone())));
        }
        page
    }

    /// Why the question fails, a sentence at a time, from the question down.
    pub fn reasons(&self) -> Vec<String> {
        let (mut sentences, mut pending) = (Vec::new(), Vec::<&Item>::from_iter(self.reasons.iter().rev()));
        while let Some(item) = pending.pop() {
            sentences.push(item.text.plain());
            pending.extend(item.children.iter().rev());
        }
        sentences
    }

    /// A node for each element, and for each that is missing. In the start of an infinite model, an edge back is dashed.
    fn graph(&self) -> Graph {
        let mut graph = Graph::default();
        for (from, element) in self.elements.iter().enumerate() {
            graph.nodes.push(self.node(from, element));
            // The roles between one pair of elements share an arrow.
            let first = graph.edges.len();
            for (role, to) in element.successors.iter().filter_map(|(role, to)| Some((role, (*to)?))) {
                match graph.edges[first..].iter_mut().find(|edge| edge.to == to) {
                    Some(edge) => edge.label = format!("{}, {role}", edge.label),
                    None => {
                        graph.edges.push(Edge { from, to, label: role.clone(), dashed: !self.is_model && to <= from })
                    }
                }
            }
        }
        for gap in &self.gaps {
            graph.edges.push(Edge { from: gap.element, to: graph.nodes.len(), label: gap.role.clone(), dashed: true });
            let details = vec![gap.filler.clone()];
            graph.nodes.push(Node { title: "missing".into(), details, tone: Tone::Muted, location: None });
        }
        graph
    }

    fn node(&self, at: usize, element: &PictureElement) -> Node {
        let goal = self.goal.as_ref().filter(|_| at == 0);
        let lacks = element.lacks.iter().filter(|&name| Some(name) != goal).map(|name| format!("not {name}"));
        let values = element.values.iter().map(|(attribute, value)| format!("{attribute} → {value}"));
        let cut = element.successors.iter().filter(|(_, to)| to.is_none()).map(|(role, _)| format!("{role} → …"));
        Node {
            title: match goal {
                Some(goal) => format!("{}: not {goal}", element.name),
                None if element.breaks => format!("{} breaks it", element.name),
                None => element.name.clone(),
            },
            details: element.concepts.iter().cloned().chain(lacks).chain(values).chain(cut).collect(),
            tone: match at {
                _ if element.breaks => Tone::Error,
                0 => Tone::Focus,
                _ => Tone::Plain,
            },
            location: element.location.clone(),
        }
    }

    /// The first few facts, as assertions.
    pub(crate) fn line(&self, is_model: bool) -> String {
        let mut facts = Vec::new();
        for element @ PictureElement { name, .. } in &self.elements {
            facts.extend((!element.concepts.is_empty()).then(|| format!("{name} : {}", element.concepts.join(" ⊓ "))));
            facts.extend(element.successors.iter().map(|(role, to)| format!("{role}({name}, {})", self.name(*to))));
            facts.extend(element.values.iter().map(|(attribute, value)| format!("{attribute}({name}, {value})")));
        }
        if facts.is_empty() {
            facts.extend(self.elements.iter().map(|element| format!("{} : ⊤", element.name)));
        }
        let is_cut = facts.len() > FACTS_IN_A_LINE || self.omitted > 0 || !is_model;
        facts.truncate(FACTS_IN_A_LINE);
        facts.join(", ") + if is_cut { ", …" } else { "" }
    }

    fn name(&self, element: Option<usize>) -> &str {
        element.map_or("…", |at| &self.elements[at].name)
    }
}
