//! An import closure with its names resolved: for each statement its mentions and its meaning.
//!
//! It is persistent: a clone shares nearly everything, and an update takes time in step with the change. The indexes
//! that only an editor needs are built on first use and kept current from then on. Whatever the edits were, the
//! result is that of resolving the final texts afresh, but for the numbering of names and statements.

mod annotations;
mod buckets;
mod kinds;
mod labels;
mod namesakes;
mod places;
mod typos;
mod update;

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use dlsp_reasoner::{Name, Names, SharedVec};
use dlsp_syntax::Statement;
use smallvec::SmallVec;

use crate::output::{FileId, LoadError, StatementId};
use crate::source::resolve::{Evidence, Kinds, Meaning, Mention, Resolver, Usage};
use crate::source::{Buffer, Buffers, Declarations, Mentions, Pending, Reading, Search, SourceFile};
pub(crate) use crate::source::{Key, Written};
use buckets::Buckets;
use labels::Labels;
pub(crate) use labels::{Label, Standing, fold};
use namesakes::Namesakes;
use places::Places;
use typos::Typos;

/// Fewer statements than this are not worth another thread.
const PARALLEL_BATCH: usize = 1024;

/// The traces that even the smallest ontology may carry, so that it is not resolved afresh every few edits.
const TOLERATED_WEAR: usize = 4096;

/// The statements that differ between two snapshots of one file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Changes {
    pub(crate) added: Vec<StatementId>,
    /// Look these up in the earlier snapshot.
    pub(crate) removed: Vec<StatementId>,
}

/// What is known of one statement.
#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) id: StatementId,
    /// See [`Written::id`].
    written: Option<dlsp_syntax::StatementId>,
    pub(crate) mentions: Mentions,
    pub(crate) meaning: Meaning,
}

/// One mention, seen from its name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Use {
    pub(crate) key: Key,
    pub(crate) usage: Usage,
}

/// A file with the entries of its statements, by the index of their keys.
#[derive(Clone)]
struct Member {
    file: Arc<SourceFile>,
    entries: Arc<SharedVec<Option<Entry>>>,
}

type Uses = SharedVec<SmallVec<[Use; 2]>>;

#[derive(Clone, Default)]
pub(crate) struct Closure {
    pub(crate) names: Names,
    /// By file number.
    members: Vec<Option<Member>>,
    numbers: Arc<rustc_hash::FxHashMap<FileId, u16>>,
    declarations: Declarations,
    /// By statement id. Ids are not used again.
    keys: SharedVec<Option<Key>>,
    next_id: u32,
    pub(crate) kinds: Kinds,

    /// The statements with a name that stands for nothing, or with a part that is left out.
    pub(crate) troubled: Arc<BTreeSet<Key>>,
    pub(crate) tests: Arc<BTreeSet<Key>>,
    /// The names with two kinds that exclude each other.
    pub(crate) conflicts: Arc<BTreeSet<Name>>,
    /// By the text of a label, the statements that have used it as a name.
    quoting: Buckets<Key>,

    uses: OnceLock<Uses>,
    labels: OnceLock<Labels>,
    typos: OnceLock<Typos>,
    namesakes: OnceLock<Namesakes>,
    places: Places,

    /// Counts the updates that changed an axiom or a test.
    pub(crate) revision: u64,
    /// Counts the updates that changed a label, a header, or the meaning of a statement that they did not touch.
    far_reaching_updates: u64,
    /// The statements that the last update of an axiom or a test added.
    pub(crate) latest_edit: Arc<[StatementId]>,
    /// By statement id, the revision that an edit brought it in. Zero for those of the first load.
    pub(crate) recency: SharedVec<u32>,
    /// The statements and mentions that it has, and those that it has had and that left traces.
    live: usize,
    dead: usize,
    /// Shared by the closures whose names and statement ids agree.
    lineage: Arc<()>,
}

impl Closure {
    pub(crate) fn load(root: &FileId, buffers: &Buffers, search: &mut Search, names: Names) -> Result<Self, LoadError> {
        let mut closure = Self { names, ..Self::default() };
        let files = crate::source::load(root, buffers, search, &[], &mut closure.declarations, &mut closure.names)?;
        closure.replace_files(files);
        Ok(closure)
    }

    /// An empty `.dl` text.
    pub(crate) fn blank(root: &FileId) -> Self {
        Self::emptied(&SourceFile::blank(root))
    }

    /// An empty `.dl` text with the name and the prefixes of a file.
    pub(crate) fn emptied(root: &SourceFile) -> Self {
        let mut closure = Self::default();
        closure.replace_files(vec![SourceFile { header: root.header.clone(), ..SourceFile::blank(&root.id) }]);
        closure
    }

    /// Follows the imports again, and reads the files that are `changed` or look so.
    pub(crate) fn reload(
        &mut self,
        buffers: &Buffers,
        search: &mut Search,
        changed: &[FileId],
    ) -> Result<(), LoadError> {
        let unstamped =
            |it: &SourceFile| SourceFile { stamp: it.stamp.filter(|_| !changed.contains(&it.id)), ..it.clone() };
        let earlier: Vec<_> = self.files().map(unstamped).collect();
        let files =
            crate::source::load(&earlier[0].id, buffers, search, &earlier, &mut self.declarations, &mut self.names)?;
        self.replace_files(files);
        Ok(())
    }

    /// Takes in the edit that made a buffer `new`. False if it may have changed which files belong here, and so a
    /// [reload](Self::reload) must follow.
    pub(crate) fn edit(&mut self, id: &FileId, old: &Buffer, new: &Buffer) -> bool {
        let files: Vec<_> = self.members.iter().flatten().map(|member| member.file.clone()).collect();
        let Some(own) = files.iter().find(|file| file.id == *id) else { return false };
        let reading = Reading::of_buffer(id, own.number, new, Some(&own.source), &mut self.names);
        let header = Some(reading.header(own.number)).filter(|header| *header != *own.header).map(Arc::new);
        let (keeps_header, header) = (header.is_none(), header.unwrap_or_else(|| own.header.clone()));
        let mut reading = Some(reading);
        let pending = files.iter().map(|file| match reading.take_if(|_| file.id == *id) {
            Some(reading) => Pending { reading, scope: &header.scope, earlier: Some(file) },
            None => Pending::unchanged(file),
        });
        let edited = old.source();
        let sources = self.declarations.settle(pending.collect(), &[], edited.as_ref(), &mut self.names);
        let revised = files.iter().zip(sources).map(|(file, source)| {
            let header = if file.id == *id { &header } else { &file.header }.clone();
            (file.number, Some(SourceFile { source, header, guessed: None, ..SourceFile::clone(file) }))
        });
        self.far_reaching_updates += u64::from(!keeps_header);
        self.update(revised.collect(), edited.as_ref());
        keeps_header
    }

    /// Builds the indexes now, so that no request has to.
    pub(crate) fn build_indexes(&self) {
        self.all_uses();
        self.typos();
        self.labels();
    }

    /// Whether the traces of past edits outweigh the rest, so that resolving afresh frees as much as it costs.
    pub(crate) fn is_worn(&self) -> bool {
        self.dead > self.live + TOLERATED_WEAR
    }

    /// A copy that begins a lineage of its own, unless edits have left traces in it.
    pub(crate) fn as_new(&self) -> Option<Self> {
        (self.dead == 0 && self.revision <= 1).then(|| Self { lineage: Arc::default(), ..self.clone() })
    }

    pub(crate) fn forget_wear(&mut self) {
        self.dead = 0;
    }

    /// Whether the two have the same texts, reached by the same imports.
    pub(crate) fn has_files_of(&self, other: &Self) -> bool {
        let is_same = |(own, other): (&SourceFile, &SourceFile)| own.is_same_as(other);
        self.is_related_to(other) && self.numbers == other.numbers && self.files().zip(other.files()).all(is_same)
    }

    /// Whether a statement with the same text means and shows the same in both.
    pub(crate) fn spells_like(&self, other: &Self) -> bool {
        self.is_related_to(other) && self.far_reaching_updates == other.far_reaching_updates
    }

    pub(crate) fn is_related_to(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.lineage, &other.lineage)
    }

    /// The root first.
    pub(crate) fn files(&self) -> impl Iterator<Item = &SourceFile> {
        self.members.iter().flatten().map(|member| &*member.file)
    }

    pub(crate) fn file(&self, id: &FileId) -> Option<&SourceFile> {
        self.numbers.get(id).map(|&number| self.numbered(number))
    }

    pub(crate) fn root(&self) -> &SourceFile {
        self.numbered(0)
    }

    pub(crate) fn numbered(&self, number: u16) -> &SourceFile {
        &self.members[usize::from(number)].as_ref().expect("keys name files of the closure").file
    }

    /// Every statement id is below this.
    pub(crate) fn id_count(&self) -> usize {
        self.next_id as usize
    }

    pub(crate) fn key(&self, id: StatementId) -> Option<Key> {
        *self.keys.get(id.index())?
    }

    pub(crate) fn key_of(file: &SourceFile, statement: Statement<'_>) -> Key {
        Key { file: file.number, index: statement.id().index() as u32 }
    }

    /// Gives the mentions of the statement of a file that has an index.
    pub(crate) fn mentions_by_index<'a>(&'a self, file: &SourceFile) -> impl Fn(u32) -> &'a [Mention] + 'a {
        let file = file.number;
        move |index| &self.entry(Key { file, index }).mentions
    }

    pub(crate) fn get(&self, key: Key) -> Option<&Entry> {
        self.members.get(usize::from(key.file))?.as_ref()?.entries.get(key.index as usize)?.as_ref()
    }

    pub(crate) fn entry(&self, key: Key) -> &Entry {
        self.get(key).expect("indexes hold only keys of statements that are there")
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (Key, &Entry)> {
        self.members.iter().flatten().flat_map(Member::entries)
    }

    pub(crate) fn entries_of(&self, file: u16) -> impl Iterator<Item = &Entry> {
        self.members[usize::from(file)].iter().flat_map(Member::entries).map(|(_, entry)| entry)
    }

    pub(crate) fn written(&self, key: Key) -> Written<'_> {
        self.numbered(key.file).written(key, self.entry(key))
    }

    pub(crate) fn resolver<'a>(&'a self, key: Key, statement: Statement<'a>) -> Resolver<'a> {
        Resolver::new(statement, &self.entry(key).mentions, &self.names, &self.kinds)
    }

    pub(crate) fn evidence(&self, name: Name) -> Evidence {
        Evidence::for_name(name, &self.kinds)
    }

    /// The mentions of one statement are next to each other.
    pub(crate) fn uses(&self, name: Name) -> &[Use] {
        self.all_uses().get(name.index()).map_or(&[], |uses| uses)
    }

    fn all_uses(&self) -> &Uses {
        self.uses.get_or_init(|| {
            let mut uses = Uses::default();
            self.entries().for_each(|(key, entry)| entry.note_uses(key, &mut uses));
            uses
        })
    }

    pub(crate) fn changes_since(&self, earlier: &Self) -> Changes {
        if !self.is_related_to(earlier) {
            let ids = |closure: &Self| closure.entries().map(|(_, entry)| entry.id).collect();
            return Changes { added: ids(self), removed: ids(earlier) };
        }
        let mut changes = Changes::default();
        for id in self.keys.unshared(&earlier.keys).map(|index| StatementId(index as u32)) {
            match (earlier.key(id), self.key(id)) {
                (None, Some(_)) => changes.added.push(id),
                (Some(_), None) => changes.removed.push(id),
                _ => {}
            }
        }
        changes
    }
}

/// Puts a value into a shared set or takes it out, and copies the set only if that changes it.
fn set_membership<T: Ord + Clone>(set: &mut Arc<BTreeSet<T>>, value: T, belongs: bool) {
    match (set.contains(&value), belongs) {
        (false, true) => _ = Arc::make_mut(set).insert(value),
        (true, false) => _ = Arc::make_mut(set).remove(&value),
        _ => {}
    }
}

impl Key {
    pub(crate) fn is_in_root(self) -> bool {
        self.file == 0
    }
}

impl Member {
    fn entries(&self) -> impl Iterator<Item = (Key, &Entry)> {
        let key = |index| Key { file: self.file.number, index: index as u32 };
        self.entries.iter().filter_map(move |(index, entry)| Some((key(index), entry.as_ref()?)))
    }
}

impl Entry {
    fn resolved(&self) -> impl Iterator<Item = Mention> + Clone {
        self.mentions.iter().copied().filter(|mention| mention.usage != Usage::Unresolved)
    }

    fn note_uses(&self, key: Key, uses: &mut Uses) {
        self.resolved().for_each(|Mention { name, usage }| uses.get_mut(name.index()).push(Use { key, usage }));
    }
}

impl SourceFile {
    fn written(&self, key: Key, entry: &Entry) -> Written<'_> {
        self.source.statement(key.index, entry.written).expect("entries follow their text")
    }
}
