//! TriG to triples. The parser gives no places, so it is fed one clause at a time.

use oxttl::TriGParser;

use super::quads::{self, Blanks};
use super::turtle_tokens::{Token, tokens};
use crate::prefixes;
use crate::reading::Reading;
use crate::span::Span;

/// Whether one of the first statements opens a graph. In `.dl`, a brace opens a list of names with commas.
pub(crate) fn starts_as_trig(text: &str) -> bool {
    const TELLING_TOKENS: usize = 4000;
    let all: Vec<_> = tokens(text, 0).take(TELLING_TOKENS).collect();
    let is_name = |at: usize| matches!(all.get(at), Some((Token::Iri | Token::Name, _)));
    let is = |at: usize, word: &str| all.get(at).is_some_and(|(_, span)| span.of(text).eq_ignore_ascii_case(word));
    let mut at = 0;
    while at < all.len() {
        if is(at, "prefix") || is(at, "base") {
            at += if is(at, "base") { 2 } else { 3 };
            continue;
        }
        let label = at + usize::from(is(at, "graph"));
        let brace = label + if is(label, "[") && is(label + 1, "]") { 2 } else { usize::from(is_name(label)) };
        if is(brace, "{") {
            return is_name(brace + 1) && (is_name(brace + 2) || is(brace + 2, "a"))
                || is(brace + 1, "[")
                || brace > at && is(brace + 1, "}");
        }
        if !(is_name(at) || is(at, "[") || is(at, "(") || all[at].0 == Token::Tag) {
            return false;
        }
        at += all[at..].iter().position(|&(token, _)| token == Token::Mark(b'.')).unwrap_or(all.len()) + 1;
    }
    false
}

pub(crate) fn read(reading: &mut Reading, at: usize) -> Option<Span> {
    let (whole, text) = (quads::whole_text(reading, at)?, reading.text);
    let lenient = || TriGParser::new().lenient();
    let mut parser = lenient().with_base_iri(&*reading.scope.base).unwrap_or_else(|_| lenient()).low_level();
    let (mut blanks, mut names, mut fed, mut clause) = (Blanks::default(), Vec::new(), 0, None);
    for (token, span) in tokens(text, 0).chain([(Token::End, (text.len()..text.len()).into())]) {
        names.extend(matches!(token, Token::Iri | Token::Name).then_some(span));
        if !matches!(token, Token::End | Token::Mark(b'.' | b';' | b',' | b'{' | b'}')) {
            clause = Some(clause.unwrap_or(span).to(span));
            continue;
        }
        // Only the next byte shows that a dot ends a statement.
        let end = text.len().min(span.end() + 1);
        parser.extend_from_slice(&text.as_bytes()[std::mem::replace(&mut fed, end)..end]);
        if token == Token::End {
            parser.end();
        }
        let place = clause.take().unwrap_or(span);
        while let Some(parsed) = parser.parse_next() {
            match parsed {
                Ok(quad) => {
                    let [subject, predicate, object] = blanks.triple(&quad, reading);
                    reading.triple(subject, predicate, object, place);
                }
                Err(error) => {
                    let [start, end] = [error.location().start, error.location().end]
                        .map(|it| text.floor_char_boundary(it.offset as usize));
                    reading.broken((start..end).into(), error.message());
                    return Some(whole);
                }
            }
        }
    }
    quads::declare(parser.prefixes(), reading);
    let base = parser.base_iri().unwrap_or_default();
    for span in names {
        let iri = match span.of(text).strip_prefix('<') {
            Some(rest) => Some(prefixes::resolve(rest.trim_end_matches('>'), base).into_owned()),
            None => span
                .of(text)
                .split_once(':')
                .and_then(|(prefix, local)| Some([reading.scope.namespace(prefix)?, local].concat())),
        };
        quads::mention(iri.as_deref(), span, reading);
    }
    Some(whole)
}
