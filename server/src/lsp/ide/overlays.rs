//! What an editor draws over the text: semantic tokens, inlay hints and code lenses.

use dlsp_analysis::{Highlight, InlayHint, Lens};
use dlsp_reasoner::Kind;
use lsp_types as lsp;

use crate::lsp::context::Context;
use crate::lsp::errors::Result;
use crate::lsp::extensions::LensesParams;
use crate::lsp::{from_proto, to_proto, views};

const TOKEN_TYPES: [(Kind, &str); 6] = [
    (Kind::Concept, "class"),
    (Kind::Role, "property"),
    (Kind::Attribute, "parameter"),
    (Kind::Individual, "variable"),
    (Kind::Datatype, "type"),
    (Kind::AnnotationProperty, "decorator"),
];

/// In the order of their bits.
const MODIFIERS: [&str; 4] = ["declaration", "deprecated", "defaultLibrary", "unsatisfiable"];

pub(in crate::lsp) fn semantic_token_options() -> lsp::SemanticTokensOptions {
    lsp::SemanticTokensOptions {
        legend: lsp::SemanticTokensLegend {
            token_types: TOKEN_TYPES.map(|(_, name)| lsp::SemanticTokenType::new(name)).into(),
            token_modifiers: MODIFIERS.map(lsp::SemanticTokenModifier::new).into(),
        },
        range: Some(true),
        full: Some(lsp::SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    }
}

/// In a large file, an editor that can ask for what is on its screen is left to do that. Another gets just the marks.
pub(in crate::lsp) fn all_tokens(context: &Context, (): ()) -> Result<Option<lsp::SemanticTokensResult>> {
    context.give_way_to_typing()?;
    let asks_for_ranges = context.support().has("/textDocument/semanticTokens/requests/range");
    let marked = || (!asks_for_ranges).then(|| context.snapshot.highlight_marked());
    Ok(context.snapshot.highlight_all().or_else(marked).map(|highlights| tokens(context, highlights).into()))
}

pub(in crate::lsp) fn tokens_in(
    context: &Context,
    range: lsp::Range,
) -> Result<Option<lsp::SemanticTokensRangeResult>> {
    Ok(Some(tokens(context, context.snapshot.highlight(from_proto::range(context, range))).into()))
}

fn tokens(context: &Context, highlights: Vec<Highlight>) -> lsp::SemanticTokens {
    let mut previous = lsp::Position::default();
    let token = |highlight: Highlight| {
        let lsp::Range { start, end } = to_proto::range(context, &highlight.range);
        let before = std::mem::replace(&mut previous, start);
        lsp::SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - if start.line == before.line { before.character } else { 0 },
            length: end.character - start.character,
            token_type: TOKEN_TYPES.iter().take_while(|(kind, _)| *kind != highlight.kind).count() as u32,
            token_modifiers_bitset: modifier_bits(&highlight),
        }
    };
    lsp::SemanticTokens { result_id: None, data: highlights.into_iter().map(token).collect() }
}

fn modifier_bits(highlight: &Highlight) -> u32 {
    let are_set: [bool; MODIFIERS.len()] =
        [highlight.is_declaration, highlight.is_deprecated, highlight.is_built_in, highlight.is_unsatisfiable];
    are_set.into_iter().enumerate().map(|(bit, is_set)| u32::from(is_set) << bit).sum()
}

pub(in crate::lsp) fn inlay_hints(context: &Context, range: lsp::Range) -> Result<Option<Vec<lsp::InlayHint>>> {
    let hint = |InlayHint { offset, text }| lsp::InlayHint {
        position: to_proto::range(context, &(offset..offset)).start,
        label: text.into(),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    let hints = context.snapshot.inlay_hints_of(context.editor.overlays().hints, from_proto::range(context, range));
    Ok(Some(hints.into_iter().map(hint).collect()))
}

pub(in crate::lsp) fn lenses(
    context: &Context,
    LensesParams { text_document: document, range }: LensesParams,
) -> Result<Option<Vec<lsp::CodeLens>>> {
    let lenses = match range {
        _ if !context.editor.overlays().lenses => Vec::new(),
        Some(range) => context.snapshot.lenses_in(from_proto::range(context, range)),
        None => context.give_way_to_typing().map(|()| context.snapshot.lenses())?,
    };
    let lens = |lens: Lens| {
        let range = to_proto::range(context, &lens.range);
        let command = views::command(lens.title, lens.view, document.clone(), range.start);
        lsp::CodeLens { range, command: Some(command), data: None }
    };
    Ok(Some(lenses.into_iter().map(lens).collect()))
}
