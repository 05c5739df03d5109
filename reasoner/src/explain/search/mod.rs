//! All justifications of an axiom and all its minimal repairs. Each kind is the minimal hitting sets of the other, so
//! one search finds both.

mod formula;
mod tree;

use rustc_hash::{FxHashMap, FxHashSet};

use self::formula::Formula;
use self::tree::Tree;
use super::argument::in_argument_order;
use super::excerpt::{Excerpt, Source};
use super::justify::Goal;
use crate::locality::{AxiomIndex, Locality, Module};
use crate::{Axiom, AxiomId, Budget, Interrupt, Reasoner};

/// How to search. The two find the same sets, in different orders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    HittingSetTree,
    #[default]
    Sat,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Discovery {
    /// A minimal set of axioms that entails the goal, ordered as an argument.
    Justification(Vec<AxiomId>),
    /// A minimal set of axioms without which the goal no longer follows.
    Repair(Vec<AxiomId>),
}

/// Gives each discovery once, starting with a justification. Unless it ends in an error, it has given them all.
pub struct Search {
    space: Space,
    strategy: Strategy,
    is_started: bool,
    is_finished: bool,
}

enum Strategy {
    Tree(Tree),
    Formula(Box<Formula>),
}

/// What the methods share. They refer to an axiom by its number in the module.
struct Space {
    goal: Goal,
    module: Excerpt,
    numbers: FxHashMap<AxiomId, usize>,
    /// The axioms that no repair may touch.
    is_fixed: Vec<bool>,
    justifications: Vec<Vec<usize>>,
}

enum Found {
    /// The one that the space recorded last.
    Justification,
    Repair(Vec<usize>),
}

impl Space {
    /// Looks for a justification that has none of these axioms, and records it.
    fn justify_without(&mut self, removed: &[usize]) -> Result<bool, Interrupt> {
        let removed: FxHashSet<usize> = removed.iter().copied().collect();
        let found = self.goal.justify_within(&self.module, |number| !removed.contains(&number))?;
        Ok(found.map(|justification| self.record(&justification)).is_some())
    }

    fn record(&mut self, justification: &Excerpt) {
        self.justifications.push(justification.ids().map(|id| self.numbers[&id]).collect());
    }

    fn describe(&self, found: Found) -> Discovery {
        match found {
            Found::Repair(repair) => Discovery::Repair(self.module.excerpt(repair).ids().collect()),
            Found::Justification => {
                let latest = self.module.excerpt(self.justifications.last().into_iter().flatten().copied());
                Discovery::Justification(in_argument_order(&self.goal.axiom, &latest))
            }
        }
    }
}

impl Reasoner {
    /// Starts a search on the axioms as they are now; none if the goal does not follow.
    pub fn search(&mut self, goal: &Axiom, method: Method, budget: &Budget) -> Result<Option<Search>, Interrupt> {
        self.start_search(goal, method, false, budget)
    }

    /// Like [`Self::search`], but of the axioms that are the same when [unordered](Axiom::unordered), one stands for all.
    #[doc(hidden)]
    pub fn search_without_repeats(
        &mut self,
        goal: &Axiom,
        method: Method,
        budget: &Budget,
    ) -> Result<Option<Search>, Interrupt> {
        self.start_search(goal, method, true, budget)
    }

    fn start_search(
        &mut self,
        goal: &Axiom,
        method: Method,
        skips_repeats: bool,
        budget: &Budget,
    ) -> Result<Option<Search>, Interrupt> {
        if !self.entails(goal, budget).decided()? {
            return Ok(None);
        }
        let (goal, admits) = (Goal::new(goal.clone(), budget), self.admission());
        let first = goal.justify_entailed(self, &admits)?;
        let module = Module::new(self.ontology(), Locality::Bottom, goal.seeds.iter().copied(), admits);
        let mut module = self.ontology().excerpt(module).star_module(&goal.seeds);
        if skips_repeats {
            let chosen: FxHashSet<AxiomId> = first.ids().collect();
            let mut seen: FxHashSet<_> = first.axioms().map(|axiom| axiom.unordered()).collect();
            let is_kept =
                |&number: &usize| chosen.contains(&module[number].0) || seen.insert(module[number].1.unordered());
            module = module.excerpt(module.numbers().filter(is_kept).collect::<Vec<_>>());
        }
        let numbers: FxHashMap<AxiomId, usize> = module.ids().zip(0..).collect();
        if !first.ids().all(|id| numbers.contains_key(&id)) {
            return Err(Interrupt::Unsupported);
        }
        let mut space =
            Space { goal, is_fixed: vec![false; module.len()], module, numbers, justifications: Vec::new() };
        space.record(&first);
        let strategy = match method {
            Method::HittingSetTree => Strategy::Tree(Tree::default()),
            Method::Sat => Strategy::Formula(Box::new(Formula::new(budget))),
        };
        Ok(Some(Search { space, strategy, is_started: false, is_finished: false }))
    }
}

impl Search {
    /// Seeks only the repairs that leave these axioms alone, and so finds only some of the justifications.
    #[must_use]
    pub fn keeping(mut self, is_fixed: impl Fn(AxiomId) -> bool) -> Self {
        self.space.is_fixed = self.space.module.ids().map(is_fixed).collect();
        self
    }
}

impl Iterator for Search {
    type Item = Result<Discovery, Interrupt>;

    fn next(&mut self) -> Option<Self::Item> {
        let found = match &mut self.strategy {
            _ if self.is_finished => return None,
            _ if !std::mem::replace(&mut self.is_started, true) => Ok(Some(Found::Justification)),
            Strategy::Tree(tree) => tree.advance(&mut self.space),
            Strategy::Formula(formula) => formula.advance(&mut self.space),
        };
        self.is_finished = !matches!(found, Ok(Some(_)));
        Some(found.transpose()?.map(|found| self.space.describe(found)))
    }
}
