//! The statements of a snapshot, with their meanings and their places.

use std::ops::Range;

use dlsp_reasoner::{Axiom, Name, Order};
use dlsp_syntax::Statement;

use crate::source::Conventions;

use crate::ontology::closure::{Changes, Closure, Key, Written};
use crate::ontology::snapshot::Snapshot;
use crate::output::{FileId, Location, StatementId};
use crate::source::resolve::{Meaning, Resolver, entities_of};

impl Snapshot {
    /// Those of the whole closure, in no order.
    pub fn statements(&self) -> impl Iterator<Item = (StatementId, &Meaning)> {
        self.closure.entries().map(|(_, entry)| (entry.id, &entry.meaning))
    }

    /// The statements of this file that a range touches, in order.
    pub(crate) fn statements_in(&self, range: Range<usize>) -> Vec<StatementId> {
        let key = |written: Written<'_>| Key { file: self.own_file().number, index: written.index() };
        self.own_source().statements_in(range).map(|written| self.closure.entry(key(written)).id).collect()
    }

    pub(crate) fn statements_mentioning(&self, name: Name) -> impl Iterator<Item = (StatementId, &Meaning)> {
        self.keys_mentioning(name).map(|key| self.closure.entry(key)).map(|entry| (entry.id, &entry.meaning))
    }

    pub(super) fn keys_mentioning(&self, name: Name) -> impl Iterator<Item = Key> {
        self.closure.uses(name).chunk_by(|first, second| first.key == second.key).map(|uses| uses[0].key)
    }

    /// The other statements that give this axiom of a statement too, perhaps from its other side. By position.
    pub(crate) fn repeats_of(&self, statement: StatementId, axiom: &Axiom) -> Vec<StatementId> {
        let rarest = entities_of(axiom).into_iter().map(|it| it.name).min_by_key(|&it| self.closure.uses(it).len());
        let unordered = axiom.unordered();
        let is_repeat = |&key: &Key| {
            let entry = self.closure.entry(key);
            entry.id != statement && entry.meaning.axioms().iter().any(|other| other.unordered() == unordered)
        };
        let mut keys: Vec<_> =
            rarest.into_iter().flat_map(|name| self.keys_mentioning(name)).filter(is_repeat).collect();
        keys.order_by_cached_key(|&key| self.closure.position(key));
        keys.into_iter().map(|key| self.closure.entry(key).id).collect()
    }

    /// The `expect`, `forbid` and `ask` statements of the closure.
    pub(crate) fn tests(&self) -> impl Iterator<Item = (StatementId, &Meaning)> {
        self.closure.tests.iter().map(|&key| self.closure.entry(key)).map(|entry| (entry.id, &entry.meaning))
    }

    /// None once the statement is gone.
    pub fn meaning(&self, statement: StatementId) -> Option<&Meaning> {
        Some(&self.closure.entry(self.closure.key(statement)?).meaning)
    }

    /// Takes time in step with the change.
    pub(crate) fn changes_since(&self, earlier: &Self) -> Changes {
        self.closure.changes_since(&earlier.closure)
    }

    /// The statements added by the last edit that changed an axiom or a test.
    pub(crate) fn latest_edit(&self) -> &[StatementId] {
        &self.closure.latest_edit
    }

    /// Which edit gave a statement its meaning: a later one is greater. Zero if the file was opened with it.
    pub(crate) fn recency(&self, statement: StatementId) -> u32 {
        self.closure.recency.get(statement.index()).copied().unwrap_or_default()
    }

    pub(crate) fn is_own(&self, statement: StatementId) -> bool {
        self.closure.key(statement).is_some_and(|key| key.file == self.focus)
    }

    pub(crate) fn conventions_of(&self, statement: StatementId) -> Option<Conventions> {
        Some(self.closure.numbered(self.closure.key(statement)?.file).conventions())
    }

    /// None in an OWL file.
    pub(crate) fn syntax(&self, statement: StatementId) -> Option<(&FileId, Statement<'_>)> {
        let key = self.closure.key(statement)?;
        Some((&self.closure.numbered(key.file).id, self.closure.written(key).syntax()?))
    }

    /// The id of a statement of [`Self::document`].
    pub(crate) fn statement_id(&self, file: &FileId, statement: Statement<'_>) -> Option<StatementId> {
        Some(self.closure.get(Closure::key_of(self.closure.file(file)?, statement))?.id)
    }

    /// Gives the meaning of the parts of a statement of [`Self::document`].
    pub(crate) fn resolver<'a>(&'a self, file: &FileId, statement: Statement<'a>) -> Option<Resolver<'a>> {
        Some(self.closure.resolver(Closure::key_of(self.closure.file(file)?, statement), statement))
    }

    /// Without its comments and annotations.
    pub fn locate(&self, statement: StatementId) -> Option<Location> {
        self.closure.key(statement).map(|key| self.locate_key(key))
    }

    pub(crate) fn locate_key(&self, key: Key) -> Location {
        Location::new(&self.closure.numbered(key.file).id, self.closure.written(key).bare_range())
    }

    /// The place of what concerns the whole file: the first statement of a `.dl` text, and else the first line.
    pub(crate) fn top(&self) -> Location {
        let first =
            self.own_source().statements().next().filter(|_| self.own_file().conventions().is_textbook_notation);
        Location::new(self.file(), first.map_or_else(|| self.own_file().first_line(), Written::bare_range))
    }
}
