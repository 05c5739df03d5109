//! The parameters and the result of `initialize`, where the types of lsp-types 0.94 fall short of LSP 3.17.

use lsp_types::{Url, WorkspaceFolder};
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::capabilities;
use super::message::Json;
use super::support::Support;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Introduction {
    /// Untyped, since a server must pass over the values of an enumeration that it does not know.
    pub(super) capabilities: Map<String, Value>,
    #[serde(default)]
    pub(super) initialization_options: Value,
    root_path: Option<String>,
    root_uri: Option<Url>,
    workspace_folders: Option<Vec<WorkspaceFolder>>,
}

impl Introduction {
    pub(super) fn roots(&self) -> Vec<Url> {
        match &self.workspace_folders {
            Some(folders) if !folders.is_empty() => folders.iter().map(|folder| folder.uri.clone()).collect(),
            _ => Vec::from_iter(self.root_uri.clone().or_else(|| Url::from_file_path(self.root_path.as_ref()?).ok())),
        }
    }
}

pub(super) fn reply(support: &Support) -> Json {
    let mut capabilities = json!(capabilities::of_server(support));
    capabilities["typeHierarchyProvider"] = true.into();
    let info = json!({ "name": "dlsp", "version": env!("CARGO_PKG_VERSION") });
    Json::of(&json!({ "capabilities": capabilities, "serverInfo": info }))
}
