//! From the types of the analysis to the protocol's, as far as the editor supports them.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use dlsp_analysis::{Code, Diagnostic, Level, Location, Page, Snapshot, TextEdit};
use lsp_types as lsp;
use ropey::Rope;

use super::context::Context;
use super::editor::Editor;
use super::support::Encoding;
use crate::page;

fn position(text: &Rope, offset: usize, encoding: Encoding) -> lsp::Position {
    let character = text.byte_to_char(offset.min(text.len_bytes()));
    let line = text.char_to_line(character);
    let before = text.slice(text.line_to_char(line)..character);
    let column = match encoding {
        Encoding::Utf8 => before.len_bytes(),
        Encoding::Utf16 => before.len_utf16_cu(),
        Encoding::Utf32 => before.len_chars(),
    };
    lsp::Position::new(line as u32, column as u32)
}

fn range_in(text: Option<&Rope>, range: &Range<usize>, encoding: Encoding) -> lsp::Range {
    let at = |offset| text.map(|text| position(text, offset, encoding)).unwrap_or_default();
    lsp::Range::new(at(range.start), at(range.end))
}

/// In the context's own file.
pub(super) fn range(context: &Context, range: &Range<usize>) -> lsp::Range {
    range_in(context.snapshot.text(context.snapshot.file()), range, context.support().encoding)
}

/// In any file of the context's snapshot.
pub(super) fn location(context: &Context, location: &Location) -> Option<lsp::Location> {
    location_in(&context.editor, &context.snapshot, location)
}

/// In any file of another snapshot.
pub(super) fn location_in(editor: &Editor, snapshot: &Snapshot, location: &Location) -> Option<lsp::Location> {
    let range = range_in(snapshot.text(&location.file), &location.range, editor.support().encoding);
    Some(lsp::Location::new(editor.uri(&location.file)?, range))
}

pub(super) fn diagnostic(editor: &Editor, snapshot: &Snapshot, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let support = editor.support();
    let related = diagnostic.related.iter().filter_map(|related| {
        let location = location_in(editor, snapshot, &related.location)?;
        Some(lsp::DiagnosticRelatedInformation { location, message: related.message.clone() })
    });
    let relates = !diagnostic.related.is_empty() && support.has("/textDocument/publishDiagnostics/relatedInformation");
    let is_faded =
        diagnostic.code == Code::RedundantSubsumption && support.has("/textDocument/publishDiagnostics/tagSupport");
    lsp::Diagnostic {
        range: range_in(snapshot.text(snapshot.file()), &diagnostic.location.range, support.encoding),
        severity: Some(match diagnostic.level {
            Level::Error => lsp::DiagnosticSeverity::ERROR,
            Level::Warning => lsp::DiagnosticSeverity::WARNING,
            Level::Information => lsp::DiagnosticSeverity::INFORMATION,
            Level::Hint => lsp::DiagnosticSeverity::HINT,
        }),
        code: Some(lsp::NumberOrString::String(diagnostic.code.as_str().to_owned())),
        source: Some("dlsp".to_owned()),
        message: diagnostic.message.clone(),
        tags: is_faded.then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
        related_information: relates.then(|| related.collect()),
        ..Default::default()
    }
}

/// In the format that the editor prefers for hovers.
pub(super) fn markup(context: &Context, page: &Page) -> lsp::MarkupContent {
    let support = context.support();
    if !support.prefers_markdown("/textDocument/hover/contentFormat") {
        return lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value: page::plain(page) };
    }
    // An editor that names no Markdown parser shows the source, or nearly so.
    if !support.has("/general/markdown") {
        return lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value: page::markdown_as_source(page) };
    }
    let link = |target: &Location| {
        let lsp::Location { uri, range } = location(context, target)?;
        Some(format!("{uri}#L{},{}", range.start.line + 1, range.start.character + 1))
    };
    lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value: page::markdown(page, &link) }
}

/// Edits in any files of the context's snapshot.
pub(super) fn workspace_edit(context: &Context, edits: &[TextEdit]) -> lsp::WorkspaceEdit {
    let located = edits.iter().filter_map(|edit| Some((location(context, &edit.location)?, edit.text.clone())));
    located_edits(context, located)
}

/// The edits of each open document carry its version where the editor allows, so that it can refuse stale ones.
pub(super) fn located_edits(
    context: &Context,
    edits: impl IntoIterator<Item = (lsp::Location, String)>,
) -> lsp::WorkspaceEdit {
    let mut by_file: BTreeMap<lsp::Url, Vec<lsp::TextEdit>> = BTreeMap::new();
    for (location, text) in edits {
        by_file.entry(location.uri).or_default().push(lsp::TextEdit::new(location.range, text));
    }
    if !context.support().has("/workspace/workspaceEdit/documentChanges") {
        return lsp::WorkspaceEdit::new(HashMap::from_iter(by_file));
    }
    let documents = by_file.into_iter().map(|(uri, edits)| {
        let version = context.versions.get(&uri).copied();
        lsp::TextDocumentEdit {
            text_document: lsp::OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
        }
    });
    lsp::WorkspaceEdit {
        document_changes: Some(lsp::DocumentChanges::Edits(documents.collect())),
        ..Default::default()
    }
}
