//! The prefixes of one file: from a written name to its IRI, and back.

use std::collections::BTreeMap;

use dlsp_reasoner::vocabulary;
use dlsp_syntax::ast::{NameForm, StatementKind};
use dlsp_syntax::{Document, Statement, spell};

/// The namespace of files that declare none, so that they can import each other.
pub(crate) const DEFAULT_NAMESPACE: &str = "urn:dl:";

pub(crate) const OBO: &str = "http://purl.obolibrary.org/obo/";

/// The prefixes that these namespaces go by everywhere.
pub(crate) const CUSTOMARY: [(&str, &str); 8] = [
    ("obo", OBO),
    ("oboInOwl", "http://www.geneontology.org/formats/oboInOwl#"),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("schema", "http://schema.org/"),
];

pub(crate) const PREDECLARED: [(&str, &str); 4] =
    [("owl", vocabulary::OWL), ("rdf", vocabulary::RDF), ("rdfs", vocabulary::RDFS), ("xsd", vocabulary::XSD)];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scope {
    default: String,
    namespaces: BTreeMap<String, String>,
    /// Ends the label of each anonymous individual, so that two files do not share one by accident.
    anonymous_suffix: String,
}

impl Scope {
    /// Of two declarations of one prefix, the first holds.
    fn new(declared: impl Iterator<Item = (String, String)>, fallback: &str, anonymous_suffix: &str) -> Self {
        let mut namespaces = BTreeMap::new();
        let usable = declared.filter(|(_, namespace)| namespace.len() <= crate::limits::MAX_NAMESPACE_LENGTH);
        for (prefix, namespace) in usable.chain(PREDECLARED.map(|(prefix, iri)| (prefix.into(), iri.into()))) {
            namespaces.entry(prefix).or_insert(namespace);
        }
        let default = namespaces.remove("").unwrap_or_else(|| fallback.into());
        Self { default, namespaces, anonymous_suffix: anonymous_suffix.into() }
    }

    pub(crate) fn of_document(document: &Document, anonymous_suffix: &str) -> Self {
        let declared = document.headers().filter_map(|statement| match statement.kind() {
            StatementKind::Prefix { prefix, iri } => Some((prefix.into_owned(), iri.into_owned())),
            _ => None,
        });
        Self::new(declared, DEFAULT_NAMESPACE, anonymous_suffix)
    }

    /// An OWL file without a default prefix gets the one that tools derive from the ontology's IRI.
    pub(crate) fn of_header(header: &dlsp_owl::Header, anonymous_suffix: &str) -> Self {
        let fallback = match header.iri.as_deref() {
            Some(iri) if iri.ends_with(['#', '/']) => iri.to_owned(),
            Some(iri) => format!("{iri}#"),
            None => DEFAULT_NAMESPACE.to_owned(),
        };
        Self::new(header.prefixes.iter().cloned(), &fallback, anonymous_suffix)
    }

    pub(crate) fn namespace(&self, prefix: &str) -> Option<&str> {
        if prefix.is_empty() { Some(&self.default) } else { self.namespaces.get(prefix).map(String::as_str) }
    }

    /// Each prefix with its namespace, the empty one first.
    pub(crate) fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        let named = self.namespaces.iter().map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()));
        std::iter::once(("", self.default.as_str())).chain(named)
    }

    /// The IRI that a name stands for, built in `buffer`. None for a label or an undeclared prefix.
    pub(crate) fn expand<'a>(&self, form: &'a NameForm<'_>, buffer: &'a mut String) -> Option<&'a str> {
        let parts = match form {
            NameForm::Iri(iri) => return Some(iri),
            NameForm::Label(_) => return None,
            NameForm::Local(local) => [&self.default, &**local, ""],
            NameForm::Prefixed { prefix, local } => [self.namespace(prefix)?, local, ""],
            NameForm::Anonymous(label) => ["_:", label, &self.anonymous_suffix],
        };
        buffer.clear();
        buffer.extend(parts);
        Some(buffer)
    }

    /// The shortest text that stands for an IRI.
    pub(crate) fn abbreviate(&self, iri: &str) -> String {
        if let Some(label) = iri.strip_prefix("_:") {
            return spell::anonymous(label.strip_suffix(&self.anonymous_suffix).unwrap_or(label));
        }
        let spellings = self.prefixes().filter_map(|(prefix, namespace)| {
            spell::prefixed(prefix, iri.strip_prefix(namespace).filter(|local| !local.is_empty())?)
        });
        spellings.min_by_key(String::len).unwrap_or_else(|| spell::iri(iri))
    }
}

/// An IRI as its namespace and the local name after it.
pub(crate) fn split_iri(iri: &str) -> (&str, &str) {
    iri.split_at(iri.rfind(['#', '/', ':']).map_or(0, |at| at + 1))
}

/// Whether an IRI, or a name as written, is that of an anonymous individual. Such a one belongs to its file.
pub(crate) fn is_anonymous(iri: &str) -> bool {
    iri.starts_with("_:")
}

/// The IRI of an OBO id such as `ENVO:00000020`, for a prefix that the file does not declare.
pub(crate) fn obo_iri(form: &NameForm<'_>) -> Option<String> {
    let NameForm::Prefixed { prefix, local } = form else { return None };
    local.starts_with(|it: char| it.is_ascii_digit()).then(|| format!("{OBO}{prefix}_{local}"))
}

/// The id, such as `ENVO:00000020`, of a term with an OBO IRI.
pub(crate) fn obo_id(iri: &str) -> Option<String> {
    let (space, id) = iri.strip_prefix(OBO)?.rsplit_once('_')?;
    (!space.contains(['/', '#'])).then(|| format!("{space}:{id}"))
}

/// Whether a statement asks and says nothing.
pub(crate) fn is_question(statement: Statement<'_>) -> bool {
    use StatementKind::{Ask, AskAbout, Expect, Forbid};
    matches!(statement.kind(), Ask(_) | AskAbout(_) | Expect(_) | Forbid(_))
        || statement.clause().is_some_and(|clause| clause.purpose != dlsp_syntax::ast::Purpose::Rule)
}

/// The last word of the namespace that says something, such as `pizza` for `http://example.org/pizza.owl#`.
pub(crate) fn invent_prefix(namespace: &str) -> String {
    const LONGEST: usize = 10;
    const DULL: [&str; 10] = ["owl", "rdf", "xml", "ttl", "www", "org", "com", "net", "ontology", "ontologies"];
    let words = namespace
        .rsplit(['/', '#', ':', '.'])
        .map(|word| word.chars().filter(char::is_ascii_alphanumeric).take(LONGEST).collect::<String>().to_lowercase());
    let mut telling = words.filter(|word| word.starts_with(char::is_alphabetic) && !DULL.contains(&word.as_str()));
    telling.next().unwrap_or_else(|| "ns".to_owned())
}
