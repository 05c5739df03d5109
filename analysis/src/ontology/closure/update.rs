//! Turns a change of files into a change of statements, and that into a change of meanings.

use std::collections::BTreeSet;
use std::sync::Arc;

use dlsp_reasoner::Name;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::labels::{Labels, fold};
use super::{Closure, Entry, Key, Member, PARALLEL_BATCH, Written, set_membership};
use crate::output::StatementId;
use crate::source::resolve::Meaning;
use crate::source::{Source, SourceFile};

/// The id of an entry until its meaning is known.
const UNNUMBERED: StatementId = StatementId(u32::MAX);

/// Fewer statements than this are never many.
const SWEEPING: usize = 4096;

type Removed = Vec<(Key, Entry)>;
type Added<'a> = Vec<(Key, Written<'a>)>;

impl Closure {
    pub(super) fn replace_files(&mut self, files: Vec<SourceFile>) {
        let is_known = |file: &SourceFile| self.file(&file.id).is_some_and(|known| known.header == file.header);
        self.far_reaching_updates += u64::from(files.len() != self.numbers.len() || !files.iter().all(is_known));
        self.numbers = Arc::new(files.iter().map(|file| (file.id.clone(), file.number)).collect());
        let gone: Vec<_> =
            self.files().filter(|it| !self.numbers.contains_key(&it.id)).map(|it| (it.number, None)).collect();
        self.update(files.into_iter().map(|file| (file.number, Some(file))).chain(gone).collect(), None);
    }

    /// Gives these file numbers new content. A version of a text that was there is compared statement by statement; see
    /// [`Source::changes_since`] for `edited`.
    pub(super) fn update(&mut self, files: Vec<(u16, Option<SourceFile>)>, edited: Option<&Source>) {
        let files: Vec<_> = files.into_iter().map(|(number, file)| (usize::from(number), file.map(Arc::new))).collect();
        let has_new_scope = |new: &SourceFile| {
            let old = self.members.get(usize::from(new.number)).and_then(Option::as_ref);
            old.is_some_and(|old| old.file.header.scope != new.header.scope)
        };
        let is_rescoped = files.iter().flat_map(|(_, file)| file).any(|file| has_new_scope(file));
        let mut is_first = self.members.is_empty();
        let count: usize = self.files().filter(|_| is_rescoped).map(|file| file.source.statement_count()).sum();
        let (mut removed, mut added) = self.swap_files(&files, edited);
        // Where new prefixes reach most statements, a first load is quicker than an update.
        if is_rescoped && removed.len() > SWEEPING.max(count / 2) {
            self.forget_statements();
            ((removed, added), is_first) = (self.swap_files(&files, None), true);
        }

        if is_first {
            self.names.reserve(self.root().source.expected_new_names());
        }
        let mut quoting = self.mention(&added);
        if let Some(namesakes) = self.namesakes.get_mut() {
            namesakes.file_new(&self.names);
        }
        // A statement whose quoted label may now stand for something else counts as written anew.
        let requoted = self.update_labels(&removed, &added);
        let requoted: Vec<_> = requoted.into_iter().map(|key| (key, self.member_mut(key).file.clone())).collect();
        for (key, file) in &requoted {
            let entry = self.entry(*key).clone();
            quoting.push(added.len());
            added.push((*key, file.written(*key, &entry)));
            removed.push((*key, entry));
        }
        quoting.into_iter().for_each(|at| self.resolve_labels(added[at].0, added[at].1));

        self.update_uses(&removed, &added, is_first);
        removed.iter().for_each(|&(key, _)| self.mark(key, false, false));
        let removed: Vec<_> = removed.into_iter().map(|(_, entry)| entry).collect();
        let added_keys: Vec<_> = added.iter().map(|&(key, _)| key).collect();
        let mut reread = self.update_kinds(&removed, &added_keys, is_first);
        if !reread.is_empty() {
            added_keys.iter().for_each(|key| _ = reread.remove(key));
        }
        let mut reread: Vec<_> = reread.into_iter().collect();
        reread.sort_unstable();
        self.far_reaching_updates += u64::from(!reread.is_empty());
        // After so many removals the index is quicker made anew.
        if removed.len() > SWEEPING.max(self.live / 8) {
            self.typos.take();
        }
        if self.typos.get().is_some() {
            let current = added_keys.iter().chain(&reread).map(|&key| self.entry(key));
            self.update_typos(removed.iter().chain(current).flat_map(Entry::resolved).map(|it| it.name).collect());
        }
        self.update_meanings(removed, &added, &reread, is_first);
    }

    /// Names and ids go on, so it can still be compared with the earlier closures.
    fn forget_statements(&mut self) {
        let Self { names, numbers, declarations, next_id, revision, far_reaching_updates, live, dead, lineage, .. } =
            std::mem::take(self);
        let (revision, far_reaching_updates) = (revision + 1, far_reaching_updates + 1);
        // Only the old names stay behind.
        let dead = dead + live / 4;
        *self = Self {
            names,
            numbers,
            declarations,
            next_id,
            revision,
            far_reaching_updates,
            dead,
            lineage,
            ..Self::default()
        };
    }

    fn swap_files<'a>(
        &mut self,
        files: &'a [(usize, Option<Arc<SourceFile>>)],
        edited: Option<&Source>,
    ) -> (Removed, Added<'a>) {
        let (mut removed, mut added) = (Vec::new(), Vec::new());
        for (number, file) in files {
            self.swap_file(*number, file.as_ref(), edited, &mut removed, &mut added);
        }
        (removed, added)
    }

    fn swap_file<'a>(
        &mut self,
        number: usize,
        new: Option<&'a Arc<SourceFile>>,
        edited: Option<&Source>,
        removed: &mut Removed,
        added: &mut Added<'a>,
    ) {
        if self.members.len() <= number {
            self.members.resize(number + 1, None);
        }
        let mut old = self.members[number].take();
        let mut kept = None;
        if let (Some(old), Some(new)) = (&mut old, new) {
            if old.file.source.is_same_as(&new.source) {
                kept = Some(old.entries.clone());
            } else if let Some((gone, fresh)) = new.source.changes_since(&old.file.source, edited) {
                let renamed = new.source.renamed(&old.file.header.scope, &new.header.scope);
                let entries = Arc::make_mut(&mut old.entries);
                let mut take = |index| {
                    let key = Key { file: new.number, index };
                    entries.get_mut(index as usize).take().map(|entry| removed.push((key, entry))).is_some()
                };
                gone.into_iter().for_each(|index| _ = take(index));
                let renamed = renamed.into_iter().filter(|it| take(it.index()));
                added.extend(renamed.chain(fresh).map(|it| (Key { file: new.number, index: it.index() }, it)));
                kept = Some(old.entries.clone());
            }
        }
        if kept.is_none() {
            removed.extend(old.iter().flat_map(Member::entries).map(|(key, entry)| (key, entry.clone())));
            if let Some(file) = new {
                added.reserve(file.source.statement_count());
                added.extend(file.source.statements().map(|it| (Key { file: file.number, index: it.index() }, it)));
            }
        }
        self.members[number] = new.map(|file| Member { file: file.clone(), entries: kept.unwrap_or_default() });
    }

    /// Makes an entry for each statement. Returns the positions of those that have a label for a name.
    fn mention(&mut self, added: &[(Key, Written<'_>)]) -> Vec<usize> {
        // Interning goes in written order, so that the numbering of names is the same on every run.
        let (mut quoting, mut buffer, mut all) = (Vec::new(), String::new(), Vec::with_capacity(added.len()));
        for (at, &(key, written)) in added.iter().enumerate() {
            let member = self.members[usize::from(key.file)].as_ref().expect("the key is of this closure");
            all.push(written.intern_names(&member.file.header.scope, &mut self.names, &mut buffer, |label| {
                self.quoting.insert(&*fold(label), key);
                quoting.push(at);
            }));
        }
        (all.par_iter_mut().zip(added).with_min_len(PARALLEL_BATCH))
            .for_each(|(mentions, &(_, written))| written.complete_mentions(mentions, &self.names));
        for (&(key, written), mentions) in added.iter().zip(all) {
            let written = written.id();
            *self.slot(key) = Some(Entry { id: UNNUMBERED, written, mentions, meaning: Meaning::Nothing });
        }
        quoting.dedup();
        quoting
    }

    /// Returns the other statements that use one of the changed labels as a name.
    fn update_labels(&mut self, removed: &[(Key, Entry)], added: &[(Key, Written<'_>)]) -> BTreeSet<Key> {
        let mut affected = BTreeSet::new();
        let Some(mut labels) = self.labels.take() else { return affected };
        let mut has_changed = false;
        let mut changed = |text: &str| {
            has_changed = true;
            affected.extend(self.quoting.get(text));
        };
        let is_redefining = removed.iter().any(|&(key, _)| labels.depends_on(key))
            || added.iter().any(|&(key, _)| labels.new_property(self, key).is_some());
        if is_redefining {
            let fresh = Labels::of_closure(self);
            labels.texts().chain(fresh.texts()).for_each(|text| changed(&fold(text)));
            labels = fresh;
        } else {
            removed.iter().for_each(|(key, entry)| labels.remove(*key, entry, &mut changed));
            added.iter().for_each(|&(key, written)| labels.add(key, written, self, &mut changed));
        }
        self.labels = labels.into();
        self.far_reaching_updates += u64::from(has_changed);
        affected.retain(|&key| self.get(key).is_some_and(|entry| entry.id != UNNUMBERED));
        affected
    }

    fn resolve_labels(&mut self, key: Key, written: Written<'_>) {
        let mut mentions = self.entry(key).mentions.clone();
        written.resolve_labels(&mut mentions, &self.names, |label| self.labels().resolve(label));
        self.entry_mut(key).mentions = mentions;
    }

    fn update_uses(&mut self, removed: &[(Key, Entry)], added: &[(Key, Written<'_>)], is_first: bool) {
        let weight = |entry: &Entry| 1 + entry.mentions.len();
        let lost: usize = removed.iter().map(|(_, entry)| weight(entry)).sum();
        self.live = self.live - lost + added.iter().map(|&(key, _)| weight(self.entry(key))).sum::<usize>();
        self.dead += lost;
        let Some(mut uses) = self.uses.take().filter(|_| !is_first) else { return };
        let keys: FxHashSet<Key> = removed.iter().map(|&(key, _)| key).collect();
        let names: FxHashSet<Name> = removed.iter().flat_map(|(_, entry)| entry.resolved()).map(|it| it.name).collect();
        names.into_iter().for_each(|name| uses.get_mut(name.index()).retain(|it| !keys.contains(&it.key)));
        added.iter().for_each(|&(key, _)| self.entry(key).note_uses(key, &mut uses));
        self.uses = uses.into();
    }

    /// A statement that means what a removed one did takes over its id. So the reasoner sees no change.
    fn update_meanings(&mut self, removed: Vec<Entry>, added: &[(Key, Written<'_>)], reread: &[Key], is_first: bool) {
        let statements = added.par_iter().copied().chain(reread.par_iter().map(|&key| (key, self.written(key))));
        let meaning = |(key, it): (Key, Written<'_>)| it.meaning(&self.entry(key).mentions, &self.names, &self.kinds);
        let meanings: Vec<_> = statements.with_min_len(PARALLEL_BATCH).map(meaning).collect();

        let mut vacant: FxHashMap<Meaning, Vec<StatementId>> = FxHashMap::default();
        let earlier = removed.into_iter().chain(reread.iter().map(|&key| self.entry(key).clone()));
        earlier.rev().for_each(|entry| vacant.entry(entry.meaning).or_default().push(entry.id));
        let mut fresh = Vec::new();
        for (&key, (meaning, is_troubled)) in added.iter().map(|(key, _)| key).chain(reread).zip(meanings) {
            let inherited = if vacant.is_empty() { None } else { vacant.get_mut(&meaning).and_then(Vec::pop) };
            let id = inherited.unwrap_or_else(|| {
                let id = StatementId(self.next_id);
                self.next_id += 1;
                fresh.extend((!is_first && meaning != Meaning::Nothing).then_some(id));
                id
            });
            self.mark(key, is_troubled, meaning.is_test());
            *self.keys.get_mut(id.index()) = Some(key);
            let entry = self.entry_mut(key);
            (entry.id, entry.meaning) = (id, meaning);
        }
        vacant.values().flatten().for_each(|id| *self.keys.get_mut(id.index()) = None);
        if !fresh.is_empty() || vacant.iter().any(|(meaning, ids)| *meaning != Meaning::Nothing && !ids.is_empty()) {
            self.revision += 1;
            fresh.iter().for_each(|id| *self.recency.get_mut(id.index()) = self.revision as u32);
            self.latest_edit = fresh.into();
        }
    }

    fn mark(&mut self, key: Key, is_troubled: bool, is_test: bool) {
        set_membership(&mut self.troubled, key, is_troubled);
        set_membership(&mut self.tests, key, is_test);
    }

    fn member_mut(&mut self, key: Key) -> &mut Member {
        self.members[usize::from(key.file)].as_mut().expect("the key is of this closure")
    }

    fn slot(&mut self, key: Key) -> &mut Option<Entry> {
        Arc::make_mut(&mut self.member_mut(key).entries).get_mut(key.index as usize)
    }

    fn entry_mut(&mut self, key: Key) -> &mut Entry {
        self.slot(key).as_mut().expect("the key is of a statement that is there")
    }
}
