//! The inferred hierarchies as axioms, for a release that is used without a reasoner.

use dlsp_owl::{Annotation, Statement, Value};
use dlsp_reasoner::{Axiom, Concept, Interrupt, Kind, Literal, Name, Role, Taxonomy, vocabulary};
use rustc_hash::FxHashSet;

use super::{ConvertError, Draft, refusal};
use crate::ontology::snapshot::Snapshot;
use crate::reasoning::session::Session;

/// What OBO's tools mark an inferred axiom with.
const IS_INFERRED: &str = "http://www.geneontology.org/formats/oboInOwl#is_inferred";

/// The whole hierarchy of concepts, if each of them is satisfiable.
pub(super) fn coherent_taxonomy(session: &mut Session) -> Result<Taxonomy, ConvertError> {
    let snapshot = &session.snapshot;
    let refuse = |reason: &str| Err(refusal(snapshot.file(), reason));
    if snapshot.is_partial() {
        return refuse("an import is unresolved, and the inferred hierarchy would be incomplete");
    }
    let classification = session.reasoner.classify(&session.budget);
    if !classification.consistent.decided()? {
        return refuse("the ontology is inconsistent; `dlsp explain` says why");
    } else if let [first, others @ ..] = classification.taxonomy.unsatisfiable() {
        let more = if others.is_empty() { "is".to_owned() } else { format!("and {} more are", others.len()) };
        return refuse(&format!("{} {more} unsatisfiable; `dlsp explain` says why", snapshot.display(*first)));
    }
    Ok(classification.interrupt.map_or(Ok(classification.taxonomy), Err)?)
}

/// As [`hierarchy`], of roles and of attributes.
pub(super) fn property_hierarchies(session: &mut Session) -> Result<Vec<Axiom>, Interrupt> {
    let roles = session.reasoner.classify_roles(&session.budget)?;
    let attributes = session.reasoner.classify_attributes(&session.budget)?;
    Ok([hierarchy(session, Kind::Role, &roles), hierarchy(session, Kind::Attribute, &attributes)].concat())
}

/// The direct inclusions and the equivalences between names of a kind that are not stated.
pub(super) fn hierarchy(session: &Session, kind: Kind, taxonomy: &Taxonomy) -> Vec<Axiom> {
    let (mut stated_edges, mut stated_groups) = (FxHashSet::default(), FxHashSet::default());
    for (_, axiom) in session.reasoner.ontology().iter() {
        let mut group: Vec<Name> = match (kind, &**axiom) {
            (Kind::Concept, &Axiom::SubConcept(Concept::Named(sub), Concept::Named(sup)))
            | (Kind::Attribute, &Axiom::SubAttribute(sub, sup)) => {
                stated_edges.insert((taxonomy.leader(sub), taxonomy.leader(sup)));
                continue;
            }
            (Kind::Role, Axiom::SubRole(sub, sup)) if !sub.is_inverse && !sup.is_inverse => {
                stated_edges.insert((taxonomy.leader(sub.name), taxonomy.leader(sup.name)));
                continue;
            }
            (Kind::Concept, Axiom::EquivalentConcepts(all)) => all.iter().filter_map(Concept::as_name).collect(),
            (Kind::Role, Axiom::EquivalentRoles(all)) => {
                all.iter().filter(|role| !role.is_inverse).map(|role| role.name).collect()
            }
            (Kind::Attribute, Axiom::EquivalentAttributes(all)) => all.to_vec(),
            _ => continue,
        };
        group.sort_unstable();
        stated_groups.insert(group);
    }
    let mut axioms = Vec::new();
    for leader in taxonomy.names().filter(|&name| taxonomy.leader(name) == name) {
        let group = taxonomy.group(leader);
        if taxonomy.is_unsatisfiable(leader) {
            // OWL 2 DL lets the bottom properties stand in an inclusion more freely than in an equivalence.
            let emptied = taxonomy.unsatisfiable().iter().map(|&name| inclusion(kind, name, leader));
            let is_stated = |axiom: &Axiom| session.reasoner.ontology().iter().any(|(_, it)| **it == *axiom);
            axioms.extend(emptied.filter(|axiom| !is_stated(axiom)));
        } else if group.len() > 1 && !stated_groups.contains(group) {
            axioms.push(equivalence(kind, group));
        }
        let is_top = |name| matches!(name, vocabulary::THING | vocabulary::TOP_ROLE | vocabulary::TOP_ATTRIBUTE);
        let is_news = |&&parent: &&Name| !is_top(parent) && !stated_edges.contains(&(leader, parent));
        axioms.extend(taxonomy.parents(leader).iter().filter(is_news).map(|&parent| inclusion(kind, leader, parent)));
    }
    axioms
}

fn inclusion(kind: Kind, sub: Name, sup: Name) -> Axiom {
    match kind {
        Kind::Role => Axiom::SubRole(Role::named(sub), Role::named(sup)),
        Kind::Attribute => Axiom::SubAttribute(sub, sup),
        _ => Axiom::subsumption(sub, sup),
    }
}

fn equivalence(kind: Kind, group: &[Name]) -> Axiom {
    match kind {
        Kind::Role => Axiom::EquivalentRoles(group.iter().copied().map(Role::named).collect()),
        Kind::Attribute => Axiom::EquivalentAttributes(group.into()),
        _ => Axiom::EquivalentConcepts(group.iter().copied().map(Concept::Named).collect()),
    }
}

impl Draft {
    pub(super) fn add_inferred(&mut self, axioms: Vec<Axiom>, marks: bool) {
        let mark = marks.then(|| Annotation {
            property: self.names.intern(IS_INFERRED),
            value: Value::Literal(Literal::typed("true", vocabulary::STRING)),
            annotations: Box::default(),
        });
        let statement = |axiom: Axiom| Statement { annotations: mark.iter().cloned().collect(), ..axiom.into() };
        self.document.statements.extend(axioms.into_iter().map(statement));
    }
}

/// The axioms as lines to put at the end of a `.dl` text, in its style and with its line ends.
pub(super) fn appendix(snapshot: &Snapshot, source: &dlsp_syntax::Document, axioms: &[Axiom]) -> String {
    let mut lines: Vec<_> = axioms.iter().map(|axiom| snapshot.spell_axiom(snapshot.file(), axiom)).collect();
    lines.sort_unstable();
    if lines.is_empty() {
        String::new()
    } else {
        ["", "# Inferred", &lines.join("\n"), ""].join("\n").replace('\n', source.line_end())
    }
}
