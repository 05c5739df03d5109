//! `textDocument/completion`.

use dlsp_analysis::{Completion, CompletionKind};
use dlsp_reasoner::Kind;
use lsp_types::{self as lsp, CompletionItemKind};

use crate::lsp::context::Context;
use crate::lsp::errors::Result;
use crate::lsp::{from_proto, to_proto};

pub(in crate::lsp) fn options() -> lsp::CompletionOptions {
    let triggers = ["\\", "'", ".", ":", "@", "\"", "∃", "∀"];
    lsp::CompletionOptions { trigger_characters: Some(triggers.map(String::from).into()), ..Default::default() }
}

pub(in crate::lsp) fn complete(context: &Context, position: lsp::Position) -> Result<Option<lsp::CompletionResponse>> {
    let Some(completions) = context.snapshot.completions(from_proto::offset(context, position)) else {
        return Ok(None);
    };
    let range = to_proto::range(context, &completions.replaced);
    let has_tags = context.support().has("/textDocument/completion/completionItem/tagSupport");
    let item = |(rank, item): (usize, Completion)| lsp::CompletionItem {
        label: item.title,
        kind: Some(kind(item.kind)),
        detail: Some(item.detail).filter(|detail| !detail.is_empty()),
        sort_text: Some(format!("{rank:04}")),
        filter_text: Some(item.filter),
        text_edit: Some(lsp::TextEdit::new(range, item.text).into()),
        tags: (item.is_deprecated && has_tags).then(|| vec![lsp::CompletionItemTag::DEPRECATED]),
        ..Default::default()
    };
    let items = completions.items.into_iter().enumerate().map(item).collect();
    Ok(Some(lsp::CompletionList { is_incomplete: true, items }.into()))
}

/// Only kinds of the protocol's first version, which every editor knows.
fn kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Entity(Kind::Concept) => CompletionItemKind::CLASS,
        CompletionKind::Entity(Kind::Role) => CompletionItemKind::PROPERTY,
        CompletionKind::Entity(Kind::Attribute) => CompletionItemKind::FIELD,
        CompletionKind::Entity(Kind::Individual) => CompletionItemKind::VARIABLE,
        CompletionKind::Entity(Kind::Datatype) => CompletionItemKind::INTERFACE,
        CompletionKind::Entity(Kind::AnnotationProperty) => CompletionItemKind::METHOD,
        CompletionKind::Keyword | CompletionKind::Symbol => CompletionItemKind::KEYWORD,
    }
}
