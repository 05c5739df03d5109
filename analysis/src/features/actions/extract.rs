//! Gives a selected concept expression a name, by a new definition.

use std::ops::Range;

use dlsp_syntax::ast::{Expr, ExprKind, NameForm};
use dlsp_syntax::{Span, Statement};

use crate::ontology::snapshot::Snapshot;
use crate::output::{ActionKind, CodeAction};

impl Snapshot {
    pub(super) fn extract(&self, selection: Range<usize>) -> Option<CodeAction> {
        let (concept, location) = self.concept_at(selection.clone()).filter(|_| !selection.is_empty())?;
        let statement =
            self.own_document()?.statement_at(location.range.start).filter(|_| concept.as_name().is_none())?;
        let expr = statement.expressions().find(|expr| statement.locate(expr.span()) == location.range)?;
        let span = selected_operands(statement, expr, &selection).unwrap_or(expr.span());
        let (text, replaced) = (statement.text(), with_parentheses(statement.text(), span));

        let name = self.unused_name("NewConcept")?;
        let space =
            |next: Option<char>| if next.is_some_and(|it| it.is_alphanumeric() || it == '_') { " " } else { "" };
        let padded =
            [space(text[..replaced.start].chars().next_back()), &name, space(text[replaced.end..].chars().next())];
        let equals = if text[statement.span().range()].is_ascii() { "==" } else { "≡" };
        let definition = format!("{name} {equals} {}", &text[span.range()]);
        let definition = dlsp_syntax::format(&definition, &self.settings().format_options(None));
        let definition = self.insert_after(self.statement_id(self.file(), statement), &definition)?;
        Some(CodeAction {
            title: "Extract into a defined concept".into(),
            kind: ActionKind::Extract,
            edits: vec![self.own_edit(statement.locate(replaced.into()), padded.concat()), definition],
        })
    }

    fn unused_name(&self, stem: &str) -> Option<String> {
        let scope = self.scope(self.file())?;
        let is_used = |local: &str| {
            let name =
                scope.expand(&NameForm::Local(local.into()), &mut String::new()).and_then(|iri| self.names().get(iri));
            name.is_some_and(|name| self.statements_mentioning(name).next().is_some())
        };
        std::iter::once(stem.to_owned()).chain((2..).map(|number| format!("{stem}{number}"))).find(|it| !is_used(it))
    }
}

/// The operands of a conjunction or disjunction that the selection overlaps, if they are several.
fn selected_operands(statement: Statement<'_>, expr: Expr<'_>, selection: &Range<usize>) -> Option<Span> {
    let (ExprKind::And(operands) | ExprKind::Or(operands)) = expr.kind() else { return None };
    let mut selected = operands.map(Expr::outer_span).filter(|&span| {
        let range = statement.locate(span);
        range.start < selection.end && selection.start < range.end
    });
    Some(selected.next()?.to(selected.last()?))
}

/// A name needs none of the parentheses that the expression had.
fn with_parentheses(text: &str, span: Span) -> Range<usize> {
    let mut range = span.range();
    while let (Some(before), Some(after)) = (
        text[..range.start].trim_end_matches(' ').strip_suffix('('),
        text[range.end..].trim_start_matches(' ').strip_prefix(')'),
    ) {
        range = before.len()..text.len() - after.len();
    }
    range
}
