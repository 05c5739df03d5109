//! Boolean gates over a SAT solver, by Tseitin's encoding. Each gate's output is equivalent to its formula, so it can
//! be asserted, denied or assumed.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};

use crate::{Budget, Interrupt};

pub(super) struct Circuit {
    solver: BasicSolver,
    truth: Lit,
}

impl Circuit {
    pub(super) fn new() -> Self {
        let mut solver = BasicSolver::default();
        let truth = Lit::new(solver.new_var_default(), true);
        let mut circuit = Self { solver, truth };
        circuit.require([truth]);
        circuit
    }

    pub(super) fn constant(&self, value: bool) -> Lit {
        self.truth ^ !value
    }

    pub(super) fn input(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// Requires that one of the literals holds.
    pub(super) fn require(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut clause.into_iter().collect());
    }

    pub(super) fn and(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        let inputs: Vec<Lit> = inputs.into_iter().filter(|&input| input != self.truth).collect();
        match inputs[..] {
            [] => self.truth,
            [only] => only,
            _ if inputs.contains(&!self.truth) => !self.truth,
            _ => {
                let output = self.input();
                inputs.iter().for_each(|&input| self.require([!output, input]));
                self.require(inputs.iter().map(|&input| !input).chain([output]));
                output
            }
        }
    }

    pub(super) fn or(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(inputs.into_iter().map(|input| !input))
    }

    /// The pointwise conjunction of two rows.
    pub(super) fn both(&mut self, first: &[Lit], second: &[Lit]) -> Vec<Lit> {
        first.iter().zip(second).map(|(&left, &right)| self.and([left, right])).collect()
    }

    /// Whether two rows, read as sets, share a member.
    pub(super) fn meet(&mut self, first: &[Lit], second: &[Lit]) -> Lit {
        let common = self.both(first, second);
        self.or(common)
    }

    pub(super) fn subset(&mut self, sub: &[Lit], sup: &[Lit]) -> Lit {
        !self.meet(sub, &complement(sup))
    }

    /// A sequential counter: after each input, `reached[k]` says that at least `k` have held.
    pub(super) fn at_least(&mut self, number: usize, inputs: &[Lit]) -> Lit {
        if number > inputs.len() {
            return !self.truth;
        }
        let mut reached = vec![!self.truth; number + 1];
        reached[0] = self.truth;
        for &input in inputs {
            for count in (1..=number).rev() {
                let step = self.and([reached[count - 1], input]);
                reached[count] = self.or([reached[count], step]);
            }
        }
        reached[number]
    }

    pub(super) fn solve(&mut self, assumption: Lit, budget: &Budget) -> Result<bool, Interrupt> {
        let watched = budget.clone();
        self.solver.cb_mut().set_stop(move || watched.check().is_err());
        match self.solver.solve_limited(&[assumption]) {
            result if result == lbool::UNDEF => Err(budget.check().err().unwrap_or(Interrupt::Time)),
            result => Ok(result == lbool::TRUE),
        }
    }

    /// The literal's value in the last solution.
    pub(super) fn value(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}

pub(super) fn complement(row: &[Lit]) -> Vec<Lit> {
    row.iter().map(|&literal| !literal).collect()
}
