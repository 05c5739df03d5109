//! Equivalent names in an order that edits cannot change.
//!
//! A taxonomy's leader is the name that was typed first. A finding about it would stand elsewhere in the editor than in
//! the command, which reads the file from the top.

use dlsp_reasoner::{Name, Names, Order, Taxonomy, vocabulary};

/// The name with its equivalents: `⊤` first, and then by IRI.
pub(super) fn sorted(name: Name, taxonomy: &Taxonomy, names: &Names) -> Vec<Name> {
    let mut group = taxonomy.group(name).to_vec();
    group.order_by_key(|&member| rank(member, names));
    group
}

/// The equivalent that findings speak of.
pub(super) fn representative(name: Name, taxonomy: &Taxonomy, names: &Names) -> Name {
    taxonomy.group(name).iter().copied().min_by_key(|&member| rank(member, names)).unwrap_or(name)
}

fn rank(name: Name, names: &Names) -> (bool, &str) {
    (name != vocabulary::THING, names.iri(name))
}
