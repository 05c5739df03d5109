use super::{Value, ValueSet};
use crate::vocabulary::*;
use crate::{Literal, Name, Names, Reason};

const MANY: u64 = 1 << 62;

fn value(text: &str, datatype: Name) -> Value {
    Value::of(&Literal::typed(text, datatype)).unwrap()
}

fn space(datatype: Name) -> ValueSet {
    ValueSet::of_datatype(datatype).unwrap()
}

fn try_restricted(datatype: Name, facets: &[(Name, &str)]) -> Result<ValueSet, Reason> {
    let typed = |&(facet, text): &(Name, &str)| match facet {
        PATTERN | LANG_RANGE => (facet, Literal::typed(text, STRING)),
        LENGTH | MIN_LENGTH | MAX_LENGTH => (facet, Literal::typed(text, INTEGER)),
        _ if matches!(datatype, REAL | RATIONAL | INTEGER) => (facet, Literal::typed(text, DECIMAL)),
        _ => (facet, Literal::typed(text, datatype)),
    };
    ValueSet::restricted(datatype, &facets.iter().map(typed).collect::<Vec<_>>())
}

fn restricted(datatype: Name, facets: &[(Name, &str)]) -> ValueSet {
    try_restricted(datatype, facets).unwrap()
}

fn matching(pattern: &str) -> ValueSet {
    restricted(STRING, &[(PATTERN, pattern)])
}

fn without(set: &ValueSet, other: &ValueSet) -> ValueSet {
    set.intersection(&other.complement())
}

fn texts(set: &ValueSet, limit: usize) -> Vec<String> {
    set.values(limit).iter().map(|value| value.to_literal().lexical.into()).collect()
}

#[test]
fn different_literals_denote_one_value() {
    for [(left, left_type), (right, right_type)] in [
        [("1", INT), ("+01.000", DECIMAL)],
        [(".5", DECIMAL), ("2/4", RATIONAL)],
        [("-0", INTEGER), ("0", UNSIGNED_BYTE)],
        [("1e1", FLOAT), ("10.0000001", FLOAT)],
        [("1e39", FLOAT), ("INF", FLOAT)],
        [("1", BOOLEAN), ("true", BOOLEAN)],
        [("en", LANGUAGE), ("en@", PLAIN_LITERAL)],
        [("a@EN", PLAIN_LITERAL), ("a@en", PLAIN_LITERAL)],
        [("0aff", HEX_BINARY), ("0AFF", HEX_BINARY)],
        [("YW Jj", BASE64_BINARY), ("YWJj", BASE64_BINARY)],
        [("1999-12-31T24:00:00+00:00", DATE_TIME), ("2000-01-01T00:00:00.0Z", DATE_TIME_STAMP)],
        [("<a y='1' x='&#65;'/>", XML_LITERAL), ("<a x=\"A\" y=\"1\"></a>", XML_LITERAL)],
    ] {
        assert_eq!(value(left, left_type), value(right, right_type), "{left}");
    }
}

#[test]
fn similar_literals_denote_different_values() {
    for [(left, left_type), (right, right_type)] in [
        [("1", INTEGER), ("1", DOUBLE)],
        [("1", FLOAT), ("1", DOUBLE)],
        [("0.0", FLOAT), ("-0.0", FLOAT)],
        [("0.3333333333333333", DECIMAL), ("1/3", RATIONAL)],
        [("a", STRING), ("a", ANY_URI)],
        [("a", STRING), ("a@en", PLAIN_LITERAL)],
        [("", HEX_BINARY), ("", BASE64_BINARY)],
        [("1956-06-25T04:00:00-05:00", DATE_TIME), ("1956-06-25T10:00:00+01:00", DATE_TIME)],
        [("2000-01-01T00:00:00", DATE_TIME), ("2000-01-01T00:00:00Z", DATE_TIME)],
        [(" <a/>", XML_LITERAL), ("<a/>", XML_LITERAL)],
    ] {
        assert_ne!(value(left, left_type), value(right, right_type), "{left}");
    }
}

#[test]
fn malformed_literals_and_unknown_datatypes_are_told_apart() {
    let malformed: [(Name, &[&str]); 14] = [
        (INTEGER, &["", "1.0", "1_0", "--1", "+"]),
        (BYTE, &["128", "-129"]),
        (DECIMAL, &[".", "1e3", ".-5", "1.2.3"]),
        (RATIONAL, &["1/0", "1", "1/-2"]),
        (REAL, &["1"]),
        (DOUBLE, &["inf", "-NaN", "1e", "", "+-1"]),
        (BOOLEAN, &["True"]),
        (TOKEN, &["a  b", " a"]),
        (NC_NAME, &["a:b", "1a"]),
        (HEX_BINARY, &["A", "GG"]),
        (BASE64_BINARY, &["YQ", "YR==", "YQ==YQ=="]),
        (DATE_TIME, &["1900-02-29T00:00:00", "2000-01-01", "2000-01-01T24:00:01", "2000-01-01T00:00:00+14:01"]),
        (DATE_TIME_STAMP, &["2000-01-01T00:00:00"]),
        (XML_LITERAL, &["<a>", "</a>", "<a></b>", "&nbsp;"]),
    ];
    for (datatype, texts) in malformed {
        for literal in texts.iter().map(|&text| Literal::typed(text, datatype)) {
            assert_eq!(Value::of(&literal), Err(Reason::MalformedLiteral(literal.clone())));
        }
    }
    let date = Names::default().intern("http://www.w3.org/2001/XMLSchema#QName");
    assert_eq!(Value::of(&Literal::typed("2000-01-01", date)), Err(Reason::OpaqueDatatype(date)));
    assert!(ValueSet::of_datatype(date).is_none());
}

#[test]
fn canonical_literals_are_written_back_unchanged() {
    for (text, datatype) in [
        ("-0.05", DECIMAL),
        ("-7/3", RATIONAL),
        ("-0.0", DOUBLE),
        ("1e-45", FLOAT),
        ("-INF", FLOAT),
        ("NaN", DOUBLE),
        ("2024-02-29T23:59:59.125-03:30", DATE_TIME),
        ("-0044-03-15T12:00:00", DATE_TIME),
        ("1900-12-31T00:00:00Z", DATE_TIME),
    ] {
        assert_eq!(value(text, datatype).to_literal(), Literal::typed(text, datatype));
    }
}

#[test]
fn finite_spaces_are_counted_exactly() {
    let closed = |datatype, from, to| restricted(datatype, &[(MIN_INCLUSIVE, from), (MAX_INCLUSIVE, to)]);
    let noon = "2020-01-01T12:00:00Z";
    let cases = [
        (space(BOOLEAN), 2),
        (space(BYTE).intersection(&space(UNSIGNED_INT)), 128),
        (space(NON_NEGATIVE_INTEGER).intersection(&space(NON_POSITIVE_INTEGER)), 1),
        (space(FLOAT), (1 << 32) - (1 << 24) + 3),
        (closed(INTEGER, "-2.5", "1000000"), 1_000_003),
        (closed(REAL, "0.5", "0.5"), 1),
        (closed(DECIMAL, "0", "0.0001"), MANY),
        (closed(DOUBLE, "0", "-0"), 2),
        (closed(FLOAT, "NaN", "NaN"), 0),
        (without(&space(FLOAT), &closed(FLOAT, "-INF", "INF")), 1),
        (restricted(FLOAT, &[(MIN_EXCLUSIVE, "-0.0"), (MAX_EXCLUSIVE, "1.4E-45")]), 0),
        (closed(DATE_TIME, noon, noon), 1681),
        (closed(DATE_TIME, "2020-01-01T12:00:00", "2020-01-01T12:00:00"), 1),
        (restricted(HEX_BINARY, &[(MAX_LENGTH, "2")]), 1 + 256 + 65_536),
        (restricted(STRING, &[(MAX_LENGTH, "1")]), 1 + 1_112_061),
        (restricted(PLAIN_LITERAL, &[(LENGTH, "0")]), MANY),
        (restricted(STRING, &[(MIN_LENGTH, "3"), (MAX_LENGTH, "2")]), 0),
        (restricted(STRING, &[(PATTERN, "(ab)*"), (MAX_LENGTH, "1001")]), 501),
        (matching("[0-9]{6}"), 1_000_000),
        (matching("a(b|c)|ab"), 2),
        (without(&space(NC_NAME), &space(NAME)), 0),
        (without(&space(LANGUAGE), &space(NC_NAME)), 0),
        (without(&space(NMTOKEN), &space(TOKEN)), 0),
        (without(&space(TOKEN), &space(NORMALIZED_STRING)), 0),
        (without(&space(REAL), &space(RATIONAL)), MANY),
        (ValueSet::all().complement(), 0),
    ];
    for (number, (set, size)) in cases.iter().enumerate() {
        assert_eq!(set.count_up_to(MANY), *size, "case {number}");
        assert_eq!(set.values(2000).len() as u64, (*size).min(2000), "case {number}");
    }
}

#[test]
fn an_instant_without_a_zone_compares_only_beyond_fourteen_hours() {
    let later = restricted(DATE_TIME, &[(MIN_INCLUSIVE, "2000-01-01T00:00:00Z")]);
    assert!(later.contains(&value("1999-12-31T19:00:00-05:00", DATE_TIME)));
    assert!(!later.contains(&value("2000-01-01T14:00:00", DATE_TIME)));
    assert!(later.contains(&value("2000-01-01T14:00:00.001", DATE_TIME)));
}

#[test]
fn patterns_follow_xml_schema() {
    for (pattern, matches, fails) in [
        ("^a$", "^a$", "a"),
        ("[a-z-[aeiou]]+", "xyz", "xaz"),
        ("[^a-c-[x]]", "y", "x"),
        ("[+-]?[-a]", "--", "+b"),
        (r"\d{2,}", "4٣", "4"),
        (r"\p{Lu}\P{Lu}\p{Zl}?", "Äb", "AB"),
        (r"\p{IsBasicLatin}\p{IsGreek}", "aλ", "λa"),
        (r"\w\W", "a_", "_a"),
        (".|", "", "\n"),
        (r"(a*)*\.", "aa.", "aab"),
    ] {
        assert!(matching(pattern).contains(&value(matches, STRING)), "{pattern}");
        assert!(!matching(pattern).contains(&value(fails, STRING)), "{pattern}");
    }
    for pattern in ["(", "a)", "[]", "[b-a]", "a{2,1}", "a**", r"\b", r"\p{Nope}", "(?:a)"] {
        let refusal = Reason::BadFacet { datatype: STRING, facet: PATTERN };
        assert_eq!(try_restricted(STRING, &[(PATTERN, pattern)]).err(), Some(refusal), "{pattern}");
    }
}

#[test]
fn language_ranges_use_extended_filtering() {
    let range = |range| restricted(PLAIN_LITERAL, &[(LANG_RANGE, range)]);
    for (tag, holds) in [("de-DE", true), ("de-Latn-DE-1996", true), ("de", false), ("de-x-DE", false)] {
        assert_eq!(range("de-*-DE").contains(&Value::of(&Literal::tagged("Haus", tag)).unwrap()), holds, "{tag}");
    }
    assert!(without(&range("de-DE"), &range("de")).is_empty());
    assert!(range("de").intersection(&range("en")).is_empty());
    assert!(without(&without(&space(PLAIN_LITERAL), &range("*")), &space(STRING)).is_empty());
}

#[test]
fn facets_of_another_family_are_refused() {
    for (datatype, facet, text) in [(INTEGER, LENGTH, "1"), (STRING, LANG_RANGE, "en"), (STRING, LENGTH, "-1")] {
        assert_eq!(try_restricted(datatype, &[(facet, text)]).err(), Some(Reason::BadFacet { datatype, facet }));
    }
}

#[test]
fn huge_automata_are_given_up() {
    for pattern in [".*a.{20}", "((a{999}){999}){999}", "(){99999999999}"] {
        let refusal = Reason::OversizedFacet { datatype: STRING, facet: PATTERN };
        assert_eq!(try_restricted(STRING, &[(PATTERN, pattern)]).err(), Some(refusal), "{pattern}");
    }
    let product = matching("(a{211})*").intersection(&matching("(a{223})*"));
    assert!(product.is_oversized() && product.complement().is_oversized() && !product.complement().is_empty());
    assert!(!restricted(STRING, &[(MAX_LENGTH, "2147483647")]).complement().is_oversized());
}

#[test]
fn plain_values_come_first() {
    assert_eq!(texts(&ValueSet::all(), 3), ["0", "1", "2"]);
    assert_eq!(texts(&space(STRING), 2), ["a", "b"]);
    assert_eq!(texts(&restricted(DOUBLE, &[(MIN_EXCLUSIVE, "0")]), 2), ["1.0", "2.0"]);
    assert_eq!(texts(&restricted(DECIMAL, &[(MIN_EXCLUSIVE, "0"), (MAX_EXCLUSIVE, "0.2")]), 2), ["0.1", "0.01"]);
}

#[test]
fn boolean_operations_agree_with_membership_and_counts() {
    let spaces = [LITERAL, REAL, RATIONAL, DECIMAL, BYTE, FLOAT, BOOLEAN, TOKEN, LANG_STRING, ANY_URI, XML_LITERAL];
    let mut sets = spaces.map(space).to_vec();
    sets.extend([
        restricted(REAL, &[(MIN_EXCLUSIVE, "0.1"), (MAX_INCLUSIVE, "2")]),
        restricted(INTEGER, &[(MIN_INCLUSIVE, "-3"), (MAX_EXCLUSIVE, "3")]),
        restricted(PLAIN_LITERAL, &[(LANG_RANGE, "en"), (PATTERN, "a|bb")]),
        restricted(BASE64_BINARY, &[(LENGTH, "0")]),
        restricted(DATE_TIME, &[(MAX_EXCLUSIVE, "1999-01-01T00:00:00")]),
        restricted(STRING, &[(MIN_LENGTH, "2")]),
        matching("[ab]{0,3}"),
        ValueSet::of_values([value("2", INT), value("ab", STRING), value("true", BOOLEAN), value("1/3", RATIONAL)]),
    ]);
    sets.extend(sets.clone().iter().map(ValueSet::complement));
    let probes: Vec<Value> = sets.iter().flat_map(|set| set.values(4)).collect();
    for (left, right) in sets.iter().flat_map(|left| sets.iter().map(move |right| (left, right))) {
        let (both, either) = (left.intersection(right), without(&left.complement(), right).complement());
        let members = both.values(20);
        assert_eq!(members.len() as u64, both.count_up_to(20));
        for probe in probes.iter().chain(&members) {
            assert_eq!(both.contains(probe), left.contains(probe) && right.contains(probe), "{probe:?}");
            assert_eq!(either.contains(probe), left.contains(probe) || right.contains(probe), "{probe:?}");
        }
        for member in members.iter().filter(|member| !matches!(member, Value::Irrational(_) | Value::Foreign(_))) {
            assert_eq!(Value::of(&member.to_literal()).as_ref(), Ok(member));
        }
    }
}

#[test]
fn dates_and_durations_are_values() {
    let canonical = [
        ("-0044-03-15", DATE),
        ("2024-02-29-03:30", DATE),
        ("23:59:59.5+14:00", TIME),
        ("1999Z", G_YEAR),
        ("1999-12", G_YEAR_MONTH),
        ("--02-29", G_MONTH_DAY),
        ("---31-05:00", G_DAY),
        ("--12", G_MONTH),
        ("-P1Y2M3DT4H5M6.5S", DURATION),
        ("P1Y", YEAR_MONTH_DURATION),
        ("PT0S", DAY_TIME_DURATION),
    ];
    for (text, datatype) in canonical {
        assert_eq!(value(text, datatype).to_literal(), Literal::typed(text, datatype));
        let holders =
            canonical.iter().filter(|(_, other)| *other != DURATION && space(*other).contains(&value(text, datatype)));
        assert!(holders.clone().all(|(_, other)| *other == datatype || text == "PT0S"), "{text}");
        assert!(space(datatype).contains(&value(text, datatype)), "{text}");
    }
    assert_eq!(value("24:00:00", TIME), value("00:00:00", TIME));
    assert_eq!(value("P1Y24M", DURATION), value("P3Y", YEAR_MONTH_DURATION));
    for (text, datatype) in
        [("2001-02-29", DATE), ("99", G_YEAR), ("P", DURATION), ("P1S", DURATION), ("P1D", YEAR_MONTH_DURATION)]
    {
        assert_eq!(Value::of(&Literal::typed(text, datatype)), Err(Reason::OpaqueDatatype(datatype)), "{text}");
    }
}

#[test]
fn ranges_of_dates_are_counted_exactly() {
    let between = |datatype, least, most| restricted(datatype, &[(MIN_INCLUSIVE, least), (MAX_INCLUSIVE, most)]);
    let zones = 2 * 14 * 60 + 1;
    // A date with a time zone is inside only if it starts more than 14 hours from either end.
    for (set, count) in [
        (between(DATE, "2000-02-28", "2000-02-29"), 2),
        (between(G_YEAR, "1999", "2001"), 3 + zones),
        (between(TIME, "12:00:00", "12:00:00"), 1),
        (between(YEAR_MONTH_DURATION, "-P1M", "P1Y"), 14),
        (space(G_MONTH), 12 * (zones + 1)),
    ] {
        assert_eq!((set.count_up_to(MANY), set.values(100_000).len() as u64), (count, count));
    }
    assert!(restricted(DATE, &[(MIN_EXCLUSIVE, "2000-01-01"), (MAX_EXCLUSIVE, "2000-01-02")]).is_empty());
    assert_eq!(between(TIME, "12:00:00", "12:00:01").values(5).len(), 5);
    assert!(between(DAY_TIME_DURATION, "PT1H", "P1D").contains(&value("PT90M", DURATION)));
}
