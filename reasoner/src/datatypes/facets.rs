//! The value space of each datatype in the map, and the part of it that each facet selects.

use std::ops::Range;
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::intervals::{Intervals, Side};
use super::layer::Layer;
use super::number::{Precision, integer_bounds, whole};
use super::pattern::{self, PatternError};
use super::set::Region;
use super::strings::{Strings, TaggedStrings, Words, derived_type};
use super::time::{Instant, WIDEST_OFFSET};
use super::{Calendar, Connective, Duration, Value, ValueSet};
use crate::{Literal, Name, Reason, vocabulary as v};

const BOTH: Connective = |left, right| left && right;
const REALS: [Layer; 4] = [Layer::Integer, Layer::Decimal, Layer::Fraction, Layer::Irrational];

/// Datatypes that take the same facets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Number,
    Floating(Precision),
    Time,
    Calendar(Calendar),
    Months,
    Seconds,
    Binary,
    Text,
    PlainLiteral,
    WithoutFacets,
}

impl ValueSet {
    /// None outside the datatype map.
    pub(crate) fn of_datatype(datatype: Name) -> Option<Self> {
        if datatype == v::LITERAL { Some(Self::all()) } else { Self::restricted(datatype, &[]).ok() }
    }

    pub(crate) fn restricted(datatype: Name, facets: &[(Name, Literal)]) -> Result<Self, Reason> {
        // OWL 2 gives these no facets to get wrong, so a restriction that is not understood stays, as some set.
        let is_extra = v::is_extra_datatype(datatype);
        Self::selected(datatype, facets)
            .map_err(|reason| if is_extra { Reason::OpaqueDatatype(datatype) } else { reason })
    }

    fn selected(datatype: Name, facets: &[(Name, Literal)]) -> Result<Self, Reason> {
        let (family, mut region) = value_space(datatype).ok_or(Reason::OpaqueDatatype(datatype))?;
        for (facet, literal) in facets {
            let facet = *facet;
            let (bad, oversized) = (Reason::BadFacet { datatype, facet }, Reason::OversizedFacet { datatype, facet });
            let selected = match Value::of(literal) {
                Ok(value) => select(family, facet, &value),
                Err(Reason::OpaqueDatatype(_)) => return Err(bad),
                Err(reason) => return Err(reason),
            };
            let selected = selected.and_then(|selected| Ok(region.combine(&selected, BOTH)?));
            region = selected.map_err(|error| if error == PatternError::Oversized { oversized } else { bad })?;
        }
        Ok(Self::of_region(Arc::new(region)))
    }
}

fn in_layers(layers: &[Layer], keys: &Intervals) -> Region {
    let mut region = Region::constant(false);
    layers.iter().for_each(|&layer| region.layers[layer as usize] = keys.clone());
    region
}

/// The duration of no months is that of no seconds.
fn in_months(keys: &Intervals) -> Region {
    let mut region = in_layers(&[Layer::Months], keys);
    region.layers[Layer::Seconds as usize] = keys.combine(&between(Some(0), Some(0)), BOTH);
    region
}

fn zones_of(calendar: Calendar) -> [Layer; 2] {
    [false, true].map(|is_zoned| Layer::of_calendar(calendar, is_zoned))
}

fn in_any_text(strings: Strings) -> Region {
    Region { tagged: strings.clone().into(), uris: strings.clone(), strings, ..Region::constant(false) }
}

fn between(least: Option<i128>, greatest: Option<i128>) -> Intervals {
    let from = least.map_or(Intervals::ALL, |least| Intervals::above(whole(least), Side::Below));
    from.combine(&greatest.map_or(Intervals::ALL, |greatest| Intervals::below(whole(greatest), Side::Above)), BOTH)
}

fn value_space(datatype: Name) -> Option<(Family, Region)> {
    let layers = |family, layers: &[Layer]| (family, in_layers(layers, &Intervals::ALL));
    let (nothing, any) = (|| Region::constant(false), || Strings::constant(true));
    Some(match datatype {
        v::LITERAL => (Family::WithoutFacets, Region::constant(true)),
        v::REAL => layers(Family::Number, &REALS),
        v::RATIONAL => layers(Family::Number, &REALS[..3]),
        v::DECIMAL => layers(Family::Number, &REALS[..2]),
        v::FLOAT => layers(Family::Floating(Precision::Single), &[Layer::Float]),
        v::DOUBLE => layers(Family::Floating(Precision::Double), &[Layer::Double]),
        v::BOOLEAN => layers(Family::WithoutFacets, &[Layer::Boolean]),
        v::XML_LITERAL => layers(Family::WithoutFacets, &[Layer::Xml]),
        v::HEX_BINARY => layers(Family::Binary, &[Layer::Hex]),
        v::BASE64_BINARY => layers(Family::Binary, &[Layer::Base64]),
        v::DATE_TIME => layers(Family::Time, &[Layer::ZonedTime, Layer::LocalTime]),
        v::DATE_TIME_STAMP => layers(Family::Time, &[Layer::ZonedTime]),
        v::STRING => (Family::Text, Region { strings: any(), ..nothing() }),
        v::ANY_URI => (Family::Text, Region { uris: any(), ..nothing() }),
        v::LANG_STRING => (Family::PlainLiteral, Region { tagged: any().into(), ..nothing() }),
        v::PLAIN_LITERAL => (Family::PlainLiteral, Region { strings: any(), tagged: any().into(), ..nothing() }),
        v::DURATION => layers(Family::WithoutFacets, &[Layer::Seconds, Layer::Months, Layer::Mixed]),
        v::DAY_TIME_DURATION => layers(Family::Seconds, &[Layer::Seconds]),
        v::YEAR_MONTH_DURATION => (Family::Months, in_months(&Intervals::ALL)),
        _ if let Some(calendar) = Calendar::of(datatype) => layers(Family::Calendar(calendar), &zones_of(calendar)),
        _ => match integer_bounds(datatype) {
            Some((least, greatest)) => (Family::Number, in_layers(&[Layer::Integer], &between(least, greatest))),
            None => (Family::Text, Region { strings: derived_type(datatype)?.clone().into(), ..nothing() }),
        },
    })
}

/// A region whose part in the family's value spaces is what the facet selects.
fn select(family: Family, facet: Name, value: &Value) -> Result<Region, PatternError> {
    let is_text = matches!(family, Family::Text | Family::PlainLiteral);
    let region = match (facet, value) {
        (v::PATTERN, Value::String(regex)) if is_text => {
            Some(in_any_text(Words::from(pattern::compile(regex)?).into()))
        }
        (v::LANG_RANGE, Value::String(range)) if family == Family::PlainLiteral => {
            Some(Region { tagged: TaggedStrings::in_language_range(range)?, ..Region::constant(false) })
        }
        (_, Value::Number(length)) if is_text || family == Family::Binary => lengths(facet, length)?.map(|lengths| {
            let longest = (lengths.end < u64::MAX).then(|| (lengths.end - 1).into());
            let binaries = in_layers(&[Layer::Hex, Layer::Base64], &between(Some(lengths.start.into()), longest));
            if is_text { in_any_text(Strings::of_lengths(lengths)) } else { binaries }
        }),
        _ => Comparison::of(facet).and_then(|comparison| comparison.select(family, value)),
    };
    region.ok_or(PatternError::Malformed)
}

fn lengths(facet: Name, length: &BigRational) -> Result<Option<Range<u64>>, PatternError> {
    if !length.is_integer() || length.is_negative() {
        return Ok(None);
    }
    let length = length.to_i64().ok_or(PatternError::Oversized)? as u64;
    Ok(match facet {
        v::LENGTH => Some(length..length + 1),
        v::MIN_LENGTH => Some(length..u64::MAX),
        v::MAX_LENGTH => Some(0..length + 1),
        _ => None,
    })
}

#[derive(Clone, Copy)]
struct Comparison {
    is_minimum: bool,
    is_inclusive: bool,
}

impl Comparison {
    fn of(facet: Name) -> Option<Self> {
        let is_minimum = matches!(facet, v::MIN_INCLUSIVE | v::MIN_EXCLUSIVE);
        let is_inclusive = matches!(facet, v::MIN_INCLUSIVE | v::MAX_INCLUSIVE);
        (is_minimum || is_inclusive || facet == v::MAX_EXCLUSIVE).then_some(Self { is_minimum, is_inclusive })
    }

    fn side(self) -> Side {
        if self.is_minimum == self.is_inclusive { Side::Below } else { Side::Above }
    }

    fn keys(self, bound: BigRational) -> Intervals {
        if self.is_minimum { Intervals::above(bound, self.side()) } else { Intervals::below(bound, self.side()) }
    }

    fn select(self, family: Family, bound: &Value) -> Option<Region> {
        match (family, bound) {
            (Family::Number, Value::Number(bound)) => Some(in_layers(&REALS, &self.keys(bound.clone()))),
            (Family::Floating(wanted), &Value::Floating(precision, rank)) if wanted == precision => {
                Some(self.select_floating(precision, rank))
            }
            (Family::Time, Value::Instant(bound)) => {
                Some(self.select_instants([Layer::LocalTime, Layer::ZonedTime], bound))
            }
            (Family::Calendar(wanted), Value::Calendar(calendar, bound)) if wanted == *calendar => {
                Some(self.select_instants(zones_of(wanted), bound))
            }
            (Family::Seconds, Value::Duration(Duration { months: 0, seconds })) => {
                Some(in_layers(&[Layer::Seconds], &self.keys(seconds.clone())))
            }
            (Family::Months, Value::Duration(Duration { months, seconds })) if seconds.is_zero() => {
                Some(in_months(&self.keys(whole(*months))))
            }
            _ => None,
        }
    }

    /// The two zeros are different values that compare as equal, and NaN compares with nothing.
    fn select_floating(self, precision: Precision, rank: i64) -> Region {
        let rank = match (rank, self.side()) {
            _ if rank == precision.not_a_number() => return Region::constant(false),
            (-1 | 0, Side::Below) => -1,
            (-1 | 0, Side::Above) => 0,
            _ => rank,
        };
        let keys = self.keys(whole(rank)).combine(&between(None, Some(precision.infinity().into())), BOTH);
        in_layers(&[Layer::Float, Layer::Double], &keys)
    }

    /// An instant with a time zone and one without are ordered only if they would be in every time zone.
    fn select_instants(self, [local, zoned]: [Layer; 2], bound: &Instant) -> Region {
        let (alike, unlike) = if bound.offset.is_some() { (zoned, local) } else { (local, zoned) };
        let margin = i32::from(WIDEST_OFFSET) * if self.is_minimum { 60 } else { -60 };
        let mut region = in_layers(&[alike], &self.keys(bound.seconds.clone()));
        region.layers[unlike as usize] = Self { is_inclusive: false, ..self }.keys(&bound.seconds + whole(margin));
        region
    }
}
