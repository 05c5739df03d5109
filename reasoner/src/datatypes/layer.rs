//! Splits the values that are not text into disjoint layers, in each of which a facet selects an interval of one key.

use std::borrow::Cow;
use std::iter::{once, successors};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::intervals::{Cut, Interval, Side};
use super::number::{Precision, decimal_places, whole};
use super::time::{Instant, WIDEST_OFFSET};
use super::{Calendar, Duration, Value};

/// Longer strings and binaries are counted, but never spelt out.
pub(super) const LONGEST_SAMPLE: u64 = 1 << 20;

pub(super) type Values<'a> = Box<dyn Iterator<Item = Value> + 'a>;

/// The key is a number itself, a floating-point rank, an instant's seconds, or a binary's length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layer {
    Integer,
    Boolean,
    /// Decimals that are not integers.
    Decimal,
    Double,
    Float,
    ZonedTime,
    LocalTime,
    Hex,
    Base64,
    /// Rationals that are not decimals.
    Fraction,
    Xml,
    Irrational,
    Foreign,
    /// Durations without months.
    Seconds,
    /// Durations of months alone, but for that of none.
    Months,
    /// Durations with both, which have no order.
    Mixed,
    LocalDate,
    ZonedDate,
    LocalClock,
    ZonedClock,
    LocalYear,
    ZonedYear,
    LocalYearMonth,
    ZonedYearMonth,
    LocalMonthDay,
    ZonedMonthDay,
    LocalDay,
    ZonedDay,
    LocalMonth,
    ZonedMonth,
}

impl Layer {
    /// In the order of declaration, which puts the plainest values first.
    pub(super) const ALL: [Self; 30] = {
        use Layer::*;
        [
            Integer,
            Boolean,
            Decimal,
            Double,
            Float,
            ZonedTime,
            LocalTime,
            Hex,
            Base64,
            Fraction,
            Xml,
            Irrational,
            Foreign,
            Seconds,
            Months,
            Mixed,
            LocalDate,
            ZonedDate,
            LocalClock,
            ZonedClock,
            LocalYear,
            ZonedYear,
            LocalYearMonth,
            ZonedYearMonth,
            LocalMonthDay,
            ZonedMonthDay,
            LocalDay,
            ZonedDay,
            LocalMonth,
            ZonedMonth,
        ]
    };

    pub(super) fn of_calendar(calendar: Calendar, is_zoned: bool) -> Self {
        Self::ALL[Self::LocalDate as usize + 2 * calendar as usize + usize::from(is_zoned)]
    }

    /// The inverse of [`Self::of_calendar`].
    fn calendar(self) -> Option<(Calendar, bool)> {
        let position = (self as usize).checked_sub(Self::LocalDate as usize)?;
        Some((Calendar::ALL[position / 2], position % 2 == 1))
    }

    /// The layer and key of any value but text.
    pub(super) fn locate(value: &Value) -> Option<(Self, Cow<'_, BigRational>)> {
        let computed = |layer, key: i64| (layer, Cow::Owned(whole(key)));
        Some(match value {
            Value::Number(number) => (Self::of_number(number), Cow::Borrowed(number)),
            Value::Irrational(near) => (Self::Irrational, Cow::Borrowed(near)),
            Value::Instant(Instant { seconds, offset: Some(_) }) => (Self::ZonedTime, Cow::Borrowed(seconds)),
            Value::Instant(Instant { seconds, offset: None }) => (Self::LocalTime, Cow::Borrowed(seconds)),
            Value::Calendar(calendar, start) => {
                (Self::of_calendar(*calendar, start.offset.is_some()), Cow::Borrowed(&start.seconds))
            }
            Value::Duration(Duration { months: 0, seconds }) => (Self::Seconds, Cow::Borrowed(seconds)),
            Value::Duration(Duration { months, seconds }) if seconds.is_zero() => computed(Self::Months, *months),
            Value::Duration(_) => computed(Self::Mixed, 0),
            Value::Floating(Precision::Single, rank) => computed(Self::Float, *rank),
            Value::Floating(Precision::Double, rank) => computed(Self::Double, *rank),
            Value::Hex(bytes) => computed(Self::Hex, bytes.len() as i64),
            Value::Base64(bytes) => computed(Self::Base64, bytes.len() as i64),
            Value::Boolean(_) => computed(Self::Boolean, 0),
            Value::Xml(_) => computed(Self::Xml, 0),
            Value::Foreign(_) => computed(Self::Foreign, 0),
            Value::String(_) | Value::Tagged(..) | Value::Uri(_) => return None,
        })
    }

    fn of_number(number: &BigRational) -> Self {
        match number {
            _ if number.is_integer() => Self::Integer,
            _ if decimal_places(number).is_some() => Self::Decimal,
            _ => Self::Fraction,
        }
    }

    /// How many values have their key in the interval, saturating.
    pub(super) fn count(self, interval: Interval) -> u64 {
        match (self, interval.only_point()) {
            (Self::Integer, _) => Run::within(interval, &1.into()).count(),
            (Self::Float, _) => Run::of_ranks(interval, Precision::Single).count(),
            (Self::Double, _) => Run::of_ranks(interval, Precision::Double).count(),
            (Self::Boolean, _) => 2,
            (Self::Hex | Self::Base64, _) => {
                // Two lengths past seven already saturate the sum.
                lengths(interval).take(9).map(binaries_of_length).fold(0, u64::saturating_add)
            }
            (Self::Decimal | Self::Fraction | Self::Irrational, Some(point)) => (Self::of_number(point) == self).into(),
            (Self::ZonedTime, Some(_)) => 2 * WIDEST_OFFSET as u64 + 1,
            (Self::LocalTime | Self::Seconds, Some(_)) => 1,
            (Self::Months, _) => months(interval).iter().map(Run::count).fold(0, u64::saturating_add),
            _ if let Some((calendar, is_zoned)) = self.calendar() => calendar.count(is_zoned, interval),
            _ => u64::MAX,
        }
    }

    /// All values with their key in the interval, or endlessly many of them. A few come twice, or lie outside.
    pub(super) fn candidates(self, interval: Interval<'_>) -> Values<'_> {
        let integers = || Run::within(interval, &1.into()).members().map(whole);
        let instant = |seconds, offset| Value::Instant(Instant { seconds, offset });
        let duration = |months, seconds| Value::Duration(Duration { months, seconds });
        match (self, interval.only_point()) {
            (Self::Integer, _) => Box::new(integers().map(Value::Number)),
            (Self::Float, _) => floating(interval, Precision::Single),
            (Self::Double, _) => floating(interval, Precision::Double),
            (Self::Boolean, _) => Box::new([true, false].into_iter().map(Value::Boolean)),
            (Self::Hex, _) => Box::new(binaries(interval).map(Value::Hex)),
            (Self::Base64, _) => Box::new(binaries(interval).map(Value::Base64)),
            (Self::Xml, _) => Box::new((1u64..).map(|number| Value::Xml(format!("<p>{number}</p>").into()))),
            (Self::Foreign, _) => Box::new((1..).map(Value::Foreign)),
            (Self::ZonedTime, Some(point)) => {
                let offsets = (0..=WIDEST_OFFSET).chain(-WIDEST_OFFSET..0);
                Box::new(offsets.map(move |offset| instant(point.clone(), Some(offset))))
            }
            (Self::LocalTime, Some(point)) => Box::new(once(instant(point.clone(), None))),
            (Self::ZonedTime | Self::LocalTime, None) => {
                let offset = (self == Self::ZonedTime).then_some(0);
                Box::new(integers().chain(fractions(interval, 10)).map(move |seconds| instant(seconds, offset)))
            }
            (Self::Seconds, Some(point)) => Box::new(once(duration(0, point.clone()))),
            (Self::Seconds, None) => {
                Box::new(integers().chain(fractions(interval, 10)).map(move |seconds| duration(0, seconds)))
            }
            (Self::Months, _) => {
                let counts = months(interval).into_iter().flat_map(Run::members).filter_map(|count| count.to_i64());
                Box::new(counts.map(move |count| duration(count, whole(0))))
            }
            (Self::Mixed, _) => Box::new((1..).map(move |count| duration(count, whole(1)))),
            _ if let Some((calendar, is_zoned)) = self.calendar() => calendar.candidates(is_zoned, interval),
            (_, Some(point)) => Box::new(once(Value::Number(point.clone()))),
            (Self::Decimal, None) => Box::new(fractions(interval, 10).map(Value::Number)),
            (Self::Fraction, None) => Box::new(fractions(interval, 3).map(Value::Number)),
            (_, None) => Box::new(fractions(interval, 10).map(Value::Irrational)),
        }
    }
}

/// Consecutive integers, perhaps none. A missing end is infinite.
struct Run {
    first: Option<BigInt>,
    last: Option<BigInt>,
}

impl Run {
    /// The numerators of the fractions in the interval that have this denominator.
    fn within(interval: Interval, denominator: &BigInt) -> Self {
        let first_above = |cut: &Cut| {
            let point = BigRational::new_raw(cut.point.numer() * denominator, cut.point.denom().clone());
            if cut.side == Side::Below { point.ceil().to_integer() } else { point.floor().to_integer() + 1 }
        };
        Self { first: interval.lower.map(first_above), last: interval.upper.map(|cut| first_above(cut) - 1) }
    }

    fn of_ranks(interval: Interval, precision: Precision) -> Self {
        let Self { first, last } = Self::within(interval, &1.into());
        Self {
            first: first.into_iter().chain([(!precision.infinity()).into()]).max(),
            last: last.into_iter().chain([precision.not_a_number().into()]).min(),
        }
    }

    fn count(&self) -> u64 {
        match (&self.first, &self.last) {
            (Some(first), Some(last)) if first > last => 0,
            (Some(first), Some(last)) => (last - first + 1u8).to_u64().unwrap_or(u64::MAX),
            _ => u64::MAX,
        }
    }

    /// Upwards from the one nearest to zero, then downwards.
    fn members(self) -> impl Iterator<Item = BigInt> {
        let Self { first, last } = self;
        let lowest_natural = first.clone().unwrap_or_default().max(BigInt::zero());
        let highest_negative = last.clone().unwrap_or((-1).into()).min((-1).into());
        let upwards = successors(Some(lowest_natural), |number| Some(number + 1));
        let downwards = successors(Some(highest_negative), |number| Some(number - 1));
        let upwards = upwards.take_while(move |number| last.as_ref().is_none_or(|last| number <= last));
        upwards.chain(downwards.take_while(move |number| first.as_ref().is_none_or(|first| number >= first)))
    }
}

/// The fractions in the interval with one digit after the point in this base, then those with two, and so on.
fn fractions(interval: Interval<'_>, base: u8) -> impl Iterator<Item = BigRational> {
    successors(Some(BigInt::from(base)), move |power| Some(power * base)).flat_map(move |power| {
        let numerators = Run::within(interval, &power).members().filter(move |number| !(number % base).is_zero());
        numerators.map(move |numerator| BigRational::new(numerator, power.clone()))
    })
}

fn floating(interval: Interval<'_>, precision: Precision) -> Values<'_> {
    let round = (0..10).flat_map(|zeros| (0..10).map(move |digit| format!("{digit}e{zeros}")));
    let round = round.filter_map(move |text| precision.parse(&text));
    let every = Run::of_ranks(interval, precision).members().filter_map(|rank| rank.to_i64());
    Box::new(round.chain(every).map(move |rank| Value::Floating(precision, rank)))
}

/// The positive and the negative integers in the interval.
fn months(interval: Interval) -> [Run; 2] {
    let Run { first, last } = Run::within(interval, &1.into());
    let positive = Run { first: first.clone().into_iter().chain([1.into()]).max(), last: last.clone() };
    [positive, Run { first, last: last.into_iter().chain([(-1).into()]).min() }]
}

fn lengths(interval: Interval) -> impl Iterator<Item = u64> {
    let Run { first, last } = Run::within(interval, &1.into());
    let first = Some(first.unwrap_or_default().max(BigInt::zero()));
    Run { first, last }.members().map(|length| length.to_u64().unwrap_or(u64::MAX))
}

fn binaries_of_length(length: u64) -> u64 {
    if length < 8 { 1 << (8 * length) } else { u64::MAX }
}

fn binaries(interval: Interval) -> impl Iterator<Item = Box<[u8]>> {
    lengths(interval).take_while(|&length| length <= LONGEST_SAMPLE).flat_map(|length| {
        (0..binaries_of_length(length)).map(move |number| {
            number.to_le_bytes().into_iter().chain(std::iter::repeat(0)).take(length as usize).collect()
        })
    })
}
