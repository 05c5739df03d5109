//! Statements and axioms, from syntax to the model.

use std::sync::Arc;

use dlsp_reasoner::{Axiom, Entity, Kind, RoleProperty};
use dlsp_syntax::Span;
use dlsp_syntax::ast::{self, AxiomKind, Expr, ExprKind, StatementKind, Value};
use smallvec::{SmallVec, smallvec};

use super::expression::{Restricted, each, misplaced};
use super::usage::form_of_operands;
use super::{Fault, Meaning, Query, Resolver, Usage, is_anonymous, kind_of};
use crate::output::Code;
use crate::output::phrases::a_kind;

impl Resolver<'_> {
    pub(crate) fn meaning(&self) -> Result<Meaning, Fault> {
        let stated = |axiom| Meaning::Axioms(smallvec![Arc::new(axiom)]);
        Ok(match self.statement.kind() {
            StatementKind::Declaration { kind, names, .. } => {
                let entities = names.filter(|name| !is_anonymous(name.text())).filter_map(|it| self.name(it).ok());
                let declare = |name| Arc::new(Axiom::Declaration(Entity { kind: kind_of(kind), name }));
                Meaning::Axioms(entities.map(declare).collect())
            }
            StatementKind::UniqueNames => stated(Axiom::UniqueNames),
            StatementKind::Axiom(axiom) if axiom.forced_kind() == Some(ast::Kind::AnnotationProperty) => {
                Meaning::Nothing
            }
            StatementKind::Axiom(axiom) => stated(self.axiom(axiom)?),
            StatementKind::Expect(axiom) => Meaning::Expect(self.axiom(axiom)?.into()),
            StatementKind::Forbid(axiom) => Meaning::Forbid(self.axiom(axiom)?.into()),
            StatementKind::Ask(axiom) => Meaning::Ask(Query::Axiom(self.axiom(axiom)?).into()),
            StatementKind::AskAbout(concept) => Meaning::Ask(Query::Concept(self.asked_concept(concept)?).into()),
            StatementKind::Rule(text) => self.clause(&text)?,
            _ => Meaning::Nothing,
        })
    }

    fn asked_concept(&self, concept: Expr<'_>) -> Result<dlsp_reasoner::Concept, Fault> {
        match concept.as_name() {
            Some(name) if self.evidence(name).is_property() && !self.evidence(name).is(Kind::Concept) => {
                let message = format!("`{}` is no concept; ask about a concept or an axiom", name.text());
                Err(Fault::at(Code::KindConflict, name.span(), message))
            }
            _ => self.concept(concept),
        }
    }

    fn axiom(&self, axiom: ast::Axiom<'_>) -> Result<Axiom, Fault> {
        let is_attribute = |property| match axiom.forced_kind() {
            Some(kind) => kind == ast::Kind::Attribute,
            None => self.is_attribute(property),
        };
        if axiom.forced_kind() == Some(ast::Kind::AnnotationProperty) {
            return Err(Fault::at(Code::Syntax, axiom.span(), "annotations have no consequences to ask about"));
        }
        Ok(match axiom.kind() {
            AxiomKind::Sub(sub, sup) => self.inclusion(axiom, sub, sup)?,
            AxiomKind::Equivalent(operands) => self.equivalence(axiom, &operands.collect::<SmallVec<[_; 2]>>())?,
            AxiomKind::Disjoint(operands) => self.disjointness(axiom, &operands.collect::<SmallVec<[_; 2]>>())?,
            AxiomKind::Partition(whole, parts) => {
                Axiom::Partition(self.entity(whole)?, each(parts, |part| self.concept(part))?)
            }
            AxiomKind::Inverses(first, second) => Axiom::InverseRoles(self.role(first)?, self.role(second)?),
            AxiomKind::Property(ast::RoleProperty::Functional, property) if is_attribute(property) => {
                Axiom::FunctionalAttribute(self.attribute(property)?)
            }
            AxiomKind::Property(property, role) => Axiom::RoleProperty(role_property(property), self.role(role)?),
            AxiomKind::Domain(property, concept) => {
                self.refuse_annotation_property(axiom, property)?;
                match is_attribute(property) {
                    true => Axiom::AttributeDomain(self.attribute(property)?, self.concept(concept)?),
                    false => Axiom::RoleDomain(self.role(property)?, self.concept(concept)?),
                }
            }
            AxiomKind::Range(property, range) => self.range(axiom, property, range)?,
            AxiomKind::Key(concept, properties) => {
                let (attributes, roles): (Vec<_>, Vec<_>) = properties.partition(|&it| self.is_attribute(it));
                let roles = each(roles.into_iter(), |role| self.role(role))?;
                Axiom::Key(self.concept(concept)?.into(), roles, each(attributes.into_iter(), |it| self.attribute(it))?)
            }
            AxiomKind::Instance { individual, concept } => {
                Axiom::ConceptAssertion(self.concept(concept)?, self.individual(individual)?)
            }
            AxiomKind::Relation { role, subject, object: Value::Name(object), is_negated } => {
                let assertion = if is_negated { Axiom::NegativeRoleAssertion } else { Axiom::RoleAssertion };
                assertion(self.role(role)?, self.individual(subject)?, self.individual(object)?)
            }
            AxiomKind::Relation { role, subject, object: Value::Literal(value), is_negated } => {
                let assertion = if is_negated { Axiom::NegativeAttributeAssertion } else { Axiom::AttributeAssertion };
                assertion(self.attribute(role)?, self.individual(subject)?, self.literal(value)?.into())
            }
            AxiomKind::Same(names) => {
                self.refuse_equated_concepts(&names.clone().collect::<Vec<_>>())?;
                Axiom::SameIndividuals(each(names, |name| self.individual(name))?)
            }
            AxiomKind::Different(names) => Axiom::DifferentIndividuals(each(names, |name| self.individual(name))?),
        })
    }

    fn inclusion(&self, axiom: ast::Axiom<'_>, sub: Expr<'_>, sup: Expr<'_>) -> Result<Axiom, Fault> {
        Ok(match self.kind_of_operands(axiom, &[sub, sup])? {
            Kind::Concept => Axiom::SubConcept(self.concept(sub)?, self.concept(sup)?),
            Kind::Role => match sub.kind() {
                ExprKind::Chain(steps) => Axiom::SubRoleChain(each(steps, |step| self.role(step))?, self.role(sup)?),
                _ => Axiom::SubRole(self.role(sub)?, self.role(sup)?),
            },
            Kind::Attribute => Axiom::SubAttribute(self.attribute(sub)?, self.attribute(sup)?),
            kind => return Err(cannot_relate(axiom, kind, "included in another")),
        })
    }

    fn equivalence(&self, axiom: ast::Axiom<'_>, operands: &[Expr<'_>]) -> Result<Axiom, Fault> {
        let all = operands.iter().copied();
        Ok(match (self.kind_of_operands(axiom, operands)?, operands) {
            (Kind::Concept, _) => Axiom::EquivalentConcepts(each(all, |it| self.concept(it))?),
            (Kind::Role, _) => Axiom::EquivalentRoles(each(all, |it| self.role(it))?),
            (Kind::Attribute, _) => Axiom::EquivalentAttributes(each(all, |it| self.attribute(it))?),
            (Kind::Datatype, &[defined, range]) => {
                let name = defined.as_name().ok_or_else(|| misplaced(defined, "the name of a datatype"))?;
                Axiom::DatatypeDefinition(self.entity(name)?, self.data_range(range)?)
            }
            (kind, _) => return Err(cannot_relate(axiom, kind, "equivalent to these")),
        })
    }

    fn disjointness(&self, axiom: ast::Axiom<'_>, operands: &[Expr<'_>]) -> Result<Axiom, Fault> {
        let all = operands.iter().copied();
        Ok(match self.kind_of_operands(axiom, operands)? {
            Kind::Concept => Axiom::DisjointConcepts(each(all, |it| self.concept(it))?),
            Kind::Role => Axiom::DisjointRoles(each(all, |it| self.role(it))?),
            Kind::Attribute => Axiom::DisjointAttributes(each(all, |it| self.attribute(it))?),
            kind => return Err(cannot_relate(axiom, kind, "disjoint from another")),
        })
    }

    fn range(&self, axiom: ast::Axiom<'_>, property: Expr<'_>, range: Expr<'_>) -> Result<Axiom, Fault> {
        self.refuse_annotation_property(axiom, property)?;
        Ok(match axiom.forced_kind() {
            Some(ast::Kind::Attribute) => Axiom::AttributeRange(self.attribute(property)?, self.data_range(range)?),
            Some(_) => Axiom::RoleRange(self.role(property)?, self.concept(range)?),
            None => match self.restricted(property, Some(range))? {
                Restricted::Roles(_, concept) => Axiom::RoleRange(self.role(property)?, concept),
                Restricted::Attribute(attribute, range) => Axiom::AttributeRange(attribute, range),
            },
        })
    }

    fn kind_of_operands(&self, axiom: ast::Axiom<'_>, operands: &[Expr<'_>]) -> Result<Kind, Fault> {
        let by_form = || form_of_operands(operands, &|name| self.is_datatype(name));
        if let Some(kind) = axiom.forced_kind().map(kind_of).or_else(by_form) {
            return Ok(kind);
        }
        operands.iter().try_for_each(|&operand| self.refuse_annotation_property(axiom, operand))?;
        let names = || operands.iter().filter_map(|it| it.as_name()).map(|name| (name, self.evidence(name)));
        let is_concept = |evidence: super::Evidence| evidence.is(Kind::Concept) || evidence.is_empty();
        let Some((property, _)) = names().find(|(_, evidence)| evidence.is_property()) else {
            let is_datatype = names().any(|(_, it)| it.is(Kind::Datatype) && !is_concept(it));
            return Ok(if is_datatype { Kind::Datatype } else { Kind::Concept });
        };
        let only = |kind, other| names().find(|(_, it)| it.is(kind) && !it.is(other)).map(|(name, _)| name);
        let attribute = only(Kind::Attribute, Kind::Role);
        let kind = if attribute.is_some() { Kind::Attribute } else { Kind::Role };
        let mismatch = |(first, kind), (second, other): (ast::Name<'_>, Kind)| {
            let (first, kind, other) = (ast::Name::text(first), a_kind(kind), a_kind(other));
            Fault::at(
                Code::KindConflict,
                second.span(),
                format!("`{}` is {other}, but `{first}` is {kind}", second.text()),
            )
        };
        if let (Some(attribute), Some(role)) = (attribute, only(Kind::Role, Kind::Attribute))
            && !self.evidence(role).is_open()
        {
            return Err(mismatch((role, Kind::Role), (attribute, Kind::Attribute)));
        }
        // Under punning a name may be a role and a concept, and then the other names decide.
        let mut concepts = names().filter(|(_, evidence)| !evidence.is_property()).peekable();
        if concepts.peek().is_some() && names().all(|(_, evidence)| is_concept(evidence)) {
            return Ok(Kind::Concept);
        }
        match concepts.find(|(_, evidence)| evidence.has(Usage::Declared(Kind::Concept))) {
            Some((concept, _)) => Err(mismatch((property, kind), (concept, Kind::Concept))),
            None => Ok(kind),
        }
    }

    fn refuse_annotation_property(&self, axiom: ast::Axiom<'_>, expr: Expr<'_>) -> Result<(), Fault> {
        let Some(name) = expr.as_name().filter(|_| axiom.forced_kind().is_none()) else { return Ok(()) };
        let evidence = self.evidence(name);
        if !evidence.has(Usage::Declared(Kind::AnnotationProperty)) || !evidence.is_open() {
            return Ok(());
        }
        let message = format!("`{}` is an annotation property; such an axiom begins with `annotation`", name.text());
        let start = Span { start: axiom.span().start, end: axiom.span().start };
        Err(Fault::at(Code::KindConflict, name.span(), message).with_fix("Add `annotation`", start, "annotation "))
    }

    /// `A = B` parses, but between concepts or roles it is a slip for `≡`.
    fn refuse_equated_concepts(&self, names: &[ast::Name<'_>]) -> Result<(), Fault> {
        let is_individual = |&name: &ast::Name<'_>| {
            self.mention(name).usage != Usage::Equated || self.evidence(name).is_surely(Kind::Individual)
        };
        let other_kind = |&name: &ast::Name<'_>| {
            let mut kinds = [Kind::Concept, Kind::Role, Kind::Attribute].into_iter();
            Some((name.text().to_owned(), kinds.find(|&kind| self.evidence(name).is(kind))?))
        };
        let ([first, second, ..], Some((name, kind))) = (names, names.iter().find_map(other_kind)) else {
            return Ok(());
        };
        if names.iter().any(is_individual) {
            return Ok(());
        }
        let (text, whole) = (self.statement.text(), first.span().to(names[names.len() - 1].span()));
        let sign = text[first.span().end as usize..second.span().start as usize].rfind('=');
        let sign =
            sign.map_or(whole, |at| Span::from(first.span().end as usize + at..first.span().end as usize + at + 1));
        let message =
            format!("`=` says that two individuals are the same, but `{name}` is {}; write `≡` or `==`", a_kind(kind));
        let fault = Fault::at(Code::Syntax, sign, message);
        Err(match names.len() {
            2 => fault.with_fix("Replace `=` with `≡`", sign, "≡"),
            _ => fault.with_fix(
                "Replace `=` with `≡`",
                whole,
                names.iter().map(|it| it.text()).collect::<Vec<_>>().join(" ≡ "),
            ),
        })
    }
}

fn cannot_relate(axiom: ast::Axiom<'_>, kind: Kind, relation: &str) -> Fault {
    Fault::at(Code::KindConflict, axiom.span(), format!("{} cannot be {relation}", a_kind(kind)))
}

fn role_property(property: ast::RoleProperty) -> RoleProperty {
    match property {
        ast::RoleProperty::Functional => RoleProperty::Functional,
        ast::RoleProperty::InverseFunctional => RoleProperty::InverseFunctional,
        ast::RoleProperty::Reflexive => RoleProperty::Reflexive,
        ast::RoleProperty::Irreflexive => RoleProperty::Irreflexive,
        ast::RoleProperty::Symmetric => RoleProperty::Symmetric,
        ast::RoleProperty::Asymmetric => RoleProperty::Asymmetric,
        ast::RoleProperty::Transitive => RoleProperty::Transitive,
    }
}
