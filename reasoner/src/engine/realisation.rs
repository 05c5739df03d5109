//! The types of individuals. The base model gives those that needed no guess, and bounds the possible ones. A model that
//! refutes one possible type also prunes those of every other individual.

use super::hierarchy::{Marks, Member};
use super::prover::Prover;
use super::{Effort, Engine};
use crate::rules::{Nominal, Term};
use crate::tableau::Graph;
use crate::traces::{Owner, Trace};
use crate::{Budget, Individual, Interrupt, Name, Realisation, Taxonomy};

struct Typed {
    name: Name,
    nominal: Term,
    known: Vec<Member>,
    possible: Vec<Member>,
}

pub(super) struct Types {
    individuals: Vec<Typed>,
    /// The last complete realisation, and the taxonomy that it was for.
    realised: Option<(Taxonomy, Realisation)>,
}

impl Engine {
    pub(crate) fn realise(&mut self, budget: &Budget) -> Realisation {
        let classification = self.classify(budget, Effort::Complete);
        if classification.consistent.decided() != Ok(true) || classification.interrupt == Some(Interrupt::Cancelled) {
            let named = self.individuals.keys().filter_map(|individual| match individual {
                Individual::Named(name) if classification.interrupt.is_some() => Some(*name),
                _ => None,
            });
            return Realisation::new(Default::default(), named.collect(), classification.interrupt);
        }
        let mut types = self.types.take().unwrap_or_else(|| self.read_types());
        let interrupt = self.decide_types(&mut types.individuals, budget).err().or(classification.interrupt);
        let is_current = |(taxonomy, _): &(Taxonomy, _)| classification.taxonomy.changed_since(taxonomy).is_empty();
        let realisation = match types.realised.take().filter(is_current).filter(|_| interrupt.is_none()) {
            Some((_, realisation)) => realisation,
            None => {
                let (hierarchy, mut marks) = (&self.classes.hierarchy, Marks::default());
                let all = types.individuals.iter();
                let direct = all.clone().map(|typed| (typed.name, hierarchy.most_specific(&typed.known, &mut marks)));
                let undecided = all.filter(|typed| !typed.possible.is_empty()).map(|typed| typed.name);
                Realisation::new(direct.collect(), undecided.collect(), interrupt)
            }
        };
        types.realised = interrupt.is_none().then(|| (classification.taxonomy, realisation.clone()));
        self.types = Some(types);
        realisation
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

    fn read_types(&mut self) -> Types {
        let mut individuals = Vec::new();
        let Some((base, model)) = self.shared.base.as_ref().and_then(|base| Some((base, base.model.as_ref()?))) else {
            return Types { individuals, realised: None };
        };
        for &nominal in &model.individuals {
            if let Some(Nominal::Stated(Individual::Named(name))) = self.shared.rules.terms.nominal(nominal)
                && let Some(node) = model.graph.node_of(nominal)
            {
                let with =
                    |certainty| model.graph.label(node).filter(move |&(_, is)| is == certainty).map(|(term, _)| term);
                let mut possible: Vec<Member> = with(false).filter_map(|term| self.classes.member(term)).collect();
                possible.reverse();
                individuals.push(Typed { name, nominal, known: self.classes.members_among(with(true)), possible });
            }
        }
        let mut trace = Trace::new(Owner::Types);
        trace.traces.push(base.trace);
        self.shared.traces.add(trace);
        Types { individuals, realised: None }
    }

    fn decide_types(&mut self, individuals: &mut [Typed], budget: &Budget) -> Result<(), Interrupt> {
        let mut open: Vec<&mut Typed> = individuals.iter_mut().filter(|typed| !typed.possible.is_empty()).collect();
        if open.is_empty() {
            return Ok(());
        }
        let (classes, mut prover) = (&self.classes, Prover::new(&self.shared, &mut self.workbench, budget));
        let mut decide_all = || {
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
                    }
                }
            }
            Ok(())
        };
        let outcome = decide_all();
        prover.finish_trace(Owner::Types);
        outcome
    }
}
