//! `syntax`, and what the reader of an OWL file left out.

use dlsp_owl::live::Severity;
use dlsp_syntax::{Fix, Span, Statement, StatementKind};

use crate::limits::MAX_NAMESPACE_LENGTH;
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::more_like_it;
use crate::output::{Code, CodeAction, Diagnostic, Location, TextEdit};
use crate::source::SourceFile;
use crate::source::resolve::CUSTOMARY;

/// The one cause of all that a reader had to guess.
pub(super) const GUESS: &str = "guess";

pub(super) fn report(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) {
    if let Some(document) = file.document() {
        diagnostics.extend(errors(file, document.broken()));
        diagnostics.extend(document.headers().filter_map(|statement| idle_prefix(file, statement)));
    }
    diagnostics.extend(file.guessed.clone().map(|range| {
        let message = format!(
            "the file is not UTF-8, so it was read as Windows-1252; if `{}` is wrong, save it as UTF-8",
            file.source.slice(range.clone())
        );
        Diagnostic::new(Code::Unsupported, Location::new(&file.id, range), message)
    }));
    diagnostics.extend(file.source.flaws().into_iter().map(|flaw| {
        let location = Location::new(&file.id, flaw.range);
        let summed = |code, location| Diagnostic::new(code, location, flaw.message.clone() + &more_like_it(flaw.alike));
        match flaw.severity {
            Severity::Guess => {
                Diagnostic { alike: flaw.alike, ..Diagnostic::new(Code::Unsupported, location, flaw.message) }
                    .caused_by(GUESS)
            }
            Severity::Loss => summed(Code::Malformed, location),
            _ => summed(Code::Syntax, location),
        }
    }));
}

pub(super) fn errors<'a>(
    file: &SourceFile,
    broken: impl Iterator<Item = Statement<'a>>,
) -> impl Iterator<Item = Diagnostic> {
    broken.filter_map(|statement| {
        let error = statement.error()?;
        let fixes: Vec<_> =
            error.fixes.iter().filter(|fix| !splits_prefixed_name(file, statement, fix)).cloned().collect();
        Some(in_statement(file, statement, Code::Syntax, error.span, &error.message, &fixes))
    })
}

/// The parser takes `a:C` for a slip, since it knows no prefixes.
pub(super) fn splits_prefixed_name(file: &SourceFile, statement: Statement<'_>, fix: &Fix) -> bool {
    let text = statement.text();
    let fixed = [&text[..fix.span.start as usize], &fix.replacement, &text[fix.span.end as usize..]].concat();
    let is_prefix = |word| file.header.scope.namespace(word).is_some() || CUSTOMARY.iter().any(|(it, _)| *it == word);
    let mut prefixed = statement.names().filter_map(|name| name.text().split_once(':')).filter(|(it, _)| is_prefix(it));
    let is_split = |(prefix, local): (&str, &str)| {
        [" : ", "."].iter().any(|between| fixed.contains(&[prefix, between, local].concat()))
    };
    prefixed.any(is_split)
}

impl Snapshot {
    /// Spells the symbols that its fixes bring in as the file does.
    pub(super) fn respell_fixes(&self, diagnostic: &mut Diagnostic) {
        const ASCII: [(&str, &str); 5] = [("≡", "=="), ("⊑", "<="), ("≠", "!="), ("⊤", "Thing"), ("⊥", "Nothing")];
        if diagnostic.fixes.is_empty() || !self.prefers_ascii(&diagnostic.location.file) {
            return;
        }
        for fix in &mut diagnostic.fixes {
            // A symbol in a quoted name is a part of it.
            if fix.edits.iter().all(|edit| !edit.text.contains(['\'', '‘', '’', '`', '<'])) {
                for text in fix.edits.iter_mut().map(|edit| &mut edit.text).chain([&mut fix.title]) {
                    *text = ASCII.iter().fold(text.clone(), |text, (symbol, ascii)| text.replace(symbol, ascii));
                }
            }
        }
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
        // A statement of one line cannot know how the file ends its lines.
        let needs_line_end = !statement.text().contains(['\n', '\r']);
        let line_end = file.document().filter(|_| needs_line_end).map_or("\n", |document| document.line_end());
        let text = fix.replacement.replace('\n', line_end);
        CodeAction::fix(code, &fix.title, TextEdit { location: locate(fix.span), text })
    };
    Diagnostic { fixes: fixes.iter().map(action).collect(), ..Diagnostic::new(code, locate(span), message) }
}
