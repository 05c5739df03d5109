//! The editor at the other end: what it supports, what it calls its files, and the way to ask things of it.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, OnceLock, PoisonError, mpsc};

use dashmap::DashMap;
use dlsp_analysis::FileId;
use lsp_types::notification::{Notification, ShowMessage};
use lsp_types::request::{CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh};
use lsp_types::{MessageType, ShowMessageParams, Url};

use super::message::Json;
use super::peer::Peer;
use super::settings::Overlays;
use super::support::Support;

/// Any document that is not a file on this machine is a buffer with no path.
pub(super) fn file_at(uri: &Url) -> FileId {
    match uri.to_file_path() {
        Ok(path) if uri.scheme() == "file" => FileId::from_path(path),
        _ => FileId::untitled(uri.as_str()),
    }
}

pub(super) struct Editor {
    peer: Peer,
    support: OnceLock<Support>,
    overlays: Mutex<Overlays>,
    /// A path has many spellings as a URI, and the editor may know an open file by its own alone.
    uris: DashMap<FileId, Url>,
    /// Of the open documents.
    versions: DashMap<Url, i32>,
}

impl Editor {
    pub(super) fn new(peer: Peer) -> Self {
        Self {
            peer,
            support: OnceLock::new(),
            overlays: Mutex::default(),
            uris: DashMap::new(),
            versions: DashMap::new(),
        }
    }

    pub(super) fn introduce(&self, support: Support) {
        self.support.get_or_init(|| support);
    }

    pub(super) fn support(&self) -> &Support {
        static NOTHING: LazyLock<Support> = LazyLock::new(Support::default);
        self.support.get().unwrap_or(&NOTHING)
    }

    pub(super) fn overlays(&self) -> Overlays {
        *self.overlays.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn set_overlays(&self, overlays: Overlays) {
        let earlier = std::mem::replace(&mut *self.overlays.lock().unwrap_or_else(PoisonError::into_inner), overlays);
        if earlier != overlays && !self.versions.is_empty() {
            self.refresh();
        }
    }

    /// Has the editor ask again for what it draws over the text.
    pub(super) fn refresh(&self) {
        let can_refresh = |what| self.support().has(&format!("/workspace/{what}/refreshSupport"));
        if can_refresh("semanticTokens") {
            self.ask::<SemanticTokensRefresh>((), drop);
        }
        if can_refresh("inlayHint") {
            self.ask::<InlayHintRefreshRequest>((), drop);
        }
        if can_refresh("codeLens") {
            self.ask::<CodeLensRefresh>((), drop);
        }
    }

    /// Notes that a document is open, and gives its file.
    pub(super) fn open(&self, uri: Url, version: i32) -> FileId {
        let file = file_at(&uri);
        self.uris.insert(file.clone(), uri.clone());
        self.versions.insert(uri, version);
        file
    }

    pub(super) fn change(&self, uri: &Url, version: i32) {
        self.versions.alter(uri, |_, _| version);
    }

    pub(super) fn close(&self, uri: &Url) {
        self.versions.remove(uri);
    }

    /// The version of each open document at this moment.
    pub(super) fn versions(&self) -> HashMap<Url, i32> {
        self.versions.iter().map(|entry| (entry.key().clone(), *entry.value())).collect()
    }

    pub(super) fn uri(&self, file: &FileId) -> Option<Url> {
        self.uris.get(file).map(|uri| uri.clone()).or_else(|| Url::from_file_path(file.path()?).ok())
    }

    /// Sends a request from any thread, and gives `then` the result, or none if the editor refuses.
    pub(super) fn ask<R: Request>(&self, params: R::Params, then: impl FnOnce(Option<R::Result>) + Send + 'static) {
        let then = |result: Option<_>| then(result.and_then(|result| serde_json::from_value(result).ok()));
        self.peer.request(R::METHOD, Json::of(&params), Box::new(then));
    }

    /// As [`Self::ask`], for a job that waits for the result.
    pub(super) fn request<R: Request<Result: Send + 'static>>(&self, params: R::Params) -> Option<R::Result> {
        let (sender, receiver) = mpsc::channel();
        self.ask::<R>(params, move |result| _ = sender.send(result));
        receiver.recv().ok().flatten()
    }

    /// Editors make links in such a message live, so what it quotes of the ontology must be escaped.
    pub(super) fn tell_user(&self, level: MessageType, message: String) {
        self.peer.notify(ShowMessage::METHOD, Json::of(&ShowMessageParams { typ: level, message }));
    }
}
