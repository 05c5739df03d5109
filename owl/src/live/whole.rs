//! A live text as a [`Document`], in which places are lines and problems that are alike count together.

use super::block::Placed;
use super::version::Version;
use super::{LiveDocument, Revision};
use crate::problem::{Problems, Severity};
use crate::reading::Heading;
use crate::span::excerpt;
use crate::term::{Keyword, Term};
use crate::xml::tokens::{Markup, tokens};
use crate::{Document, Error, Format, Header, Problem, Statement, lines};

/// Turns offsets into lines, quickly when they come in ascending order.
struct Lines<'a> {
    version: &'a Version,
    position: usize,
    /// The line in which the block at that position starts.
    first: u32,
    within: lines::Lines<'a>,
}

impl<'a> Lines<'a> {
    fn new(version: &'a Version) -> Self {
        Self { version, position: 0, first: 0, within: lines::Lines::new(&version.blocks[0].block.text) }
    }

    fn at(&mut self, offset: usize) -> Option<u32> {
        if offset < self.version.blocks[self.position].start {
            *self = Self::new(self.version);
        }
        while let Some(next) = self.version.blocks.get(self.position + 1).filter(|next| next.start <= offset) {
            self.first += self.within.at(usize::MAX);
            (self.position, self.within) = (self.position + 1, lines::Lines::new(&next.block.text));
        }
        Some(self.first + self.within.at(offset - self.version.blocks[self.position].start))
    }
}

impl Version {
    fn header_with_lines(&self) -> Header {
        let (mut header, mut lines) = (self.header.clone(), Lines::new(self));
        header.imports.iter_mut().zip(&self.import_ranges).for_each(|(it, range)| it.line = lines.at(range.start));
        header
    }

    fn refusal(&self) -> Option<Error> {
        let (offset, message) = self.first_error()?;
        let line = Lines::new(self).at(offset);
        Some(match self.premature_end_tag(offset).zip(line) {
            Some(((at, name), start)) => {
                let message = format!("`</{name}>` comes before the end of the element on line {}", start + 1);
                Error { line: Lines::new(self).at(at), message }
            }
            None => Error { line, message: message.into() },
        })
    }

    /// The place and name of the tag that shows the element at an offset to be unclosed. Other XML tools stop there.
    fn premature_end_tag(&self, offset: usize) -> Option<(usize, String)> {
        let blocks = self.blocks.iter().filter(|_| matches!(self.setup.format, Format::RdfXml | Format::OwlXml));
        let text: String = blocks.map(|it| &*it.block.text).collect();
        let mut tags = tokens(&text, offset.min(text.len()));
        let (first, mut depth) = (tags.next().filter(|it| it.markup == Markup::Start)?, 0);
        let end = tags.find(|tag| {
            depth += i64::from(tag.markup == Markup::Start) - i64::from(tag.markup == Markup::End);
            depth < 0
        })?;
        let name = end.name.of(&text);
        (name != first.name.of(&text)).then(|| (end.span.start(), excerpt(name).to_string()))
    }
}

impl Revision {
    pub(crate) fn header_with_lines(&self) -> Header {
        self.version.header_with_lines()
    }

    /// The first place where the structure of the text is broken.
    pub fn first_error(&self) -> Option<Error> {
        self.version.refusal()
    }

    pub(crate) fn first_error_offset(&self) -> Option<usize> {
        self.version.first_error().map(|(offset, _)| offset)
    }

    /// Where the header ends, if something else follows it.
    pub(crate) fn header_end(&self) -> Option<usize> {
        let (mut end, mut has_more) = (None, false);
        for Placed { start, block, .. } in &self.version.blocks {
            let is_annotation = |(term, _): &&(Term, _)| term.is(Keyword::Annotation);
            let annotations = block.parts.untyped.iter().filter(is_annotation).map(|(_, span)| span);
            let spans = block.parts.heading.iter().map(|(_, span)| span).chain(annotations);
            end = spans.map(|span| start + span.end()).max().or(end);
            has_more |= !block.parts.statements.is_empty() || block.parts.untyped.iter().any(|it| !is_annotation(&it));
        }
        // In RDF it may come anywhere.
        end.or((!self.version.setup.format.is_rdf()).then_some(0)).filter(|_| has_more)
    }
}

impl LiveDocument {
    /// The first place where the structure of the text is broken.
    pub fn first_error(&self) -> Option<Error> {
        self.version.refusal()
    }

    pub fn to_document(&self) -> Document {
        let mut document = Document { header: self.version.header_with_lines(), ..Document::default() };
        let headings = self.version.blocks.iter().flat_map(|placed| &placed.block.parts.heading);
        document.annotations.extend(headings.filter_map(|(heading, _)| match heading {
            Heading::Annotation(annotation) => Some(annotation.clone()),
            _ => None,
        }));
        let mut lines = Lines::new(&self.version);
        let statements = self.statements().map(|it| Statement { line: lines.at(it.start), ..it.statement.clone() });
        document.statements = statements.collect();
        document
    }

    pub(crate) fn problems(&self) -> Vec<Problem> {
        let (mut problems, mut lines) = (Problems::default(), Lines::new(&self.version));
        for flaw in self.flaws() {
            let is_loss = flaw.severity != Severity::Guess;
            problems.add(lines.at(flaw.range.start), flaw.topic, is_loss, || flaw.message.to_owned());
        }
        problems.into_list()
    }
}
