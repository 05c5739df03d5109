//! The editor at the other end: what it supports, what it calls its files, and the way to ask things of it.

use std::sync::{LazyLock, OnceLock};

use dashmap::DashMap;
use dlsp_analysis::FileId;
use tokio::runtime::Handle;
use tokio::task::JoinHandle;
use tower_lsp::Client;
use tower_lsp::lsp_types::request::Request;
use tower_lsp::lsp_types::{ClientCapabilities, MessageType, Url};

use super::capabilities::Support;

pub(super) struct Editor {
    client: Client,
    runtime: Handle,
    support: OnceLock<Support>,
    /// A path has many spellings as a URI, and the editor may know an open file by its own alone.
    uris: DashMap<FileId, Url>,
}

impl Editor {
    pub(super) fn new(client: Client) -> Self {
        Self { client, runtime: Handle::current(), support: OnceLock::new(), uris: DashMap::new() }
    }

    pub(super) fn introduce(&self, capabilities: &ClientCapabilities) {
        self.support.get_or_init(|| Support::new(capabilities));
    }

    pub(super) fn support(&self) -> &Support {
        static NOTHING: LazyLock<Support> = LazyLock::new(|| Support::new(&ClientCapabilities::default()));
        self.support.get().unwrap_or(&NOTHING)
    }

    pub(super) fn remember(&self, file: FileId, uri: Url) {
        self.uris.insert(file, uri);
    }

    pub(super) fn uri(&self, file: &FileId) -> Option<Url> {
        self.uris.get(file).map(|uri| uri.clone()).or_else(|| Url::from_file_path(file.path()?).ok())
    }

    /// Sends a request from any thread, and gives `then` the result, or none if the editor refuses. It runs as a task
    /// of its own, since tower-lsp panics at a reply for which nobody waits any more.
    pub(super) fn ask<R: Request<Params: Send, Result: Send> + 'static>(
        &self,
        params: R::Params,
        then: impl FnOnce(Option<R::Result>) + Send + 'static,
    ) -> JoinHandle<()> {
        let client = self.client.clone();
        self.runtime.spawn(async move { then(client.send_request::<R>(params).await.ok()) })
    }

    /// Editors make links in such a message live, so it must not quote the ontology.
    pub(super) fn tell_user(&self, level: MessageType, message: String) {
        let client = self.client.clone();
        self.runtime.spawn(async move { client.show_message(level, message).await });
    }
}
