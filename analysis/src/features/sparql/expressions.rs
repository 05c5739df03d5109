//! The class expressions, data ranges and inverses that a pattern spells out with blank nodes, as OWL maps them to RDF.

use std::rc::Rc;

use dlsp_reasoner::{Bound, Concept, DataRange, Individual, Kind, Literal, Name, Names, vocabulary};
use oxrdf::BlankNode;
use rustc_hash::FxHashMap;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::matcher::{Item, Matcher, Place, Row, Triple};
use super::refuse;
use crate::features::textbook::NoReport;

/// The local names of the predicates that only expressions and lists have.
const STRUCTURE: &[&str] = &[
    "onProperty",
    "someValuesFrom",
    "allValuesFrom",
    "hasValue",
    "hasSelf",
    "onClass",
    "onDataRange",
    "cardinality",
    "minCardinality",
    "maxCardinality",
    "qualifiedCardinality",
    "minQualifiedCardinality",
    "maxQualifiedCardinality",
    "intersectionOf",
    "unionOf",
    "complementOf",
    "oneOf",
    "inverseOf",
    "onDatatype",
    "withRestrictions",
    "datatypeComplementOf",
    "first",
    "rest",
];
/// Also ends a cycle of blank nodes.
const DEEPEST: usize = 200;

/// Why a place has no item.
pub(super) enum Lack {
    /// The variable in this column has no value yet, and ranges over these kinds.
    Variable(usize, &'static [Kind]),
    /// A variable's value does not fit its place.
    WrongKind,
    Malformed(String),
}

type Read<T> = Result<T, Lack>;

/// The local name of an IRI in one of the namespaces that OWL reserves.
pub(super) fn reserved(iri: &str) -> Option<&str> {
    [vocabulary::OWL, vocabulary::RDF, vocabulary::RDFS].into_iter().find_map(|namespace| iri.strip_prefix(namespace))
}

fn is_structure(iri: &str) -> bool {
    reserved(iri).is_some_and(|local| STRUCTURE.contains(&local)) || iri.starts_with(vocabulary::XSD)
}

/// For each blank node, its predicates and objects.
pub(super) struct Expressions(FxHashMap<BlankNode, Vec<(Name, Place)>>);

impl Expressions {
    pub(super) fn among(triples: &[TriplePattern]) -> Self {
        let nodes = triples.iter().filter_map(|triple| match (&triple.subject, &triple.predicate) {
            (TermPattern::BlankNode(node), NamedNodePattern::NamedNode(it)) if is_structure(it.as_str()) => Some(node),
            _ => None,
        });
        Self(nodes.map(|node| (node.clone(), Vec::new())).collect())
    }

    pub(super) fn has(&self, node: &BlankNode) -> bool {
        self.0.contains_key(node)
    }

    /// Gives the triple back, unless it is part of an expression.
    pub(super) fn take_in(&mut self, triple: Triple, names: &Names) -> Result<Option<Triple>, NoReport> {
        let [subject, Place::Constant(Item::Name(predicate)), object] = &triple else { return Ok(Some(triple)) };
        let iri = names.iri(*predicate);
        match subject {
            Place::Expression(node) if is_structure(iri) => {
                self.0.entry(node.clone()).or_default().push((*predicate, object.clone()));
                Ok(None)
            }
            Place::Expression(_) if reserved(iri) == Some("type") && matches!(object, Place::Constant(_)) => Ok(None),
            _ if is_structure(iri) && reserved(iri) != Some("inverseOf") => refuse(format!(
                "<{iri}> needs a blank node `[ … ]` as its subject, since no variable stands for an expression; \
                 a query about how the axioms are written needs the stated triples"
            )),
            _ => Ok(Some(triple)),
        }
    }

    /// The columns of the variables in the place, at any depth.
    pub(super) fn variables(&self, place: &Place) -> Vec<usize> {
        let (mut pending, mut seen, mut columns) = (vec![place], Vec::new(), Vec::new());
        while let Some(place) = pending.pop() {
            match place {
                Place::Variable(column) => columns.push(*column),
                Place::Expression(node) if !seen.contains(&node) => {
                    seen.push(node);
                    pending.extend(self.0[node].iter().map(|(_, object)| object));
                }
                _ => {}
            }
        }
        columns
    }

    pub(super) fn read(&self, place: &Place, row: &Row, matcher: &Matcher<'_>) -> Read<Item> {
        Reader { expressions: self, row, matcher, depth: 0 }.item(place, &[])
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    expressions: &'a Expressions,
    row: &'a Row,
    matcher: &'a Matcher<'a>,
    depth: usize,
}

fn malformed<T>(what: &str) -> Read<T> {
    Err(Lack::Malformed(format!("the query has {what}")))
}

impl<'a> Reader<'a> {
    fn part(self, place: &Place, local: &str) -> Option<&'a Place> {
        let Place::Expression(node) = place else { return None };
        let mut parts = self.expressions.0[node].iter();
        parts
            .find(|(predicate, _)| reserved(self.matcher.names.iri(*predicate)) == Some(local))
            .map(|(_, object)| object)
    }

    fn item(self, place: &Place, kinds: &'static [Kind]) -> Read<Item> {
        match place {
            Place::Constant(item) => Ok(item.clone()),
            Place::Variable(column) => match &self.row[*column] {
                Some(item) if kinds.is_empty() || kinds.iter().any(|&kind| self.matcher.is(item, kind)) => {
                    Ok(item.clone())
                }
                Some(_) => Err(Lack::WrongKind),
                None => Err(Lack::Variable(*column, kinds)),
            },
            Place::Expression(_) if self.depth > DEEPEST => {
                malformed("an expression that is too deep, or part of itself")
            }
            Place::Expression(_) => Self { depth: self.depth + 1, ..self }.expression(place, kinds),
        }
    }

    fn concept(self, place: &Place) -> Read<Concept> {
        self.item(place, &[Kind::Concept])?
            .concept()
            .map_or_else(|| malformed("something else where a class belongs"), Ok)
    }

    fn range(self, place: &Place) -> Read<DataRange> {
        self.item(place, &[Kind::Datatype])?
            .range()
            .map_or_else(|| malformed("something else where a data range belongs"), Ok)
    }

    fn individual(self, place: &Place) -> Read<Individual> {
        let item = self.item(place, &[Kind::Individual])?;
        self.matcher.individual(&item).or(item.name().map(Individual::Named)).ok_or(Lack::WrongKind)
    }

    fn literal(self, place: &Place) -> Read<Literal> {
        match place {
            Place::Constant(Item::Literal(literal)) => Ok(Literal::clone(literal)),
            _ => malformed("an expression in which a literal must stand"),
        }
    }

    fn list<T>(self, mut place: &'a Place, read: impl Fn(Self, &'a Place) -> Read<T>) -> Read<Box<[T]>> {
        let mut items = Vec::new();
        while let Some((first, rest)) = self.part(place, "first").zip(self.part(place, "rest")) {
            if items.len() > self.expressions.0.len() {
                break;
            }
            items.push(read(self, first)?);
            place = rest;
        }
        if matches!(place, Place::Constant(_)) { Ok(items.into()) } else { malformed("a list without an end") }
    }

    fn expression(self, place: &Place, kinds: &'static [Kind]) -> Read<Item> {
        let part = |local| self.part(place, local);
        if let Some(role) = part("inverseOf") {
            return self.item(role, &[Kind::Role])?.name().map(Item::Inverse).ok_or(Lack::WrongKind);
        }
        let members = ["oneOf", "unionOf", "intersectionOf"].into_iter().find_map(part);
        let is_data = members.and_then(|list| self.part(list, "first")).is_some_and(|first| match first {
            Place::Constant(item) => matches!(item, Item::Literal(_)) || self.matcher.is(item, Kind::Datatype),
            nested => self.part(nested, "onDatatype").is_some(),
        });
        if is_data || kinds == [Kind::Datatype] || part("onDatatype").or(part("datatypeComplementOf")).is_some() {
            return self.data_range(place).map(|range| Item::Range(Rc::new(range)));
        }
        Ok(Item::Concept(Rc::new(match () {
            () if let Some(property) = part("onProperty") => self.restriction(place, property)?,
            () if let Some(list) = part("intersectionOf") => Concept::And(self.list(list, Self::concept)?),
            () if let Some(list) = part("unionOf") => Concept::Or(self.list(list, Self::concept)?),
            () if let Some(list) = part("oneOf") => Concept::OneOf(self.list(list, Self::individual)?),
            () if let Some(operand) = part("complementOf") => self.concept(operand)?.negated(),
            () => return malformed("a blank node that is no whole class expression"),
        })))
    }

    fn data_range(self, place: &Place) -> Read<DataRange> {
        let part = |local| self.part(place, local);
        let facet = |reader: Self, facet: &Place| match facet {
            Place::Expression(node) if let [(name, value)] = &reader.expressions.0[node][..] => {
                Ok((*name, reader.literal(value)?))
            }
            _ => malformed("a malformed facet"),
        };
        Ok(match () {
            () if let Some((datatype, facets)) = part("onDatatype").zip(part("withRestrictions")) => {
                let datatype = self.item(datatype, &[Kind::Datatype])?.name().ok_or(Lack::WrongKind)?;
                DataRange::Restriction(datatype, self.list(facets, facet)?)
            }
            () if let Some(list) = part("intersectionOf") => DataRange::And(self.list(list, Self::range)?),
            () if let Some(list) = part("unionOf") => DataRange::Or(self.list(list, Self::range)?),
            () if let Some(list) = part("oneOf") => DataRange::OneOf(self.list(list, Self::literal)?),
            () if let Some(operand) = part("datatypeComplementOf") => DataRange::Not(self.range(operand)?.into()),
            () => return malformed("a blank node that is no whole data range"),
        })
    }

    fn restriction(self, place: &Place, property: &Place) -> Read<Concept> {
        let part = |local| self.part(place, local);
        let property = self.item(property, &[Kind::Role, Kind::Attribute])?;
        let attribute = property.name().filter(|_| self.matcher.is(&property, Kind::Attribute));
        let role = property.role().ok_or(Lack::WrongKind)?;
        // A filler of the other sort only rules this property out, since it may be a variable's value.
        let concept = |filler| match self.item(filler, &[Kind::Concept])? {
            item if self.matcher.is(&item, Kind::Datatype) => Err(Lack::WrongKind),
            item => item.concept().map(Box::new).ok_or(Lack::WrongKind),
        };
        let range = |filler| match self.item(filler, &[Kind::Datatype])? {
            item if self.matcher.is(&item, Kind::Concept) => Err(Lack::WrongKind),
            item => item.range().map(Box::new).ok_or(Lack::WrongKind),
        };
        let counts = [
            (Bound::AtLeast, ["minCardinality", "minQualifiedCardinality"]),
            (Bound::AtMost, ["maxCardinality", "maxQualifiedCardinality"]),
            (Bound::Exactly, ["cardinality", "qualifiedCardinality"]),
        ];
        if let Some((bound, number)) =
            counts.into_iter().find_map(|(bound, words)| Some((bound, words.into_iter().find_map(part)?)))
        {
            let number = self.literal(number)?.lexical.parse::<i32>().ok().and_then(|it| u32::try_from(it).ok());
            let Some(number) = number else { return malformed("a cardinality that is out of range") };
            let filler = part("onClass").or(part("onDataRange"));
            return Ok(match attribute {
                Some(name) => Concept::DataCount(
                    bound,
                    number,
                    name,
                    filler.map_or(Ok(DataRange::Datatype(vocabulary::LITERAL).into()), range)?,
                ),
                None => Concept::Count(bound, number, role, filler.map_or(Ok(Concept::TOP.into()), concept)?),
            });
        }
        Ok(match (attribute, part("someValuesFrom"), part("allValuesFrom"), part("hasValue")) {
            (Some(name), Some(filler), ..) => Concept::DataExists(name, range(filler)?),
            (Some(name), _, Some(filler), _) => Concept::DataForAll(name, range(filler)?),
            (Some(_), .., Some(Place::Constant(Item::Name(_)))) => return Err(Lack::WrongKind),
            (Some(name), .., Some(value)) => Concept::DataHasValue(name, self.literal(value)?.into()),
            (None, Some(filler), ..) => Concept::Exists(role, concept(filler)?),
            (None, _, Some(filler), _) => Concept::ForAll(role, concept(filler)?),
            (None, .., Some(value)) => Concept::HasValue(role, self.individual(value)?),
            (None, ..) if part("hasSelf").is_some() => Concept::HasSelf(role),
            _ => return malformed("a restriction without a filler"),
        })
    }
}
