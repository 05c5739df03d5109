//! What a handler works with, and how it comes to run: on a thread of its own, over the text as it was when asked.

use std::sync::Arc;

use dlsp_analysis::{JobError, Session, Snapshot, Workspace};
use dlsp_reasoner::Cancellation;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::Url;

use super::capabilities::Support;
use super::editor::Editor;
use super::{from_proto, transport};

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
        let Some(snapshot) = self.workspace.snapshot(&from_proto::file(&uri)) else { return Ok(T::default()) };
        let cancellation = Cancellation::default();
        let _cancel_when_dropped = CancelOnDrop(cancellation.clone());
        let Self { workspace, editor } = self.clone();
        in_background(move || handler(&Context { snapshot, workspace, editor, cancellation }, params)).await
    }
}

/// Keeps the work from stalling other messages, and turns its panic into an error.
pub(super) async fn in_background<T: Send + 'static>(work: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|_| transport::internal_error())?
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
    pub(super) workspace: Arc<Workspace>,
    pub(super) editor: Arc<Editor>,
    cancellation: Cancellation,
}

impl Context {
    pub(super) fn support(&self) -> &Support {
        self.editor.support()
    }

    /// Waits for the document's reasoner and runs a job on it. An edit, or cancelling the request, stops the job.
    pub(super) fn reason<T: Send + 'static>(&self, job: impl FnOnce(&mut Session) -> T + Send + 'static) -> Result<T> {
        self.workspace.run(&self.snapshot, self.cancellation.clone(), job).map_err(|error| match error {
            JobError::Outdated => Error::content_modified(),
            JobError::Panicked(_) => transport::internal_error(),
        })
    }
}

/// The error for a sound request that cannot be met, with the reason in the user's terms.
pub(super) fn request_failed(reason: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: reason.into().into(), data: None }
}
