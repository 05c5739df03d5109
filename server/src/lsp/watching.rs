//! Has the editor watch the folders of imports that lie outside the workspace. By itself it watches only what is inside.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use dlsp_analysis::Snapshot;
use lsp_types::request::RegisterCapability;
use lsp_types::{Registration, RegistrationParams, Url};
use serde_json::json;

use super::capabilities::ONTOLOGY_FILES;
use super::editor::Editor;

#[derive(Default)]
pub(super) struct Watched {
    pub(super) roots: Vec<PathBuf>,
    /// They stay watched for the rest of the session.
    folders: HashSet<PathBuf>,
}

impl Watched {
    pub(super) fn follow(&mut self, snapshot: &Snapshot, editor: &Editor) {
        let supports = |what: &str| editor.support().has(&format!("/workspace/didChangeWatchedFiles/{what}"));
        let imports = snapshot.files().filter(|&file| file != snapshot.file());
        for folder in imports.filter_map(|file| file.path().and_then(Path::parent)) {
            let is_covered = self.folders.contains(folder) || self.roots.iter().any(|root| folder.starts_with(root));
            if is_covered || !supports("dynamicRegistration") {
                continue;
            }
            self.folders.insert(folder.to_owned());
            let pattern = match Url::from_file_path(folder) {
                Ok(base) if supports("relativePatternSupport") => json!({ "baseUri": base, "pattern": ONTOLOGY_FILES }),
                _ => json!(format!("{}/{ONTOLOGY_FILES}", folder.to_string_lossy().replace('\\', "/"))),
            };
            let registrations = vec![Registration {
                id: format!("imports-{}", self.folders.len()),
                method: "workspace/didChangeWatchedFiles".to_owned(),
                register_options: Some(json!({ "watchers": [{ "globPattern": pattern }] })),
            }];
            editor.ask::<RegisterCapability>(RegistrationParams { registrations }, drop);
        }
    }
}
