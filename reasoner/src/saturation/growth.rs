//! When an eager saturation gives up. A *split* is a context that is made for pushed terms.

use std::sync::atomic::Ordering;

use super::{ContextId, Saturator, Summary};
use crate::rules::Term;
use crate::{Budget, Interrupt};

/// One thread may make this many splits, and this many for each context with one term. Those that hand a seed's terms
/// on count double, since they multiply along paths.
const SPLITS_ALLOWED: (usize, usize) = (4000, 4);

/// What would take over from the saturation.
pub(crate) trait Rival {
    /// Whether it decides an element with these terms in so much work, counted in terms derived.
    fn decides(&self, seed: &[Term], work: usize, budget: &Budget) -> bool;
}

pub(super) struct Growth<'a> {
    rival: &'a dyn Rival,
    splits: usize,
    /// In terms derived.
    pub(super) work: usize,
    /// The context that a search has asked for, and the number of splits at which the rival next gets a try at it.
    race: Option<(ContextId, usize)>,
}

impl<'a> Growth<'a> {
    pub(super) fn new(rival: &'a dyn Rival) -> Self {
        Self { rival, splits: 0, work: 0, race: None }
    }
}

impl<'a> Saturator<'a> {
    /// As [`Saturator::saturate`]. A classification turns cautious at once, to have the easy part soon. A search does so
    /// only if the rival proves quicker: some formulas do need exponentially many different elements.
    pub(crate) fn saturate_for_search(&mut self, id: ContextId) -> Result<&'a Summary, Interrupt> {
        self.growth = Growth { race: Some((id, 0)), ..Growth::new(self.growth.rival) };
        self.saturate(id)
    }

    pub(super) fn note_split(&mut self, id: ContextId, predecessor: ContextId) {
        let saturation = self.saturation;
        if saturation.is_cautious() || !self.is_new(id) {
            return;
        }
        let (growth, seed) = (&mut self.growth, |id: ContextId| &saturation.contexts[id.index()].seed);
        let is_inherited = |term: &Term| *term != Term::ELEMENT && seed(predecessor).binary_search(term).is_ok();
        growth.splits += 1 + usize::from(seed(id).iter().any(is_inherited));
        if growth.splits <= SPLITS_ALLOWED.0 + SPLITS_ALLOWED.1 * saturation.singles.load(Ordering::Relaxed) {
            return;
        }
        if let Some((asked, next_try)) = &mut growth.race {
            if growth.splits < *next_try {
                return;
            }
            *next_try = 2 * growth.splits;
            if !growth.rival.decides(seed(*asked), growth.work / 8, self.budget) {
                return;
            }
        }
        saturation.is_cautious.store(true, Ordering::Relaxed);
    }
}
