//! What the writer looks up about each name: its identifier, its label and its stanza.

use std::cell::RefCell;

use dlsp_reasoner::{Kind, Name, Names, Order, vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};

use super::header;
use crate::obo::annotations::tag_of;
use crate::obo::clauses;
use crate::obo::identifiers::{BARE_PROPERTIES, FOUNDRY, Identifiers, is_word, naming_reference};
use crate::obo::phrases::language_rank;
use crate::prefixes::STANDARD;
use crate::term::kinds::built_in_kind;
use crate::{Content, Document, Value};

/// A name with several kinds gets one stanza, for the first of these.
const KINDS: [Kind; 5] = [Kind::Concept, Kind::Role, Kind::AnnotationProperty, Kind::Attribute, Kind::Individual];

#[derive(Default)]
struct Entry<'a> {
    /// By their position in [`KINDS`].
    kinds: [bool; 5],
    /// The values of `oboInOwl:shorthand`, then those of `oboInOwl:id`.
    ids: Vec<&'a str>,
    /// With its [rank](language_rank).
    label: Option<(u8, &'a str)>,
    references: Vec<&'a str>,
    is_metadata: bool,
}

pub(super) struct Catalogue<'a> {
    names: &'a Names,
    /// Those that the header gives.
    pub(super) identifiers: Identifiers,
    entries: FxHashMap<Name, Entry<'a>>,
    /// Whether it has the annotations that reading OBO leaves. Its spellings and its stanzas are then kept.
    pub(super) is_from_obo: bool,
    /// The prefixes with an `idspace`.
    declared: FxHashSet<&'a str>,
    /// Each with its relation, and the cross-reference that gives the IRI of that.
    shorthands: FxHashMap<&'a str, (Name, &'a str)>,
    ids: RefCell<FxHashMap<Name, Option<String>>>,
}

impl<'a> Catalogue<'a> {
    pub(super) fn new(document: &'a Document, names: &'a Names) -> Self {
        let mut entries = FxHashMap::<_, Entry>::default();
        document.for_each_entity(&mut |entity| {
            if let Some(at) = KINDS.iter().position(|&kind| kind == entity.kind) {
                entries.entry(entity.name).or_default().kinds[at] = true;
            }
        });
        for statement in &document.statements {
            if let Content::Annotation { subject, property, value: value @ Value::Literal(literal) } =
                &statement.content
            {
                let (entry, text) = (entries.entry(*subject).or_default(), &*literal.lexical);
                match tag_of(names.iri(*property)) {
                    Some("shorthand") => entry.ids.insert(0, text),
                    Some("id") => entry.ids.push(text),
                    Some("xref") => entry.references.push(text),
                    Some("is_metadata_tag") => entry.is_metadata |= text == "true",
                    Some("name") if entry.label.is_none_or(|(rank, _)| language_rank(value) < rank) => {
                        entry.label = Some((language_rank(value), text));
                    }
                    _ => {}
                }
            }
        }
        let spaces: Vec<_> = header::values(document, "idspace", names).collect();
        let lines = spaces.iter().map(|space| format!("idspace: {space}\n"));
        let text: String = lines.chain(header::ontology(document).map(|name| format!("ontology: {name}"))).collect();
        let identifiers = Identifiers::new(&clauses::stanza(&text, 0).unwrap_or_default().0, &[]);
        let is_from_obo = entries.values().any(|entry| !entry.ids.is_empty());
        let declared = spaces.iter().filter_map(|space| space.split(' ').next()).collect();
        let (shorthands, ids) = Default::default();
        let mut catalogue = Self { names, identifiers, entries, is_from_obo, declared, shorthands, ids };
        catalogue.shorthands = catalogue.find_shorthands();
        catalogue
    }

    fn find_shorthands(&self) -> FxHashMap<&'a str, (Name, &'a str)> {
        let relations = self.entries.iter().filter(|(name, _)| self.is_relation(**name));
        let found = relations.filter_map(|(&name, entry)| {
            let short = *entry.ids.iter().find(|id| is_word(id) && !id.contains(':'))?;
            let is_own = |id: &&str| is_word(id) && self.identifiers.iri(id) == self.names.iri(name);
            let references = entry.references.iter().copied();
            Some((short, (name, naming_reference(references.clone().filter(is_own).chain(references)).filter(is_own)?)))
        });
        let mut found: Vec<_> = found.collect();
        // Of two that claim one word, the same must always get it.
        found.order_by_key(|&(_, (_, long))| long);
        found.into_iter().collect()
    }

    /// The kind of its stanza. Instances and relations with data get one only if they had one, since the OWL API reads
    /// neither.
    pub(super) fn kind(&self, name: Name) -> Option<Kind> {
        let entry = self.entries.get(&name).filter(|_| built_in_kind(name, self.names).is_none())?;
        let kinds = KINDS.into_iter().zip(entry.kinds).filter_map(|(kind, has)| has.then_some(kind));
        kinds.into_iter().find(|kind| match kind {
            Kind::Concept | Kind::Role => true,
            Kind::AnnotationProperty => entry.is_metadata,
            _ => self.has_id(name),
        })
    }

    fn is_relation(&self, name: Name) -> bool {
        matches!(self.kind(name), Some(Kind::Role | Kind::Attribute | Kind::AnnotationProperty))
    }

    pub(super) fn has_id(&self, name: Name) -> bool {
        self.entries.get(&name).is_some_and(|entry| !entry.ids.is_empty())
    }

    pub(super) fn label(&self, name: Name) -> Option<&'a str> {
        self.kind(name).and(self.entries.get(&name)?.label).map(|(_, text)| text)
    }

    /// The cross-reference that a shorthand stands for, where sorting would not put it first.
    pub(super) fn naming_reference(&self, id: &str) -> Option<&'a str> {
        let &(name, long) = self.shorthands.get(id)?;
        let mut references = self.entries[&name].references.clone();
        references.order_by_key(|it| it.to_lowercase());
        (naming_reference(references.into_iter()) != Some(long)).then_some(long)
    }

    pub(super) fn id(&self, name: Name) -> Option<String> {
        self.ids.borrow_mut().entry(name).or_insert_with(|| self.spell(name)).clone()
    }

    fn spell(&self, name: Name) -> Option<String> {
        let is_in_owl_2 = vocabulary::is_built_in(name) && !vocabulary::is_extra_datatype(name);
        match built_in_kind(name, self.names) {
            Some(Kind::Concept | Kind::Role | Kind::Attribute) => return None,
            // The OWL API 5.1 refuses a clause with a datatype outside OWL 2, such as `xsd:date`.
            Some(Kind::Datatype) if !is_in_owl_2 && !self.is_from_obo => return None,
            _ => {}
        }
        let (iri, entry) = (self.names.iri(name), self.entries.get(&name));
        let has_long_id =
            self.is_relation(name) && entry.is_some_and(|it| it.references.iter().any(|id| id.contains(':')));
        let fits = |id: &str| match self.shorthands.get(id) {
            Some(&(relation, _)) => relation == name,
            None => is_word(id) && self.identifiers.iri(id) == iri && (id.contains(':') || !has_long_id),
        };
        let own = entry.into_iter().flat_map(|entry| entry.ids.iter().copied());
        let bare = iri.strip_prefix(vocabulary::RDFS).filter(|it| self.is_from_obo && BARE_PROPERTIES.contains(it));
        let usual = self.identifiers.id(iri).filter(|id| self.is_understood(id));
        own.chain(bare).chain(usual.as_deref()).chain([iri]).find(|id| fits(id)).map(str::to_owned)
    }

    /// Whether other tools read the identifier as we do. The OWL API 5.1 knows no prefix but those of the Foundry,
    /// though it writes `owl:`, takes every ontology for one of the Foundry, and encodes unusual characters.
    fn is_understood(&self, id: &str) -> bool {
        let (local_namespace, spaces) = self.identifiers.spaces();
        let is_plain = |local: &str| local.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte));
        match id.split_once(':') {
            Some((prefix, _)) if spaces.contains_key(prefix) => {
                self.declared.contains(prefix) || self.is_from_obo && STANDARD.iter().any(|(own, _)| *own == prefix)
            }
            _ if self.is_from_obo => true,
            Some((_, local)) => is_plain(local),
            None => is_plain(id) && local_namespace.starts_with(FOUNDRY),
        }
    }
}
