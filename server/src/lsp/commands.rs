//! `workspace/executeCommand`: the commands that stand in for what an editor cannot do by itself.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use serde::de::DeserializeOwned;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::request::{ApplyWorkspaceEdit, ShowDocument};
use tower_lsp::lsp_types::{
    ApplyWorkspaceEditParams, ExecuteCommandParams, MessageType, ShowDocumentParams, Url, WorkspaceEdit,
};

use super::context::Shared;
use super::errors::{not_open, request_failed};
use super::extensions::{APPLY_COMMAND, CHANGED_COMMAND, Changed, SHOW_COMMAND, ViewParams};
use super::views;
use crate::escape;

pub(super) async fn execute(shared: &Shared, files: &ViewFiles, params: ExecuteCommandParams) -> Result<()> {
    match params.command.as_str() {
        SHOW_COMMAND => show(shared, files, argument(&params, 0)?).await,
        APPLY_COMMAND => {
            let changed: Option<Changed> = argument(&params, 1)?;
            apply(shared, argument(&params, 0)?).await?;
            changed.inspect(|changed| report(shared, changed));
            Ok(())
        }
        CHANGED_COMMAND => argument(&params, 0).map(|changed| report(shared, &changed)),
        other => Err(Error::invalid_params(format!("there is no command {other:?}"))),
    }
}

fn argument<T: DeserializeOwned>(params: &ExecuteCommandParams, index: usize) -> Result<T> {
    let argument = params.arguments.get(index).cloned().unwrap_or_default();
    serde_json::from_value(argument).map_err(|error| Error::invalid_params(error.to_string()))
}

fn report(shared: &Shared, changed: &Changed) {
    shared.editor.tell_user(MessageType::INFO, escape::notification(&changed.message));
}

async fn apply(shared: &Shared, edit: WorkspaceEdit) -> Result<()> {
    let request = ApplyWorkspaceEditParams { label: None, edit };
    let is_applied = shared.editor.support().has("/workspace/applyEdit")
        && shared.editor.request::<ApplyWorkspaceEdit>(request).await.is_some_and(|result| result.applied);
    if is_applied { Ok(()) } else { Err(request_failed("The editor did not make the edit.")) }
}

async fn show(shared: &Shared, files: &ViewFiles, params: ViewParams) -> Result<()> {
    let text = shared.answer(params.text_document.uri.clone(), params, views::view_as_text).await?;
    let text = text.ok_or_else(not_open)?;
    let uri = files.write(&text).map_err(|error| request_failed(format!("The view cannot be written: {error}.")))?;
    let request =
        ShowDocumentParams { uri: uri.clone(), external: Some(false), take_focus: Some(true), selection: None };
    let is_shown = shared.editor.support().has("/window/showDocument/support")
        && shared.editor.request::<ShowDocument>(request).await.is_some_and(|result| result.success);
    if !is_shown {
        shared.editor.tell_user(MessageType::INFO, format!("The answer is in {uri}"));
    }
    Ok(())
}

/// The files that hold views. Each is new, so that no editor shows an old one, and only its owner can read it.
#[derive(Default)]
pub(super) struct ViewFiles(Mutex<Vec<tempfile::TempPath>>);

impl ViewFiles {
    fn write(&self, text: &str) -> io::Result<Url> {
        let mut file = tempfile::Builder::new().prefix("dlsp-").suffix(".txt").tempfile()?;
        file.write_all(text.as_bytes())?;
        let uri = Url::from_file_path(file.path()).map_err(|()| io::Error::other("the path is not absolute"))?;
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(file.into_temp_path());
        Ok(uri)
    }

    pub(super) fn delete_all(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }
}
