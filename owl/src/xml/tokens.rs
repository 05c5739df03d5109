//! The tags and the text of XML. A tag that is still being typed ends before the next one.

use std::ops::Range;

use crate::problem::Fault;
use crate::span::{Span, has_line_end, line_end};

/// A comment with more openings of comments in it is taken to have no end, so that many such take linear time.
const MOST_INNER_OPENINGS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Markup {
    Start,
    /// An element without content, in one tag.
    Empty,
    End,
    Text,
    /// A CDATA section.
    Data,
    Doctype,
    /// Or a processing instruction.
    Comment,
    /// With what is wrong.
    Unfinished(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) markup: Markup,
    pub(crate) span: Span,
    /// Empty for anything but a tag.
    pub(crate) name: Span,
    /// How far the text has had a bearing on it.
    pub(crate) looked: usize,
}

impl Token {
    pub(crate) fn opens_element(&self) -> bool {
        matches!(self.markup, Markup::Start | Markup::Empty) || self.is_unfinished_start()
    }

    pub(crate) fn is_unfinished_start(&self) -> bool {
        matches!(self.markup, Markup::Unfinished(_)) && self.name.start == self.span.start + 1
    }

    pub(crate) fn is_trivia(&self, text: &str) -> bool {
        self.markup == Markup::Comment || self.markup == Markup::Text && self.span.of(text).trim_start().is_empty()
    }
}

/// The token that starts at an offset.
pub(crate) fn token(text: &str, at: usize) -> Option<Token> {
    let rest = &text[at..];
    let (markup, length, looked) = match rest.as_bytes() {
        [] => return None,
        [b'<', b'!' | b'?', ..] => declaration(rest),
        [b'<', ..] => return Some(tag(text, at)),
        bytes => (Markup::Text, memchr::memchr(b'<', bytes).unwrap_or(rest.len()), 0),
    };
    Some(Token { markup, span: (at..at + length).into(), name: (at..at).into(), looked: at + length.max(looked) })
}

pub(crate) fn tokens(text: &str, at: usize) -> impl Iterator<Item = Token> {
    std::iter::successors(token(text, at), |last| token(text, last.span.end()))
}

fn tag(text: &str, start: usize) -> Token {
    let bytes = text.as_bytes();
    let is_end = bytes.get(start + 1) == Some(&b'/');
    let name = name_at(text, start + 1 + usize::from(is_end));
    let (mut at, mut looked) = (name.end, 0);
    let markup = loop {
        match bytes.get(at) {
            None | Some(b'<') => break Markup::Unfinished("this tag has no closing `>`"),
            Some(b'>') => {
                at += 1;
                break match bytes[at - 2] {
                    _ if name.is_empty() => Markup::Unfinished("this tag has no name; write `&lt;` for a mere `<`"),
                    _ if is_end => Markup::End,
                    b'/' => Markup::Empty,
                    _ => Markup::Start,
                };
            }
            Some(b'"' | b'\'') => match value_end(text, at, &mut looked) {
                Ok(end) => at = end,
                Err(end) => {
                    at = end;
                    break Markup::Unfinished("a value in this tag has no closing quote");
                }
            },
            Some(_) => at += 1,
        }
    };
    let end = if bytes[at - 1] == b'>' { at } else { start + text[start..at].trim_ascii_end().len() };
    Token { markup, span: (start..end).into(), name: name.into(), looked: looked.max(at) }
}

fn name_at(text: &str, start: usize) -> Range<usize> {
    let ends_name = |byte: u8| byte <= b' ' || matches!(byte, b'/' | b'>' | b'<' | b'=' | b'"' | b'\'');
    start..text.as_bytes()[start..].iter().position(|&byte| ends_name(byte)).map_or(text.len(), |length| start + length)
}

/// The offset after the value whose quote is at `start`, or else that of the next tag.
fn value_end(text: &str, start: usize, looked: &mut usize) -> Result<usize, usize> {
    let (bytes, quote) = (text.as_bytes(), text.as_bytes()[start]);
    let stop = start + 1 + memchr::memchr2(quote, b'<', &bytes[start + 1..]).ok_or(text.len())?;
    if bytes[stop] == quote {
        return Ok(stop + 1);
    }
    // XML forbids `<` in a value, but files have it.
    let end = memchr::memchr3(quote, b'\n', b'\r', &bytes[stop..]).map_or(text.len(), |found| stop + found);
    *looked = end;
    let can_follow = |next: &u8| next.is_ascii_whitespace() || matches!(next, b'/' | b'>');
    let is_closed = bytes.get(end) == Some(&quote) && bytes.get(end + 1).is_some_and(can_follow);
    if is_closed && !has_line_end(&text[start..stop]) { Ok(end + 1) } else { Err(stop) }
}

/// What starts with `<!` or `<?`, with its length and how much of the text told.
fn declaration(text: &str) -> (Markup, usize, usize) {
    const ENCLOSED: [(&str, &str, Markup, &str); 3] = [
        ("<!--", "-->", Markup::Comment, "this comment has no closing `-->`"),
        ("<![CDATA[", "]]>", Markup::Data, "this section has no closing `]]>`"),
        ("<?", "?>", Markup::Comment, "this instruction has no closing `?>`"),
    ];
    let bytes = text.as_bytes();
    let (found, markup, reason) = match ENCLOSED.into_iter().find(|(opening, ..)| text.starts_with(opening)) {
        Some((opening, closing, markup, reason)) => (enclosed(bytes, opening, closing), markup, reason),
        None if bytes.get(..9).is_some_and(|start| start.eq_ignore_ascii_case(b"<!DOCTYPE")) => {
            (doctype(text), Markup::Doctype, "this DOCTYPE has no closing `>`")
        }
        None => return (Markup::Unfinished("expected `<!--` or `<![CDATA[`"), 2, 9),
    };
    match found {
        Ok(length) => (markup, length, length),
        Err(looked) => (Markup::Unfinished(reason), line_end(&text[..looked], 0), looked),
    }
}

fn enclosed(bytes: &[u8], opening: &str, closing: &str) -> Result<usize, usize> {
    let (content, mut openings) = (&bytes[opening.len()..], 0);
    for at in memchr::memchr2_iter(b'<', b'>', content) {
        if content[..=at].ends_with(closing.as_bytes()) {
            return Ok(opening.len() + at + 1);
        }
        openings += usize::from(content[at..].starts_with(opening.as_bytes()));
        if openings > MOST_INNER_OPENINGS {
            return Err(opening.len() + at);
        }
    }
    Err(bytes.len())
}

/// It holds declarations and comments, and no element.
fn doctype(text: &str) -> Result<usize, usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 2, 1);
    while depth > 0 {
        at += match bytes[at..] {
            [] => return Err(at),
            [b'<', b'!', b'-', b'-', ..] => enclosed(&bytes[at..], "<!--", "-->").map_err(|looked| at + looked)?,
            [b'<', b'!', b'D' | b'd', ..] => return Err(at),
            [b'<', b'!' | b'?', ..] => {
                depth += 1;
                2
            }
            [b'<', ..] => return Err(at),
            [b'>', ..] => {
                depth -= 1;
                1
            }
            [quote @ (b'"' | b'\''), ..] => memchr::memchr(quote, &bytes[at + 1..]).ok_or(text.len())? + 2,
            _ => 1,
        };
    }
    Ok(at)
}

/// The name of each attribute of a tag, with its value between the quotes. Ends with the first mistake.
pub(crate) fn attributes(text: &str, tag: Token) -> impl Iterator<Item = Result<(Span, Span), Fault>> {
    let (text, mut at) = (&text[..tag.span.end()], tag.name.end());
    let skip_blanks = |at: usize| text.len() - text[at..].trim_ascii_start().len();
    std::iter::from_fn(move || {
        let name = name_at(text, skip_blanks(std::mem::replace(&mut at, text.len())));
        if matches!(&text[name.start..], "" | ">" | "/>") {
            return None;
        }
        let sign = Some(skip_blanks(name.end)).filter(|&sign| text[sign..].starts_with('=') && !name.is_empty());
        let value = sign.map(|sign| skip_blanks(sign + 1)).and_then(|start| {
            let quote = *text.as_bytes().get(start).filter(|it| matches!(it, b'"' | b'\''))?;
            Some(start + 1..start + 1 + memchr::memchr(quote, &text.as_bytes()[start + 1..])?)
        });
        let Some(value) = value else {
            let span = (name.start..name.end.max(name.start + 1)).into();
            return Some(Err(Fault::broken(span, "expected an attribute such as name=\"value\"")));
        };
        at = value.end + 1;
        Some(Ok((name.into(), value.into())))
    })
}
