//! Tests that a panic fails one piece of work. No input is known to cause one, so the real server gets extra methods.

use std::io::{self, BufReader, PipeReader};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use dlsp_analysis::{Query, Session};
use dlsp_reasoner::Axiom;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;

use super::backend::{self, Backend};
use super::context::Context;
use super::errors::INTERNAL_ERROR;
use super::framing::{self, Output};
use super::transport;

const URI: &str = "untitled:1";
/// Only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(60);

async fn in_a_notification(_: &Backend) {
    panic!("planted");
}

async fn in_a_request(_: &Backend) -> Result<()> {
    panic!("planted");
}

async fn in_a_handler(backend: &Backend) -> Result<()> {
    handle(backend, |_, ()| panic!("planted")).await
}

async fn in_a_job(backend: &Backend) -> Result<()> {
    handle(backend, |context, ()| context.reason(|_| panic!("planted"))).await
}

/// An axiom from no statement breaks an invariant of the worker, which panics when it turns up in a justification.
async fn in_the_next_reasoning(backend: &Backend) -> Result<()> {
    let plant = |session: &mut Session| {
        let Ok(Query::Axiom(axiom)) = session.snapshot.parse_query("B ⊑ ⊥") else { unreachable!() };
        (0..10).for_each(|_| _ = session.reasoner.add(Axiom::UniqueNames.into()));
        session.reasoner.add(axiom.into());
    };
    backend.shared.answer(URI.parse().unwrap(), plant, Context::reason).await
}

async fn handle(backend: &Backend, handler: fn(&Context, ()) -> Result<()>) -> Result<()> {
    backend.shared.answer(URI.parse().unwrap(), (), handler).await
}

struct Editor {
    to_server: Output,
    inbox: Receiver<Value>,
    version: i32,
}

impl Editor {
    fn with_text(text: &str) -> Self {
        let ((input, to_server), (from_server, output)) = (io::pipe().unwrap(), io::pipe().unwrap());
        std::thread::spawn(move || serve(input, &Output::new(output)));
        let (sender, inbox) = mpsc::channel();
        let mut from_server = BufReader::new(from_server);
        std::thread::spawn(move || {
            while framing::read(&mut from_server).is_some_and(|message| sender.send(message.unwrap()).is_ok()) {}
        });
        let editor = Self { to_server: Output::new(to_server), inbox, version: 1 };
        editor.request(json!({ "method": "initialize", "params": { "capabilities": {} } }));
        let document = json!({ "uri": URI, "languageId": "dl", "version": 1, "text": text });
        editor.send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }));
        editor.read_until(|message| message["params"]["state"] == "ready");
        editor
    }

    fn send(&self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.to_server.send(&message).unwrap();
    }

    /// The messages up to and including the wanted one.
    fn read_until(&self, wanted: impl Fn(&Value) -> bool) -> Vec<Value> {
        let mut messages = Vec::new();
        while !messages.last().is_some_and(&wanted) {
            messages.push(self.inbox.recv_timeout(PATIENCE).unwrap_or_else(|_| panic!("nothing after {messages:?}")));
        }
        messages
    }

    fn request(&self, mut message: Value) -> Value {
        message["id"] = json!(1);
        self.send(message);
        self.read_until(|message| message["id"] == 1).pop().unwrap()
    }

    fn set_text(&mut self, text: &str) {
        self.version += 1;
        let document = json!({ "uri": URI, "version": self.version });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.send(json!({ "method": "textDocument/didChange", "params": params }));
    }

    #[track_caller]
    fn assert_that_an_edit_is_reasoned_over(&mut self) {
        self.set_text("A ⊑ ¬A\n");
        let messages = self.read_until(|message| message["params"]["state"] == "ready");
        assert_eq!(last_diagnostics(&messages)[0]["code"], "unsatisfiable");
    }
}

fn serve(input: PipeReader, output: &Output) {
    let service = || {
        backend::service(output.clone())
            .custom_method("panic/notification", in_a_notification)
            .custom_method("panic/request", in_a_request)
            .custom_method("panic/handler", in_a_handler)
            .custom_method("panic/job", in_a_job)
            .custom_method("panic/reasoning", in_the_next_reasoning)
            .finish()
    };
    transport::serve(input, output, service).unwrap();
}

fn last_diagnostics(messages: &[Value]) -> &Value {
    let published = messages.iter().rfind(|message| message["method"] == "textDocument/publishDiagnostics");
    &published.unwrap()["params"]["diagnostics"]
}

fn is_report(message: &Value) -> bool {
    message["method"] == "window/showMessage" && message["params"] == json!({ "type": 1, "message": INTERNAL_ERROR })
}

#[test]
fn a_panic_in_a_request_fails_that_request() {
    for method in ["panic/request", "panic/handler", "panic/job"] {
        let mut editor = Editor::with_text("A ⊑ B\n");
        let response = editor.request(json!({ "method": method }));
        assert_eq!(response["error"], json!({ "code": -32603, "message": INTERNAL_ERROR }), "{method}");
        editor.assert_that_an_edit_is_reasoned_over();
    }
}

#[test]
fn a_panic_in_a_notification_is_reported() {
    let mut editor = Editor::with_text("A ⊑ B\n");
    editor.send(json!({ "method": "panic/notification" }));
    editor.read_until(is_report);
    editor.assert_that_an_edit_is_reasoned_over();
}

#[test]
fn a_panic_in_the_reasoner_is_reported_and_the_next_edit_recovers() {
    let mut editor = Editor::with_text("A ⊑ B\n");
    assert_eq!(editor.request(json!({ "method": "panic/reasoning" })).get("result"), Some(&Value::Null));
    editor.set_text("A ⊑ B ⊓ ¬A\n");
    let messages = editor.read_until(|message| message["params"]["state"] == "undecided");
    assert_eq!(last_diagnostics(&messages)[0]["code"], "undecided");
    assert!(messages.iter().any(|message| message["method"] == "window/logMessage"));
    // The report takes another way to the editor, and may come second.
    if !messages.iter().any(is_report) {
        editor.read_until(is_report);
    }
    editor.assert_that_an_edit_is_reasoned_over();
}
