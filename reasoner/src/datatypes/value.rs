//! Data values, and the literals that denote them.

use data_encoding::{BASE64, HEXUPPER_PERMISSIVE};
use num_bigint::BigInt;
use num_rational::BigRational;

use super::number::{self, Precision};
use super::time::Instant;
use super::{Calendar, Duration, automaton, strings, xml};
use crate::{Literal, Name, Reason, vocabulary as v};

/// Exact arithmetic takes time quadratic in the number of digits.
const LONGEST_NUMERAL: usize = 10_000;

/// Two are equal exactly when they are the same data value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Value {
    Number(BigRational),
    /// By its rank.
    Floating(Precision, i64),
    Boolean(bool),
    String(Box<str>),
    /// Text, and its language tag in lower case.
    Tagged(Box<str>, Box<str>),
    Uri(Box<str>),
    Hex(Box<[u8]>),
    Base64(Box<[u8]>),
    Instant(Instant),
    /// By its start.
    Calendar(Calendar, Instant),
    Duration(Duration),
    Xml(Box<str>),
    /// An irrational number above this one, and nearer to it than any other that the ontology mentions.
    Irrational(BigRational),
    /// One of the values that lie in no datatype of the map.
    Foreign(u64),
}

impl Value {
    pub(crate) fn of(literal: &Literal) -> Result<Self, Reason> {
        let text = &*literal.lexical;
        let trimmed = text.trim_ascii();
        if trimmed.len() > LONGEST_NUMERAL && is_exact_quantity(literal.datatype) {
            return Err(Reason::OversizedLiteral(literal.datatype));
        }
        let floating = |precision: Precision| precision.parse(trimmed).map(|rank| Self::Floating(precision, rank));
        let value = match literal.datatype {
            _ if literal.language.is_some() => literal.language.as_deref().and_then(|tag| Self::plain(text, tag)),
            v::STRING => Self::plain(text, ""),
            v::PLAIN_LITERAL => {
                let (text, tag) = text.rsplit_once('@').unwrap_or((text, ""));
                Self::plain(text, tag)
            }
            v::REAL | v::LANG_STRING => None,
            v::RATIONAL => number::parse_rational(trimmed).map(Self::Number),
            v::DECIMAL => number::parse_decimal(trimmed).map(Self::Number),
            v::FLOAT => floating(Precision::Single),
            v::DOUBLE => floating(Precision::Double),
            v::BOOLEAN => match trimmed {
                "true" | "1" => Some(Self::Boolean(true)),
                "false" | "0" => Some(Self::Boolean(false)),
                _ => None,
            },
            v::ANY_URI => automaton::is_text(trimmed).then(|| Self::Uri(trimmed.into())),
            v::HEX_BINARY => HEXUPPER_PERMISSIVE.decode(trimmed.as_bytes()).ok().map(|bytes| Self::Hex(bytes.into())),
            v::BASE64_BINARY => {
                let digits: String = text.split_ascii_whitespace().collect();
                let bytes = BASE64.decode(digits.as_bytes()).ok();
                bytes.filter(|bytes| BASE64.encode(bytes) == digits).map(|bytes| Self::Base64(bytes.into()))
            }
            v::DATE_TIME => Instant::parse(trimmed).map(Self::Instant),
            v::DATE_TIME_STAMP => Instant::parse(trimmed).filter(|time| time.offset.is_some()).map(Self::Instant),
            v::XML_LITERAL => xml::canonical(text).map(|content| Self::Xml(content.into())),
            // OWL 2 allows any text with these types, so a malformed one stays, as some value.
            datatype if v::is_extra_datatype(datatype) => {
                return Self::of_extra(trimmed, datatype).ok_or(Reason::OpaqueDatatype(datatype));
            }
            datatype => {
                if let Some((least, greatest)) = number::integer_bounds(datatype) {
                    let fits = |number: &BigInt| {
                        least.is_none_or(|least| *number >= least.into())
                            && greatest.is_none_or(|greatest| *number <= greatest.into())
                    };
                    number::parse_integer(trimmed).filter(fits).map(|number| Self::Number(number.into()))
                } else {
                    let words = strings::derived_type(datatype).ok_or(Reason::OpaqueDatatype(datatype))?;
                    Self::plain(text, "").filter(|_| words.contains(text))
                }
            }
        };
        value.ok_or_else(|| Reason::MalformedLiteral(literal.clone()))
    }

    fn of_extra(text: &str, datatype: Name) -> Option<Self> {
        if let Some(calendar) = Calendar::of(datatype) {
            return calendar.parse(text).map(|start| Self::Calendar(calendar, start));
        }
        let fits = match datatype {
            v::YEAR_MONTH_DURATION => !text.contains(['D', 'T']),
            v::DAY_TIME_DURATION => !text.split('T').next()?.contains(['Y', 'M']),
            _ => true,
        };
        Duration::parse(text).filter(|_| fits).map(Self::Duration)
    }

    fn plain(text: &str, tag: &str) -> Option<Self> {
        if !automaton::is_text(text) {
            None
        } else if tag.is_empty() {
            Some(Self::String(text.into()))
        } else {
            let tag = tag.to_ascii_lowercase();
            strings::all_tags().contains(&tag).then(|| Self::Tagged(text.into(), tag.into()))
        }
    }

    /// No literal denotes an irrational or a foreign value; those get a description, typed `owl:real` or `rdfs:Literal`.
    pub(crate) fn to_literal(&self) -> Literal {
        match self {
            Self::Number(number) => number::to_literal(number),
            Self::Floating(precision, rank) => precision.to_literal(*rank),
            Self::Boolean(truth) => Literal::typed(truth.to_string(), v::BOOLEAN),
            Self::String(text) => Literal::typed(text.clone(), v::STRING),
            Self::Tagged(text, tag) => Literal::tagged(text.clone(), tag.clone()),
            Self::Uri(text) => Literal::typed(text.clone(), v::ANY_URI),
            Self::Hex(bytes) => Literal::typed(HEXUPPER_PERMISSIVE.encode(bytes), v::HEX_BINARY),
            Self::Base64(bytes) => Literal::typed(BASE64.encode(bytes), v::BASE64_BINARY),
            Self::Instant(instant) => Literal::typed(instant.lexical(), v::DATE_TIME),
            Self::Calendar(calendar, start) => Literal::typed(calendar.lexical(start), calendar.datatype()),
            Self::Duration(duration) => duration.to_literal(),
            Self::Xml(content) => Literal::typed(content.clone(), v::XML_LITERAL),
            Self::Irrational(near) => {
                Literal::typed(format!("an irrational just above {}", number::to_literal(near).lexical), v::REAL)
            }
            Self::Foreign(number) => Literal::typed(format!("value {number} of another datatype"), v::LITERAL),
        }
    }
}

fn is_exact_quantity(datatype: Name) -> bool {
    matches!(datatype, v::RATIONAL | v::DECIMAL | v::DATE_TIME | v::DATE_TIME_STAMP)
        || v::is_extra_datatype(datatype)
        || number::integer_bounds(datatype).is_some()
}
