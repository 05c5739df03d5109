//! Concepts that meet a definition's `∀r.C` only because they can have no `r` at all.

use dlsp_reasoner::{Axiom, Bound, Concept, Interrupt, Name, Role, Taxonomy};
use rustc_hash::FxHashSet;

use super::groups::representative;
use super::memo::Memo;
use super::stated::{Stated, Universal};
use super::surprise::{Surprise, Trap};
use crate::reasoning::session::Session;

/// Only a direct child can be the most general instance: a concept between the two would either be one itself, or
/// meet the definition in earnest and pass that on.
pub(super) fn find(
    session: &mut Session,
    taxonomy: &Taxonomy,
    stated: &Stated,
    answers: &mut Memo,
) -> Result<Vec<Surprise>, Interrupt> {
    let mut judge = Judge { session, taxonomy, answers };
    let (mut surprises, mut reported) = (Vec::new(), FxHashSet::default());
    for universal in stated.universals() {
        let sup = universal.defined;
        for &sub in taxonomy.children(sup) {
            let ancestors = stated.with_ancestors(taxonomy.group(sub));
            let is_known =
                taxonomy.group(sup).iter().any(|name| ancestors.contains(name)) || reported.contains(&(sub, sup));
            if !is_known && judge.is_vacuous(sub, &ancestors, universal)? {
                reported.insert((sub, sup));
                let sub = representative(sub, taxonomy, judge.session.snapshot.names());
                surprises.push(Surprise { sub, sup, trap: Trap::Vacuous(universal.clone()) });
            }
        }
    }
    Ok(surprises)
}

struct Judge<'a> {
    session: &'a mut Session,
    taxonomy: &'a Taxonomy,
    answers: &'a mut Memo,
}

impl Judge<'_> {
    fn is_vacuous(&mut self, sub: Name, ancestors: &FxHashSet<Name>, universal: &Universal) -> Result<bool, Interrupt> {
        let Universal { defined, role, ref filler, .. } = *universal;
        let restrictions = self.stated_restrictions(ancestors, role);
        let has_none = Concept::for_all(role, Concept::BOTTOM);
        if restrictions.iter().any(demands_successor)
            || !self.is_below(Concept::Named(sub), &has_none)?
            || self.is_below(Concept::Named(defined), &has_none)?
        {
            return Ok(false);
        }
        // It may also meet the restriction in earnest, through something that does allow successors.
        let parents = self.taxonomy.parents(sub).iter().filter(|&&parent| parent != self.taxonomy.leader(defined));
        let reasons = parents.map(|&parent| Concept::Named(parent)).chain(restrictions).chain([Concept::TOP]);
        let restriction = Concept::for_all(role, filler.clone());
        for reason in reasons {
            if self.is_below(reason.clone(), &restriction)? && !self.is_below(reason, &has_none)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The restrictions on the role that are stated of any of the names.
    fn stated_restrictions(&self, names: &FxHashSet<Name>, role: Role) -> Vec<Concept> {
        let ontology = self.session.reasoner.ontology();
        let mut restrictions = Vec::new();
        for axiom in ontology.mentioning(role.name).iter().filter_map(|&id| ontology.get(id)) {
            let is_listed = |concept: &Concept| concept.as_name().is_some_and(|name| names.contains(&name));
            let above = match &**axiom {
                Axiom::SubConcept(sub, sup) if is_listed(sub) => std::slice::from_ref(sup),
                Axiom::EquivalentConcepts(sides) if sides.iter().any(is_listed) => sides,
                _ => continue,
            };
            restrictions
                .extend(above.iter().flat_map(Concept::conjuncts).filter(|it| it.role() == Some(role)).cloned());
        }
        restrictions
    }

    fn is_below(&mut self, sub: Concept, sup: &Concept) -> Result<bool, Interrupt> {
        match self.answers.entails(
            &mut self.session.reasoner,
            Axiom::SubConcept(sub, sup.clone()),
            &self.session.budget,
        ) {
            // The restriction is from an axiom that is left out, and so is no reason for anything.
            Err(Interrupt::Unsupported) => Ok(false),
            answer => answer,
        }
    }
}

fn demands_successor(restriction: &Concept) -> bool {
    match restriction {
        Concept::Count(bound, number, ..) => *bound != Bound::AtMost && *number > 0,
        _ => !matches!(restriction, Concept::ForAll(..)),
    }
}
