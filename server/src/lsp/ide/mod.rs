//! The handlers of the features that read names and syntax, and their part of the server's capabilities.

pub(super) mod completion;
pub(super) mod layout;
pub(super) mod navigation;
pub(super) mod overlays;
pub(super) mod symbols;

use tower_lsp::jsonrpc::Response;
use tower_lsp::lsp_types::{self as lsp, OneOf};

use super::capabilities::Support;

pub(super) fn capabilities(support: &Support) -> lsp::ServerCapabilities {
    let rename = lsp::RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    let can_prepare = support.has("/textDocument/rename/prepareSupport");
    lsp::ServerCapabilities {
        completion_provider: Some(completion::options()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(if can_prepare { OneOf::Right(rename) } else { OneOf::Left(true) }),
        document_link_provider: Some(lsp::DocumentLinkOptions {
            resolve_provider: None,
            work_done_progress_options: Default::default(),
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(overlays::semantic_token_options().into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(lsp::CodeLensOptions { resolve_provider: None }),
        ..Default::default()
    }
}

/// Adds to the result of `initialize` the capability that lsp-types 0.94 has no field for.
pub(super) fn announced(response: Response) -> Response {
    let (id, mut result) = response.into_parts();
    if let Ok(result) = &mut result {
        result["capabilities"]["typeHierarchyProvider"] = true.into();
    }
    Response::from_parts(id, result)
}
