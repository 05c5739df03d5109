//! `unknown-name`: an undeclared prefix, or a label that does not name one entity.

use dlsp_syntax::ast::{self, ExprKind, NameForm};
use dlsp_syntax::{Fix, Statement};

use super::syntax::in_statement;
use crate::ontology::closure::Key;
use crate::ontology::snapshot::{Snapshot, UnknownName};
use crate::output::{Code, CodeAction, Diagnostic, Location, TextEdit};
use crate::source::SourceFile;
use crate::source::resolve::CUSTOMARY;

impl Snapshot {
    pub(super) fn report_unknown_names(&self, key: Key, statement: Statement<'_>, diagnostics: &mut Vec<Diagnostic>) {
        let file = self.closure.numbered(key.file);
        let names = statement.names().zip(&self.closure.entry(key).mentions);
        for (written, _) in names.filter(|(_, mention)| mention.resolved().is_none()) {
            let UnknownName { mut message, mut fixes } = self.unknown_name(file, written);
            let mut declaration = None;
            if let NameForm::Prefixed { prefix, local } = written.form() {
                declaration = self.declare_prefix(file, &prefix);
                if let Some(fix) = dot_for_colon(statement, written).filter(|_| declaration.is_none()) {
                    message = format!("there is no prefix `{prefix}:`; a role and its concept have a `.` between them");
                    fixes.push(fix);
                }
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

    /// Offers the namespace that another file of the closure, or everyone, gives the prefix.
    fn declare_prefix(&self, file: &SourceFile, prefix: &str) -> Option<CodeAction> {
        let customary = || CUSTOMARY.iter().find(|(known, _)| *known == prefix).map(|&(_, namespace)| namespace);
        let namespace =
            self.closure.files().find_map(|other| other.header.scope.namespace(prefix)).or_else(customary)?;
        let (line, edit) = self.prefix_edit(file, prefix, namespace)?;
        Some(CodeAction::fix(Code::UnknownName, format!("Add `{line}`"), edit))
    }

    /// The line that declares a prefix, and the edit that adds it to the file's header.
    pub(super) fn prefix_edit(&self, file: &SourceFile, prefix: &str, namespace: &str) -> Option<(String, TextEdit)> {
        let (document, line) = (file.document()?, format!("prefix {prefix}: {}", dlsp_syntax::spell::iri(namespace)));
        let (at, text) = match document.headers().last() {
            Some(last) => (last.range().end, [document.line_end(), last.margin(), &line].concat()),
            None => {
                let first = document.statements().next()?;
                (first.range().start, [first.margin(), &line, document.line_end()].concat())
            }
        };
        Some((line, TextEdit { location: Location::new(&file.id, at..at), text }))
    }
}

/// `∃r:C` is a restriction without a filler, on a role with the prefix `r:`.
pub(super) fn dot_for_colon(statement: Statement<'_>, written: ast::Name<'_>) -> Option<Fix> {
    let ends_restriction = |expression: ast::Expr<'_>| {
        let is_bare =
            matches!(expression.kind(), ExprKind::Exists { filler: None, .. } | ExprKind::Count { filler: None, .. });
        is_bare && expression.span().end == written.span().end
    };
    let (role, concept) =
        written.text().split_once(':').filter(|_| matches!(written.form(), NameForm::Prefixed { .. }))?;
    let replacement = format!("{role}.{concept}");
    (concept.starts_with(char::is_alphabetic) && statement.expressions().any(ends_restriction)).then(|| Fix {
        title: format!("Write `{replacement}`"),
        span: written.span(),
        replacement,
    })
}
