//! `textDocument/hover`.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Hover, HoverContents, Position};

use super::context::Context;
use super::{from_proto, to_proto};

pub(super) fn hover(context: &Context, position: Position) -> Result<Option<Hover>> {
    Ok(context.snapshot.hover(from_proto::offset(context, position)).map(|hover| Hover {
        contents: HoverContents::Markup(to_proto::markup(context, &hover.page, "/textDocument/hover/contentFormat")),
        range: Some(to_proto::range(context, &hover.range)),
    }))
}
