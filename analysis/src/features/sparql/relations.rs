//! What each predicate means, as lookups in both directions.

use std::rc::Rc;

use dlsp_reasoner::{Axiom, Concept, Datum, Individual, Kind, Name, Role, RoleProperty, Taxonomy, vocabulary};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::expressions::reserved;
use super::matcher::{Item, Matcher};
use super::{refuse, stated};
use crate::features::textbook::NoReport;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    Type,
    /// `rdf:type` with an object such as `owl:Class`.
    Declared(Kind),
    Role(Role),
    Attribute(Name),
    Same,
    Different,
    Below,
    Equivalent,
    /// Decided for each pair by entailment.
    Tested(Test),
    /// An annotation, or anything else that the logic says nothing of.
    Stated(Name),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Test {
    Disjoint,
    SubProperty,
    EquivalentProperty,
    DisjointProperty,
    Inverse,
    Domain,
    Range,
    Characteristic(RoleProperty),
}

const PROPERTIES: &[Kind] = &[Kind::Role, Kind::Attribute];

impl Test {
    /// Those of the subject and of the object.
    fn kinds(self) -> [&'static [Kind]; 2] {
        match self {
            Self::Disjoint => [&[Kind::Concept]; 2],
            Self::Domain => [PROPERTIES, &[Kind::Concept]],
            Self::Range => [PROPERTIES, &[Kind::Concept, Kind::Datatype]],
            _ => [PROPERTIES; 2],
        }
    }
}

/// The objects of each subject, and the subjects of each object.
type Links = [IndexMap<Item, Vec<Item>>; 2];

#[derive(Default)]
pub(super) struct Caches {
    taxonomy: Option<Taxonomy>,
    /// The names above a class expression, and those below.
    neighbours: FxHashMap<Rc<Concept>, [Vec<Name>; 2]>,
    stated: Option<FxHashMap<Name, Links>>,
}

type Items = Result<Vec<Item>, NoReport>;

fn named(individuals: &[Individual]) -> Vec<Item> {
    individuals.iter().map(|individual| Item::Name(individual.name())).collect()
}

impl Matcher<'_> {
    pub(super) fn relation(&self, predicate: Name, object: Option<&Item>) -> Result<Relation, NoReport> {
        if self.is(&Item::Name(predicate), Kind::Role) {
            return Ok(Relation::Role(Role::named(predicate)));
        } else if self.is(&Item::Name(predicate), Kind::Attribute) {
            return Ok(Relation::Attribute(predicate));
        }
        let iri = self.names.iri(predicate);
        let characteristic = |property| Relation::Tested(Test::Characteristic(property));
        let unsupported = |iri| refuse(format!("<{iri}> is matched only in the stated triples"));
        Ok(match reserved(iri).unwrap_or_default() {
            "type" => {
                let class = object
                    .filter(|it| !self.is(it, Kind::Concept))
                    .and_then(Item::name)
                    .map_or("", |it| self.names.iri(it));
                match reserved(class) {
                    None => Relation::Type,
                    Some("Class") => Relation::Declared(Kind::Concept),
                    Some("ObjectProperty") => Relation::Declared(Kind::Role),
                    Some("DatatypeProperty") => Relation::Declared(Kind::Attribute),
                    Some("AnnotationProperty") => Relation::Declared(Kind::AnnotationProperty),
                    Some("NamedIndividual") => Relation::Declared(Kind::Individual),
                    Some("Datatype") => Relation::Declared(Kind::Datatype),
                    Some("FunctionalProperty") => characteristic(RoleProperty::Functional),
                    Some("InverseFunctionalProperty") => characteristic(RoleProperty::InverseFunctional),
                    Some("ReflexiveProperty") => characteristic(RoleProperty::Reflexive),
                    Some("IrreflexiveProperty") => characteristic(RoleProperty::Irreflexive),
                    Some("SymmetricProperty") => characteristic(RoleProperty::Symmetric),
                    Some("AsymmetricProperty") => characteristic(RoleProperty::Asymmetric),
                    Some("TransitiveProperty") => characteristic(RoleProperty::Transitive),
                    Some("Ontology") => Relation::Stated(predicate),
                    Some(_) => return unsupported(class),
                }
            }
            "sameAs" => Relation::Same,
            "differentFrom" => Relation::Different,
            "subClassOf" => Relation::Below,
            "equivalentClass" => Relation::Equivalent,
            "disjointWith" => Relation::Tested(Test::Disjoint),
            "subPropertyOf" => Relation::Tested(Test::SubProperty),
            "equivalentProperty" => Relation::Tested(Test::EquivalentProperty),
            "propertyDisjointWith" => Relation::Tested(Test::DisjointProperty),
            "inverseOf" => Relation::Tested(Test::Inverse),
            "domain" => Relation::Tested(Test::Domain),
            "range" => Relation::Tested(Test::Range),
            "propertyChainAxiom" | "hasKey" | "disjointUnionOf" | "members" | "distinctMembers"
            | "sourceIndividual" | "annotatedSource" | "annotatedProperty" | "annotatedTarget" => {
                return unsupported(iri);
            }
            _ => Relation::Stated(predicate),
        })
    }

    pub(super) fn holds(&mut self, relation: Relation, subject: &Item, object: &Item) -> Result<bool, NoReport> {
        let is_concept = |item| self.is(item, Kind::Concept);
        let concepts = subject.concept().zip(object.concept()).filter(|_| is_concept(subject) && is_concept(object));
        Ok(match (relation, self.individual(subject), self.individual(object)) {
            (Relation::Type, Some(member), _) if is_concept(object) => {
                object.concept().is_some_and(|concept| self.facts.is_instance(member, &concept))
            }
            (Relation::Declared(Kind::Individual), member, _) => matches!(member, Some(Individual::Named(_))),
            (Relation::Declared(kind), ..) => {
                subject.name().is_some_and(|it| self.declared(kind).binary_search(&it).is_ok())
            }
            (Relation::Role(role), Some(from), Some(to)) => {
                self.facts.successors(from, role).binary_search(&to).is_ok()
            }
            (Relation::Different, Some(first), Some(second)) => self.facts.are_different(first, second),
            (Relation::Below | Relation::Equivalent, ..) if let Some((first, second)) = concepts => {
                let mut is_below = |sub: &Concept, sup: &Concept| match sub.as_name().zip(sup.as_name()) {
                    Some((sub, sup)) => self.taxonomy().is_subsumed(sub, sup),
                    None => self.facts.entails(Axiom::SubConcept(sub.clone(), sup.clone())),
                };
                is_below(&first, &second) && (relation == Relation::Below || is_below(&second, &first))
            }
            (Relation::Tested(test), ..) => self.axiom(test, subject, object).is_some_and(|it| self.facts.entails(it)),
            (Relation::Attribute(_) | Relation::Same, ..) => {
                self.objects(relation, subject)?.iter().any(|it| it.is_same(object))
            }
            (Relation::Stated(_), ..) => self.objects(relation, subject)?.contains(object),
            _ => false,
        })
    }

    pub(super) fn objects(&mut self, relation: Relation, subject: &Item) -> Items {
        Ok(match (relation, self.individual(subject)) {
            (Relation::Type, Some(member)) => self.facts.types(member).iter().copied().map(Item::Name).collect(),
            (Relation::Role(role), Some(from)) => named(&self.facts.successors(from, role)),
            (Relation::Attribute(name), Some(owner)) => {
                let values = self.facts.values(owner, name);
                values
                    .iter()
                    .map(|value| Item::Literal(self.facts.literal(value, Some((name, owner))).into()))
                    .collect()
            }
            (Relation::Same, Some(one)) => named(&self.facts.equals(one)),
            (Relation::Different, Some(_)) => {
                let everyone = named(&self.facts.individuals());
                self.filter(everyone, |matcher, other| matcher.holds(relation, subject, other))?
            }
            (Relation::Below, _) => self.neighbours(subject, 0),
            (Relation::Equivalent, _) => {
                let (above, below) = (self.neighbours(subject, 0), self.neighbours(subject, 1));
                above.into_iter().filter(|it| below.contains(it)).collect()
            }
            (Relation::Tested(test), _) => {
                let candidates = self.of_kinds(test.kinds()[1]);
                self.filter(candidates, |matcher, object| matcher.holds(relation, subject, object))?
            }
            (Relation::Stated(predicate), _) => self.links(predicate)?[0].get(subject).cloned().unwrap_or_default(),
            _ => Vec::new(),
        })
    }

    pub(super) fn subjects(&mut self, relation: Relation, object: &Item) -> Items {
        Ok(match (relation, object) {
            (Relation::Type, _) => {
                let concept = object.concept().filter(|_| self.is(object, Kind::Concept));
                concept.map_or(Vec::new(), |concept| named(&self.facts.instances(&concept)))
            }
            (Relation::Role(role), _) => self.objects(Relation::Role(role.inverse()), object)?,
            (Relation::Attribute(name), Item::Literal(value)) => {
                named(&self.facts.holders(name, &Datum::from(&**value)))
            }
            (Relation::Attribute(_), _) => Vec::new(),
            (Relation::Same | Relation::Different | Relation::Equivalent, _) => self.objects(relation, object)?,
            (Relation::Below, _) => self.neighbours(object, 1),
            (Relation::Stated(predicate), _) => self.links(predicate)?[1].get(object).cloned().unwrap_or_default(),
            (Relation::Declared(_) | Relation::Tested(_), _) => {
                let candidates = self.possible_subjects(relation)?;
                self.filter(candidates, |matcher, subject| matcher.holds(relation, subject, object))?
            }
        })
    }

    pub(super) fn possible_subjects(&mut self, relation: Relation) -> Items {
        Ok(match relation {
            Relation::Declared(kind) => self.of_kinds(&[kind]),
            Relation::Below | Relation::Equivalent => self.of_kinds(&[Kind::Concept]),
            Relation::Tested(test) => self.of_kinds(test.kinds()[0]),
            Relation::Stated(predicate) => self.links(predicate)?[0].keys().cloned().collect(),
            _ => named(&self.facts.individuals()),
        })
    }

    fn filter(&mut self, items: Vec<Item>, test: impl Fn(&mut Self, &Item) -> Result<bool, NoReport>) -> Items {
        items.into_iter().filter_map(|item| test(self, &item).map(|holds| holds.then_some(item)).transpose()).collect()
    }

    fn axiom(&self, test: Test, subject: &Item, object: &Item) -> Option<Axiom> {
        let concept = |item: &Item| item.concept().filter(|_| self.is(item, Kind::Concept));
        let role = |item: &Item| item.role().filter(|_| self.is(item, Kind::Role));
        let attribute = |item: &Item| item.name().filter(|_| self.is(item, Kind::Attribute));
        Some(match (test, attribute(subject)) {
            (Test::Disjoint, _) => Axiom::DisjointConcepts([concept(subject)?, concept(object)?].into()),
            (Test::SubProperty, Some(name)) => Axiom::SubAttribute(name, attribute(object)?),
            (Test::SubProperty, None) => Axiom::SubRole(role(subject)?, role(object)?),
            (Test::EquivalentProperty, Some(name)) => Axiom::EquivalentAttributes([name, attribute(object)?].into()),
            (Test::EquivalentProperty, None) => Axiom::EquivalentRoles([role(subject)?, role(object)?].into()),
            (Test::DisjointProperty, Some(name)) => Axiom::DisjointAttributes([name, attribute(object)?].into()),
            (Test::DisjointProperty, None) => Axiom::DisjointRoles([role(subject)?, role(object)?].into()),
            (Test::Inverse, _) => Axiom::InverseRoles(role(subject)?, role(object)?),
            (Test::Domain, Some(name)) => Axiom::AttributeDomain(name, concept(object)?),
            (Test::Domain, None) => Axiom::RoleDomain(role(subject)?, concept(object)?),
            (Test::Range, Some(name)) => {
                Axiom::AttributeRange(name, object.range().filter(|_| self.is(object, Kind::Datatype))?)
            }
            (Test::Range, None) => Axiom::RoleRange(role(subject)?, concept(object)?),
            (Test::Characteristic(RoleProperty::Functional), Some(name)) => Axiom::FunctionalAttribute(name),
            (Test::Characteristic(property), _) => Axiom::RoleProperty(property, role(subject)?),
        })
    }

    fn taxonomy(&mut self) -> &Taxonomy {
        self.caches.taxonomy.get_or_insert_with(|| {
            let classification = self.facts.reasoner().classify(&self.budget);
            self.facts.or_nothing(classification.interrupt.map_or(Ok(()), Err));
            classification.taxonomy
        })
    }

    /// The names above the class, or for side 1 those below, with its equivalents.
    fn neighbours(&mut self, class: &Item, side: usize) -> Vec<Item> {
        let direct = match class {
            Item::Name(name) if self.is(class, Kind::Concept) => vec![*name],
            Item::Concept(concept) => {
                if !self.caches.neighbours.contains_key(concept) {
                    let placement = self.facts.reasoner().place(concept, &self.budget);
                    let placement = self.facts.or_nothing(placement);
                    let sides =
                        [placement.parents, placement.children].map(|it| [it, placement.equivalents.clone()].concat());
                    self.caches.neighbours.insert(concept.clone(), sides);
                }
                self.caches.neighbours[concept][side].clone()
            }
            _ => return Vec::new(),
        };
        let taxonomy = self.taxonomy();
        let mut leaders = vec![[vocabulary::THING, vocabulary::NOTHING][side]];
        for name in direct {
            match side {
                0 if taxonomy.is_unsatisfiable(name) => leaders.extend(taxonomy.names()),
                0 => leaders.extend(taxonomy.ancestors(name)),
                _ => leaders.extend(taxonomy.descendants(name)),
            }
            leaders.push(name);
        }
        let mut names: Vec<Name> = leaders.iter().flat_map(|&it| taxonomy.group(it)).chain(&leaders).copied().collect();
        names.sort_unstable();
        names.dedup();
        names.into_iter().map(Item::Name).collect()
    }

    fn links(&mut self, predicate: Name) -> Result<&Links, NoReport> {
        if self.caches.stated.is_none() {
            let mut all: FxHashMap<Name, Links> = FxHashMap::default();
            for triple in stated::triples(self.snapshot, true)?.into_iter().filter(|it| it.subject.is_named_node()) {
                let [objects, subjects] = all.entry(self.names.intern(triple.predicate.as_str())).or_default();
                let (subject, object) = (self.item(triple.subject.into()), self.item(triple.object));
                let known = objects.entry(subject.clone()).or_default();
                if !known.contains(&object) {
                    known.push(object.clone());
                    subjects.entry(object).or_default().push(subject);
                }
            }
            self.caches.stated = Some(all);
        }
        Ok(self.caches.stated.get_or_insert_default().entry(predicate).or_default())
    }
}
