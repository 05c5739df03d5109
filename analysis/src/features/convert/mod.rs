//! Conversion between `.dl` and the OWL formats, with the steps from a source to its release, and modules.

mod extract;
mod facts;
mod from_dl;
mod imports;
mod inferred;
mod labels;
mod merge;
mod namespaces;
mod reduce;
mod relax;
mod terms;
mod to_dl;
mod variables;
mod writing;

use std::path::Path;

use dlsp_owl::Document;
use dlsp_reasoner::{Axiom, Individual, Interrupt, Kind, Names, Order};

use crate::ontology::snapshot::Snapshot;
use crate::output::{FileId, LoadError};
use crate::reasoning::session::Session;
use crate::source::is_dl;
use crate::source::resolve::is_anonymous;
pub use writing::Destination;

/// The text of the new file.
#[derive(Clone, Debug)]
pub struct Converted {
    pub text: String,
    /// What the new format could not hold, or holds in another form.
    pub warnings: Vec<String>,
}

/// Why nothing was converted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ConvertError {
    /// Something would be lost or wrong, or the format is unknown.
    Refused(LoadError),
    /// Reasoning was asked for, and the budget ran out.
    Undecided(Interrupt),
}

impl From<Interrupt> for ConvertError {
    fn from(interrupt: Interrupt) -> Self {
        Self::Undecided(interrupt)
    }
}

fn refusal(file: &FileId, reason: &str) -> ConvertError {
    ConvertError::Refused(LoadError::new(file, format!("nothing was written, since {reason}")))
}

/// What is done to an ontology on its way to the new file, in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Steps {
    pub merges: bool,
    /// The hierarchy of concepts.
    pub infers: bool,
    /// With `infers`: the hierarchies of roles and attributes, and the facts about individuals.
    pub infers_all: bool,
    pub marks_inferred: bool,
    pub relaxes: bool,
    pub reduces: bool,
}

/// An ontology on its way to a file.
struct Draft {
    document: Document,
    /// The snapshot's, and those that the steps brought.
    names: Names,
    warnings: Vec<String>,
}

impl Session {
    /// The text for a file at `output`, in the format that its extension names. Writes nothing.
    pub fn convert(&mut self, output: &Path, adds_inferred: bool) -> Result<Converted, ConvertError> {
        self.release(Steps { infers: adds_inferred, ..Steps::default() }, &Destination::at(output))
    }

    /// As [`Self::convert`], with any of the steps.
    #[doc(hidden)]
    pub fn release(&mut self, steps: Steps, destination: &Destination) -> Result<Converted, ConvertError> {
        destination.check()?;
        if steps.merges || steps.infers_all || steps.reduces {
            self.snapshot.require_imports()?;
        }
        // Every inclusion follows for an unsatisfiable concept, so reducing asks for coherence too.
        let taxonomy = (steps.infers || steps.reduces).then(|| inferred::coherent_taxonomy(self)).transpose()?;
        let taxonomy = taxonomy.filter(|_| steps.infers);
        let mut inferred = taxonomy.as_ref().map_or(Vec::new(), |it| inferred::hierarchy(self, Kind::Concept, it));

        let only_adds = steps == Steps { infers: steps.infers, ..Steps::default() } && destination.is_plain();
        if let Some(source) = self.snapshot.own_document().filter(|_| only_adds && is_dl(&destination.path)) {
            let text = imports::moved(&self.snapshot, source, &destination.path);
            let text = text + &inferred::appendix(&self.snapshot, source, &inferred);
            return Ok(Converted { text, warnings: Vec::new() });
        }

        let mut draft = match steps.merges {
            true => Draft::of_closure(&self.snapshot, &destination.path)?,
            false => Draft::of_file(&self.snapshot, &destination.path)?,
        };
        if let Some(taxonomy) = taxonomy.as_ref().filter(|_| steps.infers_all) {
            inferred.extend(inferred::property_hierarchies(self)?);
            inferred.extend(facts::unstated(self, taxonomy)?);
        }
        draft.add_inferred(inferred, steps.marks_inferred);
        if steps.relaxes {
            draft.relax();
        }
        // Before reducing, which may drop the only axiom that has a name.
        draft.document.declare_missing(&draft.names, |entity| self.snapshot.is_declared(entity));
        if steps.reduces {
            draft.reduce(self, steps.merges, taxonomy.as_ref())?;
        }
        draft.write(&self.snapshot, destination)
    }
}

impl Snapshot {
    /// What this file states, and the names that go with it.
    pub(crate) fn stated_document(&self) -> Result<(Document, Names), ConvertError> {
        Draft::of_file(self, Path::new("")).map(|draft| (draft.document, draft.names))
    }
}

impl Draft {
    /// This file of the snapshot, for a new one at `output`. Its imports stay imports.
    fn of_file(snapshot: &Snapshot, output: &Path) -> Result<Self, ConvertError> {
        let mut draft = Self::read(snapshot, snapshot.names().clone(), output)?;
        if let Some(source) = snapshot.own_document() {
            draft.document.header.imports = match is_dl(output) {
                true => imports::as_written(snapshot, source),
                false => imports::as_iris(snapshot, source, &mut draft.warnings),
            };
        }
        draft.spell_out_unique_names(snapshot);
        Ok(draft)
    }

    /// The imports of a `.dl` file are left to the caller.
    fn read(snapshot: &Snapshot, mut names: Names, output: &Path) -> Result<Self, ConvertError> {
        let mut warnings = Vec::new();
        let document = match snapshot.own_document() {
            None => snapshot.own_source().to_owl().unwrap_or_default(),
            Some(source) => {
                if is_dl(output) {
                    warnings.push("the .dl text is written afresh, without its `#` comments".to_owned());
                }
                from_dl::document(snapshot, source, &mut names, &mut warnings)?
            }
        };
        Ok(Self { document, names, warnings })
    }

    /// OWL has no unique name assumption, so the individuals that it covers are listed.
    fn spell_out_unique_names(&mut self, snapshot: &Snapshot) {
        let Self { document, names, warnings } = self;
        let (assumption, count) = (dlsp_owl::Statement::from(Axiom::UniqueNames).content, document.statements.len());
        document.statements.retain(|statement| statement.content != assumption);
        if document.statements.len() == count {
            return;
        }
        let named = snapshot.entities().filter(|it| it.kind == Kind::Individual && !is_anonymous(names.iri(it.name)));
        let mut individuals: Vec<_> = named.map(|entity| Individual::Named(entity.name)).collect();
        individuals.order_by_key(|individual| names.iri(individual.name()));
        warnings.push("OWL has no `unique names`, so the present individuals are stated to differ".to_owned());
        if individuals.len() > 1 {
            document.statements.push(Axiom::DifferentIndividuals(individuals.into()).into());
        }
    }
}

/// The declaration or logical axiom that a statement makes, if it is one.
fn axiom_of(statement: &dlsp_owl::Statement) -> Option<&Axiom> {
    if let dlsp_owl::Content::Axiom(axiom) = &statement.content { Some(axiom) } else { None }
}
