//! What dlsp adds to the protocol. `docs/protocol.md` is the contract.

use dlsp_analysis::{State, ViewKind};
use dlsp_reasoner::Kind;
use lsp_types::notification::Notification;
use lsp_types::{Location, Position, Range, TextDocumentIdentifier, Url, WorkspaceEdit};
use serde::{Deserialize, Serialize};

use crate::page::LineStyle;

pub(super) const HIERARCHY: &str = "dlsp/hierarchy";
pub(super) const PATH: &str = "dlsp/path";
pub(super) const TERMS: &str = "dlsp/terms";
pub(super) const NEW_SUBCLASS: &str = "dlsp/newSubclass";
pub(super) const VIEW: &str = "dlsp/view";
pub(super) const LENSES: &str = "dlsp/lenses";
/// Takes [`ViewParams`], and opens the view as a text file.
pub(super) const SHOW_COMMAND: &str = "dlsp.show";
/// Takes a workspace edit, for editors whose code actions can only be commands.
pub(super) const APPLY_COMMAND: &str = "dlsp.apply";
/// Takes [`Changed`], and tells the user of it. It follows the edit of an action that reaches far from the cursor.
pub(super) const CHANGED_COMMAND: &str = "dlsp.changed";

#[derive(Deserialize, Serialize)]
pub(super) struct Changed {
    pub(super) message: String,
    pub(super) changes: Vec<Change>,
}

/// Whole lines, before and after an edit.
#[derive(Deserialize, Serialize)]
pub(super) struct Change {
    /// In the edited text.
    pub(super) location: Location,
    pub(super) before: Vec<String>,
    pub(super) after: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct LensesParams {
    pub(super) text_document: TextDocumentIdentifier,
    pub(super) range: Option<Range>,
}

#[derive(Deserialize, Serialize)]
pub(super) struct Status {
    pub(super) uri: Url,
    pub(super) version: i32,
    #[serde(with = "StateNames")]
    pub(super) state: State,
}

impl Notification for Status {
    type Params = Self;
    const METHOD: &'static str = "dlsp/status";
}

#[derive(Deserialize, Serialize)]
#[serde(remote = "State", rename_all = "camelCase")]
enum StateNames {
    Reasoning,
    Ready,
    Undecided,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct HierarchyParams {
    pub(super) parent: Option<String>,
    #[serde(flatten)]
    pub(super) tree: Tree,
}

/// Which tree a request is about.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Tree {
    pub(super) term_kind: Option<TermKind>,
    pub(super) stated: Option<bool>,
    pub(super) hide_deprecated: Option<bool>,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum TermKind {
    Concept,
    Role,
    Attribute,
    Individual,
}

impl From<Kind> for TermKind {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Role => Self::Role,
            Kind::Attribute => Self::Attribute,
            Kind::Individual => Self::Individual,
            _ => Self::Concept,
        }
    }
}

impl From<TermKind> for Kind {
    fn from(kind: TermKind) -> Self {
        match kind {
            TermKind::Concept => Self::Concept,
            TermKind::Role => Self::Role,
            TermKind::Attribute => Self::Attribute,
            TermKind::Individual => Self::Individual,
        }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PathParams {
    pub(super) iri: Option<String>,
    #[serde(default)]
    pub(super) position: Position,
    #[serde(flatten)]
    pub(super) tree: Tree,
}

#[derive(Serialize)]
pub(super) struct Path {
    pub(super) iri: String,
    pub(super) label: String,
    pub(super) kind: TermKind,
    pub(super) path: Vec<String>,
    pub(super) hidden: bool,
}

#[derive(Serialize)]
pub(super) struct Term {
    pub(super) iri: String,
    pub(super) kind: TermKind,
    pub(super) label: String,
    pub(super) id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) synonym: Option<String>,
    pub(super) deprecated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) location: Option<Location>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct NewSubclassParams {
    pub(super) parent: String,
    pub(super) label: String,
    pub(super) definition: Option<String>,
    pub(super) owner: Option<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum NewSubclass {
    Written { iri: String, id: String, edit: WorkspaceEdit },
    WhoseRange { owners: Vec<String> },
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

#[derive(Default, Serialize)]
pub(super) struct Hierarchy {
    pub(super) concepts: Vec<Concept>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) note: Option<&'static str>,
    #[serde(skip_serializing_if = "is_zero")]
    pub(super) hidden: usize,
}

#[derive(Serialize)]
pub(super) struct Concept {
    pub(super) iri: String,
    pub(super) label: String,
    pub(super) equivalents: Vec<String>,
    pub(super) unsatisfiable: bool,
    pub(super) inferred: bool,
    pub(super) children: usize,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) deprecated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) location: Option<Location>,
}

#[derive(Deserialize, Serialize)]
#[serde(remote = "ViewKind", rename_all = "camelCase")]
enum ViewKindNames {
    Explanation,
    Proof,
    Model,
    Tableau,
    Neighbourhood,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ViewParams {
    #[serde(with = "ViewKindNames")]
    pub(super) kind: ViewKind,
    pub(super) text_document: TextDocumentIdentifier,
    #[serde(default)]
    pub(super) position: Position,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) question: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) whole: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) width: Option<u16>,
}

#[derive(Serialize)]
pub(super) struct Sequel {
    pub(super) title: &'static str,
    pub(super) params: ViewParams,
}

#[derive(Serialize)]
pub(super) struct View {
    pub(super) title: String,
    pub(super) lines: Vec<Line>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) graph: Option<Graph>,
    pub(super) underlined: Vec<Location>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) sequel: Option<Sequel>,
}

#[derive(Serialize)]
pub(super) struct Line {
    pub(super) parts: Vec<Part>,
    pub(super) indent: usize,
    pub(super) style: LineStyle,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) cells: Vec<Vec<Part>>,
}

#[derive(Serialize)]
pub(super) struct Part {
    pub(super) text: String,
    pub(super) style: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) location: Option<Location>,
}

#[derive(Serialize)]
pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) upward: bool,
}

#[derive(Serialize)]
pub(super) struct Node {
    pub(super) title: String,
    pub(super) details: Vec<String>,
    pub(super) tone: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) location: Option<Location>,
}

#[derive(Serialize)]
pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: String,
    pub(super) dashed: bool,
}
