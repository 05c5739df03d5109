//! The hierarchy for people: an indented tree, and a graph in DOT.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

use dlsp_reasoner::{Name, vocabulary};

use super::Hierarchy;
use crate::cli::{Output, escape, outcome};

/// Below this the depth is given as a number, or a long chain would take space by its square.
const DEEPEST_INDENT: usize = 40;
/// Under its later parents a group of equivalents is cut to this many names, for the same reason.
const NAMES_REPEATED: usize = 10;

impl Hierarchy<'_> {
    /// A concept with several parents stands under each, but its descendants are given only the first time.
    pub(super) fn write_tree(&self, out: &mut Output) -> io::Result<()> {
        if self.is_inconsistent() {
            return writeln!(out, "⊤ ≡ ⊥");
        }
        let (instances, open) = (self.instances_by_type(), self.open_names().collect::<HashSet<_>>());
        let groups: HashMap<_, _> = self.leaders().map(|leader| (leader, self.group(leader))).collect();
        let mark = |name| if open.contains(&name) { " (undecided)" } else { "" };
        let (mut pending, mut expanded) = (vec![(0, vocabulary::THING)], HashSet::new());
        while let Some((depth, concept)) = pending.pop() {
            let (children, members) = (self.taxonomy().children(concept), instances.get(&concept));
            let is_first = expanded.insert(concept);
            let ellipsis = if !is_first && (!children.is_empty() || members.is_some()) { " …" } else { "" };
            let names = match &groups[&concept] {
                group if is_first || group.len() <= NAMES_REPEATED => group.join(" ≡ "),
                group => format!("{} ≡ {} more", group[..NAMES_REPEATED].join(" ≡ "), group.len() - NAMES_REPEATED),
            };
            write_indented(depth, &format!("{names}{}{ellipsis}", mark(concept)), out)?;
            if is_first {
                for &member in members.into_iter().flatten() {
                    write_indented(depth + 1, &format!("• {}{}", self.shown(member), mark(member)), out)?;
                }
                let mut children = children.to_vec();
                children.sort_by_cached_key(|child| &groups[child]);
                pending.extend(children.into_iter().rev().map(|child| (depth + 1, child)));
            }
        }
        if let [bottom, unsatisfiable @ ..] = &self.group(vocabulary::NOTHING)[..]
            && !unsatisfiable.is_empty()
        {
            write_indented(0, bottom, out)?;
            unsatisfiable.iter().try_for_each(|name| write_indented(1, &format!("≡ {name}"), out))?;
        }
        self.interrupt().map_or(Ok(()), |interrupt| writeln!(out, "(incomplete: {})", outcome::reason(interrupt)))
    }

    pub(super) fn write_dot(&self, out: &mut Output) -> io::Result<()> {
        writeln!(out, "digraph hierarchy {{\n  rankdir=BT\n  node [shape=box]")?;
        if self.is_inconsistent() {
            return writeln!(out, "  inconsistent [label=\"⊤ ≡ ⊥\", color=red]\n}}");
        }
        if let Some(interrupt) = self.interrupt() {
            writeln!(out, "  label={}", escape::dot(["incomplete", outcome::reason(interrupt)]))?;
        }
        for leader in self.leaders() {
            let (group, is_bottom) = (self.group(leader), leader == vocabulary::NOTHING);
            if !is_bottom || group.len() > 1 {
                let label = escape::dot(group.iter().map(String::as_str));
                let colour = if is_bottom { ", color=red" } else { "" };
                writeln!(out, "  c{} [label={label}{colour}]", leader.index())?;
            }
            for parent in self.taxonomy().parents(leader) {
                writeln!(out, "  c{} -> c{}", leader.index(), parent.index())?;
            }
        }
        for (individual, types) in self.typed_individuals() {
            let label = escape::dot([&*self.shown(individual)]);
            writeln!(out, "  i{} [label={label}, shape=ellipse]", individual.index())?;
            for concept in types {
                writeln!(out, "  i{} -> c{} [style=dashed]", individual.index(), concept.index())?;
            }
        }
        writeln!(out, "}}")
    }

    /// The names of a group in alphabetical order, after `⊤` or `⊥`.
    fn group(&self, leader: Name) -> Vec<String> {
        let mut names: Vec<_> = self.taxonomy().group(leader).iter().map(|&name| self.shown(name)).collect();
        let first_to_sort = if matches!(leader, vocabulary::THING | vocabulary::NOTHING) { 1 } else { 0 };
        names[first_to_sort..].sort_unstable();
        names
    }

    fn shown(&self, name: Name) -> String {
        match name {
            vocabulary::THING => "⊤".to_owned(),
            vocabulary::NOTHING => "⊥".to_owned(),
            _ => self.snapshot.display(name),
        }
    }
}

fn write_indented(depth: usize, text: &str, out: &mut Output) -> io::Result<()> {
    write!(out, "{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
    if depth > DEEPEST_INDENT {
        write!(out, "[{depth}] ")?;
    }
    writeln!(out, "{}", escape::terminal(text))
}
