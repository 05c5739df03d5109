//! What a handler works with, and how it comes to run: on a thread of its own, over the text as it was when asked.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use dlsp_analysis::{JobError, Session, Snapshot, Workspace};
use dlsp_reasoner::Cancellation;
use lsp_types::Url;
use serde::Serialize;

use super::editor::{Editor, file_at};
use super::errors::{Error, Result, not_open};
use super::message::Json;
use super::support::Support;
use super::transport::Answer;

/// In bytes. Above this, an answer about the whole file is large enough to hold up the editor.
const LONG_FILE: usize = 128 << 10;
/// How long after the last key such an answer is given.
const LULL: Duration = Duration::from_secs(2);

/// What lasts as long as the server.
#[derive(Clone)]
pub(super) struct Shared {
    pub(super) workspace: Arc<Workspace>,
    pub(super) editor: Arc<Editor>,
}

impl Shared {
    /// Answers a request about a document; with the default, if that is not open.
    pub(super) fn answer<P: Send + 'static, T: Default + Serialize + 'static>(
        &self,
        uri: &Url,
        params: P,
        handler: fn(&Context, P) -> Result<T>,
    ) -> Answer {
        self.answer_if_open(uri, params, handler).unwrap_or_else(|_| Answer::Now(Json::of(&T::default())))
    }

    pub(super) fn answer_if_open<P: Send + 'static, T: Serialize + 'static>(
        &self,
        uri: &Url,
        params: P,
        handler: fn(&Context, P) -> Result<T>,
    ) -> Result<Answer> {
        let context = self.context(uri)?;
        let cancellation = context.cancellation.clone();
        Ok(Answer::Later(cancellation, Box::new(move || Ok(Json::of(&handler(&context, params)?)))))
    }

    fn context(&self, uri: &Url) -> Result<Box<Context>> {
        let snapshot = self.workspace.snapshot(&file_at(uri)).ok_or_else(not_open)?;
        let (Self { workspace, editor }, cancellation) = (self.clone(), Cancellation::default());
        Ok(Box::new(Context { snapshot, versions: editor.versions(), workspace, editor, cancellation }))
    }
}

/// For work that is about no one document.
pub(super) fn in_background(work: impl FnOnce() -> Result<Json> + Send + 'static) -> Answer {
    Answer::Later(Cancellation::default(), Box::new(work))
}

/// One request about one open document.
pub(super) struct Context {
    pub(super) snapshot: Snapshot,
    /// Of all open documents, when the request came.
    pub(super) versions: HashMap<Url, i32>,
    pub(super) workspace: Arc<Workspace>,
    pub(super) editor: Arc<Editor>,
    cancellation: Cancellation,
}

impl Context {
    pub(super) fn support(&self) -> &Support {
        self.editor.support()
    }

    /// For a request about a whole file, which editors repeat as the user types. In a long one it waits for a lull, so
    /// that it neither delays the diagnostics nor is answered for a text that the next key ends.
    pub(super) fn give_way_to_typing(&self) -> Result<()> {
        if self.snapshot.text(self.snapshot.file()).is_none_or(|text| text.len_bytes() <= LONG_FILE) {
            return Ok(());
        }
        self.workspace.wait_for_lull(&self.snapshot, LULL).map_err(|_| Error::content_modified())
    }

    /// Waits for the document's reasoner and runs a job on it. An edit, or cancelling the request, stops the job.
    pub(super) fn reason<T: Send + 'static>(&self, job: impl FnOnce(&mut Session) -> T + Send + 'static) -> Result<T> {
        match self.workspace.run(&self.snapshot, self.cancellation.clone(), job) {
            Err(JobError::Panicked(_)) => Err(Error::internal()),
            // What a stopped job gives is cut short, and must not pass for its answer.
            Ok(answer) if !self.cancellation.is_cancelled() => Ok(answer),
            _ => Err(Error::content_modified()),
        }
    }
}
