//! Finite unions of intervals with rational ends.

use num_rational::BigRational;

use super::Connective;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    Below,
    Above,
}

/// A place on the number line, just to one side of a point.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cut {
    pub(super) point: BigRational,
    pub(super) side: Side,
}

/// Never empty. A missing end is infinite.
#[derive(Clone, Copy, Debug)]
pub(super) struct Interval<'a> {
    pub(super) lower: Option<&'a Cut>,
    pub(super) upper: Option<&'a Cut>,
}

impl<'a> Interval<'a> {
    pub(super) fn only_point(self) -> Option<&'a BigRational> {
        Some(&self.lower?.point).filter(|&point| self.upper.is_some_and(|upper| upper.point == *point))
    }
}

/// Membership flips at each cut; the cuts ascend strictly.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Intervals {
    starts_inside: bool,
    cuts: Vec<Cut>,
}

impl Intervals {
    pub(super) const ALL: Self = Self { starts_inside: true, cuts: Vec::new() };

    pub(super) fn above(point: BigRational, side: Side) -> Self {
        Self { starts_inside: false, cuts: vec![Cut { point, side }] }
    }

    pub(super) fn below(point: BigRational, side: Side) -> Self {
        Self { starts_inside: true, cuts: vec![Cut { point, side }] }
    }

    /// Whether the place just past that side of the point is inside. Past the side below lies the point itself.
    pub(super) fn contains(&self, point: &BigRational, side: Side) -> bool {
        let passed = self.cuts.partition_point(|cut| (&cut.point, cut.side) <= (point, side));
        self.starts_inside ^ (passed % 2 == 1)
    }

    pub(super) fn combine(&self, other: &Self, connective: Connective) -> Self {
        let starts_inside = connective(self.starts_inside, other.starts_inside);
        let mut candidates: Vec<&Cut> = self.cuts.iter().chain(&other.cuts).collect();
        candidates.sort();
        let mut inside = starts_inside;
        candidates.retain(|Cut { point, side }| {
            let next = connective(self.contains(point, *side), other.contains(point, *side));
            std::mem::replace(&mut inside, next) != next
        });
        Self { starts_inside, cuts: candidates.into_iter().cloned().collect() }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Interval<'_>> {
        (usize::from(!self.starts_inside)..=self.cuts.len()).step_by(2).map(|gap| Interval {
            lower: gap.checked_sub(1).map(|before| &self.cuts[before]),
            upper: self.cuts.get(gap),
        })
    }
}
