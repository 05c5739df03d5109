//! Mends all the slips of a file at once.
//!
//! A fix is safe if its statement is an error, and can mean only one thing. So a statement that has a meaning keeps it.

use dlsp_reasoner::Order;
use dlsp_syntax::Statement;

use super::syntax::{errors, in_statement, splits_prefixed_name};
use crate::ontology::closure::Key;
use crate::ontology::snapshot::Snapshot;
use crate::output::{ActionKind, Code, CodeAction, Diagnostic};
use crate::source::resolve::Fault;

impl Snapshot {
    /// The safe fixes of this file, one edit for each statement, in order. None if there are none.
    pub fn fix_all(&self) -> Option<CodeAction> {
        let (file, document) = (self.own_file(), self.own_document()?);
        let is_safe = |statement: &Statement<'_>| {
            statement.error().is_some_and(|it| it.has_safe_fix && !splits_prefixed_name(file, *statement, &it.fixes[0]))
        };
        let mut slips: Vec<_> = errors(file, document.broken().filter(is_safe)).collect();
        let troubled = self.closure.troubled.iter().filter(|key| key.file == self.focus);
        slips.extend(troubled.filter_map(|&key| self.safely_fixed_trouble(key)));
        self.apply_settings(&mut slips);

        let mut edits: Vec<_> = slips.into_iter().filter_map(|it| it.fixes.into_iter().next()?.edits.pop()).collect();
        edits.order_by_key(|edit| edit.location.range.start);
        let title = match edits.len() {
            0 => return None,
            1 => "Fix the slip in this file".into(),
            count => format!("Fix all {count} slips in this file"),
        };
        Some(CodeAction { title, kind: ActionKind::Fix(Code::Syntax), edits })
    }

    /// `=` between concepts, and `∃r:C`.
    fn safely_fixed_trouble(&self, key: Key) -> Option<Diagnostic> {
        let (file, statement) = (self.own_file(), self.closure.written(key).syntax()?);
        let (code, fix) = match self.closure.resolver(key, statement).meaning().err()? {
            Fault::Misplaced(fault) if fault.code == Code::Syntax => (Code::Syntax, fault.fix?),
            Fault::Misplaced(_) => return None,
            Fault::Unresolved => (Code::UnknownName, self.dots_for_colons(key, statement)?),
        };
        let mut diagnostic = in_statement(file, statement, code, fix.span, "", std::slice::from_ref(&fix));
        self.respell_fixes(&mut diagnostic);
        Some(diagnostic)
    }

    /// One fix for all the unknown names of a statement, if each is surely a role with its concept.
    fn dots_for_colons(&self, key: Key, statement: Statement<'_>) -> Option<dlsp_syntax::Fix> {
        let names = statement.names().zip(&self.closure.entry(key).mentions);
        let mut text = statement.text().to_owned();
        for (written, _) in names.filter(|(_, mention)| mention.resolved().is_none()) {
            let fix = super::unknown_name::dot_for_colon(statement, written)?;
            let (role, concept) = fix.replacement.split_once('.')?;
            let iri = [self.own_file().header.scope.namespace("")?, role].concat();
            let is_role = self.closure.names.get(&iri).is_some_and(|it| self.closure.evidence(it).is_property());
            if !(is_role || role.chars().count() == 1) || !concept.starts_with(char::is_uppercase) {
                return None;
            }
            // The length stays, so later spans still hold.
            text.replace_range(fix.span.range(), &fix.replacement);
        }
        let span = statement.span();
        Some(dlsp_syntax::Fix { title: String::new(), span, replacement: text[span.range()].into() })
    }
}
