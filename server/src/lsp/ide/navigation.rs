//! Definition, references, highlights, rename and the links on imports.

use dlsp_analysis::Occurrence;
use lsp_types as lsp;

use crate::escape;
use crate::lsp::context::Context;
use crate::lsp::errors::{Error, Result, request_failed};
use crate::lsp::{from_proto, to_proto};

pub(in crate::lsp) fn definition(
    context: &Context,
    position: lsp::Position,
) -> Result<Option<lsp::GotoDefinitionResponse>> {
    let target = context.snapshot.definition_at(from_proto::offset(context, position));
    Ok(target.and_then(|target| to_proto::location(context, &target)).map(Into::into))
}

pub(in crate::lsp) fn references(
    context: &Context,
    params: lsp::ReferenceParams,
) -> Result<Option<Vec<lsp::Location>>> {
    let offset = from_proto::offset(context, params.text_document_position.position);
    let mut locations = Vec::new();
    for (snapshot, occurrences) in context.workspace.references(&context.snapshot, offset) {
        let wanted = occurrences.iter().filter(|it| params.context.include_declaration || !it.is_declaration);
        locations.extend(wanted.filter_map(|it| to_proto::location_in(&context.editor, &snapshot, &it.location)));
    }
    Ok(Some(locations))
}

pub(in crate::lsp) fn highlights(
    context: &Context,
    position: lsp::Position,
) -> Result<Option<Vec<lsp::DocumentHighlight>>> {
    let highlight = |Occurrence { location, is_declaration, .. }| lsp::DocumentHighlight {
        range: to_proto::range(context, &location.range),
        kind: Some(if is_declaration { lsp::DocumentHighlightKind::WRITE } else { lsp::DocumentHighlightKind::READ }),
    };
    Ok(Some(context.snapshot.highlights(from_proto::offset(context, position)).into_iter().map(highlight).collect()))
}

pub(in crate::lsp) fn prepare_rename(
    context: &Context,
    position: lsp::Position,
) -> Result<Option<lsp::PrepareRenameResponse>> {
    let prepared = context.snapshot.prepare_rename(from_proto::offset(context, position));
    Ok(prepared.transpose().map_err(refusal)?.map(|(range, placeholder)| {
        lsp::PrepareRenameResponse::RangeWithPlaceholder { range: to_proto::range(context, &range), placeholder }
    }))
}

pub(in crate::lsp) fn rename(context: &Context, params: lsp::RenameParams) -> Result<Option<lsp::WorkspaceEdit>> {
    let offset = from_proto::offset(context, params.text_document_position.position);
    let groups = context.workspace.rename(&context.snapshot, offset, &params.new_name).map_err(refusal)?;
    let edits = groups.iter().flat_map(|(snapshot, edits)| {
        edits
            .iter()
            .filter_map(|it| Some((to_proto::location_in(&context.editor, snapshot, &it.location)?, it.text.clone())))
    });
    Ok(Some(to_proto::located_edits(context, edits)))
}

/// Editors show it as a notification, and it may quote a name from the ontology.
fn refusal(reason: String) -> Error {
    request_failed(escape::notification(&reason))
}

pub(in crate::lsp) fn links(context: &Context, (): ()) -> Result<Option<Vec<lsp::DocumentLink>>> {
    let links = context.snapshot.imports().into_iter().filter_map(|(location, file)| {
        let (range, target) = (to_proto::range(context, &location.range), context.editor.uri(&file?)?);
        Some(lsp::DocumentLink { range, target: Some(target), tooltip: None, data: None })
    });
    Ok(Some(links.collect()))
}
