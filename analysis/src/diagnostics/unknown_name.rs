//! `unknown-name`: an undeclared prefix, or a label that does not name one entity.

use dlsp_syntax::ast::{self, NameForm};
use dlsp_syntax::{Fix, Statement};

use super::syntax::in_statement;
use crate::closure::Key;
use crate::files::SourceFile;
use crate::{Code, CodeAction, Diagnostic, Location, Snapshot, TextEdit};

/// How many of the entities that share a label are listed.
const CANDIDATES: usize = 8;

/// Prefixes that people leave undeclared because every tool knows them.
const WELL_KNOWN: [(&str, &str); 7] = [
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("obo", "http://purl.obolibrary.org/obo/"),
    ("oboInOwl", "http://www.geneontology.org/formats/oboInOwl#"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
];

impl Snapshot {
    pub(super) fn report_unknown_names(&self, key: Key, statement: Statement<'_>, diagnostics: &mut Vec<Diagnostic>) {
        let file = self.closure.numbered(key.file);
        let names = statement.names().zip(&self.closure.entry(key).mentions);
        for (written, _) in names.filter(|(_, mention)| mention.resolved().is_none()) {
            let (message, mut fixes) = self.unknown_name(file, written);
            let mut declaration = None;
            if let NameForm::Prefixed { prefix, local } = written.form() {
                declaration = self.declare_prefix(file, &prefix);
                // Only a name that is the whole question can have been meant as an assertion.
                let rest = statement.text()[statement.span().start as usize..written.span().start as usize].trim();
                if matches!(rest, "ask" | "expect" | "forbid") && written.span().end == statement.span().end {
                    let replacement = format!("{prefix} : {local}");
                    fixes.push(Fix { title: format!("Write `{replacement}`"), span: written.span(), replacement });
                }
            }
            let mut diagnostic = in_statement(file, statement, Code::UnknownName, written.span(), &message, &fixes);
            diagnostic.fixes.extend(declaration);
            diagnostics.push(diagnostic);
        }
    }

    /// Why a name stands for nothing, and what could stand in its place.
    pub(crate) fn unknown_name(&self, file: &SourceFile, written: ast::Name<'_>) -> (String, Vec<Fix>) {
        let label = match written.form() {
            NameForm::Label(label) => label,
            NameForm::Prefixed { prefix, local } => {
                let advice =
                    format!("declare it with `prefix {prefix}: <IRI>`, or for an assertion write `{prefix} : {local}`");
                return (format!("there is no prefix `{prefix}:`; {advice}"), Vec::new());
            }
            _ => return (format!("`{}` names nothing", written.text()), Vec::new()),
        };
        let mut named: Vec<_> = self.closure.labels().named(&label).collect();
        named.sort_unstable_by_key(|&name| self.names.iri(name));
        named.dedup();
        let spellings: Vec<_> = named.iter().take(CANDIDATES).map(|&name| self.spelling(&file.id, name)).collect();
        let message = match named.len() {
            0 => format!("no entity has the label {}", written.text()),
            count => {
                let more = if count > CANDIDATES { ", …" } else { "" };
                format!("{count} entities have the label {}: {}{more}", written.text(), spellings.join(", "))
            }
        };
        let fix = |replacement| Fix { title: format!("Write `{replacement}`"), span: written.span(), replacement };
        (message, spellings.into_iter().map(fix).collect())
    }

    /// Offers the namespace that another file of the closure, or everyone, gives the prefix.
    fn declare_prefix(&self, file: &SourceFile, prefix: &str) -> Option<CodeAction> {
        let well_known = || WELL_KNOWN.iter().find(|(known, _)| *known == prefix).map(|&(_, namespace)| namespace);
        let namespace =
            self.closure.files().find_map(|other| other.header.scope.namespace(prefix)).or_else(well_known)?;
        let (document, line) = (file.document()?, format!("prefix {prefix}: {}", dlsp_syntax::spell::iri(namespace)));
        let (at, text) = match document.headers().last() {
            Some(last) => (last.range().end, [document.line_end(), &line].concat()),
            None => (document.statements().next()?.range().start, [&line, document.line_end()].concat()),
        };
        let edit = TextEdit { location: Location::new(&file.id, at..at), text };
        Some(CodeAction::fix(Code::UnknownName, format!("Add `{line}`"), edit))
    }
}
