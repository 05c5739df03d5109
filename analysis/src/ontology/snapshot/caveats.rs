//! Why an answer may not be to the question that was meant: names that the ontology lacks, and statements left out.

use dlsp_reasoner::Order;

use super::Absent;
use crate::ontology::snapshot::Snapshot;
use crate::output::phrases::{and_more, on_one_line, shorten_to};
use crate::output::{Block, Inline, Location, StatementId, Text};
use crate::reasoning::session::Session;
use crate::source::SourceFile;
use crate::source::resolve::{Meaning, Query, entities_of};

/// How many of the statements that are left out get a caveat each.
const LISTED: usize = 5;
/// In characters.
const LONGEST_QUOTATION: usize = 100;

/// Something to say beside an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Caveat {
    /// `absent-name` or `left-out`.
    pub kind: &'static str,
    /// One literal sentence.
    pub message: String,
    /// What is left out, unless this counts the rest of a long list.
    pub location: Option<Location>,
}

impl Caveat {
    /// As it stands on a page.
    pub fn block(&self) -> Block {
        Block::Paragraph(Text::new(Inline::Emphasis(self.message.clone())))
    }
}

/// A statement that the reasoner does not take, and whether that goes for all of it.
pub(crate) type Excluded = (StatementId, bool);

/// Text that does not reach the reasoner, and whether that goes for all of it.
type Gap = (Location, bool);

impl Session {
    /// For an answer to this question, or with none, for any result of reasoning.
    pub fn caveats(&mut self, query: Option<&Query>) -> Vec<Caveat> {
        let excluded = self.excluded();
        let mut caveats = query.map_or(Vec::new(), |query| self.snapshot.absences(self.snapshot.absent_from(query)));
        caveats.extend(self.snapshot.left_out(&excluded));
        caveats
    }

    /// For the question whether all axioms of another ontology follow. That must come from [`Self::load_beside`].
    pub fn caveats_of_all(&mut self, questions: &Self) -> Vec<Caveat> {
        self.snapshot.names = questions.snapshot.names.clone();
        let axioms = questions.reasoner.ontology().iter().filter(|(_, axiom)| axiom.is_logical());
        let absent = self.snapshot.absent_among(axioms.flat_map(|(_, axiom)| entities_of(axiom)));
        [self.snapshot.absences(absent), self.caveats(None)].concat()
    }

    pub(crate) fn excluded(&mut self) -> Vec<Excluded> {
        let exclusions = self.exclusions();
        exclusions
            .iter()
            .map(|it| (self.source(it.axiom), it.reason.drops_axiom() && !self.keeps_part_of(it.axiom)))
            .collect()
    }
}

impl Snapshot {
    fn absences(&self, absent: Vec<Absent>) -> Vec<Caveat> {
        let caveat = |absent| {
            let mut message = self.describe_absence(absent) + ".";
            message[..1].make_ascii_uppercase();
            Caveat { kind: "absent-name", message, location: None }
        };
        absent.iter().map(caveat).collect()
    }

    /// A few words on what the latest results were reached without.
    pub(crate) fn left_out_in_short(&self) -> Option<String> {
        let gaps = self.gaps(&self.outcome.excluded);
        Some(format!("left out: {}{}", self.place_of(&gaps.first()?.0), and_more(gaps.len(), 1)))
    }

    /// Whether more is left out than unresolved imports, which have a caveat of their own.
    pub(crate) fn has_statements_left_out(&self) -> bool {
        let unresolved = self.closure.files().flat_map(|file| &*file.imports).filter(|it| it.is_err()).count();
        self.gaps(&self.outcome.excluded).len() > unresolved
    }

    fn left_out(&self, excluded: &[Excluded]) -> Vec<Caveat> {
        let gaps = self.gaps(excluded);
        let caveat = |message, location| Caveat { kind: "left-out", message, location };
        let describe = |(location, is_whole): &Gap| {
            let extent = if *is_whole { "left out" } else { "partly left out" };
            let message = format!("Reached with {} {extent}: {}", self.place_of(location), self.quote(location));
            caveat(message, Some(location.clone()))
        };
        let rest = gaps.len().saturating_sub(LISTED);
        let rest = (rest > 0).then(|| caveat(format!("{rest} more are left out; `dlsp check` lists them."), None));
        gaps.iter().take(LISTED).map(describe).chain(rest).collect()
    }

    /// By file and position. A setting that silences the diagnostic does not make the answer whole, so none counts.
    fn gaps(&self, excluded: &[Excluded]) -> Vec<Gap> {
        let mut gaps: Vec<Gap> = self.closure.files().flat_map(unread).map(|location| (location, true)).collect();
        for &key in self.closure.troubled.iter() {
            if self.closure.entry(key).meaning == Meaning::Nothing && !self.closure.written(key).is_question() {
                gaps.push((self.locate_key(key), true));
            }
        }
        gaps.extend(excluded.iter().filter_map(|&(statement, is_whole)| Some((self.locate(statement)?, is_whole))));
        gaps.order_by_cached_key(|(it, is_whole)| {
            (it.file != *self.file(), it.file.clone(), it.range.start, !is_whole)
        });
        gaps.dedup_by(|later, first| later.0 == first.0);
        gaps
    }

    fn place_of(&self, location: &Location) -> String {
        format!("{}:{}", location.file.short_name(), self.line_of(location) + 1)
    }

    fn quote(&self, Location { file, range }: &Location) -> String {
        let letters = self.text(file).into_iter().flat_map(|text| text.byte_slice(range.clone()).chars());
        let start: String = letters.take(2 * LONGEST_QUOTATION).collect();
        shorten_to(on_one_line(&start), LONGEST_QUOTATION)
    }
}

/// What could not be read or found.
fn unread(file: &SourceFile) -> Vec<Location> {
    let mut ranges = file.source.unread();
    if file.imports.iter().any(Result::is_err) {
        let imports = file.import_ranges().into_iter().zip(&*file.imports);
        ranges.extend(imports.filter(|(_, target)| target.is_err()).map(|(range, _)| range));
    }
    ranges.into_iter().map(|range| Location::new(&file.id, range)).collect()
}
