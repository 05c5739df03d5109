//! Sets of data values, closed under the Boolean operations.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashSet;

use super::intervals::{Intervals, Side};
use super::layer::Layer;
use super::strings::{Strings, TaggedStrings};
use super::{Connective, Oversized, Value};

/// What datatypes and facets can describe.
#[derive(Clone, Debug)]
pub(super) struct Region {
    /// One for each [`Layer`].
    pub(super) layers: [Intervals; Layer::ALL.len()],
    pub(super) strings: Strings,
    pub(super) tagged: TaggedStrings,
    pub(super) uris: Strings,
}

impl Region {
    pub(super) fn constant(holds: bool) -> Self {
        let layers = std::array::from_fn(|_| if holds { Intervals::ALL } else { Intervals::default() });
        let strings = Strings::constant(holds);
        Self { layers, tagged: strings.clone().into(), uris: strings.clone(), strings }
    }

    pub(super) fn combine(&self, other: &Self, connective: Connective) -> Result<Self, Oversized> {
        Ok(Self {
            layers: std::array::from_fn(|layer| self.layers[layer].combine(&other.layers[layer], connective)),
            strings: self.strings.combine(&other.strings, connective)?,
            tagged: self.tagged.combine(&other.tagged, connective)?,
            uris: self.uris.combine(&other.uris, connective)?,
        })
    }

    fn contains(&self, value: &Value) -> bool {
        match value {
            Value::String(text) => self.strings.contains(text),
            Value::Tagged(text, tag) => self.tagged.contains(text, tag),
            Value::Uri(text) => self.uris.contains(text),
            _ => Layer::locate(value).is_some_and(|(layer, key)| {
                let side = if layer == Layer::Irrational { Side::Above } else { Side::Below };
                self.layers[layer as usize].contains(&key, side)
            }),
        }
    }

    /// The size, or any number from `limit` up.
    fn count(&self, limit: u64) -> u64 {
        let layers = Layer::ALL.into_iter().zip(&self.layers);
        let counts = layers.flat_map(|(layer, intervals)| intervals.iter().map(move |interval| layer.count(interval)));
        let texts = [&self.strings, &self.uris].into_iter().map(|strings| strings.count(limit));
        let mut counts = counts.chain(texts).chain(std::iter::once_with(|| self.tagged.count()));
        let below_limit = |total: u64, count| Some(total.saturating_add(count)).filter(|&total| total < limit);
        counts.try_fold(0, below_limit).unwrap_or(limit)
    }

    /// All members, or endlessly many, among a few repeats and outsiders.
    fn candidates(&self) -> impl Iterator<Item = Value> {
        let of_layer =
            |&layer: &Layer| self.layers[layer as usize].iter().flat_map(move |interval| layer.candidates(interval));
        let (plain, exotic) = Layer::ALL.split_at(Layer::Hex as usize);
        (plain.iter().flat_map(of_layer))
            .chain(self.strings.members().map(|text| Value::String(text.into())))
            .chain(self.tagged.members().map(|(text, tag)| Value::Tagged(text.into(), tag.into())))
            .chain(self.uris.members().map(|text| Value::Uri(text.into())))
            .chain(exotic.iter().flat_map(of_layer))
    }
}

static EVERYTHING: LazyLock<Arc<Region>> = LazyLock::new(|| Arc::new(Region::constant(true)));
static NOTHING: LazyLock<Arc<Region>> = LazyLock::new(|| Arc::new(Region::constant(false)));

/// A region, with finitely many values added to it or taken from it.
#[derive(Clone, Debug)]
pub(crate) struct ValueSet {
    region: Arc<Region>,
    added: BTreeSet<Value>,
    removed: BTreeSet<Value>,
    is_oversized: bool,
}

impl ValueSet {
    pub(super) fn of_region(region: Arc<Region>) -> Self {
        Self { region, added: BTreeSet::new(), removed: BTreeSet::new(), is_oversized: false }
    }

    pub(crate) fn all() -> Self {
        Self::of_region(EVERYTHING.clone())
    }

    pub(crate) fn of_values(values: impl IntoIterator<Item = Value>) -> Self {
        Self { added: values.into_iter().collect(), ..Self::of_region(NOTHING.clone()) }
    }

    /// Whether combining patterns on the way here took too large an automaton. Such a set, and every set made from
    /// it, holds all values: more than it should, so it causes no false clash, but it cannot show satisfiability.
    pub(crate) fn is_oversized(&self) -> bool {
        self.is_oversized
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        self.combine(other, |left, right| left && right)
    }

    /// Relative to the whole data domain.
    pub(crate) fn complement(&self) -> Self {
        self.combine(&Self::all(), |inside, _| !inside)
    }

    fn combine(&self, other: &Self, connective: Connective) -> Self {
        let region = match combine_regions(&self.region, &other.region, connective) {
            Ok(region) if !self.is_oversized && !other.is_oversized => region,
            _ => return Self { is_oversized: true, ..Self::all() },
        };
        let mut combined = Self::of_region(region);
        for value in [self, other].into_iter().flat_map(|set| set.added.iter().chain(&set.removed)) {
            match (connective(self.contains(value), other.contains(value)), combined.region.contains(value)) {
                (true, false) => combined.added.insert(value.clone()),
                (false, true) => combined.removed.insert(value.clone()),
                _ => continue,
            };
        }
        combined
    }

    pub(crate) fn contains(&self, value: &Value) -> bool {
        self.added.contains(value) || self.region.contains(value) && !self.removed.contains(value)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.added.is_empty() && self.count_up_to(1) == 0
    }

    /// The exact size, or `limit` if it is at least that.
    pub(crate) fn count_up_to(&self, limit: u64) -> u64 {
        let (added, removed) = (self.added.len() as u64, self.removed.len() as u64);
        match self.region.count(limit.saturating_add(removed)) {
            u64::MAX => limit,
            in_region => (in_region - removed).saturating_add(added).min(limit),
        }
    }

    /// That many distinct members, or all if there are fewer; plain ones first. Of endlessly many strings or
    /// binaries it leaves out those that must be over a million long.
    pub(crate) fn values(&self, limit: usize) -> Vec<Value> {
        let mut seen = FxHashSet::default();
        let candidates = self.added.iter().cloned().chain(self.region.candidates());
        candidates.filter(|value| self.contains(value) && seen.insert(value.clone())).take(limit).collect()
    }
}

/// Enumerations and their complements have constant regions, and need no new one.
fn combine_regions(left: &Arc<Region>, right: &Arc<Region>, connective: Connective) -> Result<Arc<Region>, Oversized> {
    let shared = |holds: bool| if holds { &*EVERYTHING } else { &*NOTHING };
    let constant = |region| [false, true].into_iter().find(|&holds| Arc::ptr_eq(region, shared(holds)));
    let (outcomes, varying) = match (constant(left), constant(right)) {
        (Some(left), Some(right)) => return Ok(shared(connective(left, right)).clone()),
        (Some(left), None) => (Some([false, true].map(|right| connective(left, right))), right),
        (None, Some(right)) => (Some([false, true].map(|left| connective(left, right))), left),
        (None, None) => (None, left),
    };
    Ok(match outcomes {
        Some([false, true]) => varying.clone(),
        Some([outside, inside]) if outside == inside => shared(inside).clone(),
        _ => Arc::new(left.combine(right, connective)?),
    })
}
