//! The date types of XML Schema other than `xsd:dateTime`. A value is the instant at which it starts, in the year 1972 if
//! it names none. As with instants, one moment in two time zones is two values.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::Value;
use super::intervals::{Cut, Interval, Side};
use super::layer::Values;
use super::number::whole;
use super::time::{DAY, Fields, Instant, WIDEST_OFFSET, civil_date, days_to};
use crate::{Name, vocabulary as v};

/// A leap year, so that `--02-29` is a value.
const YEAR: i128 = 1972;
/// The years of a literal fit in 64 bits, so nothing lies further out.
const FURTHEST_SECOND: i128 = 1 << 90;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Calendar {
    Date,
    Time,
    Year,
    YearMonth,
    MonthDay,
    Day,
    Month,
}

impl Calendar {
    pub(super) const ALL: [Self; 7] =
        [Self::Date, Self::Time, Self::Year, Self::YearMonth, Self::MonthDay, Self::Day, Self::Month];

    pub(super) fn datatype(self) -> Name {
        [v::DATE, v::TIME, v::G_YEAR, v::G_YEAR_MONTH, v::G_MONTH_DAY, v::G_DAY, v::G_MONTH][self as usize]
    }

    pub(super) fn of(datatype: Name) -> Option<Self> {
        Self::ALL.into_iter().find(|calendar| calendar.datatype() == datatype)
    }

    /// What a literal starts with, and what must stand before and after the rest to make it an `xsd:dateTime`.
    fn frame(self) -> [&'static str; 3] {
        match self {
            Self::Date => ["", "", "T00:00:00"],
            Self::Time => ["", "1972-12-31T", ""],
            Self::Year => ["", "", "-01-01T00:00:00"],
            Self::YearMonth => ["", "", "-01T00:00:00"],
            Self::MonthDay => ["--", "1972-", "T00:00:00"],
            Self::Day => ["---", "1972-12-", "T00:00:00"],
            Self::Month => ["--", "1972-", "-01T00:00:00"],
        }
    }

    pub(super) fn parse(self, text: &str) -> Option<Instant> {
        let [lead, before, after] = self.frame();
        let (text, zone) = split_zone(text.strip_prefix(lead)?);
        Some(self.start_of(&Instant::parse(&[before, text, after, zone].concat())?))
    }

    pub(super) fn lexical(self, start: &Instant) -> String {
        let ([lead, before, after], whole) = (self.frame(), start.lexical());
        let (text, zone) = split_zone(&whole);
        [lead, &text[before.len()..text.len() - after.len()], zone].concat()
    }

    /// The value that an instant falls in. Only a date and a time are ever made from others than their start.
    pub(crate) fn start_of(self, instant: &Instant) -> Instant {
        let Fields { year, month, day, clock, offset } = instant.fields();
        match self {
            Self::Time => Instant::at(days_to(YEAR, 12, 31), clock, offset),
            _ => Instant::at(days_to(year, month, day), whole(0), offset),
        }
    }

    /// The day on which the value with this number starts. Numbers are consecutive.
    fn day_of(self, number: i128) -> i128 {
        match self {
            Self::Year => days_to(number, 1, 1),
            Self::YearMonth | Self::Month => days_to(number.div_euclid(12), number.rem_euclid(12) + 1, 1),
            _ => number,
        }
    }

    /// The number of the first value that starts on this day or later.
    fn number_from(self, day: i128) -> i128 {
        let (year, month, _) = civil_date(day);
        let around = match self {
            Self::Year => year,
            Self::YearMonth | Self::Month => year * 12 + month - 1,
            _ => day,
        };
        around + i128::from(self.day_of(around) < day)
    }

    /// The numbers of the values with this offset that start in the interval.
    fn numbers(self, interval: Interval<'_>, offset: Option<i16>) -> std::ops::Range<i128> {
        let (first, end) = match self {
            Self::MonthDay | Self::Month => (days_to(YEAR, 1, 1), days_to(YEAR + 1, 1, 1)),
            Self::Day => (days_to(YEAR, 12, 1), days_to(YEAR + 1, 1, 1)),
            _ => (-FURTHEST_SECOND / DAY, FURTHEST_SECOND / DAY),
        };
        let first_day_above = |cut: &Cut| {
            let second = if cut.side == Side::Below { cut.point.ceil() } else { cut.point.floor() + whole(1) };
            let second = second.to_i128().unwrap_or_default() + i128::from(offset.unwrap_or(0)) * 60;
            (second + DAY - 1).div_euclid(DAY).clamp(first, end)
        };
        let days = [interval.lower.map_or(first, first_day_above), interval.upper.map_or(end, first_day_above)];
        self.number_from(days[0])..self.number_from(days[1])
    }

    /// How many values start in the interval, saturating.
    pub(super) fn count(self, is_zoned: bool, interval: Interval<'_>) -> u64 {
        let count = |offset| match self {
            Self::Time => match clip_to_day(interval, offset) {
                Some([first, last]) if first != last => u64::MAX,
                clipped => clipped.is_some().into(),
            },
            _ => {
                let numbers = self.numbers(interval, offset);
                u64::try_from(numbers.end - numbers.start).unwrap_or(u64::MAX)
            }
        };
        let add = |total: u64, offset| total.checked_add(count(offset)).filter(|&total| total < u64::MAX);
        offsets(is_zoned).try_fold(0, add).unwrap_or(u64::MAX)
    }

    /// All values that start in the interval, or endlessly many of them. A few lie outside.
    pub(super) fn candidates(self, is_zoned: bool, interval: Interval<'_>) -> Values<'_> {
        let starts = offsets(is_zoned).flat_map(move |offset| -> Box<dyn Iterator<Item = Instant>> {
            if self == Self::Time {
                let Some([first, last]) = clip_to_day(interval, offset) else { return Box::new(std::iter::empty()) };
                let steps =
                    std::iter::successors(Some(last - &first), |step| (*step != whole(0)).then(|| step / whole(2)));
                return Box::new(steps.map(move |step| Instant { seconds: &first + step / whole(2), offset }));
            }
            let numbers = self.numbers(interval, offset);
            let middle = self.number_from(0).clamp(numbers.start, numbers.end);
            let numbers = (middle..numbers.end).chain((numbers.start..middle).rev());
            Box::new(numbers.map(move |number| Instant::at(self.day_of(number), whole(0), offset)))
        });
        Box::new(starts.map(move |start| Value::Calendar(self, start)))
    }
}

fn offsets(is_zoned: bool) -> impl Iterator<Item = Option<i16>> {
    let zones = (0..=WIDEST_OFFSET).chain(-WIDEST_OFFSET..0).take_while(move |_| is_zoned);
    zones.map(Some).chain((!is_zoned).then_some(None))
}

/// The ends of the part of the interval in which the times of day with this offset lie, if there is one.
fn clip_to_day(interval: Interval<'_>, offset: Option<i16>) -> Option<[BigRational; 2]> {
    let midnight = |day| Cut { point: Instant::at(day, whole(0), offset).seconds, side: Side::Below };
    let (first, end) = (midnight(days_to(YEAR, 12, 31)), midnight(days_to(YEAR + 1, 1, 1)));
    let lower = interval.lower.map_or(&first, |lower| lower.max(&first));
    let upper = interval.upper.map_or(&end, |upper| upper.min(&end));
    (lower < upper).then(|| [lower.point.clone(), upper.point.clone()])
}

fn split_zone(text: &str) -> (&str, &str) {
    text.split_at(match text.as_bytes() {
        [before @ .., b'Z'] | [before @ .., b'+' | b'-', _, _, b':', _, _] => before.len(),
        all => all.len(),
    })
}
