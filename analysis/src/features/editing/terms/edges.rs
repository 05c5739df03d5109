//! The edges of a tree: those of a taxonomy, or those that the axioms state.

use dlsp_reasoner::{Axiom, Concept, Kind, Name, Order, Taxonomy, vocabulary};
use rustc_hash::FxHashMap;

use crate::ontology::snapshot::Snapshot;
use crate::source::resolve::is_anonymous;

pub(super) type Links = FxHashMap<Name, Vec<Name>>;

pub(super) enum Edges<'a> {
    Inferred(&'a Taxonomy),
    Listed { parents: Links, children: Links },
}

impl Edges<'_> {
    pub(super) fn listed(parents: Links) -> Self {
        let mut children = Links::default();
        for (&child, above) in &parents {
            above.iter().for_each(|&parent| children.entry(parent).or_default().push(child));
        }
        Self::Listed { parents, children }
    }

    pub(super) fn stated(snapshot: &Snapshot, kind: Kind, top: Name) -> Self {
        let is_term = |name| !vocabulary::is_built_in(name) && !is_anonymous(snapshot.names().iri(name));
        let mut terms: Vec<_> =
            snapshot.entities().filter(|it| it.kind == kind && is_term(it.name)).map(|it| it.name).collect();
        let mut parents: Links = terms.iter().map(|&name| (name, Vec::new())).collect();
        for axiom in snapshot.statements().flat_map(|(_, meaning)| meaning.axioms()) {
            for_each_stated_edge(axiom, kind, |child, parent| {
                let is_edge = is_term(parent) && (child != parent || kind == Kind::Individual);
                parents.get_mut(&child).into_iter().filter(|_| is_edge).for_each(|above| above.push(parent));
            });
        }
        for above in parents.values_mut() {
            above.sort_unstable();
            above.dedup();
            above.extend(above.is_empty().then_some(top));
        }
        if kind != Kind::Individual {
            terms.order_by_key(|&name| snapshot.names().iri(name));
            root_cycles(&terms, &mut parents, top);
        }
        Self::listed(parents)
    }
}

/// Puts one member under the top of each cycle that following first parents ends in, so that every term is in the tree.
fn root_cycles(terms: &[Name], parents: &mut Links, top: Name) {
    let mut walks = FxHashMap::default();
    for (walk, &start) in terms.iter().enumerate() {
        let mut next = start;
        while let Some(above) = parents.get_mut(&next) {
            if let Some(&earlier) = walks.get(&next) {
                above.extend((earlier == walk).then_some(top));
                break;
            }
            walks.insert(next, walk);
            next = above[0];
        }
    }
}

/// Gives each term that an axiom puts right under a name, with that name.
pub(super) fn for_each_stated_edge(axiom: &Axiom, kind: Kind, mut visit: impl FnMut(Name, Name)) {
    let mut under = |child: Option<Name>, above: &Concept| {
        above.conjuncts().filter_map(|it| child.zip(it.as_name())).for_each(|(child, parent)| visit(child, parent));
    };
    match (kind, axiom) {
        (Kind::Concept, Axiom::SubConcept(sub, sup)) => under(sub.as_name(), sup),
        (Kind::Concept, Axiom::EquivalentConcepts(sides)) => {
            for definition in sides.iter().filter(|side| side.as_name().is_none()) {
                sides.iter().for_each(|side| under(side.as_name(), definition));
            }
        }
        (Kind::Concept, Axiom::Partition(whole, parts)) => {
            parts.iter().for_each(|part| under(part.as_name(), &Concept::Named(*whole)));
        }
        (Kind::Individual, Axiom::ConceptAssertion(concept, member)) => under(Some(member.name()), concept),
        (Kind::Role, Axiom::SubRole(sub, sup)) if sub.is_inverse == sup.is_inverse => visit(sub.name, sup.name),
        (Kind::Attribute, Axiom::SubAttribute(sub, sup)) => visit(*sub, *sup),
        _ => {}
    }
}

/// The names that an axiom calls equivalent.
pub(super) fn stated_equivalents(axiom: &Axiom, kind: Kind) -> Vec<Name> {
    match (kind, axiom) {
        (Kind::Concept, Axiom::EquivalentConcepts(sides)) => sides.iter().filter_map(Concept::as_name).collect(),
        (Kind::Role, Axiom::EquivalentRoles(roles)) => {
            roles.iter().filter(|role| !role.is_inverse).map(|role| role.name).collect()
        }
        (Kind::Attribute, Axiom::EquivalentAttributes(attributes)) => attributes.to_vec(),
        _ => Vec::new(),
    }
}
