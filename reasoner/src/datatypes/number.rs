//! The lexical forms of numbers, and the order of floating-point values.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::{Literal, Name, vocabulary as v};

/// The least and greatest member of an integer type, where it has them.
pub(super) fn integer_bounds(datatype: Name) -> Option<(Option<i128>, Option<i128>)> {
    let signed = |bits: u32| (Some(-(1 << (bits - 1))), Some((1 << (bits - 1)) - 1));
    let unsigned = |bits: u32| (Some(0), Some((1 << bits) - 1));
    Some(match datatype {
        v::INTEGER => (None, None),
        v::NON_NEGATIVE_INTEGER => (Some(0), None),
        v::POSITIVE_INTEGER => (Some(1), None),
        v::NON_POSITIVE_INTEGER => (None, Some(0)),
        v::NEGATIVE_INTEGER => (None, Some(-1)),
        v::LONG => signed(64),
        v::INT => signed(32),
        v::SHORT => signed(16),
        v::BYTE => signed(8),
        v::UNSIGNED_LONG => unsigned(64),
        v::UNSIGNED_INT => unsigned(32),
        v::UNSIGNED_SHORT => unsigned(16),
        v::UNSIGNED_BYTE => unsigned(8),
        _ => return None,
    })
}

pub(crate) fn whole(number: impl Into<BigInt>) -> BigRational {
    BigRational::from_integer(number.into())
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn parse_integer(text: &str) -> Option<BigInt> {
    is_digits(text.strip_prefix(['+', '-']).unwrap_or(text)).then(|| text.parse().ok())?
}

pub(crate) fn parse_decimal(text: &str) -> Option<BigRational> {
    let (integer, fraction) = text.split_once('.').unwrap_or((text, ""));
    if !fraction.is_empty() && !is_digits(fraction) {
        return None;
    }
    let scale = BigInt::from(10).pow(fraction.len().try_into().ok()?);
    Some(BigRational::new(parse_integer(&format!("{integer}{fraction}"))?, scale))
}

pub(super) fn parse_rational(text: &str) -> Option<BigRational> {
    let (numerator, denominator) = text.split_once('/').filter(|(_, denominator)| is_digits(denominator))?;
    Some(BigRational::new(parse_integer(numerator)?, parse_integer(denominator).filter(|number| !number.is_zero())?))
}

/// How many digits follow the decimal point, if they end.
pub(crate) fn decimal_places(number: &BigRational) -> Option<usize> {
    let twos = number.denom().trailing_zeros()?;
    let (mut rest, mut fives) = (number.denom() >> twos, 0);
    while (&rest % 5u8).is_zero() {
        rest /= 5u8;
        fives += 1;
    }
    rest.is_one().then_some(fives.max(twos as usize))
}

pub(super) fn to_literal(number: &BigRational) -> Literal {
    match decimal_places(number) {
        Some(0) => Literal::typed(number.to_string(), v::INTEGER),
        Some(places) => {
            let digits = (number.abs() * BigInt::from(10).pow(places as u32)).to_string();
            let mut text = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
            text.insert(text.len() - places, '.');
            Literal::typed(if number.is_negative() { format!("-{text}") } else { text }, v::DECIMAL)
        }
        None => Literal::typed(number.to_string(), v::RATIONAL),
    }
}

/// The values of each precision are numbered by consecutive *ranks*: −∞ up to −0 (rank −1), +0 (rank 0) up to +∞,
/// and then NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Precision {
    Single,
    Double,
}

impl Precision {
    pub(super) fn infinity(self) -> i64 {
        match self {
            Self::Single => f32::INFINITY.to_bits().into(),
            Self::Double => f64::INFINITY.to_bits() as i64,
        }
    }

    pub(super) fn not_a_number(self) -> i64 {
        self.infinity() + 1
    }

    pub(super) fn parse(self, text: &str) -> Option<i64> {
        let magnitude = match text.strip_prefix(['+', '-']).unwrap_or(text) {
            _ if text == "NaN" => self.not_a_number(),
            "INF" => self.infinity(),
            digits if !digits.starts_with(|first: char| first.is_ascii_digit() || first == '.') => return None,
            digits if self == Self::Single => digits.parse::<f32>().ok()?.to_bits().into(),
            digits => digits.parse::<f64>().ok()?.to_bits() as i64,
        };
        Some(if text.starts_with('-') { !magnitude } else { magnitude })
    }

    /// The rank of the nearest value.
    pub(crate) fn rank(self, number: f64) -> i64 {
        let magnitude = match self {
            _ if number.is_nan() => return self.not_a_number(),
            Self::Single => (number.abs() as f32).to_bits().into(),
            Self::Double => number.abs().to_bits() as i64,
        };
        if number.is_sign_negative() { !magnitude } else { magnitude }
    }

    pub(crate) fn number(self, rank: i64) -> f64 {
        let (sign, magnitude) = if rank < 0 { (-1.0, !rank) } else { (1.0, rank) };
        sign * if self == Self::Single {
            f32::from_bits(magnitude as u32).into()
        } else {
            f64::from_bits(magnitude as u64)
        }
    }

    pub(super) fn to_literal(self, rank: i64) -> Literal {
        let (sign, magnitude) = if rank < 0 { ("-", !rank) } else { ("", rank) };
        let text = match self {
            _ if magnitude == self.not_a_number() => "NaN".to_owned(),
            _ if magnitude == self.infinity() => format!("{sign}INF"),
            Self::Single => format!("{sign}{:?}", f32::from_bits(magnitude as u32)),
            Self::Double => format!("{sign}{:?}", f64::from_bits(magnitude as u64)),
        };
        Literal::typed(text, if self == Self::Single { v::FLOAT } else { v::DOUBLE })
    }
}
