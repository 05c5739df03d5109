//! The calls that are open between the server and the editor, and the queue of messages to it.
//!
//! Nothing here waits for the editor to read, so one that sends a burst first cannot deadlock with the server.

use std::collections::HashMap;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use dlsp_reasoner::Cancellation;
use serde_json::Value;

use super::errors::{Error, Result};
use super::message::{Id, Json};

pub(super) enum Outgoing {
    Message(Json),
    /// Nothing that matters follows.
    End,
}

/// Takes the result of a request to the editor, or none if it refuses.
type Continuation = Box<dyn FnOnce(Option<Value>) + Send>;

/// Tells a request from an earlier one with its id, which was cancelled and may still be running.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Ticket(u64);

#[derive(Clone)]
pub(super) struct Peer {
    outbox: Sender<Outgoing>,
    calls: Arc<Mutex<Calls>>,
}

#[derive(Default)]
struct Calls {
    /// The editor's requests that have no response yet.
    received: HashMap<Id, (Ticket, Cancellation)>,
    received_count: u64,
    sent: HashMap<Id, Continuation>,
    sent_count: i64,
}

impl Peer {
    pub(super) fn new() -> (Self, Receiver<Outgoing>) {
        let (outbox, outgoing) = mpsc::channel();
        (Self { outbox, calls: Arc::default() }, outgoing)
    }

    pub(super) fn notify(&self, method: &str, params: Json) {
        self.send(Json::call(None, method, params));
    }

    /// `then` runs between two of the editor's messages, so it must not wait.
    pub(super) fn request(&self, method: &str, params: Json, then: Continuation) {
        let mut calls = self.calls();
        calls.sent_count += 1;
        let id = calls.sent_count;
        calls.sent.insert(Id::Number(id), then);
        self.send(Json::call(Some(id), method, params));
    }

    pub(super) fn take_reply(&self, id: &Id, result: Option<Value>) {
        let then = self.calls().sent.remove(id);
        if let Some(then) = then {
            then(result);
        }
    }

    pub(super) fn respond(&self, id: &Id, answer: Result<Json>) {
        self.send(Json::response(id, answer));
    }

    /// Notes a request that will be answered later. None if another that is open has its id.
    pub(super) fn begin(&self, id: &Id, cancellation: Cancellation) -> Option<Ticket> {
        let mut calls = self.calls();
        calls.received_count += 1;
        let ticket = Some(Ticket(calls.received_count)).filter(|_| !calls.received.contains_key(id))?;
        calls.received.insert(id.clone(), (ticket, cancellation));
        Some(ticket)
    }

    /// A request that was cancelled has had its response.
    pub(super) fn finish(&self, id: &Id, ticket: Ticket, answer: Result<Json>) {
        let response = Json::response(id, answer);
        let mut calls = self.calls();
        if calls.received.get(id).is_some_and(|&(own, _)| own == ticket) {
            calls.received.remove(id);
            self.send(response);
        }
    }

    pub(super) fn cancel(&self, id: &Id) {
        let mut calls = self.calls();
        if let Some((_, cancellation)) = calls.received.remove(id) {
            cancellation.cancel();
            self.respond(id, Err(Error::cancelled()));
        }
    }

    /// Cancels the requests that are still open, and ends the queue.
    pub(super) fn close(&self) {
        let open: Vec<_> = self.calls().received.keys().cloned().collect();
        open.iter().for_each(|id| self.cancel(id));
        _ = self.outbox.send(Outgoing::End);
    }

    fn send(&self, message: Json) {
        _ = self.outbox.send(Outgoing::Message(message));
    }

    fn calls(&self) -> MutexGuard<'_, Calls> {
        self.calls.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
