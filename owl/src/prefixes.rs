//! Abbreviating, writing and resolving IRIs.

use dlsp_reasoner::{Order, vocabulary};
use rustc_hash::FxHashMap;

/// What relative IRIs are resolved against in a text that is no file.
pub(crate) const DEFAULT_BASE: &str = "file:///";

/// The prefixes that every format knows without being told.
pub(crate) const STANDARD: [(&str, &str); 5] = [
    ("owl", vocabulary::OWL),
    ("rdf", vocabulary::RDF),
    ("rdfs", vocabulary::RDFS),
    ("xml", "http://www.w3.org/XML/1998/namespace"),
    ("xsd", vocabulary::XSD),
];

/// The standard prefixes, and those of a document that every format can spell.
#[derive(Default)]
pub(crate) struct Prefixes<'a> {
    pub(crate) declared: Vec<(&'a str, &'a str)>,
    by_namespace: FxHashMap<&'a str, &'a str>,
    /// Whether a namespace may end anywhere in an IRI, and not only at its last `#`, `/` or `:`.
    splits_anywhere: bool,
    /// Tells the local names that need no colon in the default namespace.
    can_be_bare: Option<fn(&str) -> bool>,
}

impl<'a> Prefixes<'a> {
    pub(crate) fn new(wanted: &'a [(String, String)]) -> Self {
        let wanted = wanted.iter().map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()));
        let usable = wanted.filter(|(prefix, namespace)| {
            let starts_well =
                prefix.starts_with(|first: char| first.is_ascii_alphabetic()) && !prefix.starts_with("xml");
            // Turtle is read leniently, but a prefixed name must still make a valid IRI.
            let makes_iris = oxiri::Iri::parse(format!("{namespace}a")).is_ok();
            (prefix.is_empty() || starts_well && is_plain(prefix)) && makes_iris
        });
        let mut declared: Vec<_> = STANDARD.into_iter().chain(usable).collect();
        declared.order_by_key(|&(prefix, _)| prefix);
        declared.dedup_by_key(|&mut (prefix, _)| prefix);
        let by_namespace =
            declared.iter().rev().copied().chain(STANDARD).map(|(prefix, namespace)| (namespace, prefix));
        Self { by_namespace: by_namespace.collect(), declared, ..Self::default() }
    }

    /// Just those that a file declares, for writing into it.
    pub(crate) fn of_file<T: AsRef<str> + ?Sized + 'a>(own: impl IntoIterator<Item = (&'a T, &'a T)>) -> Self {
        let mut declared: Vec<_> = own.into_iter().map(|(prefix, iri)| (prefix.as_ref(), iri.as_ref())).collect();
        declared.order_by_key(|&(prefix, _)| (prefix.len(), prefix));
        Self { declared, splits_anywhere: true, ..Self::default() }
    }

    pub(crate) fn with_bare_names(self, can_be_bare: fn(&str) -> bool) -> Self {
        Self { can_be_bare: Some(can_be_bare), ..self }
    }

    /// The prefix and local part, if the IRI can be written that way.
    pub(crate) fn split<'i>(&self, iri: &'i str) -> Option<(&'a str, &'i str)> {
        if self.splits_anywhere {
            let is_name = |local: &str| local.chars().all(|it| it.is_alphanumeric() || matches!(it, '_' | '-'));
            let splits = self.declared.iter().filter_map(|(prefix, it)| Some((*prefix, iri.strip_prefix(it)?)));
            let splits = splits.filter(|(_, local)| !local.is_empty() && !local.starts_with('-') && is_name(local));
            return splits.min_by_key(|(_, local)| local.len());
        }
        let (namespace, local) = iri.split_at(iri.rfind(['#', '/', ':'])? + 1);
        let prefix = self.by_namespace.get(namespace)?;
        (is_plain(local) && !local.starts_with('-')).then_some((prefix, local))
    }

    /// Abbreviates the IRI if it can.
    pub(crate) fn write(&self, iri: &str, out: &mut String) {
        self.write_or(iri, out, write_full);
    }

    /// For a format that has its own way to write a full IRI.
    pub(crate) fn write_or(&self, iri: &str, out: &mut String, write_full: fn(&str, &mut String)) {
        match self.split(iri) {
            Some(("", local)) if self.can_be_bare.is_some_and(|can_be_bare| can_be_bare(local)) => out.push_str(local),
            Some((prefix, local)) => out.extend([prefix, ":", local]),
            None if is_anonymous(iri) => write_anonymous(iri, out),
            None => write_full(iri, out),
        }
    }
}

fn is_plain(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-')
}

/// Percent-encodes the characters that would end the IRI or its line.
pub(crate) fn write_full(iri: &str, out: &mut String) {
    out.push('<');
    for character in iri.chars() {
        match character {
            '<' | '>' | '\0'..='\x1f' => out.push_str(&format!("%{:02X}", character as u32)),
            _ => out.push(character),
        }
    }
    out.push('>');
}

/// Whether an interned name is the label of an anonymous individual, and no IRI.
pub(crate) fn is_anonymous(name: &str) -> bool {
    name.starts_with("_:")
}

/// Spells out each character that some format would not take in a label, so that distinct labels stay distinct.
pub(crate) fn write_anonymous(name: &str, out: &mut String) {
    let label = name.strip_prefix("_:").unwrap_or(name);
    // The empty label is spelled as a character with no code.
    out.push_str(if label.is_empty() { "_:_u_" } else { "_:" });
    for (position, character) in label.char_indices() {
        match character {
            'a'..='z' | 'A'..='Z' | '_' => out.push(character),
            '0'..='9' | '-' if position > 0 => out.push(character),
            _ => out.push_str(&format!("_u{:x}_", character as u32)),
        }
    }
}

pub(crate) fn check_length(namespace: &str) -> Result<(), String> {
    let limit = crate::MAX_NAMESPACE_LENGTH;
    if namespace.len() > limit { Err(format!("a namespace or base is longer than {limit} bytes")) } else { Ok(()) }
}

/// Resolves a relative reference, and takes anything else as it is.
pub(crate) fn resolve<'a>(reference: &'a str, base: &str) -> std::borrow::Cow<'a, str> {
    if has_scheme(reference) {
        reference.into()
    } else if reference.is_empty() || reference.starts_with('#') {
        [base.split('#').next().unwrap_or_default(), reference].concat().into()
    } else {
        oxiri::Iri::parse_unchecked(base).resolve_unchecked(reference).into_inner().into()
    }
}

pub(crate) fn has_scheme(reference: &str) -> bool {
    let end = reference.bytes().find(|byte| !byte.is_ascii_alphanumeric() && !b"+-._".contains(byte));
    end == Some(b':') && reference.starts_with(|first: char| first.is_ascii_alphabetic())
}
