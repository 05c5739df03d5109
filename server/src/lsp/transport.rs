//! Carries messages between the editor and tower-lsp's router.
//!
//! Each handler runs up to its first `.await` before the next message is read, so edits apply in order and a request
//! sees just the edits before it. This replaces tower-lsp's own loop, which ends at the first malformed message,
//! outlives `exit`, leaves unknown `$/` requests unanswered and catches no panic.

use std::io::{self, BufReader, Read};
use std::panic::AssertUnwindSafe;

use futures::channel::mpsc::{self, UnboundedSender};
use futures::{FutureExt, SinkExt, StreamExt, stream};
use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::MessageType;
use tower_lsp::lsp_types::notification::{Notification, ShowMessage};
use tower_lsp::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use super::framing::{self, Output};

pub(super) const INTERNAL_ERROR: &str = "dlsp met an internal error and left one piece of work undone. Its log has the details; the next edit starts afresh.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// After `shutdown`.
    Orderly,
    Abrupt,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Outgoing {
    Request(Request),
    Response(Response),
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
        let (requests, mut replies) = socket.split();
        let (outbox, answers) = mpsc::unbounded();
        let mut router = Router { service, outbox, ending: Ending::Abrupt };
        // The reader never writes, so an editor that sends a burst before it reads cannot deadlock with it.
        let reader = tokio::task::spawn_blocking(move || {
            let mut input = BufReader::with_capacity(1 << 16, input);
            while let Some(message) = framing::read(&mut input) {
                match classify(message) {
                    Incoming::Call(request) if request.method() == "exit" => break,
                    Incoming::Call(request) => router.call(request),
                    Incoming::Reply(reply) => _ = replies.send(reply).now_or_never(),
                    Incoming::Invalid(id, error) => router.refuse(id, error),
                }
            }
            router.exit()
        });
        // The answers end once the reader has stopped and every request has its response.
        let answers = answers.map(Some).chain(stream::iter([None]));
        let mut outgoing = stream::select(answers, requests.map(|request| Some(Outgoing::Request(request))));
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

enum Incoming {
    Call(Request),
    Reply(Response),
    Invalid(Id, Error),
}

fn classify(message: Result<Value, String>) -> Incoming {
    let mut message = match message {
        Ok(Value::Object(message)) => message,
        Ok(_) => return Incoming::Invalid(Id::Null, Error::invalid_request()),
        Err(reason) => return Incoming::Invalid(Id::Null, Error { message: reason.into(), ..Error::parse_error() }),
    };
    let id = message.get("id").and_then(|id| serde_json::from_value(id.clone()).ok()).unwrap_or(Id::Null);
    let parsed = match message.get("method").map(Value::as_str) {
        None if message.contains_key("error") => {
            return Incoming::Reply(Response::from_error(id, Error::internal_error()));
        }
        None => message.remove("result").map(|result| Incoming::Reply(Response::from_ok(id.clone(), result))),
        Some(method) => {
            // Editors differ in how they write "no parameters", and the router takes one way for each method.
            match method {
                Some("shutdown") => _ = message.remove("params"),
                Some("initialized") => _ = message.insert("params".to_owned(), json!({})),
                _ => {}
            }
            serde_json::from_value(Value::Object(message)).ok().map(Incoming::Call)
        }
    };
    parsed.unwrap_or_else(|| Incoming::Invalid(id, Error::invalid_request()))
}

struct Router<S> {
    service: LspService<S>,
    outbox: UnboundedSender<Outgoing>,
    ending: Ending,
}

impl<S: LanguageServer> Router<S> {
    fn call(&mut self, request: Request) {
        let (id, is_shutdown) = (request.id().cloned(), request.method() == "shutdown");
        let is_initialize = request.method() == "initialize";
        let handling = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        let outbox = self.outbox.clone();
        let mut answering = Box::pin(async move {
            let answer = match (handling.await, id) {
                (Ok(Ok(Some(response))), _) if is_initialize => Outgoing::Response(super::ide::announced(response)),
                (Ok(Ok(Some(response))), _) => Outgoing::Response(response),
                (Ok(_), Some(id)) => Outgoing::Response(Response::from_error(id, Error::method_not_found())),
                (Ok(_), None) => return false,
                (Err(_), Some(id)) => Outgoing::Response(Response::from_error(id, internal_error())),
                (Err(_), None) => {
                    let params = json!({ "type": MessageType::ERROR, "message": INTERNAL_ERROR });
                    Outgoing::Request(Request::build(ShowMessage::METHOD).params(params).finish())
                }
            };
            let succeeded = matches!(&answer, Outgoing::Response(response) if response.is_ok());
            _ = outbox.unbounded_send(answer);
            succeeded
        });
        match answering.as_mut().now_or_never() {
            Some(true) if is_shutdown => self.ending = Ending::Orderly,
            Some(_) => {}
            None => _ = tokio::spawn(answering),
        }
    }

    fn refuse(&self, id: Id, error: Error) {
        _ = self.outbox.unbounded_send(Outgoing::Response(Response::from_error(id, error)));
    }

    /// Has the server tidy up, if the editor did not, and cancels the requests that are still open.
    fn exit(mut self) -> Ending {
        _ = self.service.call(Request::build("shutdown").id(Id::Null).finish()).now_or_never();
        self.call(Request::build("exit").finish());
        // The process is about to end, and freeing a large ontology would only delay that.
        std::mem::forget(self.service);
        self.ending
    }
}

pub(super) fn internal_error() -> Error {
    Error { message: INTERNAL_ERROR.into(), ..Error::internal_error() }
}

#[cfg(test)]
mod tests {
    use tower_lsp::jsonrpc::Result;
    use tower_lsp::lsp_types::{
        DidSaveTextDocumentParams, Hover, HoverParams, InitializeParams, InitializeResult, SymbolInformation,
        WorkspaceSymbolParams,
    };

    use super::*;

    struct Faulty;

    #[tower_lsp::async_trait]
    impl LanguageServer for Faulty {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }

        async fn did_save(&self, _: DidSaveTextDocumentParams) {
            panic!("in a notification");
        }

        async fn hover(&self, _: HoverParams) -> Result<Option<Hover>> {
            panic!("in a request");
        }

        async fn symbol(&self, _: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
            crate::lsp::context::in_background(|| panic!("on another thread")).await
        }
    }

    #[test]
    fn a_panic_fails_one_message_and_is_reported() {
        let ((input, to_server), (from_server, output)) = (io::pipe().unwrap(), io::pipe().unwrap());
        let server = std::thread::spawn(move || serve(input, &Output::new(output), || LspService::new(|_| Faulty)));
        let (editor, mut from_server) = (Output::new(to_server), BufReader::new(from_server));
        let params = json!({
            "capabilities": {}, "query": "",
            "textDocument": { "uri": "untitled:1" }, "position": { "line": 0, "character": 0 },
        });
        let mut answer = |method: &'static str, id: Option<i64>| {
            let request = id.into_iter().fold(Request::build(method), |request, id| request.id(id));
            editor.send(&request.params(params.clone()).finish()).unwrap();
            framing::read(&mut from_server).unwrap().unwrap()
        };
        answer("initialize", Some(1));
        let failure = json!({ "code": -32603, "message": INTERNAL_ERROR });
        assert_eq!(answer("textDocument/hover", Some(2))["error"], failure);
        assert_eq!(answer("workspace/symbol", Some(3))["error"], failure);
        assert_eq!(answer("textDocument/didSave", None)["params"], json!({ "type": 1, "message": INTERNAL_ERROR }));
        assert_eq!(answer("shutdown", Some(4)), json!({ "jsonrpc": "2.0", "id": 4, "result": null }));
        drop(editor);
        assert_eq!(server.join().unwrap().unwrap(), Ending::Orderly);
    }
}
