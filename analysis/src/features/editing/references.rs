//! The places where a name is written, in the files that this one imports and in those that import them.

use rustc_hash::FxHashSet;

use crate::ontology::snapshot::{Occurrence, Snapshot};
use crate::output::Location;
use crate::source::resolve::is_anonymous;
use crate::workspace::Workspace;

impl Snapshot {
    /// Where the name at an offset is defined, or the start of the file that is imported there.
    pub fn definition_at(&self, offset: usize) -> Option<Location> {
        let import = self.imports().into_iter().find(|(location, _)| location.touches(&(offset..offset)));
        match import {
            Some((_, file)) => Some(Location::new(&file?, 0..0)),
            None => Some(self.definition(self.occurrence_at(offset)?.name)?.location),
        }
    }

    /// Where the name at an offset is written in this file.
    pub fn highlights(&self, offset: usize) -> Vec<Occurrence> {
        let mut occurrences = self.occurrence_at(offset).map(|it| self.references_to(it.name)).unwrap_or_default();
        occurrences.retain(|occurrence| occurrence.location.file == *self.file());
        occurrences
    }
}

impl Workspace {
    /// Where the name at an offset is written, in every ontology that shares a file which mentions it. Each file's
    /// occurrences come once, with a snapshot that holds its text. An unrelated ontology with the same name is left out.
    pub fn references(&self, snapshot: &Snapshot, offset: usize) -> Vec<(Snapshot, Vec<Occurrence>)> {
        let Some(target) = snapshot.occurrence_at(offset) else { return Vec::new() };
        let iri = snapshot.names().iri(target.name);
        if is_anonymous(iri) {
            return vec![(snapshot.clone(), snapshot.highlights(offset))];
        }
        let (mut found, mut pending) = (Vec::new(), vec![snapshot.clone()]);
        let (mut dependents, mut searched) = (self.dependents(snapshot), FxHashSet::default());
        while let Some(ontology) = pending.pop() {
            let mut occurrences =
                ontology.names().get(iri).map(|name| ontology.references_to(name)).unwrap_or_default();
            occurrences.retain(|occurrence| !searched.contains(&occurrence.location.file));
            let files = occurrences.iter().map(|occurrence| occurrence.location.file.clone());
            let files: Vec<_> = files.filter(|file| searched.insert(file.clone())).collect();
            pending.extend(dependents.of(&files));
            found.push((ontology, occurrences));
        }
        found
    }
}
