//! Why each fact holds: a graph of inference steps, in the order they were made.

use super::graph::NodeId;
use crate::rules::{Source, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct StepId(pub(super) u32);

impl StepId {
    /// The premise that always holds.
    pub(super) const GIVEN: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Conclusion {
    /// The node has the term.
    Fact(NodeId, Term),
    /// A successor exists.
    Birth,
    /// An edge, an equality or inequality, a clash, or just both premises.
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) conclusion: Conclusion,
    pub(super) cause: Cause,
    /// The number of the latest decision that it rests on, or zero.
    pub(super) level: u32,
}

/// The premises of a step, and the axiom whose rule it applies.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cause {
    pub(super) premises: [StepId; 2],
    pub(super) source: Source,
}

impl Cause {
    pub(super) fn of(premise: StepId) -> Self {
        Self::both(premise, StepId::GIVEN)
    }

    pub(super) fn both(first: StepId, second: StepId) -> Self {
        Self { premises: [first, second], source: Source::NONE }
    }

    pub(super) fn by(self, source: Source) -> Self {
        Self { source, ..self }
    }
}

#[derive(Clone)]
pub(super) struct Steps(Vec<Step>);

impl Default for Steps {
    fn default() -> Self {
        Self(vec![Step { conclusion: Conclusion::Other, cause: Cause::of(StepId::GIVEN), level: 0 }])
    }
}

impl std::ops::Index<StepId> for Steps {
    type Output = Step;

    fn index(&self, id: StepId) -> &Step {
        &self.0[id.0 as usize]
    }
}

impl Steps {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    #[inline]
    pub(super) fn infer(&mut self, conclusion: Conclusion, cause: Cause) -> StepId {
        let level = self[cause.premises[0]].level.max(self[cause.premises[1]].level);
        self.push(Step { conclusion, cause, level })
    }

    /// A step that rests on nothing: a decision, or at level zero an assumption.
    pub(super) fn suppose(&mut self, level: u32, premise: StepId) -> StepId {
        self.push(Step { conclusion: Conclusion::Other, cause: Cause::of(premise), level })
    }

    /// A step without premises, so that no nogood is learnt from what rests on it.
    pub(super) fn assume(&mut self) -> StepId {
        self.suppose(0, StepId::GIVEN)
    }

    /// One step that stands for all the premises.
    pub(super) fn all(&mut self, premises: impl IntoIterator<Item = StepId>) -> StepId {
        let both = |so_far, next| self.infer(Conclusion::Other, Cause::both(so_far, next));
        premises.into_iter().filter(|&premise| premise != StepId::GIVEN).reduce(both).unwrap_or(StepId::GIVEN)
    }

    #[inline]
    fn push(&mut self, step: Step) -> StepId {
        self.0.push(step);
        StepId(self.0.len() as u32 - 1)
    }
}
