//! The errors that the server answers with.

use serde::Serialize;

/// What the user is told of a panic.
pub(super) const INTERNAL_ERROR: &str = "dlsp met an internal error and left one piece of work undone. \
    Its log has the details; the next edit starts afresh.";

pub(super) type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, PartialEq, Eq, Serialize)]
pub(super) struct Error {
    code: i32,
    message: String,
}

impl Error {
    fn new(code: i32, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    pub(super) fn unparsable(reason: String) -> Self {
        Self::new(-32700, reason)
    }

    pub(super) fn invalid_request() -> Self {
        Self::new(-32600, "Invalid request")
    }

    pub(super) fn method_not_found() -> Self {
        Self::new(-32601, "Method not found")
    }

    pub(super) fn invalid_params(reason: impl ToString) -> Self {
        Self::new(-32602, reason.to_string())
    }

    pub(super) fn internal() -> Self {
        Self::new(-32603, INTERNAL_ERROR)
    }

    pub(super) fn not_initialized() -> Self {
        Self::new(-32002, "Server not initialized")
    }

    pub(super) fn cancelled() -> Self {
        Self::new(-32800, "Canceled")
    }

    pub(super) fn content_modified() -> Self {
        Self::new(-32801, "Content modified")
    }
}

/// For a sound request that cannot be met, with the reason in the user's terms.
pub(super) fn request_failed(reason: impl Into<String>) -> Error {
    Error::new(-32803, reason)
}

pub(super) fn not_open() -> Error {
    request_failed("The document is not open.")
}
