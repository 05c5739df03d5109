//! What a handler works with, and how it comes to run: on a thread of its own, over the text as it was when asked.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use dlsp_analysis::{JobError, Session, Snapshot, Workspace};
use dlsp_reasoner::Cancellation;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::editor::{Editor, file_at};
use super::errors::internal_error;
use super::support::Support;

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
    /// Answers a request about a document; with the default, if that is not open. Call it before any `.await`.
    pub(super) async fn answer<P: Send + 'static, T: Default + Send + 'static>(
        &self,
        uri: Url,
        params: P,
        handler: fn(&Context, P) -> Result<T>,
    ) -> Result<T> {
        let Some(snapshot) = self.workspace.snapshot(&file_at(&uri)) else { return Ok(T::default()) };
        let cancellation = Cancellation::default();
        let _cancel_when_dropped = CancelOnDrop(cancellation.clone());
        let Self { workspace, editor } = self.clone();
        let context = Context { snapshot, versions: editor.versions(), workspace, editor, cancellation };
        in_background(move || handler(&context, params)).await
    }
}

/// Keeps the work from stalling other messages, and turns its panic into an error.
pub(super) async fn in_background<T: Send + 'static>(work: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|_| internal_error())?
}

/// tower-lsp cancels a request by dropping its future.
struct CancelOnDrop(Cancellation);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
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
            Err(JobError::Panicked(_)) => Err(internal_error()),
            // What a stopped job gives is cut short, and must not pass for its answer.
            Ok(answer) if !self.cancellation.is_cancelled() => Ok(answer),
            _ => Err(Error::content_modified()),
        }
    }
}
