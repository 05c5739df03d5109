//! Data ranges as terms. A range over the datatype map becomes one set of values; only opaque parts keep their structure.

use std::sync::OnceLock;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Rules, Shape, Term, Terms};
use crate::datatypes::{Value, ValueSet};
use crate::{DataRange, Literal, Name, Reason, vocabulary};

/// Data is mostly literals, whose sets are large and seldom needed.
struct Entry {
    /// The set and its complement, each made when it is first asked for.
    sets: [OnceLock<Box<ValueSet>>; 2],
    /// The only member, for the set of a literal.
    value: Option<Value>,
}

impl Entry {
    fn of_value(value: Value) -> Self {
        Self { sets: Default::default(), value: Some(value) }
    }

    fn of_set(set: ValueSet) -> Self {
        Self { sets: [Box::new(set).into(), OnceLock::new()], value: None }
    }

    fn set(&self) -> &ValueSet {
        self.sets[0].get_or_init(|| ValueSet::of_values(self.value.clone()).into())
    }

    fn complement(&self) -> &ValueSet {
        self.sets[1].get_or_init(|| self.set().complement().into())
    }
}

#[derive(Clone)]
struct Translation {
    term: Result<Term, Reason>,
    /// The opaque parts.
    notes: Vec<Reason>,
}

#[derive(Default)]
pub(crate) struct DataRanges {
    /// One is empty while it is [to come](Rules::value_to_come).
    entries: Vec<OnceLock<Entry>>,
    literals: FxHashMap<Value, Term>,
    /// The ranges translated so far, and every defined datatype.
    ranges: FxHashMap<DataRange, Translation>,
    opaque: IndexSet<DataRange, FxBuildHasher>,
    /// The date types that the ontology defines for itself, as OWL 2 allows. Their literals have no known value.
    redefined: Vec<Name>,
    /// The opaque parts that translation has met in the axiom at hand.
    pub(super) notes: Vec<Reason>,
}

impl DataRanges {
    /// The values that a [`Shape::Values`] term of either sign allows.
    pub(crate) fn set(&self, terms: &Terms, term: Term) -> Option<&ValueSet> {
        let entry = self.entry(terms, term)?;
        Some(if term.is_negated() { entry.complement() } else { entry.set() })
    }

    /// The value of a literal's term.
    pub(crate) fn value(&self, terms: &Terms, term: Term) -> Option<&Value> {
        self.entry(terms, term).filter(|_| !term.is_negated())?.value.as_ref()
    }

    /// The literal that an opaque term stands for, if it stands for one.
    pub(crate) fn opaque_literal(&self, terms: &Terms, term: Term) -> Option<&Literal> {
        let (&Shape::Opaque(number), false) = (terms.shape(term), term.is_negated()) else { return None };
        if let DataRange::OneOf(literals) = self.opaque.get_index(number as usize)? { literals.first() } else { None }
    }

    /// The values that all the terms allow; terms of other shapes allow any.
    pub(crate) fn intersection(&self, terms: &Terms, all: &[Term]) -> ValueSet {
        if let Some((literal, value)) = all.iter().find_map(|&term| Some((term, self.value(terms, term)?))) {
            let mut others = all.iter().filter(|&&term| term != literal).filter_map(|&term| self.set(terms, term));
            return ValueSet::of_values(others.all(|set| set.contains(value)).then(|| value.clone()));
        }
        let sets = all.iter().filter_map(|&term| self.set(terms, term));
        sets.fold(None, |so_far: Option<ValueSet>, set| {
            Some(so_far.map_or_else(|| set.clone(), |s| s.intersection(set)))
        })
        .unwrap_or_else(ValueSet::all)
    }

    /// The term of a value that some literal has denoted.
    pub(crate) fn term_of(&self, value: &Value) -> Option<Term> {
        self.literals.get(value).copied()
    }

    /// The values that literals have denoted.
    pub(crate) fn named_values(&self) -> impl ExactSizeIterator<Item = &Value> {
        self.literals.keys()
    }

    /// Whether the term is that of the datatype.
    pub(crate) fn is_datatype(&self, datatype: Name, term: Term) -> bool {
        self.ranges.get(&DataRange::Datatype(datatype)).is_some_and(|it| it.term == Ok(term))
    }

    /// The literals with no known value, each with its opaque term.
    pub(super) fn opaque_literals(&self, terms: &Terms) -> Vec<(Term, Literal)> {
        let all = (0..self.opaque.len() as u32).filter_map(|number| terms.find(&Shape::Opaque(number)));
        all.filter_map(|term| Some((term, self.opaque_literal(terms, term)?.clone()))).collect()
    }

    /// Makes a term that was [to come](Rules::value_to_come) that of the value.
    pub(super) fn give_value(&self, terms: &Terms, term: Term, value: &Value) {
        if let &Shape::Values(number) = terms.shape(term) {
            self.entries[number as usize].get_or_init(|| Entry::of_value(value.clone()));
        }
    }

    fn note(&mut self, reason: Reason) {
        if !self.notes.contains(&reason) {
            self.notes.push(reason);
        }
    }

    fn entry(&self, terms: &Terms, term: Term) -> Option<&Entry> {
        if let &Shape::Values(number) = terms.shape(term) { self.entries.get(number as usize)?.get() } else { None }
    }
}

impl Rules {
    pub(crate) fn data_range(&mut self, range: &DataRange) -> Result<Term, Reason> {
        let Translation { term, notes } = self.translation(range);
        notes.into_iter().for_each(|reason| self.data.note(reason));
        term
    }

    pub(super) fn define_datatype(&mut self, name: Name, range: &DataRange) {
        self.data.redefined.extend(vocabulary::is_extra_datatype(name).then_some(name));
        let translation = self.translation(range);
        self.data.ranges.insert(DataRange::Datatype(name), translation);
    }

    fn translation(&mut self, range: &DataRange) -> Translation {
        self.data.ranges.get(range).cloned().unwrap_or_else(|| {
            let outer_notes = std::mem::take(&mut self.data.notes);
            let term = self.translate_range(range);
            let translation = Translation { term, notes: std::mem::replace(&mut self.data.notes, outer_notes) };
            self.data.ranges.insert(range.clone(), translation.clone());
            translation
        })
    }

    fn translate_range(&mut self, range: &DataRange) -> Result<Term, Reason> {
        Ok(match range {
            DataRange::Datatype(vocabulary::LITERAL) => Term::TOP,
            DataRange::Datatype(name) => match ValueSet::of_datatype(*name) {
                Some(set) => self.values(Entry::of_set(set)),
                None => self.opaque(range.clone(), Reason::OpaqueDatatype(*name)),
            },
            DataRange::Restriction(name, _) if self.data.redefined.contains(name) => {
                self.opaque_within(*name, range.clone(), Reason::OpaqueDatatype(*name))?
            }
            DataRange::Restriction(name, facets) => match ValueSet::restricted(*name, facets) {
                Ok(set) => self.values(Entry::of_set(set)),
                Err(reason) if reason.drops_axiom() => return Err(reason),
                Err(reason) => self.opaque_within(*name, range.clone(), reason)?,
            },
            DataRange::OneOf(literals) => {
                let members = literals.iter().map(|literal| self.literal(literal).map(|term| !term));
                let negated = members.collect::<Result<_, _>>()?;
                !self.intersect(negated)
            }
            DataRange::And(ranges) => {
                let terms = ranges.iter().map(|range| self.data_range(range)).collect::<Result<_, _>>()?;
                self.intersect(terms)
            }
            DataRange::Or(ranges) => {
                let negated = ranges.iter().map(|range| self.data_range(range).map(|term| !term));
                let negated = negated.collect::<Result<_, _>>()?;
                !self.intersect(negated)
            }
            DataRange::Not(range) => !self.data_range(range)?,
        })
    }

    pub(crate) fn literal(&mut self, literal: &Literal) -> Result<Term, Reason> {
        let is_redefined = self.data.redefined.contains(&literal.datatype);
        match if is_redefined { Err(Reason::OpaqueDatatype(literal.datatype)) } else { Value::of(literal) } {
            Ok(value) => Ok(self.data.literals.get(&value).copied().unwrap_or_else(|| {
                let term = self.values(Entry::of_value(value.clone()));
                self.data.literals.insert(value, term);
                term
            })),
            Err(reason) if reason.drops_axiom() => Err(reason),
            Err(reason) => self.opaque_within(literal.datatype, DataRange::OneOf([literal.clone()].into()), reason),
        }
    }

    /// A set of values that only a question mentions.
    pub(crate) fn fresh_values(&mut self) -> Term {
        self.terms.intern(Shape::Opaque(u32::MAX))
    }

    /// Folds the operands that are sets into one, unless that set would be too large to decide.
    fn intersect(&mut self, operands: Vec<Term>) -> Term {
        let (sets, mut rest): (Vec<Term>, Vec<Term>) =
            operands.into_iter().partition(|&term| matches!(self.terms.shape(term), Shape::Values(_)));
        let excluded: Option<Vec<Value>> =
            sets.iter().map(|&set| self.data.value(&self.terms, !set).cloned()).collect();
        let set = match excluded {
            _ if sets.len() < 2 => None,
            Some(values) => Some(ValueSet::of_values(values).complement()),
            None => Some(self.data.intersection(&self.terms, &sets)).filter(|set| !set.is_oversized()),
        };
        match set {
            Some(set) => rest.push(self.values(Entry::of_set(set))),
            None => rest.extend(sets),
        }
        self.terms.and(rest)
    }

    fn values(&mut self, entry: Entry) -> Term {
        self.data.entries.push(entry.into());
        self.terms.intern(Shape::Values(self.data.entries.len() as u32 - 1))
    }

    /// The term of a single value that is given later, before any label has it.
    pub(super) fn value_to_come(&mut self) -> Term {
        self.data.entries.push(OnceLock::new());
        self.terms.intern(Shape::Values(self.data.entries.len() as u32 - 1))
    }

    fn opaque(&mut self, range: DataRange, reason: Reason) -> Term {
        self.data.note(reason);
        let number = self.data.opaque.insert_full(range).0;
        self.terms.intern(Shape::Opaque(number as u32))
    }

    fn opaque_within(&mut self, datatype: Name, range: DataRange, reason: Reason) -> Result<Term, Reason> {
        let both = vec![self.opaque(range, reason), self.data_range(&DataRange::Datatype(datatype))?];
        Ok(self.terms.and(both))
    }
}
