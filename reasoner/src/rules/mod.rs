//! The ontology compiled to rules, which the saturation and the tableau both run.
//!
//! Every rule has one term as its trigger and fires where a label gains that term. A rule either belongs to an axiom
//! and leaves with it, or defines a term and stays; the latter never change what follows about names.

mod absorb;
mod automaton;
mod axioms;
mod changes;
mod data;
mod define;
mod disjuncts;
mod program;
mod regularity;
mod reshape;
mod roles;
mod rule;
mod schema;
mod spare_values;
mod term;
mod translate;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub(crate) use self::changes::Changes;
pub(crate) use self::data::DataRanges;
pub(crate) use self::program::{Clause, Condition, Program, Sort, Variable, Watch};
pub(crate) use self::roles::{RoleId, Roles};
pub(crate) use self::rule::{Assertion, Effect, Key, Restriction, Rule, Source};
pub(crate) use self::schema::is_schema;
pub(crate) use self::term::{Nominal, Shape, Term, TermSet, Terms};
use crate::{AxiomId, Exclusion, SharedVec};

/// That `target` holds at the end of every path that implies `role`.
struct Range {
    role: RoleId,
    target: Term,
    source: Source,
    is_own_marker: bool,
    /// What to put at the end of which edges for that.
    steps: Vec<(RoleId, Term)>,
}

#[derive(Clone, Default)]
struct Entry {
    rules: SmallVec<[Rule; 1]>,
    /// In how many joins the term takes part.
    joins: u32,
    is_defined: bool,
    /// Whether it is a state that an edit took out of its automaton. Contexts from before then may still hold it.
    is_retired: bool,
    /// Whether a rule on another term tests for this one.
    is_observed: bool,
}

/// What an edge of a role gives, by way of the role or any super-role.
#[derive(Clone, Default)]
struct EdgeRules {
    ranges: Vec<(Term, Source)>,
    /// The [`Shape::Loop`] terms that hold where the edge is a loop.
    loops: Vec<Term>,
}

#[derive(Default)]
pub(crate) struct Rules {
    pub(crate) terms: Terms,
    pub(crate) roles: Roles,
    pub(crate) data: DataRanges,
    pub(crate) assertions: Vec<(Assertion, AxiomId)>,
    pub(crate) keys: Vec<(Key, AxiomId)>,
    /// The SWRL rules.
    pub(crate) program: Program,
    /// The individuals that a question about a key brings. Keys apply to them, and unique names do not.
    pub(crate) guests: Vec<Term>,
    /// The axioms for which [`is_schema`] holds.
    pub(crate) schema: Vec<AxiomId>,
    pub(crate) changes: Changes,
    /// Whether a rule can bring a nominal to an element that is no individual.
    pub(crate) has_nominals: bool,
    /// Whether the role hierarchy or a role's automaton was too large to build, so that rules are missing.
    pub(crate) is_oversized: bool,
    entries: Vec<Entry>,
    /// The term of each concept name. Most lookups are of names, and this spares them the cache misses of hashing.
    names: SharedVec<Option<Term>>,
    /// For a concept name, the disjunctions that have it as a disjunct.
    disjunctions: FxHashMap<Term, SmallVec<[Term; 2]>>,
    edges: Vec<EdgeRules>,
    /// What `edges` is made from.
    stated_ranges: Vec<Range>,
    looping_terms: Vec<(RoleId, Term)>,
    /// The roles that have had to be simple.
    counted_roles: FxHashSet<RoleId>,
    automata: automaton::Automata,
    /// The triggers of each axiom's rules, by the axiom's index.
    triggers: Vec<SmallVec<[Term; 4]>>,
    ranged_roles: FxHashMap<AxiomId, Vec<RoleId>>,
    exclusions: FxHashMap<AxiomId, Vec<Exclusion>>,
    long_disjoint_lists: u32,
    is_absorbing: bool,
    /// Unset until the changes are first taken, since nothing has been derived before that.
    lists_additions: bool,
    /// Set by translation, for the axiom or question at hand.
    uses_top_role: bool,
}

impl Rules {
    #[inline]
    pub(crate) fn of(&self, trigger: Term) -> &[Rule] {
        self.entries.get(trigger.index()).map_or(&[], |entry| &entry.rules)
    }

    /// Every rule, after its trigger.
    pub(crate) fn all(&self) -> impl Iterator<Item = (Term, &Rule)> {
        let terms = self.terms.iter().flat_map(|(term, _)| [term, !term]);
        terms.zip(&self.entries).flat_map(|(term, entry)| entry.rules.iter().map(move |rule| (term, rule)))
    }

    /// What holds at the end of every edge of the role.
    #[inline]
    pub(crate) fn ranges(&self, role: RoleId) -> &[(Term, Source)] {
        self.edges.get(role.index()).map_or(&[], |edge| &edge.ranges)
    }

    /// What holds where an edge of the role is a loop, beyond the ranges.
    pub(crate) fn loops(&self, role: RoleId) -> impl Iterator<Item = Term> {
        let edges = [role, role.inverse()].into_iter().filter_map(|role| self.edges.get(role.index()));
        edges.flat_map(|edge| edge.loops.iter().copied())
    }

    /// The restriction that an `AtLeast` term or its negation states.
    pub(crate) fn restriction(&self, term: Term) -> Restriction {
        let &Shape::AtLeast(count, role, filler) = self.terms.shape(term) else {
            unreachable!("only a number restriction has these rules")
        };
        Restriction { count: count - u64::from(term.is_negated()), role, filler }
    }

    /// `B`, if the only consequence of the name `A` anywhere is `A ⊑ B` for a name `B`, or `⊤` if it has none. Then `A`
    /// has the subsumers of `B` and no others.
    pub(crate) fn sole_parent(&self, concept: Term) -> Option<Term> {
        if self.is_observed(concept) {
            return None;
        }
        match *self.of(concept) {
            [] => Some(Term::TOP),
            [Rule { effect: Effect::Implies(parent), .. }] if self.terms.is_name(parent) => Some(parent),
            _ => None,
        }
    }

    /// The terms that this one implies on its own.
    pub(crate) fn implied_by(&self, term: Term) -> impl Iterator<Item = Term> {
        self.of(term).iter().filter_map(|rule| if let Effect::Implies(next) = rule.effect { Some(next) } else { None })
    }

    /// The terms, and what follows from them by implication alone.
    pub(crate) fn closure(&self, terms: impl IntoIterator<Item = Term>) -> FxHashSet<Term> {
        let (mut closure, mut pending) = (FxHashSet::default(), Vec::from_iter(terms));
        while let Some(term) = pending.pop() {
            if closure.insert(term) {
                pending.extend(self.implied_by(term));
            }
        }
        closure
    }

    /// The roles of the edges that assertions state or rules can make, but for those to the filler `except`.
    pub(crate) fn edge_roles(&self, except: Term) -> FxHashSet<RoleId> {
        let can_hold = |term: Term| self.entries.get(term.index()).is_some_and(|entry| entry.is_defined);
        let made = self.terms.iter().filter_map(|(term, shape)| match *shape {
            Shape::AtLeast(_, role, filler) if filler != except && can_hold(term) => Some(role),
            Shape::Loop(role) => Some(role),
            _ => None,
        });
        let stated = self.assertions.iter().filter_map(|(assertion, _)| match *assertion {
            Assertion::Role { role, .. } => Some(role),
            _ => None,
        });
        made.chain(stated).collect()
    }

    /// The roles that can join `role` on the edge between an element and its successor, with `role` itself. None if an
    /// at-most restriction can make that edge a loop.
    pub(crate) fn sharing_an_edge_with(&self, role: RoleId) -> Option<Vec<RoleId>> {
        let is_counted = |wide: &&RoleId| [**wide, wide.inverse()].iter().any(|it| self.counted_roles.contains(it));
        let (mut sharing, mut counted, mut next) = (vec![role], FxHashSet::default(), 0);
        while let Some(&role) = sharing.get(next) {
            let new = self.roles.supers(role).iter().filter(is_counted).filter(|&&wide| counted.insert(wide));
            sharing.extend(new.flat_map(|&wide| self.roles.subs(wide)));
            next += 1;
        }
        let can_loop = |&(looping, _): &(RoleId, Term)| sharing.iter().any(|it| it.forward() == looping.forward());
        (counted.is_empty() || !self.looping_terms.iter().any(can_loop)).then_some(sharing)
    }

    pub(crate) fn exclusions(&self) -> impl Iterator<Item = &Exclusion> {
        self.exclusions.values().flatten()
    }

    pub(crate) fn is_dropped(&self, id: AxiomId) -> bool {
        self.exclusions.get(&id).is_some_and(|all| all.iter().any(|exclusion| exclusion.reason.drops_axiom()))
    }

    /// Takes out all that these axioms brought. The schema must have dropped them already.
    pub(crate) fn remove(&mut self, ids: &FxHashSet<AxiomId>) {
        let is_kept = |source: Source| source.axiom().is_none_or(|id| !ids.contains(&id));
        let mut triggers = TermSet::default();
        for id in ids {
            for trigger in self.triggers.get_mut(id.index()).map(std::mem::take).unwrap_or_default() {
                triggers.insert(trigger);
            }
            for role in self.ranged_roles.remove(id).unwrap_or_default() {
                let removed = self.edges[role.index()].ranges.extract_if(.., |&mut (_, source)| !is_kept(source));
                self.changes.removed_ranges.extend(removed.map(|(range, _)| (role, range)));
                self.changes.roles.insert(role);
            }
            self.exclusions.remove(id);
        }
        for &trigger in triggers.members() {
            let rules = &mut self.entries[trigger.index()].rules;
            let removed = rules.iter().filter(|rule| !is_kept(rule.source));
            self.changes.removed.extend(removed.map(|&rule| (trigger, rule)));
            rules.retain(|rule| is_kept(rule.source));
            self.changes.triggers.insert(trigger);
        }
        self.stated_ranges.retain(|range| is_kept(range.source));
        self.changes.removed_axioms.extend(ids);
        self.changes.has_removed_assertions |= self.assertions.extract_if(.., |(_, id)| ids.contains(id)).count() > 0;
        self.changes.has_removed_keys_or_rules |= self.keys.extract_if(.., |(_, id)| ids.contains(id)).count() > 0;
        self.changes.has_removed_keys_or_rules |= self.program.remove(ids);
        self.changes.assertions |= self.changes.has_removed_keys_or_rules || self.changes.has_removed_assertions;
    }

    pub(crate) fn take_changes(&mut self) -> Changes {
        self.add_changed_disjunctions();
        self.lists_additions = true;
        std::mem::take(&mut self.changes)
    }

    pub(crate) fn is_observed(&self, term: Term) -> bool {
        self.entries.get(term.index()).is_some_and(|entry| entry.is_observed)
    }

    fn entry(&mut self, term: Term) -> &mut Entry {
        if self.entries.len() <= term.index() {
            self.entries.resize_with(self.terms.len(), Entry::default);
        }
        &mut self.entries[term.index()]
    }

    fn edge_rules(&mut self, role: RoleId) -> &mut EdgeRules {
        self.edges.resize_with(self.roles.len(), EdgeRules::default);
        self.changes.roles.insert(role);
        &mut self.edges[role.index()]
    }

    /// Adds a rule to a term that labels may already hold.
    fn attach(&mut self, trigger: Term, effect: Effect, source: Source) {
        self.entry(trigger).rules.push(Rule { effect, source });
        self.changes.triggers.insert(trigger);
        if self.lists_additions {
            self.changes.added.push((trigger, Rule { effect, source }));
        }
        if let Some(id) = source.axiom() {
            if self.triggers.len() <= id.index() {
                self.triggers.resize_with(id.index() + 1, SmallVec::new);
            }
            let triggers = &mut self.triggers[id.index()];
            if triggers.last() != Some(&trigger) {
                triggers.push(trigger);
            }
        }
    }

    fn attach_range(&mut self, role: RoleId, range: Term, source: Source) {
        for sub in self.roles.subs(role).to_vec() {
            self.edge_rules(sub).ranges.push((range, source));
            if let Some(id) = source.axiom() {
                self.ranged_roles.entry(id).or_default().push(sub);
            }
        }
    }

    fn observe(&mut self, term: Term) {
        if !std::mem::replace(&mut self.entry(term).is_observed, true) {
            self.changes.observed.push(term);
        }
    }
}
