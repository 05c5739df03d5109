//! The IRIs that OBO identifiers stand for.

use dlsp_reasoner::vocabulary;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{Part, Stanza, is_true};
use crate::scope::differing;

pub(super) const FOUNDRY: &str = "http://purl.obolibrary.org/obo/";
pub(super) const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Identifiers {
    /// Where the identifiers without a prefix live.
    local_namespace: String,
    /// Each prefix with its namespace.
    spaces: FxHashMap<String, String>,
    /// A relation such as `part_of` goes by the identifier that it cross-references.
    shorthands: FxHashMap<String, String>,
    /// The relations with `is_metadata_tag`.
    annotations: FxHashSet<String>,
    /// The relations with `is_class_level`.
    class_level: FxHashSet<String>,
}

impl Identifiers {
    pub(super) fn new<'t>(header: &Stanza, relations: impl Iterator<Item = Stanza<'t>>) -> Self {
        let ontology = header.value("ontology").unwrap_or_else(|| "TEMP".to_owned());
        let local_namespace = format!("{}{ontology}#", if ontology.contains(':') { "" } else { FOUNDRY });
        let standard = [("obo", FOUNDRY), ("oboInOwl", OBO_IN_OWL)].into_iter().chain(crate::prefixes::STANDARD);
        let spaces = standard.map(|(prefix, namespace)| (prefix.to_owned(), namespace.to_owned())).collect();
        let mut identifiers = Self { local_namespace, spaces, ..Self::default() };
        for clause in header.all("idspace") {
            if let [Part::Word(prefix), Part::Word(namespace), ..] = &clause.parts()[..] {
                identifiers.spaces.insert(prefix.clone(), namespace.clone());
            }
        }
        for relation in relations {
            let Some(id) = relation.value("id") else { continue };
            let references = relation.all("xref").map(|clause| clause.reference().0).filter(|it| it.contains(':'));
            let preferred = references.min_by_key(|it| !it.starts_with("BFO:") && !it.starts_with("RO:"));
            identifiers.shorthands.extend(preferred.filter(|_| !id.contains(':')).map(|it| (id.clone(), it)));
            for (tag, set) in
                [("is_metadata_tag", &mut identifiers.annotations), ("is_class_level", &mut identifiers.class_level)]
            {
                set.extend(relation.value(tag).filter(|value| is_true(value)).map(|_| id.clone()));
            }
        }
        identifiers
    }

    pub(super) fn iri(&self, id: &str) -> String {
        let id = self.shorthands.get(id).map_or(id, String::as_str).replace(' ', "%20");
        match id.split_once(':') {
            Some(("http" | "https" | "ftp" | "urn" | "file" | "mailto", _)) => id,
            Some((prefix, local)) if let Some(namespace) = self.spaces.get(prefix) => [namespace, local].concat(),
            Some((prefix, local)) if local.contains('_') => format!("{FOUNDRY}{prefix}#_{local}"),
            Some((prefix, local)) => format!("{FOUNDRY}{prefix}_{local}"),
            None if ["seeAlso", "isDefinedBy"].contains(&&*id) => [vocabulary::RDFS, &id].concat(),
            None => [&*self.local_namespace, &id].concat(),
        }
    }

    /// The usual identifier of those that stand for an IRI.
    pub(super) fn id(&self, iri: &str) -> Option<String> {
        let foundry = iri.strip_prefix(FOUNDRY).and_then(|it| it.split_once("#_").or_else(|| it.rsplit_once('_')));
        let spaces = self.spaces.iter().filter_map(|(prefix, space)| Some((&**prefix, iri.strip_prefix(space)?)));
        let declared = spaces.min_by_key(|&(prefix, local)| (local.len(), prefix));
        let prefixed =
            [declared.filter(|&(prefix, _)| prefix != "obo"), foundry.filter(|it| !it.0.contains(['/', '#']))];
        let prefixed = prefixed.into_iter().flatten().map(|(prefix, local)| format!("{prefix}:{local}"));
        let ids =
            iri.strip_prefix(&self.local_namespace).map(Into::into).into_iter().chain(prefixed).chain([iri.into()]);
        let is_word =
            |id: &str| !id.is_empty() && !id.contains(|it: char| it.is_whitespace() || "!\"{}\\".contains(it));
        let id = ids.into_iter().find(|id: &String| is_word(id) && self.iri(id) == iri)?;
        Some(
            self.shorthands.iter().filter(|(_, long)| **long == id).map(|(short, _)| short.clone()).min().unwrap_or(id),
        )
    }

    pub(super) fn is_shorthand(&self, id: &str) -> bool {
        self.shorthands.contains_key(id)
    }

    pub(super) fn is_annotation(&self, relation: &str) -> bool {
        self.annotations.contains(relation)
    }

    pub(super) fn is_class_level(&self, relation: &str) -> bool {
        self.class_level.contains(relation)
    }

    /// The namespace of identifiers without a prefix, and that of each prefix.
    pub(crate) fn spaces(&self) -> (&str, &FxHashMap<String, String>) {
        (&self.local_namespace, &self.spaces)
    }

    /// The identifiers of the relations that the two read differently.
    pub(crate) fn differing_relations<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a str> {
        let annotations = self.annotations.symmetric_difference(&other.annotations);
        let flagged = annotations.chain(self.class_level.symmetric_difference(&other.class_level));
        differing(&self.shorthands, &other.shorthands).chain(flagged.map(String::as_str))
    }
}
