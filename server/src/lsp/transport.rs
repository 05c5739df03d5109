//! Carries messages between the editor and tower-lsp's router.
//!
//! Each handler runs up to its first `.await` before the next message is read, so edits apply in order and a request
//! sees just the edits before it. This replaces tower-lsp's own loop, which ends at the first malformed message,
//! outlives `exit`, leaves unknown `$/` requests unanswered and catches no panic.

use std::io::{self, BufReader, Read};
use std::panic::AssertUnwindSafe;

use futures::channel::mpsc::{self, UnboundedSender};
use futures::{FutureExt, Sink, SinkExt, StreamExt, stream};
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::MessageType;
use tower_lsp::lsp_types::notification::{Notification, ShowMessage};
use tower_lsp::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use super::framing::{self, Output};
use super::message::{Incoming, Outgoing};
use super::{errors, handshake};

const INPUT_BUFFER_SIZE: usize = 64 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// After `shutdown`.
    Orderly,
    Abrupt,
}

/// `service` is called inside the runtime.
pub(super) fn serve<S: LanguageServer>(
    input: impl Read + Send + 'static,
    output: &Output,
    service: impl FnOnce() -> (LspService<S>, ClientSocket),
) -> io::Result<Ending> {
    let runtime = tokio::runtime::Builder::new_current_thread().thread_stack_size(crate::STACK_SIZE).build()?;
    let ending = runtime.block_on(async {
        let (service, socket) = service();
        let (calls, replies) = socket.split();
        let (outbox, answers) = mpsc::unbounded();
        let router = Router { service, outbox, phase: Phase::Starting };
        // The reader never writes, so an editor that sends a burst before it reads cannot deadlock with it.
        let reader = tokio::task::spawn_blocking(move || router.read(input, replies));
        // The answers end once the reader has stopped and every request has its response.
        let answers = answers.map(Some).chain(stream::iter([None]));
        let mut outgoing = stream::select(answers, calls.map(|call| Some(Outgoing::call(call))));
        while let Some(Some(message)) = outgoing.next().await {
            if output.send(&message).is_err() {
                return Ending::Abrupt;
            }
        }
        reader.await.unwrap_or(Ending::Abrupt)
    });
    runtime.shutdown_background();
    Ok(ending)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Router<S> {
    service: LspService<S>,
    outbox: UnboundedSender<Outgoing>,
    phase: Phase,
}

impl<S: LanguageServer> Router<S> {
    /// Goes on until `exit` or the end of the input.
    fn read(mut self, input: impl Read, mut replies: impl Sink<Response> + Unpin) -> Ending {
        let mut input = BufReader::with_capacity(INPUT_BUFFER_SIZE, input);
        while let Some(body) = framing::read(&mut input) {
            match Incoming::new(body) {
                Incoming::Call(call) if call.method() == "exit" => break,
                Incoming::Call(call) => self.admit(call),
                Incoming::Reply(reply) => _ = replies.send(reply).now_or_never(),
                Incoming::Invalid(id, error) => self.refuse(id, error),
            }
        }
        self.exit()
    }

    /// tower-lsp minds the phase too, but only for the methods that it knows.
    fn admit(&mut self, call: Request) {
        match (self.phase, call.method(), call.id().cloned()) {
            (Phase::Starting, "initialize", _) => self.enter(Phase::Running, call),
            (Phase::Running, "shutdown", Some(_)) => self.enter(Phase::ShutDown, call),
            (Phase::Running, ..) | (Phase::ShutDown, "$/cancelRequest", None) => _ = self.dispatch(call),
            (Phase::Starting, _, Some(id)) => self.refuse(id, errors::not_initialized()),
            (Phase::ShutDown, _, Some(id)) => self.refuse(id, Error::invalid_request()),
            (Phase::Starting | Phase::ShutDown, _, None) => {}
        }
    }

    /// The handlers of `initialize` and `shutdown` never wait.
    fn enter(&mut self, phase: Phase, request: Request) {
        if self.dispatch(request) {
            self.phase = phase;
        }
    }

    /// Runs the handler until it waits, and leaves the rest to the runtime. True if it has answered with a result.
    fn dispatch(&mut self, call: Request) -> bool {
        let (id, is_initialize) = (call.id().cloned(), call.method() == "initialize");
        let handling = AssertUnwindSafe(self.service.call(call)).catch_unwind();
        let outbox = self.outbox.clone();
        let mut answering = Box::pin(async move {
            let answer = match (handling.await, id) {
                (Ok(Ok(Some(response))), _) if is_initialize => Outgoing::Reply(handshake::mend_response(response)),
                (Ok(Ok(Some(response))), _) => Outgoing::Reply(response),
                (Ok(_), Some(id)) => Outgoing::error(id, Error::method_not_found()),
                (Ok(_), None) => return false,
                (Err(_panic), Some(id)) => Outgoing::error(id, errors::internal_error()),
                (Err(_panic), None) => report_of_a_panic(),
            };
            let has_result = matches!(&answer, Outgoing::Reply(response) if response.is_ok());
            _ = outbox.unbounded_send(answer);
            has_result
        });
        answering.as_mut().now_or_never().unwrap_or_else(|| {
            tokio::spawn(answering);
            false
        })
    }

    fn refuse(&self, id: Id, error: Error) {
        _ = self.outbox.unbounded_send(Outgoing::error(id, error));
    }

    /// Has the server tidy up, if the editor did not, and cancels the requests that are still open.
    fn exit(mut self) -> Ending {
        _ = self.service.call(Request::build("shutdown").id(Id::Null).finish()).now_or_never();
        self.dispatch(Request::build("exit").finish());
        // The process is about to end, and freeing a large ontology would only delay that.
        std::mem::forget(self.service);
        if self.phase == Phase::ShutDown { Ending::Orderly } else { Ending::Abrupt }
    }
}

/// A notification has no response that could carry the error.
fn report_of_a_panic() -> Outgoing {
    let params = json!({ "type": MessageType::ERROR, "message": errors::INTERNAL_ERROR });
    Outgoing::Call(Request::build(ShowMessage::METHOD).params(params).finish())
}
