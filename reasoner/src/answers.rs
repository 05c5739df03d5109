//! The certain answers of a conjunctive query. Its variables stand for named individuals and data values, so an answer
//! is a join of facts that each follow.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use crate::semantics::DataRanges;
use crate::swrl::{Call, schedule};
use crate::{Argument, Atom, Axiom, Budget, Concept, Datum, Facts, Flaw, Individual, Interrupt, Name, Reasoner};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answers {
    /// In the order in which the query first mentions them.
    pub variables: Vec<Box<str>>,
    /// Each has an individual or a literal for every variable. Every one follows.
    pub rows: Vec<Vec<Argument>>,
    /// Set if a budget ran out, or if some fact could not be decided.
    pub interrupt: Option<Interrupt>,
    /// Then everything follows, and no row is listed.
    pub is_inconsistent: bool,
}

impl Reasoner {
    /// A query with a [flaw](Flaw::of_query) is unsupported.
    pub fn answers(&mut self, query: &[Atom], budget: &Budget) -> Answers {
        self.first_answers(query, usize::MAX, budget)
    }

    /// As [`Self::answers`], but stops when it has so many.
    pub fn first_answers(&mut self, query: &[Atom], most: usize, budget: &Budget) -> Answers {
        let variables: IndexSet<&str> = query.iter().flat_map(Atom::variables).collect();
        let mut answers = Answers { variables: variables.iter().map(|&it| it.into()).collect(), ..Answers::default() };
        let (None, Ok(calls)) = (Flaw::of_query(query), schedule(query)) else {
            return Answers { interrupt: Some(Interrupt::Unsupported), ..answers };
        };
        let has_ranges = query.iter().any(|atom| matches!(atom, Atom::DataRange(..)));
        let ranges = DataRanges::defined_by(self.ontology().iter().take_while(|_| has_ranges).map(|(_, it)| &**it));
        let facts = match self.facts(budget) {
            Ok(Some(facts)) => facts,
            Ok(None) => return Answers { is_inconsistent: true, ..answers },
            Err(interrupt) => return Answers { interrupt: Some(interrupt), ..answers },
        };
        let atoms = query.iter().filter(|atom| !matches!(atom, Atom::BuiltIn(..)));
        let open = atoms.map(Goal::Atom).chain(calls.iter().map(Goal::Call)).collect();
        let bindings = vec![None; variables.len()];
        let mut join =
            Join { facts, ranges, variables, bindings, open, rows: BTreeSet::new(), most, is_stopped: false };
        join.next();
        for row in std::mem::take(&mut join.rows) {
            let arguments = row.iter().map(|bound| match bound {
                Bound::Individual(individual) => Argument::Individual(*individual),
                Bound::Datum(datum) => Argument::Literal(join.facts.literal(datum, None)),
            });
            answers.rows.push(arguments.collect());
        }
        Answers { interrupt: join.facts.interrupt(), ..answers }
    }
}

impl Atom {
    /// The assertion that the atom makes once its variables have these values, unless it is only about data values.
    pub fn assertion(&self, value_of: impl Fn(&str) -> Option<Argument>) -> Option<Axiom> {
        let constant = |argument: &Argument| argument.variable().map_or(Some(argument.clone()), &value_of);
        let individual = |argument| if let Argument::Individual(it) = constant(argument)? { Some(it) } else { None };
        Some(match self {
            Self::Concept(concept, member) => Axiom::ConceptAssertion(concept.clone(), individual(member)?),
            Self::Role(role, from, to) => Axiom::RoleAssertion(*role, individual(from)?, individual(to)?),
            Self::Attribute(name, subject, value) => {
                let Argument::Literal(literal) = constant(value)? else { return None };
                Axiom::AttributeAssertion(*name, individual(subject)?, literal.into())
            }
            Self::Same(first, second) => Axiom::SameIndividuals([individual(first)?, individual(second)?].into()),
            Self::Different(first, second) => {
                Axiom::DifferentIndividuals([individual(first)?, individual(second)?].into())
            }
            Self::DataRange(..) | Self::BuiltIn(..) => return None,
        })
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Bound {
    Individual(Individual),
    Datum(Datum),
}

#[derive(Clone, Copy)]
enum Goal<'q> {
    Atom(&'q Atom),
    Call(&'q Call<'q>),
}

struct Join<'q, 'r> {
    facts: Facts<'r>,
    ranges: DataRanges,
    variables: IndexSet<&'q str>,
    bindings: Vec<Option<Bound>>,
    open: Vec<Goal<'q>>,
    rows: BTreeSet<Vec<Bound>>,
    most: usize,
    is_stopped: bool,
}

impl<'q> Join<'q, '_> {
    fn value(&self, argument: &Argument) -> Option<Bound> {
        match argument {
            Argument::Variable(name) => self.bindings[self.variables.get_index_of(&**name)?].clone(),
            Argument::Individual(individual) => Some(Bound::Individual(*individual)),
            Argument::Literal(literal) => Some(Bound::Datum(literal.into())),
        }
    }

    fn individual(&self, argument: &Argument) -> Option<Individual> {
        if let Bound::Individual(individual) = self.value(argument)? { Some(individual) } else { None }
    }

    fn datum(&self, argument: &Argument) -> Option<Datum> {
        if let Bound::Datum(datum) = self.value(argument)? { Some(datum) } else { None }
    }

    /// Lookups go before tests of the reasoner, and those before scans. None while too little is bound.
    fn cost(&self, goal: Goal<'_>) -> Option<u8> {
        let atom = match goal {
            Goal::Atom(atom) => atom,
            Goal::Call(call) => {
                let mut arguments = call.arguments.iter().zip(&call.is_given);
                return arguments.all(|(it, is_given)| !is_given || self.value(it).is_some()).then_some(0);
            }
        };
        let arguments = atom.arguments();
        let free = arguments.iter().filter(|(argument, _)| self.value(argument).is_none()).count();
        Some(match (atom, free) {
            (Atom::DataRange(..), 1) => return None,
            (Atom::Concept(Concept::Named(_), _), 1) => 3,
            (Atom::Concept(Concept::Named(_), _), _) => 0,
            (Atom::Concept(..) | Atom::Different(..), 0) => 2,
            (Atom::Concept(..) | Atom::Different(..), _) => 5,
            (_, 2) => 4,
            _ => free as u8,
        })
    }

    fn next(&mut self) {
        self.is_stopped = self.is_stopped
            || self.rows.len() >= self.most
            || !self.facts.may_go_on(self.rows.len() * 2 * size_of_val(&self.bindings[..]));
        if self.is_stopped {
            return;
        }
        match (0..self.open.len()).filter_map(|at| Some((self.cost(self.open[at])?, at))).min() {
            None => _ = self.rows.insert(self.bindings.iter().flatten().cloned().collect()),
            Some((_, at)) => {
                let goal = self.open.remove(at);
                match goal {
                    Goal::Atom(atom) => self.meet(atom),
                    Goal::Call(call) => self.run(call),
                }
                self.open.insert(at, goal);
            }
        }
    }

    /// Goes on with the argument standing for the value, if it can.
    fn with(&mut self, argument: &Argument, value: Bound, then: impl FnOnce(&mut Self)) {
        match (self.value(argument), argument.variable().and_then(|name| self.variables.get_index_of(name))) {
            (Some(earlier), _) if earlier == value => then(self),
            (None, Some(at)) if !matches!(value, Bound::Individual(Individual::Anonymous(_))) && !self.is_stopped => {
                self.bindings[at] = Some(value);
                then(self);
                self.bindings[at] = None;
            }
            _ => {}
        }
    }

    fn with_each(&mut self, argument: &Argument, all: &[Individual], then: impl Fn(&mut Self)) {
        match self.individual(argument) {
            Some(bound) if all.binary_search(&bound).is_ok() => then(self),
            Some(_) => {}
            None => all.iter().for_each(|&it| self.with(argument, Bound::Individual(it), &then)),
        }
    }

    fn meet(&mut self, atom: &'q Atom) {
        let everyone = self.facts.individuals();
        let arguments = atom.arguments();
        let (first, last) = (arguments[0].0, arguments[arguments.len() - 1].0);
        let (near, far) = if self.value(first).is_some() { (first, last) } else { (last, first) };
        match (atom, self.individual(near)) {
            (Atom::DataRange(range, value), _) => {
                let known = self.datum(value).and_then(|datum| self.ranges.contains(range, &datum.0.ok()?));
                if self.facts.or_nothing(known.ok_or(Interrupt::Unsupported)) {
                    self.next();
                }
            }
            (Atom::Concept(concept, member), None) => {
                let instances = self.facts.instances(concept);
                self.with_each(member, &instances, Self::next);
            }
            (Atom::Concept(concept, _), Some(member)) => {
                if self.facts.is_instance(member, concept) {
                    self.next();
                }
            }
            (Atom::Attribute(name, subject, value), _) => self.meet_value(*name, subject, value),
            (_, None) => self.with_each(first, &everyone, |join| join.meet(atom)),
            (Atom::Role(role, ..), Some(start)) => {
                let successors = self.facts.successors(start, if near == first { *role } else { role.inverse() });
                self.with_each(far, &successors, Self::next);
            }
            (Atom::Same(..), Some(one)) => {
                let equals = self.facts.equals(one);
                self.with_each(far, &equals, Self::next);
            }
            (_, Some(one)) => match self.individual(far) {
                Some(other) if self.facts.are_different(one, other) => self.next(),
                Some(_) => {}
                None => self.with_each(far, &everyone, |join| join.meet(atom)),
            },
        }
    }

    fn meet_value(&mut self, attribute: Name, subject: &Argument, value: &Argument) {
        match (self.individual(subject), self.datum(value)) {
            (Some(individual), _) => {
                let values = self.facts.values(individual, attribute);
                values.iter().for_each(|datum| self.with(value, Bound::Datum(datum.clone()), Self::next));
            }
            (None, Some(datum)) => {
                let holders = self.facts.holders(attribute, &datum);
                self.with_each(subject, &holders, Self::next);
            }
            (None, None) => {
                self.with_each(subject, &self.facts.individuals(), |join| join.meet_value(attribute, subject, value));
            }
        }
    }

    fn run(&mut self, call: &Call<'_>) {
        let arguments = call.arguments.iter().zip(&call.is_given);
        let given =
            arguments.clone().map(|(it, is_given)| self.datum(it).filter(|_| *is_given).map(|it| it.0).transpose());
        let rows = match given.collect::<Result<Vec<_>, _>>() {
            Ok(given) => call.built_in.solve(&given.iter().map(Option::as_ref).collect::<Vec<_>>()),
            Err(_) => Ok(Vec::new()),
        };
        for row in self.facts.or_nothing(rows) {
            let found = arguments.clone().zip(row).filter(|((_, is_given), _)| !**is_given);
            self.with_all(&found.map(|((it, _), value)| (it, Bound::Datum(Datum(Ok(value))))).collect::<Vec<_>>());
        }
    }

    fn with_all(&mut self, values: &[(&Argument, Bound)]) {
        match values.split_first() {
            Some(((argument, value), rest)) => self.with(argument, value.clone(), |join| join.with_all(rest)),
            None => self.next(),
        }
    }
}
