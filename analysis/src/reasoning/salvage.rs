//! Keeps what is decidable of an axiom outside OWL 2 DL.
//!
//! The offending part gives way to an allowed one that the axiom's truth survives: a weaker one where it stands
//! positively, and a stronger one where it stands negatively. So all that is kept follows from what was written.
//!
//! ```text
//! A ⊑ B ⊓ ≥2 r.C ⊓ ≤3 r     with r transitive
//! A ⊑ B ⊓ ∃r.C
//! ```

use std::sync::Arc;

use dlsp_reasoner::{Axiom, AxiomId, Bound, Concept, Exclusion, Reason, vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::reasoning::session::Session;
use crate::source::resolve::entities_of;

/// An axiom with more offending roles or literals than this keeps nothing.
const MOST_ROUNDS: usize = 8;

/// The axioms that the reasoner holds in place of excluded ones.
#[derive(Default)]
pub(super) struct Salvage {
    /// By the axiom that they stand in for, with the reason for which they were made.
    parts: FxHashMap<AxiomId, (Reason, Vec<AxiomId>)>,
    all: FxHashSet<AxiomId>,
}

impl Session {
    /// The stated axioms that the reasoner does not take whole.
    pub(crate) fn exclusions(&mut self) -> Vec<Exclusion> {
        let mut exclusions = self.reasoner.exclusions();
        exclusions.retain(|it| !self.is_salvaged(it.axiom));
        exclusions
    }

    /// Whether an axiom of the reasoner is only what is kept of a stated one.
    pub(crate) fn is_salvaged(&self, axiom: AxiomId) -> bool {
        self.salvage.all.contains(&axiom)
    }

    pub(crate) fn salvaged(&self) -> impl Iterator<Item = AxiomId> {
        self.salvage.all.iter().copied()
    }

    /// Whether the reasoner has something in place of an excluded axiom.
    pub(crate) fn keeps_part_of(&self, axiom: AxiomId) -> bool {
        self.salvage.parts.get(&axiom).is_some_and(|(_, parts)| !parts.is_empty())
    }

    /// Brings the kept parts in step with the axioms. A part can be excluded in its turn, for another reason.
    pub(super) fn salvage(&mut self) {
        for _ in 0..MOST_ROUNDS {
            let mut exclusions = self.reasoner.exclusions();
            exclusions.retain(|it| it.reason.drops_axiom());
            let reasons: FxHashMap<_, _> = exclusions.iter().map(|it| (it.axiom, &it.reason)).collect();
            let is_current = |axiom: &AxiomId, reason: &Reason| reasons.get(axiom) == Some(&reason);
            let outdated: Vec<_> =
                self.salvage.parts.extract_if(|axiom, (reason, _)| !is_current(axiom, reason)).collect();
            let mut has_changed = !outdated.is_empty();
            for part in outdated.into_iter().flat_map(|(_, (_, parts))| parts) {
                self.salvage.all.remove(&part);
                self.reasoner.remove(part);
            }
            for Exclusion { axiom, reason, .. } in exclusions {
                let Some(stated) =
                    self.reasoner.ontology().get(axiom).filter(|_| !self.salvage.parts.contains_key(&axiom))
                else {
                    continue;
                };
                let statement = self.source(axiom);
                let parts: Vec<_> =
                    kept_of(stated, &reason).into_iter().map(|it| self.hold(Arc::new(it), statement)).collect();
                has_changed |= !parts.is_empty();
                self.salvage.all.extend(&parts);
                self.salvage.parts.insert(axiom, (reason, parts));
            }
            if !has_changed {
                break;
            }
        }
    }
}

fn kept_of(axiom: &Axiom, reason: &Reason) -> Vec<Axiom> {
    let (weaker, stronger) = (|it| replaced(it, reason, true), |it| replaced(it, reason, false));
    let inclusion = |sub, sup| Axiom::SubConcept(stronger(sub), weaker(sup));
    let mut kept = match axiom {
        Axiom::SubConcept(sub, sup) => vec![inclusion(sub, sup)],
        Axiom::EquivalentConcepts(sides) => {
            let Some(hub) = sides.iter().find(|side| weaker(side) == **side).or(sides.first()) else {
                return Vec::new();
            };
            sides
                .iter()
                .filter(|side| *side != hub)
                .flat_map(|side| [inclusion(hub, side), inclusion(side, hub)])
                .collect()
        }
        Axiom::DisjointConcepts(all) => vec![Axiom::DisjointConcepts(all.iter().map(stronger).collect())],
        Axiom::Partition(whole, parts) => {
            let (whole, strong) = (Concept::Named(*whole), parts.iter().map(stronger));
            vec![
                Axiom::SubConcept(whole.clone(), Concept::or(parts.iter().map(weaker))),
                Axiom::SubConcept(Concept::or(strong.clone()), whole),
                Axiom::DisjointConcepts(strong.collect()),
            ]
        }
        Axiom::RoleDomain(role, concept) => vec![Axiom::RoleDomain(*role, weaker(concept))],
        Axiom::RoleRange(role, concept) => vec![Axiom::RoleRange(*role, weaker(concept))],
        Axiom::AttributeDomain(name, concept) => vec![Axiom::AttributeDomain(*name, weaker(concept))],
        Axiom::ConceptAssertion(concept, it) => vec![Axiom::ConceptAssertion(weaker(concept), *it)],
        Axiom::DisjointRoles(roles) => {
            let simple = roles.iter().copied().filter(|role| *reason != Reason::NonSimpleRole(role.name));
            vec![Axiom::DisjointRoles(simple.collect())]
        }
        _ => Vec::new(),
    };
    kept.retain(|it| it != axiom && says_something(it));
    kept
}

fn says_something(axiom: &Axiom) -> bool {
    match axiom {
        Axiom::SubConcept(sub, sup) => *sub != Concept::BOTTOM && *sup != Concept::TOP,
        Axiom::DisjointConcepts(all) => all.iter().filter(|it| **it != Concept::BOTTOM).count() > 1,
        Axiom::DisjointRoles(all) => all.len() > 1,
        Axiom::RoleDomain(_, it) | Axiom::RoleRange(_, it) | Axiom::AttributeDomain(_, it) => *it != Concept::TOP,
        Axiom::ConceptAssertion(it, _) => *it != Concept::TOP,
        _ => true,
    }
}

/// A concept without the offending parts: a weaker one if `is_positive`, and else a stronger one.
fn replaced(concept: &Concept, reason: &Reason, is_positive: bool) -> Concept {
    let (same, opposite) = (|it| replaced(it, reason, is_positive), |it| replaced(it, reason, !is_positive));
    let neutral = if is_positive { Concept::TOP } else { Concept::BOTTOM };
    let is_culprit = |role: &dlsp_reasoner::Role| *reason == Reason::NonSimpleRole(role.name);
    match concept {
        Concept::And(all) => junction(all.iter().map(same), Concept::TOP, Concept::BOTTOM, Concept::And),
        Concept::Or(all) => junction(all.iter().map(same), Concept::BOTTOM, Concept::TOP, Concept::Or),
        Concept::Not(operand) => opposite(operand).negated(),
        Concept::Exists(role, filler) => Concept::exists(*role, same(filler)),
        Concept::ForAll(role, filler) => Concept::for_all(*role, same(filler)),
        Concept::Count(Bound::Exactly, number, role, filler) if is_culprit(role) || same(filler) != **filler => {
            let bounds =
                [Bound::AtLeast, Bound::AtMost].map(|bound| Concept::Count(bound, *number, *role, filler.clone()));
            replaced(&Concept::and(bounds), reason, is_positive)
        }
        Concept::Count(bound, number, role, filler) if is_culprit(role) => match (bound, *number) {
            (Bound::AtLeast, 0) => Concept::TOP,
            (Bound::AtLeast, number) if is_positive || number == 1 => Concept::exists(*role, same(filler)),
            (Bound::AtMost, number) if !is_positive || number == 0 => {
                Concept::for_all(*role, opposite(filler).negated())
            }
            _ => neutral,
        },
        Concept::Count(bound, number, role, filler) => {
            let filler = if *bound == Bound::AtMost { opposite(filler) } else { same(filler) };
            Concept::Count(*bound, *number, *role, filler.into())
        }
        Concept::HasSelf(role) if is_culprit(role) && is_positive => Concept::exists(*role, Concept::TOP),
        Concept::HasSelf(role) if is_culprit(role) => neutral,
        Concept::DataExists(..) | Concept::DataForAll(..) | Concept::DataCount(..) | Concept::DataHasValue(..)
            if has_bad_data(concept, reason) =>
        {
            neutral
        }
        _ => concept.clone(),
    }
}

fn junction(
    operands: impl Iterator<Item = Concept>,
    neutral: Concept,
    absorbing: Concept,
    make: fn(Box<[Concept]>) -> Concept,
) -> Concept {
    let mut operands: Vec<_> = operands.filter(|it| *it != neutral).collect();
    match operands.len() {
        _ if operands.contains(&absorbing) => absorbing,
        0 | 1 => operands.pop().unwrap_or(neutral),
        _ => make(operands.into()),
    }
}

/// Going by the datatype may take a sound restriction for the offending one, which only keeps less.
fn has_bad_data(restriction: &Concept, reason: &Reason) -> bool {
    let culprit = match reason {
        Reason::TopAttribute => vocabulary::TOP_ATTRIBUTE,
        Reason::MalformedLiteral(literal) => literal.datatype,
        Reason::BadFacet { datatype, .. } => *datatype,
        _ => return false,
    };
    let is_its_value = matches!(restriction, Concept::DataHasValue(_, value) if value.datatype == culprit);
    is_its_value
        || entities_of(&Axiom::SubConcept(restriction.clone(), Concept::TOP)).iter().any(|it| it.name == culprit)
}
