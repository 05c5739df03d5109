//! Takes axioms and concepts apart. Paths are as [`super::Laconic`] describes them.

use rustc_hash::FxHashSet;

use crate::{Axiom, Concept};

/// The concept operands of an axiom that is not an equivalence or a partition, each with whether it is *positive*:
/// whether a larger concept there makes the axiom weaker.
pub(super) fn signed_operands(axiom: &mut Axiom) -> Vec<(&mut Concept, bool)> {
    match axiom {
        _ if axiom.is_rule() => Vec::new(),
        Axiom::SubConcept(sub, sup) => vec![(sub, false), (sup, true)],
        Axiom::DisjointConcepts(concepts) => concepts.iter_mut().map(|concept| (concept, false)).collect(),
        Axiom::Key(concept, ..) => vec![(concept, false)],
        Axiom::RoleDomain(_, concept)
        | Axiom::RoleRange(_, concept)
        | Axiom::AttributeDomain(_, concept)
        | Axiom::ConceptAssertion(concept, _) => vec![(concept, true)],
        _ => Vec::new(),
    }
}

pub(super) fn concept_at<'a>(axiom: &'a mut Axiom, path: &[usize]) -> &'a mut Concept {
    let (operand, _) = signed_operands(axiom).swap_remove(path[0]);
    path[1..].iter().fold(operand, |concept, &index| &mut concept.operands_mut()[index])
}

/// How many members an axiom has that says the same of every two.
pub(super) fn member_count(axiom: &Axiom) -> Option<usize> {
    match axiom {
        Axiom::EquivalentConcepts(members) | Axiom::DisjointConcepts(members) => Some(members.len()),
        Axiom::EquivalentRoles(members) | Axiom::DisjointRoles(members) => Some(members.len()),
        Axiom::EquivalentAttributes(members) | Axiom::DisjointAttributes(members) => Some(members.len()),
        Axiom::SameIndividuals(members) | Axiom::DifferentIndividuals(members) => Some(members.len()),
        _ => None,
    }
}

/// Such an axiom with only these members.
pub(super) fn with_members(axiom: &Axiom, indices: &[usize]) -> Axiom {
    fn pick<T: Clone>(members: &[T], indices: &[usize]) -> Box<[T]> {
        indices.iter().map(|&index| members[index].clone()).collect()
    }
    match axiom {
        Axiom::EquivalentConcepts(members) => Axiom::EquivalentConcepts(pick(members, indices)),
        Axiom::DisjointConcepts(members) => Axiom::DisjointConcepts(pick(members, indices)),
        Axiom::EquivalentRoles(members) => Axiom::EquivalentRoles(pick(members, indices)),
        Axiom::DisjointRoles(members) => Axiom::DisjointRoles(pick(members, indices)),
        Axiom::EquivalentAttributes(members) => Axiom::EquivalentAttributes(pick(members, indices)),
        Axiom::DisjointAttributes(members) => Axiom::DisjointAttributes(pick(members, indices)),
        Axiom::SameIndividuals(members) => Axiom::SameIndividuals(pick(members, indices)),
        Axiom::DifferentIndividuals(members) => Axiom::DifferentIndividuals(pick(members, indices)),
        _ => axiom.clone(),
    }
}

/// What an equivalence says of two members, in one direction.
pub(super) fn inclusion(axiom: &Axiom, sub: usize, sup: usize) -> Option<Axiom> {
    match axiom {
        Axiom::EquivalentConcepts(members) => Some(Axiom::SubConcept(members[sub].clone(), members[sup].clone())),
        Axiom::EquivalentRoles(members) => Some(Axiom::SubRole(members[sub], members[sup])),
        Axiom::EquivalentAttributes(members) => Some(Axiom::SubAttribute(members[sub], members[sup])),
        _ => None,
    }
}

/// Beyond this many members, a list is not split into pairs.
const LONGEST_SPLIT: usize = 100;

/// Simple axioms that together say what this one says of the operands that `is_relevant` accepts. Each comes with
/// the operands that its own stand for, or with none if it needs them all.
pub(super) fn pieces(axiom: &Axiom, is_relevant: &dyn Fn(usize) -> bool) -> Vec<(Axiom, Vec<usize>)> {
    if let Axiom::Partition(whole, parts) = axiom {
        let whole = Concept::Named(*whole);
        let mut all = vec![(Axiom::SubConcept(whole.clone(), Concept::Or(parts.clone())), Vec::new())];
        all.extend(
            (1..).zip(parts).map(|(index, part)| (Axiom::SubConcept(part.clone(), whole.clone()), vec![index, 0])),
        );
        let disjoint = pieces(&Axiom::DisjointConcepts(parts.clone()), &|_| true);
        all.extend(
            disjoint.into_iter().map(|(piece, indices)| (piece, indices.iter().map(|index| index + 1).collect())),
        );
        return all;
    }
    let Some(count) = member_count(axiom) else {
        let mut whole = axiom.clone();
        let operands = (0..signed_operands(&mut whole).len()).collect();
        return vec![(whole, operands)];
    };
    let members: Vec<usize> = (0..count).filter(|&index| is_relevant(index)).collect();
    if members.len() > LONGEST_SPLIT {
        return vec![(axiom.clone(), Vec::new())];
    }
    let pairs = members.iter().flat_map(|&first| members.iter().map(move |&second| (first, second)));
    let piece = |(first, second)| {
        let symmetric = || (first < second).then(|| with_members(axiom, &[first, second]));
        Some((inclusion(axiom, first, second).or_else(symmetric)?, vec![first, second]))
    };
    pairs.filter(|(first, second)| first != second).filter_map(piece).collect()
}

/// Drops `⊤` from conjunctions and `⊥` from disjunctions, and unwraps those with one operand left.
pub(super) fn tidy(concept: &mut Concept) {
    concept.operands_mut().iter_mut().for_each(tidy);
    let (operands, neutral) = match concept {
        Concept::And(operands) => (operands, Concept::TOP),
        Concept::Or(operands) => (operands, Concept::BOTTOM),
        _ => return,
    };
    let mut rest = std::mem::take(operands).into_vec();
    rest.retain(|operand| *operand != neutral);
    if rest.len() > 1 {
        *operands = rest.into();
    } else {
        *concept = rest.pop().unwrap_or(neutral);
    }
}

/// The concepts in the operands of these axioms at any depth, each once, in written order.
pub(super) fn subconcepts<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> Vec<Concept> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    for axiom in axioms {
        let mut axiom = axiom.clone();
        let mut pending: Vec<&Concept> =
            signed_operands(&mut axiom).into_iter().rev().map(|(operand, _)| &*operand).collect();
        while let Some(concept) = pending.pop() {
            if seen.insert(concept.clone()) {
                found.push(concept.clone());
                pending.extend(concept.operands().iter().rev());
            }
        }
    }
    found
}
