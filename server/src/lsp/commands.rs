//! `workspace/executeCommand`: the commands that stand in for what an editor cannot do by itself.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};

use lsp_types::request::{ApplyWorkspaceEdit, ShowDocument};
use lsp_types::{ApplyWorkspaceEditParams, ExecuteCommandParams, MessageType, ShowDocumentParams, Url, WorkspaceEdit};
use serde::de::DeserializeOwned;

use super::context::{Context, Shared, in_background};
use super::editor::Editor;
use super::errors::{Error, Result, request_failed};
use super::extensions::{APPLY_COMMAND, CHANGED_COMMAND, Changed, SHOW_COMMAND, ViewParams};
use super::message::Json;
use super::transport::Answer;
use super::views;
use crate::escape;

pub(super) fn execute(shared: &Shared, files: &ViewFiles, params: &ExecuteCommandParams) -> Result<Answer> {
    match params.command.as_str() {
        SHOW_COMMAND => {
            let view: ViewParams = argument(params, 0)?;
            shared.answer_if_open(&view.text_document.uri.clone(), (view, files.clone()), show)
        }
        APPLY_COMMAND => {
            let (editor, edit) = (shared.editor.clone(), argument(params, 0)?);
            let changed: Option<Changed> = argument(params, 1)?;
            Ok(in_background(move || {
                apply(&editor, edit)?;
                changed.inspect(|changed| report(&editor, changed));
                Ok(Json::null())
            }))
        }
        CHANGED_COMMAND => {
            report(&shared.editor, &argument(params, 0)?);
            Ok(Answer::Now(Json::null()))
        }
        other => Err(Error::invalid_params(format!("there is no command {other:?}"))),
    }
}

fn argument<T: DeserializeOwned>(params: &ExecuteCommandParams, index: usize) -> Result<T> {
    let argument = params.arguments.get(index).cloned().unwrap_or_default();
    serde_json::from_value(argument).map_err(Error::invalid_params)
}

fn report(editor: &Editor, changed: &Changed) {
    editor.tell_user(MessageType::INFO, escape::notification(&changed.message));
}

fn apply(editor: &Editor, edit: WorkspaceEdit) -> Result<()> {
    let request = ApplyWorkspaceEditParams { label: None, edit };
    let is_applied = editor.support().has("/workspace/applyEdit")
        && editor.request::<ApplyWorkspaceEdit>(request).is_some_and(|result| result.applied);
    if is_applied { Ok(()) } else { Err(request_failed("The editor did not make the edit.")) }
}

fn show(context: &Context, (params, files): (ViewParams, ViewFiles)) -> Result<()> {
    let (editor, text) = (&context.editor, views::view_as_text(context, params)?);
    let uri = files.write(&text).map_err(|error| request_failed(format!("The view cannot be written: {error}.")))?;
    let request =
        ShowDocumentParams { uri: uri.clone(), external: Some(false), take_focus: Some(true), selection: None };
    let is_shown = editor.support().has("/window/showDocument/support")
        && editor.request::<ShowDocument>(request).is_some_and(|result| result.success);
    if !is_shown {
        editor.tell_user(MessageType::INFO, format!("The answer is in {uri}"));
    }
    Ok(())
}

/// The files that hold views. Each is new, so that no editor shows an old one, and only its owner can read it.
#[derive(Clone, Default)]
pub(super) struct ViewFiles(Arc<Mutex<Vec<tempfile::TempPath>>>);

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
