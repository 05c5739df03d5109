//! What `dlsp model` and `dlsp trace` share: their formats, graphs in DOT, and models in JSON.

use std::io::{self, Write};

use dlsp_analysis::{Picture, PictureElement, Tone, View};
use serde_json::{Value, json};

use super::caveats::Caveats;
use super::{Output, json, terminal};
use crate::escape;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Dot,
}

impl Format {
    /// `notes` go under the graph, which does not show the page.
    pub(super) fn write(
        self,
        out: &mut Output,
        view: &View,
        notes: &[String],
        caveats: &Caveats,
        to_json: impl FnOnce() -> Value,
    ) -> io::Result<()> {
        match self {
            Self::Text => {
                write!(out, "{}\n{}", terminal::title(&view.title), terminal::render(&view.page))?;
                caveats.append(out)
            }
            Self::Json => json::write(&caveats.added_to(to_json()), out),
            Self::Dot => write_dot(out, view, &[notes, &Vec::from_iter(caveats.messages().map(Into::into))].concat()),
        }
    }
}

fn write_dot(out: &mut Output, view: &View, notes: &[String]) -> io::Result<()> {
    let label =
        |title: &str, lines: &[String]| escape::dot([title].into_iter().chain(lines.iter().map(String::as_str)));
    writeln!(out, "digraph {{\n  label={}\n  node [shape=box]", label(&view.title, notes))?;
    for (at, node) in view.graph.iter().flat_map(|graph| &graph.nodes).enumerate() {
        let style = match node.tone {
            Tone::Focus => ", penwidth=2",
            Tone::Error => ", color=red",
            Tone::Muted => ", style=dashed",
            Tone::Plain | Tone::Inferred => "",
        };
        writeln!(out, "  n{at} [label={}{style}]", label(&node.title, &node.details))?;
    }
    for edge in view.graph.iter().flat_map(|graph| &graph.edges) {
        let style = if edge.dashed { ", style=dashed" } else { "" };
        writeln!(out, "  n{} -> n{} [label={}{style}]", edge.from, edge.to, label(&edge.label, &[]))?;
    }
    writeln!(out, "}}")
}

pub(super) fn model_json(picture: &Picture) -> Value {
    let element = |element: &PictureElement| {
        let successors = element.successors.iter().map(|(role, to)| json!({ "role": role, "element": to }));
        let values = element.values.iter().map(|(attribute, value)| json!({ "attribute": attribute, "value": value }));
        let mut entry = json!({
            "name": element.name,
            "concepts": element.concepts,
            "successors": successors.collect::<Value>(),
            "values": values.collect::<Value>(),
        });
        if element.breaks {
            entry["breaks"] = true.into();
        }
        entry
    };
    json!({
        "finite": picture.is_model,
        "elements": picture.elements.iter().map(element).collect::<Value>(),
        "omitted": picture.omitted,
        "notes": picture.notes,
        "reasons": picture.reasons(),
    })
}
