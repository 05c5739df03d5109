//! The trees of concepts, roles, attributes and individuals, inferred or stated, one level at a time.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use dlsp_reasoner::{Kind, Name, Order, vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};

use super::edges::{Edges, for_each_stated_edge, stated_equivalents};
use crate::features::editing::HierarchyEntry;
use crate::ontology::snapshot::Snapshot;

/// Which tree is meant. The default is the inferred one of all concepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeOptions {
    /// Individuals are listed under their most specific concepts.
    pub kind: Kind,
    pub is_stated: bool,
    /// A deprecated term stays if it is unsatisfiable, or if a term below it is not deprecated.
    pub hides_deprecated: bool,
}

impl Default for TreeOptions {
    fn default() -> Self {
        Self { kind: Kind::Concept, is_stated: false, hides_deprecated: false }
    }
}

/// The children of one entry, or the first level.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TreeLevel {
    pub entries: Vec<HierarchyEntry>,
    /// How many more there are that are deprecated.
    pub hidden: usize,
    /// Why the tree is not the whole truth, if it is not.
    pub note: Option<&'static str>,
}

/// The way to a term that has the fewest inferred edges, and so is where its authors put it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TreePath {
    pub kind: Kind,
    pub label: String,
    /// The entries from the first level down to the term's.
    pub iris: Vec<String>,
    /// Whether the entry is among those that [`TreeOptions::hides_deprecated`] hides.
    pub is_hidden: bool,
}

pub(super) const KINDS: [Kind; 4] = [Kind::Concept, Kind::Role, Kind::Attribute, Kind::Individual];

impl Snapshot {
    /// The direct children of the entry with this IRI, by label, or the first level. See [`Self::hierarchy_level`].
    /// Stated inclusions may form a cycle, so a stated tree may have no end.
    pub fn tree_level(&self, options: TreeOptions, parent: Option<&str>) -> TreeLevel {
        let note = self.tree_caveat(options);
        let above = parent.map_or(Some(None), |iri| self.names().get(iri).map(Some));
        let Some((tree, above)) = Tree::new(self, options).zip(above) else {
            return TreeLevel { note, ..TreeLevel::default() };
        };
        let all = above.map_or_else(|| tree.roots(), |parent| tree.children(parent));
        let shown = all.iter().filter(|&&name| !tree.is_hidden(name, above.is_none()));
        let mut entries: Vec<_> = shown.map(|&name| tree.entry(name, above)).collect();
        entries.order_by_cached_key(|entry| (entry.label.to_lowercase(), entry.iri.clone()));
        let hidden = all.len() - entries.len();
        if let (None, Edges::Inferred(taxonomy)) = (above, &tree.edges) {
            let ends = [tree.bottom, tree.top].into_iter().filter(|&end| taxonomy.group(end).len() > 1);
            entries.splice(..0, ends.map(|end| tree.entry(end, None)));
        }
        TreeLevel { entries, hidden, note }
    }

    /// Where a term is in the tree of the wanted kind, or else in that of a kind that it has.
    pub fn tree_path(&self, options: TreeOptions, iri: &str) -> Option<TreePath> {
        let name = self.names().get(iri)?;
        let kind = [options.kind].into_iter().chain(KINDS).find(|&kind| self.has_kind(name, kind))?;
        let tree = Tree::new(self, TreeOptions { kind, ..options })?;
        let path = tree.path(name)?;
        let is_hidden = tree.is_hidden(*path.last()?, false);
        Some(TreePath {
            kind,
            label: self.caption(name),
            iris: path.into_iter().map(|it| self.names().iri(it).to_owned()).collect(),
            is_hidden,
        })
    }

    /// The kind and the IRI of the name at an offset, or else of the one that the statement or frame there is about.
    pub fn term_at(&self, offset: usize) -> Option<(Kind, &str)> {
        let term = |offset| {
            let occurrence = self.occurrence_at(offset).filter(|it| !vocabulary::is_built_in(it.name))?;
            let kind = self.kind_at(&occurrence).filter(|kind| KINDS.contains(kind))?;
            Some((kind, self.names().iri(occurrence.name)))
        };
        term(offset).or_else(|| term(self.own_source().subject_at(offset)?.start))
    }

    fn tree_caveat(&self, options: TreeOptions) -> Option<&'static str> {
        if options.is_stated {
            return self.is_partial().then_some("An import is unresolved, so terms may be missing.");
        }
        let is_complete = match options.kind {
            Kind::Individual => self.results().realisation.as_ref().is_some_and(|it| it.interrupt.is_none()),
            kind => self.taxonomy_of(kind).is_some(),
        };
        match self.hierarchy_caveat() {
            _ if !is_complete && options.kind != Kind::Concept && self.is_current() => {
                Some("The reasoner could not place them all. The stated tree has them.")
            }
            caveat => caveat,
        }
    }
}

struct Tree<'a> {
    snapshot: &'a Snapshot,
    options: TreeOptions,
    top: Name,
    bottom: Name,
    edges: Edges<'a>,
}

impl<'a> Tree<'a> {
    /// None while the reasoner has no result of that kind.
    fn new(snapshot: &'a Snapshot, options: TreeOptions) -> Option<Self> {
        let (top, bottom) = match options.kind {
            Kind::Role => (vocabulary::TOP_ROLE, vocabulary::BOTTOM_ROLE),
            Kind::Attribute => (vocabulary::TOP_ATTRIBUTE, vocabulary::BOTTOM_ATTRIBUTE),
            _ => (vocabulary::THING, vocabulary::NOTHING),
        };
        let edges = match options {
            TreeOptions { is_stated: true, kind, .. } => Edges::stated(snapshot, kind, top),
            TreeOptions { kind: Kind::Individual, .. } => {
                let realisation = snapshot.results().realisation.as_ref()?;
                Edges::listed(realisation.individuals().map(|it| (it, realisation.types(it).to_vec())).collect())
            }
            TreeOptions { kind, .. } => Edges::Inferred(snapshot.taxonomy_of(kind)?),
        };
        Some(Self { snapshot, options, top, bottom, edges })
    }

    fn is_of_individuals(&self) -> bool {
        self.options.kind == Kind::Individual
    }

    fn roots(&self) -> Vec<Name> {
        match &self.edges {
            Edges::Listed { children, .. } if self.is_of_individuals() => children.keys().copied().collect(),
            _ => self.children(self.top),
        }
    }

    fn children(&self, name: Name) -> Vec<Name> {
        match &self.edges {
            Edges::Inferred(taxonomy) if name == self.bottom => taxonomy.unsatisfiable().to_vec(),
            Edges::Inferred(taxonomy) => taxonomy.children(name).to_vec(),
            Edges::Listed { children, .. } => children.get(&name).cloned().unwrap_or_default(),
        }
    }

    fn parents(&self, name: Name) -> &[Name] {
        match &self.edges {
            Edges::Inferred(taxonomy) => taxonomy.parents(name),
            Edges::Listed { parents, .. } => parents.get(&name).map_or(&[], Vec::as_slice),
        }
    }

    fn is_deprecated(&self, name: Name) -> bool {
        match &self.edges {
            Edges::Inferred(taxonomy) if !taxonomy.is_unsatisfiable(name) => {
                taxonomy.group(name).iter().all(|&member| self.snapshot.is_deprecated(member))
            }
            _ => self.snapshot.is_deprecated(name),
        }
    }

    fn is_hidden(&self, name: Name, is_root: bool) -> bool {
        let is_unsatisfiable = matches!(self.edges, Edges::Inferred(taxonomy) if taxonomy.is_unsatisfiable(name));
        if !self.options.hides_deprecated || is_unsatisfiable {
            return false;
        }
        if self.is_of_individuals() {
            let members = if is_root { self.children(name) } else { vec![name] };
            return members.into_iter().all(|member| self.is_deprecated(member));
        }
        let (mut pending, mut seen) = (vec![name], FxHashSet::default());
        while let Some(next) = pending.pop() {
            if !self.is_deprecated(next) {
                return false;
            }
            pending.extend(self.children(next).into_iter().filter(|&child| seen.insert(child)));
        }
        true
    }

    fn path(&self, name: Name) -> Option<Vec<Name>> {
        let start = match &self.edges {
            Edges::Inferred(taxonomy) if taxonomy.is_unsatisfiable(name) => return Some(vec![self.bottom, name]),
            Edges::Inferred(taxonomy) if taxonomy.leader(name) == self.top => {
                return (taxonomy.group(name).len() > 1).then(|| vec![self.top]);
            }
            Edges::Inferred(taxonomy) => taxonomy.leader(name),
            _ if self.is_of_individuals() => return Some(vec![*self.parents(name).first()?, name]),
            Edges::Listed { .. } => name,
        };
        // Each with its numbers of inferred edges and of edges, and the entry that it was reached from.
        let (mut below, mut pending) = (FxHashMap::default(), BTreeSet::from([(0, 0, start, None)]));
        while let Some((inferred, length, next, child)) = pending.pop_first() {
            let Entry::Vacant(unseen) = below.entry(next) else { continue };
            unseen.insert(child);
            if self.parents(next).contains(&self.top) {
                return Some(std::iter::successors(Some(next), |step| below[step]).collect());
            }
            for &parent in self.parents(next) {
                pending.insert((
                    inferred + usize::from(self.is_inferred(next, parent)),
                    length + 1,
                    parent,
                    Some(next),
                ));
            }
        }
        None
    }

    fn entry(&self, name: Name, above: Option<Name>) -> HierarchyEntry {
        let (snapshot, is_type) = (self.snapshot, self.is_of_individuals() && above.is_none());
        let kind = if is_type { Kind::Concept } else { self.options.kind };
        let taxonomy = snapshot.taxonomy_of(kind).filter(|_| !self.options.is_stated);
        let is_unsatisfiable = taxonomy.is_some_and(|it| it.is_unsatisfiable(name));
        let mut equivalents = match taxonomy {
            Some(_) if is_unsatisfiable => Vec::new(),
            Some(taxonomy) => taxonomy.group(name).to_vec(),
            None => {
                let groups = snapshot.axioms_about(name).map(|axiom| stated_equivalents(axiom, kind));
                groups.filter(|group| group.contains(&name)).flatten().collect()
            }
        };
        equivalents.retain(|&other| other != name);
        let is_leaf = kind == Kind::Individual || name == self.top && !is_type;
        let children = if is_leaf { Vec::new() } else { self.children(name) };
        HierarchyEntry {
            iri: snapshot.names().iri(name).to_owned(),
            label: snapshot.caption(name),
            equivalents: equivalents.into_iter().map(|other| snapshot.caption(other)).collect(),
            is_unsatisfiable,
            is_inferred: !is_unsatisfiable && above.is_some_and(|parent| self.is_inferred(name, parent)),
            children: children.into_iter().filter(|&child| !self.is_hidden(child, false)).count(),
            location: snapshot.definition(name).map(|definition| definition.location),
            is_deprecated: self.is_deprecated(name),
        }
    }

    fn is_inferred(&self, name: Name, parent: Name) -> bool {
        let (snapshot, kind) = (self.snapshot, self.options.kind);
        if self.options.is_stated || parent == self.top {
            return false;
        }
        if kind == Kind::Concept {
            return snapshot.is_inferred_edge(name, parent);
        }
        let above = if self.is_of_individuals() { snapshot.taxonomy() } else { snapshot.taxonomy_of(kind) };
        let leader = |it| above.map_or(it, |taxonomy| taxonomy.leader(it));
        let mut is_stated = false;
        for &member in snapshot.taxonomy_of(kind).map_or(&[name][..], |taxonomy| taxonomy.group(name)) {
            for axiom in snapshot.axioms_about(member) {
                for_each_stated_edge(axiom, kind, |sub, sup| is_stated |= sub == member && leader(sup) == parent);
            }
        }
        !is_stated
    }
}
