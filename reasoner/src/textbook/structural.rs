//! Structural subsumption: bring both concepts into a normal form, then compare them part by part.
//!
//! This is complete for ALN, which has `⊓`, `∀r.C`, `⊥`, `¬A`, `≥n r` and `≤n r`, and so for its parts FL₀ and FL⁻.
//! The normal form has one description of each role. Each part of the subsumer meets at most one part of the subsumee,
//! so comparing takes `O(|C|·|D|)` at worst. With `⊔` or `∃r.C` parts interact, and no such comparison is complete.

use std::collections::{BTreeMap, BTreeSet};

use super::inclusions;
use super::nnf::nnf;
use super::terminology::Terminology;
use super::{Refusal, is_plain};
use crate::{Axiom, AxiomId, Bound, Concept, Name, Ontology, Role, vocabulary};

/// The work on one inclusion `sub ⊑ sup`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// The two sides as asked.
    pub stated: [Concept; 2],
    /// The two sides unfolded and in normal form.
    pub normal: [Concept; 2],
    /// The parts of the subsumer, each before those that are inside it.
    pub requirements: Vec<Requirement>,
}

impl Comparison {
    pub fn holds(&self) -> bool {
        self.requirements.iter().all(|requirement| requirement.met_by.is_some())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Requirement {
    /// How many value restrictions it is inside.
    pub depth: usize,
    pub concept: Concept,
    /// The part of the subsumee that implies it.
    pub met_by: Option<Concept>,
}

/// Compares the two sides of each inclusion that the question stands for. It follows from the `axioms` of the ontology
/// exactly when all comparisons hold.
pub fn compare(ontology: &Ontology, axioms: &[AxiomId], question: &Axiom) -> Result<Vec<Comparison>, Refusal> {
    let asked = match question {
        Axiom::DisjointConcepts(pair) if pair.len() == 2 => vec![(Concept::And(pair.clone()), Concept::BOTTOM)],
        _ => inclusions(question).ok_or(Refusal::Question)?,
    };
    let mut terminology = Terminology::default();
    if let Some(&id) = axioms.iter().find(|&&id| ontology.get(id).is_some_and(|axiom| !terminology.add(axiom))) {
        return Err(Refusal::Axiom(id));
    }
    if let Some(name) = terminology.cycle() {
        return Err(Refusal::Cycle(name));
    }
    let normalise = |concept: &Concept| Normal::of(&nnf(&terminology.unfold(concept)?));
    let compare_sides = |(sub, sup): (Concept, Concept)| {
        let (normal_sub, normal_sup) = (normalise(&sub)?, normalise(&sup)?);
        let mut requirements = Vec::new();
        normal_sub.is_subsumed(&normal_sup, 0, &mut requirements);
        Ok(Comparison { stated: [sub, sup], normal: [normal_sub.concept(), normal_sup.concept()], requirements })
    };
    asked.into_iter().map(compare_sides).collect()
}

/// `⊥`, or a satisfiable conjunction of names, negated names, and one description of each role. The default is `⊤`.
#[derive(Clone, Default, PartialEq)]
struct Normal {
    is_bottom: bool,
    /// Each name with whether it is negated.
    literals: BTreeSet<(Name, bool)>,
    roles: BTreeMap<Role, Successors>,
}

/// `≥least r ⊓ ≤most r ⊓ ∀r.filler`. The filler is `⊥` exactly when `most` is zero.
#[derive(Clone, Default, PartialEq)]
struct Successors {
    least: u32,
    most: Option<u32>,
    filler: Normal,
}

impl Normal {
    /// Takes a concept in negation normal form.
    fn of(concept: &Concept) -> Result<Self, Refusal> {
        let mut normal = Self::default();
        normal.add(concept)?;
        normal.simplify();
        Ok(normal)
    }

    /// Flattens conjunctions, and merges `∀r.C ⊓ ∀r.D` into `∀r.(C ⊓ D)`.
    fn add(&mut self, concept: &Concept) -> Result<(), Refusal> {
        match concept {
            Concept::Named(vocabulary::THING) => {}
            Concept::Named(vocabulary::NOTHING) => self.is_bottom = true,
            Concept::Named(name) => _ = self.literals.insert((*name, false)),
            Concept::Not(operand) if let Concept::Named(name) = **operand => _ = self.literals.insert((name, true)),
            Concept::And(conjuncts) => conjuncts.iter().try_for_each(|conjunct| self.add(conjunct))?,
            Concept::ForAll(role, filler) if is_plain(role) => {
                self.roles.entry(*role).or_default().filler.add(filler)?
            }
            Concept::Exists(role, filler) if is_plain(role) && **filler == Concept::TOP => {
                self.add_bound(*role, Bound::AtLeast, 1);
            }
            Concept::Count(bound, number, role, filler) if is_plain(role) && **filler == Concept::TOP => {
                self.add_bound(*role, *bound, *number);
            }
            _ => return Err(Refusal::Concept(concept.clone())),
        }
        Ok(())
    }

    fn add_bound(&mut self, role: Role, bound: Bound, number: u32) {
        let successors = self.roles.entry(role).or_default();
        if bound != Bound::AtMost {
            successors.least = successors.least.max(number);
        }
        if bound != Bound::AtLeast {
            successors.most = Some(successors.most.map_or(number, |most| most.min(number)));
        }
    }

    /// Makes each contradiction explicit, from the inside out, and drops what says nothing.
    fn simplify(&mut self) {
        for successors in self.roles.values_mut() {
            successors.filler.simplify();
            if successors.filler.is_bottom || successors.most == Some(0) {
                (successors.most, successors.filler) = (Some(0), Self::bottom());
            }
            self.is_bottom |= successors.most.is_some_and(|most| most < successors.least);
        }
        self.roles.retain(|_, successors| *successors != Successors::default());
        if self.is_bottom || self.literals.iter().any(|&(name, negated)| self.literals.contains(&(name, !negated))) {
            *self = Self::bottom();
        }
    }

    fn bottom() -> Self {
        Self { is_bottom: true, ..Self::default() }
    }

    /// Looks for a counterpart here to each part of `sup`.
    fn is_subsumed(&self, sup: &Self, depth: usize, log: &mut Vec<Requirement>) -> bool {
        let start = log.len();
        let required = |concept, met_by| Requirement { depth, concept, met_by };
        if self.is_bottom || sup.is_bottom {
            log.push(required(sup.concept(), self.is_bottom.then_some(Concept::BOTTOM)));
            return self.is_bottom;
        }
        for &wanted in &sup.literals {
            log.push(required(literal(wanted), self.literals.get(&wanted).copied().map(literal)));
        }
        let unrestricted = Successors::default();
        for (&role, wanted) in &sup.roles {
            let own = self.roles.get(&role).unwrap_or(&unrestricted);
            if wanted.least > 0 {
                log.push(required(
                    at_least(wanted.least, role),
                    (own.least >= wanted.least).then(|| at_least(own.least, role)),
                ));
            }
            if let Some(most) = wanted.most {
                log.push(required(
                    at_most(most, role),
                    own.most.filter(|&own| own <= most).map(|own| at_most(own, role)),
                ));
            }
            if let Some(restriction) = wanted.value_restriction(role) {
                let at = log.len();
                log.push(required(restriction, None));
                if own.filler.is_subsumed(&wanted.filler, depth + 1, log) {
                    log[at].met_by = Some(Concept::for_all(role, own.filler.concept()));
                }
            }
        }
        log[start..].iter().all(|requirement| requirement.met_by.is_some())
    }

    fn concept(&self) -> Concept {
        let mut parts: Vec<Concept> = self.literals.iter().copied().map(literal).collect();
        for (&role, successors) in &self.roles {
            parts.extend((successors.least > 0).then(|| at_least(successors.least, role)));
            parts.extend(successors.most.map(|most| at_most(most, role)));
            parts.extend(successors.value_restriction(role));
        }
        match parts.len() {
            0 if self.is_bottom => Concept::BOTTOM,
            0 => Concept::TOP,
            1 => parts.remove(0),
            _ => Concept::and(parts),
        }
    }
}

impl Successors {
    /// None where it says nothing, or no more than the upper bound does.
    fn value_restriction(&self, role: Role) -> Option<Concept> {
        (!self.filler.is_bottom && self.filler != Normal::default())
            .then(|| Concept::for_all(role, self.filler.concept()))
    }
}

fn literal((name, is_negated): (Name, bool)) -> Concept {
    if is_negated { Concept::Named(name).negated() } else { Concept::Named(name) }
}

fn at_least(number: u32, role: Role) -> Concept {
    match number {
        1 => Concept::exists(role, Concept::TOP),
        _ => Concept::Count(Bound::AtLeast, number, role, Concept::TOP.into()),
    }
}

fn at_most(number: u32, role: Role) -> Concept {
    match number {
        0 => Concept::for_all(role, Concept::BOTTOM),
        _ => Concept::Count(Bound::AtMost, number, role, Concept::TOP.into()),
    }
}
