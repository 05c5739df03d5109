//! Concepts as terms. Fails, with the reason, on what OWL 2 DL does not allow.

use super::{Effect, Nominal, RoleId, Rules, Shape, Term};
use crate::{Bound, Concept, Individual, Literal, Name, Reason, Role, vocabulary};

impl Rules {
    pub(crate) fn concept(&mut self, concept: &Concept) -> Result<Term, Reason> {
        Ok(match concept {
            Concept::Named(name) => self.named(*name),
            Concept::And(operands) => {
                let conjuncts = self.concepts(operands)?;
                self.terms.and(conjuncts)
            }
            Concept::Or(operands) => {
                let disjuncts = self.concepts(operands)?;
                self.terms.or(disjuncts)
            }
            Concept::Not(operand) => !self.concept(operand)?,
            Concept::OneOf(individuals) => {
                let nominals = self.nominals(individuals);
                self.terms.or(nominals.into())
            }
            Concept::Exists(role, filler) => {
                let (role, filler) = (self.role(*role), self.concept(filler)?);
                self.terms.exists(role, filler)
            }
            Concept::ForAll(role, filler) => {
                let (role, filler) = (self.role(*role), self.concept(filler)?);
                self.terms.for_all(role, filler)
            }
            Concept::Count(bound, count, role, filler) => {
                let (role, filler) = (self.simple_role(*role)?, self.concept(filler)?);
                self.count(*bound, *count, role, filler)
            }
            Concept::HasValue(role, individual) => {
                let (role, filler) = (self.role(*role), self.individual(*individual));
                self.terms.exists(role, filler)
            }
            Concept::HasSelf(role) => {
                let role = self.simple_role(*role)?;
                self.looping(role)
            }
            Concept::DataExists(name, range) => {
                let (role, filler) = (self.attribute(*name)?, self.data_range(range)?);
                self.terms.exists(role, filler)
            }
            Concept::DataForAll(name, range) => {
                let (role, filler) = (self.attribute(*name)?, self.data_range(range)?);
                self.terms.for_all(role, filler)
            }
            Concept::DataCount(bound, count, name, range) => {
                let (role, filler) = (self.attribute(*name)?, self.data_range(range)?);
                self.count(*bound, *count, role, filler)
            }
            Concept::DataHasValue(name, literal) => self.has_value(*name, literal)?,
        })
    }

    pub(crate) fn concepts(&mut self, concepts: &[Concept]) -> Result<Vec<Term>, Reason> {
        concepts.iter().map(|concept| self.concept(concept)).collect()
    }

    pub(crate) fn named(&mut self, name: Name) -> Term {
        match name {
            vocabulary::THING => Term::TOP,
            vocabulary::NOTHING => Term::BOTTOM,
            _ => self
                .names
                .get(name.index())
                .copied()
                .flatten()
                .unwrap_or_else(|| *self.names.get_mut(name.index()).insert(self.terms.intern(Shape::Named(name)))),
        }
    }

    pub(crate) fn individual(&mut self, individual: Individual) -> Term {
        self.nominal(Nominal::Stated(individual))
    }

    pub(crate) fn nominals(&mut self, individuals: &[Individual]) -> Box<[Term]> {
        individuals.iter().map(|&individual| self.individual(individual)).collect()
    }

    /// A nominal can always enter a label, since its individual has a node.
    pub(crate) fn nominal(&mut self, nominal: Nominal) -> Term {
        let term = self.terms.intern(Shape::Nominal(nominal));
        if self.of(term).is_empty() {
            self.mean(term, Effect::Nominal);
        }
        term
    }

    pub(crate) fn fresh_concept(&mut self) -> Term {
        self.terms.intern(Shape::Fresh)
    }

    pub(crate) fn role(&mut self, role: Role) -> RoleId {
        let id = self.roles.role(role);
        self.uses_top_role |= id.forward() == RoleId::TOP;
        id
    }

    pub(crate) fn attribute(&mut self, name: Name) -> Result<RoleId, Reason> {
        if name == vocabulary::TOP_ATTRIBUTE { Err(Reason::TopAttribute) } else { Ok(self.roles.attribute(name)) }
    }

    pub(super) fn has_value(&mut self, attribute: Name, literal: &Literal) -> Result<Term, Reason> {
        let (role, value) = (self.attribute(attribute)?, self.literal(literal)?);
        Ok(self.terms.exists(role, value))
    }

    pub(super) fn simple_role(&mut self, role: Role) -> Result<RoleId, Reason> {
        let id = self.roles.role(role);
        if !self.roles.is_simple(id) {
            return Err(Reason::NonSimpleRole(role.name));
        }
        self.counted_roles.insert(id);
        Ok(id)
    }

    pub(super) fn looping(&mut self, role: RoleId) -> Term {
        self.terms.intern(Shape::Loop(role.forward()))
    }

    fn count(&mut self, bound: Bound, count: u32, role: RoleId, filler: Term) -> Term {
        let count = u64::from(count);
        let mut parts = Vec::new();
        if bound != Bound::AtMost {
            parts.push(self.terms.at_least(count, role, filler));
        }
        if bound != Bound::AtLeast {
            parts.push(!self.terms.at_least(count + 1, role, filler));
        }
        self.terms.and(parts)
    }
}
