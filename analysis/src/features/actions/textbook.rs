//! Rewrites of a concept expression that keep its meaning: negation normal form, and unfolding.

use std::ops::Range;

use dlsp_reasoner::{Axiom, Concept, Name, textbook, vocabulary};

use crate::ontology::snapshot::Snapshot;
use crate::output::{ActionKind, CodeAction, Location, StatementId, TextEdit};

impl Snapshot {
    pub(super) fn textbook_actions(&self, range: Range<usize>) -> Vec<CodeAction> {
        let Some((concept, location)) = self.concept_at(range) else { return Vec::new() };
        let Some(&statement) = self.statements_in(location.range.clone()).first() else { return Vec::new() };
        let unfolded = textbook::unfold(&concept, |name| self.definition_outside(name, statement));
        let rewrites = [
            ("Rewrite in negation normal form", Some(textbook::nnf(&concept))),
            ("Unfold the definitions", unfolded.ok()),
        ];
        let action = |(title, rewritten): (&str, Option<Concept>)| {
            let edit = self.replacement(statement, &location, &rewritten.filter(|it| *it != concept)?)?;
            Some(CodeAction { title: title.into(), kind: ActionKind::Rewrite, edits: vec![edit] })
        };
        rewrites.into_iter().filter_map(action).collect()
    }

    /// The statement that is being rewritten gives no definition, or unfolding would turn it into `C ≡ C`.
    fn definition_outside(&self, name: Name, rewritten: StatementId) -> Option<&Concept> {
        let others =
            self.statements_mentioning(name).filter(|(id, _)| *id != rewritten && !vocabulary::is_built_in(name));
        others.flat_map(|(_, meaning)| meaning.axioms()).find_map(|axiom| match &**axiom {
            Axiom::EquivalentConcepts(sides) if sides.contains(&Concept::Named(name)) => {
                let complex = sides.iter().find(|side| side.as_name().is_none());
                complex.or_else(|| sides.last().filter(|last| last.as_name() != Some(name)))
            }
            _ => None,
        })
    }

    /// Adds parentheses where the text around would otherwise bind differently.
    fn replacement(&self, statement: StatementId, location: &Location, concept: &Concept) -> Option<TextEdit> {
        let (_, syntax) = self.syntax(statement)?;
        let mut around = syntax.expressions().filter(|expression| {
            let span = syntax.locate(expression.span());
            span.start <= location.range.start && location.range.end <= span.end
        });
        let outermost = around.next()?;
        let (replaced, is_nested) = around.last().map_or((outermost, false), |innermost| (innermost, true));
        let is_applied = syntax.text()[replaced.outer_span().end as usize..].trim_start().starts_with('(');
        let text = self.spell_concept(&location.file, concept);
        let is_loose =
            matches!(concept, Concept::And(_) | Concept::Or(_)) || !text.starts_with(['∃', '∀', '¬', '≥', '≤', '{']);
        let needs_parentheses = concept.as_name().is_none()
            && replaced.outer_span() == replaced.span()
            && (is_applied || is_nested && is_loose);
        let location = Location::new(&location.file, syntax.locate(replaced.span()));
        Some(TextEdit { location, text: if needs_parentheses { format!("({text})") } else { text } })
    }
}
