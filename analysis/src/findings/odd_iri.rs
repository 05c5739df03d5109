//! `unknown-vocabulary` and `invalid-iri`: names that cannot be what their author meant.

use dlsp_reasoner::Name;

use crate::limits::MAX_DIAGNOSTICS;
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::shorten;
use crate::output::{Code, Diagnostic};
use crate::source::resolve::{Oddity, oddity};

impl Snapshot {
    pub(super) fn odd_iris(&self) -> impl Iterator<Item = Diagnostic> {
        self.closure.odd_names().filter_map(|name| self.odd_iri(name)).take(MAX_DIAGNOSTICS)
    }

    fn odd_iri(&self, name: Name) -> Option<Diagnostic> {
        let (iri, oddity) = (self.names.iri(name), oddity(self.names.iri(name))?);
        let mut occurrences = self.occurrences_of(name);
        let takes_any_character = |statement| self.conventions_of(statement).is_some_and(|it| it.has_bare_names);
        occurrences.retain(|it| matches!(oddity, Oddity::Unknown(_)) || !takes_any_character(it.statement));
        let location = self.latest_of(&occurrences)?.location.clone();
        let spell = |iri| shorten(self.scope(&location.file).map_or(String::new(), |scope| scope.abbreviate(iri)));
        let (code, message, fix) = match &oddity {
            Oddity::Invalid(character) => {
                (Code::InvalidIri, format!("<{}> is no IRI: it has {character:?} in it", shorten(iri.into())), None)
            }
            Oddity::Unknown(meant) => {
                let guess =
                    meant.as_ref().map(|meant| format!("; did you mean `{}`?", spell(meant))).unwrap_or_default();
                let fix =
                    meant.as_ref().and_then(|meant| self.change_name(Code::UnknownVocabulary, &occurrences, meant));
                (
                    Code::UnknownVocabulary,
                    format!("`{}` is no term of that vocabulary, and means nothing{guess}", spell(iri)),
                    fix,
                )
            }
        };
        let keys = vec![self.key_of([name])];
        Some(Diagnostic { fixes: fix.into_iter().collect(), keys, ..Diagnostic::new(code, location, message) })
    }
}
