//! The model as `.dl` text on one line, in the textbook spelling. Reading the text gives the same model back.

mod clause;
mod expression;

use std::fmt::Write;

use dlsp_reasoner::{Axiom, Concept, Individual, Kind, Literal, Name, Role, RoleProperty};

pub(crate) use clause::COMPARISONS;
use expression::Binding;

/// Prints with any way of spelling names: a function that appends a name to the text.
#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    spell: &'a dyn Fn(Name, &mut String),
}

impl<'a> Printer<'a> {
    pub(crate) fn new(spell: &'a dyn Fn(Name, &mut String)) -> Self {
        Self { spell }
    }

    pub(crate) fn axiom(self, axiom: &Axiom) -> String {
        self.print(|line| line.axiom(axiom))
    }

    pub(crate) fn concept(self, concept: &Concept) -> String {
        self.print(|line| line.concept(concept))
    }

    pub(crate) fn range(self, range: &dlsp_reasoner::DataRange) -> String {
        self.print(|line| line.range(range))
    }

    pub(crate) fn literal(self, literal: &Literal) -> String {
        self.print(|line| line.literal(literal))
    }

    fn print(self, write: impl for<'l> FnOnce(&'l mut Line<'a>) -> &'l mut Line<'a>) -> String {
        let mut line = Line { text: String::new(), spell: self.spell };
        write(&mut line);
        line.text
    }
}

/// The word that declares an entity, or forces the kind of an axiom.
pub(crate) fn kind_keyword(kind: Kind) -> &'static str {
    match kind {
        Kind::Concept => "concept",
        Kind::Role => "role",
        Kind::Attribute => "attribute",
        Kind::Individual => "individual",
        Kind::Datatype => "datatype",
        Kind::AnnotationProperty => "annotation",
    }
}

pub(crate) fn property_keyword(property: RoleProperty) -> &'static str {
    match property {
        RoleProperty::Functional => "functional",
        RoleProperty::InverseFunctional => "inverse-functional",
        RoleProperty::Reflexive => "reflexive",
        RoleProperty::Irreflexive => "irreflexive",
        RoleProperty::Symmetric => "symmetric",
        RoleProperty::Asymmetric => "asymmetric",
        RoleProperty::Transitive => "transitive",
    }
}

struct Line<'a> {
    text: String,
    spell: &'a dyn Fn(Name, &mut String),
}

impl Line<'_> {
    fn axiom(&mut self, axiom: &Axiom) -> &mut Self {
        match axiom {
            Axiom::Declaration(entity) => self.put(kind_keyword(entity.kind)).put(" ").name(&entity.name),
            Axiom::SubConcept(sub, sup) => self.concept_in_axiom(sub).put(" ⊑ ").concept(sup),
            Axiom::EquivalentConcepts(concepts) => self.equivalence(concepts, Self::concept_in_axiom),
            Axiom::DisjointConcepts(concepts) => self.put("disjoint ").list(concepts, ", ", Self::concept),
            Axiom::Partition(name, parts) => {
                self.put("partition ").name(name).put(" : ").list(parts, ", ", Self::concept)
            }
            Axiom::SubRole(sub, sup) => self.role(sub).put(" ⊑ ").role(sup),
            Axiom::SubRoleChain(chain, sup) if chain.len() < 2 => {
                self.lone("∘", chain, Self::role).put(" ⊑ ").role(sup)
            }
            Axiom::SubRoleChain(chain, sup) => self.list(chain, " ∘ ", Self::role).put(" ⊑ ").role(sup),
            Axiom::EquivalentRoles(roles) => self.equivalence(roles, Self::role),
            Axiom::DisjointRoles(roles) => self.put("disjoint ").list(roles, ", ", Self::role),
            Axiom::InverseRoles(first, second) => self.put("inverses ").role(first).put(", ").role(second),
            Axiom::RoleDomain(role, concept) => self.put("domain ").role(role).put(" : ").concept(concept),
            Axiom::RoleRange(role, concept) => self.put("range ").role(role).put(" : ").concept(concept),
            Axiom::RoleProperty(property, role) => self.put(property_keyword(*property)).put(" ").role(role),
            Axiom::SubAttribute(sub, sup) => self.name(sub).put(" ⊑ ").name(sup),
            Axiom::EquivalentAttributes(names) => self.equivalence(names, Self::name),
            Axiom::DisjointAttributes(names) => self.put("disjoint ").list(names, ", ", Self::name),
            Axiom::AttributeDomain(name, concept) => self.put("domain ").name(name).put(" : ").concept(concept),
            Axiom::AttributeRange(name, range) => self.put("range ").name(name).put(" : ").range(range),
            Axiom::FunctionalAttribute(name) => self.put("functional ").name(name),
            Axiom::DatatypeDefinition(name, range) => self.put("datatype ").name(name).put(" ≡ ").range(range),
            Axiom::Key(..) if let Some(rule) = axiom.as_rule() => self.rule(&rule),
            Axiom::Key(concept, roles, attributes) => {
                let roles = roles.iter().copied().chain(attributes.iter().copied().map(Role::named));
                self.put("key ").concept(concept).put(" : ").list(&roles.collect::<Vec<_>>(), ", ", Self::role)
            }
            Axiom::ConceptAssertion(concept, individual) => self.individual(individual).put(" : ").concept(concept),
            Axiom::RoleAssertion(role, subject, object) => self.relation("", role, subject, object),
            Axiom::NegativeRoleAssertion(role, subject, object) => self.relation("¬", role, subject, object),
            Axiom::AttributeAssertion(name, subject, value) => self.name(name).pair(subject, &**value, Self::literal),
            Axiom::NegativeAttributeAssertion(name, subject, value) => {
                self.put("¬").name(name).pair(subject, &**value, Self::literal)
            }
            Axiom::SameIndividuals(pair) if pair.len() == 2 => self.list(pair, " = ", Self::individual),
            Axiom::SameIndividuals(all) => self.put("same ").list(all, ", ", Self::individual),
            Axiom::DifferentIndividuals(pair) if pair.len() == 2 => self.list(pair, " ≠ ", Self::individual),
            Axiom::DifferentIndividuals(all) => self.put("different ").list(all, ", ", Self::individual),
            Axiom::UniqueNames => self.put("unique names"),
        }
    }

    /// A line that began with `=` or `≤` would look like the continuation of the statement before it.
    fn concept_in_axiom(&mut self, concept: &Concept) -> &mut Self {
        let is_first = self.text.is_empty();
        self.concept(concept);
        if is_first && self.text.starts_with(['=', '≤', '≥']) {
            self.text.insert(0, '(');
            self.text.push(')');
        }
        self
    }

    fn concept(&mut self, concept: &Concept) -> &mut Self {
        self.concept_within(Binding::Loosest, concept)
    }

    fn equivalence<T>(
        &mut self,
        operands: &[T],
        print: impl for<'l> Fn(&'l mut Self, &T) -> &'l mut Self,
    ) -> &mut Self {
        self.put(if operands.len() < 2 { "equivalent " } else { "" }).list(operands, " ≡ ", print)
    }

    fn relation(&mut self, sign: &str, role: &Role, subject: &Individual, object: &Individual) -> &mut Self {
        if role.is_inverse {
            self.pair(subject, object, Self::individual).put(" : ").put(sign).role(role)
        } else {
            self.put(sign).role(role).pair(subject, object, Self::individual)
        }
    }

    fn pair<T>(
        &mut self,
        subject: &Individual,
        object: &T,
        print: impl for<'l> Fn(&'l mut Self, &T) -> &'l mut Self,
    ) -> &mut Self {
        print(self.put("(").individual(subject).put(", "), object).put(")")
    }

    /// An operator with one operand or none: `(⊓ A)`.
    fn lone<T>(
        &mut self,
        operator: &str,
        operands: &[T],
        print: impl for<'l> Fn(&'l mut Self, &T) -> &'l mut Self,
    ) -> &mut Self {
        self.put("(").put(operator).put(if operands.is_empty() { "" } else { " " }).list(operands, "", print).put(")")
    }

    fn list<T>(
        &mut self,
        items: &[T],
        separator: &str,
        print: impl for<'l> Fn(&'l mut Self, &T) -> &'l mut Self,
    ) -> &mut Self {
        for (position, item) in items.iter().enumerate() {
            print(self.put(if position == 0 { "" } else { separator }), item);
        }
        self
    }

    fn role(&mut self, role: &Role) -> &mut Self {
        self.name(&role.name).put(if role.is_inverse { "⁻" } else { "" })
    }

    fn individual(&mut self, individual: &Individual) -> &mut Self {
        self.name(&individual.name())
    }

    fn name(&mut self, name: &Name) -> &mut Self {
        (self.spell)(*name, &mut self.text);
        self
    }

    fn number(&mut self, number: u32) -> &mut Self {
        _ = write!(self.text, "{number}");
        self
    }

    fn put(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }
}
