//! `xsd:duration` and its two ordered subtypes.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::number::{self, is_digits, parse_decimal, whole};
use super::time::DAY;
use crate::{Literal, vocabulary as v};

/// The two parts never have opposite signs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Duration {
    pub(crate) months: i64,
    pub(crate) seconds: BigRational,
}

impl Duration {
    /// None if the signs are opposite, or if no literal denotes it.
    pub(crate) fn new(months: i64, seconds: BigRational) -> Option<Self> {
        let is_mixed = months > 0 && seconds.is_negative() || months < 0 && seconds.is_positive();
        (!is_mixed && number::decimal_places(&seconds).is_some()).then_some(Self { months, seconds })
    }

    pub(super) fn parse(text: &str) -> Option<Self> {
        let (sign, text) = text.strip_prefix('-').map_or((1, text), |text| (-1, text));
        let text = text.strip_prefix('P').filter(|text| !text.is_empty() && !text.ends_with('T'))?;
        let (mut date, mut time) = text.split_once('T').unwrap_or((text, ""));
        let take = |text: &mut &str, unit: char| {
            let Some((digits, rest)) = text.split_once(unit) else { return Some(whole(0)) };
            *text = rest;
            let has_fraction = unit == 'S' && digits.split_once('.').is_some_and(|(a, b)| is_digits(a) && is_digits(b));
            parse_decimal(digits).filter(|_| is_digits(digits) || has_fraction)
        };
        let months = take(&mut date, 'Y')? * whole(12) + take(&mut date, 'M')?;
        let hours = take(&mut date, 'D')? * whole(24) + take(&mut time, 'H')?;
        let seconds = (hours * whole(60) + take(&mut time, 'M')?) * whole(60) + take(&mut time, 'S')?;
        Self::new(months.to_i64()? * sign, seconds * whole(sign)).filter(|_| date.is_empty() && time.is_empty())
    }

    /// Days, hours, minutes and seconds, each with the sign of the whole.
    pub(crate) fn clock_parts(&self) -> [BigRational; 4] {
        let count = |unit: i128, within: i128| (&self.seconds % whole(within) / whole(unit)).trunc();
        [(&self.seconds / whole(DAY)).trunc(), count(3600, DAY), count(60, 3600), &self.seconds % whole(60)]
    }

    pub(super) fn to_literal(&self) -> Literal {
        let part = |number: &BigRational, unit: &str| match number.is_zero() {
            true => String::new(),
            false => [&number::to_literal(&number.abs()).lexical, unit].concat(),
        };
        let [days, hours, minutes, seconds] = self.clock_parts();
        let date =
            [part(&whole(self.months / 12), "Y"), part(&whole(self.months % 12), "M"), part(&days, "D")].concat();
        let time = [part(&hours, "H"), part(&minutes, "M"), part(&seconds, "S")].concat();
        let sign = if self.months < 0 || self.seconds.is_negative() { "-" } else { "" };
        let text = match (date.is_empty(), time.is_empty()) {
            (true, true) => "PT0S".to_owned(),
            (_, true) => format!("{sign}P{date}"),
            _ => format!("{sign}P{date}T{time}"),
        };
        let datatype = match (self.months, self.seconds.is_zero()) {
            (0, _) => v::DAY_TIME_DURATION,
            (_, true) => v::YEAR_MONTH_DURATION,
            _ => v::DURATION,
        };
        Literal::typed(text, datatype)
    }
}
