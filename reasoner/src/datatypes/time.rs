//! `xsd:dateTime` values, on the proleptic Gregorian calendar of XML Schema 1.1, which has a year zero.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::number::{self, is_digits, parse_decimal, parse_integer, whole};

/// The furthest that a time zone lies from UTC, in minutes.
pub(crate) const WIDEST_OFFSET: i16 = 14 * 60;

pub(crate) const DAY: i128 = 24 * 60 * 60;
const EPOCH_YEAR: i128 = 2000;

/// OWL 2 counts one moment in two time zones as two values, though a facet cannot tell them apart.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Instant {
    /// From the start of the epoch's year: in UTC if there is an offset, and otherwise as written.
    pub(crate) seconds: BigRational,
    /// Minutes ahead of UTC.
    pub(crate) offset: Option<i16>,
}

impl Instant {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (date, time) = text.split_once('T')?;
        let (clock, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
        Some(Self::at(parse_date(date)?, parse_clock(clock)?, parse_zone(zone)?))
    }

    /// A time of day, in seconds, on a day counted from the epoch.
    pub(crate) fn at(day: i128, clock: BigRational, offset: Option<i16>) -> Self {
        Self { seconds: clock + whole(day * DAY - i128::from(offset.unwrap_or(0)) * 60), offset }
    }

    pub(crate) fn fields(&self) -> Fields {
        let local = &self.seconds + whole(i32::from(self.offset.unwrap_or(0)) * 60);
        let days = local.floor().to_i128().expect("years fit in 64 bits").div_euclid(DAY);
        let (year, month, day) = civil_date(days);
        Fields { year, month, day, clock: local - whole(days * DAY), offset: self.offset }
    }

    pub(super) fn lexical(&self) -> String {
        let Fields { year, month, day, clock, offset } = self.fields();
        let (fraction, zone) = (number::to_literal(&clock.fract()).lexical, zone_text(offset));
        let clock = clock.to_integer().to_u32().expect("a time of day is short");
        let date = format!("{}{:04}-{month:02}-{day:02}", if year < 0 { "-" } else { "" }, year.abs());
        format!("{date}T{:02}:{:02}:{:02}{}{zone}", clock / 3600, clock / 60 % 60, clock % 60, &fraction[1..])
    }
}

/// An instant as its own time zone has it.
pub(crate) struct Fields {
    pub(crate) year: i128,
    pub(crate) month: i128,
    pub(crate) day: i128,
    /// Seconds from midnight.
    pub(crate) clock: BigRational,
    pub(crate) offset: Option<i16>,
}

/// The year, month and day of a day counted from the epoch.
pub(super) fn civil_date(mut days: i128) -> (i128, i128, i128) {
    // 400 years have 146,097 days, so this is never too early, and at most two years late.
    let mut year = EPOCH_YEAR + (days * 400).div_euclid(146_097) + 1;
    while days_before(year) > days {
        year -= 1;
    }
    days -= days_before(year);
    let mut month = 1;
    while days >= days_in(year, month) {
        days -= days_in(year, month);
        month += 1;
    }
    (year, month, days + 1)
}

/// Days from the epoch.
pub(crate) fn days_to(year: i128, month: i128, day: i128) -> i128 {
    days_before(year) + (1..month).map(|earlier| days_in(year, earlier)).sum::<i128>() + day - 1
}

pub(crate) fn zone_text(offset: Option<i16>) -> String {
    match offset {
        None => String::new(),
        Some(0) => "Z".to_owned(),
        Some(ahead) => format!("{}{:02}:{:02}", if ahead < 0 { '-' } else { '+' }, ahead.abs() / 60, ahead.abs() % 60),
    }
}

/// The outer none is for a malformed text, and the inner for an empty one.
pub(crate) fn parse_zone(zone: &str) -> Option<Option<i16>> {
    match zone {
        "" => Some(None),
        "Z" => Some(Some(0)),
        _ => parse_offset(zone).map(Some),
    }
}

fn two_digits(text: &str) -> Option<i128> {
    (text.len() == 2 && is_digits(text)).then(|| text.parse().ok())?
}

fn parse_offset(zone: &str) -> Option<i16> {
    let (hours, minutes) = zone.strip_prefix(['+', '-'])?.split_once(':')?;
    let size = (two_digits(hours)? * 60 + two_digits(minutes).filter(|&minutes| minutes < 60)?) as i16;
    (size <= WIDEST_OFFSET).then_some(if zone.starts_with('-') { -size } else { size })
}

/// Seconds from midnight.
fn parse_clock(clock: &str) -> Option<BigRational> {
    let (hours, rest) = clock.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':')?;
    let (hours, minutes) = (two_digits(hours)?, two_digits(minutes)?);
    let is_well_formed = minutes < 60 && two_digits(seconds.split('.').next()?)? < 60 && !seconds.ends_with('.');
    let total = parse_decimal(seconds)? + whole(hours * 3600 + minutes * 60);
    (is_well_formed && total <= whole(DAY)).then_some(total)
}

/// Days from the epoch.
fn parse_date(date: &str) -> Option<i128> {
    let mut fields = date.rsplitn(3, '-');
    let (day, month, year) = (two_digits(fields.next()?)?, two_digits(fields.next()?)?, fields.next()?);
    let digits = year.strip_prefix('-').unwrap_or(year);
    let is_padded_to_four = is_digits(digits) && (digits.len() == 4 || digits.len() > 4 && !digits.starts_with('0'));
    let year = i128::from(parse_integer(year)?.to_i64()?);
    (is_padded_to_four && (1..=12).contains(&month) && (1..=days_in(year, month)).contains(&day))
        .then(|| days_to(year, month, day))
}

fn days_before(year: i128) -> i128 {
    let years = year - EPOCH_YEAR;
    let multiples_of = |period: i128| (years + period - 1).div_euclid(period);
    365 * years + multiples_of(4) - multiples_of(100) + multiples_of(400)
}

pub(crate) fn days_in(year: i128, month: i128) -> i128 {
    match month {
        2 => days_before(year + 1) - days_before(year) - 365 + 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}
