//! What is needed to write a statement in the style of a file.

use dlsp_reasoner::{Name, Names};

use crate::live::Declared;
use crate::span::{indentation_after, line_end};

const USUAL_STEP: &str = "    ";

pub(crate) struct Writing<'a> {
    pub(crate) line_end: &'static str,
    /// Units near the place, that of the site first.
    pub(crate) samples: Vec<&'a str>,
    pub(crate) names: &'a Names,
    /// Those of the file's blank nodes.
    pub(crate) labels: &'a Names,
    pub(crate) declared: &'a Declared,
    pub(crate) label: &'a dyn Fn(Name) -> Option<String>,
}

impl<'a> Writing<'a> {
    /// `start` is the start of the file.
    pub(crate) fn new(
        start: &str,
        samples: Vec<&'a str>,
        names: &'a Names,
        labels: &'a Names,
        declared: &'a Declared,
        label: &'a dyn Fn(Name) -> Option<String>,
    ) -> Self {
        let rest = &start[line_end(start, 0)..];
        let line_end = ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n");
        Self { line_end, samples, names, labels, declared, label }
    }

    /// One level of indentation: by how much the second line of a unit is indented more than `margin`.
    pub(crate) fn step(&self, margin: &str) -> &'a str {
        let steps = self.samples.iter().filter_map(|unit| {
            let rest = &unit[line_end(unit, 0)..];
            indentation_after(&rest[..rest.len() - rest.trim_ascii_start().len()])?.strip_prefix(margin)
        });
        // A deeper one lines up with something in the line above.
        steps.into_iter().find(|step| (1..=8).contains(&step.len())).unwrap_or(USUAL_STEP)
    }

    /// The blanks that a writer has put between two tokens, in the file's line ends and indentation. The writers
    /// indent by two spaces, and `margin` stands for their depth `top`.
    pub(crate) fn relaid(&self, blanks: &str, top: usize, margin: &str, step: &str) -> String {
        let Some((_, indentation)) = blanks.rsplit_once('\n') else { return blanks.to_owned() };
        let ends = self.line_end.repeat(blanks.matches('\n').count());
        [&*ends, margin, &step.repeat((indentation.len() / 2).saturating_sub(top))].concat()
    }
}
