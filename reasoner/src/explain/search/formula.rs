//! A propositional map of the sets still to explore (Liffiton, Previti, Malik and Marques-Silva, *Fast, Flexible MUS
//! Enumeration*).
//!
//! A variable says that an axiom is kept. A new set must miss part of each known justification and meet each known
//! repair. A maximal such set either holds a new justification, or is what a new minimal repair leaves.

use batsat::{BasicSolver, Lit, SolverInterface, Var, lbool};
use rustc_hash::FxHashMap;

use super::{Found, Space};
use crate::{Budget, Interrupt, Order};

struct Variable {
    var: Var,
    /// Indices of the known justifications that hold the axiom.
    justifications: Vec<usize>,
}

pub(super) struct Formula {
    solver: BasicSolver,
    /// Only an axiom of some known justification has one. The others are always kept.
    variables: FxHashMap<usize, Variable>,
    /// How many justifications have their clause.
    blocked: usize,
}

impl Formula {
    pub(super) fn new(budget: &Budget) -> Self {
        let (mut solver, budget) = (BasicSolver::default(), budget.clone());
        solver.cb_mut().set_stop(move || budget.check().is_err());
        Self { solver, variables: FxHashMap::default(), blocked: 0 }
    }

    pub(super) fn advance(&mut self, space: &mut Space) -> Result<Option<Found>, Interrupt> {
        self.block_justifications(space);
        let outcome = self.solver.solve_limited(&[]);
        space.goal.budget.check()?;
        if outcome == lbool::FALSE {
            return Ok(None);
        }
        let removed = self.minimal_removal();
        if space.justify_without(&removed)? {
            return Ok(Some(Found::Justification));
        }
        let mut keeps_one = removed.iter().map(|number| Lit::new(self.variables[number].var, true)).collect();
        self.solver.add_clause_reuse(&mut keeps_one);
        Ok(Some(Found::Repair(removed)))
    }

    fn block_justifications(&mut self, space: &Space) {
        for (index, justification) in space.justifications.iter().enumerate().skip(self.blocked) {
            let mut misses_one = Vec::new();
            for &number in justification.iter().filter(|&&number| !space.is_fixed[number]) {
                let new = || Variable { var: self.solver.new_var_default(), justifications: Vec::new() };
                let variable = self.variables.entry(number).or_insert_with(new);
                variable.justifications.push(index);
                misses_one.push(Lit::new(variable.var, false));
            }
            self.solver.add_clause_reuse(&mut misses_one);
        }
        self.blocked = space.justifications.len();
    }

    /// What the model removes, less all that can be put back. Rare axioms go back first, which keeps repairs small.
    fn minimal_removal(&self) -> Vec<usize> {
        let is_removed = |number: &usize| self.solver.value_var(self.variables[number].var) != lbool::TRUE;
        let mut removed: Vec<usize> = self.variables.keys().copied().filter(is_removed).collect();
        let held_by = |number: &usize| &self.variables[number].justifications;
        removed.order_by_key(|number| (held_by(number).len(), std::cmp::Reverse(*number)));
        let mut missing = vec![0usize; self.blocked];
        removed.iter().flat_map(held_by).for_each(|&index| missing[index] += 1);
        removed.retain(|number| {
            let is_needed = held_by(number).iter().any(|&index| missing[index] == 1);
            held_by(number).iter().for_each(|&index| missing[index] -= usize::from(!is_needed));
            is_needed
        });
        removed
    }
}
