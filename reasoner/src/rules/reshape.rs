//! Edits to the role hierarchy. An inclusion changes the edges of the roles below it and the paths of the roles above it.
//! The rules for those are made anew, and only those that come out different are reported.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{EdgeRules, Effect, RoleId, Rule, Rules, Shape, Source, Term};
use crate::{Axiom, AxiomId, Ontology, Reason};

impl Rules {
    /// Takes in the schema axioms that are added to the ontology or removed from it. If it returns false the rules are
    /// spoilt, and must be compiled anew: that is so wherever an axiom may move in or out of OWL 2 DL.
    pub(crate) fn reshape(
        &mut self,
        ontology: &Ontology,
        removed: &[(AxiomId, &Axiom)],
        added: &[(AxiomId, &Axiom)],
    ) -> bool {
        let edited = || removed.iter().chain(added);
        if self.is_irregular()
            || !self.program.is_empty()
            || edited().any(|(_, axiom)| matches!(axiom, Axiom::DatatypeDefinition(..)))
        {
            return false;
        }
        self.schema.retain(|id| removed.iter().all(|(other, _)| other != id));
        self.schema.extend(added.iter().map(|&(id, _)| id));
        let tops: Vec<RoleId> =
            edited().flat_map(|&(id, axiom)| self.roles.stated_by(axiom, id)).map(|it| it.sup).collect();
        let earlier = self.roles.take_hierarchy();
        let schema: Vec<_> = self.schema.iter().filter_map(|&id| Some((id, &**ontology.get(id)?))).collect();
        self.order_roles(&schema);
        if self.is_irregular() || self.counted_roles.iter().any(|&role| !self.roles.is_simple(role)) {
            return false;
        }
        self.changes.is_reshaped = true;
        self.roles.compare_with(&earlier, &mut self.changes);
        let mut above = self.roles.implied_from(tops);
        let automata = self.automata.take(&above);
        above.retain(|&role| match (earlier.is_simple(role), self.roles.is_simple(role), automata.get(&role)) {
            (true, true, _) => false,
            (false, false, Some(before)) => {
                earlier.subs(role) != self.roles.subs(role) || *before != self.automata.of(&self.roles, role)
            }
            _ => true,
        });
        self.remake_paths(&above);
        self.remake_edge_rules();
        !self.is_oversized
    }

    fn is_irregular(&self) -> bool {
        self.is_oversized
            || self.exclusions().any(|exclusion| {
                matches!(exclusion.reason, Reason::NonSimpleRole(_) | Reason::IrregularChain(_) | Reason::TopAttribute)
            })
    }

    /// Replaces all rules that were read off the automata of these roles.
    fn remake_paths(&mut self, roles: &FxHashSet<RoleId>) {
        let (mut paths, mut restrictions, mut markers) = (Vec::new(), Vec::new(), Vec::new());
        let is_defined = |term: Term| self.entries.get(term.index()).is_some_and(|entry| entry.is_defined);
        let is_remade = self.roles.marking(roles.iter().copied());
        for (term, shape) in self.terms.iter().take_while(|_| !roles.is_empty()) {
            match *shape {
                Shape::Path { role, .. } if is_remade[role.index()] => paths.push(term),
                Shape::AtLeast(1, role, _) if is_remade[role.index()] && is_defined(!term) => restrictions.push(!term),
                Shape::Marker(marked) if !marked.is_negated() && is_defined(term) => {
                    if let Shape::AtLeast(_, role, filler) = *self.terms.shape(marked)
                        && is_remade[role.inverse().index()]
                    {
                        markers.push((term, role, filler));
                    }
                }
                _ => {}
            }
        }

        let (changes, mut before) = (std::mem::take(&mut self.changes), FxHashMap::<_, SmallVec<[Rule; 1]>>::default());
        before.reserve(paths.len() + restrictions.len() + 2 * markers.len());
        for &term in paths.iter().chain(&restrictions) {
            let entry = self.entry(term);
            entry.is_defined = false;
            before.insert(term, std::mem::take(&mut entry.rules));
        }
        for &(marker, _, filler) in &markers {
            for trigger in [marker].into_iter().chain((filler != Term::TOP).then(|| self.marker(filler))) {
                before.entry(trigger).or_insert_with(|| self.of(trigger).into());
                let leads_to_marker = |term| {
                    term == marker || matches!(*self.terms.shape(term), Shape::Path { target, .. } if target == marker)
                };
                let rules = &mut self.entries[trigger.index()].rules;
                rules.retain(|rule| !matches!(rule.effect, Effect::Push(_, pushed) if leads_to_marker(pushed)));
            }
        }

        restrictions.into_iter().for_each(|restriction| self.define(restriction));
        for (marker, role, filler) in markers.into_iter().filter(|&(.., filler)| filler != Term::TOP) {
            self.mark_predecessors(role, filler, marker);
        }
        for at in 0..self.stated_ranges.len() {
            let range = &self.stated_ranges[at];
            if roles.contains(&range.role) {
                self.stated_ranges[at].steps = self.steps_to_range(range.role, range.target, range.is_own_marker);
            }
        }
        self.changes = changes;
        for path in paths {
            let entry = self.entry(path);
            entry.is_retired = !entry.is_defined;
        }
        before.into_iter().for_each(|(trigger, rules)| self.report_difference(trigger, &rules));
    }

    fn report_difference(&mut self, trigger: Term, before: &[Rule]) {
        let (now, changes) = (&self.entries[trigger.index()].rules, &mut self.changes);
        let kept = now.iter().zip(before).take_while(|(now, before)| now == before).count();
        let (now, before, count) = (&now[kept..], &before[kept..], changes.added.len() + changes.removed.len());
        for (list, some, others) in [(&mut changes.added, now, before), (&mut changes.removed, before, now)] {
            let beyond = some.iter().filter(|rule| rule.source == Source::NONE && !others.contains(rule));
            list.extend(beyond.map(|&rule| (trigger, rule)));
        }
        if changes.added.len() + changes.removed.len() > count {
            changes.triggers.insert(trigger);
        }
    }

    /// Spreads the ranges and loops over the sub-roles as they now are.
    fn remake_edge_rules(&mut self) {
        let (changes, before) = (std::mem::take(&mut self.changes), std::mem::take(&mut self.edges));
        self.ranged_roles.clear();
        (0..self.stated_ranges.len()).for_each(|at| self.spread_range(at));
        self.looping_terms.clone().into_iter().for_each(|(role, term)| self.spread_loop(role, term));
        self.changes = changes;
        let none = EdgeRules::default();
        for role in self.roles.ids() {
            let [then, now] = [&before, &self.edges].map(|edges| edges.get(role.index()).unwrap_or(&none));
            if then.ranges == now.ranges && then.loops == now.loops {
                continue;
            }
            let [ranges_then, ranges_now]: [FxHashSet<Term>; 2] =
                [then, now].map(|edge| edge.ranges.iter().map(|&(range, _)| range).collect());
            self.changes.removed_ranges.extend(ranges_then.difference(&ranges_now).map(|&range| (role, range)));
            if then.loops.iter().any(|term| !now.loops.contains(term)) {
                self.changes.weakened_roles.insert(role);
            }
            if ranges_then != ranges_now || then.loops != now.loops {
                self.changes.roles.insert(role);
            }
        }
    }
}
