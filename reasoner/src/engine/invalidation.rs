//! Discarding the results that a change of rules can affect.

use super::Engine;
use crate::rules::Term;
use crate::saturation::ContextId;
use crate::traces::{Owner, TraceId};

/// What an edit has changed or discarded.
#[derive(Default)]
pub(super) struct Fallen {
    /// The terms that make edges with other consequences than before.
    pub(super) edges: Vec<Term>,
    pub(super) contexts: Vec<ContextId>,
    pub(super) traces: Vec<TraceId>,
    pub(super) has_sketch: bool,
}

impl Engine {
    pub(super) fn absorb_changes(&mut self) {
        self.shared.saturation.make_room_for(&self.shared.rules);
        let changes = self.shared.rules.take_changes();
        changes.triggers.members().iter().chain(&changes.observed).for_each(|&term| self.classes.doubt_rules_of(term));
        let has_results = self.shared.saturation.len() + self.shared.traces.len() > 0;
        if !has_results || changes.is_empty() {
            return;
        }
        if self.shared.saturation.is_mixed() {
            return self.start_over();
        }
        self.dependents.catch_up(&mut self.shared);
        let roles = self.shared.rules.roles.marking(changes.roles.iter().copied());
        let edges: Vec<Term> = self.shared.rules.terms.with_edges_of(&roles).collect();
        let contexts = self.revise_contexts(&changes, &edges);
        let terms = changes.triggers.members().iter().chain(&edges);
        let mut traces: Vec<TraceId> = terms.flat_map(|&term| self.dependents.take_traces_with(term)).collect();
        traces.extend(contexts.iter().flat_map(|&id| self.dependents.take_traces_on_context(id)));
        let mut fallen = Fallen { edges, contexts, ..Fallen::default() };
        self.discard_all(traces, &mut fallen);
        let on_base = self.outdate_base(changes, &fallen);
        self.discard_all(on_base, &mut fallen);
    }

    /// With all that rests on them.
    pub(super) fn discard_all(&mut self, mut traces: Vec<TraceId>, fallen: &mut Fallen) {
        while let Some(id) = traces.pop() {
            let Some(trace) = self.shared.traces.discard(id) else { continue };
            self.dependents.note_discarded(&trace);
            traces.extend(self.dependents.take_traces_on(id));
            fallen.traces.push(id);
            match trace.owner {
                Owner::Nobody => {}
                Owner::Sketch => (self.shared.sketch, fallen.has_sketch) = (Default::default(), true),
                Owner::Base => {
                    (self.shared.base, self.outdated, self.types, self.workbench.copies_of_base) = Default::default();
                }
                Owner::Outline(nominal) => _ = self.shared.outlines.all().remove(&nominal),
                Owner::Subsumers(term) => self.classes.doubt(term),
                Owner::Types => self.types.iter_mut().for_each(|types| types.is_outdated = true),
                Owner::Property(role) => {
                    let is_data = self.shared.rules.roles.is_data(role);
                    let properties = if is_data { &mut self.attributes } else { &mut self.roles };
                    properties.doubt(role, self.classes.keeps_bounds);
                }
                Owner::Witness(context) => self.shared.witnesses.remove(context, id),
            }
        }
    }
}
