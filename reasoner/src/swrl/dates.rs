//! The built-ins on dates, times and durations, and those that take a value apart.

use std::cmp::Ordering;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::numbers::{as_decimal, exact, round};
use super::strings;
use crate::datatypes::number::{decimal_places, whole};
use crate::datatypes::time::{Fields, Instant, WIDEST_OFFSET, days_in, days_to, parse_zone, zone_text};
use crate::datatypes::{Calendar, Duration, Value};

/// Results stay well within the years that a literal can have.
const MOST_SECONDS: i128 = 1 << 80;
const MOST_YEARS: i128 = 1 << 55;

/// A kind of value that is made of parts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Composite {
    Months,
    Seconds,
    DateTime,
    Date,
    Time,
    Uri,
}

impl Composite {
    /// Whether its last part is a time zone, which an atom may leave out.
    pub(super) fn has_zone(self) -> bool {
        matches!(self, Self::DateTime | Self::Date | Self::Time)
    }

    pub(super) fn assemble(self, parts: &[Value]) -> Option<Value> {
        let integer = |at: usize| exact(&parts[at]).filter(BigRational::is_integer)?.to_i64().map(i128::from);
        let clock = |at: usize| Some(whole((integer(at)? * 60 + integer(at + 1)?) * 60) + exact(&parts[at + 2])?);
        let time = |at: usize| {
            let second = exact(&parts[at + 2]).filter(|it| !it.is_negative() && decimal_places(it).is_some())?;
            let is_valid = (0..24).contains(&integer(at)?) && (0..60).contains(&integer(at + 1)?) && second < whole(60);
            clock(at).filter(|_| is_valid)
        };
        let date = || {
            let (year, month, day) = (integer(0)?, integer(1).filter(|month| (1..=12).contains(month))?, integer(2)?);
            (1..=days_in(year, month)).contains(&day).then(|| days_to(year, month, day))
        };
        let zone = |at: usize| match parts.get(at) {
            None => Some(None),
            Some(Value::String(zone)) => parse_zone(zone),
            Some(_) => None,
        };
        match self {
            Self::Months => duration(whole(integer(0)? * 12 + integer(1)?), whole(0)),
            Self::Seconds => duration(whole(0), whole(integer(0)? * 86_400) + clock(1)?),
            Self::DateTime => Some(Value::Instant(Instant::at(date()?, time(3)?, zone(6)?))),
            Self::Date => Some(within(Calendar::Date, &Instant::at(date()?, whole(0), zone(3)?))),
            Self::Time => Some(within(Calendar::Time, &Instant::at(0, time(0)?, zone(3)?))),
            Self::Uri => strings::assemble_uri(parts),
        }
    }

    /// A missing time zone is the empty text.
    pub(super) fn take_apart(self, value: &Value) -> Option<Vec<Value>> {
        let (instant, wanted) = match (self, value) {
            (Self::Uri, _) => return strings::take_uri_apart(value),
            (Self::Months, Value::Duration(it)) if it.seconds.is_zero() => {
                return Some([it.months / 12, it.months % 12].map(|part| Value::Number(whole(part))).into());
            }
            (Self::Seconds, Value::Duration(it)) if it.months == 0 => {
                return Some(it.clock_parts().map(Value::Number).into());
            }
            (Self::DateTime, Value::Instant(instant)) => (instant, 0..6),
            (Self::Date, Value::Calendar(Calendar::Date, start)) => (start, 0..3),
            (Self::Time, Value::Calendar(Calendar::Time, start)) => (start, 3..6),
            _ => return None,
        };
        let Fields { year, month, day, clock, offset } = instant.fields();
        let [_, hour, minute, second] = Duration { months: 0, seconds: clock }.clock_parts();
        let numbers = [whole(year), whole(month), whole(day), hour, minute, second].map(Value::Number);
        Some([&numbers[wanted], &[Value::String(zone_text(offset).into())]].concat())
    }
}

fn within(calendar: Calendar, instant: &Instant) -> Value {
    Value::Calendar(calendar, calendar.start_of(instant))
}

fn duration(months: BigRational, seconds: BigRational) -> Option<Value> {
    Duration::new(round(&months).to_i64()?, as_decimal(seconds)).map(Value::Duration)
}

fn span(value: &Value) -> Option<&Duration> {
    if let Value::Duration(duration) = value { Some(duration) } else { None }
}

/// The starts of two values of one type.
fn starts<'a>(first: &'a Value, second: &'a Value) -> Option<[&'a Instant; 2]> {
    match (first, second) {
        (Value::Instant(first), Value::Instant(second)) => Some([first, second]),
        (Value::Calendar(ours, first), Value::Calendar(theirs, second)) if ours == theirs => Some([first, second]),
        _ => None,
    }
}

/// As for facets, a value with a time zone and one without are ordered only if they would be in every time zone.
pub(super) fn compare(first: &Value, second: &Value) -> Option<Ordering> {
    if let Some([first, second]) = starts(first, second) {
        let is_clear = first.offset.is_some() == second.offset.is_some()
            || (&first.seconds - &second.seconds).abs() > whole(i32::from(WIDEST_OFFSET) * 60);
        return is_clear.then(|| first.seconds.cmp(&second.seconds));
    }
    // XML Schema orders two durations if they end in the same order from each of these months.
    let (first, second) = (span(first)?, span(second)?);
    let orders = [(1696, 9), (1697, 2), (1903, 3), (1903, 7)].map(|(year, month)| {
        let start = Instant::at(days_to(year, month, 1), whole(0), None);
        let end = |by: &Duration| Some(add_months(&start, by.months.into())?.seconds + &by.seconds);
        Some(end(first)?.cmp(&end(second)?))
    });
    orders[0].filter(|_| orders.iter().all(|order| *order == orders[0]))
}

/// The first duration with the others added, or with a sign of −1 subtracted.
pub(super) fn sum(operands: &[Value], sign: i8) -> Option<Value> {
    let first = span(&operands[0])?;
    let add = |(months, seconds), next: &Value| {
        Some((months + whole(span(next)?.months) * whole(sign), seconds + &span(next)?.seconds * whole(sign)))
    };
    let (months, seconds) = operands[1..].iter().try_fold((whole(first.months), first.seconds.clone()), add)?;
    duration(months, seconds)
}

pub(super) fn multiply(operands: &[Value]) -> Option<Value> {
    let (span, factor) = (span(&operands[0])?, exact(&operands[1])?);
    duration(whole(span.months) * &factor, &span.seconds * factor)
}

pub(super) fn divide(operands: &[Value]) -> Option<Value> {
    let divisor = exact(&operands[1]).filter(|divisor| !divisor.is_zero())?;
    multiply(&[operands[0].clone(), Value::Number(divisor.recip())])
}

/// A day that the new month lacks becomes its last.
fn add_months(instant: &Instant, count: i128) -> Option<Instant> {
    let Fields { year, month, day, clock, offset } = instant.fields();
    let months = year * 12 + month - 1 + count;
    let (year, month) = (months.div_euclid(12), months.rem_euclid(12) + 1);
    (year.abs() < MOST_YEARS).then(|| Instant::at(days_to(year, month, day.min(days_in(year, month))), clock, offset))
}

/// A date or time, moved by a duration in the direction of the sign.
pub(super) fn shift(operands: &[Value], sign: i8) -> Option<Value> {
    let ([start, _], by) = (starts(&operands[0], &operands[0])?, span(&operands[1])?);
    let mut end = add_months(start, i128::from(by.months) * i128::from(sign))?;
    end.seconds += &by.seconds * whole(sign);
    match operands[0] {
        _ if end.seconds.abs() > whole(MOST_SECONDS) => None,
        Value::Calendar(calendar @ (Calendar::Date | Calendar::Time), _) => Some(within(calendar, &end)),
        Value::Instant(_) => Some(Value::Instant(end)),
        _ => None,
    }
}

/// A missing time zone counts as UTC.
pub(super) fn seconds_between(operands: &[Value]) -> Option<Value> {
    let [end, start] = starts(&operands[0], &operands[1])?;
    duration(whole(0), &end.seconds - &start.seconds)
}

/// The whole months from the second to the first.
pub(super) fn months_between(operands: &[Value]) -> Option<Value> {
    let [end, start] = starts(&operands[0], &operands[1])?;
    let (sign, early, late) = if start.seconds <= end.seconds { (1, start, end) } else { (-1, end, start) };
    let (from, to) = (early.fields(), Instant { seconds: late.seconds.clone(), offset: early.offset }.fields());
    let months = (to.year - from.year) * 12 + to.month - from.month;
    let is_short = add_months(early, months)?.seconds > late.seconds;
    duration(whole((months - i128::from(is_short)) * sign), whole(0))
}
