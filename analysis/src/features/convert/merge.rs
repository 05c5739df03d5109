//! An import closure as one ontology.

use std::path::Path;

use super::{ConvertError, Draft, refusal};
use crate::ontology::snapshot::Snapshot;
use crate::output::LoadError;

impl Snapshot {
    /// Refuses a closure of which a file is missing or broken, since what is made of the rest would look whole.
    pub(super) fn require_imports(&self) -> Result<(), ConvertError> {
        for file in self.closure.files() {
            if file.imports.iter().any(Result::is_err) {
                return Err(refusal(&file.id, "an import is unresolved, and the result would be incomplete"));
            }
            if let Some((fault, line)) = file.source.refusal() {
                let message = format!("nothing was written, since this import is broken: {fault}");
                return Err(ConvertError::Refused(LoadError { line, ..LoadError::new(&file.id, message) }));
            }
        }
        Ok(())
    }
}

impl Draft {
    /// The statements of every file, under the IRIs and annotations of the root, and with no imports.
    pub(super) fn of_closure(snapshot: &Snapshot, output: &Path) -> Result<Self, ConvertError> {
        let mut merged = Self::read(snapshot, snapshot.names().clone(), output)?;
        merged.document.header.imports.clear();
        let others = snapshot.files().filter(|&file| file != snapshot.file());
        for import in others.filter_map(|file| snapshot.focused_on(file)) {
            let Self { mut document, names, warnings } = Self::read(&import, merged.names, output)?;
            merged.names = names;
            merged.document.statements.append(&mut document.statements);
            let news: Vec<_> = warnings.into_iter().filter(|it| !merged.warnings.contains(it)).collect();
            merged.warnings.extend(news);
            let prefixes = &mut merged.document.header.prefixes;
            for (prefix, namespace) in document.header.prefixes {
                if !prefix.is_empty() && prefixes.iter().all(|known| known.0 != prefix && known.1 != namespace) {
                    prefixes.push((prefix, namespace));
                }
            }
        }
        merged.spell_out_unique_names(snapshot);
        Ok(merged)
    }
}
