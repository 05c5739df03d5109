//! The table of built-ins (SWRL, section 8), and how one is run. Arguments of the wrong type make an atom false.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::dates::{self, Composite};
use super::{numbers, strings};
use crate::datatypes::{Value, ValueSet};
use crate::{Interrupt, Name, vocabulary as v};

pub const BUILT_IN_NAMESPACE: &str = "http://www.w3.org/2003/11/swrlb#";

/// The local names of the built-ins that are known.
pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    TABLE.iter().map(|(name, ..)| *name)
}

#[derive(Clone, Copy)]
enum Behaviour {
    /// The two arguments stand in one of these orders.
    Order(&'static [Ordering]),
    /// Either argument gives the other.
    Mutual(fn(&Value) -> Option<Value>),
    Test(fn(&[Value]) -> Option<bool>),
    /// The first argument is the result for the others.
    Function(fn(&[Value]) -> Option<Value>),
    /// The first argument is any of the results.
    Choice(fn(&[Value]) -> Option<Vec<Value>>),
    /// The first argument is made of the others, and can be taken apart.
    Parts(Composite),
    Power,
}

use Behaviour::{Choice, Function, Mutual, Order, Parts, Power, Test};

const ANY: usize = usize::MAX;

/// Each with its least and greatest number of arguments.
const TABLE: &[(&str, usize, usize, Behaviour)] = &[
    ("equal", 2, 2, Mutual(|value| Some(value.clone()))),
    ("notEqual", 2, 2, Test(|it| Some(!are_equal(&it[0], &it[1])))),
    ("lessThan", 2, 2, Order(&[Less])),
    ("lessThanOrEqual", 2, 2, Order(&[Less, Equal])),
    ("greaterThan", 2, 2, Order(&[Greater])),
    ("greaterThanOrEqual", 2, 2, Order(&[Greater, Equal])),
    ("add", 2, ANY, Function(|it| numbers::fold(it, |a, b| Some(a + b), |a, b| a + b))),
    ("subtract", 3, 3, Function(|it| numbers::fold(it, |a, b| Some(a - b), |a, b| a - b))),
    ("multiply", 2, ANY, Function(|it| numbers::fold(it, |a, b| Some(a * b), |a, b| a * b))),
    ("divide", 3, 3, Function(numbers::divide)),
    ("integerDivide", 3, 3, Function(numbers::integer_divide)),
    ("mod", 3, 3, Function(numbers::remainder)),
    ("pow", 3, 3, Power),
    ("unaryPlus", 2, 2, Function(|it| numbers::map(&it[0], Clone::clone, |x| x))),
    ("unaryMinus", 2, 2, Function(|it| numbers::map(&it[0], |x| -x, |x| -x))),
    ("abs", 2, 2, Function(|it| numbers::map(&it[0], num_traits::Signed::abs, f64::abs))),
    ("ceiling", 2, 2, Function(|it| numbers::map(&it[0], |x| x.ceil(), f64::ceil))),
    ("floor", 2, 2, Function(|it| numbers::map(&it[0], |x| x.floor(), f64::floor))),
    ("round", 2, 2, Function(|it| numbers::map(&it[0], numbers::round, numbers::round_floating))),
    ("roundHalfToEven", 2, 3, Function(numbers::round_half_to_even)),
    ("sin", 2, 2, Function(|it| numbers::of_double(&it[0], f64::sin))),
    ("cos", 2, 2, Function(|it| numbers::of_double(&it[0], f64::cos))),
    ("tan", 2, 2, Function(|it| numbers::of_double(&it[0], f64::tan))),
    ("booleanNot", 2, 2, Mutual(|it| if let Value::Boolean(it) = it { Some(Value::Boolean(!it)) } else { None })),
    ("stringEqualIgnoreCase", 2, 2, Test(|it| strings::test(it, |a, b| a.to_lowercase() == b.to_lowercase()))),
    ("stringConcat", 2, ANY, Function(strings::concatenate)),
    ("substring", 3, 4, Function(strings::substring)),
    ("stringLength", 2, 2, Function(strings::length)),
    ("normalizeSpace", 2, 2, Function(|it| strings::map(it, strings::normalise_space))),
    ("upperCase", 2, 2, Function(|it| strings::map(it, |[text]| text.to_uppercase()))),
    ("lowerCase", 2, 2, Function(|it| strings::map(it, |[text]| text.to_lowercase()))),
    ("translate", 4, 4, Function(|it| strings::map(it, strings::translate))),
    ("contains", 2, 2, Test(|it| strings::test(it, |a, b| a.contains(b)))),
    ("containsIgnoreCase", 2, 2, Test(|it| strings::test(it, |a, b| a.to_lowercase().contains(&b.to_lowercase())))),
    ("startsWith", 2, 2, Test(|it| strings::test(it, |a, b| a.starts_with(b)))),
    ("endsWith", 2, 2, Test(|it| strings::test(it, |a, b| a.ends_with(b)))),
    ("substringBefore", 3, 3, Function(|it| strings::map(it, |[a, b]| a.split_once(b).unwrap_or_default().0.into()))),
    ("substringAfter", 3, 3, Function(|it| strings::map(it, |[a, b]| a.split_once(b).unwrap_or_default().1.into()))),
    ("matches", 2, 3, Test(strings::matches)),
    ("replace", 4, 5, Function(strings::replace)),
    ("tokenize", 3, 4, Choice(strings::tokenize)),
    ("yearMonthDuration", 3, 3, Parts(Composite::Months)),
    ("dayTimeDuration", 5, 5, Parts(Composite::Seconds)),
    ("dateTime", 7, 8, Parts(Composite::DateTime)),
    ("date", 4, 5, Parts(Composite::Date)),
    ("time", 4, 5, Parts(Composite::Time)),
    ("addYearMonthDurations", 2, ANY, Function(|it| dates::sum(it, 1))),
    ("subtractYearMonthDurations", 3, 3, Function(|it| dates::sum(it, -1))),
    ("multiplyYearMonthDuration", 3, 3, Function(dates::multiply)),
    ("divideYearMonthDuration", 3, 3, Function(dates::divide)),
    ("divideYearMonthDurations", 3, 3, Function(dates::divide)),
    ("addDayTimeDurations", 2, ANY, Function(|it| dates::sum(it, 1))),
    ("subtractDayTimeDurations", 3, 3, Function(|it| dates::sum(it, -1))),
    ("multiplyDayTimeDuration", 3, 3, Function(dates::multiply)),
    ("multiplyDayTimeDurations", 3, 3, Function(dates::multiply)),
    ("divideDayTimeDuration", 3, 3, Function(dates::divide)),
    ("subtractDates", 3, 3, Function(dates::seconds_between)),
    ("subtractTimes", 3, 3, Function(dates::seconds_between)),
    ("addYearMonthDurationToDateTime", 3, 3, Function(|it| dates::shift(it, 1))),
    ("addDayTimeDurationToDateTime", 3, 3, Function(|it| dates::shift(it, 1))),
    ("subtractYearMonthDurationFromDateTime", 3, 3, Function(|it| dates::shift(it, -1))),
    ("subtractDayTimeDurationFromDateTime", 3, 3, Function(|it| dates::shift(it, -1))),
    ("addYearMonthDurationToDate", 3, 3, Function(|it| dates::shift(it, 1))),
    ("addDayTimeDurationToDate", 3, 3, Function(|it| dates::shift(it, 1))),
    ("subtractYearMonthDurationFromDate", 3, 3, Function(|it| dates::shift(it, -1))),
    ("subtractDayTimeDurationFromDate", 3, 3, Function(|it| dates::shift(it, -1))),
    ("addDayTimeDurationToTime", 3, 3, Function(|it| dates::shift(it, 1))),
    ("subtractDayTimeDurationFromTime", 3, 3, Function(|it| dates::shift(it, -1))),
    ("subtractDateTimesYieldingYearMonthDuration", 3, 3, Function(dates::months_between)),
    ("subtractDateTimesYieldingDayTimeDuration", 3, 3, Function(dates::seconds_between)),
    ("resolveURI", 3, 3, Function(strings::resolve_uri)),
    ("anyURI", 7, 7, Parts(Composite::Uri)),
];

/// By its position in the table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BuiltIn(usize);

impl BuiltIn {
    pub(super) fn named(iri: &str) -> Option<Self> {
        let local = iri.strip_prefix(BUILT_IN_NAMESPACE)?;
        built_in_names().position(|name| name == local).map(Self)
    }

    pub(super) fn takes(self, count: usize) -> bool {
        (TABLE[self.0].1..=TABLE[self.0].2).contains(&count)
    }

    /// Whether these arguments suffice to find the others.
    pub(super) fn can_run(self, is_given: &[bool]) -> bool {
        let (first, rest) = (is_given[0], !is_given[1..].contains(&false));
        match TABLE[self.0].3 {
            Order(_) | Test(_) => first && rest,
            Function(_) | Choice(_) | Power => rest,
            Mutual(_) | Parts(_) => first || rest,
        }
    }

    /// Every way to fill in the missing arguments that makes the atom true. Fails on a value too large to keep.
    pub(crate) fn solve(self, arguments: &[Option<&Value>]) -> Result<Vec<Vec<Value>>, Interrupt> {
        let rest: Option<Vec<Value>> = arguments[1..].iter().map(|argument| argument.cloned()).collect();
        let joined = |first: Value, rest: &[Value]| [&[first], rest].concat();
        let mut rows: Vec<Vec<Value>> = match (TABLE[self.0].3, arguments[0], rest.as_deref()) {
            (Order(orders), Some(first), Some(rest)) => {
                let holds = compare(first, &rest[0]).is_some_and(|order| orders.contains(&order));
                return Ok(Vec::from_iter(holds.then(|| joined(first.clone(), rest))));
            }
            (Test(test), Some(first), Some(rest)) => {
                return Ok(Vec::from_iter(Some(joined(first.clone(), rest)).filter(|row| test(row) == Some(true))));
            }
            (Mutual(other), _, Some(rest)) => Vec::from_iter(other(&rest[0]).map(|it| joined(it, rest))),
            (Mutual(other), Some(first), _) => Vec::from_iter(other(first).map(|it| vec![first.clone(), it])),
            (Function(result), _, Some(rest)) => Vec::from_iter(result(rest).map(|it| joined(it, rest))),
            (Power, _, Some(rest)) => Vec::from_iter(numbers::power(rest)?.map(|it| joined(it, rest))),
            (Choice(results), _, Some(rest)) => {
                results(rest).into_iter().flatten().map(|it| joined(it, rest)).collect()
            }
            // Fourteen months are a duration too, though it is taken apart as a year and two.
            (Parts(kind), first, Some(rest)) if first.is_none() || !kind.has_zone() => {
                Vec::from_iter(kind.assemble(rest).map(|it| joined(it, rest)))
            }
            (Parts(kind), Some(first), _) => {
                Vec::from_iter(kind.take_apart(first).map(|parts| joined(first.clone(), &parts[..arguments.len() - 1])))
            }
            _ => Vec::new(),
        };
        rows.retain(|row| row.iter().zip(arguments).all(|(found, given)| given.is_none_or(|it| are_equal(found, it))));
        for (found, given) in rows.iter_mut().flat_map(|row| row.iter_mut().zip(arguments)) {
            given.iter().for_each(|given| found.clone_from(given));
        }
        let is_oversized = rows.iter().any(|row| numbers::is_oversized(&row[0]) || strings::is_oversized(&row[0]));
        if is_oversized && arguments[0].is_none() { Err(Interrupt::Memory) } else { Ok(rows) }
    }

    /// Whether this is a comparison that holds of every member of the set, which stands on one side of `other`.
    pub(crate) fn holds_throughout(self, set: &ValueSet, other: &Value, is_set_first: bool) -> bool {
        let (Order(orders), Some(sample)) = (TABLE[self.0].3, set.values(1).pop()) else { return false };
        let facet: Name = match (orders.contains(&Greater) == is_set_first, orders.contains(&Equal)) {
            (true, true) => v::MIN_INCLUSIVE,
            (true, false) => v::MIN_EXCLUSIVE,
            (false, true) => v::MAX_INCLUSIVE,
            (false, false) => v::MAX_EXCLUSIVE,
        };
        let bound = numbers::promoted(other, &sample).to_literal();
        let datatype = if matches!(sample, Value::Number(_)) { v::REAL } else { bound.datatype };
        let allowed = ValueSet::restricted(datatype, &[(facet, bound)]);
        allowed.is_ok_and(|allowed| set.intersection(&allowed.complement()).is_empty())
    }
}

fn are_equal(first: &Value, second: &Value) -> bool {
    compare(first, second).map_or_else(|| first == second && numbers::double(first).is_none(), Ordering::is_eq)
}

fn compare(first: &Value, second: &Value) -> Option<Ordering> {
    match (first, second) {
        (Value::String(a) | Value::Uri(a), Value::String(b) | Value::Uri(b)) => Some(a.cmp(b)),
        (Value::Tagged(a, ours), Value::Tagged(b, theirs)) if ours == theirs => Some(a.cmp(b)),
        (Value::Boolean(a), Value::Boolean(b)) => Some(a.cmp(b)),
        _ => numbers::compare(first, second).or_else(|| dates::compare(first, second)),
    }
}
