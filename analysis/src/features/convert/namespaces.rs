//! Short prefixes for the namespaces that a document uses.

use std::collections::BTreeMap;

use dlsp_owl::Document;
use dlsp_reasoner::{Kind, Names, Order};
use dlsp_syntax::spell;
use rustc_hash::FxHashSet;

use crate::source::resolve::{CUSTOMARY, PREDECLARED, invent_prefix, split_iri};

/// With this many, no more are invented.
const MOST_PREFIXES: usize = 200;

/// The document's own prefixes that are in use, and new ones for the namespaces of its other entities. If the default
/// prefix is free, it goes to the namespace with the most entities, unless that has a prefix already.
pub(super) fn choose(document: &Document, names: &Names) -> Vec<(String, String)> {
    let mut own: Vec<_> = document.header.prefixes.iter().filter(|(prefix, iri)| is_usable(prefix, iri)).collect();
    own.order_by_key(|(prefix, _)| (prefix.len(), prefix));
    let own: BTreeMap<&str, &str> =
        own.into_iter().rev().map(|(prefix, iri)| (iri.as_str(), prefix.as_str())).collect();

    let (mut seen, mut counts) = (FxHashSet::default(), BTreeMap::<&str, usize>::new());
    let mut of_properties = FxHashSet::default();
    document.for_each_entity(&mut |entity| {
        if seen.insert(entity.name) {
            let iri = names.iri(entity.name);
            // OBO tools declare a prefix for each `…/GO_`.
            let by_underscore = iri.rfind('_').map(|at| &iri[..=at]).filter(|it| own.contains_key(it));
            let namespace = by_underscore.unwrap_or(split_iri(iri).0);
            *counts.entry(namespace).or_default() += 1;
            of_properties
                .extend((entity.kind != Kind::Concept && entity.kind != Kind::Individual).then_some(namespace));
        }
    });
    let mut used: Vec<_> = counts.into_iter().filter(|(iri, _)| is_usable("", iri) && *iri != "_:").collect();
    used.order_by_key(|&(iri, count)| (!own.contains_key(iri), std::cmp::Reverse(count)));
    let most = used.iter().map(|&(_, count)| count).max();

    let mut chosen = BTreeMap::new();
    for (namespace, count) in used {
        let customary = CUSTOMARY.iter().find(|(_, iri)| *iri == namespace).map(|(prefix, _)| *prefix);
        let stem = match own.get(namespace).copied().or(customary) {
            Some(prefix) => prefix.to_owned(),
            None if Some(count) == most && !chosen.contains_key("") => String::new(),
            None if count == 1 && !of_properties.contains(namespace) || chosen.len() >= MOST_PREFIXES => continue,
            None => invent_prefix(namespace),
        };
        let numbered = (2..).map(|number| format!("{}{number}", if stem.is_empty() { "ns" } else { &stem }));
        let is_free = |prefix: &String| !chosen.contains_key(prefix) && is_usable(prefix, namespace);
        let prefix = [stem.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        chosen.insert(prefix, namespace.to_owned());
    }
    chosen.into_iter().collect()
}

fn is_usable(prefix: &str, namespace: &str) -> bool {
    let is_standard = PREDECLARED.iter().any(|&(own, iri)| own == prefix || iri == namespace);
    let is_absolute = namespace.contains(':') && namespace.len() <= crate::limits::MAX_NAMESPACE_LENGTH;
    (prefix.is_empty() || spell::is_prefix(prefix)) && is_absolute && !is_standard
}
