//! The types of individuals. The base model gives those that needed no guess, and bounds the possible ones. A model that
//! refutes one possible type also prunes those of every other individual.

use rustc_hash::FxHashMap;

use super::classes::Classes;
use super::hierarchy::{Marks, Member, Subsumers, TOP};
use super::prover::Prover;
use super::{Effort, Engine};
use crate::rules::{Assertion, Nominal, Term, TermSet};
use crate::tableau::Graph;
use crate::traces::{Owner, Trace};
use crate::{Budget, Individual, Interrupt, Name, Realisation, Taxonomy};

/// Fewer individuals than this are quicker to test one by one, on top of the base model.
const MANY: usize = 4;

struct Typed {
    name: Name,
    nominal: Term,
    known: Vec<Member>,
    possible: Vec<Member>,
    needed_tests: bool,
    /// Whether the last complete realisation shows these types.
    is_listed: bool,
}

#[derive(Default)]
pub(super) struct Types {
    /// Sorted by name.
    individuals: Vec<Typed>,
    pub(super) is_outdated: bool,
    /// The individuals that mending has changed since their types were read.
    changed: TermSet,
    /// The last complete realisation, and the taxonomy that it was for.
    realised: Option<(Taxonomy, Realisation)>,
}

impl Types {
    pub(super) fn after_mending(mut self, changed: Vec<Term>) -> Self {
        changed.into_iter().for_each(|nominal| _ = self.changed.insert(nominal));
        Self { is_outdated: true, ..self }
    }
}

impl Engine {
    pub(crate) fn realise(&mut self, budget: &Budget) -> Realisation {
        let classification = self.classify(budget, Effort::Complete);
        if classification.consistent.decided() != Ok(true) || classification.interrupt == Some(Interrupt::Cancelled) {
            return classification.interrupt.map_or_else(Realisation::default, |why| self.realise_without_model(why));
        }
        let mut types = match self.types.take() {
            Some(types) if !types.is_outdated => types,
            earlier => self.read_types(earlier),
        };
        let interrupt = self.decide_types(&mut types.individuals, budget).err().or(classification.interrupt);
        let (hierarchy, mut marks) = (&self.classes.hierarchy, Marks::default());
        let realisation = match types.realised.take().filter(|_| interrupt.is_none()) {
            Some((taxonomy, mut realisation)) => {
                let moved = hierarchy.marking(&classification.taxonomy.changed_since(&taxonomy));
                let has_moved = |typed: &Typed| !moved.is_empty() && typed.known.iter().any(|&it| moved[it as usize]);
                for typed in types.individuals.iter().filter(|typed| !typed.is_listed || has_moved(typed)) {
                    realisation.set(typed.name, Some(hierarchy.most_specific(&typed.known, &mut marks)));
                }
                realisation
            }
            None => {
                let all = types.individuals.iter();
                let direct = all.clone().map(|typed| (typed.name, hierarchy.most_specific(&typed.known, &mut marks)));
                let undecided = all.filter(|typed| !typed.possible.is_empty()).map(|typed| typed.name);
                Realisation::new(direct.collect(), undecided.collect(), interrupt)
            }
        };
        types.individuals.iter_mut().for_each(|typed| typed.is_listed = true);
        types.realised = interrupt.is_none().then(|| (classification.taxonomy, realisation.clone()));
        self.types = Some(types);
        realisation
    }

    /// The stated types, and those that the search for a model had derived before it was interrupted.
    fn realise_without_model(&self, interrupt: Interrupt) -> Realisation {
        let named = self.individuals.keys().filter_map(|individual| match individual {
            Individual::Named(name) => Some(*name),
            Individual::Anonymous(_) => None,
        });
        let (rules, hierarchy) = (&self.shared.rules, &self.classes.hierarchy);
        let mut known: FxHashMap<Name, Vec<Member>> = FxHashMap::default();
        let stated = rules.assertions.iter().filter_map(|(assertion, _)| match *assertion {
            Assertion::Concept { subject, concept } => Some((subject, concept)),
            _ => None,
        });
        let facts =
            stated.chain(self.facts_without_model.iter().copied()).filter(|_| interrupt != Interrupt::Cancelled);
        for (subject, concept) in facts {
            if let Some(Nominal::Stated(Individual::Named(name))) = rules.terms.nominal(subject) {
                let members = rules.terms.conjuncts(concept).filter_map(|term| self.classes.member(term));
                let is_placed = |&member: &Member| {
                    !matches!(hierarchy.subsumers(member), Subsumers::Absent | Subsumers::Unsatisfiable)
                };
                known.entry(name).or_insert_with(|| vec![TOP]).extend(members.filter(is_placed));
            }
        }
        let mut marks = Marks::default();
        let types = known.into_iter().map(|(name, members)| (name, hierarchy.most_specific(&members, &mut marks)));
        Realisation::new(types.collect(), named.collect(), Some(interrupt))
    }

    /// The named individuals that must have the term.
    pub(crate) fn instances(&mut self, term: Term, nominals: &[Term], budget: &Budget) -> Result<Vec<Name>, Interrupt> {
        self.define(&[!term]);
        let is_consistent = self.is_consistent(budget)?;
        let all = self.nominals();
        let mut prover = Prover::new(&self.shared, &mut self.workbench, budget);
        let mut instances = Vec::new();
        for nominal in all {
            if let Some(Nominal::Stated(Individual::Named(name))) = self.shared.rules.terms.nominal(nominal)
                && !(is_consistent && prover.is_satisfiable(&[nominal, !term], &[nominals, &[nominal]].concat())?)
            {
                instances.push(name);
            }
        }
        Ok(instances)
    }

    /// Takes over from the earlier types what was certain at once, at individuals that have not changed.
    fn read_types(&mut self, earlier: Option<Types>) -> Types {
        let Types { individuals: earlier, changed, mut realised, .. } = earlier.unwrap_or_default();
        let (mut individuals, mut earlier) = (Vec::new(), earlier.into_iter().peekable());
        let Some((base, model)) = self.shared.base.as_ref().and_then(|base| Some((base, base.model.as_ref()?))) else {
            return Types::default();
        };
        let mut unlist =
            |gone: Typed| realised.iter_mut().for_each(|(_, realisation)| realisation.set(gone.name, None));
        for &nominal in &model.individuals {
            let Some(Nominal::Stated(Individual::Named(name))) = self.shared.rules.terms.nominal(nominal) else {
                continue;
            };
            std::iter::from_fn(|| earlier.next_if(|typed| typed.name < name)).for_each(&mut unlist);
            if let Some(typed) = earlier.next_if(|typed| typed.name == name)
                && !typed.needed_tests
                && !changed.contains(nominal)
            {
                individuals.push(typed);
            } else if let Some(node) = model.graph.node_of(nominal) {
                let with =
                    |certainty| model.graph.label(node).filter(move |&(_, is)| is == certainty).map(|(term, _)| term);
                let mut possible: Vec<Member> = with(false).filter_map(|term| self.classes.member(term)).collect();
                possible.reverse();
                let (known, needed_tests) = (self.classes.members_among(with(true)), !possible.is_empty());
                individuals.push(Typed { name, nominal, known, possible, needed_tests, is_listed: false });
            }
        }
        earlier.for_each(unlist);
        let mut trace = Trace::new(Owner::Types);
        trace.traces.push(base.trace);
        self.shared.traces.add(trace);
        Types { individuals, realised, ..Types::default() }
    }

    fn decide_types(&mut self, individuals: &mut [Typed], budget: &Budget) -> Result<(), Interrupt> {
        let mut open: Vec<&mut Typed> = individuals.iter_mut().filter(|typed| !typed.possible.is_empty()).collect();
        if open.is_empty() {
            return Ok(());
        }
        let (classes, mut prover) = (&self.classes, Prover::new(&self.shared, &mut self.workbench, budget));
        let mut has_proved = false;
        let mut decide_all = || {
            if prover.shared.optimisations.avoiding_types {
                avoid_types(&mut open, classes, &mut prover, &mut has_proved)?;
            }
            for at in 0..open.len() {
                budget.report(at, open.len());
                while let Some(&candidate) = open[at].possible.last() {
                    let nominal = open[at].nominal;
                    prover.notes.variety = Some(prover.notes.variety.map_or(0, |seed| seed + 1));
                    let prune = |graph: &Graph, _| {
                        for typed in &mut open[at..] {
                            let node = graph.node_of(typed.nominal).expect("every model has all individuals");
                            typed.possible.retain(|&other| graph.holds(node, classes.term(other)));
                        }
                    };
                    if prover.find_model(&[nominal, !classes.term(candidate)], &[nominal], prune)?.is_none() {
                        let (typed, mut implied) = (&mut open[at], classes.saturated(candidate, &mut prover)?);
                        implied.retain(|other| typed.possible.contains(other));
                        typed.possible.retain(|other| !implied.contains(other));
                        typed.known.extend(implied);
                        has_proved = true;
                        prover.remember_type(nominal, classes.term(candidate))?;
                    }
                }
            }
            Ok(())
        };
        let outcome = decide_all();
        if has_proved {
            prover.forget_types();
        }
        prover.finish_trace(Owner::Types);
        outcome
    }
}

/// Builds models in which each individual first tries to lack its possible types, for as long as that decides many. A type
/// that it has without a guess all the same is certain.
fn avoid_types(
    open: &mut [&mut Typed],
    classes: &Classes,
    prover: &mut Prover<'_>,
    has_proved: &mut bool,
) -> Result<(), Interrupt> {
    let mut before = usize::MAX;
    loop {
        let left = open.iter().filter(|typed| !typed.possible.is_empty());
        let count: usize = left.clone().map(|typed| typed.possible.len()).sum();
        if left.clone().count() < MANY || count > before - before / 4 {
            prover.notes.avoided.clear();
            return Ok(());
        }
        before = count;
        let names = |typed: &Typed| typed.possible.iter().map(|&member| classes.term(member).into()).collect();
        prover.notes.avoided = left.map(|typed| (typed.nominal, names(typed))).collect();
        let mut proved = Vec::new();
        prover.rebuild_model(|graph| {
            for typed in open.iter_mut().filter(|typed| !typed.possible.is_empty()) {
                let node = graph.node_of(typed.nominal).expect("every model has all individuals");
                typed.possible.retain(|&member| graph.holds(node, classes.term(member)));
                for (term, _) in graph.label(node).filter(|&(_, is_certain)| is_certain) {
                    if let Some(at) = typed.possible.iter().position(|&member| classes.term(member) == term) {
                        typed.known.push(typed.possible.remove(at));
                        proved.push((typed.nominal, term));
                    }
                }
            }
        })?;
        *has_proved |= !proved.is_empty();
        proved.into_iter().try_for_each(|(nominal, term)| prover.remember_type(nominal, term))?;
    }
}
