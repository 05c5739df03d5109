//! Tells the kinds of JSON-RPC message apart, and evens out the ways of writing "no parameters".

use serde::Serialize;
use serde_json::{Map, Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

use super::handshake;

pub(super) enum Incoming {
    /// A request, or a notification.
    Call(Request),
    Reply(Response),
    Invalid(Id, Error),
}

impl Incoming {
    /// Takes a body, or the reason why it is not JSON.
    pub(super) fn new(body: Result<Value, String>) -> Self {
        let mut message = match body {
            Ok(Value::Object(message)) => message,
            Ok(_) => return Self::Invalid(Id::Null, Error::invalid_request()),
            Err(reason) => return Self::Invalid(Id::Null, Error { message: reason.into(), ..Error::parse_error() }),
        };
        let id = message.get("id").and_then(|id| serde_json::from_value(id.clone()).ok()).unwrap_or(Id::Null);
        if message.contains_key("method") {
            call(message).map_or_else(|| Self::Invalid(id, Error::invalid_request()), Self::Call)
        } else if message.contains_key("error") {
            // Nothing depends on why the editor refused.
            Self::Reply(Response::from_error(id, Error::internal_error()))
        } else if let Some(result) = message.remove("result") {
            Self::Reply(Response::from_ok(id, result))
        } else {
            Self::Invalid(id, Error::invalid_request())
        }
    }
}

/// Editors differ in how they write these parameters, and the router takes one way for each method.
fn call(mut message: Map<String, Value>) -> Option<Request> {
    match message.get("method")?.as_str()? {
        "initialize" => message.get_mut("params").into_iter().for_each(handshake::mend_params),
        "initialized" => _ = message.insert("params".to_owned(), json!({})),
        "shutdown" => _ = message.remove("params"),
        _ => {}
    }
    serde_json::from_value(Value::Object(message)).ok()
}

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Outgoing {
    Call(Request),
    Reply(Response),
}

impl Outgoing {
    /// tower-lsp writes no parameters as `null`, which JSON-RPC does not allow.
    pub(super) fn call(request: Request) -> Self {
        match (request.id(), request.params()) {
            (Some(id), Some(Value::Null)) => {
                Self::Call(Request::build(request.method().to_owned()).id(id.clone()).finish())
            }
            _ => Self::Call(request),
        }
    }

    pub(super) fn error(id: Id, error: Error) -> Self {
        Self::Reply(Response::from_error(id, error))
    }
}
