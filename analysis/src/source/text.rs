//! One notion of a source: a text in any format, as statements with ranges and mentions of names.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use dlsp_owl::live::{self, LiveDocument};
use dlsp_reasoner::Name;
use dlsp_syntax::ast::{self, NameForm};
use dlsp_syntax::{Document, StatementKind};
use ropey::{Rope, RopeBuilder};
use rustc_hash::FxHashMap;

use super::Written;
use super::resolve::{Mention, Scope};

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

/// A name at its place, with the index of the statement that it is in, or else of one that is near.
pub(crate) struct Placed {
    pub(crate) statement: u32,
    pub(crate) mention: Mention,
    pub(crate) range: Range<usize>,
}

/// Gives the mentions that are known of the statement with an index.
pub(crate) trait Known<'a>: Fn(u32) -> &'a [Mention] + 'a {}
impl<'a, T: Fn(u32) -> &'a [Mention] + 'a> Known<'a> for T {}

pub(super) type Items<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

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

    /// The statements with a name that a change of prefixes gives another IRI, where [`Self::changes_since`] lacks them.
    pub(crate) fn renamed(&self, old: &Scope, new: &Scope) -> Vec<Written<'_>> {
        let is_renamed = |name: ast::Name<'_>| match name.form() {
            NameForm::Local(_) => old.namespace("") != new.namespace(""),
            NameForm::Prefixed { prefix, .. } => old.namespace(&prefix) != new.namespace(&prefix),
            _ => false,
        };
        let statements = self.document().filter(|_| old != new).into_iter().flat_map(Document::statements);
        statements.filter(|it| it.names().any(is_renamed)).map(Written::Dl).collect()
    }

    /// About how many names are still to be interned, since its reader has not done that.
    pub(crate) fn expected_new_names(&self) -> usize {
        self.document().map_or(0, |_| self.statement_count())
    }

    /// Whether a comment allows a diagnostic on the statement at an offset.
    pub(crate) fn allows(&self, offset: usize, code: &str) -> bool {
        self.document().and_then(|document| document.statement_at(offset)).is_some_and(|it| it.allows(code))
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
}

impl Owl {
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
