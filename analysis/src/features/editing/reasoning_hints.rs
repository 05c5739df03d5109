//! The inlay hints that come from the reasoner: answers beside `ask` lines, and inferred parents beside definitions.

use std::ops::Range;

use dlsp_reasoner::{Kind, Name};
use dlsp_syntax::ast::Purpose;

use crate::features::editing::{HintKinds, InlayHint};
use crate::ontology::snapshot::{Reply, Snapshot};
use crate::output::StatementId;
use crate::output::phrases::{and_more, on_one_line, why_unknown};
use crate::source::resolve::{Meaning, Query};

const NAMES_IN_A_HINT: usize = 3;

impl Snapshot {
    /// For the ends of the statements in a range: the answer to an `ask`, or a definition's inferred parents.
    pub(super) fn reasoning_hints(&self, kinds: HintKinds, range: Range<usize>) -> impl Iterator<Item = InlayHint> {
        let hint = move |statement| {
            let text = match self.meaning(statement)? {
                test if test.is_test() && kinds.answers => {
                    self.short_answer(statement, test)? + &self.short_caveats(&test.asked_names()?)
                }
                test if test.is_test() => return None,
                _ => kinds.parents.then(|| self.inferred_parents(statement))??,
            };
            Some(InlayHint { offset: self.end_for_hint(statement)?, text: format!("⇒ {}", on_one_line(&text)) })
        };
        self.statements_in(range).into_iter().filter_map(hint)
    }

    /// The end of a statement, or of the line that names the subject of its frame.
    fn end_for_hint(&self, statement: StatementId) -> Option<usize> {
        let (range, rope) = (self.locate(statement)?.range, self.own_source().rope());
        let subject = self.own_source().subject_at(range.start).map(|subject| rope.byte_to_line(subject.start));
        let Some(line) = subject.filter(|&line| line < rope.byte_to_line(range.start)) else { return Some(range.end) };
        let end = rope.line_to_byte(line + 1);
        Some(end - rope.bytes_at(end).reversed().take_while(u8::is_ascii_whitespace).count())
    }

    fn short_answer(&self, statement: StatementId, test: &Meaning) -> Option<String> {
        if self.results().is_inconsistent && matches!(test, Meaning::Ask(_) | Meaning::Query(Purpose::Ask, _)) {
            return Some("the ontology is inconsistent".into());
        }
        Some(match self.results().replies.get(&statement)? {
            Err(interrupt) => format!("unknown: {}", why_unknown(*interrupt)),
            Ok(Reply::Answers(answers)) => self.answers_in_short(answers),
            Ok(Reply::Follows(true)) => "yes".into(),
            Ok(Reply::Follows(false)) => "no".into(),
            Ok(Reply::Concept(classified)) if classified.is_unsatisfiable() => "unsatisfiable".into(),
            Ok(Reply::Concept(classified)) => {
                let lists = classified.lists().into_iter().filter(|(_, _, names)| !names.is_empty());
                lists.map(|(_, sign, names)| self.short_list(sign, names)).collect::<Vec<_>>().join("; ")
            }
        })
    }

    /// Why the answer may not be to the question that was meant. Empty if there is no such reason.
    fn short_caveats(&self, query: &Query) -> String {
        let absent: Vec<Name> = self.absent_entities(query.entities()).iter().map(|entity| entity.name).collect();
        let absent = (!absent.is_empty()).then(|| self.short_list("the ontology has no", &absent));
        absent.into_iter().chain(self.left_out_in_short()).map(|caveat| format!(" ({caveat})")).collect()
    }

    fn inferred_parents(&self, statement: StatementId) -> Option<String> {
        let subject =
            self.occurrences_in(statement).into_iter().next().filter(|it| it.kind == Some(Kind::Concept))?.name;
        if self.definition(subject)?.statement != statement {
            return None;
        }
        let inferred = self.inferred_edges_from(subject);
        let parents = (!inferred.is_empty()).then(|| self.short_list("⊑", &inferred))?;
        // The line has the label of an opaque subject already.
        Some(if self.label_to_hint(subject).is_some() {
            parents
        } else {
            format!("{} {parents}", self.display(subject))
        })
    }

    fn short_list(&self, sign: &str, names: &[Name]) -> String {
        let (shown, rest) = (self.first_by_name(names, NAMES_IN_A_HINT), and_more(names.len(), NAMES_IN_A_HINT));
        format!("{sign} {}{rest}", shown.into_iter().map(|name| self.display(name)).collect::<Vec<_>>().join(", "))
    }
}
