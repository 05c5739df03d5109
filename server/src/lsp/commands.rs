//! `workspace/executeCommand`: the commands that stand in for what an editor cannot do by itself.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use serde::de::DeserializeOwned;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::request::{ApplyWorkspaceEdit, ShowDocument};
use tower_lsp::lsp_types::{ApplyWorkspaceEditParams, ExecuteCommandParams, MessageType, ShowDocumentParams, Url};

use super::context::{Shared, request_failed};
use super::extensions::{APPLY_COMMAND, SHOW_COMMAND, ViewParams};
use super::views;

pub(super) async fn execute(shared: &Shared, files: &ViewFiles, params: ExecuteCommandParams) -> Result<()> {
    match params.command.as_str() {
        SHOW_COMMAND => show(shared, files, argument(params)?).await,
        APPLY_COMMAND => {
            let request = ApplyWorkspaceEditParams { label: None, edit: argument(params)? };
            _ = shared.editor.ask::<ApplyWorkspaceEdit>(request, drop).await;
            Ok(())
        }
        other => Err(Error::invalid_params(format!("there is no command {other:?}"))),
    }
}

fn argument<T: DeserializeOwned>(params: ExecuteCommandParams) -> Result<T> {
    let argument = params.arguments.into_iter().next().unwrap_or_default();
    serde_json::from_value(argument).map_err(|error| Error::invalid_params(error.to_string()))
}

async fn show(shared: &Shared, files: &ViewFiles, params: ViewParams) -> Result<()> {
    let text = shared.answer(params.text_document.uri.clone(), params, views::view_as_text).await?;
    let text = text.ok_or_else(|| request_failed(views::NOT_OPEN))?;
    let uri = files.write(&text).map_err(|error| request_failed(format!("The view cannot be written: {error}.")))?;
    if shared.editor.support().has("/window/showDocument/support") {
        let request = ShowDocumentParams { uri, external: Some(false), take_focus: Some(true), selection: None };
        _ = shared.editor.ask::<ShowDocument>(request, drop).await;
    } else {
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
