//! One visit to a node of the sketch: its three layers, built anew on top of what is already certain.

use super::label::Reason;
use super::links::{Link, Pushes};
use super::nodes::{Nodes, SketchId, Status};
use crate::rules::{Restriction, RoleId, Rules, Term, TermSet};

/// How many choices of one node may fail before it is left to the tableau.
const MAX_SETBACKS: u32 = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layer {
    Certain,
    Guessed,
    Carried,
}

/// A link is known by its first demand, and the one to the predecessor by `⊤`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    Disjunct(Term),
    /// To take a term that a successor suggests.
    Accept {
        link: Term,
        term: Term,
    },
    /// That a neighbour lacks the filler of an at-most restriction.
    Uncounted {
        link: Term,
        filler: Term,
    },
    Merge(Term, Term),
}

/// Why a layer was not finished.
pub(super) enum Stop {
    Clash(Reason),
    /// No contradiction, but no model either.
    Obstacle(Reason),
    /// Every way to meet a disjunction or restriction is banned.
    Exhausted(Reason),
    /// These successors must have their first visit.
    Waiting(Vec<SketchId>),
}

pub(super) type Flow<T = ()> = Result<T, Stop>;

pub(super) struct Visit<'a> {
    pub(super) id: SketchId,
    pub(super) rules: &'a Rules,
    pub(super) nodes: &'a mut Nodes,
    pub(super) reasons: &'a mut [Reason],
    pub(super) used: &'a mut TermSet,
    pub(super) layer: Layer,
    pub(super) label: Vec<Term>,
    /// How many terms of the label have fired their rules.
    pub(super) fired: usize,
    /// Joins that lack their other term, each with its result.
    pub(super) waiting: Vec<(Term, Term, Reason)>,
    pub(super) pushes: Pushes,
    /// The first is the one to the predecessor.
    pub(super) links: Vec<Link>,
    pub(super) limits: Vec<(Restriction, Reason)>,
    pub(super) disjunctions: Vec<Term>,
    pub(super) loops: Vec<(RoleId, Reason)>,
    pub(super) values: Vec<Term>,
    pub(super) needs_tableau: bool,
    /// Every node that the visit has read.
    pub(super) targets: Vec<SketchId>,
    /// The reasons of carried facts that a neighbour would notice.
    pub(super) noticed: Vec<Reason>,
    pub(super) is_news: bool,
    choices: Vec<Choice>,
}

impl<'a> Visit<'a> {
    pub(super) fn new(
        id: SketchId,
        rules: &'a Rules,
        nodes: &'a mut Nodes,
        reasons: &'a mut [Reason],
        used: &'a mut TermSet,
    ) -> Self {
        let node = &nodes[id];
        let mut links = Vec::with_capacity(32);
        links.push(Link::to_predecessor(&node.key.roles));
        Self {
            label: Vec::with_capacity(node.certain.len() + node.carried.len() + 64),
            links,
            id,
            rules,
            nodes,
            reasons,
            used,
            layer: Layer::Certain,
            fired: 0,
            waiting: Vec::new(),
            pushes: Pushes::default(),
            limits: Vec::new(),
            disjunctions: Vec::new(),
            loops: Vec::new(),
            values: Vec::new(),
            needs_tableau: false,
            targets: Vec::new(),
            noticed: Vec::new(),
            is_news: false,
            choices: Vec::new(),
        }
    }

    /// Returns the size of the label, as a measure of the work.
    pub(super) fn run(mut self) -> usize {
        match self.nodes[self.id].status {
            Status::Unsatisfiable => return 0,
            Status::New => self.nodes[self.id].status = Status::Standing,
            Status::Standing | Status::Failed => {}
        }
        self.reasons[Term::TOP.index()] = Reason::CERTAIN;
        match (self.build_layers(), self.layer) {
            (Err(Stop::Waiting(successors)), _) if self.noticed.is_empty() => {
                self.nodes.hurry(self.id);
                successors.into_iter().for_each(|successor| self.nodes.hurry(successor));
            }
            (Ok(()), _) if self.noticed.is_empty() => {}
            (Ok(()) | Err(Stop::Waiting(_)), _) => self.evict(),
            (Err(_), Layer::Certain) => self.set_status(Status::Unsatisfiable),
            (Err(Stop::Exhausted(Reason::CERTAIN)), Layer::Guessed) => self.ban(self.choices.len().checked_sub(1)),
            (Err(Stop::Clash(reason) | Stop::Obstacle(reason) | Stop::Exhausted(reason)), layer) => {
                if layer == Layer::Guessed {
                    self.ban(reason.as_choice());
                } else {
                    self.noticed.push(reason);
                    self.evict();
                }
            }
        }
        let is_shared = self.nodes[self.id].key.demand.is_some();
        for &term in &self.label {
            self.reasons[term.index()] = Reason::ABSENT;
            if is_shared {
                self.used.insert(term);
            }
        }
        self.nodes.set_targets(self.id, self.targets);
        if self.is_news {
            self.nodes.wake_readers(self.id);
        }
        self.label.len()
    }

    fn build_layers(&mut self) -> Flow {
        let outcome = self.add_given().and_then(|()| self.settle());
        self.keep_certain();
        outcome?;
        if self.needs_tableau {
            self.set_status(Status::Failed);
        }
        let node = &self.nodes[self.id];
        if node.status == Status::Failed || !node.wanted_roles.is_empty() {
            return Ok(());
        }

        let certain = self.label.len();
        self.layer = Layer::Guessed;
        self.reconsider_links()?;
        self.complete()?;
        self.keep_guessed(certain)?;

        self.layer = Layer::Carried;
        for at in 0..self.nodes[self.id].carried.len() {
            self.add(self.nodes[self.id].carried[at], Reason::carried(at))?;
        }
        if self.fired < self.label.len() {
            self.complete()?;
            let asked = self.asked_of_predecessor();
            let node = &self.nodes[self.id];
            let is_new =
                |term| node.gives.binary_search(term).and(Ok(0)).or(node.suggests.binary_search(term)).is_err();
            self.noticed.extend(asked.iter().filter(|(term, _)| is_new(term)).map(|&(_, reason)| reason));
        }
        if self.noticed.is_empty() {
            self.offer_pushes();
        }
        Ok(())
    }

    fn add_given(&mut self) -> Flow {
        let key = self.nodes[self.id].key.clone();
        if !key.roles.iter().any(|&role| self.rules.roles.is_data(role)) {
            self.add(Term::ELEMENT, Reason::CERTAIN)?;
        }
        key.seed.iter().try_for_each(|&term| self.add(term, Reason::CERTAIN))?;
        key.roles.iter().try_for_each(|&role| self.add_ranges(role, Reason::CERTAIN))?;
        // The seed's own demands come first, since they cover those that it inherits.
        self.close()?;
        (0..self.nodes[self.id].certain.len())
            .try_for_each(|at| self.add(self.nodes[self.id].certain[at], Reason::CERTAIN))
    }

    fn complete(&mut self) -> Flow {
        loop {
            self.settle()?;
            if !self.count()? && !self.guess()? {
                return Ok(());
            }
        }
    }

    fn keep_certain(&mut self) {
        let asked = self.asked_of_predecessor();
        let node = &mut self.nodes[self.id];
        let (growth, is_shared) = (self.label.len() - node.certain.len(), node.key.demand.is_some());
        if growth > 0 {
            node.certain.clone_from(&self.label);
            node.certain.sort_unstable();
            node.may_retract = true;
        }
        self.is_news |= extend_sorted(&mut node.gives, asked.into_iter().map(|(term, _)| term));
        self.nodes.bytes += usize::from(is_shared) * growth * 2 * size_of::<Term>();
    }

    fn keep_guessed(&mut self, certain: usize) -> Flow {
        let mut asked = self.asked_of_predecessor();
        let node = &mut self.nodes[self.id];
        if node.key.demand.is_none() {
            node.guessed = self.label[certain..].to_vec();
        }
        asked.retain(|(term, _)| node.gives.binary_search(term).is_err());
        if let Some(&(_, reason)) = asked.iter().find(|(term, _)| node.key.refused.contains(term)) {
            return Err(Stop::Obstacle(reason));
        }
        let mut suggests = if std::mem::take(&mut node.may_retract) { Vec::new() } else { node.suggests.clone() };
        extend_sorted(&mut suggests, asked.into_iter().map(|(term, _)| term));
        self.is_news |= suggests != node.suggests;
        node.suggests = suggests;
        Ok(())
    }

    /// The reason for what the choice brings. In the third layer a choice is never revised; its occasion is evicted.
    pub(super) fn choose(&mut self, choice: Choice, occasion: Reason) -> Reason {
        if self.layer == Layer::Carried {
            return occasion.max(Reason::carried(0));
        }
        self.choices.push(choice);
        Reason::choice(self.choices.len() - 1)
    }

    pub(super) fn is_banned(&self, choice: Choice) -> bool {
        self.nodes[self.id].bans.iter().any(|&(banned, _)| banned == choice)
    }

    /// Has the node try again without the choice at this position, or fail if there is none to blame.
    fn ban(&mut self, position: Option<usize>) {
        let node = &mut self.nodes[self.id];
        node.setbacks += 1;
        let Some(position) = position.filter(|_| node.setbacks < MAX_SETBACKS) else {
            return self.set_status(Status::Failed);
        };
        node.bans.retain(|&(_, earlier)| earlier <= position);
        node.bans.push((self.choices[position], position));
        node.may_retract = true;
        self.nodes.hurry(self.id);
    }

    fn evict(&mut self) {
        let carried = &self.nodes[self.id].carried;
        let mut terms: Vec<Term> =
            self.noticed.iter().map(|reason| carried[reason.as_carried().unwrap_or(0)]).collect();
        terms.sort_unstable();
        terms.dedup();
        self.nodes.evict(self.id, &terms);
        self.nodes.hurry(self.id);
    }

    fn set_status(&mut self, status: Status) {
        self.is_news |= std::mem::replace(&mut self.nodes[self.id].status, status) != status;
    }
}

/// Says whether any term was new.
fn extend_sorted(sorted: &mut Vec<Term>, terms: impl Iterator<Item = Term>) -> bool {
    let before = sorted.len();
    for term in terms {
        if sorted[..before].binary_search(&term).is_err() {
            sorted.push(term);
        }
    }
    if sorted.len() > before {
        sorted.sort_unstable();
        sorted.dedup();
    }
    sorted.len() > before
}
