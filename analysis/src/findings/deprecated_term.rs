//! `deprecated-term`: an axiom about current terms that uses a deprecated one.

use dlsp_reasoner::{Axiom, Concept, Name};

use crate::limits::MAX_DIAGNOSTICS;
use crate::ontology::closure::{Key, Use};
use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, Diagnostic, Level};
use crate::source::resolve::{OBO, Usage, entities_of, obo_id};

/// The properties by which OBO and Dublin Core name a term's replacement.
const REPLACED_BY: [&str; 2] = ["http://purl.obolibrary.org/obo/IAO_0100001", "http://purl.org/dc/terms/isReplacedBy"];

const ALTERNATIVE_ID: &str = "http://www.geneontology.org/formats/oboInOwl#hasAlternativeId";

impl Snapshot {
    /// One for each use. They are summed up by term and file.
    pub(super) fn deprecated_terms(&self) -> impl Iterator<Item = Diagnostic> {
        let is_logical = |it: &&Use| !it.usage.is_subject() && it.usage != Usage::Other;
        let uses = |name| self.closure.uses(name).iter().filter(is_logical).map(move |it| (name, it.key));
        let deprecated = self.closure.labels().deprecated();
        let mut wrong: Vec<_> = deprecated.flat_map(uses).filter(|&(name, key)| self.relies_on(key, name)).collect();
        wrong.sort_unstable();
        wrong.dedup();
        let report = |uses: &[(Name, Key)]| match self.merged_while_in_use(uses[0].0) {
            Some(cause) => vec![cause],
            None => {
                uses.iter().take(MAX_DIAGNOSTICS).filter_map(|&(name, key)| self.deprecated_term(name, key)).collect()
            }
        };
        let all: Vec<_> =
            wrong.chunk_by(|one, other| one.0 == other.0).flat_map(report).take(MAX_DIAGNOSTICS).collect();
        all.into_iter()
    }

    /// A term that was merged into another keeps no label and no parent. If it has both, the mistake is more likely in
    /// the other's list of ids than in every use.
    fn merged_while_in_use(&self, name: Name) -> Option<Diagnostic> {
        let (property, id) = (self.names.get(ALTERNATIVE_ID)?, obo_id(self.names.iri(name))?);
        let has_parent = |axiom: &Axiom| matches!(axiom, Axiom::SubConcept(sub, _) if sub.as_name() == Some(name));
        let mut axioms = self.statements_mentioning(name).flat_map(|(_, meaning)| meaning.axioms());
        let label = self.label(name).filter(|label| !label.starts_with("obsolete"));
        label.filter(|_| axioms.any(|axiom| has_parent(axiom)))?;
        let heir = self.names.get(&self.replacement_of(name)?)?;
        let listing = self.closure.notes(heir).into_iter().find(|note| note.property == property && note.text == id)?;
        let (heir, term) = (self.display(heir), self.display(name));
        let message = format!(
            "{heir} has {id} as an alternative id, which makes that obsolete; but it is {term}, which is in use"
        );
        let diagnostic = Diagnostic::new(Code::DuplicateId, self.locate_key(listing.key), message);
        Some(Diagnostic { keys: vec![self.key_of([name])], ..diagnostic })
    }

    /// What is said of a deprecated term itself, such as what it was equivalent to, is its record and no use of it.
    fn relies_on(&self, key: Key, name: Name) -> bool {
        let is_use = |axiom: &Axiom| match axiom {
            Axiom::EquivalentConcepts(sides) => {
                !sides.iter().filter_map(Concept::as_name).any(|it| self.is_deprecated(it))
            }
            Axiom::EquivalentRoles(_)
            | Axiom::EquivalentAttributes(_)
            | Axiom::SameIndividuals(_)
            | Axiom::InverseRoles(..) => false,
            Axiom::DisjointConcepts(_) | Axiom::DisjointRoles(_) | Axiom::DifferentIndividuals(_) => false,
            _ => {
                let subject = dlsp_owl::Statement::from(axiom.clone()).subject();
                subject
                    .or_else(|| Some(entities_of(axiom).first()?.name))
                    .is_some_and(|it| it != name && !self.is_deprecated(it))
            }
        };
        self.closure.entry(key).meaning.axioms().iter().any(|axiom| is_use(axiom))
    }

    fn deprecated_term(&self, name: Name, key: Key) -> Option<Diagnostic> {
        let occurrences: Vec<_> = self.occurrences(key, |it| it.name == name).collect();
        let location = occurrences.first()?.location.clone();
        let replacement = self.replacement_of(name);
        // Without a replacement there may be nothing to do yet.
        let level = if replacement.is_some() { Level::Warning } else { Level::Information };
        let advice = replacement.as_ref().map(|iri| match self.names.get(iri) {
            Some(other) => format!("; use {} instead", self.display(other)),
            None => format!("; use <{iri}> instead"),
        });
        let message = format!("{} is deprecated{}", self.display(name), advice.unwrap_or_default());
        let fixes = replacement
            .and_then(|iri| self.change_name(Code::DeprecatedTerm, &occurrences, &iri))
            .into_iter()
            .collect();
        let keys = vec![
            self.key_of(
                self.closure
                    .entry(key)
                    .mentions
                    .iter()
                    .filter(|it| it.usage != Usage::Other)
                    .filter_map(|it| it.resolved()),
            ),
        ];
        let cause = format!("{} {}", key.file, self.names.iri(name));
        let diagnostic = Diagnostic { fixes, keys, level, ..Diagnostic::new(Code::DeprecatedTerm, location, message) };
        // A use that was just typed is shown where it is.
        Some(if self.recency(self.closure.entry(key).id) > 0 { diagnostic } else { diagnostic.caused_by(cause) })
    }

    /// It is given as an IRI, or as a text that holds an IRI or an OBO id.
    fn replacement_of(&self, name: Name) -> Option<String> {
        let value = REPLACED_BY.iter().find_map(|iri| self.closure.value_of(name, self.names.get(iri)?))?;
        match value.trim().split_once(':')? {
            (space, id) if !id.contains([':', '/']) => Some(format!("{OBO}{space}_{id}")),
            _ => Some(value.trim().to_owned()),
        }
    }
}
