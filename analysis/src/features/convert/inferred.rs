//! The inferred hierarchy as axioms, for a release that is used without a reasoner.

use dlsp_reasoner::{Axiom, Concept, Name, vocabulary};
use rustc_hash::FxHashSet;

use super::ConvertError;
use crate::ontology::snapshot::Snapshot;
use crate::output::LoadError;
use crate::reasoning::session::Session;

/// The direct subsumptions and equivalences of concept names that are not stated.
pub(super) fn hierarchy(session: &mut Session) -> Result<Vec<Axiom>, ConvertError> {
    let snapshot = &session.snapshot;
    let refusal = |reason: &str| {
        Err(ConvertError::Refused(LoadError::new(snapshot.file(), format!("nothing was written, since {reason}"))))
    };
    if snapshot.is_partial() {
        return refusal("an import is unresolved, and the inferred hierarchy would be incomplete");
    }
    let classification = session.reasoner.classify(&session.budget);
    let taxonomy = &classification.taxonomy;
    if !classification.consistent.decided()? {
        return refusal("the ontology is inconsistent; `dlsp explain` says why");
    } else if let [first, others @ ..] = taxonomy.unsatisfiable() {
        let more = if others.is_empty() { "is".to_owned() } else { format!("and {} more are", others.len()) };
        return refusal(&format!("{} {more} unsatisfiable; `dlsp explain` says why", snapshot.display(*first)));
    }
    classification.interrupt.map_or(Ok(()), Err)?;

    let (mut stated_edges, mut stated_groups) = (FxHashSet::default(), FxHashSet::default());
    for (_, axiom) in session.reasoner.ontology().iter() {
        match &**axiom {
            &Axiom::SubConcept(Concept::Named(sub), Concept::Named(sup)) => {
                stated_edges.insert((taxonomy.leader(sub), taxonomy.leader(sup)));
            }
            Axiom::EquivalentConcepts(concepts) => {
                let mut group: Vec<_> = concepts.iter().filter_map(Concept::as_name).collect();
                group.sort_unstable();
                stated_groups.insert(group);
            }
            _ => {}
        }
    }
    let mut axioms = Vec::new();
    for leader in taxonomy.names().filter(|&name| taxonomy.leader(name) == name) {
        let group = taxonomy.group(leader);
        if group.len() > 1 && !stated_groups.contains(group) {
            axioms.push(Axiom::EquivalentConcepts(group.iter().copied().map(Concept::Named).collect()));
        }
        let is_news = |&&parent: &&Name| parent != vocabulary::THING && !stated_edges.contains(&(leader, parent));
        axioms
            .extend(taxonomy.parents(leader).iter().filter(is_news).map(|&parent| Axiom::subsumption(leader, parent)));
    }
    Ok(axioms)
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
