//! One thread's part of the saturation.
//!
//! Successors are finished first, so most contexts are finished in one activation. Those on or above a cycle stay
//! private *drafts*, which are activated again when a successor gains something that they can see, and are published
//! together. Two threads may derive the same context; the first to finish it wins.

use std::collections::BinaryHeap;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::OnceLock;
use std::sync::atomic::Ordering;

use rustc_hash::FxHashMap;

use super::activation::Activation;
use super::growth::{Growth, Rival};
use super::pushes::Pushes;
use super::{ContextId, Saturation, Summary, Verdict, summary_bytes};
use crate::rules::Rules;
use crate::{Budget, Interrupt};

/// Deeper successors wait in the queue, to spare the stack.
const MAX_DEPTH: usize = 64;
const ACTIVATIONS_PER_CHECK: u32 = 64;

/// Buffers that outlive a [`Saturator`].
#[derive(Default)]
pub(crate) struct Scratch {
    /// For each term, the stamp of the activation that last had it in its label.
    pub(super) stamps: Vec<u32>,
    last_stamp: u32,
    spare: Vec<Activation>,
}

struct Draft {
    summary: Rc<Summary>,
    /// The successors that it ended up with.
    successors: Vec<ContextId>,
    /// The drafts that read it, each with the bits of the roles that lead back to them.
    readers: Vec<(ContextId, u64)>,
    /// Later drafts are deeper, and go first.
    number: usize,
    is_queued: bool,
}

pub(super) enum View<'a> {
    Finished(&'a Summary),
    Draft(Rc<Summary>),
}

impl Deref for View<'_> {
    type Target = Summary;

    fn deref(&self) -> &Summary {
        match self {
            Self::Finished(summary) => summary,
            Self::Draft(summary) => summary,
        }
    }
}

pub(crate) struct Saturator<'a> {
    pub(super) rules: &'a Rules,
    pub(crate) saturation: &'a Saturation,
    pub(super) scratch: &'a mut Scratch,
    pub(super) budget: &'a Budget,
    drafts: FxHashMap<ContextId, Draft>,
    /// Drafts are activated in sweeps from the deepest up, so that one with many successors waits for the news of all.
    queue: BinaryHeap<(usize, ContextId)>,
    next_sweep: Vec<(usize, ContextId)>,
    /// The number of the draft that the sweep has reached.
    swept_to: usize,
    finished: Vec<ContextId>,
    drafts_made: usize,
    depth: usize,
    activations: u32,
    pub(super) growth: Growth<'a>,
    /// What this thread has derived and not yet added to the saturation's count.
    bytes: usize,
    draft_bytes: usize,
}

impl Drop for Saturator<'_> {
    fn drop(&mut self) {
        self.saturation.bytes.fetch_add(self.bytes, Ordering::Relaxed);
        if let Ok(mut finished) = self.saturation.finished.lock() {
            finished.append(&mut self.finished);
        }
    }
}

impl<'a> Saturator<'a> {
    pub(crate) fn new(
        rules: &'a Rules,
        saturation: &'a Saturation,
        scratch: &'a mut Scratch,
        rival: &'a dyn Rival,
        budget: &'a Budget,
    ) -> Self {
        if scratch.stamps.len() < rules.terms.len() {
            scratch.stamps.resize(rules.terms.len(), 0);
        }
        Self {
            rules,
            saturation,
            scratch,
            budget,
            drafts: FxHashMap::default(),
            queue: BinaryHeap::new(),
            next_sweep: Vec::new(),
            swept_to: usize::MAX,
            finished: Vec::new(),
            drafts_made: 0,
            depth: 0,
            activations: 0,
            growth: Growth::new(rival),
            bytes: 0,
            draft_bytes: 0,
        }
    }

    /// Finishes the context, and all that it leads to.
    #[inline]
    pub(crate) fn saturate(&mut self, id: ContextId) -> Result<&'a Summary, Interrupt> {
        let saturation = self.saturation;
        if let Some(summary) = saturation.summary(id) {
            return Ok(summary);
        }
        let outcome = self.work_off(id);
        self.drafts.clear();
        self.queue.clear();
        self.next_sweep.clear();
        (self.depth, self.draft_bytes, self.swept_to) = (0, 0, usize::MAX);
        outcome.map(|()| saturation.summary(id).expect("every draft is published"))
    }

    pub(super) fn is_new(&self, id: ContextId) -> bool {
        self.saturation.summary(id).is_none() && !self.drafts.contains_key(&id)
    }

    fn work_off(&mut self, id: ContextId) -> Result<(), Interrupt> {
        if self.scratch.last_stamp > u32::MAX / 2 {
            self.scratch.stamps.fill(0);
            self.scratch.last_stamp = 0;
        }
        self.activate(id)?;
        while !self.queue.is_empty() {
            while let Some((number, id)) = self.queue.pop() {
                if let Some(draft) = self.drafts.get_mut(&id) {
                    (draft.is_queued, self.swept_to) = (false, self.swept_to.min(number));
                    self.activate(id)?;
                }
            }
            self.queue.extend(self.next_sweep.drain(..));
            self.swept_to = usize::MAX;
        }
        if !self.drafts.is_empty() {
            self.publish_drafts();
        }
        Ok(())
    }

    /// The successor as far as it is derived. `back` holds the bits of the roles that lead from it to the reader.
    #[inline]
    pub(super) fn read(&mut self, id: ContextId, reader: &mut Activation, back: u64) -> Result<View<'a>, Interrupt> {
        let saturation = self.saturation;
        if let Some(summary) = saturation.summary(id) {
            return Ok(View::Finished(summary));
        }
        if !self.drafts.contains_key(&id) {
            if self.depth < MAX_DEPTH {
                self.activate(id)?;
                reader.restamp(&mut self.scratch.stamps);
            } else {
                let draft = self.draft(id);
                draft.is_queued = true;
                let number = draft.number;
                self.queue.push((number, id));
            }
        }
        let Some(draft) = self.drafts.get_mut(&id) else {
            return Ok(View::Finished(saturation.summary(id).expect("what is no draft is published")));
        };
        reader.reads_drafts = true;
        if draft.readers.last() != Some(&(reader.id, back)) {
            draft.readers.push((reader.id, back));
        }
        Ok(View::Draft(draft.summary.clone()))
    }

    fn activate(&mut self, id: ContextId) -> Result<(), Interrupt> {
        self.activations += 1;
        if self.activations.is_multiple_of(ACTIVATIONS_PER_CHECK) {
            let own = std::mem::take(&mut self.bytes);
            self.budget
                .check_holding(self.saturation.bytes.fetch_add(own, Ordering::Relaxed) + own + self.draft_bytes)?;
        }
        let earlier = self.draft(id).summary.clone();
        self.scratch.last_stamp += 1;
        let mut activation = self.scratch.spare.pop().unwrap_or_default();
        activation.begin(id, self.scratch.last_stamp, &earlier, &mut self.scratch.stamps);
        for &term in &self.saturation.contexts[id.index()].seed {
            activation.add(term, &mut self.scratch.stamps);
        }
        self.depth += 1;
        self.derive(&mut activation)?;
        self.depth -= 1;
        self.growth.work += activation.label.len();
        let summary = activation.summarise(self.rules);
        // A predecessor is waiting for them.
        if self.depth > 0 && !activation.has_clash {
            _ = summary.pushes.set(Pushes::new(&mut activation.pushes));
        }
        let draft = self.drafts.get_mut(&id).expect("a draft stays while it is active");
        if !draft.readers.is_empty() {
            let news = activation.news_since(&earlier, &summary, self.rules);
            draft.readers.sort_unstable();
            draft.readers.dedup();
            let readers: Vec<_> =
                draft.readers.iter().filter(|(_, back)| back & news != 0).map(|&(id, _)| id).collect();
            readers.into_iter().for_each(|reader| self.enqueue(reader));
        }
        let draft = self.drafts.get_mut(&id).expect("a draft stays while it is active");
        if activation.reads_drafts || !draft.readers.is_empty() {
            self.draft_bytes += summary_bytes(&summary).saturating_sub(summary_bytes(&earlier)) + size_of::<Draft>();
            draft.summary = Rc::new(summary);
            draft.successors = activation.successors().collect();
        } else {
            self.drafts.remove(&id);
            let _turn = summary.is_unsatisfiable().then(|| self.saturation.publishing.lock());
            self.publish(id, summary);
        }
        self.scratch.spare.push(activation);
        Ok(())
    }

    fn draft(&mut self, id: ContextId) -> &mut Draft {
        thread_local! {
            static NOTHING_YET: Rc<Summary> = Rc::new(Summary {
                label: Box::default(),
                links: Box::default(),
                limits: Box::default(),
                verdict: Verdict::Settled,
                has_idle_name: false,
                is_intricate: false,
                pushes: OnceLock::new(),
            });
        }
        self.drafts.entry(id).or_insert_with(|| {
            self.drafts_made += 1;
            let summary = NOTHING_YET.with(Rc::clone);
            Draft { summary, successors: Vec::new(), readers: Vec::new(), number: self.drafts_made, is_queued: false }
        })
    }

    fn enqueue(&mut self, id: ContextId) {
        if let Some(draft) = self.drafts.get_mut(&id)
            && !std::mem::replace(&mut draft.is_queued, true)
        {
            if draft.number < self.swept_to {
                self.queue.push((draft.number, id));
            } else {
                self.next_sweep.push((draft.number, id));
            }
        }
    }

    /// A draft's own verdict counts only finished successors, since another draft may yet settle.
    fn publish_drafts(&mut self) {
        let mut drafts = std::mem::take(&mut self.drafts);
        let mut unsettled: Vec<ContextId> =
            drafts.iter().filter(|(_, draft)| draft.summary.verdict == Verdict::Unsettled).map(|(&id, _)| id).collect();
        while let Some(id) = unsettled.pop() {
            for (reader, _) in drafts.get_mut(&id).map(|draft| std::mem::take(&mut draft.readers)).unwrap_or_default() {
                if let Some(draft) = drafts.get_mut(&reader)
                    && draft.successors.contains(&id)
                    && let Some(summary) = Rc::get_mut(&mut draft.summary)
                    && summary.verdict == Verdict::Settled
                {
                    summary.verdict = Verdict::Unsettled;
                    unsettled.push(reader);
                }
            }
        }
        let has_clash = drafts.values().any(|draft| draft.summary.is_unsatisfiable());
        let _turn = has_clash.then(|| self.saturation.publishing.lock());
        for (id, draft) in drafts {
            self.publish(id, Rc::into_inner(draft.summary).expect("no activation still reads a draft"));
        }
    }

    fn publish(&mut self, id: ContextId, summary: Summary) {
        let bytes = summary_bytes(&summary);
        if self.saturation.contexts[id.index()].summary.set(summary).is_ok() {
            self.bytes += bytes;
            self.finished.push(id);
        }
    }
}
