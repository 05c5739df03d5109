//! Adds elements, edges and values to the growing model, merges elements, and reads the result off.

use rustc_hash::FxHashMap;

use super::{Chase, DirectEdges, Origin};
use crate::semantics::breach::Breach;
use crate::{Concept, Element, Interpretation, Literal, Name, Role, vocabulary};

impl<'a> Chase<'a> {
    /// Makes an element for each individual, and those of the breach. Gives the first of the breach.
    pub(super) fn seed(&mut self, breach: &Breach) -> usize {
        let mut unnamed = |image| self.create(Origin { image, ..Origin::default() });
        let path: Vec<usize> = match breach {
            Breach::Element { element, .. } => vec![unnamed(*element)],
            Breach::Path { elements, .. } => elements.iter().map(|&image| unnamed(image)).collect(),
        };
        if let Breach::Path { inclusion, .. } = breach {
            inclusion.chain.iter().zip(path.windows(2)).for_each(|(&role, ends)| self.relate(ends[0], role, ends[1]));
            if inclusion.is_negative {
                self.relate(path[0], inclusion.role, path[path.len() - 1]);
            }
        }
        for (image, member) in self.guide.members.iter().enumerate() {
            for &individual in &member.individuals {
                self.model.add(vec![individual]);
                self.origins.push(Origin { image, ..Origin::default() });
            }
        }
        for (individual, concept) in &self.demands.assertions {
            if let Some(&element) = self.model.individuals.get(individual) {
                self.origins[element].duties.push(concept);
            }
        }
        if self.demands.binds_individuals {
            self.copy_individuals();
        }
        path[0]
    }

    /// Takes over all that the guide says of individuals and between them.
    fn copy_individuals(&mut self) {
        let guide = self.guide;
        for member in guide.members.iter().filter(|member| !member.individuals.is_empty()) {
            for other in &member.individuals[1..] {
                self.merge(self.model.individuals[&member.individuals[0]], self.model.individuals[other]);
            }
            let element = self.model.individuals[&member.individuals[0]];
            self.model.members[element].concepts.extend(&member.concepts);
            member.values.iter().for_each(|(attribute, value)| self.give(element, *attribute, value));
            for (&role, neighbours) in member.neighbours.iter().filter(|(role, _)| !role.is_inverse) {
                for other in neighbours.iter().filter_map(|&other| guide.members[other].individuals.first()) {
                    self.relate(element, role, self.model.individuals[other]);
                }
            }
        }
    }

    pub(super) fn create(&mut self, origin: Origin<'a>) -> usize {
        self.origins.push(origin);
        self.unnamed += 1;
        self.changes += 1;
        self.model.add(Vec::new())
    }

    pub(super) fn survivor(&self, element: usize) -> usize {
        std::iter::successors(Some(element), |&at| self.origins[at].merged_into).last().unwrap_or(element)
    }

    pub(super) fn relate(&mut self, from: usize, role: Role, to: usize) {
        if !self.model.relates(from, role, to) {
            self.direct.insert(if role.is_inverse { (to, role.name, from) } else { (from, role.name, to) });
            self.close(from, role, to);
        }
    }

    /// Adds an edge with all that the role inclusions make of it.
    fn close(&mut self, from: usize, role: Role, to: usize) {
        let mut pending = vec![(from, role, to)];
        while let Some((from, role, to)) = pending.pop().filter(|_| self.model.step()) {
            if role.name == vocabulary::TOP_ROLE || !self.model.link(from, role, to) {
                continue;
            }
            self.changes += 1;
            for (chain, at, sup) in self.demands.chains.get(&role).into_iter().flatten() {
                let ends = self.follow(to, chain[at + 1..].iter().copied());
                for start in self.follow(from, chain[..*at].iter().rev().map(|role| role.inverse())) {
                    let is_new = |&&end: &&usize| self.model.step() && !self.model.relates(start, *sup, end);
                    pending.extend(ends.iter().filter(is_new).map(|&end| (start, *sup, end)));
                }
            }
        }
    }

    fn follow(&self, start: usize, path: impl Iterator<Item = Role>) -> Vec<usize> {
        path.fold(vec![start], |here, role| {
            let mut next: Vec<usize> = here.into_iter().flat_map(|at| self.model.neighbours(at, role)).collect();
            next.sort_unstable();
            next.dedup();
            next
        })
    }

    pub(super) fn give(&mut self, element: usize, attribute: Name, value: &Literal) {
        let (values, fact) = (&mut self.model.members[element].values, (attribute, value.clone()));
        if attribute != vocabulary::TOP_ATTRIBUTE && !values.contains(&fact) {
            values.push(fact);
            self.changes += 1;
            for &sup in self.demands.super_attributes.get(&attribute).into_iter().flatten() {
                self.give(element, sup, value);
            }
        }
    }

    /// Gives the element those names of a concept that its image has, to take it out of that concept as the image is.
    pub(super) fn imitate(&mut self, element: usize, concept: &Concept) {
        let image = &self.guide.members[self.origins[element].image];
        for name in concept.subconcepts().filter_map(Concept::as_name).filter(|name| image.concepts.contains(name)) {
            self.changes += usize::from(self.model.members[element].concepts.insert(name));
        }
    }

    /// The two must have one image.
    pub(super) fn merge(&mut self, kept: usize, gone: usize) {
        if kept == gone {
            return;
        }
        self.changes += 1;
        self.origins[gone].merged_into = Some(kept);
        self.origins[kept].depth = self.origins[kept].depth.min(self.origins[gone].depth);
        let duties = std::mem::take(&mut self.origins[gone].duties);
        self.origins[kept].duties.extend(duties);
        self.model.domain.shift_remove(&gone);
        let member = std::mem::take(&mut self.model.members[gone]);
        self.model.individuals.extend(member.individuals.iter().map(|&individual| (individual, kept)));
        self.model.members[kept].individuals.extend(member.individuals);
        self.model.members[kept].concepts.extend(member.concepts);
        member.values.iter().for_each(|(attribute, value)| self.give(kept, *attribute, value));
        let edges = || member.neighbours.iter().flat_map(|(&role, all)| all.iter().map(move |&other| (role, other)));
        for (role, other) in edges() {
            self.model.members[other].neighbours.entry(role.inverse()).or_default().shift_remove(&gone);
        }
        edges().for_each(|(role, other)| self.close(kept, role, self.survivor(other)));
    }

    pub(super) fn finish(self, witness: usize) -> (Interpretation, DirectEdges) {
        let positions: FxHashMap<usize, usize> = self.model.domain.iter().copied().zip(0..).collect();
        let position = |element| positions[&self.survivor(element)];
        let element = |&at: &usize| {
            let member = &self.model.members[at];
            let forward = member.neighbours.iter().filter(|(role, _)| !role.is_inverse);
            let mut element = Element {
                individuals: member.individuals.clone(),
                concepts: member.concepts.iter().copied().collect(),
                successors: forward.flat_map(|(role, all)| all.iter().map(|&to| (role.name, position(to)))).collect(),
                values: member.values.clone(),
            };
            element.individuals.sort_unstable();
            element.concepts.sort_unstable();
            element.successors.sort_unstable();
            element.values.sort_unstable();
            element
        };
        let elements = self.model.domain.iter().map(element).collect();
        let direct = self.direct.iter().map(|&(from, role, to)| (position(from), role, position(to))).collect();
        (Interpretation { elements, witness: position(witness) }, direct)
    }
}
