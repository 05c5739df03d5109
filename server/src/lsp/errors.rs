//! The errors that the server answers with, beyond those of JSON-RPC.

use tower_lsp::jsonrpc::{Error, ErrorCode};

/// What the user is told of a panic.
pub(super) const INTERNAL_ERROR: &str = "dlsp met an internal error and left one piece of work undone. \
    Its log has the details; the next edit starts afresh.";

const SERVER_NOT_INITIALIZED: i64 = -32002;
const REQUEST_FAILED: i64 = -32803;

pub(super) fn internal_error() -> Error {
    Error { message: INTERNAL_ERROR.into(), ..Error::internal_error() }
}

pub(super) fn not_initialized() -> Error {
    Error { code: ErrorCode::ServerError(SERVER_NOT_INITIALIZED), message: "Server not initialized".into(), data: None }
}

/// For a sound request that cannot be met, with the reason in the user's terms.
pub(super) fn request_failed(reason: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: reason.into().into(), data: None }
}

pub(super) fn not_open() -> Error {
    request_failed("The document is not open.")
}
