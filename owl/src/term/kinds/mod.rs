//! Tells object, data and annotation properties apart, for the formats that write them alike.
//!
//! The readers of RDF and the Manchester syntax give every construct its object form. Declarations, the file's own or
//! its imports', settle what a property is. An undeclared one is judged by its uses, and then by the properties that
//! axioms join it to.

mod atoms;
mod guess;

use dlsp_reasoner::{Entity, Kind, Name, Names, vocabulary};
use rustc_hash::FxHashMap;

use super::forms::{data_form, make_range};
use super::{Keyword as K, Term, without_annotations};
use crate::live::Declared;
use crate::span::Span;
pub(crate) use atoms::undecided_atom;
pub(crate) use guess::guess;

const DATA_RANGES: [K; 5] =
    [K::DatatypeRestriction, K::DataComplementOf, K::DataIntersectionOf, K::DataUnionOf, K::DataOneOf];

const PROPERTY_KINDS: [Kind; 3] = [Kind::Role, Kind::Attribute, Kind::AnnotationProperty];

/// What the uses of an undeclared property show.
#[derive(Default)]
pub(crate) struct Evidence {
    /// Its first use.
    span: Span,
    /// From a use that only one kind of property can have.
    kind: Option<Kind>,
    /// Whether it is used as no annotation property can be.
    is_logical: bool,
    has_literal_values: bool,
    /// The properties that an axiom says are of the same kind.
    partners: Vec<Name>,
}

/// The kind that each undeclared property of a file is taken to have.
pub(crate) type Guesses = FxHashMap<Name, Kind>;

/// The kinds that names are declared or guessed to have.
pub(crate) struct Kinds<'a> {
    pub(crate) names: &'a Names,
    pub(crate) declared: &'a Declared,
    pub(crate) guesses: &'a Guesses,
}

impl Kinds<'_> {
    fn is(&self, name: Name, kind: Kind) -> bool {
        self.declared.has(Entity { kind, name })
            || self.guesses.get(&name) == Some(&kind)
            || built_in_kind(name, self.names) == Some(kind)
    }

    fn property_kind(&self, property: &Term) -> Option<Kind> {
        let Some(name) = property.name() else { return Some(Kind::Role) };
        PROPERTY_KINDS.into_iter().find(|&kind| self.is(name, kind))
    }

    /// The kind of property that this can be the filler or value of, where the filler alone shows it.
    fn filler_kind(&self, filler: &Term) -> Option<Kind> {
        match filler {
            Term::Literal(_) => Some(Kind::Attribute),
            Term::Entity(Kind::Datatype, _) => Some(Kind::Attribute),
            &Term::Name(name) => match (self.is(name, Kind::Concept), self.is(name, Kind::Datatype)) {
                (true, false) => Some(Kind::Role),
                (false, true) => Some(Kind::Attribute),
                _ => None,
            },
            Term::Apply(K::ObjectOneOf, values) if matches!(values[..], [Term::Literal(_), ..]) => {
                Some(Kind::Attribute)
            }
            Term::Apply(K::ObjectIntersectionOf | K::ObjectUnionOf | K::ObjectComplementOf, operands) => {
                operands.iter().find_map(|operand| self.filler_kind(operand))
            }
            Term::Apply(keyword, _) if DATA_RANGES.contains(keyword) => Some(Kind::Attribute),
            _ => Some(Kind::Role),
        }
    }

    /// What some axioms show about the undeclared properties in them.
    pub(crate) fn evidence(&self, axioms: &[(Term, Span)]) -> Vec<(Name, Evidence)> {
        let mut evidence = FxHashMap::default();
        axioms.iter().for_each(|(axiom, span)| self.gather(axiom, *span, &mut evidence));
        evidence.into_iter().collect()
    }

    /// Notes what a term shows about each undeclared property in it.
    fn gather(&self, term: &Term, span: Span, evidence: &mut FxHashMap<Name, Evidence>) {
        if let Some(rule) = self.with_atoms_decided(term) {
            return self.gather(&rule, span, evidence);
        }
        let Term::Apply(keyword, operands) = term else { return };
        let operands = without_annotations(operands);
        operands.iter().for_each(|operand| self.gather(operand, span, evidence));
        let mut note = |property: &Term, record: &dyn Fn(&mut Evidence)| {
            if let (&Term::Name(name), None) = (property, self.property_kind(property)) {
                record(evidence.entry(name).or_insert_with(|| Evidence { span, ..Evidence::default() }));
            }
        };
        let used_as = |kind: Option<Kind>| {
            move |found: &mut Evidence| (found.kind, found.is_logical) = (found.kind.or(kind), true)
        };
        match (keyword, operands) {
            (K::ObjectHasValue | K::NegativeObjectPropertyAssertion, [property, .., value]) => {
                note(property, &used_as(Some(value_kind(value))));
            }
            _ if let Some((property, filler)) = property_and_filler(*keyword, operands) => {
                note(property, &used_as(filler.and_then(|filler| self.filler_kind(filler))));
            }
            (K::ObjectPropertyAssertion | K::ObjectPropertyAtom, [property, _, value]) => {
                let is_atom = *keyword == K::ObjectPropertyAtom;
                note(property, &|found| {
                    found.has_literal_values |= value_kind(value) == Kind::Attribute;
                    found.is_logical |= is_atom;
                });
            }
            (K::Declaration, [property]) => note(property, &|_| {}),
            (K::ObjectPropertyDomain | K::FunctionalObjectProperty, [property, ..]) => note(property, &used_as(None)),
            (K::Group, properties) => properties.iter().for_each(|property| note(property, &used_as(None))),
            (K::SubObjectPropertyOf | K::EquivalentObjectProperties | K::DisjointObjectProperties, properties) => {
                for (one, other) in properties.windows(2).flat_map(|pair| [(&pair[0], &pair[1]), (&pair[1], &pair[0])])
                {
                    note(one, &|found| {
                        found.kind = found.kind.or(self.property_kind(other));
                        found.is_logical |= *keyword != K::SubObjectPropertyOf;
                        found.partners.extend(other.name());
                    });
                }
            }
            _ if is_for_roles_only(*keyword) => operands.iter().for_each(|role| note(role, &used_as(Some(Kind::Role)))),
            _ => {}
        }
    }

    /// Whether an assertion's value does not suit its declared property. OWL tools keep it as an annotation.
    pub(crate) fn misfit(&self, axiom: &Term) -> Option<Name> {
        let Term::Apply(K::AnnotationAssertion, operands) = axiom else { return None };
        let &Term::Name(property) = without_annotations(operands).first()? else { return None };
        (!self.is(property, Kind::AnnotationProperty)).then_some(property)
    }

    /// Changes each constructor in an axiom to the form that its properties call for.
    pub(crate) fn settle(&self, term: &mut Term) -> Result<(), String> {
        if let Some(rule) = self.with_atoms_decided(term) {
            *term = rule;
        }
        let Term::Apply(keyword, all) = term else { return Ok(()) };
        let start = all.len() - without_annotations(all).len();
        let operands = &mut all[start..];
        operands.iter_mut().try_for_each(|operand| self.settle(operand))?;
        let kind = match (*keyword, &mut *operands) {
            (K::Declaration, [entity @ Term::Name(_)]) => {
                let kind = self.property_kind(entity).unwrap_or(Kind::AnnotationProperty);
                *entity = entity.name().map_or_else(|| entity.clone(), |name| Term::Entity(kind, name));
                return Ok(());
            }
            (K::EquivalentClasses, [first, second])
                if self.filler_kind(first).or_else(|| self.filler_kind(second)) == Some(Kind::Attribute) =>
            {
                *keyword = K::DatatypeDefinition;
                make_range(second);
                return Ok(());
            }
            (K::ClassAtom, [predicate, _]) if self.filler_kind(predicate) == Some(Kind::Attribute) => {
                *keyword = K::DataRangeAtom;
                make_range(predicate);
                return Ok(());
            }
            (K::HasKey, [_, Term::Apply(_, roles), Term::Apply(_, attributes)]) => {
                attributes.extend(roles.extract_if(.., |it| self.property_kind(it) == Some(Kind::Attribute)));
                return Ok(());
            }
            (K::ObjectPropertyAssertion, [property, _, value]) => {
                let kind = value_kind(value);
                if property.name().is_none_or(|name| self.is(name, kind)) { kind } else { Kind::AnnotationProperty }
            }
            (K::ObjectHasValue | K::NegativeObjectPropertyAssertion, [.., value]) => value_kind(value),
            (K::ObjectPropertyRange | K::ObjectPropertyDomain, [property, class])
                if self.property_kind(property) == Some(Kind::AnnotationProperty) && class.name().is_some() =>
            {
                Kind::AnnotationProperty
            }
            (K::ObjectSomeValuesFrom | K::ObjectAllValuesFrom | K::ObjectPropertyRange, [property, filler @ ..])
            | (_, [Term::Number(_), property, filler @ ..]) => {
                let kind = filler.first().and_then(|it| self.filler_kind(it)).or_else(|| self.property_kind(property));
                if kind != Some(Kind::Attribute) {
                    return Ok(());
                }
                filler.iter_mut().for_each(make_range);
                Kind::Attribute
            }
            (K::ObjectPropertyDomain | K::FunctionalObjectProperty | K::ObjectPropertyAtom, [property, ..]) => {
                self.shared_kind(std::slice::from_ref(property), false)?
            }
            (K::SubObjectPropertyOf, properties) => self.shared_kind(properties, true)?,
            (K::EquivalentObjectProperties | K::DisjointObjectProperties, properties) => {
                self.shared_kind(properties, false)?
            }
            (own, roles) if is_for_roles_only(own) => {
                let is_attribute = |role: &Term| self.property_kind(role) == Some(Kind::Attribute);
                if roles.iter().any(is_attribute) {
                    return Err(format!("OWL 2 DL has no {} for data properties", own.word()));
                }
                Kind::Role
            }
            _ => return Ok(()),
        };
        *keyword = match (kind, *keyword) {
            (Kind::Attribute, own) => data_form(own),
            (Kind::AnnotationProperty, K::ObjectPropertyAssertion) => K::AnnotationAssertion,
            (Kind::AnnotationProperty, K::SubObjectPropertyOf) => K::SubAnnotationPropertyOf,
            (Kind::AnnotationProperty, K::ObjectPropertyDomain) => K::AnnotationPropertyDomain,
            (Kind::AnnotationProperty, K::ObjectPropertyRange) => K::AnnotationPropertyRange,
            (_, own) => own,
        };
        Ok(())
    }

    /// The kind that all the properties have. Where an annotation property is among others, all count as such.
    fn shared_kind(&self, properties: &[Term], allows_annotations: bool) -> Result<Kind, String> {
        let has = |property: &Term, kind| property.name().map_or(kind == Kind::Role, |name| self.is(name, kind));
        let shared = [Kind::Role, Kind::Attribute]
            .into_iter()
            .find(|&kind| properties.iter().all(|property| has(property, kind)));
        match (shared, properties.iter().any(|property| has(property, Kind::AnnotationProperty))) {
            (Some(kind), _) => Ok(kind),
            (None, true) if allows_annotations => Ok(Kind::AnnotationProperty),
            (None, true) => Err("a logical axiom about an annotation property".to_owned()),
            (None, false) => Err("an axiom that joins an object property and a data property".to_owned()),
        }
    }
}

fn property_and_filler(keyword: K, operands: &[Term]) -> Option<(&Term, Option<&Term>)> {
    match (keyword, operands) {
        (K::ObjectSomeValuesFrom | K::ObjectAllValuesFrom | K::ObjectPropertyRange, [property, filler]) => {
            Some((property, Some(filler)))
        }
        (_, [Term::Number(_), property, filler @ ..]) => Some((property, filler.first())),
        _ => None,
    }
}

fn is_for_roles_only(keyword: K) -> bool {
    matches!(keyword, K::ObjectInverseOf | K::ObjectPropertyChain | K::ObjectHasSelf | K::InverseObjectProperties)
        || matches!(keyword, K::InverseFunctionalObjectProperty | K::TransitiveObjectProperty)
        || matches!(keyword, K::ReflexiveObjectProperty | K::IrreflexiveObjectProperty)
        || matches!(keyword, K::SymmetricObjectProperty | K::AsymmetricObjectProperty)
}

/// The kind of property that can have this value.
pub(crate) fn value_kind(value: &Term) -> Kind {
    if matches!(value, Term::Literal(_)) { Kind::Attribute } else { Kind::Role }
}

/// The operands of an equivalence in RDF. A name that is equivalent to a data range is a datatype, declared or not,
/// and comes first.
pub(crate) fn as_definition(operands: [Term; 2], names: &Names) -> [Term; 2] {
    let is_range = |term: &Term| match term {
        Term::Apply(K::ObjectOneOf, values) => matches!(values[..], [Term::Literal(_), ..]),
        Term::Apply(keyword, _) => DATA_RANGES.contains(keyword),
        _ => term.name().is_some_and(|name| built_in_kind(name, names) == Some(Kind::Datatype)),
    };
    match operands {
        [Term::Name(name), range] | [range, Term::Name(name)]
            if is_range(&range) && built_in_kind(name, names).is_none() =>
        {
            [Term::Entity(Kind::Datatype, name), range]
        }
        operands => operands,
    }
}

/// The kind that OWL gives a name without any declaration.
pub(crate) fn built_in_kind(name: Name, names: &Names) -> Option<Kind> {
    const OWL_ANNOTATIONS: [&str; 5] =
        ["deprecated", "versionInfo", "priorVersion", "backwardCompatibleWith", "incompatibleWith"];
    let iri = names.iri(name);
    let is_among =
        |namespace: &str, locals: &[&str]| iri.strip_prefix(namespace).is_some_and(|it| locals.contains(&it));
    match name {
        vocabulary::THING | vocabulary::NOTHING => Some(Kind::Concept),
        vocabulary::TOP_ROLE | vocabulary::BOTTOM_ROLE => Some(Kind::Role),
        vocabulary::TOP_ATTRIBUTE | vocabulary::BOTTOM_ATTRIBUTE => Some(Kind::Attribute),
        _ if is_among(vocabulary::RDFS, &["label", "comment", "seeAlso", "isDefinedBy"]) => {
            Some(Kind::AnnotationProperty)
        }
        _ if is_among(vocabulary::OWL, &OWL_ANNOTATIONS) => Some(Kind::AnnotationProperty),
        _ if vocabulary::is_built_in(name) || iri.starts_with(vocabulary::XSD) => Some(Kind::Datatype),
        _ => None,
    }
}
