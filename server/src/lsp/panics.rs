//! Tests that a panic fails one piece of work. No input is known to cause one, so the real server gets extra methods.

use std::io::{self, BufReader, PipeReader};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use dlsp_analysis::{Query, Session};
use dlsp_reasoner::Axiom;
use serde_json::{Value, json};

use super::backend::Backend;
use super::context::Context;
use super::errors::{INTERNAL_ERROR, Result};
use super::framing::{self, Output};
use super::message::Json;
use super::transport::{self, Answer, Handlers};

const URI: &str = "untitled:1";
/// Only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(60);

struct Mined(Backend);

impl Handlers for Mined {
    fn request(&mut self, method: &str, params: Value) -> Result<Answer> {
        let handle = |handler: fn(&Context, ()) -> Result<()>| self.0.shared.answer(&URI.parse().unwrap(), (), handler);
        match method {
            "panic/request" => panic!("planted"),
            "panic/handler" => Ok(handle(|_, ()| panic!("planted"))),
            "panic/job" => Ok(handle(|context, ()| context.reason(|_| panic!("planted")))),
            "panic/reasoning" => Ok(handle(|context, ()| context.reason(plant))),
            _ => self.0.request(method, params),
        }
    }

    fn notification(&mut self, method: &str, params: Value) -> Result<()> {
        assert_ne!(method, "panic/notification", "planted");
        self.0.notification(method, params)
    }
}

/// An axiom from no statement breaks an invariant of the worker, which panics when it turns up in a justification.
fn plant(session: &mut Session) {
    let Ok(Query::Axiom(axiom)) = session.snapshot.parse_query("B ⊑ ⊥") else { unreachable!() };
    (0..10).for_each(|_| _ = session.reasoner.add(Axiom::UniqueNames.into()));
    session.reasoner.add(axiom.into());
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
        self.to_server.send(&Json::of(&message)).unwrap();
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
    transport::serve(input, output, |peer| Backend::new(peer, output.clone()).map(Mined)).unwrap();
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
