//! `dlsp/view`, and views as text files for editors with no plugin.

use dlsp_analysis::{Block, Graph, Inline, Location, Sequel, Text, Tone, View, ViewKind, ViewRequest};
use lsp_types as lsp;

use super::context::Context;
use super::errors::{Result, request_failed};
use super::{extensions as ext, from_proto, to_proto};
use crate::page::{self, Fit};

pub(super) fn view(context: &Context, params: ext::ViewParams) -> Result<ext::View> {
    let (text_document, width) = (params.text_document.clone(), params.width);
    let (View { title, page, graph, underlined }, sequel) = compute(context, params)?;
    let parts = |text: &Text| text.0.iter().map(|inline| part(context, inline)).collect();
    let fit = width.map_or(Fit::Unbounded, |width| Fit::Tables(width.into()));
    let lines = page::lines(&page, fit).into_iter().map(|line| ext::Line {
        parts: parts(&line.text),
        cells: line.cells.iter().map(parts).collect(),
        indent: line.indent,
        style: line.style,
    });
    let graph = graph.map(|graph| convert_graph(context, graph));
    let underlined = underlined.iter().filter_map(|location| to_proto::location(context, location)).collect();
    let sequel = sequel.map(|Sequel { title, question, is_whole: whole, .. }| {
        let (kind, position, question) = (ViewKind::Model, lsp::Position::default(), Some(question));
        ext::Sequel { title, params: ext::ViewParams { kind, text_document, position, question, whole, width } }
    });
    Ok(ext::View { title, lines: lines.collect(), graph, underlined, sequel })
}

/// Each line ends with the `path:line` that it leads to, which most editors can follow.
pub(super) fn view_as_text(context: &Context, params: ext::ViewParams) -> Result<String> {
    let (View { title, mut page, .. }, _) = compute(context, params)?;
    page.0.insert(0, Block::Paragraph(Text::new(title)));
    let place = |line: &page::Line| {
        let location = line.text.0.iter().find_map(target)?;
        Some(format!("    {}:{}", location.file, to_proto::location(context, location)?.range.start.line + 1))
    };
    let lines = page::lines(&page, Fit::Unbounded);
    Ok(lines.iter().map(|line| format!("{line}{}\n", place(line).unwrap_or_default())).collect())
}

/// The command with which an editor asks for the view.
pub(super) fn command(
    title: String,
    request: ViewRequest,
    text_document: lsp::TextDocumentIdentifier,
    position: lsp::Position,
) -> lsp::Command {
    let params = ext::ViewParams {
        kind: request.kind,
        text_document,
        position,
        question: request.question,
        whole: false,
        width: None,
    };
    lsp::Command::new(title, ext::SHOW_COMMAND.to_owned(), Some(vec![serde_json::json!(params)]))
}

fn compute(context: &Context, params: ext::ViewParams) -> Result<(View, Option<Sequel>)> {
    let offset = from_proto::offset(context, params.position);
    let request = ViewRequest { kind: params.kind, offset, question: params.question };
    let view = match context.snapshot.view(&request) {
        Some(view) => view.map(|view| (view, None)),
        None => context.reason(move |session| session.view_with_sequel(&request, params.whole))?,
    };
    view.map_err(request_failed)
}

fn target(inline: &Inline) -> Option<&Location> {
    match inline {
        Inline::Code(_, location) => location.as_ref(),
        Inline::Link(_, location) => Some(location),
        Inline::Plain(_) | Inline::Strong(_) | Inline::Emphasis(_) => None,
    }
}

fn part(context: &Context, inline: &Inline) -> ext::Part {
    let style = match inline {
        Inline::Plain(_) | Inline::Link(..) => "plain",
        Inline::Strong(_) => "strong",
        Inline::Emphasis(_) => "emphasis",
        Inline::Code(..) => "code",
    };
    let location = target(inline).and_then(|location| to_proto::location(context, location));
    ext::Part { text: inline.as_str().to_owned(), style, location }
}

fn convert_graph(context: &Context, graph: Graph) -> ext::Graph {
    let nodes = graph.nodes.into_iter().map(|node| ext::Node {
        location: node.location.and_then(|location| to_proto::location(context, &location)),
        title: node.title,
        details: node.details,
        tone: match node.tone {
            Tone::Plain => "plain",
            Tone::Focus => "focus",
            Tone::Inferred => "inferred",
            Tone::Error => "error",
            Tone::Muted => "muted",
        },
    });
    let edges = graph.edges.into_iter().map(|edge| ext::Edge {
        from: edge.from,
        to: edge.to,
        label: edge.label,
        dashed: edge.dashed,
    });
    ext::Graph { nodes: nodes.collect(), edges: edges.collect(), upward: graph.upward }
}
