//! Each kind of axiom as inclusions, assertions and keys.

use rustc_hash::FxHashSet;

use super::regularity::why_not_simple;
use super::{Assertion, Effect, Key, Nominal, RoleId, Rules, Shape, Source, Term};
use crate::{Axiom, AxiomId, Concept, Exclusion, Individual, Reason, Role, RoleProperty};

/// Up to this many disjoint concepts are kept apart pair by pair.
const SHORT_LIST: usize = 24;

impl Rules {
    /// Adds the rules of an axiom, or its exclusion. The schema must already know the axiom, if it is part of that.
    pub(crate) fn add(&mut self, id: AxiomId, axiom: &Axiom) {
        self.uses_top_role = false;
        self.data.notes.clear();
        if self.is_dropped(id) {
            return;
        }
        if let Err(reason) = self.compile(id, axiom) {
            return self.exclude(id, reason, Vec::new());
        }
        if self.uses_top_role {
            let hub = self.nominal(Nominal::Hub);
            let to_hub = self.terms.exists(RoleId::TO_HUB, hub);
            self.imply(Term::ELEMENT, to_hub, id.into());
        }
        for reason in std::mem::take(&mut self.data.notes) {
            self.exclude(id, reason, Vec::new());
        }
    }

    /// Whether the axioms make the top role connect all elements. Rules for that are costly, so it takes a use.
    pub(crate) fn has_top_role(&self) -> bool {
        let hub = self.terms.find(&Shape::Nominal(Nominal::Hub));
        let to_hub = hub.and_then(|hub| self.terms.find(&Shape::AtLeast(1, RoleId::TO_HUB, hub)));
        to_hub.is_some_and(|term| self.of(Term::ELEMENT).iter().any(|rule| rule.effect == Effect::Implies(term)))
    }

    /// Lets the keys see which named individuals an element's roles lead to.
    pub(crate) fn mark_key_values(&mut self, named: &[Term]) {
        for at in 0..self.keys.len() {
            let roles = self.keys[at].0.roles.clone();
            let mut markers = |&role: &RoleId| -> FxHashSet<Term> {
                let values = named.iter().map(|&individual| {
                    let value = self.terms.exists(role, individual);
                    self.marker(value)
                });
                values.collect()
            };
            self.keys[at].0.value_markers = roles.iter().map(&mut markers).collect();
        }
    }

    pub(super) fn exclude(&mut self, axiom: AxiomId, reason: Reason, mut causes: Vec<AxiomId>) {
        if let Reason::NonSimpleRole(name) = reason {
            let role = self.roles.role(Role::named(name));
            causes = why_not_simple(&self.roles, role);
        }
        let exclusions = self.exclusions.entry(axiom).or_default();
        if exclusions.iter().all(|other| other.reason != reason) {
            exclusions.push(Exclusion { axiom, reason, causes });
        }
    }

    /// Translates the whole axiom before it adds the first rule, so that a failure leaves none behind.
    fn compile(&mut self, id: AxiomId, axiom: &Axiom) -> Result<(), Reason> {
        let source = Source::from(id);
        match axiom {
            Axiom::Declaration(_) | Axiom::SubAttribute(..) | Axiom::EquivalentAttributes(_) => {}
            Axiom::SubConcept(Concept::Named(sub), Concept::Named(sup)) => {
                let (sub, sup) = (self.named(*sub), self.named(*sup));
                self.include(&[sub], &[sup], source);
            }
            Axiom::SubConcept(sub, sup) => {
                let (sub, sup) = (self.conjuncts(sub)?, self.conjuncts(sup)?);
                self.include(&sub, &sup, source);
            }
            Axiom::EquivalentConcepts(concepts) => {
                let sides = concepts.iter().map(|concept| self.conjuncts(concept)).collect::<Result<Vec<_>, _>>()?;
                // Names make the best triggers, so all sides are equated with one if there is one.
                let centre = concepts.iter().position(|concept| concept.as_name().is_some()).unwrap_or(0);
                for (_, side) in sides.iter().enumerate().filter(|&(at, _)| at != centre) {
                    self.include(&sides[centre], side, source);
                    self.include(side, &sides[centre], source);
                }
            }
            Axiom::DisjointConcepts(concepts) => {
                let terms = self.concepts(concepts)?;
                self.keep_disjoint(&terms, source);
            }
            Axiom::Partition(name, parts) => {
                let (whole, parts) = (self.named(*name), self.concepts(parts)?);
                self.keep_disjoint(&parts, source);
                parts.iter().for_each(|&part| self.include(&[part], &[whole], source));
                let union = self.terms.or(parts);
                self.include(&[whole], &[union], source);
            }
            Axiom::SubRole(sub, sup) => self.note_sub_roles(&[*sub], *sup),
            Axiom::SubRoleChain(chain, sup) => self.note_sub_roles(chain, *sup),
            Axiom::EquivalentRoles(roles) => roles.iter().for_each(|&sup| self.note_sub_roles(roles, sup)),
            Axiom::InverseRoles(first, second) => {
                self.note_sub_roles(&[*first], *second);
                self.note_sub_roles(&[*second], *first);
            }
            Axiom::DisjointRoles(_)
            | Axiom::DisjointAttributes(_)
            | Axiom::RoleProperty(RoleProperty::Asymmetric, _) => {
                self.disjoint_roles(axiom)?;
            }
            Axiom::RoleDomain(role, concept) => {
                let (role, domain) = (self.role(role.inverse()), self.concept(concept)?);
                self.restrict_range(role, domain, source);
            }
            Axiom::RoleRange(role, concept) => {
                let (role, range) = (self.role(*role), self.concept(concept)?);
                self.restrict_range(role, range, source);
            }
            Axiom::AttributeDomain(name, concept) => {
                let (role, domain) = (self.attribute(*name)?.inverse(), self.concept(concept)?);
                self.restrict_range(role, domain, source);
            }
            Axiom::AttributeRange(name, range) => {
                let (role, range) = (self.attribute(*name)?, self.data_range(range)?);
                self.restrict_range(role, range, source);
            }
            Axiom::RoleProperty(property, role) => self.compile_property(*property, *role, source)?,
            Axiom::FunctionalAttribute(name) => {
                let role = self.attribute(*name)?;
                self.make_functional(role, source);
            }
            Axiom::DatatypeDefinition(_, range) => _ = self.data_range(range)?,
            Axiom::Key(..) if let Some(rule) = axiom.as_rule() => self.add_clause(id, &rule)?,
            Axiom::Key(concept, roles, attributes) => {
                let attributes = attributes.iter().map(|name| self.attribute(*name)).collect::<Result<_, _>>()?;
                let (concept, roles) = (self.concept(concept)?, roles.iter().map(|role| self.role(*role)).collect());
                self.define_both_signs(concept);
                self.keys.push((Key { concept, roles, attributes, value_markers: Vec::new() }, id));
                self.changes.assertions = true;
            }
            Axiom::ConceptAssertion(concept, subject) => {
                let concept = self.concept(concept)?;
                self.assert_instance(*subject, concept, id);
            }
            Axiom::RoleAssertion(role, subject, object) => {
                let (role, subject, object) =
                    (self.roles.role(*role), self.individual(*subject), self.individual(*object));
                self.assert(Assertion::Role { subject, role, object }, id);
            }
            Axiom::NegativeRoleAssertion(role, subject, object) => {
                let has_object = self.concept(&Concept::HasValue(*role, *object))?;
                self.assert_instance(*subject, !has_object, id);
            }
            Axiom::AttributeAssertion(name, subject, literal) => {
                let has_value = self.has_value(*name, literal)?;
                self.assert_instance(*subject, has_value, id);
            }
            Axiom::NegativeAttributeAssertion(name, subject, literal) => {
                let has_value = self.has_value(*name, literal)?;
                self.assert_instance(*subject, !has_value, id);
            }
            Axiom::SameIndividuals(individuals) => {
                for pair in self.nominals(individuals).windows(2) {
                    self.assert(Assertion::Concept { subject: pair[1], concept: pair[0] }, id);
                }
            }
            Axiom::DifferentIndividuals(individuals) => {
                let nominals = self.nominals(individuals);
                self.assert(Assertion::Different(nominals), id);
            }
            Axiom::UniqueNames => self.assert(Assertion::UniqueNames, id),
        }
        Ok(())
    }

    fn compile_property(&mut self, property: RoleProperty, role: Role, source: Source) -> Result<(), Reason> {
        match property {
            RoleProperty::Symmetric | RoleProperty::Asymmetric | RoleProperty::Transitive => {}
            RoleProperty::Functional => {
                let role = self.simple_role(role)?;
                self.make_functional(role, source);
            }
            RoleProperty::InverseFunctional => {
                let role = self.simple_role(role.inverse())?;
                self.make_functional(role, source);
            }
            RoleProperty::Reflexive => {
                let role = self.roles.role(role);
                let looping = self.looping(role);
                self.absorb(vec![!looping], source);
            }
            RoleProperty::Irreflexive => {
                let role = self.simple_role(role)?;
                let looping = self.looping(role);
                self.absorb(vec![looping], source);
            }
        }
        Ok(())
    }

    fn assert_instance(&mut self, subject: Individual, concept: Term, id: AxiomId) {
        self.define(concept);
        let subject = self.individual(subject);
        self.assert(Assertion::Concept { subject, concept }, id);
    }

    fn assert(&mut self, assertion: Assertion, id: AxiomId) {
        self.assertions.push((assertion, id));
        self.changes.added_assertions.push(id);
        self.changes.assertions = true;
    }

    /// The conjuncts of a side of an inclusion, which spares a term for the conjunction itself.
    fn conjuncts(&mut self, concept: &Concept) -> Result<Vec<Term>, Reason> {
        let operands = if let Concept::And(operands) = concept { operands } else { std::slice::from_ref(concept) };
        let mut conjuncts = self.concepts(operands)?;
        self.terms.normalise(&mut conjuncts);
        Ok(conjuncts)
    }

    /// The schema holds the inclusion itself. The top role on its left needs the rules that connect all elements.
    fn note_sub_roles(&mut self, subs: &[Role], sup: Role) {
        if self.roles.role(sup).forward() != RoleId::TOP {
            subs.iter().for_each(|&sub| _ = self.role(sub));
        }
    }

    fn restrict_range(&mut self, role: RoleId, range: Term, source: Source) {
        if range != Term::TOP {
            self.define(range);
            self.attach_everywhere(role, range, source, false);
        }
    }

    fn make_functional(&mut self, role: RoleId, source: Source) {
        let two = self.terms.at_least(2, role, Term::TOP);
        self.absorb(vec![two], source);
    }

    /// A long list would need a rule for every pair. Instead each member implies the binary digits of its position, in
    /// which any two members differ.
    fn keep_disjoint(&mut self, members: &[Term], source: Source) {
        if members.len() <= SHORT_LIST {
            for (at, &first) in members.iter().enumerate() {
                members[..at].iter().for_each(|&second| self.absorb(vec![first, second], source));
            }
            return;
        }
        let list = self.long_disjoint_lists;
        self.long_disjoint_lists += 1;
        let digits: Vec<Term> =
            (0..=members.len().ilog2()).map(|position| self.terms.intern(Shape::Digit { list, position })).collect();
        for (at, &member) in members.iter().enumerate() {
            let digits =
                digits.iter().enumerate().map(|(position, &one)| if at >> position & 1 == 1 { one } else { !one });
            let number = self.terms.and(digits.collect());
            self.include(&[member], &[number], source);
        }
    }
}
