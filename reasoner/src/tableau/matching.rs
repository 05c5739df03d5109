//! Finds the ways in which the named individuals of a graph meet the body of a SWRL rule, with the steps that show it.

use std::borrow::Cow;

use super::graph::NodeId;
use super::steps::StepId;
use super::view::{Bound, View};
use crate::rules::{Clause, Condition, RoleId, Sort, Term, Variable};
use crate::{Budget, Interrupt};

pub(super) struct Match<'a> {
    pub(super) clause: &'a Clause,
    pub(super) bindings: Vec<Option<Bound<'a>>>,
    pub(super) premises: Vec<StepId>,
    /// Two individuals that the body needs to differ, where nothing says yet that they do.
    pub(super) doubt: Option<(NodeId, NodeId)>,
}

/// A join of one body. At each step it takes the condition that is cheapest given what is bound.
pub(super) struct Join<'g, 'a> {
    view: View<'g, 'a>,
    budget: &'g Budget,
    clause: &'a Clause,
    bindings: Vec<Option<Bound<'a>>>,
    is_met: Vec<bool>,
    premises: Vec<StepId>,
    doubt: Option<(NodeId, NodeId)>,
    pub(super) found: Vec<Match<'a>>,
    ticks: usize,
}

type Joined = Result<(), Interrupt>;

impl<'g, 'a> Join<'g, 'a> {
    pub(super) fn new(view: View<'g, 'a>, budget: &'g Budget) -> Self {
        let (bindings, is_met, premises, found) = Default::default();
        let clause = &view.rules.program.clauses[0];
        Self { view, budget, clause, bindings, is_met, premises, doubt: None, found, ticks: 0 }
    }

    /// Finds the matches with these bindings. They meet the condition `met`, by the steps given.
    pub(super) fn start(
        &mut self,
        clause: usize,
        met: Option<usize>,
        with: &[(Variable, Bound<'a>)],
        steps: &[StepId],
    ) -> Joined {
        self.clause = &self.view.rules.program.clauses[clause];
        self.bindings.clear();
        self.bindings.extend(self.clause.variables.iter().map(|sort| match sort {
            Sort::Constant(value) => Some(Bound::Value(Cow::Borrowed(value))),
            Sort::Opaque(term) => Some(Bound::Opaque(*term)),
            Sort::Individual | Sort::Data { .. } => None,
        }));
        self.is_met.clear();
        self.is_met.extend((0..self.clause.body.len()).map(|at| Some(at) == met));
        self.go_on(with, steps)
    }

    fn go_on(&mut self, with: &[(Variable, Bound<'a>)], steps: &[StepId]) -> Joined {
        let length = self.premises.len();
        let result = match with.split_first() {
            None => {
                self.premises.extend(steps);
                self.next()
            }
            Some(((variable, bound), rest)) => match (&self.bindings[*variable], bound) {
                (Some(earlier), _) if earlier == bound => self.go_on(rest, steps),
                (Some(_), _) => Ok(()),
                (None, _) => {
                    if let Bound::Node(node) = bound {
                        let Some(known) = self.view.known(*node) else { return Ok(()) };
                        self.premises.push(known);
                    }
                    self.bindings[*variable] = Some(bound.clone());
                    let result = self.go_on(rest, steps);
                    self.bindings[*variable] = None;
                    result
                }
            },
        };
        self.premises.truncate(length);
        result
    }

    fn next(&mut self) -> Joined {
        self.ticks += 1;
        if self.ticks.is_multiple_of(1024) {
            self.budget.check_holding(self.found.len() * (128 + size_of_val(&self.bindings[..])))?;
        }
        let (clause, open) = (self.clause, (0..self.is_met.len()).filter(|&at| !self.is_met[at]));
        if let Some((_, at)) = open.filter_map(|at| Some((self.cost(&clause.body[at])?, at))).min() {
            self.is_met[at] = true;
            let result = self.meet(&clause.body[at]);
            self.is_met[at] = false;
            return result;
        }
        // What is left binds no individual by itself, so any named one will do.
        let is_free = |&it: &Variable| self.bindings[it].is_none() && matches!(clause.variables[it], Sort::Individual);
        if let Some(free) = (0..self.bindings.len()).find(is_free) {
            return self.holders(self.view.known).try_for_each(|node| self.go_on(&[(free, Bound::Node(node))], &[]));
        }
        if !clause.head.iter().all(|conclusion| self.view.is_drawn(conclusion, &self.bindings))
            || clause.head.is_empty()
        {
            let (bindings, premises) = (self.bindings.clone(), self.premises.clone());
            self.found.push(Match { clause, bindings, premises, doubt: self.doubt });
        }
        Ok(())
    }

    /// None while too little is bound.
    fn cost(&self, condition: &Condition) -> Option<usize> {
        let is_bound = |variable: Variable| self.bindings[variable].is_some();
        match *condition {
            Condition::Has(_, member) if is_bound(member) => Some(0),
            Condition::Has(term, _) => Some(self.view.graph.holders.of_term.get(&term).map_or(0, |all| all.len())),
            Condition::Edge(_, from, to) | Condition::Path(_, from, to) | Condition::Value(_, from, to) => {
                let is_indexed = matches!(self.bindings[to], Some(Bound::Node(_) | Bound::Value(_)));
                if is_bound(from) { Some(if is_bound(to) { 1 } else { 2 }) } else { is_indexed.then_some(3) }
            }
            Condition::Same(first, second) | Condition::Differ(first, second) => {
                (is_bound(first) && is_bound(second)).then_some(1)
            }
            Condition::Range(_, value) => is_bound(value).then_some(0),
            Condition::Call(_, ref all) => all.iter().all(|&(it, is_given)| !is_given || is_bound(it)).then_some(1),
        }
    }

    fn node(&self, variable: Variable) -> Option<NodeId> {
        if let Some(Bound::Node(node)) = self.bindings[variable] { Some(node) } else { None }
    }

    fn holders(&self, term: Term) -> impl Iterator<Item = NodeId> + use<'g> {
        self.view.graph.holders.of_term.get(&term).into_iter().flatten().copied()
    }

    /// Binds the variable to each node that has the term.
    fn meet_term(&mut self, term: Term, member: Variable, also: StepId) -> Joined {
        let (view, bound) = (self.view, self.node(member));
        let nodes = bound.into_iter().chain(self.holders(term).take_while(|_| bound.is_none()));
        let facts =
            nodes.filter(|&node| view.exists(node)).filter_map(|node| Some((node, view.graph.fact(node, term)?)));
        facts.into_iter().try_for_each(|(node, step)| self.go_on(&[(member, Bound::Node(node))], &[step, also]))
    }

    fn meet(&mut self, condition: &'a Condition) -> Joined {
        let view @ View { graph, rules, .. } = self.view;
        match *condition {
            Condition::Has(term, member) => self.meet_term(term, member, StepId::GIVEN),
            Condition::Edge(role, from, to) => {
                let degree = |variable| self.node(variable).map_or(usize::MAX, |node| graph[node].edges.len());
                let (near, role, far) =
                    if degree(from) <= degree(to) { (from, role, to) } else { (to, role.inverse(), from) };
                let edges = self.node(near).into_iter().flat_map(|node| graph.live_edges(node));
                let mut edges = edges.filter(|edge| rules.roles.is_sub(edge.role, role));
                edges.try_for_each(|edge| self.go_on(&[(far, Bound::Node(edge.to))], &[edge.step]))
            }
            Condition::Path(role, from, to) => match self.node(to).and_then(|end| view.name(end)) {
                Some((end, identity)) => {
                    let marker = rules.program.path_markers.get(&(role, end));
                    marker.map_or(Ok(()), |&marker| self.meet_term(marker, from, identity))
                }
                None => {
                    let label = self.node(from).into_iter().flat_map(|node| &graph[node].label);
                    let paths = label.filter_map(|&(term, step)| Some((view.path(term)?, step)));
                    paths.filter(|((by, ..), _)| *by == role).try_for_each(|((_, end, identity), step)| {
                        self.go_on(&[(to, Bound::Node(end))], &[step, identity])
                    })
                }
            },
            Condition::Value(attribute, subject, value) => match (self.node(subject), &self.bindings[value]) {
                (Some(node), _) => self.meet_values(node, attribute, subject, value),
                (None, Some(Bound::Value(wanted))) => {
                    let holders = graph.holders.of_value.get(&**wanted).into_iter().flatten();
                    let mut holders = holders.filter(|&&node| view.exists(node));
                    holders.try_for_each(|&node| self.meet_values(node, attribute, subject, value))
                }
                _ => unreachable!("the condition has a cost"),
            },
            Condition::Same(..) => unreachable!("a body has one variable for both"),
            Condition::Differ(first, second) => match self.node(first).zip(self.node(second)).filter(|(a, b)| a != b) {
                None => Ok(()),
                Some((first, second)) if let Some(steps) = view.difference(first, second) => self.go_on(&[], &steps),
                doubt => {
                    let earlier = std::mem::replace(&mut self.doubt, doubt);
                    let result = self.next();
                    self.doubt = earlier;
                    result
                }
            },
            Condition::Range(range, value) => {
                let holds = self.bindings[value].as_ref().is_some_and(|value| view.is_within(value, range));
                if holds { self.next() } else { Ok(()) }
            }
            Condition::Call(built_in, ref arguments) => {
                let given = arguments.iter().map(|&(it, is_given)| self.bindings[it].as_ref().filter(|_| is_given));
                view.solve(built_in, &given.collect::<Vec<_>>())?.into_iter().try_for_each(|row| {
                    let found = arguments.iter().zip(row).filter(|((_, is_given), _)| !is_given);
                    let found: Vec<_> = found.map(|(&(it, _), value)| (it, Bound::Value(Cow::Owned(value)))).collect();
                    self.go_on(&found, &[])
                })
            }
        }
    }

    fn meet_values(&mut self, node: NodeId, attribute: RoleId, subject: Variable, value: Variable) -> Joined {
        let view = self.view;
        view.graph.live_edges(node).filter(|edge| view.rules.roles.is_sub(edge.role, attribute)).try_for_each(|edge| {
            let (datum, mut steps) = view.datum(edge.to);
            steps.push(edge.step);
            self.go_on(&[(value, datum), (subject, Bound::Node(node))], &steps)
        })
    }
}
