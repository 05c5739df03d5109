//! `textDocument/hover`.

use lsp_types::{Hover, HoverContents, Position};

use super::context::Context;
use super::errors::Result;
use super::{from_proto, to_proto};

pub(super) fn hover(context: &Context, position: Position) -> Result<Option<Hover>> {
    let (snapshot, offset) = (&context.snapshot, from_proto::offset(context, position));
    let fuller = snapshot.has_facts_at(offset).then(|| context.reason(move |session| session.hover(offset)).ok());
    let (range, page) = if let Some(hover) = fuller.flatten().flatten().or_else(|| snapshot.hover(offset)) {
        (hover.range, hover.page)
    } else {
        match snapshot.inquiry_at(offset) {
            None => return Ok(None),
            Some(inquiry) if !snapshot.is_current() => (inquiry.range.clone(), inquiry.pending_page()),
            Some(inquiry) => (inquiry.range.clone(), context.reason(move |session| session.answer(&inquiry))?),
        }
    };
    Ok(Some(Hover {
        contents: HoverContents::Markup(to_proto::markup(context, &page)),
        range: Some(to_proto::range(context, &range)),
    }))
}
