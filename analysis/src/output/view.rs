//! A page with a graph, as an editor shows it beside the text, and the request for one.

use crate::output::{Location, Page};

/// What a view shows about its subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViewKind {
    Explanation,
    Proof,
    Model,
    Tableau,
    Neighbourhood,
}

/// Which view to make, and of what.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ViewRequest {
    pub kind: ViewKind,
    /// Without a question, the view is about the finding, test, concept or axiom here.
    pub offset: usize,
    /// An axiom or a concept, as it would be written in the file.
    pub question: Option<String>,
}

/// Every string in it is literal. The page says all that matters, since not every editor can draw the graph.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct View {
    pub title: String,
    pub page: Page,
    pub graph: Option<Graph>,
    /// The parts of the source to mark while the view is shown.
    pub underlined: Vec<Location>,
}

/// A directed graph, with no layout.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// Whether edges point up the page, as from a concept to its parent.
    pub upward: bool,
}

/// A box with a title and further lines. A click on it leads to the location.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Node {
    pub title: String,
    pub details: Vec<String>,
    pub tone: Tone,
    pub location: Option<Location>,
}

/// What a node stands for, for the renderer to give it a colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Focus,
    Inferred,
    Error,
    Muted,
}

/// Joins two indices into the nodes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub dashed: bool,
}
