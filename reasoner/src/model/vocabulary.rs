//! The IRIs with a fixed meaning. They have the same [`Name`] in every table.

use super::Name;

macro_rules! vocabulary {
    ($($namespace_constant:ident = $namespace:literal { $($constant:ident = $local:literal,)* })*) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms, reason = "only numbers the constants")]
        enum Position { $($($constant,)*)* }

        $(pub const $namespace_constant: &str = $namespace;)*
        $($(pub const $constant: Name = Name(Position::$constant as u32);)*)*
        pub(crate) const IRIS: &[&str] = &[$($(concat!($namespace, $local),)*)*];
    };
}

vocabulary! {
    OWL = "http://www.w3.org/2002/07/owl#" {
        THING = "Thing",
        NOTHING = "Nothing",
        TOP_ROLE = "topObjectProperty",
        BOTTOM_ROLE = "bottomObjectProperty",
        TOP_ATTRIBUTE = "topDataProperty",
        BOTTOM_ATTRIBUTE = "bottomDataProperty",
        REAL = "real",
        RATIONAL = "rational",
        DEPRECATED = "deprecated",
    }
    RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#" {
        PLAIN_LITERAL = "PlainLiteral",
        XML_LITERAL = "XMLLiteral",
        LANG_STRING = "langString",
        LANG_RANGE = "langRange",
    }
    RDFS = "http://www.w3.org/2000/01/rdf-schema#" {
        LITERAL = "Literal",
        LABEL = "label",
        COMMENT = "comment",
    }
    XSD = "http://www.w3.org/2001/XMLSchema#" {
        DECIMAL = "decimal",
        INTEGER = "integer",
        NON_NEGATIVE_INTEGER = "nonNegativeInteger",
        NON_POSITIVE_INTEGER = "nonPositiveInteger",
        POSITIVE_INTEGER = "positiveInteger",
        NEGATIVE_INTEGER = "negativeInteger",
        LONG = "long",
        INT = "int",
        SHORT = "short",
        BYTE = "byte",
        UNSIGNED_LONG = "unsignedLong",
        UNSIGNED_INT = "unsignedInt",
        UNSIGNED_SHORT = "unsignedShort",
        UNSIGNED_BYTE = "unsignedByte",
        DOUBLE = "double",
        FLOAT = "float",
        STRING = "string",
        NORMALIZED_STRING = "normalizedString",
        TOKEN = "token",
        LANGUAGE = "language",
        NAME = "Name",
        NC_NAME = "NCName",
        NMTOKEN = "NMTOKEN",
        BOOLEAN = "boolean",
        HEX_BINARY = "hexBinary",
        BASE64_BINARY = "base64Binary",
        ANY_URI = "anyURI",
        DATE_TIME = "dateTime",
        DATE_TIME_STAMP = "dateTimeStamp",
        DATE = "date",
        TIME = "time",
        G_YEAR = "gYear",
        G_YEAR_MONTH = "gYearMonth",
        G_MONTH_DAY = "gMonthDay",
        G_DAY = "gDay",
        G_MONTH = "gMonth",
        DURATION = "duration",
        YEAR_MONTH_DURATION = "yearMonthDuration",
        DAY_TIME_DURATION = "dayTimeDuration",
        MIN_INCLUSIVE = "minInclusive",
        MIN_EXCLUSIVE = "minExclusive",
        MAX_INCLUSIVE = "maxInclusive",
        MAX_EXCLUSIVE = "maxExclusive",
        LENGTH = "length",
        MIN_LENGTH = "minLength",
        MAX_LENGTH = "maxLength",
        PATTERN = "pattern",
    }
}

/// Whether the name is one of the constants of this module.
pub fn is_built_in(name: Name) -> bool {
    name.index() < IRIS.len()
}

/// Whether it is a date, time or duration type that the reasoner knows, though the OWL 2 datatype map lacks it.
pub fn is_extra_datatype(name: Name) -> bool {
    (DATE..=DAY_TIME_DURATION).contains(&name)
}
