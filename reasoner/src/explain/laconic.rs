//! The parts of a justification that matter (Horridge, Parsia and Sattler, *Laconic and Precise Justifications in OWL*).
//!
//! Axioms are split into simple pieces, the pieces are minimised, and then each subconcept in turn is replaced by `⊤`
//! or `⊥`, whichever weakens its piece. A replacement stays if the goal still follows.

use std::collections::BTreeSet;
use std::ops::Bound::{Included, Unbounded};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::excerpt::{Excerpt, Source};
use super::justify::Goal;
use super::parts::{concept_at, inclusion, member_count, pieces, signed_operands, tidy, with_members};
use crate::locality::Locality;
use crate::{Axiom, AxiomId, Bound, Budget, Concept, Interrupt, Name, Reasoner, vocabulary};

/// What one axiom of a justification contributes.
///
/// A *path* leads to a part of the axiom. Its first index picks a side of an inclusion, a member of a list, the whole
/// (0) or a part (from 1) of a partition, or the one concept (0) of any other axiom. Each further index picks an
/// operand of `⊓` or `⊔`, or the one concept (0) under `¬` or a restriction.
#[derive(Clone, Debug)]
pub struct Laconic {
    stated: Arc<Axiom>,
    pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
struct Piece {
    axiom: Axiom,
    /// The operands of the stated axiom that it draws on; none for all of them.
    operands: Vec<usize>,
    /// Paths in the stated axiom. None leads through another.
    idle: BTreeSet<Vec<usize>>,
}

/// A small change after which an axiom says less.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Weakening {
    /// Drops the conjunct, or the member of a list, at this path.
    Drop(Vec<usize>),
    /// Turns an equivalence of two into the inclusion of this member in the other.
    Inclusion(usize),
}

impl Laconic {
    /// Weaker axioms that can take the place of the stated one in the justification.
    pub fn parts(&self) -> impl Iterator<Item = &Axiom> {
        self.pieces.iter().map(|piece| &piece.axiom)
    }

    /// Whether the part at this path is needed for the goal.
    pub fn matters(&self, path: &[usize]) -> bool {
        let is_used_by = |piece: &Piece| {
            let nearest_idle = piece.idle.range::<[usize], _>((Unbounded, Included(path))).next_back();
            (piece.operands.is_empty() || path.first().is_none_or(|operand| piece.operands.contains(operand)))
                && !nearest_idle.is_some_and(|idle| path.starts_with(idle))
        };
        self.pieces.iter().any(is_used_by)
    }

    /// The changes that take away a part that matters, each with the axiom that it leaves.
    pub fn weakenings(&self) -> Vec<(Weakening, Axiom)> {
        let (stated, mut found) = (&*self.stated, Vec::new());
        let count = member_count(stated).unwrap_or(0);
        if count == 2 {
            let unused = |&sub: &usize| self.pieces.iter().any(|piece| piece.operands == [1 - sub, sub]);
            let kept = (0..2).filter(unused).filter_map(|sub| Some((sub, inclusion(stated, sub, 1 - sub)?)));
            found.extend(kept.map(|(sub, axiom)| (Weakening::Inclusion(sub), axiom)));
        }
        let is_split = |member: &usize| self.pieces.iter().any(|piece| piece.operands.contains(member));
        for member in (0..count).filter(|member| count > 2 && is_split(member)) {
            let others: Vec<usize> = (0..count).filter(|&other| other != member).collect();
            found.push((Weakening::Drop(vec![member]), with_members(stated, &others)));
        }
        let mut conjuncts = Vec::new();
        for (index, (operand, is_positive)) in signed_operands(&mut stated.clone()).into_iter().enumerate() {
            if is_positive {
                self.find_conjuncts(operand, &mut vec![index], &mut conjuncts);
            }
        }
        for path in conjuncts {
            let mut weaker = stated.clone();
            let (index, conjunction) = (path[path.len() - 1], concept_at(&mut weaker, &path[..path.len() - 1]));
            let mut rest = conjunction.operands().to_vec();
            rest.remove(index);
            *conjunction = if rest.len() == 1 { rest.remove(0) } else { Concept::and(rest) };
            found.push((Weakening::Drop(path), weaker));
        }
        found
    }

    fn find_conjuncts(&self, concept: &Concept, path: &mut Vec<usize>, found: &mut Vec<Vec<usize>>) {
        for (index, child) in concept.operands().iter().enumerate() {
            path.push(index);
            if keeps_polarity(concept) == Some(true) && self.matters(path) {
                found.extend(matches!(concept, Concept::And(conjuncts) if conjuncts.len() > 1).then(|| path.clone()));
                self.find_conjuncts(child, path, found);
            }
            path.pop();
        }
    }
}

/// Whether the concept grows with its children, or shrinks. None if it does neither.
fn keeps_polarity(concept: &Concept) -> Option<bool> {
    match concept {
        Concept::Count(Bound::Exactly, ..) => None,
        Concept::Not(_) | Concept::Count(Bound::AtMost, ..) => Some(false),
        _ => Some(true),
    }
}

impl Reasoner {
    /// One for each axiom of a justification of `goal`, in its order.
    pub fn laconic(&self, goal: &Axiom, justification: &[AxiomId], budget: &Budget) -> Result<Vec<Laconic>, Interrupt> {
        if justification.iter().any(|&id| self.ontology().get(id).is_none()) {
            return Err(Interrupt::Unsupported);
        }
        let stated = self.ontology().excerpt(justification.iter().map(|id| id.index()));
        let uses = count_uses(&stated, goal);
        let mut trimmer = Trimmer { goal: Goal::new(goal.clone(), budget), uses, axioms: Vec::new(), idle: Vec::new() };
        let mut all = Vec::new();
        for (position, axiom) in stated.axioms().enumerate() {
            let is_relevant = |member: usize| match &**axiom {
                Axiom::DisjointConcepts(members) | Axiom::EquivalentConcepts(members) => {
                    !trimmer.is_used_once(&members[member])
                }
                _ => true,
            };
            all.extend(
                pieces(axiom, &is_relevant).into_iter().map(|(piece, operands)| (position, Arc::new(piece), operands)),
            );
        }
        let needed = trimmer.goal.minimise(Excerpt::numbering(all.iter().map(|(_, piece, _)| piece.clone())))?;
        // Both directions of an equivalence can be needed, and then its names constrain each other.
        trimmer.uses = count_uses(&needed, goal);
        trimmer.axioms = needed.axioms().cloned().collect();
        let mut forms: Vec<Laconic> =
            stated.axioms().map(|axiom| Laconic { stated: axiom.clone(), pieces: Vec::new() }).collect();
        for (number, id) in needed.ids().enumerate() {
            let (position, _, operands) = &all[id.index()];
            forms[*position].pieces.push(trimmer.trim_piece(number, operands.clone())?);
        }
        Ok(forms)
    }
}

fn count_uses(axioms: &Excerpt, goal: &Axiom) -> FxHashMap<Name, usize> {
    let mut uses = FxHashMap::default();
    for entity in axioms.axioms().map(|axiom| &**axiom).chain([goal]).flat_map(Axiom::entities) {
        *uses.entry(entity.name).or_default() += 1;
    }
    uses
}

struct Trimmer {
    goal: Goal,
    /// How often each name occurs in the justification and the goal.
    uses: FxHashMap<Name, usize>,
    /// The pieces as trimmed so far. They entail the goal.
    axioms: Vec<Arc<Axiom>>,
    /// The paths replaced in the piece at hand.
    idle: Vec<Vec<usize>>,
}

impl Trimmer {
    /// Nothing constrains such a name, so it can be dropped without a test.
    fn is_used_once(&self, concept: &Concept) -> bool {
        concept.as_name().is_some_and(|name| !vocabulary::is_built_in(name) && self.uses[&name] == 1)
    }

    fn at(&mut self, number: usize, path: &[usize]) -> &mut Concept {
        concept_at(Arc::make_mut(&mut self.axioms[number]), path)
    }

    fn trim_piece(&mut self, number: usize, operands: Vec<usize>) -> Result<Piece, Interrupt> {
        let polarities: Vec<bool> =
            signed_operands(Arc::make_mut(&mut self.axioms[number])).iter().map(|it| it.1).collect();
        for (index, &is_positive) in polarities.iter().enumerate().take(operands.len()) {
            self.trim(number, &mut vec![index], is_positive)?;
        }
        let mut axiom = (*self.axioms[number]).clone();
        signed_operands(&mut axiom).into_iter().for_each(|(operand, _)| tidy(operand));
        let idle = self.idle.drain(..).map(|path| [&[operands[path[0]]], &path[1..]].concat()).collect();
        Ok(Piece { axiom, operands, idle })
    }

    /// Trims below a concept that matters.
    fn trim(&mut self, number: usize, path: &mut Vec<usize>, is_positive: bool) -> Result<(), Interrupt> {
        for bound in [Bound::AtLeast, Bound::AtMost].into_iter().filter(|_| is_positive) {
            let half = match self.at(number, path) {
                Concept::Count(Bound::Exactly, count, role, filler) => {
                    Concept::Count(bound, *count, *role, filler.clone())
                }
                Concept::DataCount(Bound::Exactly, count, name, range) => {
                    Concept::DataCount(bound, *count, *name, range.clone())
                }
                _ => break,
            };
            self.try_replacing(number, path, half)?;
        }
        let concept = self.at(number, path);
        let Some(is_positive) = keeps_polarity(concept).map(|keeps| keeps == is_positive) else { return Ok(()) };
        for index in 0..concept.operands().len() {
            path.push(index);
            if self.try_replacing(number, path, if is_positive { Concept::TOP } else { Concept::BOTTOM })? {
                self.idle.push(path.clone());
            } else {
                self.trim(number, path, is_positive)?;
            }
            path.pop();
        }
        Ok(())
    }

    fn try_replacing(&mut self, number: usize, path: &[usize], weaker: Concept) -> Result<bool, Interrupt> {
        let old = std::mem::replace(self.at(number, path), weaker);
        let still_follows = old != *self.at(number, path)
            && (self.is_used_once(&old)
                || !Locality::Bottom.holds(&self.axioms[number], |_| true) && self.goal.follows_from(&self.axioms)?);
        if !still_follows {
            *self.at(number, path) = old;
        }
        Ok(still_follows)
    }
}
