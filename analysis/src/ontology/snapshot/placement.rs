//! Which statement of its justification a finding is shown on.

use dlsp_reasoner::Name;

use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::{Location, StatementId};

const LINES_IN_SIGHT: usize = 15;

impl Snapshot {
    /// The statement of an open file that was edited last. Failing that, the concept's definition, or else the last of
    /// those that are most about it, since mistakes are mostly added at the end.
    pub(crate) fn place_finding(&self, concept: Name, causes: &[StatementId]) -> Option<(Location, StatementId)> {
        let definition = self.closure.defining_statement(concept);
        let rank = |&statement: &StatementId| {
            let key = self.closure.key(statement)?;
            let entry = self.closure.entry(key);
            let is_subject = entry.mentions.first().is_some_and(|it| it.resolved() == Some(concept));
            let relevance = (Some(key) == definition, is_subject, self.closure.first_mention(key, concept).is_some());
            let edited = self.is_shown(key.file).then(|| self.recency(statement));
            Some(((edited, key.is_in_root(), relevance, self.closure.position(key)), statement))
        };
        let (_, statement) = causes.iter().filter_map(rank).max()?;
        Some((self.locate_name(statement, concept)?, statement))
    }

    /// Of the places of a name, the one that was edited last, or else the first.
    pub(crate) fn latest_of<'a>(&self, occurrences: &'a [Occurrence]) -> Option<&'a Occurrence> {
        occurrences.iter().min_by_key(|it| std::cmp::Reverse(self.recency(it.statement)))
    }

    /// Whether a statement, or one that says the same, is in a justification.
    pub(crate) fn is_among(&self, statement: StatementId, justification: &[StatementId]) -> bool {
        let repeats = || match self.meaning(statement).map(|meaning| meaning.axioms()) {
            Some([axiom]) if !justification.is_empty() => self.repeats_of(statement, axiom),
            _ => Vec::new(),
        };
        justification.contains(&statement) || repeats().iter().any(|repeat| justification.contains(repeat))
    }

    /// `on line 7`, or for another file `in base.dl:7`.
    pub(crate) fn whereabouts(&self, location: &Location) -> String {
        let line = self.line_of(location) + 1;
        if location.file == *self.file() {
            format!("on line {line}")
        } else {
            format!("in {}:{line}", location.file.short_name())
        }
    }

    /// What the title of an action adds about a place that is out of sight from an offset. Empty for one that is not.
    pub(crate) fn if_distant(&self, location: &Location, from: usize) -> String {
        let here = self.line_of(&Location::new(self.file(), from..from));
        let is_near = location.file == *self.file() && self.line_of(location).abs_diff(here) <= LINES_IN_SIGHT;
        if is_near { String::new() } else { format!(" {}", self.whereabouts(location)) }
    }

    /// From zero.
    pub(crate) fn line_of(&self, location: &Location) -> usize {
        self.text(&location.file).map_or(0, |text| text.byte_to_line(location.range.start.min(text.len_bytes())))
    }
}
