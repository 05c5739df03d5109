//! Classification by the sketch. A concept's node gives certain subsumers and guessed ones. Each of the latter is tested
//! by another node that has its negation, and whose model prunes the rest.

use super::classes::Progress;
use super::hierarchy::{Member, Subsumers};
use super::{Engine, Shared};
use crate::rules::{Term, TermSet};
use crate::saturation::Rival;
use crate::sketch::{Finding, Sketch, Verdict};
use crate::traces::{Owner, Trace};
use crate::{Budget, Interrupt};

/// Concepts that are sketched together share visits, and hold their labels until the last is done.
const BATCH: usize = 4096;

struct Inquiry {
    member: Member,
    known: Vec<Member>,
    /// The last is tested first.
    possible: Vec<Member>,
    terms: Vec<Term>,
}

impl Rival for Shared {
    fn decides(&self, seed: &[Term], work: usize, budget: &Budget) -> bool {
        let job = |sketch: &mut Sketch| sketch.elements([seed.to_vec()].into_iter(), &self.rules, budget, Some(work));
        self.optimisations.sketching && self.sketch.consult(&self.traces, job).is_ok()
    }
}

impl Engine {
    /// Decides the open concepts that the sketch can, and leaves the others open.
    pub(super) fn sketch_open(&mut self, budget: &Budget) -> Result<(), Interrupt> {
        let members = self.classes.open.clone();
        let outcome = members.chunks(BATCH).enumerate().try_for_each(|(number, batch)| {
            budget.report(number * BATCH, members.len());
            self.sketch_batch(batch, budget)
        });
        self.classes.tidy_open();
        outcome
    }

    fn sketch_batch(&mut self, members: &[Member], budget: &Budget) -> Result<(), Interrupt> {
        let inquiry = |&member| Inquiry { member, known: Vec::new(), possible: Vec::new(), terms: Vec::new() };
        let (mut inquiries, mut terms): (Vec<Inquiry>, _) = (members.iter().map(inquiry).collect(), TermSet::default());
        while !inquiries.is_empty() {
            let seeds = inquiries.iter().map(|inquiry| {
                let refuted = inquiry.possible.last().map(|&candidate| !self.classes.term(candidate));
                refuted.into_iter().chain([self.classes.term(inquiry.member)]).collect()
            });
            let (findings, shared) = self
                .shared
                .sketch
                .consult(&self.shared.traces, |sketch| sketch.elements(seeds, &self.shared.rules, budget, None))?;
            for (mut inquiry, finding) in std::mem::take(&mut inquiries).into_iter().zip(findings) {
                terms.clear();
                inquiry.terms.iter().chain(&finding.certain).chain(&finding.guessed).for_each(|&t| _ = terms.insert(t));
                inquiry.terms = terms.members().to_vec();
                let subsumers = match (finding.verdict, inquiry.known.is_empty()) {
                    (Verdict::Unknown, _) => continue,
                    (Verdict::Unsatisfiable, true) => Subsumers::Unsatisfiable,
                    _ if self.narrow(&mut inquiry, &finding) => Subsumers::All(inquiry.known.into()),
                    _ => {
                        inquiries.push(inquiry);
                        continue;
                    }
                };
                let mut trace = Trace::new(Owner::Subsumers(self.classes.term(inquiry.member)));
                (trace.terms, trace.traces) = (inquiry.terms, shared.into_iter().collect());
                let trace = self.shared.traces.add(trace);
                self.classes.record(inquiry.member, subsumers, Progress::Decided(Some(trace)));
            }
        }
        Ok(())
    }

    /// Says whether no possible subsumer is left.
    fn narrow(&self, inquiry: &mut Inquiry, finding: &Finding) -> bool {
        let classes = &self.classes;
        match inquiry.possible.pop() {
            None => {
                inquiry.known = classes.members_among(finding.certain.iter().copied());
                inquiry.possible = finding.guessed.iter().rev().filter_map(|&term| classes.member(term)).collect();
            }
            Some(candidate) if finding.verdict == Verdict::Unsatisfiable => {
                inquiry.known.push(candidate);
                inquiry.known.sort_unstable();
            }
            Some(_) => inquiry.possible.retain(|&other| finding.has(classes.term(other))),
        }
        inquiry.possible.is_empty()
    }
}
