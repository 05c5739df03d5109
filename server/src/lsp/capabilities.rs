//! What each side can do.

use serde_json::Value;
use tower_lsp::lsp_types as lsp;

use super::extensions::{APPLY_COMMAND, SHOW_COMMAND};

/// The unit in which a position counts columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

const ENCODINGS: [(Encoding, &str); 3] =
    [(Encoding::Utf8, "utf-8"), (Encoding::Utf16, "utf-16"), (Encoding::Utf32, "utf-32")];

/// What the editor says it supports. Capabilities go by their paths in the specification, with slashes for dots.
pub(super) struct Support {
    pub(super) encoding: Encoding,
    declared: Value,
}

impl Support {
    pub(super) fn new(capabilities: &lsp::ClientCapabilities) -> Self {
        let offered = capabilities.general.iter().flat_map(|general| general.position_encodings.iter().flatten());
        let mut known = offered.filter_map(|kind| ENCODINGS.iter().find(|(_, name)| *name == kind.as_str()));
        let encoding = known.next().map_or(Encoding::Utf16, |&(encoding, _)| encoding);
        Self { encoding, declared: serde_json::to_value(capabilities).unwrap_or_default() }
    }

    /// Whether the capability is declared and not false, as in `has("/workspace/applyEdit")`.
    pub(super) fn has(&self, path: &str) -> bool {
        !matches!(self.declared.pointer(path), None | Some(Value::Null | Value::Bool(false)))
    }

    pub(super) fn number(&self, path: &str) -> Option<usize> {
        self.declared.pointer(path)?.as_u64()?.try_into().ok()
    }

    /// Whether Markdown comes first in a list of formats, which is in order of preference.
    pub(super) fn prefers_markdown(&self, path: &str) -> bool {
        self.declared.pointer(path).is_some_and(|formats| formats[0] == "markdown")
    }
}

pub(super) fn of_server(support: &Support) -> lsp::ServerCapabilities {
    let encoding = ENCODINGS.iter().find(|(encoding, _)| *encoding == support.encoding);
    lsp::ServerCapabilities {
        position_encoding: encoding.map(|&(_, name)| lsp::PositionEncodingKind::new(name)),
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
            commands: vec![SHOW_COMMAND.to_owned(), APPLY_COMMAND.to_owned()],
            ..Default::default()
        }),
        ..super::ide::capabilities(support)
    }
}

fn code_actions(support: &Support) -> lsp::CodeActionProviderCapability {
    use lsp::CodeActionKind as Kind;
    if !support.has("/textDocument/codeAction/codeActionLiteralSupport") {
        return true.into();
    }
    let kinds = vec![Kind::QUICKFIX, Kind::REFACTOR_REWRITE, Kind::REFACTOR_EXTRACT, Kind::EMPTY];
    lsp::CodeActionOptions { code_action_kinds: Some(kinds), ..Default::default() }.into()
}

fn workspace() -> lsp::WorkspaceServerCapabilities {
    let pattern = lsp::FileOperationPattern { glob: "**/*".to_owned(), ..Default::default() };
    let filters = vec![lsp::FileOperationFilter { scheme: Some("file".to_owned()), pattern }];
    let every_file = Some(lsp::FileOperationRegistrationOptions { filters });
    lsp::WorkspaceServerCapabilities {
        workspace_folders: Some(lsp::WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(lsp::OneOf::Left(true)),
        }),
        file_operations: Some(lsp::WorkspaceFileOperationsServerCapabilities {
            did_rename: every_file.clone(),
            did_delete: every_file,
            ..Default::default()
        }),
    }
}

/// The notifications that an editor sends only to a server that registers for them.
pub(super) fn registrations(support: &Support) -> Vec<lsp::Registration> {
    let patterns = ["**/*.{dl,owl,rdf,xml,ttl,nt,owx,ofn,omn,obo,gz}", "**/dlsp.toml"];
    let watchers = patterns.map(|pattern| serde_json::json!({ "globPattern": pattern }));
    [("didChangeWatchedFiles", Some(serde_json::json!({ "watchers": watchers }))), ("didChangeConfiguration", None)]
        .into_iter()
        .filter(|(name, _)| support.has(&format!("/workspace/{name}/dynamicRegistration")))
        .map(|(name, register_options)| lsp::Registration {
            id: name.to_owned(),
            method: format!("workspace/{name}"),
            register_options,
        })
        .collect()
}
