//! Cuts XML into units: the parts of the prolog, the root's opening tag, and then each child of the root.
//!
//! An element that is never closed ends before the next tag that is indented like a child of the root.

use rustc_hash::FxHashSet;

use super::entities;
use super::tokens::{Markup, Token, tokens};
use crate::reading::Reading;
use crate::scope::Stage;
use crate::span::{Span, excerpt, indentation_after};

/// A closing tag that fits none of so many of the innermost elements closes nothing.
const DEEPEST_MISMATCH: usize = 64;

pub(crate) enum Unit {
    Root(Token),
    /// It may be broken.
    Element(Span),
    Text(Span),
    /// Nothing more is to be read in it.
    Other(Span),
}

/// The elements that were found never to close, so that many such are not each followed to the end of the file.
#[derive(Default)]
pub(crate) struct Unclosed {
    starts: FxHashSet<usize>,
    looked: usize,
}

/// None if there is no more.
pub(crate) fn next_unit(reading: &mut Reading, at: usize) -> Option<Unit> {
    let (text, stage) = (reading.text, reading.scope.stage);
    let Some(first) = tokens(text, at).inspect(|it| reading.look(it.looked)).find(|it| !it.is_trivia(text)) else {
        if matches!(stage, Stage::Before | Stage::Inside) {
            reading.broken((at..at).into(), "the file ends before its elements are closed");
        }
        return None;
    };
    match (stage, first.markup) {
        (Stage::Foreign, _) => return Some(Unit::Other((at..text.len()).into())),
        (Stage::After, _) if first.opens_element() => {
            reading.broken(first.span, "there is more after the end of the document");
            return Some(Unit::Other((first.span.start()..text.len()).into()));
        }
        (Stage::Before, _) if first.opens_element() => return Some(Unit::Root(first)),
        (Stage::Before, Markup::Doctype) => {
            entities::declare(first.span.of(text), &mut reading.scope_mut().xml.entities)
        }
        (Stage::Inside, _) if first.opens_element() => return Some(Unit::Element(element(reading, at, first))),
        (Stage::Inside, Markup::End) if first.name.of(text) == reading.scope.xml.name => {
            reading.scope_mut().stage = Stage::After;
        }
        (Stage::Inside, Markup::Text | Markup::Data) => return Some(Unit::Text(trimmed(text, first.span))),
        (_, Markup::End) => reading.broken(first.span, format!("`{}` closes nothing", excerpt(first.span.of(text)))),
        (_, Markup::Unfinished(reason)) => reading.broken(first.span, reason),
        _ => {}
    }
    Some(Unit::Other(trimmed(text, first.span)))
}

pub(crate) fn trimmed(text: &str, span: Span) -> Span {
    let start = span.end() - span.of(text).trim_start().len();
    (start..start + span.of(text).trim().len()).into()
}

/// The extent of the element that a tag opens. The unit before it ends at `at`.
pub(crate) fn element(reading: &mut Reading, at: usize, first: Token) -> Span {
    let text = reading.text;
    let own = indentation_after(&text[at..first.span.start()]).map(str::len);
    if reading.scope.xml.margin.is_none() {
        reading.scope_mut().xml.margin = Some(own.unwrap_or(0));
    }
    if first.markup == Markup::Empty {
        return first.span;
    }
    let margin = own.max(reading.scope.xml.margin).unwrap_or(0);
    let (mut open, mut last, mut cut) = (vec![first.name], first.span, None);
    let (mut is_broken, mut is_indented, mut looked) = (first.markup != Markup::Start, false, text.len());
    let unclosed = &mut reading.run.unclosed;
    for token in tokens(text, first.span.end()) {
        reading.reach = reading.reach.max(token.looked + crate::reading::GLANCE);
        if cut.is_none() && token.opens_element() {
            let indentation = indentation_after(&text[last.end()..token.span.start()]).map(str::len);
            is_indented |= indentation > Some(margin);
            if indentation.is_some_and(|it| it <= margin) {
                if is_broken && (is_indented || last == first.span) {
                    return first.span.to(last);
                }
                // In a file without indentation this may well be a part of the element, which only its end shows.
                cut = Some(last);
                if unclosed.starts.contains(&(reading.origin + first.name.start())) {
                    let looked = unclosed.looked - reading.origin;
                    reading.reach = reading.reach.max(looked);
                    return first.span.to(last);
                }
            }
        }
        match token.markup {
            Markup::Start => open.push(token.name),
            Markup::End => {
                let name = token.name.of(text);
                let depth = open.iter().rev().take(DEEPEST_MISMATCH).position(|it| it.of(text) == name);
                if depth.is_none() && name == reading.scope.xml.name {
                    looked = token.looked;
                    break;
                }
                is_broken |= depth != Some(0);
                open.truncate(open.len() - depth.map_or(0, |depth| depth + 1));
                if open.is_empty() {
                    return first.span.to(token.span);
                }
            }
            Markup::Unfinished(_) => is_broken = true,
            Markup::Text if token.is_trivia(text) => continue,
            _ => {}
        }
        last = if token.markup == Markup::Text { trimmed(text, token.span) } else { token.span };
    }
    unclosed.starts = open.iter().map(|name| reading.origin + name.start()).collect();
    reading.look(looked);
    reading.run.unclosed.looked = reading.origin + reading.reach;
    first.span.to(cut.unwrap_or(last))
}
