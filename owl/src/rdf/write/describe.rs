//! Each axiom as triples. Those about one subject are kept together, with the nodes that annotate them after.

use dlsp_reasoner::{Literal, Name, Names, vocabulary};
use rustc_hash::FxHashSet;

use super::{Blanks, Description, Object, Property};
use crate::problem::Problems;
use crate::rdf::words::{self, Word as W};
use crate::term::forms::{object_form, untyped_form};
use crate::term::{Keyword as K, Term, lower};
use crate::{Document, Statement};

pub(super) fn describe<'a>(
    document: &'a Document,
    names: &'a Names,
    problems: &mut Problems,
) -> (Vec<Description<'a>>, Blanks<'a>) {
    let mut describer =
        Describer { names, done: Vec::new(), blanks: Blanks::default(), variables: FxHashSet::default() };
    let header = &document.header;
    let ontology = header.iri.as_deref().map_or_else(|| describer.fresh(), Object::Named);
    let version = header.version.iter().map(|iri| (W::VersionIri.iri(), Object::Named(iri)));
    let imports = header.imports.iter().map(|import| (W::Imports.iri(), Object::Named(&import.iri)));
    let mut properties: Vec<_> = [typed(W::Ontology)].into_iter().chain(version).chain(imports).collect();
    let annotations: Vec<_> = document.annotations.iter().map(lower::annotation).collect();
    properties.extend(describer.annotations(&ontology, &annotations));
    describer.done.push(Description { subject: Some(ontology), properties });
    for statement in &document.statements {
        if let Some((keyword, annotations, operands)) = lower::statement(statement).parts() {
            if operands.len() > 2 && is_transitive(object_form(keyword)) {
                problems.assumed(None, "written as pairs, since RDF has no longer form", keyword.word());
            }
            describer.axiom(keyword, annotations, operands);
        }
    }
    describer.done.append(&mut describer.blanks.pending);
    (describer.done, describer.blanks)
}

/// Its numbered blank nodes come after `count` others.
pub(super) fn statement<'a>(statement: &Statement, count: u32, names: &'a Names) -> (Vec<Description<'a>>, Blanks<'a>) {
    let blanks = Blanks { count, ..Blanks::default() };
    let mut describer = Describer { names, done: Vec::new(), blanks, variables: FxHashSet::default() };
    if let Some((keyword, annotations, operands)) = lower::statement(statement).parts() {
        describer.axiom(keyword, annotations, operands);
    }
    describer.done.append(&mut describer.blanks.pending);
    (describer.done, describer.blanks)
}

fn is_transitive(keyword: K) -> bool {
    matches!(keyword, K::EquivalentClasses | K::EquivalentObjectProperties | K::SameIndividual)
}

fn typed<'a>(class: W) -> Property<'a> {
    (W::Type.iri(), class.into())
}

struct Describer<'a> {
    names: &'a Names,
    done: Vec<Description<'a>>,
    blanks: Blanks<'a>,
    variables: FxHashSet<Name>,
}

impl<'a> Describer<'a> {
    fn axiom(&mut self, keyword: K, annotations: &[Term], operands: &[Term]) {
        let keyword =
            if keyword == K::AnnotationAssertion { K::ObjectPropertyAssertion } else { untyped_form(keyword) };
        let (subject, (predicate, object)) = match (keyword, operands) {
            (K::Declaration, [entity @ Term::Entity(kind, _)])
                if let Some(class) = W::for_meaning(kind, &words::DECLARATIONS) =>
            {
                (entity, typed(class))
            }
            (_, [property]) if let Some(class) = W::for_meaning(&keyword, &words::CHARACTERISTICS) => {
                (property, typed(class))
            }
            (K::ClassAssertion, [class, individual]) => (individual, self.property(W::Type, class)),
            (K::ObjectPropertyAssertion, [property, subject, object]) => {
                let (subject, object) = if property.name().is_some() { (subject, object) } else { (object, subject) };
                (subject, (self.iri(uninverted(property)), self.object(object)))
            }
            (K::SubObjectPropertyOf, [Term::Apply(K::ObjectPropertyChain, chain), role]) => {
                (role, (W::PropertyChainAxiom.iri(), self.list(chain)))
            }
            // With a blank subject this triple would be read as an expression.
            (K::InverseObjectProperties, [first @ Term::Apply(..), second]) => match second {
                Term::Apply(..) => (uninverted(first), self.property(W::InverseOf, uninverted(second))),
                _ => (second, self.property(W::InverseOf, first)),
            },
            (K::DisjointUnion, [class, parts @ ..]) => (class, (W::DisjointUnionOf.iri(), self.list(parts))),
            (K::HasKey, [class, Term::Apply(_, roles), Term::Apply(_, attributes)]) => {
                (class, (W::HasKey.iri(), self.list(&[&roles[..], attributes].concat())))
            }
            (_, [first, second]) if let Some(word) = W::for_meaning(&keyword, &words::PAIRS) => {
                (first, self.property(word, second))
            }
            _ if is_transitive(keyword) => {
                return operands.windows(2).for_each(|pair| self.axiom(keyword, annotations, pair));
            }
            _ => return self.axiom_node(keyword, annotations, operands),
        };
        let subject = self.object(subject);
        self.triple(subject, (predicate, object), annotations);
    }

    /// Adds a triple to the last description if that has the same subject, and otherwise starts one.
    fn triple(&mut self, subject: Object<'a>, (predicate, object): Property<'a>, annotations: &[Term]) {
        let (subject, mut properties) = match subject {
            Object::Blank(properties) => ((!annotations.is_empty()).then(|| self.fresh()), properties),
            subject => (Some(subject), Vec::new()),
        };
        if subject.is_none() || self.done.last().is_none_or(|last| last.subject != subject) {
            self.done.append(&mut self.blanks.pending);
            self.done.push(Description { subject: subject.clone(), properties: Vec::new() });
        }
        properties.push(match subject {
            Some(subject) => self.annotate(W::Axiom, subject, (predicate, object), annotations),
            None => (predicate, object),
        });
        if let Some(last) = self.done.last_mut() {
            last.properties.append(&mut properties);
        }
    }

    /// Describes a node that puts annotations on a triple, if there are any, and gives back the triple's end.
    fn annotate(
        &mut self,
        class: W,
        subject: Object<'a>,
        (predicate, object): Property<'a>,
        annotations: &[Term],
    ) -> Property<'a> {
        if annotations.is_empty() {
            return (predicate, object);
        }
        let object = self.blanks.number(object);
        let source = [(W::AnnotatedSource, subject), (W::AnnotatedProperty, Object::Named(predicate))];
        let parts = source.into_iter().chain([(W::AnnotatedTarget, object.clone())]);
        self.node(class, parts.map(|(word, object)| (word.iri(), object)).collect(), annotations);
        (predicate, object)
    }

    /// Describes a blank node that stands for an axiom or annotation.
    fn node(&mut self, class: W, mut properties: Vec<Property<'a>>, annotations: &[Term]) {
        properties.insert(0, typed(class));
        let is_mentioned = annotations.iter().any(|it| it.parts().is_some_and(|(_, nested, _)| !nested.is_empty()));
        let subject = is_mentioned.then(|| self.fresh());
        // The subject is written only where an annotation is annotated in turn, so otherwise any will do.
        properties.extend(self.annotations(subject.as_ref().unwrap_or(&Object::Numbered(0)), annotations));
        self.blanks.pending.push(Description { subject, properties });
    }

    fn annotations(&mut self, subject: &Object<'a>, annotations: &[Term]) -> Vec<Property<'a>> {
        let described = annotations.iter().filter_map(|annotation| {
            let (_, nested, [property, value]) = annotation.parts()? else { return None };
            let property = (self.iri(property), self.object(value));
            Some(self.annotate(W::Annotation, subject.clone(), property, nested))
        });
        described.collect()
    }

    fn axiom_node(&mut self, keyword: K, annotations: &[Term], operands: &[Term]) {
        let (class, properties) = match (keyword, operands) {
            (K::NegativeObjectPropertyAssertion, [property, subject, object]) => {
                let target = if matches!(object, Term::Literal(_)) { W::TargetValue } else { W::TargetIndividual };
                let parts = [(W::SourceIndividual, subject), (W::AssertionProperty, property), (target, object)];
                (W::NegativeAssertion, parts.map(|(word, term)| self.property(word, term)).into())
            }
            (K::DLSafeRule, [Term::Apply(_, body), Term::Apply(_, head)]) => {
                (W::Imp, vec![(W::Body.iri(), self.list(body)), (W::Head.iri(), self.list(head))])
            }
            (_, [_, ..]) if let Some(class) = W::for_meaning(&keyword, &words::GROUPS) => {
                let members = if class == W::AllDifferent { W::DistinctMembers } else { W::Members };
                (class, vec![(members.iri(), self.list(operands))])
            }
            _ => return,
        };
        self.node(class, properties, annotations);
    }

    fn object(&mut self, term: &Term) -> Object<'a> {
        match term {
            Term::Name(_) | Term::Entity(..) => Object::Named(self.iri(term)),
            Term::Literal(literal) => Object::Literal(literal.clone()),
            Term::Number(number) => {
                Object::Literal(Literal::typed(number.to_string(), vocabulary::NON_NEGATIVE_INTEGER))
            }
            Term::Apply(K::Variable, operands) => {
                let variable = self.object(&operands[0]);
                if operands[0].name().is_some_and(|name| self.variables.insert(name)) {
                    let properties = vec![typed(W::Variable)];
                    self.blanks.pending.push(Description { subject: Some(variable.clone()), properties });
                }
                variable
            }
            Term::Apply(keyword, operands) => Object::Blank(self.expression(*keyword, operands)),
        }
    }

    fn expression(&mut self, written: K, operands: &[Term]) -> Vec<Property<'a>> {
        if let Some(&(class, _, properties)) = words::ATOMS.iter().find(|(_, keyword, _)| *keyword == written) {
            let parts = properties.iter().enumerate().map(|(position, &word)| match word {
                W::Arguments => (word.iri(), self.list(&operands[position..])),
                _ => self.property(word, &operands[position]),
            });
            return [typed(class)].into_iter().chain(parts).collect();
        }
        let keyword = object_form(written);
        let is_data = keyword != written;
        let (class, parts) = match (keyword, operands) {
            (K::ObjectInverseOf, [role]) => return vec![self.property(W::InverseOf, role)],
            (K::ObjectComplementOf, [operand]) if is_data => {
                (W::Datatype, vec![self.property(W::DatatypeComplementOf, operand)])
            }
            (K::ObjectComplementOf, [operand]) => (W::Class, vec![self.property(W::ComplementOf, operand)]),
            (K::DatatypeRestriction, [datatype, facets @ ..]) => {
                let facets =
                    facets.chunks(2).map(|pair| Object::Blank(vec![(self.iri(&pair[0]), self.object(&pair[1]))]));
                let facets = (W::WithRestrictions.iri(), Object::List(facets.collect()));
                (W::Datatype, vec![self.property(W::OnDatatype, datatype), facets])
            }
            _ if let Some(word) = W::for_meaning(&keyword, &words::BOOLEANS) => {
                (if is_data { W::Datatype } else { W::Class }, vec![(word.iri(), self.list(operands))])
            }
            _ => (W::Restriction, self.restriction(keyword, is_data, operands)),
        };
        [typed(class)].into_iter().chain(parts).collect()
    }

    fn restriction(&mut self, keyword: K, is_data: bool, operands: &[Term]) -> Vec<Property<'a>> {
        let yes = Term::Literal(Literal::typed("true", vocabulary::BOOLEAN));
        let word = |table| W::for_meaning(&keyword, table).expect("the restriction has these operands");
        let parts = match operands {
            [number @ Term::Number(_), property] => vec![(W::OnProperty, property), (word(&words::COUNTS), number)],
            [number, property, filler] => {
                let qualifier = if is_data { W::OnDataRange } else { W::OnClass };
                vec![(W::OnProperty, property), (word(&words::QUALIFIED_COUNTS), number), (qualifier, filler)]
            }
            [property, filler] => vec![(W::OnProperty, property), (word(&words::QUANTIFIERS), filler)],
            _ => vec![(W::OnProperty, &operands[0]), (W::HasSelf, &yes)],
        };
        parts.into_iter().map(|(word, term)| self.property(word, term)).collect()
    }

    fn property(&mut self, predicate: W, object: &Term) -> Property<'a> {
        (predicate.iri(), self.object(object))
    }

    fn list(&mut self, items: &[Term]) -> Object<'a> {
        Object::List(items.iter().map(|item| self.object(item)).collect())
    }

    fn iri(&self, term: &Term) -> &'a str {
        self.names.iri(term.name().expect("only a name stands here"))
    }

    fn fresh(&mut self) -> Object<'a> {
        self.blanks.count += 1;
        Object::Numbered(self.blanks.count)
    }
}

fn uninverted(role: &Term) -> &Term {
    if let Term::Apply(K::ObjectInverseOf, operands) = role { &operands[0] } else { role }
}
