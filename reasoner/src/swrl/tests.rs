use super::{BUILT_IN_NAMESPACE, BuiltIn};
use crate::datatypes::Value;
use crate::{Interrupt, Literal, Names, vocabulary};

/// `text^type`, a decimal, or else a string.
fn value(written: &str) -> Value {
    let guess = if written.parse::<f64>().is_ok() { "decimal" } else { "string" };
    let (text, datatype) = written.rsplit_once('^').unwrap_or((written, guess));
    let datatype = Names::default().get(&[vocabulary::XSD, datatype].concat()).unwrap();
    Value::of(&Literal::typed(text, datatype)).unwrap()
}

/// An argument that starts with `?` is left open.
fn solve(atom: &str) -> Result<Vec<Vec<Value>>, Interrupt> {
    let mut words = atom.split(' ');
    let built_in = BuiltIn::named(&[BUILT_IN_NAMESPACE, words.next().unwrap()].concat()).unwrap();
    let given: Vec<_> = words.map(|word| (!word.starts_with('?')).then(|| value(word))).collect();
    assert!(built_in.takes(given.len()) && built_in.can_run(&given.iter().map(Option::is_some).collect::<Vec<_>>()));
    built_in.solve(&given.iter().map(Option::as_ref).collect::<Vec<_>>())
}

#[test]
fn built_ins_find_the_missing_arguments() {
    for atom in [
        "add ?3.5 1 2 0.5",
        "add ?3^float 1^float 2",
        "multiply ?6^double 2^float 3^double",
        "divide ?0.333333333333333333 1 3",
        "divide ?INF^double 1^double 0",
        "integerDivide ?-3 -7 2",
        "mod ?-1 -7 2",
        "pow ?0.25 2 -2",
        "pow ?3^double 9 0.5",
        "round ?-2 -2.5",
        "round ?3^double 2.5^double",
        "roundHalfToEven ?2 2.5",
        "roundHalfToEven ?-2 -1.5",
        "roundHalfToEven ?35600 35612.25 -2",
        "booleanNot true^boolean ?false^boolean",
        "equal 3 ?3",
        "stringConcat ?room7 room 7",
        "substring ?çd abçde 2.5 2",
        "translate ?BAr bar abc AB",
        "substringAfter ?b-c a-b-c -",
        "replace ?bxa$ ab (a)(b) $2x$1\\$",
        "resolveURI ?http://e.org/c^anyURI ../c http://e.org/a/b",
        "anyURI http://e.org:80/a?b#c^anyURI ?http ?e.org ?80^string ?/a ?b ?c",
        "anyURI ?urn:a^anyURI urn ^string ^string a ^string ^string",
        "date 2004-02-29+01:00^date ?2004 ?2 ?29 ?+01:00",
        "dateTime ?1999-12-31T23:59:59.5Z^dateTime 1999 12 31 23 59 59.5 Z",
        "time 13:20:00^time ?13 ?20 ?0",
        "yearMonthDuration P14M^duration ?1 ?2",
        "dayTimeDuration -PT25H^duration ?-1 ?-1 ?0 ?0",
        "addYearMonthDurationToDate ?2001-02-28^date 2000-02-29^date P1Y^duration",
        "subtractDayTimeDurationFromDate ?2000-02-29^date 2000-03-01^date PT1H^duration",
        "addDayTimeDurationToTime ?01:00:00Z^time 23:00:00Z^time PT2H^duration",
        "subtractDates ?P366D^duration 2001-01-01^date 2000-01-01^date",
        "subtractDateTimesYieldingYearMonthDuration ?P11M^duration 2001-03-01T00:00:00^dateTime 2000-03-02T00:00:00^dateTime",
        "divideYearMonthDuration ?P1Y11M^duration P2Y11M^duration 1.5",
        "subtractDayTimeDurations ?-PT1H^duration PT1H^duration PT2H^duration",
        "equal 1^double 1",
        "equal 0.1^float 0.1",
        "equal 12:00:00Z^time 13:00:00+01:00^time",
        "lessThan 1999^gYear 2000^gYear",
        "lessThan P1M^duration P32D^duration",
        "notEqual NaN^double NaN^double",
        "matches Hello ELL i",
    ] {
        let wanted: Vec<Value> = atom.split(' ').skip(1).map(|word| value(word.trim_start_matches('?'))).collect();
        assert_eq!(solve(atom), Ok(vec![wanted]), "{atom}");
    }
    assert_eq!(
        solve("tokenize ? a,b ,").unwrap().iter().map(|row| row[0].clone()).collect::<Vec<_>>(),
        ["a", "b"].map(value)
    );
}

#[test]
fn built_ins_are_false_outside_their_domain() {
    for atom in [
        "divide ? 1 0",
        "mod ? 1 0",
        "pow ? 0 -1",
        "add ? 1 one",
        "add 4 1 2",
        "lessThan 1 one",
        "lessThan P1M^duration P30D^duration",
        "lessThan 2000-01-01^date 2000-01-01-05:00^date",
        "date ? 2001 2 29",
        "time ? 24 0 0",
        "matches a (",
        "addDayTimeDurationToDate ? 2000-01-01^date P99999999999999999999999999999999999999999D^duration",
    ] {
        assert_eq!(solve(atom), Ok(Vec::new()), "{atom}");
    }
    assert_eq!(solve("pow ? 10 1000000000"), Err(Interrupt::Memory));
}
