//! `absent-name`: a question about a name of which the ontology says nothing.

use crate::ontology::snapshot::{Absent, Snapshot};
use crate::output::{Code, Diagnostic, Level, StatementId};

/// Each takes a search through all names.
const MOST_REPORTED: usize = 20;

impl Snapshot {
    pub(super) fn absent_names(&self) -> Vec<Diagnostic> {
        let questions = self.tests().filter_map(|(statement, meaning)| Some((statement, meaning.asked_names()?)));
        let absent = questions
            .flat_map(|(statement, query)| self.absent_from(&query).into_iter().map(move |it| (statement, it)));
        absent.take(MOST_REPORTED).filter_map(|(statement, absent)| self.absent_name(statement, &absent)).collect()
    }

    /// An exercise may bring its own names, so only one that is close to another gets a warning.
    fn absent_name(&self, statement: StatementId, absent: &Absent) -> Option<Diagnostic> {
        let location = self.locate_name(statement, absent.name)?;
        let mut diagnostic = Diagnostic::new(Code::AbsentName, location, self.describe_absence(absent));
        match absent.nearest.filter(|nearest| nearest.is_close) {
            None => diagnostic.level = Level::Information,
            Some(nearest) => {
                let mut places = self.occurrences_in(statement);
                places.retain(|it| it.name == absent.name);
                diagnostic.fixes.extend(self.change_name(Code::AbsentName, &places, self.names.iri(nearest.name)));
            }
        }
        Some(diagnostic)
    }
}
