//! Keeps the evidence for the kinds of names current.
//!
//! A name that nothing settles inherits being a role or an attribute through `⊑`, `≡` and `disjoint`, and being an
//! attribute from a datatype as its filler. The evidence is the least fixed point of these two rules. After an edit it
//! is restored by deleting too much and deriving again (Gupta, Mumick and Subrahmanian, "Maintaining views
//! incrementally", 1993). Concepts inherit nothing, so the work stays among the roles and attributes.

use dlsp_reasoner::{Kind, Name};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Closure, Entry, Key, PARALLEL_BATCH, set_membership};
use crate::source::resolve::{Evidence, Mention, Usage};

/// The evidence that each changed name had before the update. Not kept in a first load, where all is new.
struct Earlier(Option<FxHashMap<Name, Evidence>>);

impl Closure {
    /// Returns the statements whose meaning may have changed with the evidence. The index of uses is current.
    pub(super) fn update_kinds(&mut self, removed: &[Entry], added: &[Key], is_first: bool) -> FxHashSet<Key> {
        let mut earlier = Earlier((!is_first).then(FxHashMap::default));
        let lost = removed.iter().flat_map(Entry::resolved);
        for name in lost.clone().map(|mention| mention.name).collect::<FxHashSet<_>>() {
            let own = self.uses(name).iter().fold(Evidence::default(), |all, it| all | Evidence::of(it.usage));
            let innate = if own.is_empty() { own } else { Evidence::innate(name, &self.names) };
            self.set_evidence(name, own | innate | self.stated(name).inherited(), &mut earlier);
        }
        for &key in added {
            for Mention { name, usage } in SmallVec::<[_; 8]>::from_slice(&self.entry(key).mentions) {
                let was = self.stated(name);
                let innate = if was.without_inherited().is_empty() { Evidence::innate(name, &self.names) } else { was };
                self.set_evidence(name, was | innate | Evidence::of(usage), &mut earlier);
            }
        }

        let mut doubtful: Vec<_> = lost.filter(|&it| self.may_have_inherited_by(it)).map(|it| it.name).collect();
        doubtful.extend(
            earlier.changed().filter(|&(name, was)| passes_on(was) != passes_on(self.stated(name))).map(|it| it.0),
        );
        let revisited = self.disinherit(doubtful, &mut earlier);
        let passes_on_more = |&key: &Key| {
            self.bequests(self.entry(key)).into_iter().any(|(heir, it)| self.stated(heir) | it != self.stated(heir))
        };
        let seeds: Vec<_> = added.par_iter().with_min_len(PARALLEL_BATCH).copied().filter(passes_on_more).collect();
        self.inherit(seeds.into_iter().chain(revisited), &mut earlier);

        let mut reread = FxHashSet::default();
        for (name, was) in earlier.changed() {
            let now = self.stated(name);
            let ambiguous = [Usage::Property, Usage::Filler, Usage::Linked, Usage::Equated];
            let differing: SmallVec<[_; 4]> = ambiguous.into_iter().filter(|&it| !now.reads_like(was, it)).collect();
            reread.extend(self.uses(name).iter().filter(|it| differing.contains(&it.usage)).map(|it| it.key));
        }
        reread
    }

    fn stated(&self, name: Name) -> Evidence {
        self.kinds.get(name.index()).copied().unwrap_or_default()
    }

    fn may_have_inherited_by(&self, mention: Mention) -> bool {
        let inherited = self.stated(mention.name).inherited();
        match mention.usage {
            Usage::Linked => !inherited.is_empty(),
            Usage::Property => inherited | Evidence::INHERITED_ATTRIBUTE == inherited,
            _ => false,
        }
    }

    fn set_evidence(&mut self, name: Name, evidence: Evidence, earlier: &mut Earlier) {
        let was = self.stated(name);
        if was == evidence {
            return;
        }
        if let Some(earlier) = &mut earlier.0 {
            earlier.entry(name).or_insert(was);
        }
        *self.kinds.get_mut(name.index()) = evidence;
        let has_conflict = self.evidence(name).conflict().is_some();
        set_membership(&mut self.conflicts, name, has_conflict);
    }

    /// Takes what they inherited from these names and from all that may owe it to them. Returns their statements.
    fn disinherit(&mut self, mut names: Vec<Name>, earlier: &mut Earlier) -> FxHashSet<Key> {
        let (mut statements, mut seen) = (FxHashSet::default(), FxHashSet::default());
        while let Some(name) = names.pop() {
            if !seen.insert(name) {
                continue;
            }
            self.set_evidence(name, self.stated(name).without_inherited(), earlier);
            let carrying =
                self.uses(name).iter().filter(|it| matches!(it.usage, Usage::Linked | Usage::Filler | Usage::Property));
            for key in carrying.map(|it| it.key).filter(|&key| statements.insert(key)) {
                names.extend(self.entry(key).resolved().filter(|&it| self.may_have_inherited_by(it)).map(|it| it.name));
            }
        }
        statements
    }

    /// Applies the two rules to these statements, and to those that this affects.
    fn inherit(&mut self, statements: impl Iterator<Item = Key>, earlier: &mut Earlier) {
        let (mut pending, mut queued) = (Vec::new(), FxHashSet::default());
        for first in statements {
            pending.push(first);
            while let Some(key) = pending.pop() {
                queued.remove(&key);
                for (heir, bequest) in self.bequests(self.entry(key)) {
                    let was = self.stated(heir);
                    if was | bequest != was {
                        self.set_evidence(heir, was | bequest, earlier);
                        let links = self.uses(heir).iter().filter(|it| it.usage == Usage::Linked);
                        pending.extend(links.map(|it| it.key).filter(|&key| queued.insert(key)));
                    }
                }
            }
        }
    }

    fn bequests(&self, entry: &Entry) -> Vec<(Name, Evidence)> {
        let (mut bequests, mut linked, mut property) = (Vec::new(), Evidence::default(), None);
        for Mention { name, usage } in entry.resolved() {
            match usage {
                Usage::Linked => linked |= self.evidence(name).bequest(),
                Usage::Property => property = Some(name),
                Usage::Filler if is_datatype_only(self.evidence(name)) => {
                    bequests.extend(property.map(|property| (property, Evidence::INHERITED_ATTRIBUTE)));
                }
                _ => {}
            }
        }
        if !linked.is_empty() {
            bequests.extend(entry.resolved().filter(|it| it.usage == Usage::Linked).map(|it| (it.name, linked)));
        }
        bequests.retain(|&(heir, _)| self.evidence(heir).is_open());
        bequests
    }
}

impl Earlier {
    fn changed(&self) -> impl Iterator<Item = (Name, Evidence)> {
        self.0.iter().flatten().map(|(&name, &was)| (name, was))
    }
}

fn is_datatype_only(evidence: Evidence) -> bool {
    evidence.is_surely(Kind::Datatype) && !evidence.is_surely(Kind::Concept)
}

/// All that the two rules read of a name's own evidence.
fn passes_on(evidence: Evidence) -> (Evidence, bool, bool) {
    (evidence.without_inherited().bequest(), is_datatype_only(evidence), evidence.is_open())
}
