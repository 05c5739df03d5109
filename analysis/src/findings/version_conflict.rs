//! `version-conflict`: two files of one closure that are the same ontology.

use rustc_hash::FxHashMap;

use crate::ontology::snapshot::Snapshot;
use crate::output::{Code, Diagnostic, Location, Related};
use crate::source::SourceFile;

impl Snapshot {
    pub(super) fn version_conflicts(&self) -> Vec<Diagnostic> {
        let (mut first_by_iri, mut conflicts) = (FxHashMap::default(), Vec::new());
        for file in self.closure.files() {
            let Some(iri) = file.header.ontology_iri() else { continue };
            let first: &SourceFile = first_by_iri.entry(iri).or_insert(file);
            if first.id != file.id {
                conflicts.extend(self.version_conflict(iri, first, file));
            }
        }
        conflicts
    }

    fn version_conflict(&self, iri: &str, first: &SourceFile, second: &SourceFile) -> Option<Diagnostic> {
        let [one, other] = [first, second].map(|it| it.id.short_name());
        let message = format!("{one} and {other} are two versions of <{iri}>, and the axioms of both are in force");
        let related = self.import_of(first).map(|location| Related { location, message: format!("brings {one}") });
        let diagnostic = Diagnostic::new(Code::VersionConflict, self.import_of(second)?, message);
        Some(Diagnostic { related: related.into_iter().collect(), keys: vec![format!("<{iri}>")], ..diagnostic })
    }

    fn import_of(&self, imported: &SourceFile) -> Option<Location> {
        self.closure.files().find_map(|file| {
            let at = file.imports.iter().position(|target| target.as_ref() == Ok(&imported.id))?;
            Some(Location::new(&file.id, file.import_ranges().swap_remove(at)))
        })
    }
}
