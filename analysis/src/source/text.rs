//! One notion of a source: a text in any format, as statements with ranges and mentions of names.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use dlsp_owl::live::{self, LiveDocument, Severity};
use dlsp_reasoner::{Name, Names};
use dlsp_syntax::ast::NameForm;
use dlsp_syntax::{Document, StatementKind};
use ropey::{Rope, RopeBuilder};
use rustc_hash::FxHashMap;

use super::Written;
use super::resolve::Mention;

/// Mistakes that are alike are listed up to this number. Beyond it they have one cause, and the first stands for all.
const MOST_ALIKE: usize = 8;

pub(crate) const UNRECOGNISED: &str = "it is neither a .dl file nor in an OWL format";

/// One version of a file's text. A clone costs a few reference counts.
#[derive(Clone)]
pub(crate) enum Source {
    Dl(Document),
    Owl(Owl),
}

#[derive(Clone)]
pub(crate) struct Owl {
    pub(super) live: LiveDocument,
    /// Built on first use, unless the text is a buffer's.
    pub(super) rope: Arc<OnceLock<Rope>>,
    /// Shared by the versions of a buffer, whose statement ids agree. Unset for a text from the disk.
    pub(super) lineage: Option<Arc<()>>,
    /// False if only the name of its file tells its format.
    pub(super) is_recognised: bool,
}

/// What the reader of a format could not read, or read by a guess.
pub(crate) struct Flaw {
    pub(crate) severity: Severity,
    pub(crate) range: Range<usize>,
    pub(crate) message: String,
}

/// A name at its place, with the index of the statement that it is in, or else of one that is near.
pub(crate) struct Placed {
    pub(crate) statement: u32,
    pub(crate) mention: Mention,
    pub(crate) range: Range<usize>,
}

/// Gives the mentions that are known of the statement with an index.
pub(crate) trait Known<'a>: Fn(u32) -> &'a [Mention] + 'a {}
impl<'a, T: Fn(u32) -> &'a [Mention] + 'a> Known<'a> for T {}

type Items<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

impl Source {
    /// The syntax tree of a `.dl` text, for what only that language has, such as tests and a formatter.
    pub(crate) fn document(&self) -> Option<&Document> {
        if let Self::Dl(document) = self { Some(document) } else { None }
    }

    /// All that an OWL file says. None for a `.dl` text, whose names have to be resolved first.
    pub(crate) fn to_owl(&self) -> Option<dlsp_owl::Document> {
        self.live().map(LiveDocument::to_document)
    }

    pub(super) fn live(&self) -> Option<&LiveDocument> {
        if let Self::Owl(owl) = self { Some(&owl.live) } else { None }
    }

    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Dl(own), Self::Dl(other)) => own.is_same_version(other),
            (Self::Owl(own), Self::Owl(other)) => own.live.is_same_version(&other.live),
            _ => false,
        }
    }

    /// Whether no edit lies between the two, though one may have been settled against other declarations.
    pub(crate) fn has_text_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Owl(own), Self::Owl(other)) => Arc::ptr_eq(&own.rope, &other.rope),
            _ => self.is_same_as(other),
        }
    }

    /// False for XML of another kind, and for RDF that is mere data.
    pub(crate) fn is_ontology(&self) -> bool {
        self.live().is_none_or(LiveDocument::is_ontology)
    }

    pub(crate) fn rope(&self) -> &Rope {
        match self {
            Self::Dl(document) => document.rope(),
            Self::Owl(owl) => owl.rope.get_or_init(|| {
                let mut builder = RopeBuilder::new();
                owl.live.chunks().for_each(|chunk| builder.append(chunk));
                builder.finish()
            }),
        }
    }

    /// The text of a range, which is cut to the text and to whole characters.
    pub(crate) fn slice(&self, range: Range<usize>) -> Cow<'_, str> {
        match self {
            Self::Dl(document) => document.slice(range),
            Self::Owl(owl) => owl.live.slice(range),
        }
    }

    /// In written order.
    pub(crate) fn statements(&self) -> Items<'_, Written<'_>> {
        match self {
            Self::Dl(document) => Box::new(document.statements().map(Written::Dl)),
            Self::Owl(owl) => Box::new(owl.live.statements().map(Written::Owl)),
        }
    }

    pub(crate) fn statement_count(&self) -> usize {
        match self {
            Self::Dl(document) => document.sections().iter().map(|section| section.statements().len()).sum(),
            Self::Owl(owl) => owl.live.statement_count(),
        }
    }

    /// The statements that overlap or touch a range. In XML one statement may end where the next starts, so in an OWL
    /// text a selection leaves out those that end at its start.
    pub(crate) fn statements_in(&self, range: Range<usize>) -> Items<'_, Written<'_>> {
        match self {
            Self::Dl(document) => Box::new(document.statements_in(range).map(Written::Dl)),
            Self::Owl(owl) => {
                let touched = owl.live.statements_in(range.clone());
                Box::new(touched.filter(move |it| range.is_empty() || it.range().end > range.start).map(Written::Owl))
            }
        }
    }

    /// By its [index](Written::index), and in a `.dl` text by its [id](Written::id).
    pub(crate) fn statement(&self, index: u32, id: Option<dlsp_syntax::StatementId>) -> Option<Written<'_>> {
        match self {
            Self::Dl(document) => document.statement(id?).map(Written::Dl),
            Self::Owl(owl) => owl.live.statement(live::StatementId(index)).map(Written::Owl),
        }
    }

    /// The indexes of the statements that an earlier version has and this one lacks, and the statements that are new.
    /// None if they cannot be compared. Two `.dl` texts can if the earlier is the one that was `edited`.
    pub(crate) fn changes_since(&self, old: &Self, edited: Option<&Self>) -> Option<(Vec<u32>, Vec<Written<'_>>)> {
        match (old, self) {
            (Self::Dl(before), Self::Dl(now)) if edited.is_some_and(|edited| edited.is_same_as(old)) => {
                let changes = now.changes_since(before);
                let removed = changes.removed.into_iter().map(|it| Written::Dl(it).index());
                Some((removed.collect(), changes.added.into_iter().map(Written::Dl).collect()))
            }
            (Self::Owl(before), Self::Owl(now)) if before.is_related_to(now) => {
                let (removed, added) = now.live.changes_since(&before.live);
                Some((removed.iter().map(|it| it.id.0).collect(), added.into_iter().map(Written::Owl).collect()))
            }
            _ => None,
        }
    }

    /// The units that overlap or touch a range. A unit is what a mistake can spoil: a statement of `.dl`, an axiom of
    /// the functional syntax, a frame, a stanza, a statement of Turtle, or a child of the root element.
    pub(crate) fn units_in(&self, range: Range<usize>) -> Items<'_, Range<usize>> {
        match self {
            Self::Dl(document) => Box::new(document.statements_in(range).map(|statement| statement.range())),
            Self::Owl(owl) => Box::new(owl.live.units_in(range)),
        }
    }

    /// The last unit that holds or touches an offset.
    pub(crate) fn unit_at(&self, offset: usize) -> Option<Range<usize>> {
        self.units_in(offset..offset).last()
    }

    /// Where the unit at an offset first has the name that it is about.
    pub(crate) fn subject_at(&self, offset: usize) -> Option<Range<usize>> {
        match self {
            Self::Dl(document) => {
                let statement = document.statement_at(offset)?;
                Some(statement.locate(statement.names().next()?.span()))
            }
            Self::Owl(Owl { live, .. }) => {
                let unit = self.unit_at(offset)?;
                let subject = live.subject_of(unit.clone())?;
                live.mentions_in(unit).find(|mention| mention.name == subject).map(|mention| mention.range)
            }
        }
    }

    /// The ever smaller constructs around an offset, as far as they are known.
    pub(crate) fn ranges_around(&self, offset: usize) -> Vec<Range<usize>> {
        let Some(statement) = self.document().and_then(|document| document.statement_at(offset)) else {
            let names = self.live().into_iter().flat_map(|live| live.mentions_in(offset..offset)).map(|it| it.range);
            let statements = self.statements_in(offset..offset).map(|statement| statement.range());
            return self.unit_at(offset).into_iter().chain(statements).chain(names).collect();
        };
        let cursor = offset - statement.range().start;
        let spans = statement.spans_around((cursor..cursor).into()).map(|span| statement.locate(span));
        std::iter::once(statement.range()).chain(spans).collect()
    }

    /// The names that a range touches, in order, and perhaps others of the same statements.
    pub(crate) fn mentions_in<'a>(&'a self, range: Range<usize>, known: impl Known<'a>) -> Items<'a, Placed> {
        match self {
            Self::Dl(_) => Box::new(self.statements_in(range).flat_map(move |it| self.placed(it, known(it.index())))),
            Self::Owl(Owl { live, .. }) => Box::new(place(live, live.mentions_in(range), known)),
        }
    }

    /// Every place where a name is written, even in a broken unit. `statements` are those that are known to have it.
    pub(crate) fn mentions_of<'a>(
        &'a self,
        name: Name,
        statements: Vec<Written<'a>>,
        known: impl Known<'a>,
    ) -> Vec<Placed> {
        let Some(live) = self.live() else {
            let all = statements.into_iter().flat_map(|it| self.placed(it, known(it.index())));
            return all.filter(|placed| placed.mention.resolved() == Some(name)).collect();
        };
        place(live, live.mentions_of(|own| own == name).into_iter(), known).collect()
    }

    fn placed<'a>(&'a self, written: Written<'a>, mentions: &'a [Mention]) -> impl Iterator<Item = Placed> {
        let places = self.places(written, mentions);
        places.filter_map(move |(mention, range)| Some(Placed { statement: written.index(), mention, range: range? }))
    }

    /// The mentions of a statement in written order, each with its place. One that is written apart from the statement,
    /// as a blank node of RDF allows, has none.
    pub(crate) fn places<'a>(
        &'a self,
        written: Written<'a>,
        mentions: &'a [Mention],
    ) -> impl Iterator<Item = (Mention, Option<Range<usize>>)> + use<'a> {
        let (mut in_dl, mut in_owl) = (None, Vec::new());
        match (self, written) {
            (_, Written::Dl(statement)) => {
                let ranges = statement.names().map(move |name| Some(statement.locate(name.span())));
                in_dl = Some(mentions.iter().copied().zip(ranges));
            }
            (Self::Owl(Owl { live, .. }), Written::Owl(statement)) => {
                let mut usages = by_name(mentions);
                for live::Mention { name, range } in live.mentions_for(statement) {
                    in_owl.extend(usages.get(&name).map(|&mention| (mention, Some(range))));
                }
                in_owl.iter().for_each(|(mention, _)| _ = usages.remove(&mention.name));
                in_owl.extend(mentions.iter().filter_map(|it| usages.remove(&it.name)).map(|it| (it, None)));
            }
            (Self::Dl(_), Written::Owl(_)) => {}
        }
        in_dl.into_iter().flatten().chain(in_owl)
    }

    /// For the range of an occurrence: false if that is its whole statement, for want of the name's own place.
    pub(crate) fn is_name_at(&self, range: Range<usize>) -> bool {
        self.live().is_none_or(|live| live.mentions_in(range.clone()).any(|mention| mention.range == range))
    }

    /// The label that is written in a range in place of a name.
    pub(crate) fn label_at(&self, range: Range<usize>) -> Option<String> {
        match NameForm::parse(&self.document()?.slice(range))? {
            NameForm::Label(label) => Some(label.into_owned()),
            _ => None,
        }
    }

    /// Where each of its imports is written.
    pub(crate) fn import_ranges(&self) -> Vec<Range<usize>> {
        match self {
            Self::Dl(document) => (document.headers())
                .filter_map(|statement| match statement.kind() {
                    StatementKind::Import(_, span) => Some(statement.locate(span)),
                    _ => None,
                })
                .collect(),
            Self::Owl(owl) => owl.live.import_ranges().to_vec(),
        }
    }

    /// Where a range of an earlier version is now, if the unit that it is in has the same text.
    pub(crate) fn follow(&self, range: Range<usize>, old: &Self) -> Option<Range<usize>> {
        let then = match old {
            Self::Dl(document) => Written::Dl(document.statement_at(range.start)?),
            Self::Owl(owl) => Written::Owl(owl.live.statement_for(range.clone())?),
        };
        let now = self.statement(then.index(), then.id())?;
        let shift = |offset: usize| (offset + now.range().start).checked_sub(then.range().start);
        let unit = old.units_in(range.start..range.start).next()?;
        let is_same = old.slice(unit.clone()) == self.slice(shift(unit.start)?..shift(unit.end)?);
        is_same.then_some(shift(range.start)?..shift(range.end)?)
    }

    /// In written order. A `.dl` text has none, since its mistakes are statements.
    pub(crate) fn flaws(&self) -> Vec<Flaw> {
        let Self::Owl(owl) = self else { return Vec::new() };
        let (flaws, mut counts) = (owl.live.flaws(), FxHashMap::<_, usize>::default());
        flaws.iter().for_each(|flaw| *counts.entry(flaw.topic).or_default() += 1);
        let listed = flaws.iter().filter_map(|flaw| {
            let message = match *counts.get(flaw.topic)? {
                count if count == 1 || count <= MOST_ALIKE && flaw.severity != Severity::Guess => flaw.message.into(),
                count => {
                    counts.remove(flaw.topic);
                    format!("{} (and {} more like it)", flaw.message, count - 1)
                }
            };
            Some(Flaw { severity: flaw.severity, range: flaw.range.clone(), message })
        });
        let mut listed: Vec<_> = listed.collect();
        let is_broken = listed.iter().any(|flaw| flaw.severity == Severity::Broken);
        if let Some(first) = self.units_in(0..usize::MAX).next().filter(|_| !owl.is_recognised && !is_broken) {
            let line = self.slice(first.clone()).lines().next().map_or(0, str::len);
            let message = "a file of this format does not start like this".to_owned();
            listed.insert(0, Flaw { severity: Severity::Broken, range: first.start..first.start + line, message });
        }
        listed
    }

    /// Why a command that must not go on with a part of an OWL file refuses this one, and the line of that.
    pub(crate) fn refusal(&self) -> Option<(String, Option<usize>)> {
        let Self::Owl(owl) = self else { return None };
        if !owl.is_recognised {
            return Some((UNRECOGNISED.to_owned(), None));
        }
        owl.live.first_error().map(|error| (error.message, error.line.map(|line| line as usize)))
    }
}

impl Owl {
    /// See [`LiveDocument::edits`].
    pub(crate) fn edits(
        &self,
        changes: &[live::Change],
        names: &Names,
        label: &dyn Fn(Name) -> Option<String>,
    ) -> Option<Vec<live::Edit>> {
        self.live.edits(changes, names, label)
    }

    fn is_related_to(&self, other: &Self) -> bool {
        let lineages = self.lineage.as_ref().zip(other.lineage.as_ref());
        // A text from the disk has another version only when it is settled again.
        lineages.is_some_and(|(own, other)| Arc::ptr_eq(own, other)) || Arc::ptr_eq(&self.rope, &other.rope)
    }
}

/// The first mention of each name.
fn by_name(mentions: &[Mention]) -> FxHashMap<Name, Mention> {
    mentions.iter().rev().map(|&mention| (mention.name, mention)).collect()
}

/// Gives each mention the usage that its statement has for the name.
fn place<'a>(
    live: &'a LiveDocument,
    mentions: impl Iterator<Item = live::Mention> + 'a,
    known: impl Known<'a>,
) -> impl Iterator<Item = Placed> + 'a {
    let mut last = (u32::MAX, FxHashMap::default());
    mentions.filter_map(move |live::Mention { name, range }| {
        let statement = live.statement_for(range.clone())?.id.0;
        if last.0 != statement {
            last = (statement, by_name(known(statement)));
        }
        Some(Placed { statement, mention: last.1.get(&name).copied().unwrap_or(Mention::new(Some(name))), range })
    })
}
