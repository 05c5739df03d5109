//! Choosing a value for each variable from its set, so that given variables differ.
//!
//! A variable with more values than its neighbours can take is set aside, since it can choose last. Only the rest, whose
//! sets are small, are searched: by bipartite matching where all must differ, and otherwise by backtracking.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::{Value, ValueSet};
use crate::{Budget, Interrupt};

pub(crate) struct Variable {
    values: ValueSet,
    /// How many different values it needs.
    weight: u64,
    neighbours: Vec<usize>,
}

impl Variable {
    pub(crate) fn new(values: ValueSet, weight: u64) -> Self {
        Self { values, weight, neighbours: Vec::new() }
    }
}

pub(crate) enum Solution {
    Exists,
    /// These variables alone have none.
    Impossible(Vec<usize>),
    /// This variable must be split into lighter ones first.
    TooHeavy(usize),
}

#[derive(Default)]
pub(crate) struct Problem {
    pub(crate) variables: Vec<Variable>,
}

impl Problem {
    /// A variable that is listed twice must differ from itself.
    pub(crate) fn keep_apart(&mut self, variables: &[usize]) {
        for (at, &variable) in variables.iter().enumerate() {
            let neighbours = &mut self.variables[variable].neighbours;
            neighbours.extend(variables[..at].iter().chain(&variables[at + 1..]));
            neighbours.sort_unstable();
            neighbours.dedup();
        }
    }

    pub(crate) fn solve(&self, budget: &Budget) -> Result<Solution, Interrupt> {
        let is_hopeless =
            |&at: &usize| self.variables[at].neighbours.contains(&at) || self.variables[at].values.is_empty();
        if let Some(variable) = (0..self.variables.len()).find(is_hopeless) {
            return Ok(Solution::Impossible(vec![variable]));
        }
        for component in self.split(budget)?.1 {
            if let Some(&heavy) = component.iter().find(|&&variable| self.variables[variable].weight > 1) {
                return Ok(Solution::TooHeavy(heavy));
            }
            if self.search(&component, budget)?.is_none() {
                return Ok(Solution::Impossible(component));
            }
        }
        Ok(Solution::Exists)
    }

    /// The values of each variable of a solvable problem, at most `most` of them.
    pub(crate) fn assign(&self, most: usize, budget: &Budget) -> Result<Vec<Vec<Value>>, Interrupt> {
        let mut assigned: Vec<Vec<Value>> = vec![Vec::new(); self.variables.len()];
        let (easy, components) = self.split(budget)?;
        for component in components {
            for (&variable, value) in component.iter().zip(self.search(&component, budget)?.unwrap_or_default()) {
                assigned[variable].push(value);
            }
        }
        for &at in easy.iter().rev() {
            let variable = &self.variables[at];
            let taken: Vec<Value> = variable.neighbours.iter().flat_map(|&other| assigned[other].clone()).collect();
            let wanted = usize::try_from(variable.weight).map_or(most, |weight| weight.min(most));
            let candidates = variable.values.values(wanted + taken.len()).into_iter();
            assigned[at] = candidates.filter(|value| !taken.contains(value)).take(wanted).collect();
        }
        Ok(assigned)
    }

    /// The variables that can choose last, in the order they were set aside, and the connected groups of the others.
    fn split(&self, budget: &Budget) -> Result<(Vec<usize>, Vec<Vec<usize>>), Interrupt> {
        let need = |variable: &Variable| {
            variable.weight + variable.neighbours.iter().map(|&other| self.variables[other].weight).sum::<u64>()
        };
        let mut needs: Vec<u64> = self.variables.iter().map(need).collect();
        let sizes: Vec<u64> = self.variables.iter().zip(&needs).map(|(v, &need)| v.values.count_up_to(need)).collect();
        let mut is_placed: Vec<bool> = sizes.iter().zip(&needs).map(|(size, need)| size >= need).collect();
        let mut easy: Vec<usize> = (0..self.variables.len()).filter(|&at| is_placed[at]).collect();
        let mut next = 0;
        while let Some(variable) = easy.get(next).map(|&at| &self.variables[at]) {
            budget.check()?;
            for &other in &variable.neighbours {
                needs[other] -= variable.weight;
                if sizes[other] >= needs[other] && !std::mem::replace(&mut is_placed[other], true) {
                    easy.push(other);
                }
            }
            next += 1;
        }
        let mut components = Vec::new();
        for start in 0..self.variables.len() {
            let mut component = Vec::from_iter((!std::mem::replace(&mut is_placed[start], true)).then_some(start));
            let mut next = 0;
            while let Some(variable) = component.get(next).map(|&at| &self.variables[at]) {
                component.extend(
                    variable.neighbours.iter().filter(|&&other| !std::mem::replace(&mut is_placed[other], true)),
                );
                next += 1;
            }
            components.extend((!component.is_empty()).then_some(component));
        }
        Ok((easy, components))
    }

    /// A value for each variable of the component, in its order.
    fn search(&self, component: &[usize], budget: &Budget) -> Result<Option<Vec<Value>>, Interrupt> {
        let mut pool: IndexSet<Value> = IndexSet::new();
        let mut candidates = |&at: &usize| -> Vec<usize> {
            self.variables[at]
                .values
                .values(component.len())
                .into_iter()
                .map(|value| pool.insert_full(value).0)
                .collect()
        };
        let candidates: Vec<Vec<usize>> = component.iter().map(&mut candidates).collect();
        let position: FxHashMap<usize, usize> = component.iter().copied().zip(0..).collect();
        let within = |&at: &usize| {
            self.variables[at].neighbours.iter().filter_map(|other| position.get(other).copied()).collect()
        };
        let neighbours: Vec<Vec<usize>> = component.iter().map(within).collect();
        let matching = matching(&candidates, pool.len(), budget)?;
        let is_clique = neighbours.iter().all(|others| others.len() + 1 == component.len());
        let choice =
            if matching.is_some() || is_clique { matching } else { colouring(&candidates, &neighbours, budget)? };
        Ok(choice.map(|choice| choice.into_iter().map(|value| pool[value].clone()).collect()))
    }
}

/// A different candidate for every variable, found by augmenting paths.
fn matching(candidates: &[Vec<usize>], values: usize, budget: &Budget) -> Result<Option<Vec<usize>>, Interrupt> {
    let (mut owner, mut chosen) = (vec![None; values], vec![None; candidates.len()]);
    for start in 0..candidates.len() {
        budget.check()?;
        let (mut wanted_by, mut reached, mut next) = (vec![None; values], vec![start], 0);
        let mut free = None;
        while let (None, Some(&variable)) = (free, reached.get(next)) {
            for &value in &candidates[variable] {
                if wanted_by[value].is_none() {
                    wanted_by[value] = Some(variable);
                    free = free.or(owner[value].is_none().then_some(value));
                    reached.extend(owner[value]);
                }
            }
            next += 1;
        }
        if free.is_none() {
            return Ok(None);
        }
        while let Some((value, variable)) = free.and_then(|value| Some((value, wanted_by[value]?))) {
            owner[value] = Some(variable);
            free = chosen[variable].replace(value);
        }
    }
    Ok(chosen.into_iter().collect())
}

/// A candidate for every variable that differs from those of its neighbours.
fn colouring(
    candidates: &[Vec<usize>],
    neighbours: &[Vec<usize>],
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Interrupt> {
    let (mut tried, mut from): (Vec<usize>, _) = (Vec::new(), 0);
    while tried.len() < candidates.len() {
        budget.check()?;
        let variable = tried.len();
        let is_free = |&at: &usize| {
            let mut earlier = neighbours[variable].iter().filter(|&&other| other < variable);
            earlier.all(|&other| candidates[other][tried[other]] != candidates[variable][at])
        };
        from = match (from..candidates[variable].len()).find(is_free) {
            Some(at) => {
                tried.push(at);
                0
            }
            None => match tried.pop() {
                Some(at) => at + 1,
                None => return Ok(None),
            },
        };
    }
    Ok(Some(tried.iter().zip(candidates).map(|(&at, candidates)| candidates[at]).collect()))
}
