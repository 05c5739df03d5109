//! The strings of a JSON text with their places, which the parser of JSON-LD does not give.

use std::borrow::Cow;

use json_event_parser::{JsonEvent, LowLevelJsonParser};

use crate::problem::Fault;
use crate::span::Span;

/// The parser of JSON-LD copies an object once for each that is around it.
const DEEPEST: usize = 256;

pub(super) struct Text<'t> {
    pub(super) content: Cow<'t, str>,
    /// With its quotes.
    pub(super) span: Span,
    /// The position of the key that it is a value of. None for a key.
    pub(super) key: Option<usize>,
    /// The innermost object around it, numbered as they open.
    pub(super) object: usize,
    /// Whether it is, or is within, the value of `@context`.
    pub(super) is_in_context: bool,
}

#[derive(Default)]
pub(super) struct Outline<'t> {
    pub(super) strings: Vec<Text<'t>>,
    pub(super) objects: Vec<Object>,
}

/// Where an object stands.
#[derive(Default)]
pub(super) struct Object {
    pub(super) parent: Option<usize>,
    /// The position of the key that it is a value of.
    pub(super) key: Option<usize>,
    is_in_context: bool,
}

impl<'t> Outline<'t> {
    pub(super) fn new(text: &'t str) -> Result<Self, Fault> {
        let (mut parser, mut outline, mut at) = (LowLevelJsonParser::new(), Self::default(), 0);
        // Each open object with its present key, and whether that is in a context.
        let (mut open, mut depth): (Vec<(usize, Option<usize>, bool)>, usize) = (Vec::new(), 0);
        loop {
            let step = parser.parse_next(&text.as_bytes()[at..], true);
            let start = at;
            at += step.consumed_bytes;
            let Some(event) = step.event else { continue };
            let event = event.map_err(|error| {
                let [start, end] = [error.location().start, error.location().end]
                    .map(|it| text.floor_char_boundary(it.offset as usize));
                Fault::broken((start..end).into(), format!("this is not JSON: {}", error.message()))
            })?;
            let quote = memchr::memchr(b'"', &text.as_bytes()[start..at]).unwrap_or(0);
            let span = Span::from(start + quote..at);
            match (event, open.last_mut()) {
                (JsonEvent::Eof, _) => return Ok(outline),
                (JsonEvent::StartObject | JsonEvent::StartArray, _) if depth == DEEPEST => {
                    return Err(Fault::broken(
                        (at - 1..at).into(),
                        format!("this JSON is nested more than {DEEPEST} deep"),
                    ));
                }
                (JsonEvent::StartObject, outer) => {
                    let object = outer.map(|&mut (parent, key, is_in_context)| Object {
                        parent: Some(parent),
                        key,
                        is_in_context,
                    });
                    let object = object.unwrap_or_default();
                    open.push((outline.objects.len(), None, object.is_in_context));
                    outline.objects.push(object);
                    depth += 1;
                }
                (JsonEvent::StartArray, _) => depth += 1,
                (JsonEvent::EndArray, _) => depth -= 1,
                (JsonEvent::EndObject, _) => {
                    open.pop();
                    depth -= 1;
                }
                (JsonEvent::ObjectKey(content), Some((object, key, is_in_context))) => {
                    (*key, *is_in_context) =
                        (Some(outline.strings.len()), outline.objects[*object].is_in_context || content == "@context");
                    outline.strings.push(Text {
                        content,
                        span,
                        key: None,
                        object: *object,
                        is_in_context: *is_in_context,
                    });
                }
                (JsonEvent::String(content), Some(&mut (object, key, is_in_context))) => {
                    outline.strings.push(Text { content, span, key, object, is_in_context });
                }
                _ => {}
            }
        }
    }

    /// The key that a string is a value of.
    pub(super) fn key_of(&self, string: &Text) -> Option<&str> {
        string.key.map(|key| &*self.strings[key].content)
    }
}
