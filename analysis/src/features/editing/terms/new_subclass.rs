//! "New subclass": a concept with its label and definition, named and written as the file's other concepts are.

use std::path::Path;

use dlsp_reasoner::{Axiom, Entity, Kind, Literal, Name, vocabulary};

use super::id_ranges::{self, IdRanges};
use super::naming::{Naming, Numbering, local_name_for};
use super::used_ids::UsedIds;
use crate::ontology::snapshot::{Amendment, Snapshot};
use crate::output::phrases::on_one_line;
use crate::output::{FileId, StatementId, TextEdit};
use crate::workspace::Workspace;

const OBO_NAMESPACE: &str = "http://www.geneontology.org/formats/oboInOwl#hasOBONamespace";

/// What the user gives.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TermRequest {
    /// The IRI of a concept.
    pub parent: String,
    pub label: String,
    /// None is written if it is blank.
    pub definition: String,
    /// Whose range of ids to use, where the ontology has several.
    pub owner: Option<String>,
}

/// The edits that add a term.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NewTerm {
    pub iri: String,
    /// Its local name.
    pub id: String,
    pub edits: Vec<TextEdit>,
}

/// Why no term is written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TermRefusal {
    /// The request must name one of these owners of ranges.
    #[error("The ontology has ranges of ids for several people.")]
    Owners(Vec<String>),
    /// A sentence for the user.
    #[error("{0}")]
    Reason(String),
}

fn refuse<T>(reason: impl Into<String>) -> Result<T, TermRefusal> {
    Err(TermRefusal::Reason(reason.into()))
}

impl Workspace {
    /// Adds to the file of the snapshot. For a numbered ontology it reads the files around that one.
    pub fn new_subclass(&self, snapshot: &Snapshot, request: &TermRequest) -> Result<NewTerm, TermRefusal> {
        let is_concept = |&name: &Name| snapshot.has_kind(name, Kind::Concept) && name != vocabulary::NOTHING;
        let Some(parent) = snapshot.names().get(&request.parent).filter(is_concept) else {
            return refuse("Only a concept can have a subclass.");
        };
        let label = on_one_line(request.label.trim());
        if label.is_empty() {
            return refuse("The label is empty.");
        }
        if let Some(bearer) = snapshot.closure.labels().named(&label).next() {
            return refuse(format!("{} has that label already.", snapshot.local_name(bearer)));
        }
        let (naming, siblings) = snapshot.naming();
        let ranges = snapshot.id_ranges(&naming)?;
        let (iri, previous) = match (ranges.as_ref().map(|it| &it.numbering), &naming) {
            (Some(numbering), _) | (None, Naming::Numbers(numbering)) => {
                let number = self.next_number(snapshot, numbering, ranges.as_ref(), request.owner.as_deref())?;
                let numbered =
                    siblings.iter().filter_map(|&it| Some((numbering.number_of(snapshot.names().iri(it))?, it)));
                (numbering.iri(number), numbered.filter(|&(own, _)| own < number).max().map(|(_, name)| name))
            }
            (None, Naming::Words { namespace, separator, is_capitalised }) => {
                let local = local_name_for(&label, separator, *is_capitalised);
                let iri = format!("{namespace}{local}");
                if local.is_empty() {
                    return refuse("The name is made from the label, so that needs a letter or a digit.");
                }
                if snapshot.names().get(&iri).is_some_and(|name| !snapshot.closure.uses(name).is_empty()) {
                    return refuse(format!("The name {local} is in use."));
                }
                (iri, None)
            }
        };
        let mut snapshot = snapshot.clone();
        let name = snapshot.names.intern(&iri);
        let [of_label, of_definition] = snapshot.habits(&siblings);
        let mut notes = vec![(of_label.property, of_label.literal(&label))];
        let definition = Some(request.definition.trim()).filter(|text| !text.is_empty());
        notes.extend(definition.map(|text| (of_definition.property, of_definition.literal(text))));
        let near = snapshot.last_statement_about(previous.unwrap_or(parent));
        // A file with a default namespace gives it to the term unasked, and then it cannot be added.
        let with_namespace = snapshot.obo_namespace(parent).map(|note| [&notes[..], &[note]].concat());
        let mut attempts = with_namespace.iter().chain([&notes]);
        match attempts.find_map(|notes| snapshot.write_subclass(name, parent, notes, near)) {
            Some(edits) => Ok(NewTerm { id: snapshot.local_name(name).to_owned(), iri, edits }),
            None => refuse("The term cannot be written into this file. If it has a syntax error, mend that first."),
        }
    }

    fn next_number(
        &self,
        snapshot: &Snapshot,
        numbering: &Numbering,
        ranges: Option<&IdRanges>,
        owner: Option<&str>,
    ) -> Result<u64, TermRefusal> {
        let used = || UsedIds::find(numbering, &self.snapshots(), snapshot.file().path(), ranges.map(|it| &*it.path));
        let Some(ranges) = ranges else {
            let padded = 10_u64.checked_pow(numbering.digits as u32).filter(|_| numbering.digits > 1);
            let next = used().next_in(1..=padded.map_or(u64::MAX, |limit| limit - 1));
            return next.map_or_else(|| refuse(format!("All ids of {} digits are in use.", numbering.digits)), Ok);
        };
        let owners = ranges.owners();
        let is_meant =
            |it: &&String| owner.map_or(owners.len() == 1, |owner| it.to_lowercase() == owner.to_lowercase());
        let Some(owner) = owners.iter().find(is_meant) else { return Err(TermRefusal::Owners(owners.clone())) };
        let (used, mut own) = (used(), ranges.ranges.iter().filter(|(it, _)| it == owner));
        let next = own.find_map(|(_, range)| used.next_in(range.clone()));
        next.map_or_else(|| refuse(format!("All ids of {owner} in {} are in use.", short_name(&ranges.path))), Ok)
    }
}

fn short_name(path: &Path) -> String {
    FileId::from_path(path).short_name()
}

impl Snapshot {
    /// Those that govern this file: of the series that it uses, or that goes by its name. To pass over a file of ranges
    /// that cannot be read would give out someone else's id, so that is refused.
    fn id_ranges(&self, naming: &Naming) -> Result<Option<IdRanges>, TermRefusal> {
        let own = if let Naming::Numbers(numbering) = naming { Some(&numbering.prefix) } else { None };
        let mut unread = None;
        for path in self.file().path().map(id_ranges::files_near).unwrap_or_default() {
            let name = short_name(&path);
            match IdRanges::read(path) {
                Ok(ranges) if own == Some(&ranges.numbering.prefix) || self.goes_by_name(&ranges.numbering.prefix) => {
                    return Ok(Some(ranges));
                }
                Err(reason) if own.is_some() => {
                    unread = unread.or(Some(format!("{name} cannot be followed: {reason}.")))
                }
                _ => {}
            }
        }
        unread.map_or(Ok(None), refuse)
    }

    /// The last of this file's statements that declare, annotate or define a concept.
    fn last_statement_about(&self, name: Name) -> Option<StatementId> {
        let about = self.occurrences_of(name).into_iter().filter(|it| self.is_own(it.statement));
        about.rev().find(|it| it.is_declaration || self.is_subject(it)).map(|it| it.statement)
    }

    fn obo_namespace(&self, name: Name) -> Option<(Name, Literal)> {
        let property = self.names().get(OBO_NAMESPACE)?;
        let own = self.closure.notes(name).into_iter().filter(|note| note.key.file == self.own_file().number);
        let mut namespaces = own.filter(|note| note.property == property);
        namespaces.next().map(|note| (property, Literal::typed(note.text, vocabulary::STRING)))
    }

    fn write_subclass(
        &self,
        name: Name,
        parent: Name,
        notes: &[(Name, Literal)],
        near: Option<StatementId>,
    ) -> Option<Vec<TextEdit>> {
        let mut amendments = vec![Amendment::axiom(Axiom::Declaration(Entity { kind: Kind::Concept, name }), near)];
        let near = near.filter(|_| !self.own_file().conventions().groups_by_subject);
        amendments.extend(notes.iter().map(|(it, value)| Amendment::annotation(name, *it, value.clone(), near)));
        amendments
            .extend((parent != vocabulary::THING).then(|| Amendment::axiom(Axiom::subsumption(name, parent), near)));
        self.amend(&amendments)
    }
}
