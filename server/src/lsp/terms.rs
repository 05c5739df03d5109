//! `dlsp/hierarchy`, `dlsp/path`, `dlsp/terms` and `dlsp/newSubclass`.

use dlsp_analysis::{NewTerm, TermRefusal, TermRequest, TreeOptions};

use super::context::Context;
use super::errors::{Result, request_failed};
use super::{extensions as ext, from_proto, to_proto};

fn options(tree: ext::Tree) -> TreeOptions {
    let mut options = TreeOptions::default();
    options.kind = tree.term_kind.map_or(options.kind, Into::into);
    options.is_stated = tree.stated.unwrap_or_default();
    options.hides_deprecated = tree.hide_deprecated.unwrap_or_default();
    options
}

pub(super) fn hierarchy(context: &Context, params: ext::HierarchyParams) -> Result<ext::Hierarchy> {
    let level = context.snapshot.tree_level(options(params.tree), params.parent.as_deref());
    let concepts = level.entries.into_iter().map(|entry| ext::Concept {
        location: entry.location.and_then(|location| to_proto::location(context, &location)),
        iri: entry.iri,
        label: entry.label,
        equivalents: entry.equivalents,
        unsatisfiable: entry.is_unsatisfiable,
        inferred: entry.is_inferred,
        children: entry.children,
        deprecated: entry.is_deprecated,
    });
    Ok(ext::Hierarchy { concepts: concepts.collect(), note: level.note, hidden: level.hidden })
}

pub(super) fn path(context: &Context, params: ext::PathParams) -> Result<Option<ext::Path>> {
    let mut options = options(params.tree);
    let iri = params.iri.or_else(|| {
        let (kind, iri) = context.snapshot.term_at(from_proto::offset(context, params.position))?;
        options.kind = kind;
        Some(iri.to_owned())
    });
    Ok(iri.and_then(|iri| {
        let found = context.snapshot.tree_path(options, &iri)?;
        Some(ext::Path { iri, label: found.label, kind: found.kind.into(), path: found.iris, hidden: found.is_hidden })
    }))
}

pub(super) fn find(context: &Context, query: String) -> Result<Vec<ext::Term>> {
    let terms = context.snapshot.find_terms(&query).into_iter().map(|term| ext::Term {
        location: term.location.and_then(|location| to_proto::location(context, &location)),
        iri: term.iri,
        kind: term.kind.into(),
        label: term.label,
        id: term.id,
        synonym: term.synonym,
        deprecated: term.is_deprecated,
    });
    Ok(terms.collect())
}

pub(super) fn new_subclass(context: &Context, params: ext::NewSubclassParams) -> Result<ext::NewSubclass> {
    let mut request = TermRequest::default();
    (request.parent, request.label) = (params.parent, params.label);
    (request.definition, request.owner) = (params.definition.unwrap_or_default(), params.owner);
    match context.workspace.new_subclass(&context.snapshot, &request) {
        Ok(NewTerm { iri, id, edits, .. }) => {
            Ok(ext::NewSubclass::Written { iri, id, edit: to_proto::workspace_edit(context, &edits) })
        }
        Err(TermRefusal::Owners(owners)) => Ok(ext::NewSubclass::WhoseRange { owners }),
        Err(refusal) => Err(request_failed(refusal.to_string())),
    }
}
