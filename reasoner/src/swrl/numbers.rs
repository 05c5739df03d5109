//! Arithmetic as in XPath: exact on decimals and rationals, and in floating point as soon as one operand is.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use crate::Interrupt;
use crate::datatypes::Value;
use crate::datatypes::number::{Precision, decimal_places, whole};

/// Written out as a decimal, a result then stays within the length of a literal.
const MOST_BITS: u64 = 4000;
/// Of a quotient whose digits do not end. It stays a decimal, so that it fits the range `xsd:decimal`.
const QUOTIENT_PLACES: i32 = 18;

pub(super) fn is_oversized(value: &Value) -> bool {
    let number = match value {
        Value::Number(number) => number,
        Value::Duration(duration) => &duration.seconds,
        _ => return false,
    };
    number.numer().bits().max(number.denom().bits()) > MOST_BITS
}

pub(super) fn double(value: &Value) -> Option<f64> {
    match value {
        Value::Number(number) => number.to_f64(),
        Value::Floating(precision, rank) => Some(precision.number(*rank)),
        _ => None,
    }
}

/// A floating-point number counts as the decimal that it is written as.
pub(super) fn exact(value: &Value) -> Option<BigRational> {
    match value {
        Value::Number(number) => Some(number.clone()),
        Value::Floating(Precision::Single, _) => decimal(&(double(value)? as f32).to_string()),
        _ => decimal(&double(value)?.to_string()),
    }
}

fn decimal(text: &str) -> Option<BigRational> {
    crate::datatypes::number::parse_decimal(text)
}

fn precision(value: &Value) -> Option<Precision> {
    if let Value::Floating(precision, _) = value { Some(*precision) } else { None }
}

fn floating(precision: Precision, number: f64) -> Value {
    Value::Floating(precision, precision.rank(number))
}

/// The value in the type that it shares with `other`.
pub(super) fn promoted(value: &Value, other: &Value) -> Value {
    match (precision(value).max(precision(other)), double(value)) {
        (Some(precision), Some(number)) => floating(precision, number),
        _ => value.clone(),
    }
}

pub(super) fn compare(first: &Value, second: &Value) -> Option<Ordering> {
    match (first, second) {
        (Value::Number(first), Value::Number(second)) => Some(first.cmp(second)),
        _ => double(&promoted(first, second))?.partial_cmp(&double(&promoted(second, first))?),
    }
}

pub(super) fn fold(
    operands: &[Value],
    exact: fn(&BigRational, &BigRational) -> Option<BigRational>,
    inexact: fn(f64, f64) -> f64,
) -> Option<Value> {
    let (first, rest) = operands.split_first().filter(|(first, _)| double(first).is_some())?;
    rest.iter().try_fold(first.clone(), |so_far, next| match (&so_far, next) {
        (Value::Number(so_far), Value::Number(next)) => exact(so_far, next).map(Value::Number),
        _ => {
            let (left, right) = (promoted(&so_far, next), promoted(next, &so_far));
            Some(floating(precision(&left)?, inexact(double(&left)?, double(&right)?)))
        }
    })
}

pub(super) fn map(operand: &Value, exact: fn(&BigRational) -> BigRational, inexact: fn(f64) -> f64) -> Option<Value> {
    match operand {
        Value::Number(number) => Some(Value::Number(exact(number))),
        _ => Some(floating(precision(operand)?, inexact(double(operand)?))),
    }
}

pub(super) fn of_double(operand: &Value, function: fn(f64) -> f64) -> Option<Value> {
    Some(floating(Precision::Double, function(double(operand)?)))
}

/// The number itself if its digits end, and otherwise a decimal close to it.
pub(super) fn as_decimal(number: BigRational) -> BigRational {
    if decimal_places(&number).is_some() { number } else { to_even(&number, QUOTIENT_PLACES) }
}

pub(super) fn divide(operands: &[Value]) -> Option<Value> {
    fold(operands, |a, b| (!b.is_zero()).then(|| as_decimal(a / b)), |a, b| a / b)
}

pub(super) fn integer_divide(operands: &[Value]) -> Option<Value> {
    let quotient = fold(operands, |a, b| (!b.is_zero()).then(|| a / b), |a, b| a / b)?;
    Some(Value::Number(exact(&quotient)?.trunc()))
}

pub(super) fn remainder(operands: &[Value]) -> Option<Value> {
    fold(operands, |a, b| (!b.is_zero()).then(|| a % b), |a, b| a % b)
}

pub(super) fn power(operands: &[Value]) -> Result<Option<Value>, Interrupt> {
    if let [Value::Number(base), Value::Number(exponent)] = operands
        && exponent.is_integer()
    {
        let bits = base.numer().bits().max(base.denom().bits()) - 1;
        let exponent = exponent.to_i32().filter(|it| bits * u64::from(it.unsigned_abs()) <= MOST_BITS);
        let exponent = exponent.ok_or(Interrupt::Memory)?;
        return Ok((exponent >= 0 || !base.is_zero()).then(|| Value::Number(as_decimal(base.pow(exponent)))));
    }
    let precision = operands.iter().filter_map(precision).max().unwrap_or(Precision::Double);
    Ok(double(&operands[0]).zip(double(&operands[1])).map(|(base, exponent)| floating(precision, base.powf(exponent))))
}

/// A half goes up.
pub(super) fn round(number: &BigRational) -> BigRational {
    (number + whole(1) / whole(2)).floor()
}

pub(super) fn round_floating(number: f64) -> f64 {
    (if number - number.floor() >= 0.5 { number.ceil() } else { number.floor() }).copysign(number)
}

pub(super) fn round_half_to_even(operands: &[Value]) -> Option<Value> {
    let places = operands.get(1).map_or(Some(whole(0)), exact).filter(BigRational::is_integer)?;
    let places = places.to_i32()?.clamp(-(MOST_BITS as i32), MOST_BITS as i32);
    let Some(number) = exact(&operands[0]) else { return double(&operands[0]).map(|_| operands[0].clone()) };
    Some(promoted(&Value::Number(to_even(&number, places)), &operands[0]))
}

fn to_even(number: &BigRational, places: i32) -> BigRational {
    let scale = whole(10).pow(places);
    let scaled = number * &scale;
    let rounded = round(&scaled);
    let is_odd_tie = (&rounded - scaled) * whole(2) == whole(1) && !(rounded.to_integer() % BigInt::from(2)).is_zero();
    (rounded - whole(u8::from(is_odd_tie))) / scale
}
