//! The built-ins on text and URIs. Positions count characters from 1, as in XPath.

use std::cell::RefCell;

use oxiri::{Iri, IriRef};
use regex::{Regex, RegexBuilder};

use super::numbers::{double, round_floating};
use crate::datatypes::Value;
use crate::datatypes::number::whole;

const MOST_BYTES: usize = 1 << 16;
/// A rule runs the same few patterns on many texts.
const KEPT_PATTERNS: usize = 32;

pub(super) fn is_oversized(value: &Value) -> bool {
    text(value).is_some_and(|text| text.len() > MOST_BYTES)
}

fn text(value: &Value) -> Option<&str> {
    if let Value::String(text) | Value::Tagged(text, _) | Value::Uri(text) = value { Some(text) } else { None }
}

fn texts<const N: usize>(values: &[Value]) -> Option<[&str; N]> {
    values.iter().take(N).map(text).collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// Any value, as it is written.
fn spelling(value: &Value) -> Box<str> {
    value.to_literal().lexical
}

pub(super) fn test(operands: &[Value], test: fn(&str, &str) -> bool) -> Option<bool> {
    texts(operands).map(|[first, second]| test(first, second))
}

pub(super) fn map<const N: usize>(operands: &[Value], function: fn([&str; N]) -> String) -> Option<Value> {
    Some(Value::String(function(texts(operands)?).into()))
}

pub(super) fn concatenate(operands: &[Value]) -> Option<Value> {
    Some(Value::String(operands.iter().map(spelling).collect::<String>().into()))
}

pub(super) fn length(operands: &[Value]) -> Option<Value> {
    Some(Value::Number(whole(text(&operands[0])?.chars().count())))
}

pub(super) fn substring(operands: &[Value]) -> Option<Value> {
    let start = round_floating(double(&operands[1])?);
    let end = operands.get(2).map_or(Some(f64::INFINITY), |length| Some(start + round_floating(double(length)?)))?;
    let kept = text(&operands[0])?.chars().zip(1u32..).filter(|&(_, at)| (start..end).contains(&f64::from(at)));
    Some(Value::String(kept.map(|(character, _)| character).collect::<String>().into()))
}

pub(super) fn normalise_space([text]: [&str; 1]) -> String {
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn translate([text, from, to]: [&str; 3]) -> String {
    let replace =
        |character| from.chars().position(|it| it == character).map_or(Some(character), |at| to.chars().nth(at));
    text.chars().filter_map(replace).collect()
}

fn with_regex<T>(pattern: &str, flags: Option<&Value>, job: impl FnOnce(&Regex) -> T) -> Option<T> {
    thread_local! {
        static KEPT: RefCell<Vec<(String, String, Option<Regex>)>> = const { RefCell::new(Vec::new()) };
    }
    let flags = flags.map_or(Some(""), text).filter(|flags| flags.chars().all(|flag| "smix".contains(flag)))?;
    KEPT.with_borrow_mut(|kept| {
        let at = kept.iter().position(|it| it.0 == pattern && it.1 == flags).unwrap_or_else(|| {
            let mut builder = RegexBuilder::new(pattern);
            builder.dot_matches_new_line(flags.contains('s')).multi_line(flags.contains('m'));
            builder.case_insensitive(flags.contains('i')).ignore_whitespace(flags.contains('x'));
            kept.truncate(KEPT_PATTERNS - 1);
            kept.insert(0, (pattern.to_owned(), flags.to_owned(), builder.build().ok()));
            0
        });
        kept[at].2.as_ref().map(job)
    })
}

pub(super) fn matches(operands: &[Value]) -> Option<bool> {
    let [text, pattern] = texts(operands)?;
    with_regex(pattern, operands.get(2), |regex| regex.is_match(text))
}

pub(super) fn replace(operands: &[Value]) -> Option<Value> {
    let [text, pattern, replacement] = texts(operands)?;
    // XPath writes a group as `$1`, whatever follows, and escapes with a backslash.
    let (mut template, mut rest) = (String::new(), replacement.chars());
    while let Some(character) = rest.next() {
        match character {
            '$' => template.extend(['$', '{', rest.next().filter(char::is_ascii_digit)?, '}']),
            '\\' => template.push_str(if rest.next().filter(|it| "$\\".contains(*it))? == '$' { "$$" } else { "\\" }),
            _ => template.push(character),
        }
    }
    with_regex(pattern, operands.get(3), |regex| Value::String(regex.replace_all(text, &template).into()))
}

pub(super) fn tokenize(operands: &[Value]) -> Option<Vec<Value>> {
    let [text, pattern] = texts(operands).filter(|[text, _]| !text.is_empty())?;
    with_regex(pattern, operands.get(2), |regex| regex.split(text).map(|token| Value::String(token.into())).collect())
}

pub(super) fn resolve_uri(operands: &[Value]) -> Option<Value> {
    let [relative, base] = texts(operands)?;
    Some(Value::Uri(Iri::parse(base).ok()?.resolve(relative).ok()?.into_inner().into()))
}

/// From scheme, host, port, path, query and fragment. A part that is empty is left out.
pub(super) fn assemble_uri(parts: &[Value]) -> Option<Value> {
    let [scheme, host, port, path, query, fragment] = std::array::from_fn(|at| spelling(&parts[at]));
    let marked =
        |before, part: &str, after| if part.is_empty() { String::new() } else { [before, part, after].concat() };
    let slash = if host.is_empty() || path.starts_with('/') { "" } else { "/" };
    let authority = [marked("//", &host, ""), marked(":", &port, "")].concat();
    let tail = [marked(slash, &path, ""), marked("?", &query, ""), marked("#", &fragment, "")].concat();
    let uri = [marked("", &scheme, ":"), authority, tail].concat();
    Some(Value::Uri(IriRef::parse(uri).ok()?.into_inner().into()))
}

pub(super) fn take_uri_apart(uri: &Value) -> Option<Vec<Value>> {
    let uri = IriRef::parse(text(uri)?).ok()?;
    let authority = uri.authority().unwrap_or_default();
    let with_port = authority.rsplit_once(':').filter(|(_, port)| port.bytes().all(|byte| byte.is_ascii_digit()));
    let (host, port) = with_port.unwrap_or((authority, ""));
    let parts = [uri.scheme(), Some(host), Some(port), Some(uri.path()), uri.query(), uri.fragment()];
    Some(parts.map(|part| Value::String(part.unwrap_or_default().into())).into())
}
