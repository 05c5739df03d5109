//! Ways into a named concept and out of one: parents, definitions, coverings and disjointness.

use dlsp_reasoner::{Axiom, Concept, Entity, Individual, Kind, Name, Order, Role, vocabulary};
use rustc_hash::FxHashSet;

use super::Search;
use crate::features::missing::candidate::{Candidate, Cause, detour};
use crate::features::missing::goal::{all_of, complement, demanded, individual, pairs, statement};

/// How many of the concepts above a subject are tried in its place.
const MOST_ANCESTORS: usize = 12;
/// How many of the concepts below a goal are looked at, and how many of those are tried in its place.
const MOST_DESCENDANTS: usize = 3000;
const MOST_TRIED: usize = 3;
/// How many of the general inclusions and domains that lead into a concept are tried.
const MOST_CONDITIONS: usize = 5;

impl Search<'_> {
    /// Just `sub ⊑ sup`, if `sub` is something that people make statements about.
    pub(super) fn own_statement(&mut self, sub: &Concept, sup: &Concept, surcharge: f32) -> Option<Candidate> {
        let is_individual = matches!(individual(sub), Some(Individual::Named(_)));
        let is_any_subject = matches!(sub, Concept::Exists(_, filler) if **filler == Concept::TOP);
        let name = sub.as_name().filter(|&name| !vocabulary::is_built_in(name));
        if !(is_individual || is_any_subject || name.is_some()) || *sup == Concept::BOTTOM {
            return None;
        }
        let axiom = match sup {
            Concept::Exists(role, filler) => {
                statement(sub, &Concept::Exists(self.known.by_name(*role), filler.clone()))
            }
            _ => statement(sub, sup),
        };
        let (cause, extra) = match (&axiom, sup) {
            (Axiom::RoleDomain(..), _) => (Cause::Domain, 0.0),
            (Axiom::RoleRange(..), _) => (Cause::Range, 0.0),
            (Axiom::DifferentIndividuals(_), _) => (Cause::Difference, 0.0),
            (_, Concept::Not(other)) if let (Some(name), Some(other)) = (name, other.as_name()) => {
                (Cause::Disjointness, if self.are_siblings(name, other) { 0.0 } else { 5.0 })
            }
            (_, &Concept::Named(parent)) => {
                // What has a definition is meant to be inferred.
                let defined = if self.known.concept(parent).definitions.is_empty() { 0.0 } else { 3.0 };
                match name {
                    Some(name) if self.taxonomy.is_subsumed(parent, name) => (Cause::Parent, 10.0),
                    Some(name) => (Cause::Parent, defined - self.evidence_for_parent(name, parent)),
                    None => (Cause::Type, defined),
                }
            }
            (Axiom::SubConcept(..) | Axiom::ConceptAssertion(..), Concept::ForAll(..)) => (Cause::Restriction, 3.0),
            (Axiom::SubConcept(..) | Axiom::ConceptAssertion(..), _) => (Cause::Restriction, 0.0),
            _ => (Cause::Assertion, 0.0),
        };
        let reach = name.map_or(0.0, |name| self.cost_of_reach(name));
        let mut candidate = Candidate::guess(axiom, cause, surcharge + extra + reach);
        candidate.is_guess = false;
        Some(candidate)
    }

    fn evidence_for_parent(&mut self, child: Name, parent: Name) -> f32 {
        // Two concepts without a parent may both be roots, or names from an ontology that is not imported.
        let want = match (self.is_orphan(child), self.is_orphan(parent)) {
            (true, false) => 3.0,
            (true, true) => 1.0,
            (false, _) => 0.0,
        };
        3.0 * self.likeness(child, parent) + want
    }

    /// `sup`, stated of `sub` or of a concept above it.
    pub(super) fn statements(&mut self, sub: &Concept, sup: &Concept) -> Vec<Candidate> {
        let mut found = Vec::from_iter(self.own_statement(sub, sup, 0.0));
        // Of a concept above, only the parts of a definition are tried, each by itself.
        let is_defined =
            sup.as_name().is_some_and(|it| self.known.concept(it).definitions.iter().any(|it| it.as_name().is_none()));
        if is_defined || matches!(sup, Concept::Not(_) | Concept::OneOf(_)) {
            return found;
        }
        let profile = self.profile(sub);
        for (distance, above) in self.stand_ins(sub, sup).into_iter().enumerate() {
            let surcharge = match sup {
                // The place where the hierarchy breaks off is the likeliest to lack a parent.
                Concept::Named(_) if self.is_orphan(above) && individual(sub).is_none() => -1.0,
                _ if profile.own.contains(&above) && individual(sub).is_none() => 0.5,
                _ => 2.5 + 0.5 * distance as f32,
            };
            found.extend(detour(Vec::from_iter(self.own_statement(&Concept::Named(above), sup, surcharge)), 0.0));
        }
        found
    }

    /// The concepts above `sub` of which `sup` could be stated in its place, nearest first. One that is above `sup` too
    /// would collapse into it.
    fn stand_ins(&mut self, sub: &Concept, sup: &Concept) -> Vec<Name> {
        let profile = self.profile(sub);
        let mut names: Vec<Name> = profile.names.iter().copied().filter(|&it| sub.as_name() != Some(it)).collect();
        names.retain(|&it| sup.as_name().is_none_or(|sup| !self.taxonomy.is_subsumed(sup, it)));
        names.retain(|&it| {
            self.known.concept(it).definitions.is_empty() || profile.own.contains(&it) || sup.as_name().is_none()
        });
        let far = names.split_off(names.len().min(MOST_ANCESTORS));
        names.extend(far.into_iter().filter(|&it| self.is_orphan(it)));
        names
    }

    pub(super) fn ways_into(&mut self, sub: &Concept, goal: Name, depth: u8) -> Vec<Candidate> {
        let stated = self.known.concept(goal);
        let mut found = Vec::from_iter(self.as_definition(sub, goal, 0.0));
        for definition in &stated.definitions {
            found.extend(self.ways(sub, definition, depth));
        }
        let vocabulary = self.vocabulary(sub);
        found.extend(self.through_conditions(sub, &stated.sufficient, &vocabulary, depth));
        let mut below = self.taxonomy.descendants(goal);
        below.retain(|&name| !self.snapshot.is_deprecated(name));
        below.truncate(MOST_DESCENDANTS);
        found.extend(self.namesake_parents(sub, goal, &below));
        found.extend(self.through_descendants(sub, &below, &vocabulary, depth));
        if stated.definitions.is_empty() {
            found.extend(self.domains_and_ranges(sub, goal));
        }
        found
    }

    /// Through the general inclusions and domains that lead into the goal. Those come first that `sub` has the names for,
    /// or failing that its siblings.
    fn through_conditions(
        &mut self,
        sub: &Concept,
        conditions: &[Concept],
        vocabulary: &FxHashSet<Name>,
        depth: u8,
    ) -> Vec<Candidate> {
        let parents =
            sub.as_name().filter(|_| conditions.len() > 1).map_or(&[][..], |name| self.taxonomy.parents(name));
        let siblings: Vec<Name> =
            parents.iter().flat_map(|&it| self.taxonomy.children(it)).take(MOST_ANCESTORS).copied().collect();
        let usual = siblings.into_iter().flat_map(|it| self.vocabulary(&Concept::Named(it))).collect();
        let distance = |it: &Concept| 3.0 - 2.0 * overlap(it, vocabulary) - overlap(it, &usual);
        let mut conditions: Vec<_> = conditions.iter().map(|it| (distance(it), it)).collect();
        conditions.order_by(|one, other| one.0.total_cmp(&other.0));
        let mut found = Vec::new();
        for (place, (distance, condition)) in conditions.into_iter().take(MOST_CONDITIONS).enumerate() {
            found.extend(self.ways_by_choice(sub, condition, depth.min(3), 1.0 + distance + 0.75 * place as f32));
        }
        found
    }

    /// Parents below the goal whose names are part of the child's, for `sub` or for a concept above it.
    fn namesake_parents(&mut self, sub: &Concept, goal: Name, below: &[Name]) -> Vec<Candidate> {
        let mut children = Vec::from_iter(sub.as_name());
        children.extend(self.stand_ins(sub, &Concept::Named(goal)).into_iter().filter(|&it| self.is_orphan(it)));
        let mut found = Vec::new();
        for child in children {
            let mut parents = Vec::new();
            for &parent in below {
                let shared = self.shared_words(child, parent);
                if shared > self.shared_words(child, goal) && self.likeness(child, parent) == 1.0 {
                    parents.push((std::cmp::Reverse(shared), parent));
                }
            }
            parents.retain(|&(_, parent)| {
                !self.taxonomy.is_subsumed(parent, child) && !self.holds(sub, &Concept::Named(parent))
            });
            parents.order_by_key(|&(shared, _)| shared);
            for (place, (_, parent)) in parents.into_iter().take(2).enumerate() {
                let surcharge = if sub.as_name() == Some(child) { -1.0 } else { -2.0 } + 2.0 * place as f32;
                found.extend(self.own_statement(&Concept::Named(child), &Concept::Named(parent), surcharge));
            }
        }
        detour(found, 0.0)
    }

    /// Through the concepts below the goal whose conditions `sub` comes nearest to meeting.
    fn through_descendants(
        &mut self,
        sub: &Concept,
        below: &[Name],
        vocabulary: &FxHashSet<Name>,
        depth: u8,
    ) -> Vec<Candidate> {
        let (mut found, mut defined) = (Vec::new(), Vec::new());
        for &name in below.iter().filter(|&&name| sub.as_name() != Some(name)) {
            let stated = self.known.concept(name);
            let conditions = stated.definitions.iter().chain(&stated.sufficient).filter(|it| it.as_name().is_none());
            defined.extend(conditions.map(|it| (overlap(it, vocabulary), it.clone())).filter(|it| it.0 >= 0.6));
            if found.len() < MOST_TRIED && stated.necessary.iter().all(|it| overlap(it, vocabulary) == 1.0) {
                found.extend(self.as_definition(sub, name, 2.0));
            }
        }
        defined.order_by(|one, other| other.0.total_cmp(&one.0));
        for (overlap, definition) in defined.into_iter().take(MOST_TRIED) {
            found.extend(self.ways_by_choice(sub, &definition, depth.min(2), 2.0 + 6.0 * (1.0 - overlap)));
        }
        found
    }

    /// The names of what `sub` is, of the roles that it has, and of what its successors are.
    fn vocabulary(&mut self, sub: &Concept) -> FxHashSet<Name> {
        let profile = self.profile(sub);
        let mut names: FxHashSet<Name> = profile.names.iter().copied().collect();
        for (restriction, _) in &profile.restrictions {
            restriction.for_each_entity(&mut |entity| _ = names.insert(entity.name));
        }
        for (role, filler) in profile.successors().take(MOST_DESCENDANTS / 30) {
            names.extend(self.known.roles_above(role).iter().map(|it| it.name));
            if filler.as_name().is_some() || individual(&filler).is_some() {
                names.extend(&self.profile(&filler).names);
            }
        }
        names
    }

    /// The necessary conditions of a concept as its definition, if `sub` meets them.
    fn as_definition(&mut self, sub: &Concept, name: Name, surcharge: f32) -> Option<Candidate> {
        let conditions = self.conditions_without_definition(name)?;
        let definition = self.holds(sub, &conditions).then_some(conditions)?;
        Some(Candidate::guess(
            Axiom::EquivalentConcepts([Concept::Named(name), definition].into()),
            Cause::Definition,
            surcharge,
        ))
    }

    /// All that a concept is stated to be under, as it is written, if that could be a definition and there is none.
    pub(super) fn conditions_without_definition(&mut self, name: Name) -> Option<Concept> {
        let stated = self.known.concept(name);
        let is_telling = stated.necessary.len() > 1 || stated.necessary.first()?.as_name().is_none();
        let written = self.snapshot.stated_conjuncts(name);
        (stated.definitions.is_empty() && is_telling && !written.is_empty())
            .then(|| all_of(written.into_iter().cloned().collect()))
    }

    /// A domain or a range for a role that `sub` has.
    fn domains_and_ranges(&mut self, sub: &Concept, goal: Name) -> Vec<Candidate> {
        let profile = self.profile(sub);
        let own =
            profile.restrictions.iter().filter(|(_, from)| *from == sub.as_name()).filter_map(|(it, _)| demanded(it));
        let mut roles: Vec<_> = own.map(|(role, _)| role).collect();
        roles.dedup();
        let surcharge = if sub.as_name().is_some() { 2.0 } else { 0.0 };
        roles.into_iter().take(MOST_TRIED).filter_map(|role| self.first_domain(role, goal, surcharge)).collect()
    }

    /// For a role that has none. The domain of an inverse is a range.
    pub(super) fn first_domain(&mut self, role: Role, domain: Name, surcharge: f32) -> Option<Candidate> {
        let stated = self.known.role(role.name);
        let is_taken = if role.is_inverse { stated.has_range } else { stated.has_domain };
        let axiom = self.own_statement(&Concept::exists(role, Concept::TOP), &Concept::Named(domain), surcharge);
        axiom.filter(|_| !is_taken).map(|it| Candidate { is_guess: true, ..it })
    }

    /// That a concept above `sub` has no instances but those of its children, where the goal names one of those.
    pub(super) fn coverings(&mut self, sub: &Concept, union: &Concept) -> Vec<Candidate> {
        let cases: Vec<Name> = union.disjuncts().filter_map(Concept::as_name).collect();
        let covers = |&whole: &Name| {
            cases.len() == union.disjuncts().count()
                && cases.iter().all(|&it| self.taxonomy.parents(it).contains(&whole))
        };
        let covering =
            |whole| Candidate::guess(Axiom::SubConcept(Concept::Named(whole), union.clone()), Cause::Covering, 0.0);
        self.profiles.get(sub).iter().flat_map(|it| &it.names).copied().filter(covers).map(covering).collect()
    }

    /// The candidates for `sub ⊑ ¬other`.
    pub(super) fn ways_out_of(&mut self, sub: &Concept, other: &Concept, depth: u8) -> Vec<Candidate> {
        let (own, theirs) = (self.profile(sub), self.profile(other));
        let mut found = Vec::new();
        let ours = own.names.iter().filter(|it| !theirs.names.contains(*it)).take(MOST_ANCESTORS);
        for (near, &one) in ours.enumerate() {
            let others = theirs.names.iter().filter(|it| !own.names.contains(*it)).take(MOST_ANCESTORS);
            for (far, &two) in others.enumerate() {
                // Disjointness is mostly stated between siblings, and seldom of what has a definition.
                let is_defined = [one, two].iter().any(|&it| !self.known.concept(it).definitions.is_empty());
                let surcharge = match self.are_siblings(one, two) {
                    true if !is_defined => 0.0,
                    _ => 5.5 + 0.5 * (near + far) as f32,
                };
                let axiom = Axiom::DisjointConcepts([one, two].map(Concept::Named).into());
                found.push(Candidate::guess(axiom, Cause::Disjointness, surcharge));
            }
        }
        // Or `sub` may lack the parent that is disjoint from the other, or what contradicts one of its restrictions.
        let rivals: Vec<Name> = theirs.names.iter().flat_map(|&it| self.known.concept(it).disjoint.clone()).collect();
        let surcharge = 2.0 + (rivals.len() as f32).ln_1p();
        for &rival in rivals.iter().take(MOST_ANCESTORS) {
            found.extend(self.ways_by_choice(sub, &Concept::Named(rival), 0, surcharge));
        }
        for (restriction, _) in theirs.restrictions.iter().take(MOST_ANCESTORS / 2) {
            if !self.holds(sub, restriction) {
                found.extend(self.ways_by_choice(sub, &complement(restriction), depth.min(3), 1.0));
            }
        }
        found
    }

    /// The candidates for `sub ⊑ ⊥`: two of its parents may be disjoint, or a successor and what is allowed there.
    pub(super) fn ways_to_empty(&mut self, sub: &Concept, depth: u8) -> Vec<Candidate> {
        let profile = self.profile(sub);
        let parents = sub.as_name().map_or(&profile.own[..], |name| self.taxonomy.parents(name));
        let mut clashes: Vec<_> = pairs(parents).map(|(&one, &two)| [one, two].map(Concept::Named)).collect();
        for (role, filler) in profile.successors() {
            clashes.extend(self.allowed(&profile, role).into_iter().map(|allowed| [filler.clone(), allowed]));
        }
        let ways = |[one, other]: [Concept; 2]| self.ways_by_choice(&one, &complement(&other), depth.min(2), 0.0);
        clashes.into_iter().take(MOST_ANCESTORS).flat_map(ways).collect()
    }
}

/// From 0 to 1: the share of a concept's names that are among these.
fn overlap(concept: &Concept, names: &FxHashSet<Name>) -> f32 {
    let (mut shared, mut all) = (0u32, 0u32);
    concept.for_each_entity(&mut |Entity { name, kind }| {
        if kind != Kind::Datatype && !vocabulary::is_built_in(name) {
            (shared, all) = (shared + u32::from(names.contains(&name)), all + 1);
        }
    });
    shared as f32 / all.max(1) as f32
}
