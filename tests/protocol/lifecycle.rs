//! Starting, ending, and messages that are not what they should be.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use super::Editor;
use super::connection::{Connection, frame};

fn somewhere() -> Value {
    json!({ "textDocument": { "uri": "untitled:1" }, "position": { "line": 0, "character": 0 } })
}

fn error_code(server: &mut Connection, method: &str, params: Value) -> Value {
    server.try_request(method, params).expect_err(method)["code"].clone()
}

#[test]
fn before_initialize_requests_are_refused_and_notifications_dropped() {
    let mut server = Connection::new();
    let document = json!({ "uri": "untitled:1", "languageId": "dl", "version": 1, "text": "A ⊑ B" });
    server.notify("textDocument/didOpen", json!({ "textDocument": document }));
    assert_eq!(error_code(&mut server, "textDocument/hover", somewhere()), -32002);
    assert_eq!(error_code(&mut server, "shutdown", Value::Null), -32002);
    assert_eq!(error_code(&mut server, "no/such", json!({})), -32002);
    assert_eq!(error_code(&mut server, "initialize", json!({})), -32602);
    assert_eq!(error_code(&mut server, "textDocument/hover", somewhere()), -32002);

    assert_eq!(server.request("initialize", json!({ "capabilities": {} }))["serverInfo"]["name"], "dlsp");
    assert_eq!(server.request("textDocument/hover", somewhere()), Value::Null);
    assert_eq!(error_code(&mut server, "initialize", json!({ "capabilities": {} })), -32600);
}

#[test]
fn after_shutdown_requests_are_invalid() {
    let mut editor = Editor::start();
    assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
    assert_eq!(error_code(&mut editor, "textDocument/hover", somewhere()), -32600);
    assert_eq!(error_code(&mut editor, "shutdown", Value::Null), -32600);
    assert_eq!(error_code(&mut editor, "no/such", json!({})), -32600);
}

#[test]
fn exit_ends_the_process_while_the_input_is_open() {
    for shutdown in [json!({}), json!({ "params": null }), json!({ "params": {} }), json!({ "params": [] })] {
        let mut editor = Editor::with_file("a.dl", "A ⊑ B\n");
        let mut request = shutdown;
        (request["id"], request["method"]) = (json!("last"), json!("shutdown"));
        editor.send(request);
        editor.send(json!({ "method": "exit" }));
        assert_eq!(editor.status(), Some(0));
        assert!(editor.log.contains(&json!({ "jsonrpc": "2.0", "id": "last", "result": null })));
    }
}

#[test]
fn exit_without_shutdown_gives_status_one() {
    let (mut uninitialised, mut editor) = (Connection::new(), Editor::start());
    for server in [&mut uninitialised, &mut *editor] {
        server.notify("exit", Value::Null);
        assert_eq!(server.status(), Some(1));
    }
}

#[test]
fn the_server_ends_when_the_editor_goes_away() {
    for last_words in ["", "Content-Le", "Content-Length: 99999999999999\r\n\r\n{"] {
        let mut editor = Editor::with_file("a.dl", "A ⊑ B\n");
        editor.write(last_words.as_bytes());
        editor.close_input();
        assert_eq!(editor.status(), Some(1));
    }
}

#[test]
fn the_server_ends_quietly_when_nobody_reads_its_output() {
    let (reader, output) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(env!("CARGO_BIN_EXE_dlsp"));
    let mut server = command.stdin(Stdio::piped()).stdout(output).stderr(Stdio::piped()).spawn().unwrap();
    let mut input = server.stdin.take().unwrap();
    // Another test's child may hold the pipe for an instant, so it is asked until it has gone.
    let request = frame(json!({ "jsonrpc": "2.0", "id": 1, "method": "no/such" }).to_string());
    assert!((0..1_000_000).any(|_| input.write_all(&request).is_err()));
    let mut messages = String::new();
    server.stderr.take().unwrap().read_to_string(&mut messages).unwrap();
    assert_eq!((server.wait().unwrap().code(), messages.as_str()), (Some(1), ""));
}

#[test]
fn a_malformed_message_gets_an_error_and_the_next_an_answer() {
    let deep = "[".repeat(100_000);
    let cases = [
        ("{not json", Value::Null, -32700),
        ("", Value::Null, -32700),
        (deep.as_str(), Value::Null, -32700),
        ("[]", Value::Null, -32600),
        ("42", Value::Null, -32600),
        (r#"{"jsonrpc":"2.0","id":"a"}"#, json!("a"), -32600),
        (r#"{"jsonrpc":"1.0","id":"b","method":"textDocument/hover"}"#, json!("b"), -32600),
        (r#"{"jsonrpc":"2.0","id":"c","method":7}"#, json!("c"), -32600),
        (r#"{"jsonrpc":"2.0","id":"d","method":"textDocument/hover","params":{"position":-1}}"#, json!("d"), -32602),
        (r#"{"jsonrpc":"2.0","id":"e","method":"no/such"}"#, json!("e"), -32601),
        (r#"{"jsonrpc":"2.0","id":"f","method":"$/noSuch"}"#, json!("f"), -32601),
    ];
    let mut editor = Editor::start();
    for (body, id, code) in cases {
        let start = editor.log.len();
        editor.send_body(body);
        let response = editor.wait_since(start, |message| message.get("error").is_some());
        assert_eq!((&response["id"], &response["error"]["code"]), (&id, &json!(code)), "{body:.80}");
        assert_eq!(editor.request("textDocument/hover", somewhere()), Value::Null);
    }
}

#[test]
fn headers_may_vary_and_a_bad_one_costs_one_message() {
    let mut editor = Editor::start();
    editor.write(b"Content-Length: many\r\n\r\n{}");
    let body = json!({ "jsonrpc": "2.0", "id": 77, "method": "textDocument/hover", "params": somewhere() }).to_string();
    let kind = "Content-Type: application/vscode-jsonrpc; charset=utf-8";
    editor.write(format!("content-length:{}\r\n{kind}\r\n\r\n{body}", body.len()).as_bytes());
    assert_eq!(editor.finish(77), Ok(Value::Null));
    assert_eq!(editor.log.iter().filter(|message| message["error"]["code"] == -32700).count(), 1);
}

#[test]
fn a_message_in_another_charset_is_refused() {
    let mut editor = Editor::start();
    for (charset, id, code) in
        [("utf8", json!(7), -32601), ("\"UTF-8\"", json!(7), -32601), ("latin1", Value::Null, -32700)]
    {
        let start = editor.log.len();
        editor.write(format!("Content-Type: application/vscode-jsonrpc; charset={charset}\r\n").as_bytes());
        editor.send(json!({ "id": 7, "method": "no/such" }));
        let response = editor.wait_since(start, |message| message.get("error").is_some());
        assert_eq!((&response["id"], &response["error"]["code"]), (&id, &json!(code)), "{charset}");
    }
}

#[test]
fn stray_notifications_and_responses_get_no_answer() {
    let mut editor = Editor::start();
    editor.notify("$/noSuch", json!({}));
    editor.notify("no/such", json!({}));
    editor.notify("$/cancelRequest", json!({ "id": 12345 }));
    editor.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    editor.send(json!({ "id": 999, "result": null }));
    editor.send(json!({ "id": null, "error": { "code": 1, "message": "no" } }));
    editor.request("shutdown", Value::Null);
    assert_eq!(editor.log.len(), 2, "{:?}", editor.log);
}
