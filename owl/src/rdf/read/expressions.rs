//! The nodes of a graph as expressions, lists and atoms. Each triple that goes into one is marked as used.

use dlsp_reasoner::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Node};
use crate::MAX_NESTING;
use crate::rdf::words::{self, Word as W};
use crate::read::Reading;
use crate::term::kinds::make_range;
use crate::term::{Keyword as K, Term};

/// A blank node may be shared, so a small graph can stand for huge axioms. They may outgrow it by this factor.
const GROWTH_FACTOR: usize = 20;
const GROWTH_ALLOWANCE: usize = 1 << 20;

pub(super) enum Refusal {
    /// Why one axiom is left out.
    Malformed(String),
    TooDeep,
    TooLarge,
}

impl<T: Into<String>> From<T> for Refusal {
    fn from(reason: T) -> Self {
        Self::Malformed(reason.into())
    }
}

pub(super) type Translated<T> = Result<T, Refusal>;

pub(super) struct Translator<'g, 'r, 'n> {
    pub(super) graph: &'g Graph,
    pub(super) reading: &'r mut Reading<'n>,
    pub(super) is_used: Vec<bool>,
    /// The nodes being translated, to notice one that contains itself.
    open: FxHashSet<Node>,
    /// The blank nodes that are individuals. They are numbered apart, so a new expression renames none of them.
    anonymous: FxHashMap<u32, Name>,
    budget: usize,
}

impl<'g, 'r, 'n> Translator<'g, 'r, 'n> {
    pub(super) fn new(graph: &'g Graph, reading: &'r mut Reading<'n>) -> Self {
        let size = graph.triples.len() + graph.literals.iter().map(|literal| weight(&literal.lexical)).sum::<usize>();
        let (is_used, budget) = (vec![false; graph.triples.len()], size * GROWTH_FACTOR + GROWTH_ALLOWANCE);
        Self { graph, reading, is_used, open: FxHashSet::default(), anonymous: FxHashMap::default(), budget }
    }

    /// The objects of a subject and predicate.
    pub(super) fn take_all(&mut self, subject: Node, predicate: W) -> impl Iterator<Item = Node> + use<'g> {
        let positions = self.graph.with(subject, predicate);
        self.is_used[positions.clone()].fill(true);
        self.graph.triples[positions].iter().map(|triple| triple.object)
    }

    pub(super) fn take_optional(&mut self, subject: Node, predicate: W) -> Translated<Option<Node>> {
        let mut objects = self.take_all(subject, predicate);
        match (objects.next(), objects.next()) {
            (only, None) => Ok(only),
            _ => Err(format!("a node with several <{}>", predicate.iri()).into()),
        }
    }

    pub(super) fn take(&mut self, subject: Node, predicate: W) -> Translated<Node> {
        self.take_optional(subject, predicate)?
            .ok_or_else(|| format!("a node that lacks its <{}>", predicate.iri()).into())
    }

    fn spend(&mut self, amount: usize) -> Translated<()> {
        self.budget = self.budget.checked_sub(amount).ok_or(Refusal::TooLarge)?;
        Ok(())
    }

    pub(super) fn name(&mut self, node: Node) -> Option<Name> {
        match node {
            Node::Word(word) => Some(self.reading.names.intern(word.iri())),
            Node::Iri(name) => Some(name),
            Node::Blank(number) => {
                let label = self.anonymous.len() + 1;
                Some(*self.anonymous.entry(number).or_insert_with(|| self.reading.anonymous(&format!("b{label}"))))
            }
            Node::Literal(_) => None,
        }
    }

    /// An IRI, an anonymous individual or a literal.
    pub(super) fn value(&mut self, node: Node) -> Translated<Term> {
        let Node::Literal(number) = node else {
            self.spend(1)?;
            return self.name(node).map(Term::Name).ok_or_else(|| "a literal in the place of a name".into());
        };
        let literal = &self.graph.literals[number as usize];
        self.spend(weight(&literal.lexical))?;
        Ok(Term::Literal(literal.clone()))
    }

    pub(super) fn list(
        &mut self,
        mut cell: Node,
        item: fn(&mut Self, Node) -> Translated<Term>,
    ) -> Translated<Vec<Term>> {
        let (mut items, mut milestone) = (Vec::new(), cell);
        while cell != Node::Word(W::Nil) {
            let first = self.take(cell, W::First)?;
            items.push(item(self, first)?);
            cell = self.take(cell, W::Rest)?;
            // Brent's test for a cycle.
            if cell == milestone {
                return Err("a list that runs in a circle".into());
            } else if items.len().is_power_of_two() {
                milestone = cell;
            }
        }
        Ok(items)
    }

    /// Begins on a node that holds others. Unless this fails, [`Self::leave`] must follow.
    pub(super) fn enter(&mut self, node: Node) -> Translated<()> {
        self.spend(1)?;
        if self.open.len() > MAX_NESTING {
            return Err(Refusal::TooDeep);
        }
        if self.open.insert(node) { Ok(()) } else { Err("an expression that contains itself".into()) }
    }

    pub(super) fn leave(&mut self, node: Node) {
        self.open.remove(&node);
    }

    /// A class, data range or property.
    pub(super) fn expression(&mut self, node: Node) -> Translated<Term> {
        if !matches!(node, Node::Blank(_)) {
            return self.value(node);
        }
        self.enter(node)?;
        let expression = self.blank_expression(node);
        self.leave(node);
        expression
    }

    fn blank_expression(&mut self, node: Node) -> Translated<Term> {
        if let Some(role) = self.take_optional(node, W::InverseOf)? {
            return Ok(K::ObjectInverseOf.of([self.expression(role)?]));
        }
        let mut parts = self.constructs(node)?;
        match parts.len() {
            0 => Err("an axiom about a blank node that is no class, data range or property".into()),
            1 => Ok(parts.remove(0)),
            _ => Ok(K::ObjectIntersectionOf.of(parts)),
        }
    }

    /// What the node is built as. OWL 1 allowed several constructs on one node, and on a named one.
    pub(super) fn constructs(&mut self, node: Node) -> Translated<Vec<Term>> {
        let mut parts = Vec::new();
        for position in self.graph.about(node) {
            let triple = self.graph.triples[position];
            let Node::Word(word) = triple.predicate else { break };
            if is_construct(word) {
                self.is_used[position] = true;
                parts.push(self.construct(node, word, triple.object)?);
            }
        }
        if self.graph.types(node).any(|class| matches!(class, W::Datatype | W::DataRange)) {
            parts.iter_mut().for_each(make_range);
        }
        Ok(parts)
    }

    fn construct(&mut self, node: Node, word: W, object: Node) -> Translated<Term> {
        if let Some(keyword) = word.meaning(&words::BOOLEANS) {
            let mut operands = self.list(object, if word == W::OneOf { Self::value } else { Self::expression })?;
            return Ok(match (word, operands.len()) {
                (W::IntersectionOf, 0) => Term::Name(dlsp_reasoner::vocabulary::THING),
                (_, 0) => Term::Name(dlsp_reasoner::vocabulary::NOTHING),
                (W::IntersectionOf | W::UnionOf, 1) => operands.remove(0),
                _ => keyword.of(operands),
            });
        }
        match word {
            W::ComplementOf => return Ok(K::ObjectComplementOf.of([self.expression(object)?])),
            W::DatatypeComplementOf => {
                let mut complement = K::DataComplementOf.of([self.expression(object)?]);
                make_range(&mut complement);
                return Ok(complement);
            }
            W::OnDatatype => return self.datatype_restriction(node, object),
            _ => {}
        }
        let property = self.take(node, W::OnProperty)?;
        let property = self.expression(property)?;
        if let Some(keyword) = word.meaning(&words::QUANTIFIERS) {
            let filler = if word == W::HasValue { self.value(object)? } else { self.expression(object)? };
            return Ok(keyword.of([property, filler]));
        }
        let Term::Literal(literal) = self.value(object)? else {
            return Err("a restriction with an IRI for its number".into());
        };
        let Some(keyword) = word.meaning(&words::COUNTS).or_else(|| word.meaning(&words::QUALIFIED_COUNTS)) else {
            let is_true = matches!(literal.lexical.trim(), "true" | "1");
            return if is_true {
                Ok(K::ObjectHasSelf.of([property]))
            } else {
                Err("owl:hasSelf with a value other than true".into())
            };
        };
        let filler = self.take_optional(node, W::OnClass)?.or(self.take_optional(node, W::OnDataRange)?);
        let filler = filler.map(|filler| self.expression(filler)).transpose()?;
        Ok(keyword.of([Term::cardinality(&literal.lexical)?, property].into_iter().chain(filler)))
    }

    fn datatype_restriction(&mut self, node: Node, datatype: Node) -> Translated<Term> {
        let mut operands = vec![self.value(datatype)?];
        let Some(facets) = self.take_optional(node, W::WithRestrictions)? else { return Ok(operands.remove(0)) };
        for facet in self.list(facets, Self::facets)? {
            if let Term::Apply(_, pairs) = facet {
                operands.extend(pairs);
            }
        }
        Ok(K::DatatypeRestriction.of(operands))
    }

    fn facets(&mut self, node: Node) -> Translated<Term> {
        let mut pairs = Vec::new();
        for position in self.graph.about(node) {
            let triple = self.graph.triples[position];
            self.is_used[position] = true;
            if triple.predicate != Node::Word(W::Type) {
                pairs.extend([self.value(triple.predicate)?, self.value(triple.object)?]);
            }
        }
        Ok(K::Group.of(pairs))
    }

    pub(super) fn atom(&mut self, node: Node) -> Translated<Term> {
        let kind = words::ATOMS.iter().find(|(class, ..)| self.graph.is_a(node, *class));
        let &(_, keyword, properties) = kind.ok_or("a rule with an atom of no known kind")?;
        let mut operands = Vec::new();
        for &property in properties {
            let object = self.take(node, property)?;
            match property {
                W::Arguments => operands.extend(self.list(object, Self::argument)?),
                W::Argument1 | W::Argument2 => operands.push(self.argument(object)?),
                _ => operands.push(self.expression(object)?),
            }
        }
        if keyword == K::DataRangeAtom {
            make_range(&mut operands[0]);
        }
        Ok(keyword.of(operands))
    }

    fn argument(&mut self, node: Node) -> Translated<Term> {
        let value = self.value(node)?;
        Ok(if self.graph.is_a(node, W::Variable) { K::Variable.of([value]) } else { value })
    }
}

/// Whether a triple with this predicate makes its subject a class expression or data range.
pub(super) fn is_construct(word: W) -> bool {
    let tables = [&words::BOOLEANS, &words::QUANTIFIERS, &words::COUNTS, &words::QUALIFIED_COUNTS];
    matches!(word, W::ComplementOf | W::DatatypeComplementOf | W::OnDatatype | W::HasSelf)
        || tables.iter().any(|table| word.meaning(*table).is_some())
}

/// A literal's share of the budget, in units of about one term.
fn weight(lexical: &str) -> usize {
    1 + lexical.len() / 64
}
