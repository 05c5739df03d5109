//! `syntax`, and what the reader of an OWL file left out.

use dlsp_syntax::{Fix, Span, Statement, StatementKind};

use crate::files::{Body, SourceFile};
use crate::limits::MAX_NAMESPACE_LENGTH;
use crate::{Code, CodeAction, Diagnostic, Level, Location, TextEdit};

pub(super) fn report(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) {
    match &file.body {
        Body::Dl(document) => {
            let errors = document.broken().filter_map(|statement| Some((statement, statement.error()?)));
            diagnostics.extend(
                errors
                    .map(|(it, error)| in_statement(file, it, Code::Syntax, error.span, &error.message, &error.fixes)),
            );
            diagnostics.extend(document.headers().filter_map(|statement| idle_prefix(file, statement)));
        }
        Body::Owl(owl) => diagnostics.extend(owl.problems.iter().map(|problem| {
            let location = Location::new(&file.id, file.line(problem.line));
            let level = if problem.is_loss { Level::Warning } else { Level::Information };
            Diagnostic { level, ..Diagnostic::new(Code::Unsupported, location, problem.to_string()) }
        })),
    }
}

fn idle_prefix(file: &SourceFile, statement: Statement<'_>) -> Option<Diagnostic> {
    let StatementKind::Prefix { prefix, iri } = statement.kind() else { return None };
    let message = match file.header.scope.namespace(&prefix) {
        _ if iri.len() > MAX_NAMESPACE_LENGTH => format!("a namespace has at most {MAX_NAMESPACE_LENGTH} bytes"),
        Some(first) if first != iri => format!("the prefix `{prefix}:` already stands for <{first}>"),
        _ => return None,
    };
    Some(in_statement(file, statement, Code::Syntax, statement.span(), &message, &[]))
}

pub(super) fn in_statement(
    file: &SourceFile,
    statement: Statement<'_>,
    code: Code,
    span: Span,
    message: &str,
    fixes: &[Fix],
) -> Diagnostic {
    let locate = |span| Location::new(&file.id, statement.locate(span));
    let action = |fix: &Fix| {
        CodeAction::fix(code, &fix.title, TextEdit { location: locate(fix.span), text: fix.replacement.clone() })
    };
    Diagnostic { fixes: fixes.iter().map(action).collect(), ..Diagnostic::new(code, locate(span), message) }
}
