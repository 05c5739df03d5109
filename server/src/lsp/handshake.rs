//! Mends the parameters and the result of `initialize`, where the types of lsp-types 0.94 fall short of LSP 3.17.

use serde_json::{Value, json};
use tower_lsp::jsonrpc::Response;
use tower_lsp::lsp_types::ClientCapabilities;

use super::support::Support;

/// A server must pass over the values of an enumeration that it does not know, but those types refuse them. So only the
/// fields that the server reads are kept, and the capabilities travel untyped, in the one field that takes any JSON.
pub(super) fn mend_params(params: &mut Value) {
    const READ: [&str; 5] = ["capabilities", "initializationOptions", "rootPath", "rootUri", "workspaceFolders"];
    let Some(fields) = params.as_object_mut() else { return };
    fields.retain(|name, _| READ.contains(&name.as_str()));
    if let Some(capabilities) = fields.get_mut("capabilities") {
        *capabilities = json!({ "experimental": capabilities.take() });
    }
}

/// Takes the capabilities as [`mend_params`] left them.
pub(super) fn support(capabilities: ClientCapabilities) -> Support {
    Support::new(capabilities.experimental.unwrap_or_default())
}

/// Adds the capability that those types have no field for.
pub(super) fn mend_response(response: Response) -> Response {
    let (id, mut result) = response.into_parts();
    if let Ok(result) = &mut result {
        result["capabilities"]["typeHierarchyProvider"] = true.into();
    }
    Response::from_parts(id, result)
}
