//! Matches a basic graph pattern, a triple at a time. Variables and blank nodes stand for names, the ontology's
//! anonymous individuals, and literals (*SPARQL 1.1 Entailment Regimes*, section 7).

use std::rc::Rc;

use dlsp_reasoner::{
    Budget, Concept, DataRange, Datum, Facts, Individual, Kind, Literal, Name, Names, Role, vocabulary,
};
use indexmap::IndexSet;
use oxrdf::{BlankNode, NamedNode, Term};
use rustc_hash::FxHashMap;
use spargebra::term::{TermPattern, TriplePattern};

use super::expressions::{Expressions, Lack, reserved};
use super::relations::{Caches, Relation};
use crate::features::textbook::NoReport;
use crate::limits::MAX_RELATED;
use crate::ontology::snapshot::Snapshot;
use crate::source::resolve::{is_anonymous, split_iri};

/// What a place in a triple stands for. A variable stands only for a name or a literal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Name(Name),
    Literal(Rc<Literal>),
    Concept(Rc<Concept>),
    Range(Rc<DataRange>),
    Inverse(Name),
}

impl Item {
    pub(super) fn name(&self) -> Option<Name> {
        if let Self::Name(name) = self { Some(*name) } else { None }
    }

    pub(super) fn concept(&self) -> Option<Concept> {
        if let Self::Concept(concept) = self { Some(Concept::clone(concept)) } else { self.name().map(Concept::Named) }
    }

    pub(super) fn range(&self) -> Option<DataRange> {
        if let Self::Range(range) = self { Some(DataRange::clone(range)) } else { self.name().map(DataRange::Datatype) }
    }

    pub(super) fn role(&self) -> Option<Role> {
        if let Self::Inverse(name) = self { Some(Role::named(*name).inverse()) } else { self.name().map(Role::named) }
    }

    /// Literals are compared by value.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        self == other
            || matches!((self, other), (Self::Literal(a), Self::Literal(b)) if Datum::from(&**a) == Datum::from(&**b))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Place {
    Constant(Item),
    /// By its column.
    Variable(usize),
    /// A blank node that the pattern describes as an expression or a list.
    Expression(BlankNode),
}

pub(super) type Triple = [Place; 3];
pub(super) type Row = Vec<Option<Item>>;

pub(super) struct Matcher<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) facts: Facts<'a>,
    pub(super) budget: Budget,
    /// With those that only the query has.
    pub(super) names: Names,
    pub(super) caches: Caches,
    of_kind: FxHashMap<Kind, Rc<[Name]>>,
    /// The IRIs in the patterns so far.
    mentioned: IndexSet<Name>,
}

/// One pattern while it is matched.
struct Search {
    expressions: Expressions,
    row: Row,
    found: Vec<Vec<Item>>,
    is_stopped: bool,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, facts: Facts<'a>, budget: Budget) -> Self {
        Self {
            snapshot,
            facts,
            budget,
            names: snapshot.names().clone(),
            caches: Caches::default(),
            of_kind: FxHashMap::default(),
            mentioned: IndexSet::new(),
        }
    }

    /// The variables and blank nodes in the order of their first use, and their values in each match.
    pub(super) fn matches(
        &mut self,
        triples: &[TriplePattern],
    ) -> Result<(Vec<TermPattern>, Vec<Vec<Item>>), NoReport> {
        let (mut expressions, mut columns, mut plain) = (Expressions::among(triples), IndexSet::new(), Vec::new());
        for TriplePattern { subject, predicate, object } in triples {
            let triple = [subject, &predicate.clone().into(), object].map(|term| match term {
                TermPattern::NamedNode(iri) => Place::Constant(self.item(iri.clone().into())),
                TermPattern::Literal(literal) => Place::Constant(self.item(literal.clone().into())),
                TermPattern::BlankNode(node) if expressions.has(node) => Place::Expression(node.clone()),
                variable => Place::Variable(columns.insert_full(variable.clone()).0),
            });
            self.mentioned
                .extend(triple.iter().filter_map(|it| if let Place::Constant(it) = it { it.name() } else { None }));
            plain.extend(expressions.take_in(triple, &self.names)?);
        }
        let order = self.plan(plain, &expressions, columns.len());
        let mut search = Search { expressions, row: vec![None; columns.len()], found: Vec::new(), is_stopped: false };
        self.go_on(&order, &mut search)?;
        Ok((columns.into_iter().collect(), search.found))
    }

    /// A sentence on each IRI of the patterns that is neither the ontology's nor reserved.
    pub(super) fn notes(&self) -> Vec<String> {
        let iris = self
            .mentioned
            .iter()
            .filter(|it| it.index() >= self.snapshot.names().count())
            .map(|&it| self.names.iri(it));
        let note = |iri: &str| {
            let nearest = self
                .snapshot
                .nearest(split_iri(iri).1, None)
                .map(|it| self.snapshot.spelling(self.snapshot.file(), it.name));
            format!(
                "the ontology has no <{iri}>{}",
                nearest.map(|it| format!("; the nearest that it has is {it}")).unwrap_or_default()
            )
        };
        iris.filter(|iri| reserved(iri).is_none() && !iri.starts_with(vocabulary::XSD))
            .take(MAX_RELATED)
            .map(note)
            .collect()
    }

    /// At each step the triple that is likely to give the fewest matches.
    fn plan(&self, mut triples: Vec<Triple>, expressions: &Expressions, columns: usize) -> Vec<Triple> {
        let (mut order, mut is_bound) = (Vec::new(), vec![false; columns]);
        loop {
            let cost = |triple: &Triple| {
                let [subject, predicate, object] =
                    triple.each_ref().map(|it| expressions.variables(it).iter().any(|&it| !is_bound[it]));
                let is_linked = triple.iter().flat_map(|it| expressions.variables(it)).any(|it| is_bound[it]);
                let is_tested = triple.iter().any(|it| matches!(it, Place::Expression(_)));
                let relation = match triple {
                    [_, Place::Constant(Item::Name(name)), Place::Constant(object)] => {
                        self.relation(*name, Some(object)).ok()
                    }
                    [_, Place::Constant(Item::Name(name)), _] => self.relation(*name, None).ok(),
                    _ => None,
                };
                let cost = match (subject, object, relation) {
                    _ if predicate => 12,
                    (false, false, _) => return 3 * u8::from(is_tested),
                    (true, true, _) | (_, _, Some(Relation::Different)) => 7,
                    (true, _, Some(Relation::Type)) => 4,
                    (_, _, Some(Relation::Declared(_) | Relation::Tested(_))) => 2,
                    _ => 1,
                };
                cost + 2 * u8::from(is_tested) + 4 * u8::from(!is_linked)
            };
            let Some(at) = (0..triples.len()).min_by_key(|&at| cost(&triples[at])) else { return order };
            triples[at].iter().flat_map(|it| expressions.variables(it)).for_each(|it| is_bound[it] = true);
            order.push(triples.remove(at));
        }
    }

    fn go_on(&mut self, triples: &[Triple], search: &mut Search) -> Result<(), NoReport> {
        const BYTES_PER_CELL: usize = 160;
        search.is_stopped =
            search.is_stopped || !self.facts.may_go_on(search.found.len() * search.row.len() * BYTES_PER_CELL);
        let Some((triple, rest)) = triples.split_first().filter(|_| !search.is_stopped) else {
            let row = search.row.iter().cloned().collect::<Option<Vec<_>>>();
            search.found.extend(row.filter(|_| triples.is_empty()));
            return Ok(());
        };
        let mut known = [None, None, None];
        for (place, known) in triple.iter().zip(&mut known) {
            *known = match search.expressions.read(place, &search.row, self) {
                Ok(item) => Some(item),
                Err(Lack::Variable(..)) if matches!(place, Place::Variable(_)) => None,
                Err(Lack::Variable(column, kinds)) => return self.try_each(column, kinds, triples, search),
                Err(Lack::WrongKind) => return Ok(()),
                Err(Lack::Malformed(message)) => return Err(NoReport::Refused(message)),
            };
        }
        let [subject, predicate, object] = known;
        if let (Place::Variable(column), None) = (&triple[1], &predicate) {
            let properties = [Kind::Role, Kind::Attribute, Kind::AnnotationProperty].map(|kind| self.declared(kind));
            let rdf_type = self.names.intern(oxrdf::vocab::rdf::TYPE.as_str());
            let all: IndexSet<Name> = properties.iter().flat_map(|it| it.iter().copied()).chain([rdf_type]).collect();
            return self.with_each(*column, all.into_iter().map(Item::Name), triples, search);
        }
        let Some(predicate) = predicate.and_then(|it| it.name()) else { return Ok(()) };
        let relation = match self.relation(predicate, object.as_ref()) {
            Err(_) if triple[1..].iter().any(|it| matches!(it, Place::Variable(_))) && object.is_some() => {
                return Ok(());
            }
            relation => relation?,
        };
        match (&triple[0], &triple[2], subject, object) {
            (_, _, Some(subject), Some(object)) if self.holds(relation, &subject, &object)? => self.go_on(rest, search),
            (_, &Place::Variable(column), Some(subject), None) => {
                let objects = self.objects(relation, &subject)?;
                self.with_each(column, objects, rest, search)
            }
            (&Place::Variable(column), _, None, Some(object)) => {
                let subjects = self.subjects(relation, &object)?;
                self.with_each(column, subjects, rest, search)
            }
            (&Place::Variable(column), _, None, None) => {
                let subjects = self.possible_subjects(relation)?;
                self.with_each(column, subjects, triples, search)
            }
            _ => Ok(()),
        }
    }

    fn try_each(
        &mut self,
        column: usize,
        kinds: &[Kind],
        triples: &[Triple],
        search: &mut Search,
    ) -> Result<(), NoReport> {
        let items = self.of_kinds(kinds);
        self.with_each(column, items, triples, search)
    }

    fn with_each(
        &mut self,
        column: usize,
        items: impl IntoIterator<Item = Item>,
        triples: &[Triple],
        search: &mut Search,
    ) -> Result<(), NoReport> {
        for item in items {
            search.row[column] = Some(item);
            self.go_on(triples, search)?;
        }
        search.row[column] = None;
        Ok(())
    }

    /// The ontology's names of a kind, without the top and the bottom. Sorted.
    pub(super) fn declared(&mut self, kind: Kind) -> Rc<[Name]> {
        let snapshot = self.snapshot;
        let names = self.of_kind.entry(kind).or_insert_with(|| {
            let is_own = |name| kind == Kind::AnnotationProperty || !vocabulary::is_built_in(name);
            let mut names: Vec<Name> =
                snapshot.entities().filter(|it| it.kind == kind && is_own(it.name)).map(|it| it.name).collect();
            if kind == Kind::AnnotationProperty {
                names.extend([vocabulary::LABEL, vocabulary::COMMENT]);
            }
            names.sort_unstable();
            names.dedup();
            names.into()
        });
        names.clone()
    }

    /// What a variable of one of these kinds ranges over.
    pub(super) fn of_kinds(&mut self, kinds: &[Kind]) -> Vec<Item> {
        let mut names = IndexSet::new();
        for &kind in kinds {
            names.extend(self.declared(kind).iter().copied());
            match kind {
                Kind::Concept => names.extend([vocabulary::THING, vocabulary::NOTHING]),
                Kind::Datatype => names.extend(self.snapshot.entities().filter(|it| it.kind == kind).map(|it| it.name)),
                _ => {}
            }
        }
        names.into_iter().map(Item::Name).collect()
    }

    pub(super) fn is(&self, item: &Item, kind: Kind) -> bool {
        match item {
            Item::Name(name) if name.index() >= self.snapshot.names().count() => false,
            Item::Name(name) => {
                self.snapshot.has_kind(*name, kind) || crate::source::resolve::built_in_kind(*name) == Some(kind)
            }
            Item::Concept(_) => kind == Kind::Concept,
            Item::Range(_) => kind == Kind::Datatype,
            Item::Inverse(_) => kind == Kind::Role,
            Item::Literal(_) => false,
        }
    }

    /// None unless the ontology has it as an individual.
    pub(super) fn individual(&self, item: &Item) -> Option<Individual> {
        let name = item.name()?;
        let individual =
            if is_anonymous(self.names.iri(name)) { Individual::Anonymous(name) } else { Individual::Named(name) };
        self.facts.has_individual(individual).then_some(individual)
    }

    pub(super) fn item(&mut self, term: Term) -> Item {
        match term {
            Term::NamedNode(iri) => Item::Name(self.names.intern(iri.as_str())),
            Term::BlankNode(node) => Item::Name(self.names.intern(&node.to_string())),
            Term::Literal(literal) => Item::Literal(Rc::new(match literal.language() {
                Some(tag) => Literal::tagged(literal.value(), tag),
                None => Literal::typed(literal.value(), self.names.intern(literal.datatype().as_str())),
            })),
        }
    }

    pub(super) fn term(&self, item: &Item) -> Term {
        let iri = |name| NamedNode::new_unchecked(self.names.iri(name));
        match item {
            Item::Name(name) if is_anonymous(self.names.iri(*name)) => {
                BlankNode::new_unchecked(format!("n{}", name.index())).into()
            }
            Item::Name(name) => iri(*name).into(),
            Item::Literal(literal) => match &literal.language {
                Some(tag) => {
                    oxrdf::Literal::new_language_tagged_literal_unchecked(&*literal.lexical, tag.to_ascii_lowercase())
                }
                None => oxrdf::Literal::new_typed_literal(&*literal.lexical, iri(literal.datatype)),
            }
            .into(),
            _ => unreachable!("no variable stands for an expression"),
        }
    }
}
