//! Document symbols, workspace symbols and the type hierarchy.
#![expect(deprecated, reason = "the protocol's symbols have a deprecated field, which must be filled")]

use dlsp_analysis::{Direction, Symbol};
use dlsp_reasoner::Kind;
use lsp_types::{self as lsp, SymbolKind};
use serde::{Deserialize, Serialize};

use crate::lsp::context::{Context, Shared};
use crate::lsp::errors::{Error, Result};
use crate::lsp::{from_proto, to_proto};

/// Only kinds of the protocol's first version, which every editor knows.
const KINDS: [(Kind, SymbolKind); 6] = [
    (Kind::Concept, SymbolKind::CLASS),
    (Kind::Role, SymbolKind::PROPERTY),
    (Kind::Attribute, SymbolKind::FIELD),
    (Kind::Individual, SymbolKind::VARIABLE),
    (Kind::Datatype, SymbolKind::INTERFACE),
    (Kind::AnnotationProperty, SymbolKind::METHOD),
];

fn kind(symbol: &Symbol) -> SymbolKind {
    KINDS.iter().find(|(kind, _)| *kind == symbol.kind).map_or(SymbolKind::CLASS, |(_, kind)| *kind)
}

fn tags(symbol: &Symbol, is_supported: bool) -> Option<Vec<lsp::SymbolTag>> {
    (symbol.is_deprecated && is_supported).then(|| vec![lsp::SymbolTag::DEPRECATED])
}

fn information(
    name: String,
    kind: SymbolKind,
    tags: Option<Vec<lsp::SymbolTag>>,
    location: lsp::Location,
) -> lsp::SymbolInformation {
    lsp::SymbolInformation { name, kind, tags, deprecated: None, location, container_name: None }
}

pub(in crate::lsp) fn in_document(context: &Context, uri: lsp::Url) -> Result<Option<lsp::DocumentSymbolResponse>> {
    context.give_way_to_typing()?;
    let (mut symbols, cut) = context.snapshot.document_symbols();
    symbols.extend(cut.map(|place| Symbol {
        iri: String::new(),
        kind: Kind::Concept,
        title: "… and more: search the workspace symbols".into(),
        detail: String::new(),
        is_deprecated: false,
        name: place.clone(),
        extent: place,
    }));
    let has_tags = context.support().has("/textDocument/documentSymbol/tagSupport");
    let symbols = symbols.into_iter().map(|symbol| lsp::DocumentSymbol {
        kind: kind(&symbol),
        tags: tags(&symbol, has_tags),
        deprecated: None,
        range: to_proto::range(context, &symbol.extent.range),
        selection_range: to_proto::range(context, &symbol.name.range),
        children: None,
        name: symbol.title,
        detail: Some(symbol.detail).filter(|detail| !detail.is_empty()),
    });
    if context.support().has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
        return Ok(Some(lsp::DocumentSymbolResponse::Nested(symbols.collect())));
    }
    let flat = symbols.map(|it| information(it.name, it.kind, it.tags, lsp::Location::new(uri.clone(), it.range)));
    Ok(Some(lsp::DocumentSymbolResponse::Flat(flat.collect())))
}

pub(in crate::lsp) fn in_workspace(shared: &Shared, query: &str) -> Vec<lsp::SymbolInformation> {
    let has_tags = shared.editor.support().has("/workspace/symbol/tagSupport");
    let symbols = shared.workspace.symbols(query).into_iter().filter_map(|(snapshot, symbol)| {
        let location = to_proto::location_in(&shared.editor, &snapshot, &symbol.name)?;
        Some(information(symbol.title.clone(), kind(&symbol), tags(&symbol, has_tags), location))
    });
    symbols.collect()
}

/// The `data` of an item of the type hierarchy. The item itself may lie in an import, which has a hierarchy of its own.
#[derive(Serialize, Deserialize)]
struct Origin {
    ontology: lsp::Url,
    iri: String,
}

pub(in crate::lsp) struct Step {
    iri: String,
    kind: Kind,
    direction: Direction,
}

impl Step {
    /// With the document whose hierarchy the item is from.
    pub(in crate::lsp) fn new(item: lsp::TypeHierarchyItem, direction: Direction) -> Result<(lsp::Url, Self)> {
        let origin = serde_json::from_value(item.data.unwrap_or_default());
        let Origin { ontology, iri } = origin.map_err(Error::invalid_params)?;
        let kind = KINDS.iter().find(|(_, kind)| *kind == item.kind).map_or(Kind::Concept, |(kind, _)| *kind);
        Ok((ontology, Self { iri, kind, direction }))
    }
}

pub(in crate::lsp) fn hierarchy_root(
    context: &Context,
    position: lsp::Position,
) -> Result<Option<Vec<lsp::TypeHierarchyItem>>> {
    let root = context.snapshot.hierarchy_root(from_proto::offset(context, position));
    Ok(root.and_then(|symbol| hierarchy_item(context, symbol)).map(|item| vec![item]))
}

pub(in crate::lsp) fn hierarchy_step(context: &Context, step: Step) -> Result<Option<Vec<lsp::TypeHierarchyItem>>> {
    let symbols = context.snapshot.hierarchy_step(&step.iri, step.kind, step.direction);
    Ok(Some(symbols.into_iter().filter_map(|symbol| hierarchy_item(context, symbol)).collect()))
}

fn hierarchy_item(context: &Context, symbol: Symbol) -> Option<lsp::TypeHierarchyItem> {
    let lsp::Location { uri, range } = to_proto::location(context, &symbol.extent)?;
    Some(lsp::TypeHierarchyItem {
        kind: kind(&symbol),
        tags: None,
        uri,
        range,
        selection_range: to_proto::location(context, &symbol.name)?.range,
        name: symbol.title,
        detail: Some(symbol.detail).filter(|detail| !detail.is_empty()),
        data: Some(serde_json::json!(Origin {
            ontology: context.editor.uri(context.snapshot.file())?,
            iri: symbol.iri
        })),
    })
}
