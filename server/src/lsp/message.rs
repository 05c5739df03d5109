//! The kinds of JSON-RPC message, to and from their JSON.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::errors::{Error, Result};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
#[serde(untagged)]
pub(super) enum Id {
    Number(i64),
    Text(String),
    Null,
}

/// A request, or without an id a notification.
pub(super) struct Call {
    pub(super) id: Option<Id>,
    pub(super) method: String,
    pub(super) params: Value,
}

pub(super) enum Incoming {
    Call(Call),
    /// With no result if the editor refused. Nothing depends on why it did.
    Reply(Id, Option<Value>),
    Invalid(Id, Error),
}

impl Incoming {
    /// Takes a body, or the reason why it is not JSON.
    pub(super) fn new(body: std::result::Result<Value, String>) -> Self {
        let mut message = match body {
            Ok(Value::Object(message)) => message,
            Ok(_) => return Self::Invalid(Id::Null, Error::invalid_request()),
            Err(reason) => return Self::Invalid(Id::Null, Error::unparsable(reason)),
        };
        let Ok(id) = message.remove("id").map(serde_json::from_value).transpose() else {
            return Self::Invalid(Id::Null, Error::invalid_request());
        };
        match (message.remove("method"), message.remove("result")) {
            (Some(Value::String(method)), _) if message.get("jsonrpc").is_some_and(|version| version == "2.0") => {
                Self::Call(Call { id, method, params: message.remove("params").unwrap_or_default() })
            }
            (None, _) if message.contains_key("error") => Self::Reply(id.unwrap_or(Id::Null), None),
            (None, result @ Some(_)) => Self::Reply(id.unwrap_or(Id::Null), result),
            _ => Self::Invalid(id.unwrap_or(Id::Null), Error::invalid_request()),
        }
    }
}

/// The text of a JSON value.
pub(super) struct Json(String);

impl Json {
    pub(super) fn of(value: &impl Serialize) -> Self {
        Self(serde_json::to_string(value).expect("the protocol's types have strings for keys"))
    }

    pub(super) fn null() -> Self {
        Self("null".to_owned())
    }

    /// JSON-RPC has no `null` for parameters, so they are then left out.
    pub(super) fn call(id: Option<i64>, method: &str, Self(params): Self) -> Self {
        let id = id.map(|id| format!(r#","id":{id}"#)).unwrap_or_default();
        let params = if params == "null" { String::new() } else { format!(r#","params":{params}"#) };
        Self(format!(r#"{{"jsonrpc":"2.0"{id},"method":{}{params}}}"#, json!(method)))
    }

    pub(super) fn response(id: &Id, answer: Result<Self>) -> Self {
        let (key, Self(value)) = answer.map_or_else(|error| ("error", Self::of(&error)), |result| ("result", result));
        Self(format!(r#"{{"jsonrpc":"2.0","id":{},"{key}":{value}}}"#, Self::of(id).0))
    }

    pub(super) fn as_str(&self) -> &str {
        &self.0
    }
}
