//! A server process, and the messages to and from it.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use serde_json::{Value, json};

/// Only turns a hang into a failure: no test waits for it to pass.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Connection {
    server: Child,
    input: Option<ChildStdin>,
    inbox: Receiver<Result<Value, String>>,
    requests: i64,
    /// Everything that the server has sent and this side has read.
    pub(crate) log: Vec<Value>,
    /// The answer to `workspace/configuration`.
    pub(crate) settings: Value,
    /// The method of the server's requests that get an error.
    pub(crate) refused: Option<&'static str>,
}

impl Connection {
    pub(crate) fn new() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dlsp"));
        let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, inbox) = mpsc::channel();
        std::thread::spawn(move || while read_message(&mut output).is_some_and(|read| sender.send(read).is_ok()) {});
        Self {
            input: server.stdin.take(),
            server,
            inbox,
            requests: 0,
            log: Vec::new(),
            settings: Value::Null,
            refused: None,
        }
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub(crate) fn send_body(&mut self, body: impl AsRef<[u8]>) {
        self.write(&frame(body));
    }

    pub(crate) fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.send_body(message.to_string());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// Sends a request and gives its id.
    pub(crate) fn begin(&mut self, method: &str, params: Value) -> i64 {
        self.requests += 1;
        self.send(json!({ "id": self.requests, "method": method, "params": params }));
        self.requests
    }

    /// The result, or the error object.
    pub(crate) fn finish(&mut self, id: i64) -> Result<Value, Value> {
        let response = self.wait_since(0, |message| message["id"] == id && message.get("method").is_none());
        response.get("result").cloned().ok_or_else(|| response["error"].clone())
    }

    pub(crate) fn try_request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let id = self.begin(method, params);
        self.finish(id)
    }

    #[track_caller]
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        self.try_request(method, params).expect(method)
    }

    /// The first wanted message from that index of the log on, waiting for it if need be.
    pub(crate) fn wait_since(&mut self, start: usize, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(message) = self.log[start..].iter().find(|message| wanted(message)) {
            return message.clone();
        }
        loop {
            let message = self.receive().expect("the server ended");
            if wanted(&message) {
                return message;
            }
        }
    }

    /// The parameters of each message with this method so far.
    pub(crate) fn seen(&self, method: &str) -> Vec<&Value> {
        self.log.iter().filter(|message| message["method"] == method).map(|message| &message["params"]).collect()
    }

    pub(crate) fn close_input(&mut self) {
        self.input = None;
    }

    /// Reads to the end of the output, and gives the exit status.
    pub(crate) fn status(&mut self) -> Option<i32> {
        while self.receive().is_some() {}
        self.server.wait().unwrap().code()
    }

    fn receive(&mut self) -> Option<Value> {
        let message = match self.inbox.recv_timeout(PATIENCE) {
            Ok(message) => message.expect("standard output carries the protocol only"),
            Err(RecvTimeoutError::Disconnected) => return None,
            Err(RecvTimeoutError::Timeout) => panic!("the server hangs after {:?}", self.log.last()),
        };
        if let (Some(id), Some(method)) = (message.get("id"), message["method"].as_str()) {
            self.reply(id, method);
        }
        let is_failure = message["method"] == "window/showMessage" && message["params"]["type"] == 1;
        assert!(!is_failure, "the server reports an internal error after {:?}", self.log.last());
        self.log.push(message.clone());
        Some(message)
    }

    fn reply(&mut self, id: &Value, method: &str) {
        let (key, value) = match method {
            _ if self.refused == Some(method) => ("error", json!({ "code": -32803, "message": "no" })),
            "workspace/configuration" => ("result", json!([self.settings])),
            "workspace/applyEdit" => ("result", json!({ "applied": true })),
            "window/showDocument" => ("result", json!({ "success": true })),
            _ => ("result", Value::Null),
        };
        if let Some(input) = &mut self.input {
            // The server may have left since it asked.
            _ = input.write_all(&frame(json!({ "jsonrpc": "2.0", "id": id, key: value }).to_string()));
        }
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

pub(crate) fn frame(body: impl AsRef<[u8]>) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.as_ref().len()).as_bytes(), body.as_ref()].concat()
}

/// Strict, so that every test also checks that nothing else is written to standard output.
fn read_message(output: &mut impl BufRead) -> Option<Result<Value, String>> {
    let mut header = String::new();
    output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    output.read_line(&mut header).ok()?;
    let length = header.strip_prefix("Content-Length: ").and_then(|rest| rest.strip_suffix("\r\n\r\n")?.parse().ok());
    let Some(length) = length else { return Some(Err(header)) };
    Some(serde_json::from_reader(output.take(length)).map_err(|error| error.to_string()))
}
