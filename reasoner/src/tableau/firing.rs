//! SWRL rules under the DL-safe semantics (Motik, Sattler and Studer, "Query answering for OWL-DL with rules", 2005).
//!
//! A rule fires within a branch, and its head rests on the facts that met its body. So a clash revises the guesses
//! behind them, and what follows in every case is found. Each individual remembers how much of its label and edges the
//! rules have seen, and only matches that use something newer are looked for.
//!
//! ```text
//!   x : Known    x : A    r(x, y)    y : Known
//!   ──────────────────────────────────────────   A(?x), r(?x, ?y) → B(?y)
//!                     y : B
//! ```

use super::decisions::Guess;
use super::graph::{NodeId, Task};
use super::matching::{Join, Match};
use super::steps::{Cause, StepId};
use super::view::{Bound, View};
use super::{Flow, Search};
use crate::Interrupt;
use crate::datatypes::ValueSet;
use crate::rules::{Condition, RoleId, Shape, Sort, Term, Variable, Watch};

/// A data node with up to this many values is tried with each, whether or not the ontology names them.
const FEW_VALUES: u64 = 64;
/// Rules that compute more values of one attribute for one individual are taken not to end.
const MOST_COMPUTED: usize = 1000;

impl<'a> Search<'a, '_> {
    /// Makes a node that has changed due for the rules, if they can see it.
    #[inline]
    pub(super) fn wake(&mut self, node: NodeId) {
        if self.rules.program.known.is_some() {
            let owner = if self.graph[node].is_data { self.graph[node].parent() } else { Some(node) };
            if owner.is_some_and(|owner| self.graph[owner].state.root_level == Some(0)) {
                self.graph.schedule(node, Task::Match);
            }
        }
    }

    fn view(&self) -> View<'_, 'a> {
        View { graph: self.graph, rules: self.rules, known: self.rules.program.known.unwrap_or(Term::BOTTOM) }
    }

    /// Fires the rules whose bodies the news at the node complete.
    pub(super) fn fire_rules(&mut self, node: NodeId) -> Flow {
        let Some(known) = self.rules.program.known else { return Ok(()) };
        let owner = self.graph[node].parent().unwrap_or(node);
        if !self.graph.has(owner, known) {
            let name = self.view().name(owner);
            return name.map_or(Ok(()), |(_, identity)| self.add(owner, known, Cause::of(identity)));
        }
        self.note_holders(node);
        let seen = [self.graph[node].label.len() as u32, self.graph[node].edges.len() as u32];
        let (sure, doubtful): (Vec<_>, Vec<_>) = self.matches(node)?.into_iter().partition(|it| it.doubt.is_none());
        if doubtful.is_empty() {
            self.graph.node_mut(node).state.matched = seen;
        } else {
            // Before any guess, so that the node is due again whichever way that goes.
            self.graph.schedule(node, Task::Match);
        }
        // All are tried before a lack of spare terms ends the search, so that the next one knows how many it needs.
        let mut is_complete = true;
        for found in &sure {
            self.tick()?;
            is_complete &= self.conclude(found)?;
        }
        if !is_complete {
            return Err(Interrupt::Memory.into());
        }
        doubtful
            .iter()
            .filter_map(|found| found.doubt)
            .try_for_each(|(first, second)| self.suppose_apart(first, second))
    }

    /// The first fact and the first edge of an individual that the rules have yet to see.
    fn news(&self, node: NodeId) -> [usize; 2] {
        self.graph[node].state.matched.map(|seen| seen as usize)
    }

    fn note_holders(&mut self, node: NodeId) {
        let program = &self.rules.program;
        if let Some(parent) = self.graph[node].parent() {
            if self.graph[node].edges.iter().any(|edge| program.reads(edge.role.inverse())) {
                match self.view().datum(node).0 {
                    Bound::Value(it) => {
                        _ = self.graph.holders.of_value.entry(it.into_owned()).or_default().insert(parent)
                    }
                    Bound::Open(_) if self.has_few_values(node) => _ = self.graph.holders.of_few_values.insert(node),
                    _ => {}
                }
            }
            return;
        }
        let [facts, edges] = self.news(node);
        for at in facts..self.graph[node].label.len() {
            let term = self.graph[node].label[at].0;
            if Some(term) == program.known
                || !program.watchers(Watch::Term(term)).is_empty()
                || program.path_ends.contains_key(&term)
            {
                self.graph.holders.of_term.entry(term).or_default().insert(node);
            }
        }
        // Values that the node had before it was named.
        for at in edges..self.graph[node].edges.len() {
            let to = self.graph[node].edges[at].to;
            if self.graph[to].is_data && self.graph[to].is_alive() {
                self.graph.schedule(to, Task::Match);
            }
        }
    }

    fn matches(&self, node: NodeId) -> Result<Vec<Match<'a>>, Interrupt> {
        let (view, program, current) = (self.view(), &self.rules.program, &self.graph[node]);
        let mut join = Join::new(view, self.budget);
        let link = |join: &mut Join<'_, 'a>, role: RoleId, from: NodeId, to: Bound<'a>, steps: &[StepId], is_path| {
            program.watchers(Watch::Role(role)).iter().try_for_each(|&(clause, at)| {
                let (first, second) = match program.clauses[clause].body[at] {
                    Condition::Path(_, first, second) if is_path => (first, second),
                    Condition::Edge(_, first, second) | Condition::Value(_, first, second) if !is_path => {
                        (first, second)
                    }
                    _ => return Ok(()),
                };
                join.start(clause, Some(at), &[(first, Bound::Node(from)), (second, to.clone())], steps)
            })
        };
        let [facts, edges] = self.news(node);
        if current.is_data {
            let (datum, steps) = view.datum(node);
            for edge in self.graph.live_edges(node) {
                link(
                    &mut join,
                    edge.role.inverse(),
                    edge.to,
                    datum.clone(),
                    &[&steps[..], &[edge.step]].concat(),
                    false,
                )?;
            }
        } else if facts == 0 {
            for (number, clause) in program.clauses.iter().enumerate() {
                for variable in
                    (0..clause.variables.len()).filter(|&it| matches!(clause.variables[it], Sort::Individual))
                {
                    join.start(number, None, &[(variable, Bound::Node(node))], &[])?;
                }
            }
        } else {
            for &(term, step) in &current.label[facts..] {
                for &(clause, at) in program.watchers(Watch::Term(term)) {
                    if let Condition::Has(_, member) = program.clauses[clause].body[at] {
                        join.start(clause, Some(at), &[(member, Bound::Node(node))], &[step])?;
                    }
                }
                if let Some((role, end, identity)) = view.path(term) {
                    link(&mut join, role, node, Bound::Node(end), &[step, identity], true)?;
                }
            }
            for edge in current.edges[edges..].iter().filter(|edge| view.known(edge.to).is_some()) {
                link(&mut join, edge.role, node, Bound::Node(edge.to), &[edge.step], false)?;
            }
        }
        Ok(join.found)
    }

    /// Adds the head. False if a value found no spare term.
    fn conclude(&mut self, Match { clause, bindings, premises, .. }: &Match<'a>) -> Flow<bool> {
        let body = self.graph.steps.all(premises.iter().copied());
        let (cause, mut is_complete) = (Cause::of(body).by(clause.id.into()), true);
        let node = |variable: Variable| match bindings[variable] {
            Some(Bound::Node(node)) => node,
            _ => unreachable!("the body binds each individual of the head"),
        };
        let mut is_false = clause.head.is_empty();
        for conclusion in &clause.head {
            let is_value = |it: Variable| matches!(bindings[it], Some(Bound::Value(_)));
            match *conclusion {
                Condition::Has(term, member) => self.add(node(member), term, cause)?,
                Condition::Edge(role, from, to) | Condition::Path(role, from, to) => {
                    self.connect(node(from), role, node(to), cause)?;
                }
                Condition::Same(first, second) | Condition::Differ(first, second) => {
                    let (nominal, identity) = self.view().name(node(second)).expect("only named nodes are bound");
                    let term = if matches!(conclusion, Condition::Same(..)) { nominal } else { !nominal };
                    self.add(node(first), term, Cause::both(body, identity).by(cause.source))?;
                }
                Condition::Value(attribute, subject, value) => {
                    let term = match &bindings[value] {
                        Some(Bound::Value(value)) => self.rules.spare_value(Some(attribute), value),
                        Some(Bound::Opaque(term)) => self.rules.program.opaque_values.get(&(attribute, *term)).copied(),
                        _ => continue,
                    };
                    if matches!(clause.variables[value], Sort::Data { is_computed: true }) {
                        self.check_computed(node(subject), attribute)?;
                    }
                    is_complete &= term.is_some();
                    term.map_or(Ok(()), |term| self.add(node(subject), term, cause))?;
                }
                Condition::Range(range, value) => {
                    is_false |= bindings[value].as_ref().is_some_and(|value| self.view().is_within(value, !range));
                }
                Condition::Call(built_in, ref arguments) if arguments.iter().all(|&(it, _)| is_value(it)) => {
                    let arguments: Vec<_> = arguments.iter().map(|&(it, _)| bindings[it].as_ref()).collect();
                    is_false |= self.view().solve(built_in, &arguments)?.is_empty();
                }
                Condition::Call(..) => {}
            }
        }
        if let (true, Some(anyone)) = (is_false, bindings.iter().position(|it| matches!(it, Some(Bound::Node(_))))) {
            self.add(node(anyone), Term::BOTTOM, cause)?;
        }
        Ok(is_complete)
    }

    fn check_computed(&self, node: NodeId, attribute: RoleId) -> Result<(), Interrupt> {
        let demands = &self.graph[node].demands;
        let count = || demands.iter().filter(|demand| demand.restriction.role == attribute).count();
        if demands.len() > MOST_COMPUTED && count() > MOST_COMPUTED { Err(Interrupt::Memory) } else { Ok(()) }
    }

    /// Guesses that two individuals differ, as they do in the model at hand. If that fails they are merged.
    fn suppose_apart(&mut self, first: NodeId, second: NodeId) -> Flow {
        self.tick()?;
        self.propagate()?;
        let view = self.view();
        if view.exists(first) && view.exists(second) && view.difference(first, second).is_none() {
            let (nominal, _) = view.name(second).expect("only named nodes are bound");
            self.suppose(first, !nominal, view.known(first).unwrap_or(StepId::GIVEN))?;
        }
        Ok(())
    }

    /// Guesses the term, unless that has failed.
    fn suppose(&mut self, node: NodeId, term: Term, occasion: StepId) -> Flow {
        match self.graph.refutation(node, term) {
            Some(failure) => self.add(node, !term, Cause::of(failure)),
            None => self.decide(Guess::Term(node, term), occasion).map(drop),
        }
    }

    /// Whether the data node cannot avoid the values that rules range over, or has so few that it pays to try each.
    fn has_few_values(&self, node: NodeId) -> bool {
        let (set, data) = (self.view().value_set(node), &self.rules.data);
        let most = FEW_VALUES.max(data.named_values().len() as u64);
        let count = set.count_up_to(most + 1);
        count <= FEW_VALUES || count <= most && set.values(count as usize).iter().all(|it| data.term_of(it).is_some())
    }

    /// For data nodes that share a value which the rules have not seen: those that it can be without setting one off.
    pub(super) fn values_beyond_rules(&self, nodes: &[NodeId]) -> Option<ValueSet> {
        let is_read =
            |&node: &NodeId| self.graph[node].edges.iter().any(|it| self.rules.program.reads(it.role.inverse()));
        let is_open = |&node: &NodeId| matches!(self.view().datum(node).0, Bound::Open(_));
        if !nodes.iter().any(is_read) || !nodes.iter().all(is_open) {
            return None;
        }
        let others = ValueSet::of_values(self.rules.data.named_values().cloned()).complement();
        let values = nodes.iter().fold(others, |so_far, &node| so_far.intersection(&self.view().value_set(node)));
        (values.count_up_to(FEW_VALUES) == FEW_VALUES).then_some(values)
    }

    /// Guesses a value for a data node that has few, and says whether there was one. Runs when all else is done.
    pub(super) fn split_values(&mut self) -> Flow<bool> {
        let view = self.view();
        let is_open = |&node: &NodeId| {
            view.exists(node)
                && self.graph[node].is_data
                && self.graph[node].parent().is_some_and(|parent| view.known(parent).is_some())
                && matches!(view.datum(node).0, Bound::Open(_))
                && self.graph[node].edges.iter().any(|edge| self.rules.program.reads(edge.role.inverse()))
                && self.has_few_values(node)
        };
        let Some(node) = self.graph.holders.of_few_values.iter().copied().find(is_open) else { return Ok(false) };
        if self.graph[node].state.weight > 1 {
            return self.single_out(node).map(|()| true);
        }
        let value = view.value_set(node).values(1).pop().ok_or(Interrupt::Unsupported)?;
        let term = self.rules.spare_value(None, &value).ok_or(Interrupt::Memory)?;
        debug_assert!(matches!(self.rules.terms.shape(term), Shape::Values(_)));
        self.suppose(node, term, self.graph[node].birth()).map(|()| true)
    }
}
