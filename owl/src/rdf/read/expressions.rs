//! The nodes of a graph as expressions, lists and atoms. Each triple that goes into one is marked as used.

use dlsp_reasoner::{Name, vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Node, Triple};
use crate::limits::{MAX_NESTING, literal_weight, term_budget};
use crate::problem::Fault;
use crate::rdf::words::{self, Word as W};
use crate::reading::{Parts, Run};
use crate::term::forms::make_range;
use crate::term::{Keyword as K, Term};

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
    pub(super) run: &'r mut Run<'n>,
    /// Its spans count from the start of the file.
    pub(super) parts: Parts,
    pub(super) is_used: Vec<bool>,
    /// The nodes being translated, to notice one that contains itself.
    open: FxHashSet<Node>,
    /// The blank nodes that are individuals. They are numbered apart, so a new expression renames none of them.
    anonymous: FxHashMap<Node, Name>,
    /// A blank node may be shared, so a small graph can stand for huge axioms.
    budget: usize,
}

impl<'g, 'r, 'n> Translator<'g, 'r, 'n> {
    pub(super) fn new(graph: &'g Graph, run: &'r mut Run<'n>) -> Self {
        let size = graph.triples.len() + graph.literals.iter().map(|it| literal_weight(&it.lexical)).sum::<usize>();
        let (is_used, budget) = (vec![false; graph.triples.len()], term_budget(size));
        let (parts, open, anonymous) = Default::default();
        Self { graph, run, parts, is_used, open, anonymous, budget }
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

    pub(super) fn take_either(&mut self, subject: Node, first: W, second: W) -> Translated<Node> {
        self.take_optional(subject, first)?.map_or_else(|| self.take(subject, second), Ok)
    }

    pub(super) fn spend(&mut self, amount: usize) -> Translated<()> {
        self.budget = self.budget.checked_sub(amount).ok_or(Refusal::TooLarge)?;
        Ok(())
    }

    pub(super) fn name(&mut self, node: Node) -> Option<Name> {
        match node {
            Node::Word(word) => Some(self.run.names.intern(word.iri())),
            Node::Iri(name) => Some(name),
            Node::Literal(_) => None,
            _ if let Some(&name) = self.anonymous.get(&node) => Some(name),
            _ => {
                let name = self.run.anonymous(&self.label(node));
                self.anonymous.insert(node, name);
                Some(name)
            }
        }
    }

    /// In a text that is edited, the label of an individual must not depend on the units that are read with it.
    fn label(&self, blank: Node) -> String {
        match blank {
            Node::Labelled(label) if !self.run.setup.is_final => self.run.triples.labels.iri(label).to_owned(),
            Node::Inline(number) if !self.run.setup.is_final => {
                let holder = self.graph.holder(number);
                format!("b{:x}-{}", holder.hash, number - holder.first)
            }
            _ => format!("b{}", self.anonymous.len() + 1),
        }
    }

    /// An IRI, an anonymous individual or a literal.
    pub(super) fn value(&mut self, node: Node) -> Translated<Term> {
        let Node::Literal(number) = node else {
            self.spend(1)?;
            return self.name(node).map(Term::Name).ok_or_else(|| "a literal in the place of a name".into());
        };
        let literal = &self.graph.literals[number as usize];
        self.spend(literal_weight(&literal.lexical))?;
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
        if self.open.len() >= MAX_NESTING {
            return Err(Refusal::TooDeep);
        }
        if self.open.insert(node) { Ok(()) } else { Err("an expression that contains itself".into()) }
    }

    pub(super) fn leave(&mut self, node: Node) {
        self.open.remove(&node);
    }

    /// A class, data range or property.
    pub(super) fn expression(&mut self, node: Node) -> Translated<Term> {
        if !node.is_blank() {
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
        for position in self.graph.with_any(node, words::EXPRESSION_PREDICATES) {
            let triple = self.graph.triples[position];
            if let Node::Word(word) = triple.predicate
                && is_construct(word)
            {
                self.is_used[position] = true;
                parts.push(self.construct(word, triple)?);
            }
        }
        if self.is_range(node) {
            parts.iter_mut().for_each(make_range);
        }
        Ok(parts)
    }

    fn is_range(&self, node: Node) -> bool {
        self.graph.types(node).any(|class| matches!(class, W::Datatype | W::DataRange))
    }

    /// The expression that a triple, whose predicate is `word`, makes of its subject.
    fn construct(&mut self, word: W, triple: Triple) -> Translated<Term> {
        match word {
            _ if let Some(keyword) = word.meaning(&words::BOOLEANS) => self.boolean(keyword, triple),
            W::ComplementOf => Ok(K::ObjectComplementOf.of([self.expression(triple.object)?])),
            W::DatatypeComplementOf => {
                let mut complement = K::DataComplementOf.of([self.expression(triple.object)?]);
                make_range(&mut complement);
                Ok(complement)
            }
            W::OnDatatype => self.datatype_restriction(triple.subject, triple.object),
            _ => self.restriction(word, triple),
        }
    }

    /// An intersection, union or enumeration. RDF lets it have fewer operands than OWL does.
    fn boolean(&mut self, keyword: K, Triple { subject, object, .. }: Triple) -> Translated<Term> {
        let mut operands = self.list(object, if keyword == K::ObjectOneOf { Self::value } else { Self::expression })?;
        let every_literal = Term::Name(vocabulary::LITERAL);
        Ok(match (keyword, operands.len()) {
            (K::ObjectIntersectionOf, 0) if self.is_range(subject) => every_literal,
            (K::ObjectIntersectionOf, 0) => Term::Name(vocabulary::THING),
            (_, 0) if self.is_range(subject) => K::DataComplementOf.of([every_literal]),
            (_, 0) => Term::Name(vocabulary::NOTHING),
            (K::ObjectIntersectionOf | K::ObjectUnionOf, 1) => operands.remove(0),
            _ => keyword.of(operands),
        })
    }

    fn restriction(&mut self, word: W, Triple { subject: node, object, span, .. }: Triple) -> Translated<Term> {
        let property = self.take(node, W::OnProperty)?;
        let property = self.expression(property)?;
        if let Some(keyword) = word.meaning(&words::QUANTIFIERS) {
            let filler = if word == W::HasValue { self.value(object)? } else { self.expression(object)? };
            return Ok(keyword.of([property, filler]));
        }
        let Term::Literal(literal) = self.value(object)? else {
            return Err("a restriction with an IRI for its number".into());
        };
        let qualified = word.meaning(&words::QUALIFIED_COUNTS);
        let Some(keyword) = qualified.or_else(|| word.meaning(&words::COUNTS)) else {
            return match literal.lexical.trim() {
                "true" | "1" => Ok(K::ObjectHasSelf.of([property])),
                _ => Err("owl:hasSelf with a value other than true".into()),
            };
        };
        let filler = self.take_optional(node, W::OnClass)?.or(self.take_optional(node, W::OnDataRange)?);
        if filler.is_none() && qualified.is_some() {
            let topic = "read as unqualified, for want of owl:onClass or owl:onDataRange";
            self.parts.faults.push(Fault::assumed(span, topic, format_args!("<{}>", word.iri())));
        }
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
