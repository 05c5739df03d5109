//! What the server says that it can do.

use std::collections::BTreeMap;

use lsp_types::{self as lsp, OneOf};
use serde_json::json;

use super::extensions::{APPLY_COMMAND, CHANGED_COMMAND, SHOW_COMMAND};
use super::ide::{completion, overlays};
use super::support::Support;

pub(super) fn of_server(support: &Support) -> lsp::ServerCapabilities {
    lsp::ServerCapabilities {
        position_encoding: Some(lsp::PositionEncodingKind::new(support.encoding.name())),
        text_document_sync: Some(
            lsp::TextDocumentSyncOptions {
                open_close: Some(true),
                change: Some(lsp::TextDocumentSyncKind::INCREMENTAL),
                save: Some(true.into()),
                ..Default::default()
            }
            .into(),
        ),
        workspace: Some(workspace()),
        hover_provider: Some(true.into()),
        code_action_provider: Some(code_actions(support)),
        execute_command_provider: Some(lsp::ExecuteCommandOptions {
            commands: vec![SHOW_COMMAND.to_owned(), APPLY_COMMAND.to_owned(), CHANGED_COMMAND.to_owned()],
            ..Default::default()
        }),
        completion_provider: Some(completion::options()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(rename(support)),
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
        experimental: Some(json!({ "abbreviations": BTreeMap::from_iter(dlsp_analysis::abbreviations()) })),
        ..Default::default()
    }
}

fn rename(support: &Support) -> OneOf<bool, lsp::RenameOptions> {
    if !support.has("/textDocument/rename/prepareSupport") {
        return OneOf::Left(true);
    }
    OneOf::Right(lsp::RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() })
}

fn code_actions(support: &Support) -> lsp::CodeActionProviderCapability {
    use lsp::CodeActionKind as Kind;
    if !support.has("/textDocument/codeAction/codeActionLiteralSupport") {
        return true.into();
    }
    let kinds = vec![Kind::QUICKFIX, Kind::REFACTOR_REWRITE, Kind::REFACTOR_EXTRACT, Kind::SOURCE_FIX_ALL, Kind::EMPTY];
    lsp::CodeActionOptions { code_action_kinds: Some(kinds), ..Default::default() }.into()
}

fn workspace() -> lsp::WorkspaceServerCapabilities {
    let pattern = lsp::FileOperationPattern { glob: "**/*".to_owned(), ..Default::default() };
    let filters = vec![lsp::FileOperationFilter { scheme: Some("file".to_owned()), pattern }];
    let every_file = Some(lsp::FileOperationRegistrationOptions { filters });
    lsp::WorkspaceServerCapabilities {
        workspace_folders: Some(lsp::WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        }),
        file_operations: Some(lsp::WorkspaceFileOperationsServerCapabilities {
            did_rename: every_file.clone(),
            did_delete: every_file,
            ..Default::default()
        }),
    }
}

/// Catalogs are among them.
pub(super) const ONTOLOGY_FILES: &str = "*.{dl,owl,rdf,xml,ttl,nt,owx,ofn,omn,obo,trig,jsonld,gz}";

/// The notifications that an editor sends only to a server that registers for them.
pub(super) fn registrations(support: &Support) -> Vec<lsp::Registration> {
    let patterns = [format!("**/{ONTOLOGY_FILES}"), "**/dlsp.toml".to_owned()];
    let watchers = patterns.map(|pattern| json!({ "globPattern": pattern }));
    [("didChangeWatchedFiles", Some(json!({ "watchers": watchers }))), ("didChangeConfiguration", None)]
        .into_iter()
        .filter(|(name, _)| support.has(&format!("/workspace/{name}/dynamicRegistration")))
        .map(|(name, register_options)| lsp::Registration {
            id: name.to_owned(),
            method: format!("workspace/{name}"),
            register_options,
        })
        .collect()
}
