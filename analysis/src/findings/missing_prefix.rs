//! `missing-prefix`: a bare name that is new to this file's namespace, while an import has it in another.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use dlsp_reasoner::{Name, Order, vocabulary};
use dlsp_syntax::spell;

use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::print::kind_keyword;
use crate::output::{Code, CodeAction, Diagnostic, TextEdit};
use crate::source::resolve::{CUSTOMARY, split_iri};

const CODE: Code = Code::MissingPrefix;

impl Snapshot {
    pub(super) fn missing_prefixes(&self) -> Vec<Diagnostic> {
        let root = self.own_file();
        let may_lack_one = root.conventions().has_bare_names && !root.imports.is_empty();
        let Some(default) = root.header.scope.namespace("").filter(|_| may_lack_one) else {
            return Vec::new();
        };
        let is_undeclared =
            |&name: &Name| !self.closure.evidence(name).is_declared() && self.names.iri(name).starts_with(default);
        let mentions = self.closure.entries_of(self.focus).flat_map(|it| &it.mentions);
        let bare: BTreeSet<Name> = mentions.filter_map(|it| it.resolved()).filter(is_undeclared).collect();
        let imported = LazyCell::new(|| self.ways_from(root));
        let is_imported = |name| self.closure.uses(name).iter().any(|it| imported.contains_key(&it.key.file));
        let found = bare.into_iter().filter_map(|name| self.missing_prefix(name, default, &is_imported));
        found.take(crate::limits::MAX_DIAGNOSTICS).collect()
    }

    fn missing_prefix(&self, name: Name, default: &str, is_imported: &dyn Fn(Name) -> bool) -> Option<Diagnostic> {
        let local = self.names.iri(name).strip_prefix(default)?;
        let is_meant = |&other: &Name| {
            let shares_kind = || self.kinds(name).any(|kind| self.has_kind(other, kind));
            other != name && !vocabulary::is_built_in(other) && is_imported(other) && shares_kind()
        };
        let mut meant: Vec<Name> = self.closure.namesakes(local).filter(is_meant).collect();
        meant.order_by_key(|&other| self.names.iri(other));
        let first = *meant.first().filter(|_| !is_imported(name))?;
        let mut occurrences = self.occurrences_of(name);
        occurrences.retain(|it| it.location.file == *self.file());
        let marked = self.latest_of(&occurrences)?;
        let (spelling, source) = (self.spelling(self.file(), name), self.definition(first)?.location.file.short_name());
        let message = format!(
            "`{spelling}` is a new name of this file, and not the {} of {source}, which needs a prefix",
            spell::iri(self.names.iri(first))
        );
        let mut fixes: Vec<_> =
            meant.iter().filter_map(|&other| self.change_to_iri(&occurrences, self.names.iri(other))).collect();
        if let Some(kind) = self.kind_at(marked) {
            let line = format!("{} {spelling}", kind_keyword(kind));
            let edit = self.insert_after(Some(marked.statement), &line);
            fixes.extend(edit.map(|edit| CodeAction::fix(CODE, format!("Keep it, and declare `{line}`"), edit)));
        }
        Some(Diagnostic {
            fixes,
            keys: vec![self.key_of([name])],
            ..Diagnostic::new(CODE, marked.location.clone(), message)
        })
    }

    /// Changes every use, and declares a prefix if this file has none for the namespace.
    pub(super) fn change_to_iri(&self, occurrences: &[Occurrence], iri: &str) -> Option<CodeAction> {
        let (mut spelling, mut declaration) = (self.scope(self.file())?.abbreviate(iri), None);
        if spelling.starts_with('<') {
            let (namespace, local) = split_iri(iri);
            let prefix = self.free_prefix(namespace)?;
            spelling = spell::prefixed(&prefix, local)?;
            declaration = Some(self.prefix_edit(self.own_file(), &prefix, namespace)?.1);
        }
        let changes = occurrences.iter().map(|it| TextEdit { location: it.location.clone(), text: spelling.clone() });
        let title =
            format!("Change to `{spelling}`{}", if declaration.is_some() { ", and declare the prefix" } else { "" });
        Some(CodeAction {
            title,
            kind: crate::ActionKind::Fix(CODE),
            edits: declaration.into_iter().chain(changes).collect(),
        })
    }

    /// What an import or custom calls the namespace, or else a word from it.
    fn free_prefix(&self, namespace: &str) -> Option<String> {
        let declared = self.closure.files().flat_map(|file| file.header.scope.prefixes()).chain(CUSTOMARY);
        let known =
            declared.filter(|&(prefix, iri)| iri == namespace && spell::is_prefix(prefix)).map(|it| it.0.to_owned());
        let stem = crate::source::resolve::invent_prefix(namespace);
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        let scope = &self.own_file().header.scope;
        known.chain([stem.clone()]).chain(numbered).find(|prefix| scope.namespace(prefix).is_none())
    }
}
