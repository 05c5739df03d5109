//! The IRIs that OBO identifiers stand for.

use dlsp_reasoner::{Kind, vocabulary};
use rustc_hash::FxHashMap;

use super::clauses::{Part, Stanza, is_true};
use crate::scope::differing;

pub(super) const FOUNDRY: &str = "http://purl.obolibrary.org/obo/";
pub(super) const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

/// The properties of RDFS that files name without a prefix.
pub(super) const BARE_PROPERTIES: [&str; 2] = ["seeAlso", "isDefinedBy"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Identifiers {
    /// Where the identifiers without a prefix live.
    local_namespace: String,
    /// Each prefix with its namespace.
    spaces: FxHashMap<String, String>,
    /// The `namespace` of the stanzas that have none.
    pub(crate) default_namespace: Option<String>,
    /// A relation such as `part_of` goes by the identifier that it cross-references.
    shorthands: FxHashMap<String, String>,
    /// By IRI, since a clause may name a relation either way.
    relations: FxHashMap<String, Relation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Relation {
    kind: Kind,
    is_class_level: bool,
}

/// Of the cross-references of a relation without a prefix, the one that gives its IRI.
pub(super) fn naming_reference<T: AsRef<str>>(references: impl Iterator<Item = T>) -> Option<T> {
    let is_preferred = |id: &str| id.starts_with("BFO:") || id.starts_with("RO:");
    references.filter(|it| it.as_ref().contains(':')).min_by_key(|it| !is_preferred(it.as_ref()))
}

impl Identifiers {
    /// `stanzas` are those that [tell of relations](Stanza::tells_of_relations).
    pub(super) fn new(header: &Stanza, stanzas: &[Stanza]) -> Self {
        let ontology = header.value("ontology").unwrap_or_else(|| "TEMP".to_owned());
        let local_namespace = format!("{}{ontology}#", if ontology.contains(':') { "" } else { FOUNDRY });
        let standard = [("obo", FOUNDRY), ("oboInOwl", OBO_IN_OWL)].into_iter().chain(crate::prefixes::STANDARD);
        let spaces = standard.map(|(prefix, namespace)| (prefix.to_owned(), namespace.to_owned())).collect();
        let default_namespace = header.value("default-namespace");
        let mut identifiers = Self { local_namespace, spaces, default_namespace, ..Self::default() };
        for clause in header.all("idspace") {
            if let [Part::Word(prefix), Part::Word(namespace), ..] = &clause.parts()[..] {
                identifiers.spaces.insert(prefix.clone(), namespace.clone());
            }
        }
        let typedefs = stanzas.iter().filter(|it| it.kind == "Typedef").filter_map(|it| Some((it.value("id")?, it)));
        for (id, typedef) in typedefs.clone().filter(|(id, _)| !id.contains(':')) {
            let long = naming_reference(typedef.all("xref").map(|clause| clause.reference().0));
            identifiers.shorthands.extend(long.map(|long| (id, long)));
        }
        typedefs.for_each(|(id, typedef)| identifiers.define(&id, typedef));
        stanzas.iter().filter(|it| it.kind == "Instance").for_each(|instance| identifiers.learn_from(instance));
        identifiers
    }

    fn define(&mut self, id: &str, typedef: &Stanza) {
        let is_set = |tag| typedef.value(tag).is_some_and(|value| is_true(&value));
        let has_data = typedef.value("range").is_some_and(|range| self.iri(&range).starts_with(vocabulary::XSD));
        let relation = self.relation(id);
        relation.is_class_level |= is_set("is_class_level");
        if is_set("is_metadata_tag") {
            relation.kind = Kind::AnnotationProperty;
        } else if has_data && relation.kind == Kind::Role {
            relation.kind = Kind::Attribute;
        }
    }

    /// OBO has one stanza for both kinds of logical property, so the values of instances tell them apart.
    fn learn_from(&mut self, instance: &Stanza) {
        for clause in &instance.clauses {
            match (clause.tag, &clause.parts()[..]) {
                ("relationship", [Part::Word(id), Part::Word(_)]) => _ = self.relation(id),
                ("property_value", [Part::Word(id), Part::Quoted(_), ..] | [Part::Word(id), _, _])
                    if self.kind(id) == Some(Kind::Role) =>
                {
                    self.relation(id).kind = Kind::Attribute;
                }
                _ => {}
            }
        }
    }

    fn relation(&mut self, id: &str) -> &mut Relation {
        self.relations.entry(self.iri(id)).or_insert(Relation { kind: Kind::Role, is_class_level: false })
    }

    pub(super) fn iri(&self, id: &str) -> String {
        let id = self.shorthands.get(id).map_or(id, String::as_str).replace(' ', "%20");
        match id.split_once(':') {
            Some(("http" | "https" | "ftp" | "urn" | "file" | "mailto", _)) => id,
            Some((prefix, local)) if let Some(namespace) = self.spaces.get(prefix) => [namespace, local].concat(),
            Some((prefix, local)) if local.contains('_') => format!("{FOUNDRY}{prefix}#_{local}"),
            Some((prefix, local)) => format!("{FOUNDRY}{prefix}_{local}"),
            None if BARE_PROPERTIES.contains(&&*id) => [vocabulary::RDFS, &id].concat(),
            None => [&*self.local_namespace, &id].concat(),
        }
    }

    /// The usual identifier of those that stand for an IRI.
    pub(super) fn id(&self, iri: &str) -> Option<String> {
        // In `has_rank_of`, no underscore stands for a colon.
        let is_plausible = |&(prefix, local): &(&str, &str)| {
            !prefix.contains(['/', '#']) && (!prefix.contains('_') || local.bytes().all(|it| it.is_ascii_digit()))
        };
        let spaces = self.spaces.iter().filter_map(|(prefix, space)| Some((&**prefix, iri.strip_prefix(space)?)));
        let declared = spaces.min_by_key(|&(prefix, local)| (local.len(), prefix));
        let prefixed = [declared.filter(|&(prefix, _)| prefix != "obo"), split_foundry(iri).filter(is_plausible)];
        let prefixed = prefixed.into_iter().flatten().map(|(prefix, local)| format!("{prefix}:{local}"));
        let ids =
            iri.strip_prefix(&self.local_namespace).map(Into::into).into_iter().chain(prefixed).chain([iri.into()]);
        let id = ids.into_iter().find(|id: &String| is_word(id) && self.iri(id) == iri)?;
        Some(
            self.shorthands.iter().filter(|(_, long)| **long == id).map(|(short, _)| short.clone()).min().unwrap_or(id),
        )
    }

    pub(super) fn is_shorthand(&self, id: &str) -> bool {
        self.shorthands.contains_key(id)
    }

    /// None for a relation that only other files can define.
    pub(super) fn kind(&self, relation: &str) -> Option<Kind> {
        self.relations.get(&self.iri(relation)).map(|it| it.kind)
    }

    pub(super) fn is_class_level(&self, relation: &str) -> bool {
        self.relations.get(&self.iri(relation)).is_some_and(|it| it.is_class_level)
    }

    /// The namespace of identifiers without a prefix, and that of each prefix.
    pub(crate) fn spaces(&self) -> (&str, &FxHashMap<String, String>) {
        (&self.local_namespace, &self.spaces)
    }

    /// A part of each way to name a relation that the two read differently.
    pub(crate) fn differing_relations<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a str> {
        let spellings = differing(&self.relations, &other.relations).flat_map(move |iri| {
            let namespaces = self.spaces.values().chain([&self.local_namespace]).map(String::as_str);
            let locals = namespaces.chain([""]).filter_map(|namespace| iri.strip_prefix(namespace));
            let shorthands = self.shorthands.keys().filter(move |short| self.iri(short) == iri);
            locals.chain(split_foundry(iri).map(|(_, local)| local)).chain(shorthands.map(String::as_str))
        });
        let parts = spellings.map(|it| it.split('%').next().unwrap_or_default());
        differing(&self.shorthands, &other.shorthands).chain(parts)
    }
}

/// The prefix and the local part of an IRI in the namespace of the OBO Foundry.
fn split_foundry(iri: &str) -> Option<(&str, &str)> {
    iri.strip_prefix(FOUNDRY).and_then(|it| it.split_once("#_").or_else(|| it.rsplit_once('_')))
}

/// Whether it can stand as an identifier without escapes.
pub(super) fn is_word(id: &str) -> bool {
    !id.is_empty() && !id.starts_with('[') && !id.contains(|it: char| it.is_whitespace() || "!\"{}\\".contains(it))
}
