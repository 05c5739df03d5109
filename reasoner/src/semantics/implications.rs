//! Evaluates a SWRL rule in a finite interpretation, by trying the values of its variables.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ModelChecker;
use super::checker::image;
use super::data::DataRanges;
use crate::datatypes::Value;
use crate::swrl::{Call, schedule};
use crate::{Argument, Atom, Axiom, Concept, DataRange, Implication, Literal, Name};

/// Beyond this many assignments the rule is left unchecked.
const MOST_ASSIGNMENTS: usize = 1_000_000;

#[derive(Clone, PartialEq)]
enum Thing {
    Element(usize),
    Value(Value),
}

type Assignment<'a> = FxHashMap<&'a str, Thing>;

/// The values that variables range over: those that the axioms name, and those that rules compute.
#[derive(Default)]
pub(super) struct Reach {
    named: FxHashSet<Value>,
    /// The attributes in the heads of rules that have a built-in.
    computed: FxHashSet<Name>,
}

impl Reach {
    pub(super) fn of(axioms: &[&Axiom]) -> Self {
        let mut reach = Self::default();
        if !axioms.iter().any(|axiom| axiom.is_rule()) {
            return reach;
        }
        for axiom in axioms {
            let rule = axiom.as_rule();
            let mut concepts = axiom.concepts();
            match axiom {
                Axiom::AttributeAssertion(.., literal) => reach.name(literal),
                Axiom::AttributeRange(_, range) | Axiom::DatatypeDefinition(_, range) => reach.name_all(range),
                _ => {}
            }
            for (rule, atom) in rule.iter().flat_map(|rule| rule.head.iter().map(move |atom| (rule, atom))) {
                match atom {
                    Atom::Concept(concept, _) => concepts.push(concept),
                    Atom::Attribute(.., Argument::Literal(literal)) => reach.name(literal),
                    Atom::Attribute(name, ..) if rule.body.iter().any(|it| matches!(it, Atom::BuiltIn(..))) => {
                        reach.computed.insert(*name);
                    }
                    _ => {}
                }
            }
            for concept in concepts.into_iter().flat_map(Concept::subconcepts) {
                match concept {
                    Concept::DataHasValue(_, literal) => reach.name(literal),
                    _ => concept.data_range().into_iter().for_each(|range| reach.name_all(range)),
                }
            }
        }
        reach
    }

    fn name(&mut self, literal: &Literal) {
        self.named.extend(DataRanges::value(literal));
    }

    fn name_all(&mut self, range: &DataRange) {
        match range {
            DataRange::OneOf(literals) => literals.iter().for_each(|literal| self.name(literal)),
            DataRange::And(all) | DataRange::Or(all) => all.iter().for_each(|range| self.name_all(range)),
            _ => {}
        }
    }
}

impl ModelChecker {
    fn is_in_reach(&self, value: &Value) -> bool {
        let is_of = |name: &Name| {
            self.attribute(*name).into_iter().flatten().any(|&(_, at)| self.values[at].as_ref() == Some(value))
        };
        self.reach.named.contains(value) || self.reach.computed.iter().any(is_of)
    }

    pub(super) fn obeys(&self, rule: &Implication) -> Option<bool> {
        let (None, Ok(calls)) = (rule.flaw(), schedule(&rule.body)) else { return None };
        let mut assignments = vec![Assignment::default()];
        let is_test = |atom: &&Atom| matches!(atom, Atom::DataRange(..));
        let mut joined: Vec<&Atom> =
            rule.body.iter().filter(|it| !matches!(it, Atom::BuiltIn(..)) && !is_test(it)).collect();
        // An atom that shares a variable with those before keeps the number of assignments down.
        while let Some(known) = assignments.first()
            && let Some(at) = (0..joined.len()).min_by_key(|&at| {
                let variables = || joined[at].variables();
                (!variables().any(|it| known.contains_key(it)), matches!(joined[at], Atom::Different(..)))
            })
        {
            assignments = self.narrow(assignments, joined.remove(at))?;
        }
        assignments.retain(|all| all.values().all(|it| !matches!(it, Thing::Value(it) if !self.is_in_reach(it))));
        for call in &calls {
            assignments = self.run(assignments, call)?;
        }
        assignments = rule.body.iter().filter(is_test).try_fold(assignments, |all, atom| self.narrow(all, atom))?;
        let count = assignments.len();
        for atom in &rule.head {
            assignments = match Call::of(atom) {
                Some(call) => self.run(assignments, &call)?,
                None => self.narrow(assignments, atom)?,
            };
        }
        Some(if rule.head.is_empty() { count == 0 } else { assignments.len() == count })
    }

    /// The outer none is for a constant with no meaning here, and the inner for a variable with no value yet.
    fn thing(&self, argument: &Argument, assignment: &Assignment<'_>) -> Option<Option<Thing>> {
        Some(match argument {
            Argument::Variable(name) => assignment.get(&**name).cloned(),
            Argument::Individual(individual) => Some(Thing::Element(self.element(individual)?)),
            Argument::Literal(literal) => Some(Thing::Value(DataRanges::value(literal)?)),
        })
    }

    /// The assignment with the arguments standing for the things, if they can.
    fn extend<'a>(
        &self,
        assignment: &Assignment<'a>,
        pairs: impl IntoIterator<Item = (&'a Argument, Thing)>,
    ) -> Option<Option<Assignment<'a>>> {
        let mut extended = assignment.clone();
        for (argument, thing) in pairs {
            match (self.thing(argument, &extended)?, &thing) {
                (Some(earlier), _) if earlier == thing => {}
                (Some(_), _) => return Some(None),
                (None, Thing::Element(element)) if !self.named.contains(element) => return Some(None),
                (None, _) => _ = extended.insert(argument.variable()?, thing),
            }
        }
        Some(Some(extended))
    }

    /// The extensions of the assignments that make the atom true.
    fn narrow<'a>(&self, assignments: Vec<Assignment<'a>>, atom: &'a Atom) -> Option<Vec<Assignment<'a>>> {
        let members = if let Atom::Concept(concept, _) = atom { self.extension(concept)? } else { BTreeSet::new() };
        let (arguments, mut kept) = (atom.arguments(), Vec::new());
        for assignment in assignments {
            let firsts = match self.thing(arguments[0].0, &assignment)? {
                Some(Thing::Value(value)) => {
                    let Atom::DataRange(range, _) = atom else { return None };
                    kept.extend(self.ranges.contains(range, &value)?.then_some(assignment));
                    continue;
                }
                Some(Thing::Element(element)) => vec![element],
                None => self.named.iter().copied().collect(),
            };
            for first in firsts {
                let seconds: Vec<Thing> = match atom {
                    Atom::Role(role, ..) => image(self.role(*role), first).map(Thing::Element).collect(),
                    Atom::Attribute(name, ..) => {
                        let values =
                            image(self.attribute(*name)?, first).map(|at| self.values[at].clone().map(Thing::Value));
                        values.collect::<Option<_>>()?
                    }
                    Atom::Different(_, second) => match self.thing(second, &assignment)? {
                        Some(second) => Vec::from_iter((second != Thing::Element(first)).then_some(second)),
                        None => self.named.iter().copied().filter(|&it| it != first).map(Thing::Element).collect(),
                    },
                    Atom::Concept(..) if !members.contains(&first) => Vec::new(),
                    _ => vec![Thing::Element(first)],
                };
                for second in seconds {
                    let pairs = arguments.iter().map(|&(argument, _)| argument).zip([Thing::Element(first), second]);
                    kept.extend(self.extend(&assignment, pairs)?);
                }
                if kept.len() > MOST_ASSIGNMENTS {
                    return None;
                }
            }
        }
        Some(kept)
    }

    fn run<'a>(&self, assignments: Vec<Assignment<'a>>, call: &Call<'a>) -> Option<Vec<Assignment<'a>>> {
        let mut kept = Vec::new();
        for assignment in assignments {
            let given = call.arguments.iter().map(|it| self.thing(it, &assignment)).collect::<Option<Vec<_>>>()?;
            let given: Vec<_> =
                given.iter().map(|it| if let Some(Thing::Value(it)) = it { Some(it) } else { None }).collect();
            let mut rows = call.built_in.solve(&given).ok()?;
            rows.truncate(if given.contains(&None) { usize::MAX } else { 1 });
            for row in rows {
                let found = call.arguments.iter().zip(row).zip(&given).filter(|(_, given)| given.is_none());
                kept.extend(self.extend(&assignment, found.map(|((it, value), _)| (it, Thing::Value(value))))?);
            }
        }
        Some(kept)
    }
}
